//! The column beside the plots: equations, sliders, variants, the scene's note and the span of
//! time.
//!
//! In a lesson or a presentation it is reduced to the featured sliders and the equations.

use egui::{Button, Label, Panel, RichText, Role, Sides, Ui};

use super::equations::Equations;
use super::sliders;
use crate::app::actions::{Actions, Command};
use crate::app::document::{Document, Edit};
use crate::app::state::State;
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::scene::Scene;
use crate::solve::Problem;

/// Equations that take more than this share of the window's height scroll, so that the sliders
/// below them stay in sight.
const EQUATIONS_SHARE: f32 = 0.42;
/// A presentation of a scene that features no slider shows this many.
const MOST_PRESENTED_SLIDERS: usize = 6;
const MOST_VARIANTS: usize = 50;

/// Each use of the column has its own name, so that egui remembers a width for each.
pub fn column(ui: &Ui, state: &State) -> Panel {
    let (name, width) = if state.preferences.is_presenting() {
        ("presenting", 270.0)
    } else if state.document.draft().is_some() {
        ("editing", 470.0)
    } else {
        ("sliders", 320.0)
    };
    Panel::left(name)
        .frame(widgets::side_frame(ui))
        .default_size(width)
        .size_range(widgets::side_widths(ui))
}

#[derive(Default)]
pub struct Sidebar {
    equations: Equations,
    sliders: sliders::Sliders,
}

impl Sidebar {
    pub fn forget_scene(&mut self) {
        self.sliders = sliders::Sliders::default();
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        if state.preferences.is_presenting() || state.document.player().is_some() {
            self.show_reduced(ui, state, actions);
        } else {
            self.show_whole(ui, state, actions);
        }
    }

    fn show_reduced(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let document = &state.document;
        let mut featured = featured(document);
        if document.player().is_none() {
            ui.label(RichText::new(&document.scene().title).font(theme::bold(15.0)));
            if featured.is_empty() {
                let param_count = document.problem().model().param_count;
                featured.extend(0..param_count.min(MOST_PRESENTED_SLIDERS));
            }
        }
        self.sliders
            .show(ui, "Drag these", &featured, state, actions);
        self.show_equations(ui, None, state, actions);
    }

    fn show_whole(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let document = &state.document;
        let model = document.problem().model();
        let is_param = |quantity: &usize| *quantity < model.param_count;
        let mut featured = featured(document);
        if featured.is_empty() {
            featured.extend(0..model.param_count);
        }
        let title = if featured.iter().all(is_param) {
            "Parameters"
        } else {
            "Drag these"
        };
        let (params, starts): (Vec<usize>, Vec<usize>) = (0..model.quantities.len())
            .filter(|quantity| !featured.contains(quantity))
            .partition(is_param);

        let tallest = EQUATIONS_SHARE * ui.ctx().content_rect().height();
        self.show_equations(ui, Some(tallest), state, actions);
        self.sliders.show(ui, title, &featured, state, actions);
        variants(ui, document.problem(), actions);
        note(ui, document.scene());
        self.sliders
            .show(ui, "Other parameters", &params, state, actions);
        self.sliders.show(ui, "Starts", &starts, state, actions);
        widgets::heading(ui, "Time");
        ui.horizontal(|ui| time_span(ui, state, actions));
    }

    /// The editor takes their place while it is open.
    fn show_equations(
        &mut self,
        ui: &mut Ui,
        tallest: Option<f32>,
        state: &State,
        actions: &mut Actions,
    ) {
        if state.document.draft().is_some() {
            return;
        }
        let edit_button = |ui: &mut Ui| {
            if state.preferences.is_presenting() {
                return;
            }
            let button = ui.small_button("Edit");
            if widgets::named(button, Role::Button, Command::Edit.name()).clicked() {
                actions.push(Command::Edit);
            }
        };
        Sides::new().show(ui, |ui| widgets::heading(ui, "Equations"), edit_button);
        self.equations
            .show(ui, &state.document.problem().system, tallest);
    }
}

fn featured(document: &Document) -> Vec<usize> {
    let model = document.problem().model();
    let names = document.scene().featured.iter();
    let mut featured: Vec<usize> = names.filter_map(|name| model.quantity(name)).collect();
    featured.dedup();
    featured
}

fn variants(ui: &mut Ui, problem: &Problem, actions: &mut Actions) {
    let variants = &problem.model().variants;
    if variants.is_empty() {
        return;
    }
    let holds = |&(quantity, value): &(usize, f64)| problem.values()[quantity] == value;
    widgets::heading(ui, "Variants");
    ui.horizontal_wrapped(|ui| {
        for variant in variants.iter().take(MOST_VARIANTS) {
            let button = Button::new(&variant.name).selected(variant.values.iter().all(holds));
            if ui.add(button).clicked() {
                for &(quantity, value) in &variant.values {
                    actions.push(Edit::Set { quantity, value });
                }
            }
        }
    });
}

fn note(ui: &mut Ui, scene: &Scene) {
    if !scene.note.is_empty() {
        widgets::heading(ui, "What to look for");
        let text = RichText::new(&scene.note)
            .size(12.0)
            .line_height(Some(16.5));
        ui.add(Label::new(text).selectable(true));
    }
    if !scene.citation.is_empty() {
        ui.horizontal_wrapped(|ui| {
            widgets::footnote(ui, &scene.citation);
            if let Some(fidelity) = scene.fidelity {
                let name = RichText::new(fidelity.name())
                    .font(theme::bold(11.0))
                    .color(theme::ink(ui, Ink::Accent));
                ui.label(name).on_hover_text(fidelity.meaning());
            }
        });
    }
}

/// The scene holds elapsed times, and the fields show the model's own clock.
fn time_span(ui: &mut Ui, state: &State, actions: &mut Actions) {
    let clock = state.document.problem().model().run_clock();
    let mut from = state.document.scene().from;
    let horizon = state.live.picture.horizon;

    let mut first = clock.printed_time(from);
    let is_before_end = |time| (0.0..horizon).contains(&clock.elapsed(time));
    ui.label("From");
    if widgets::number(ui, "First time drawn", &mut first, is_before_end) {
        from = clock.elapsed(first);
        actions.push(Edit::SetTimeSpan { from, horizon });
    }

    let mut last = clock.printed_time(horizon);
    ui.label("to");
    if widgets::number(ui, "Horizon", &mut last, |time| clock.elapsed(time) > from) {
        let horizon = clock.elapsed(last);
        actions.push(Edit::SetTimeSpan { from, horizon });
    }
}
