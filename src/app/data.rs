//! Field data: reading a table, mapping its columns, and fitting to it.

use std::path::Path;
use std::sync::Arc;

use egui::{ComboBox, Grid, Ui};

use super::{Action, App, widgets};
use crate::analyze::fit;
use crate::format::typeset;
use crate::scene::table::{Conventions, DateOrder, Decimal, Question, Table};
use crate::scene::{Data, Series, files};
use crate::solve::Cancel;

/// A table that waits for the user to say how it is written.
struct Doubt {
    name: String,
    bytes: Arc<Vec<u8>>,
    conventions: Conventions,
    message: String,
    question: Question,
}

#[derive(Default)]
pub struct Panel {
    pub is_open: bool,
    doubt: Option<Doubt>,
    remarks: Vec<String>,
    free: Vec<String>,
    is_log: bool,
    fitting: Option<Cancel>,
    report: Option<Result<String, String>>,
}

impl App {
    pub(super) fn open_data(&mut self, path: &Path) {
        let (path, name) = (path.to_owned(), path.file_name().unwrap_or_default().to_string_lossy().into_owned());
        self.in_background(
            move || files::read(&path),
            |app, bytes| match bytes {
                Ok(bytes) => app.read_data(name, Arc::new(bytes), Conventions::default()),
                Err(error) => app.complain(error),
            },
        );
    }

    pub(super) fn read_data(&mut self, name: String, bytes: Arc<Vec<u8>>, conventions: Conventions) {
        let own = bytes.clone();
        self.in_background(
            move || Table::read(&own, conventions),
            move |app, table| match table {
                Ok((table, mut remarks)) => {
                    let model = app.session.problem.model();
                    let mut data = Data::new(&name, table, model);
                    remarks.extend(
                        data.pair_in_order(model)
                            .then(|| "no column is named as a variable, so they are paired in order".to_owned()),
                    );
                    let (scene, end) = (&mut app.session.scene, crate::analyze::range_of(data.times()).1);
                    if end > scene.from {
                        scene.horizon = Some(end);
                    }
                    scene.data = Some(data);
                    app.data = Panel { is_open: true, remarks, ..Panel::default() };
                }
                Err(error) => match error.question {
                    Some(question) => {
                        (app.data.doubt, app.data.is_open) =
                            (Some(Doubt { name, bytes, conventions, message: error.message, question }), true)
                    }
                    None => app.complain(format!("{name}: {}", error.message)),
                },
            },
        );
    }

    pub(super) fn data_window(&mut self) {
        let (context, mut is_open) = (self.context.clone(), self.data.is_open && !self.is_presenting);
        let window = egui::Window::new("Data and fit")
            .open(&mut is_open)
            .default_width(330.0)
            .default_pos([context.content_rect().right() - 380.0, 0.38 * context.content_rect().bottom()]);
        let shown = window.show(&context, |ui| {
            egui::ScrollArea::vertical().max_height(0.7 * context.content_rect().height()).show(ui, |ui| match (&self.data.doubt, &self.session.scene.data) {
                (Some(_), _) => self.settle_doubt(ui),
                (_, Some(_)) => {
                    self.columns(ui);
                    self.fit_controls(ui);
                }
                _ => {
                    ui.label("Open a table, drop one on the window, or paste one from a spreadsheet. Its first column is time.");
                    self.menu_items(ui, &[Action::OpenData]);
                }
            });
        });
        self.data.is_open &= shown.is_none() || is_open;
    }

    fn settle_doubt(&mut self, ui: &mut Ui) {
        let Some(doubt) = &mut self.data.doubt else { return };
        widgets::error(ui, &format!("{}, {}.", doubt.name, doubt.message));
        let names = if doubt.question == Question::Decimal {
            ["The decimal mark is a point", "The decimal mark is a comma"]
        } else {
            ["The day comes first", "The month comes first"]
        };
        let Some(answer) = names.map(|name| ui.button(name).clicked()).iter().position(|&is_clicked| is_clicked) else {
            return;
        };
        match doubt.question {
            Question::Decimal => doubt.conventions.decimal = Some([Decimal::Point, Decimal::Comma][answer]),
            Question::Dates => doubt.conventions.dates = Some([DateOrder::DayFirst, DateOrder::MonthFirst][answer]),
        }
        self.data.doubt.take().into_iter().for_each(|doubt| self.read_data(doubt.name, doubt.bytes, doubt.conventions));
    }

