//! The numbers behind a figure, as tidy data: a row is an observation, and a column a variable.
//!
//! A view hands [`Figure::tabulate`] a closure that makes the rows of some of its layers. It runs
//! only when the table is asked for, so a drag does not pay for it. The other layers give the points
//! of their marks.
//!
//! | File | Job |
//! |---|---|
//! | `rows` | [`Rows`], the observations of one curve or one set of points |
//! | `name` | A column's [`Name`], and a spelling of it that R and pandas take |
//! | `marks` | The rows of the layers that a view leaves alone |
//! | `table` | All rows under one header |

mod marks;
mod name;
mod rows;
mod table;

use std::sync::Arc;

pub use self::name::Name;
pub use self::rows::{Cell, Rows};
pub use self::table::Table;
use super::Figure;
use crate::language::Model;

type MakeRows = Arc<dyn Fn() -> Vec<Rows> + Send + Sync>;

#[derive(Clone, Default)]
pub struct Numbers {
    parts: Vec<MakeRows>,
    /// The layers whose marks the parts stand for.
    covered: Vec<String>,
    /// The columns of the marks' coordinates, if not the symbols of the axes.
    axes: Option<[Name; 2]>,
    /// What is missing from the rows, besides the figure's faults.
    gaps: Vec<String>,
    /// Their declarations spell the names.
    models: Vec<Arc<Model>>,
}

/// Why a figure has no table.
#[derive(Debug, thiserror::Error)]
pub enum NoTable {
    #[error("the view is still being computed")]
    Unfinished,
    #[error("the view has no numbers: {0}")]
    Failed(String),
    /// With the figure's remarks, which may say why.
    #[error("the view shows no numbers{}", after_a_stop(.0))]
    Empty(Vec<String>),
}

fn after_a_stop(sentences: &[String]) -> String {
    if sentences.is_empty() {
        String::new()
    } else {
        format!(". {}", sentences.join(" "))
    }
}

impl Figure {
    /// Gives the rows that stand for the marks of these layers, or of none. The empty name covers
    /// the marks outside the legend. Rows of a hidden layer are left out.
    pub fn tabulate(
        &mut self,
        layers: &[&str],
        rows: impl Fn() -> Vec<Rows> + Send + Sync + 'static,
    ) {
        let numbers = self.numbers_mut();
        numbers
            .covered
            .extend(layers.iter().map(|&name| name.to_owned()));
        numbers.parts.push(Arc::new(rows));
    }

    /// Like [`Self::tabulate`], for all the layers that the figure has so far.
    pub fn tabulate_all(&mut self, rows: impl Fn() -> Vec<Rows> + Send + Sync + 'static) {
        let names: Vec<String> = self.layers.iter().map(|layer| layer.name.clone()).collect();
        self.numbers_mut().covered.extend(names);
        self.tabulate(&[""], rows);
    }

    /// Names the columns of the marks' coordinates, where the axes' symbols will not do.
    pub fn name_columns(&mut self, axes: [Name; 2]) {
        self.numbers_mut().axes = Some(axes);
    }

    /// Marks the table as incomplete, for a reason that is no fault of the figure.
    pub fn note_gap(&mut self, reason: String) {
        self.numbers_mut().gaps.push(reason);
    }

    /// Takes the rows of all other layers from their marks. Call this before those are thinned, and
    /// before an author renames the axes.
    pub fn finish_numbers(&mut self, model: &Arc<Model>) {
        let mut numbers = self.numbers.take().unwrap_or_default();
        let symbols = || self.labels.each_ref().map(|label| Name::of(&label.symbol));
        let axes = numbers.axes.clone().unwrap_or_else(symbols);
        numbers
            .parts
            .push(marks::rows(self, &numbers.covered, axes));

        let hidden = self.layers.iter().filter(|layer| !layer.is_shown);
        let hidden: Vec<String> = hidden.map(|layer| layer.name.clone()).collect();
        let parts = std::mem::take(&mut numbers.parts);
        numbers.parts.push(Arc::new(move || {
            let mut all = made(&parts);
            all.retain(|rows| !hidden.iter().any(|name| name == rows.layer()));
            all
        }));
        numbers.models.push(model.clone());
        self.numbers = Some(numbers);
    }

    /// Gives each row so far a column with this text, such as the name of its snapshot.
    pub fn tag_numbers(&mut self, column: &'static str, text: &str) {
        let numbers = self.numbers_mut();
        let parts = std::mem::take(&mut numbers.parts);
        let text = text.to_owned();
        numbers.parts.push(Arc::new(move || {
            let tagged = |rows: Rows| rows.tagged(column, &text);
            made(&parts).into_iter().map(tagged).collect()
        }));
    }

    /// Adds the rows of another finished figure below its own.
    pub fn append_numbers(&mut self, other: &Figure) {
        if let Some(theirs) = &other.numbers {
            let numbers = self.numbers_mut();
            numbers.parts.extend(theirs.parts.iter().cloned());
            numbers.models.extend(theirs.models.iter().cloned());
            numbers.gaps.extend(theirs.gaps.iter().cloned());
        }
    }

    pub fn table(&self) -> Result<Table, NoTable> {
        if self.progress.is_some() {
            return Err(NoTable::Unfinished);
        }
        let empty = || NoTable::Empty(self.remarks.clone());
        let numbers = self.numbers.as_ref().ok_or_else(empty)?;
        let gaps = self.faults.iter().chain(&numbers.gaps).cloned().collect();
        let models: Vec<&Model> = numbers.models.iter().map(Arc::as_ref).collect();
        let table = Table::new(made(&numbers.parts), gaps, &models);

        match (table.row_count(), table.gaps.first()) {
            (0, Some(reason)) => Err(NoTable::Failed(reason.clone())),
            (0, None) => Err(empty()),
            (1.., _) => Ok(table),
        }
    }

    fn numbers_mut(&mut self) -> &mut Numbers {
        self.numbers.get_or_insert_default()
    }
}

fn made(parts: &[MakeRows]) -> Vec<Rows> {
    parts.iter().flat_map(|make| make()).collect()
}
