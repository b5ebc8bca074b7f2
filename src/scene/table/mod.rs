//! Tables of numbers, read as people save them. Whatever could be read in two ways is refused with
//! the reason, and the user answers with [`Conventions`].
//!
//! `read` takes a file through these steps:
//!
//! 1. `line` cuts the text into lines, and a line into cells.
//! 2. `layout` finds the separator and the rows of data, and `header` the names above them.
//! 3. `evidence` works out from all cells of a column how it is written.
//! 4. `cell` reads each cell in that style, as a `number` or a `date`.
//!
//! `stored` is the plain form that a table has inside a snapshot.

mod cell;
mod conventions;
mod date;
mod error;
mod evidence;
mod header;
mod layout;
mod line;
mod number;
mod read;
mod stored;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use self::conventions::{Conventions, DateOrder, Decimal, Question};
pub use self::error::TableError;
use self::stored::Stored;
use crate::format::exact;
use crate::limits::{TABLE_CELLS, TABLE_COLUMNS, TABLE_ROWS};

/// Columns of equal length, with at least one row. A missing value is NaN.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Table {
    pub names: Vec<String>,
    pub columns: Vec<Vec<f64>>,
}

/// Values are compared by their bits, so that a table with missing ones equals itself.
impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        // Copies of a scene share one table, which may be large.
        if std::ptr::eq(self, other) {
            return true;
        }
        let mut pairs = self.columns.iter().zip(&other.columns);
        self.names == other.names && pairs.all(|(a, b)| have_same_bits(a, b))
    }
}

fn have_same_bits(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.to_bits() == b.to_bits())
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.columns[0].len()
    }

    /// The header and the rows, with digits that round-trip.
    pub fn to_csv(&self) -> String {
        let names: Vec<String> = self.names.iter().map(|name| csv_text(name)).collect();
        format!("{}\n{}", names.join(","), self.rows_as_csv())
    }

    fn rows_as_csv(&self) -> String {
        let mut text = String::new();
        for row in 0..self.row_count() {
            for (index, column) in self.columns.iter().enumerate() {
                if index > 0 {
                    text.push(',');
                }
                if !column[row].is_nan() {
                    text.push_str(&exact(column[row]));
                }
            }
            text.push('\n');
        }
        text
    }
}

/// A header cell that a spreadsheet cannot take for a formula.
pub fn csv_text(text: &str) -> String {
    let looks_like_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let mut cell = text.to_owned();
    if looks_like_formula {
        cell.insert(0, '\'');
    }

    if cell.contains([',', '"', '\n', '\r', ';', '\t']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

fn check_size(rows: usize, columns: usize) -> Result<(), TableError> {
    if rows > TABLE_ROWS || columns > TABLE_COLUMNS || rows * columns > TABLE_CELLS {
        return Err(TableError::TooLarge);
    }
    Ok(())
}
