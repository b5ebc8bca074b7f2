//! The controls of a fit to field data, and the report on it.

use egui::{Label, RichText, Role, Ui};

use crate::app::actions::data::{FitError, FitReport};
use crate::app::actions::{Actions, DataAction};
use crate::app::document::Document;
use crate::app::widgets;
use crate::language::Model;
use crate::solve::Cancel;

const MOST_QUANTITIES: usize = 60;

#[derive(Default)]
pub struct FitControls {
    /// The names of the quantities that may change.
    free: Vec<String>,
    is_log: bool,
    running: Option<Cancel>,
    report: Option<Result<FitReport, FitError>>,
}

impl FitControls {
    pub fn finish(&mut self, report: Result<FitReport, FitError>) {
        self.running = None;
        self.report = Some(report);
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, actions: &mut Actions) {
        let model = document.problem().model();
        widgets::heading(ui, "Fit by least squares");
        ui.horizontal_wrapped(|ui| self.show_quantities(ui, model));
        ui.horizontal(|ui| {
            self.show_button(ui, model, actions);
            ui.checkbox(&mut self.is_log, "on a log scale");
        });
        match &self.report {
            Some(Ok(report)) => show_report(ui, report, document),
            Some(Err(error)) => widgets::error(ui, &error.to_string()),
            None => {}
        }
    }

    fn show_quantities(&mut self, ui: &mut Ui, model: &Model) {
        for quantity in model.quantities.iter().take(MOST_QUANTITIES) {
            let name = &quantity.name;
            let mut is_free = self.free.contains(name);
            let checkbox = ui.checkbox(&mut is_free, name);
            if widgets::named(checkbox, Role::CheckBox, &format!("Fit {name}")).changed() {
                self.free.retain(|free| free != name);
                if is_free {
                    self.free.push(name.clone());
                }
            }
        }
    }

    fn show_button(&mut self, ui: &mut Ui, model: &Model, actions: &mut Actions) {
        if let Some(cancel) = &self.running {
            if ui.button("Stop fitting").clicked() {
                cancel.now();
            }
            return;
        }

        let names = self.free.iter();
        let free: Vec<usize> = names.filter_map(|name| model.quantity(name)).collect();
        let button = ui.add_enabled_ui(!free.is_empty(), |ui| {
            widgets::primary(ui, "Fit").on_disabled_hover_text("Tick what may change")
        });
        if button.inner.clicked() {
            let cancel = Cancel::default();
            self.running = Some(cancel.clone());
            self.report = None;
            actions.push(DataAction::Fit {
                free,
                is_log: self.is_log,
                cancel,
            });
        }
    }
}

fn show_report(ui: &mut Ui, report: &FitReport, document: &Document) {
    let text = RichText::new(&report.text).line_height(Some(18.0));
    if report.is_current(document) {
        ui.add(Label::new(text).selectable(true));
    } else {
        ui.add(Label::new(text.weak()).selectable(true));
        ui.label(RichText::new("The scene has changed since this fit.").small());
    }
}
