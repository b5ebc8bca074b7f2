//! The dock for field data.
//!
//! - `columns`: which column is time, and which are variables.
//! - `fit`: what may change in a fit, and the report on it.

mod columns;
mod fit;

use egui::{Sides, Ui};

use super::menus;
use crate::app::actions::data::AmbiguousTable;
use crate::app::actions::{Actions, Command, DataAction};
use crate::app::document::{Change, Edit};
use crate::app::state::State;
use crate::app::widgets;
use crate::format::capitalized;
use crate::scene::Data;
use crate::scene::table::{Conventions, DateOrder, Decimal, Question};

const INVITATION: &str = "Open a table, drop one on the window, or paste one from a spreadsheet. \
                          Its first column is time.";

#[derive(Default)]
pub struct DataPanel {
    pub fit: fit::FitControls,
    is_open: bool,
    ambiguous: Option<AmbiguousTable>,
    /// On how the table was read.
    remarks: Vec<String>,
}

impl DataPanel {
    pub fn open_or_close(&mut self) {
        self.is_open = !self.is_open;
    }

    pub fn show_new_table(&mut self, remarks: Vec<String>) {
        *self = Self {
            is_open: true,
            remarks,
            ..Self::default()
        };
    }

    pub fn ask_about(&mut self, table: AmbiguousTable) {
        self.ambiguous = Some(table);
        self.is_open = true;
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        if !self.is_open {
            return;
        }
        self.is_open = widgets::dock(ui, "Data and fit", 290.0, |ui| {
            if self.ambiguous.is_some() {
                self.show_question(ui, actions);
            } else if let Some(data) = &state.document.scene().data {
                self.show_table(ui, data, state, actions);
            } else {
                ui.label(INVITATION);
                menus::items(ui, &[Command::OpenData], state, actions);
            }
        });
    }

    fn show_question(&mut self, ui: &mut Ui, actions: &mut Actions) {
        let Some(mut table) = self.ambiguous.take() else {
            return;
        };
        widgets::error(ui, &format!("{}, {}.", table.source.name, table.error));
        if ask(ui, table.question, &mut table.source.conventions) {
            actions.push(DataAction::Read(table.source));
        } else {
            self.ambiguous = Some(table);
        }
    }

    fn show_table(&mut self, ui: &mut Ui, data: &Data, state: &State, actions: &mut Actions) {
        let (_, is_removed) = Sides::new().shrink_left().truncate().show(
            ui,
            |ui| ui.label(format!("{}: {} rows", data.name, data.table.row_count())),
            |ui| ui.small_button("Remove").clicked(),
        );
        for remark in &self.remarks {
            widgets::footnote(ui, capitalized(remark) + ".");
        }

        let mut mapped = data.clone();
        columns::show(ui, &mut mapped, state.document.problem().model());
        if mapped != *data {
            actions.push(Edit::MapColumns(mapped));
        }
        self.fit.show(ui, &state.document, actions);
        if is_removed {
            actions.push(Change::SetData(None));
        }
    }
}

/// True once the answer is in `conventions`.
fn ask(ui: &mut Ui, question: Question, conventions: &mut Conventions) -> bool {
    match question {
        Question::Decimal => {
            let answers = [
                (Decimal::Point, "The decimal mark is a point"),
                (Decimal::Comma, "The decimal mark is a comma"),
            ];
            choose(ui, answers, &mut conventions.decimal)
        }
        Question::Dates => {
            let answers = [
                (DateOrder::DayFirst, "The day comes first"),
                (DateOrder::MonthFirst, "The month comes first"),
            ];
            choose(ui, answers, &mut conventions.dates)
        }
    }
}

fn choose<T>(ui: &mut Ui, answers: [(T, &str); 2], chosen: &mut Option<T>) -> bool {
    let mut is_answered = false;
    for (answer, name) in answers {
        if ui.button(name).clicked() {
            *chosen = Some(answer);
            is_answered = true;
        }
    }
    is_answered
}
