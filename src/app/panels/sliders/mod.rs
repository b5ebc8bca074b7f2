//! The sliders of parameters and starts, each with its name, exact value and magnifier.
//!
//! - `menu`: a slider's range, and what else it can do.
//! - `explosion`: the controls that a parameter of a slow-fast model has besides.
//! - `scout`: which of them has an explosion.

mod explosion;
mod menu;
mod scout;

use std::collections::HashMap;

use egui::{Align, Id, Label, Layout, Popup, PopupCloseBehavior, Rect, RichText, Ui, vec2};

use self::explosion::Offer;
use self::scout::Scout;
use crate::analyze::Scale;
use crate::app::actions::{Action, Actions};
use crate::app::document::{Change, Edit};
use crate::app::state::{PlaybackAction, State};
use crate::app::widgets::track::{Track, shared_digits};
use crate::app::widgets::{self, theme};
use crate::figure::{Ink, Landmark};
use crate::format::{exact, typeset};
use crate::scene::{Scene, SceneError};
use crate::solve::Problem;

/// In a longer section, rows out of sight are skipped, so that thousands of sliders cost nothing.
const MOST_ROWS_LAID_OUT: usize = 30;
/// The height that a skipped row takes.
const ROW_HEIGHT: f32 = 50.0;

#[derive(Default)]
pub struct Sliders {
    /// Why the text last typed into a slider was refused, by the slider's id.
    refusals: HashMap<Id, SceneError>,
    scout: Scout,
}

impl Sliders {
    /// A section with a heading, unless it has no quantities.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        title: &str,
        quantities: &[usize],
        state: &State,
        actions: &mut Actions,
    ) {
        if !quantities.is_empty() {
            widgets::heading(ui, title);
        }
        let leading = self.scout.leading_parameter(ui.ctx(), state);
        for &quantity in quantities {
            let row = Rect::from_min_size(ui.cursor().min, vec2(1.0, ROW_HEIGHT));
            let is_near = ui.clip_rect().expand(4.0 * ROW_HEIGHT).intersects(row);
            if quantities.len() > MOST_ROWS_LAID_OUT && !is_near {
                ui.add_space(ROW_HEIGHT);
            } else {
                let row = Row::new(state, quantity, leading == Some(quantity));
                ui.push_id((title, quantity), |ui| self.show_row(ui, &row, actions));
            }
        }
    }

    fn show_row(&mut self, ui: &mut Ui, row: &Row, actions: &mut Actions) {
        let id = ui.make_persistent_id(("refusal", row.name));
        ui.spacing_mut().item_spacing.y = 1.0;

        if let Some(typed) = row.show_name_and_value(ui) {
            self.refusals.remove(&id);
            match row.assignment(&typed) {
                Ok(edit) => actions.push(edit),
                Err(error) => {
                    self.refusals.insert(id, error);
                }
            }
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if row.show_track(ui, actions) {
                self.refusals.remove(&id);
            }
            ui.add_space(4.0);
            row.show_buttons(ui, actions);
        });

        if row.is_magnified() {
            show_magnified_range(ui, row.scale);
        }
        if let Some(error) = self.refusals.get(&id) {
            widgets::error(ui, &error.to_string());
        }
        ui.spacing_mut().item_spacing.y = 5.0;
        explosion::show(ui, row, actions);
        ui.add_space(3.0);
    }
}

/// What one slider shows.
struct Row<'a> {
    state: &'a State,
    scene: &'a Scene,
    problem: &'a Problem,
    quantity: usize,
    name: &'a str,
    value: f64,
    /// As magnified.
    scale: Scale,
    /// It is the first parameter that is known to have one.
    has_explosion: bool,
}

impl<'a> Row<'a> {
    fn new(state: &'a State, quantity: usize, has_explosion: bool) -> Self {
        let scene = state.document.scene();
        let problem = state.document.problem();
        Self {
            state,
            scene,
            problem,
            quantity,
            name: problem.name(quantity),
            value: problem.values()[quantity],
            scale: scene.scale(problem, quantity),
            has_explosion,
        }
    }

    fn is_param(&self) -> bool {
        self.quantity < self.problem.model().param_count
    }

    fn is_magnified(&self) -> bool {
        let slider = self.scene.sliders.get(self.name);
        slider.is_some_and(|slider| !slider.magnified.is_empty())
    }

