//! The form that says which column of a table is time, and which columns are the model's variables.

use egui::{ComboBox, Grid, Ui};

use crate::app::widgets;
use crate::language::Model;
use crate::scene::{Data, Series};

const MOST_VARIABLES: usize = 30;

pub fn show(ui: &mut Ui, data: &mut Data, model: &Model) {
    Grid::new("columns").show(ui, |ui| {
        time_rows(ui, data);
        for variable in model.columns(false).into_iter().take(MOST_VARIABLES) {
            variable_row(ui, data, variable);
            ui.end_row();
        }
    });
}

fn time_rows(ui: &mut Ui, data: &mut Data) {
    let names = &data.table.names;
    let name = |column: usize| names[column].as_str();
    ui.label("Time");
    ComboBox::from_id_salt("time").show_index(ui, &mut data.time, names.len(), name);
    ui.end_row();

    ui.label("Subtract");
    widgets::number(ui, "Time offset", &mut data.offset, f64::is_finite);
    ui.end_row();

    ui.label("Multiply by");
    widgets::number(ui, "Time scale", &mut data.time_scale, f64::is_finite);
    ui.end_row();
}

fn variable_row(ui: &mut Ui, data: &mut Data, variable: &str) {
    let names = &data.table.names;
    let series = data
        .series
        .iter_mut()
        .find(|series| series.variable == variable);

    // The first choice is no column.
    let mut choice = series.as_ref().map_or(0, |series| series.column + 1);
    let name = |choice: usize| match choice.checked_sub(1) {
        Some(column) => names[column].as_str(),
        None => "not in the data",
    };
    ui.label(variable);
    let menu = ComboBox::from_id_salt(variable).show_index(ui, &mut choice, names.len() + 1, name);

    if menu.changed() {
        data.series.retain(|series| series.variable != variable);
        if let Some(column) = choice.checked_sub(1) {
            data.series.push(Series {
                column,
                variable: variable.to_owned(),
                scale: 1.0,
            });
        }
    } else if let Some(series) = series {
        ui.horizontal(|ui| {
            ui.label("×");
            let name = format!("Scale of {variable}");
            widgets::number(ui, &name, &mut series.scale, f64::is_finite);
        });
    }
}
