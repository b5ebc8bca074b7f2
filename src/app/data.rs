//! Field data: reading a table and mapping its columns.

use std::path::Path;
use std::sync::Arc;

use egui::{ComboBox, Grid, Ui};

use super::{Action, App, widgets};
use crate::scene::table::{Conventions, DateOrder, Decimal, Question, Table};
use crate::scene::{Data, Series, files};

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
    pub fit: super::fit::Fitter,
}

impl App {
    pub(super) fn open_data(&mut self, path: &Path) {
        let (path, name) = (
            path.to_owned(),
            path.file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
        );
        self.in_background(
            move || files::read(&path),
            |app, bytes| match bytes {
                Ok(bytes) => app.read_data(name, Arc::new(bytes), Conventions::default()),
                Err(error) => app.complain(error),
            },
        );
    }

    pub(super) fn read_data(
        &mut self,
        name: String,
        bytes: Arc<Vec<u8>>,
        conventions: Conventions,
    ) {
        let own = bytes.clone();
        self.in_background(
            move || Table::read(&own, conventions),
            move |app, table| match table {
                Ok((table, mut remarks)) => {
                    app.keep_data();
                    let model = app.session.problem.model();
                    let mut data = Data::new(&name, table, model);
                    remarks.extend(data.pair_in_order(model).then(|| {
                        "no column is named as a variable, so they are paired in order".to_owned()
                    }));
                    let (scene, end) = (
                        &mut app.session.scene,
                        crate::analyze::range_of(data.times()).1,
                    );
                    if end > scene.from {
                        scene.horizon = Some(end);
                    }
                    scene.data = Some(data);
                    app.data = Panel {
                        is_open: true,
                        remarks,
                        ..Panel::default()
                    };
                }
                Err(error) => match error.question {
                    Some(question) => {
                        (app.data.doubt, app.data.is_open) = (
                            Some(Doubt {
                                name,
                                bytes,
                                conventions,
                                message: error.message,
                                question,
                            }),
                            true,
                        )
                    }
                    None => app.complain(format!("{name}: {}", error.message)),
                },
            },
        );
    }

    pub(super) fn data_dock(&mut self, ui: &mut Ui) {
        const INVITATION: &str = "Open a table, drop one on the window, or paste one from a spreadsheet. Its first column is time.";
        if !self.data.is_open {
            return;
        }
        let is_open = widgets::dock(ui, "Data and fit", 290.0, |ui| {
            match (&self.data.doubt, &self.session.scene.data) {
                (Some(_), _) => self.settle_doubt(ui),
                (_, Some(_)) => {
                    self.columns(ui);
                    self.fit_controls(ui);
                }
                _ => {
                    ui.label(INVITATION);
                    self.menu_items(ui, &[Action::OpenData]);
                }
            }
        });
        self.data.is_open &= is_open;
    }

    fn settle_doubt(&mut self, ui: &mut Ui) {
        let Some(doubt) = &mut self.data.doubt else {
            return;
        };
        widgets::error(ui, &format!("{}, {}.", doubt.name, doubt.message));
        let names = if doubt.question == Question::Decimal {
            ["The decimal mark is a point", "The decimal mark is a comma"]
        } else {
            ["The day comes first", "The month comes first"]
        };
        let Some(answer) = names
            .map(|name| ui.button(name).clicked())
            .iter()
            .position(|&is_clicked| is_clicked)
        else {
            return;
        };
        match doubt.question {
            Question::Decimal => {
                doubt.conventions.decimal = Some([Decimal::Point, Decimal::Comma][answer])
            }
            Question::Dates => {
                doubt.conventions.dates = Some([DateOrder::DayFirst, DateOrder::MonthFirst][answer])
            }
        }
        self.data
            .doubt
            .take()
            .into_iter()
            .for_each(|doubt| self.read_data(doubt.name, doubt.bytes, doubt.conventions));
    }

    fn columns(&mut self, ui: &mut Ui) {
        let (model, Some(data)) = (self.session.problem.model(), &mut self.session.scene.data)
        else {
            return;
        };
        let table = data.table.clone();
        let (_, is_removed) = egui::Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.label(format!("{}: {} rows", data.name, table.row_count())),
            |ui| ui.small_button("Remove").clicked(),
        );
        self.data.remarks.iter().for_each(|remark| {
            _ = ui.label(
                egui::RichText::new(crate::format::capitalized(remark) + ".")
                    .small()
                    .weak(),
            )
        });
        Grid::new("columns").show(ui, |ui| {
            ui.label("Time");
            ComboBox::from_id_salt("time").show_index(
                ui,
                &mut data.time,
                table.names.len(),
                |column| table.names[column].as_str(),
            );
            ui.end_row();
            for (label, name, value) in [
                ("Subtract", "Time offset", &mut data.offset),
                ("Multiply by", "Time scale", &mut data.time_scale),
            ] {
                ui.label(label);
                widgets::number(ui, name, value, f64::is_finite);
                ui.end_row();
            }
            for variable in model.columns(false).into_iter().take(30) {
                let at = data
                    .series
                    .iter()
                    .position(|series| series.variable == variable);
                let mut choice = at.map_or(0, |at| data.series[at].column + 1);
                ui.label(variable);
                let name = |choice: usize| {
                    choice
                        .checked_sub(1)
                        .map_or("not in the data", |column| table.names[column].as_str())
                };
                if ComboBox::from_id_salt(variable)
                    .show_index(ui, &mut choice, table.names.len() + 1, name)
                    .changed()
                {
                    data.series.retain(|series| series.variable != variable);
                    data.series
                        .extend(choice.checked_sub(1).map(|column| Series {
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
        if is_removed {
            self.keep_data();
            self.session.scene.data = None;
        }
    }
}
