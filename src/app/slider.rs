//! The slider of a parameter or a start: its name, exact value, magnifier and menu.

use egui::{Align, Label, Layout, RichText, Ui};

use super::track::{Track, TrackResponse, knob_share};
use super::{App, theme, widgets};
use crate::analyze::Scale;
use crate::figure::Ink;
use crate::format::{exact, typeset};

impl App {
    pub(super) fn slider(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (declared, value) = (
            &problem.model().quantities[quantity],
            problem.values()[quantity],
        );
        let (name, scale) = (
            declared.name.as_str(),
            self.session.scene.scale(&problem, quantity),
        );
        let fault_id = ui.make_persistent_id(("fault", name));
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let shown = self
                    .session
                    .scene
                    .ties
                    .get(name)
                    .map_or_else(|| exact(value), |tie| format!("= {tie}"));
                let width = widgets::field_width(ui, &shown)
                    .min(ui.available_width() - 36.0)
                    .max(62.0);
                if let Some(typed) = widgets::field(ui, &format!("Value of {name}"), &shown, width)
                {
                    let fault = self
                        .session
                        .scene
                        .assign(&problem.system, name, typed.trim().trim_start_matches('='))
                        .err();
                    ui.data_mut(|data| data.insert_temp(fault_id, fault));
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let ink = quantity
                        .checked_sub(problem.model().param_count)
                        .map_or(Ink::Text, Ink::Series);
                    ui.add(
                        Label::new(
                            RichText::new(name)
                                .font(theme::math(15.0, true))
                                .color(theme::ink(ui, ink)),
                        )
                        .truncate(),
                    );
                    ui.add(
                        Label::new(RichText::new(&declared.meaning).size(11.5).weak()).truncate(),
                    );
                });
            });
        });
        let depth = self
            .session
            .scene
            .sliders
            .get(name)
            .map_or(0, |slider| slider.magnified.len());
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let picture = self.live.picture.clone();
            let landmarks: Vec<_> = picture
                .landmarks
                .iter()
                .filter(|landmark| landmark.quantity == quantity && self.live.is_of_this_model())
                .collect();
            let buttons = if self.offers_explosion(quantity) == Some(false) {
                5.0
            } else {
                4.0
            };
            let TrackResponse {
                response,
                new_value: asked,
            } = Track {
                name,
                scale,
                value,
                landmarks: &landmarks,
                is_enabled: !problem.is_tied(quantity),
            }
            .show(
                ui,
                ui.available_width() - buttons * widgets::ICON_WIDTH - 6.0,
            );
            self.live.is_dragging |= response.is_pointer_button_down_on();
            if let Some(value) = asked {
                self.playback
                    .sweep
                    .take_if(|(sweeping, _)| sweeping == name);
                self.session.set(quantity, value);
                ui.data_mut(|data| data.remove::<Option<String>>(fault_id));
                if response.interact_pointer_pos().is_none() {
                    self.session.continues(self.now());
                }
            }
            if problem.is_tied(quantity) {
                response.on_hover_text(format!(
                    "Tied, and now {}. Type a number to free it.",
                    exact(value)
                ));
            }
            ui.add_space(4.0);
            self.slider_buttons(ui, quantity, depth);
        });
        if depth > 0 {
            let digits = ((scale.high.abs().max(scale.low.abs()) / (scale.high - scale.low))
                .log10()
                .max(0.0) as usize
                + 3)
            .min(16);
            ui.label(
                RichText::new(format!(
                    "magnified: {} to {}",
                    typeset(scale.low, digits),
                    typeset(scale.high, digits)
                ))
                .small()
                .weak(),
            );
        }
        ui.data(|data| data.get_temp::<Option<String>>(fault_id))
            .flatten()
            .into_iter()
            .for_each(|fault| widgets::error(ui, &fault));
        ui.spacing_mut().item_spacing.y = 5.0;
        self.explosion_controls(ui, quantity);
        ui.add_space(3.0);
    }

    fn slider_buttons(&mut self, ui: &mut Ui, quantity: usize, depth: usize) {
        let name = self.session.problem.name(quantity).to_owned();
        let session = &mut self.session;
        let narrower = session.scene.magnified(&session.problem, quantity);
        if widgets::icon(
            ui,
            narrower.is_some(),
            "⊕",
            &format!("Magnify {name} tenfold"),
        )
        .clicked()
        {
            session
                .scene
                .sliders
                .entry(name.clone())
                .or_default()
                .magnified
                .extend(narrower);
        }
        if widgets::icon(ui, depth > 0, "⊖", &format!("Widen the range of {name}")).clicked() {
            session
                .scene
                .sliders
                .entry(name.clone())
                .or_default()
                .magnified
                .pop();
        }
        if widgets::icon(
            ui,
            !session.is_at_baseline(&name),
            "↺",
            &format!("Reset {name}"),
        )
        .clicked()
        {
            session.reset(&name);
        }
        if self.offers_explosion(quantity) == Some(false)
            && widgets::icon(ui, true, "↯", &format!("Find the explosion in {name}")).clicked()
        {
            self.find_explosion(quantity);
        }
        let more = widgets::icon(ui, true, "⋯", &format!("More for {name}"));
        egui::Popup::menu(&more)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.slider_menu(ui, quantity));
    }

    fn slider_menu(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (name, scene) = (problem.name(quantity).to_owned(), &mut self.session.scene);
        let Scale {
            mut low,
            mut high,
            mut log,
        } = scene.full_scale(&problem, quantity);
        let (least, most) = (low, high);
        let has_new_range = ui.horizontal(|ui| {
            ui.label("Range");
            widgets::number(ui, "Lower end", &mut low, |low| {
                (most - low).is_normal() && low < most
            }) | widgets::number(ui, "Upper end", &mut high, |high| {
                (high - least).is_normal() && high > least
            })
        });
        let scale_box = ui
            .add_enabled(
                low > 0.0,
                egui::Checkbox::new(&mut log, "Logarithmic scale"),
            )
            .on_disabled_hover_text("The range must lie above zero");
        if has_new_range.inner || scale_box.changed() {
            scene.sliders.insert(
                name.clone(),
                crate::scene::Slider {
                    range: Some((low, high)),
                    log: Some(log),
                    magnified: Vec::new(),
                },
            );
        }
        let mut is_featured = scene.featured.contains(&name);
        if ui
            .checkbox(&mut is_featured, "Show in lessons and presentations")
            .changed()
        {
            scene.featured.retain(|featured| *featured != name);
            scene.featured.extend(is_featured.then(|| name.clone()));
        }
        ui.separator();
        let phase = knob_share(scene.scale(&problem, quantity), problem.values()[quantity]);
        if ui.button("Sweep by itself").clicked() {
            self.playback.sweep = Some((name.clone(), phase));
            ui.close();
        }
        if problem.model().is_plain_flow()
            && problem.model().dimension() == 2
            && quantity < problem.model().param_count
            && ui.button("Find the explosion").clicked()
        {
            self.find_explosion(quantity);
            ui.close();
        }
        ui.label(
            RichText::new("To tie it, type an expression of other\nparameters as its value.")
                .small()
                .weak(),
        );
    }
}
