//! Why a table cannot be read. Lines and rows are counted from 1.

use super::Question;
use super::cell::Style;
use crate::limits::{TABLE_CELLS, TABLE_COLUMNS, TABLE_ROWS};
use crate::scene::SceneError;

#[derive(Clone, Debug, thiserror::Error)]
pub enum TableError {
    #[error(transparent)]
    Encoding(SceneError),
    #[error(
        "a table is limited to {TABLE_ROWS} rows, {TABLE_COLUMNS} columns and {TABLE_CELLS} cells"
    )]
    TooLarge,

    // The layout.
    #[error("there is no table here: it needs a column of times and at least one of values")]
    NoTable,
    #[error("a table needs a column of times and at least one of values")]
    TooFewColumns,
    #[error(
        "the header on line {line} has {names} names, but rows have {cells} cells; \
         if commas are both decimal marks and separators, save the table with semicolons"
    )]
    ShortHeader {
        line: usize,
        names: usize,
        cells: usize,
    },
    #[error("line {line} has {cells} cells, but the table has {columns} columns")]
    UnevenRow {
        line: usize,
        cells: usize,
        columns: usize,
    },

    // Cells.
    #[error("line {line} has values but no time in column `{column}`")]
    MissingTime { line: usize, column: String },
    #[error(
        "line {line}: `{text}` in column `{column}` is not a number or a date with a four-digit \
         year"
    )]
    UnreadableTime {
        line: usize,
        text: String,
        column: String,
    },
    #[error("line {line}: `{text}` in column `{column}` is not {}", expected.description())]
    UnreadableCell {
        line: usize,
        text: String,
        column: String,
        expected: Style,
    },
    #[error(
        "line {line}: `{text}` is ambiguous: its mark may be a decimal mark or may group thousands"
    )]
    AmbiguousNumber { line: usize, text: String },
    #[error("line {line}: `{text}` is ambiguous: the day or the month may come first")]
    AmbiguousDate { line: usize, text: String },

    // A table in a snapshot.
    #[error("row {row} of the data is not {columns} numbers")]
    DamagedStoredRow { row: usize, columns: usize },
    #[error("the data have no rows")]
    NoStoredRows,
}

impl TableError {
    /// What to ask the user, if a convention would settle this error.
    pub fn question(&self) -> Option<Question> {
        match self {
            Self::AmbiguousNumber { .. } => Some(Question::Decimal),
            Self::AmbiguousDate { .. } => Some(Question::Dates),
            Self::Encoding(_)
            | Self::TooLarge
            | Self::NoTable
            | Self::TooFewColumns
            | Self::ShortHeader { .. }
            | Self::UnevenRow { .. }
            | Self::MissingTime { .. }
            | Self::UnreadableTime { .. }
            | Self::UnreadableCell { .. }
            | Self::DamagedStoredRow { .. }
            | Self::NoStoredRows => None,
        }
    }
}
