//! The column beside the plots: equations, sliders and the scene's note.

use egui::{Label, RichText, ScrollArea, Ui};

use super::{Action, App, theme, widgets};
use crate::figure::Ink;

/// Rows beyond the view are skipped by this height, so that thousands of sliders cost nothing.
const SLIDER_HEIGHT: f32 = 50.0;
/// Above the sliders, taller equations scroll, so that the sliders stay in sight.
const TALLEST_EQUATIONS: f32 = 190.0;

impl App {
    pub(super) fn sidebar(&mut self, ui: &mut Ui) {
        let is_reduced = self.is_presenting || self.lesson.is_some();
        if !self.is_presenting {
            self.editor(ui);
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if self.lesson.is_some() {
                self.lesson_card(ui);
            } else if self.is_presenting {
                ui.label(RichText::new(&self.session.scene.title).font(theme::bold(15.0)));
            }
            if self.editor.is_none() && !is_reduced {
                self.equations_section(ui, Some(TALLEST_EQUATIONS));
            }
            self.sliders(ui, is_reduced);
            if self.editor.is_none() && is_reduced {
                self.equations_section(ui, None);
            }
        });
    }

    fn equations_section(&mut self, ui: &mut Ui, tallest: Option<f32>) {
        let offers_editing = !self.is_presenting;
        let (_, wants_editor) = egui::Sides::new().show(
            ui,
            |ui| widgets::heading(ui, "Equations"),
            |ui| {
                offers_editing
                    && widgets::named(
                        ui.small_button("Edit"),
                        egui::Role::Button,
                        Action::Edit.name(),
                    )
                    .clicked()
            },
        );
        self.equations
            .show(ui, &self.session.problem.system, tallest);
        if wants_editor {
            self.perform(Action::Edit);
        }
    }

    fn sliders(&mut self, ui: &mut Ui, is_reduced: bool) {
        let model = self.session.problem.system.model.clone();
        let mut featured: Vec<usize> = self
            .session
            .scene
            .featured
            .iter()
            .filter_map(|name| model.quantity(name))
            .collect();
        featured.dedup();
        if featured.is_empty() && self.lesson.is_none() {
            featured.extend(
                0..model
                    .param_count
                    .min(if is_reduced { 6 } else { model.param_count }),
            );
        }
        self.section(
            ui,
            if is_reduced
                || featured
                    .iter()
                    .any(|&quantity| quantity >= model.param_count)
            {
                "Drag these"
            } else {
                "Parameters"
            },
            &featured,
        );
        if is_reduced {
            return;
        }
        self.variants(ui);
        self.note(ui);
        let others = |range: std::ops::Range<usize>| {
            range
                .filter(|quantity| !featured.contains(quantity))
                .collect::<Vec<_>>()
        };
        self.section(ui, "Other parameters", &others(0..model.param_count));
        self.section(
            ui,
            "Starts",
            &others(model.param_count..model.quantities.len()),
        );
        widgets::heading(ui, "Time");
        ui.horizontal(|ui| {
            let clock = self.session.problem.model().run_clock();
            let (scene, horizon) = (&mut self.session.scene, self.live.picture.horizon);
            let (mut first, mut last) =
                (clock.printed_time(scene.from), clock.printed_time(horizon));
            ui.label("From");
            if widgets::number(ui, "First time drawn", &mut first, |time| {
                (0.0..horizon).contains(&clock.elapsed(time))
            }) {
                scene.from = clock.elapsed(first);
                (scene.horizon, scene.moment) = (Some(horizon), None);
            }
            ui.label("to");
            if widgets::number(ui, "Horizon", &mut last, |time| {
                clock.elapsed(time) > scene.from
            }) {
                (scene.horizon, scene.moment) = (Some(clock.elapsed(last)), None);
            }
        });
    }

    fn section(&mut self, ui: &mut Ui, title: &str, quantities: &[usize]) {
        if !quantities.is_empty() {
            widgets::heading(ui, title);
        }
        for &quantity in quantities {
            let row = egui::Rect::from_min_size(ui.cursor().min, egui::vec2(1.0, SLIDER_HEIGHT));
            if quantities.len() > 30 && !ui.clip_rect().expand(4.0 * SLIDER_HEIGHT).intersects(row)
            {
                ui.add_space(SLIDER_HEIGHT);
            } else if quantity < self.session.problem.values().len() {
                ui.push_id((title, quantity), |ui| self.slider(ui, quantity));
            }
        }
    }

    fn variants(&mut self, ui: &mut Ui) {
        let model = self.session.problem.system.model.clone();
        if model.variants.is_empty() {
            return;
        }
        widgets::heading(ui, "Variants");
        ui.horizontal_wrapped(|ui| {
            for variant in model.variants.iter().take(50) {
                let is_in_use = variant
                    .values
                    .iter()
                    .all(|&(quantity, value)| self.session.problem.values()[quantity] == value);
                if ui
                    .add(egui::Button::new(&variant.name).selected(is_in_use))
                    .clicked()
                {
                    variant
                        .values
                        .iter()
                        .for_each(|&(quantity, value)| self.session.set(quantity, value));
                }
            }
        });
    }

    fn note(&self, ui: &mut Ui) {
        let scene = &self.session.scene;
        if !scene.note.is_empty() {
            widgets::heading(ui, "What to look for");
            ui.add(
                Label::new(
                    RichText::new(&scene.note)
                        .size(12.0)
                        .line_height(Some(16.5)),
                )
                .selectable(true),
            );
        }
        if !scene.citation.is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(&scene.citation).small().weak());
                if let Some(fidelity) = scene.fidelity {
                    ui.label(
                        RichText::new(fidelity.name())
                            .font(theme::bold(11.0))
                            .color(theme::ink(ui, Ink::Accent)),
                    )
                    .on_hover_text(fidelity.meaning());
                }
            });
        }
    }
}