    /// The edit for a typed text, which is first tried on a copy of the scene.
    fn assignment(&self, typed: &str) -> Result<Edit, SceneError> {
        let text = typed.trim().trim_start_matches('=');
        let mut trial = self.scene.clone();
        trial.assign(&self.problem.system, self.name, text)?;
        Ok(Edit::Assign {
            quantity: self.quantity,
            text: text.to_owned(),
        })
    }

    /// Returns what has been typed as the value.
    fn show_name_and_value(&self, ui: &mut Ui) -> Option<String> {
        let shown = match self.scene.ties.get(self.name) {
            Some(tie) => format!("= {tie}"),
            None => exact(self.value),
        };
        let mut typed = None;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let width = widgets::field_width(ui, &shown)
                    .min(ui.available_width() - 36.0)
                    .max(62.0);
                typed = widgets::field(ui, &format!("Value of {}", self.name), &shown, width);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    self.show_name(ui)
                });
            });
        });
        typed
    }

    fn show_name(&self, ui: &mut Ui) {
        let model = self.problem.model();
        let ink = match self.quantity.checked_sub(model.param_count) {
            Some(variable) => Ink::Series(variable),
            None => Ink::Text,
        };
        let name = RichText::new(self.name)
            .font(theme::math(15.0, true))
            .color(theme::ink(ui, ink));
        let meaning = RichText::new(&model.quantities[self.quantity].meaning);
        ui.add(Label::new(name).truncate());
        ui.add(Label::new(meaning.size(11.5).weak()).truncate());
    }

    fn landmarks(&self) -> Vec<&Landmark> {
        let live = &self.state.live;
        if !live.is_of_this_model() {
            return Vec::new();
        }
        let all = live.picture.landmarks.iter();
        all.filter(|landmark| landmark.quantity == self.quantity)
            .collect()
    }

    /// True if the user has moved it.
    fn show_track(&self, ui: &mut Ui, actions: &mut Actions) -> bool {
        let quantity = self.quantity;
        let is_tied = self.problem.is_tied(quantity);
        let track = Track {
            name: self.name,
            scale: self.scale,
            value: self.value,
            landmarks: &self.landmarks(),
            is_enabled: !is_tied,
        };
        let has_explosion_icon = explosion::offer(self) == Offer::Icon;
        let buttons = if has_explosion_icon { 5.0 } else { 4.0 };
        let shown = track.show(
            ui,
            ui.available_width() - buttons * widgets::ICON_WIDTH - 6.0,
        );

        if shown.response.is_pointer_button_down_on() {
            actions.push(Action::Drag);
        }
        if let Some(value) = shown.new_value {
            actions.push(PlaybackAction::TakeOver(quantity));
            actions.push(Edit::Set { quantity, value });
            let is_by_key = shown.response.interact_pointer_pos().is_none();
            if is_by_key {
                actions.push(Change::ContinueStep);
            }
        }
        if is_tied {
            let value = exact(self.value);
            let text = format!("Tied, and now {value}. Type a number to free it.");
            shown.response.on_hover_text(text);
        }
        shown.new_value.is_some()
    }

    fn show_buttons(&self, ui: &mut Ui, actions: &mut Actions) {
        let Self { quantity, name, .. } = *self;
        let mut button =
            |is_enabled, glyph, label: String| widgets::icon(ui, is_enabled, glyph, &label);

        let can_magnify = self.scene.magnified(self.problem, quantity).is_some();
        if button(can_magnify, "⊕", format!("Magnify {name} tenfold")).clicked() {
            actions.push(Edit::Magnify(quantity));
        }
        let can_widen = self.is_magnified();
        if button(can_widen, "⊖", format!("Widen the range of {name}")).clicked() {
            actions.push(Edit::Widen(quantity));
        }
        let can_reset = !self.state.document.is_at_baseline(name);
        if button(can_reset, "↺", format!("Reset {name}")).clicked() {
            actions.push(Edit::Reset(quantity));
        }
        if explosion::offer(self) == Offer::Icon
            && button(true, "↯", format!("Find the explosion in {name}")).clicked()
        {
            actions.push(Action::FindExplosion(quantity));
        }

        let more = button(true, "⋯", format!("More for {name}"));
        Popup::menu(&more)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| menu::show(ui, self, actions));
    }
}

fn show_magnified_range(ui: &mut Ui, scale: Scale) {
    let digits = (shared_digits(scale) + 3).min(16);
    let low = typeset(scale.low, digits);
    let high = typeset(scale.high, digits);
    widgets::footnote(ui, format!("magnified: {low} to {high}"));
}
