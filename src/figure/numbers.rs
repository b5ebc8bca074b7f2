//! The numbers behind a figure, as a table with a row for each observation.

use std::sync::Arc;

/// Makes the table when it is asked for, so that a drag does not pay for it.
pub type Numbers = Arc<dyn Fn() -> Table + Send + Sync>;

pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

pub enum Cell {
    Missing,
    Number(f64),
    Text(String),
}
