//! All the rows of a figure under one header.

use std::collections::HashMap;

use super::name::{self, Name};
use super::rows::{Cell, Rows, Values};
use crate::language::Model;

/// Its columns are any tags, `layer`, `curve` if it has one, those of the rows in the order of their
/// first use, and `incomplete` if there are gaps.
pub struct Table {
    pub header: Vec<String>,
    /// What failed or is missing.
    pub gaps: Vec<String>,
    blocks: Vec<Block>,
}

/// Rows that have values in the same columns.
struct Block {
    count: usize,
    /// By their places in the header.
    columns: HashMap<usize, Values>,
}

impl Table {
    pub(super) fn new(mut all: Vec<Rows>, gaps: Vec<String>, models: &[&Model]) -> Self {
        all.retain(|rows| rows.count() > 0);
        let mut columns = Columns::default();
        for (tag, _) in all.iter().flat_map(|rows| &rows.tags) {
            columns.place(tag, 0);
        }
        columns.place(&"layer".into(), 0);
        if all.iter().any(|rows| rows.is_curve) {
            columns.place(&"curve".into(), 0);
        }

        let mut blocks = Vec::new();
        let mut curves: usize = 0;
        for mut rows in all {
            if rows.is_curve {
                curves += 1;
                rows = rows.all("curve", curves);
            }
            let layer = Cell::from(rows.layer());
            blocks.push(columns.arrange(rows.all("layer", layer)));
        }

        if !gaps.is_empty() {
            let place = columns.place(&"incomplete".into(), 0);
            let reason = Cell::from(gaps.join("; "));
            for block in &mut blocks {
                block.columns.insert(place, Values::Same(reason.clone()));
            }
        }
        let names: Vec<&Name> = columns.names.iter().collect();
        Self {
            header: name::header(&names, models),
            gaps,
            blocks,
        }
    }

    /// With only the columns of these rows.
    pub fn plain(rows: Rows, model: &Model) -> Self {
        let mut columns = Columns::default();
        let blocks = vec![columns.arrange(rows)];
        let names: Vec<&Name> = columns.names.iter().collect();
        Self {
            header: name::header(&names, &[model]),
            gaps: Vec::new(),
            blocks,
        }
    }

    pub fn row_count(&self) -> usize {
        self.blocks.iter().map(|block| block.count).sum()
    }

    /// Each has a cell for each column.
    pub fn rows(&self) -> impl Iterator<Item = Vec<&Cell>> {
        self.blocks.iter().flat_map(|block| {
            let places = 0..self.header.len();
            let columns: Vec<_> = places.map(|place| block.columns.get(&place)).collect();
            (0..block.count).map(move |row| {
                let cells = columns.iter();
                cells
                    .map(|values| values.map_or(&Cell::Missing, |values| values.at(row)))
                    .collect()
            })
        })
    }
}

#[derive(Default)]
struct Columns {
    names: Vec<Name>,
    /// A name has several places if some rows repeat it, as a plot of x against x does.
    places: HashMap<(Name, usize), usize>,
}

impl Columns {
    fn place(&mut self, name: &Name, repeat: usize) -> usize {
        *self
            .places
            .entry((name.clone(), repeat))
            .or_insert_with(|| {
                self.names.push(name.clone());
                self.names.len() - 1
            })
    }

    fn arrange(&mut self, rows: Rows) -> Block {
        let count = rows.count();
        let mut columns = HashMap::new();
        for (name, values) in rows.tags.into_iter().chain(rows.columns) {
            let mut repeat = 0;
            while columns.contains_key(&self.place(&name, repeat)) {
                repeat += 1;
            }
            columns.insert(self.place(&name, repeat), values);
        }
        Block { count, columns }
    }
}
