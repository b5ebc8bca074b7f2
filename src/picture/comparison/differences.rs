//! The table of a comparison, with a row for each snapshot, and the same as a caption.

use std::sync::Arc;

use super::ending::Ending;
use super::settings::{Kind, Setting};
use crate::figure::Pen;
use crate::solve::System;

pub struct Row {
    /// As the legends and the panels have it.
    pub name: String,
    /// As the scene stores it.
    pub title: String,
    pub pen: Pen,
    pub system: Arc<System>,
    /// The lines of its model that another snapshot lacks.
    pub lines: Vec<String>,
    /// `None` while the outcome is hidden or not wanted.
    pub ending: Option<Ending>,
}

pub struct Differences {
    pub rows: Vec<Row>,
    /// The row of the snapshot that the sliders move.
    pub own: usize,
    /// The settings that differ.
    pub columns: Vec<Setting>,
    /// The parameters and starts that do not.
    common: Vec<Setting>,
}

impl Differences {
    pub(super) fn new(rows: Vec<Row>, own: usize, settings: Vec<Setting>) -> Self {
        let (columns, mut common): (Vec<_>, Vec<_>) =
            settings.into_iter().partition(|setting| setting.differs);
        common.retain(|setting| matches!(setting.kind, Kind::Free | Kind::Tied));
        Self {
            rows,
            own,
            columns,
            common,
        }
    }

    pub fn own_name(&self) -> &str {
        &self.rows[self.own].name
    }

    pub fn have_other_models(&self) -> bool {
        self.rows.iter().any(|row| !row.lines.is_empty())
    }

    /// The title, each snapshot with its own values, and then those of all. No line breaks within
    /// a setting.
    pub fn caption(&self, title: &str) -> String {
        let unbroken = |text: &str| text.replace(" = ", "\u{a0}=\u{a0}");
        let mut clauses = Vec::new();
        for (snapshot, row) in self.rows.iter().enumerate() {
            let named: Vec<&str> = row.name.split(", ").collect();
            let mut own = equations(&self.columns, snapshot);
            let is_named_by_values = named.iter().all(|part| own.iter().any(|it| it == part));
            clauses.push(if is_named_by_values {
                own.sort_by_key(|equation| !named.contains(&equation.as_str()));
                own.join(", ")
            } else if own.is_empty() {
                row.name.clone()
            } else {
                format!("{}: {}", row.name, own.join(", "))
            });
        }

        let mut sentences = vec![title.trim_end_matches('.').to_owned(), clauses.join("; ")];
        if self.have_other_models() {
            sentences.push("The models differ".to_owned());
        }
        if !self.common.is_empty() {
            sentences.push(format!("In all: {}", equations(&self.common, 0).join(", ")));
        }
        unbroken(&sentences.join(". ")) + "."
    }
}

fn equations(settings: &[Setting], snapshot: usize) -> Vec<String> {
    let equation = |setting: &Setting| setting.equation(snapshot);
    settings.iter().filter_map(equation).collect()
}