    fn columns(&mut self, ui: &mut Ui) {
        let (model, Some(data)) = (self.session.problem.model(), &mut self.session.scene.data) else { return };
        let table = data.table.clone();
        let (_, is_removed) = egui::Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.label(format!("{}: {} rows", data.name, table.row_count())),
            |ui| ui.small_button("Remove").clicked(),
        );
        self.data.remarks.iter().for_each(|remark| {
            _ = ui.label(egui::RichText::new(crate::format::capitalized(remark) + ".").small().weak())
        });
        Grid::new("columns").show(ui, |ui| {
            ui.label("Time is");
            ComboBox::from_id_salt("time")
                .show_index(ui, &mut data.time, table.names.len(), |column| table.names[column].as_str());
            ui.end_row();
            for (label, name, value) in
                [("less", "Time offset", &mut data.offset), ("times", "Time scale", &mut data.time_scale)]
            {
                ui.label(label);
                widgets::number(ui, name, value, f64::is_finite);
                ui.end_row();
            }
            for variable in model.columns(false).into_iter().take(30) {
                let at = data.series.iter().position(|series| series.variable == variable);
                let mut choice = at.map_or(0, |at| data.series[at].column + 1);
                ui.label(format!("{variable} is"));
                let name = |choice: usize| {
                    choice.checked_sub(1).map_or("not in the data", |column| table.names[column].as_str())
                };
                if ComboBox::from_id_salt(variable).show_index(ui, &mut choice, table.names.len() + 1, name).changed() {
                    data.series.retain(|series| series.variable != variable);
                    data.series.extend(choice.checked_sub(1).map(|column| Series {
                        column,
                        variable: variable.to_owned(),
                        scale: 1.0,
                    }));
                } else if let Some(at) = at {
                    ui.horizontal(|ui| {
                        (
                            ui.label("×"),
                            widgets::number(
                                ui,
                                &format!("Scale of {variable}"),
                                &mut data.series[at].scale,
                                f64::is_finite,
                            ),
                        )
                    });
                }
                ui.end_row();
            }
        });
        self.session.scene.data.take_if(|_| is_removed);
    }

    fn fit_controls(&mut self, ui: &mut Ui) {
        let (problem, panel) = (self.session.problem.clone(), &mut self.data);
        widgets::heading(ui, "Fit by least squares");
        ui.horizontal_wrapped(|ui| {
            for name in problem.model().quantities.iter().take(60).map(|quantity| &quantity.name) {
                let mut is_free = panel.free.contains(name);
                if widgets::named(ui.checkbox(&mut is_free, name), egui::Role::CheckBox, &format!("Fit {name}"))
                    .changed()
                {
                    panel.free.retain(|free| free != name);
                    panel.free.extend(is_free.then(|| name.clone()));
                }
            }
        });
        let free: Vec<usize> = panel.free.iter().filter_map(|name| problem.model().quantity(name)).collect();
        let mut starts = false;
        ui.horizontal(|ui| {
            match &panel.fitting {
                Some(cancel) if ui.button("Stop fitting").clicked() => cancel.now(),
                Some(_) => {}
                None => {
                    starts = ui
                        .add_enabled_ui(!free.is_empty(), |ui| {
                            widgets::primary(ui, "Fit").on_disabled_hover_text("Tick what may change")
                        })
                        .inner
                        .clicked()
                }
            }
            ui.checkbox(&mut panel.is_log, "on a log scale");
        });
        match &panel.report {
            Some(Ok(report)) => _ = ui.add(egui::Label::new(report).selectable(true)),
            Some(Err(error)) => widgets::error(ui, error),
            None => {}
        }
        let Some(data) = self.session.scene.data.clone().filter(|_| starts) else { return };
        let (cancel, is_log, system) = (Cancel::default(), panel.is_log, problem.system.clone());
        (panel.fitting, panel.report) = (Some(cancel.clone()), None);
        let work =
            move || (fit::fit(&problem.with_cancel(&cancel), &free, &data.observations(problem.model()), is_log), free);
        self.in_background(work, move |app, (found, free)| {
            let found = found.map_err(String::from).and_then(|found| {
                if Arc::ptr_eq(&system, &app.session.problem.system) {
                    Ok(found)
                } else {
                    Err("the model changed during the fit".to_owned())
                }
            });
            app.data.fitting = None;
            app.data.report = Some(found.map(|found| {
                let mut report = String::new();
                for ((&quantity, value), error) in free.iter().zip(found.values).zip(found.errors) {
                    app.session.set(quantity, crate::format::round_to(value, 10));
                    let error = if error.is_finite() {
                        format!("± {}", typeset(error, 2))
                    } else {
                        "(not determined by the data)".to_owned()
                    };
                    report += &format!("{} = {} {error}\n", app.session.problem.name(quantity), typeset(value, 5));
                }
                report + &format!("Sum of squares {} over {} values", typeset(found.rss, 6), found.count)
            }));
        });
    }
}
