//! Fitting to field data in the background, and the report on it.

use std::sync::Arc;

use egui::{RichText, Ui};

use super::{App, widgets};
use crate::analyze::fit::{self, Fit};
use crate::format::{round_to, typeset};
use crate::scene::Data;
use crate::solve::Cancel;

struct Report {
    text: String,
    /// The problem's fingerprint and the data, as the fit left them.
    subject: (u64, Option<Data>),
}

#[derive(Default)]
pub struct Fitter {
    free: Vec<String>,
    is_log: bool,
    running: Option<Cancel>,
    report: Option<Result<Report, String>>,
}

/// The digits of a value down to the second of its error.
fn known_digits(value: f64, error: f64) -> usize {
    (value.abs().log10().floor() - error.log10().floor() + 2.0).clamp(1.0, 10.0) as usize
}

impl App {
    pub(super) fn fit_controls(&mut self, ui: &mut Ui) {
        let (problem, fitter) = (&self.session.problem, &mut self.data.fit);
        widgets::heading(ui, "Fit by least squares");
        ui.horizontal_wrapped(|ui| {
            for name in problem
                .model()
                .quantities
                .iter()
                .take(60)
                .map(|quantity| &quantity.name)
            {
                let mut is_free = fitter.free.contains(name);
                if widgets::named(
                    ui.checkbox(&mut is_free, name),
                    egui::Role::CheckBox,
                    &format!("Fit {name}"),
                )
                .changed()
                {
                    fitter.free.retain(|free| free != name);
                    fitter.free.extend(is_free.then(|| name.clone()));
                }
            }
        });
        let free: Vec<usize> = fitter
            .free
            .iter()
            .filter_map(|name| problem.model().quantity(name))
            .collect();
        let mut starts = false;
        ui.horizontal(|ui| {
            match &fitter.running {
                Some(cancel) if ui.button("Stop fitting").clicked() => cancel.now(),
                Some(_) => {}
                None => {
                    let button = |ui: &mut Ui| {
                        widgets::primary(ui, "Fit").on_disabled_hover_text("Tick what may change")
                    };
                    starts = ui.add_enabled_ui(!free.is_empty(), button).inner.clicked();
                }
            }
            ui.checkbox(&mut fitter.is_log, "on a log scale");
        });
        match &fitter.report {
            Some(Ok(Report { text, subject })) => {
                let is_current =
                    subject.0 == problem.fingerprint() && subject.1 == self.session.scene.data;
                let text = RichText::new(text).line_height(Some(18.0));
                ui.add(
                    egui::Label::new(if is_current { text } else { text.weak() }).selectable(true),
                );
                if !is_current {
                    ui.label(RichText::new("The scene has changed since this fit.").small());
                }
            }
            Some(Err(error)) => widgets::error(ui, error),
            None => {}
        }
        if starts {
            self.begin_fit(free);
        }
    }

    fn begin_fit(&mut self, free: Vec<usize>) {
        let Some(data) = self.session.scene.data.clone() else {
            return;
        };
        let (cancel, is_log, system) = (
            Cancel::default(),
            self.data.fit.is_log,
            self.session.problem.system.clone(),
        );
        let problem = self.session.problem.with_cancel(&cancel);
        (self.data.fit.running, self.data.fit.report) = (Some(cancel), None);
        let choice = self.documents.choice;
        let work = move || {
            (
                fit::fit(&problem, &free, &data.observations(problem.model()), is_log),
                free,
            )
        };
        self.in_background(work, move |app, (found, free)| {
            app.data.fit.running = None;
            app.data.fit.report = Some(match found {
                Ok(_) if app.documents.choice != choice => {
                    Err("another scene was opened during the fit".to_owned())
                }
                Ok(found) if Arc::ptr_eq(&system, &app.session.problem.system) => {
                    Ok(app.take_fit(&free, found))
                }
                Ok(_) => Err("the model changed during the fit".to_owned()),
                Err(failure) => Err(failure.into()),
            });
        });
    }

    fn take_fit(&mut self, free: &[usize], found: Fit) -> Report {
        let mut text = String::new();
        for ((&quantity, value), error) in free.iter().zip(found.values).zip(found.errors) {
            let (digits, error) = match error.is_finite() {
                true => (
                    known_digits(value, error),
                    format!("± {}", typeset(error, 2)),
                ),
                false => (5, "(not determined by the data)".to_owned()),
            };
            // Errors are often correlated, so the curve needs more digits than any one value deserves.
            self.session
                .set(quantity, round_to(value, (digits + 3).max(7)));
            text += &format!(
                "{} = {} {error}\n",
                self.session.problem.name(quantity),
                typeset(value, digits)
            );
        }
        text += &format!(
            "Sum of squares {} over {} values",
            typeset(found.rss, 6),
            found.count
        );
        self.session.sync();
        Report {
            text,
            subject: (
                self.session.problem.fingerprint(),
                self.session.scene.data.clone(),
            ),
        }
    }
}
