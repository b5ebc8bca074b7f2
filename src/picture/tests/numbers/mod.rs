//! A view's CSV has the form that R and pandas want (`form`), and the values that the mathematics
//! says (`values`). Both read it back from its text.

mod form;
mod values;

use std::collections::HashMap;

use super::support::{picture, scene_with};
use crate::scene::{Scene, View};

struct Csv {
    header: Vec<String>,
    rows: Vec<Row>,
}

#[derive(Debug)]
struct Row(HashMap<String, String>);

impl Csv {
    fn of(model: &str, view: impl Into<View>) -> Self {
        Self::of_scene(&scene_with(model, view))
    }

    fn of_scene(scene: &Scene) -> Self {
        Self::read(&picture(scene).figures[0].table().unwrap().to_csv())
    }

    /// Every row must be as long as the header.
    fn read(text: &str) -> Self {
        let mut lines = text.lines().map(cells);
        let header = lines.next().unwrap();
        let row = |cells: Vec<String>| {
            assert_eq!(cells.len(), header.len(), "{cells:?}");
            Row(header.iter().cloned().zip(cells).collect())
        };
        let rows = lines.map(row).collect();
        Self { header, rows }
    }

    /// The rows with this text in this column, of which there must be some.
    fn with(&self, column: &str, text: &str) -> Vec<&Row> {
        let is_wanted = |row: &&Row| row.text(column) == text;
        let rows: Vec<&Row> = self.rows.iter().filter(is_wanted).collect();
        assert!(!rows.is_empty(), "no {column} is {text}");
        rows
    }
}

impl Row {
    fn text(&self, column: &str) -> &str {
        let cell = self.0.get(column);
        cell.unwrap_or_else(|| panic!("no column {column} in {self:?}"))
    }

    fn number(&self, column: &str) -> f64 {
        let cell = self.text(column).parse();
        cell.unwrap_or_else(|_| panic!("{column} is no number in {self:?}"))
    }

    /// To within this much, whatever its size.
    #[track_caller]
    fn assert_near(&self, column: &str, want: f64, error: f64) {
        let gap = (self.number(column) - want).abs();
        assert!(gap <= error, "{column} should be {want} in {self:?}");
    }
}

/// They keep their quotes.
fn cells(line: &str) -> Vec<String> {
    let mut is_quoted = false;
    let ends_cell = |c: char| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    line.split(ends_cell).map(str::to_owned).collect()
}
