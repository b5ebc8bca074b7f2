//! A table inside a snapshot. Its rows are lines of plain CSV: compact, readable and quick.

use serde::{Deserialize, Serialize};

use super::{Table, TableError, check_size};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stored {
    names: Vec<String>,
    rows: String,
}

impl From<Table> for Stored {
    fn from(table: Table) -> Self {
        Self {
            rows: format!("\n{}", table.rows_as_csv()),
            names: table.names,
        }
    }
}

impl TryFrom<Stored> for Table {
    type Error = TableError;

    fn try_from(Stored { names, rows }: Stored) -> Result<Self, TableError> {
        let mut columns = vec![Vec::new(); names.len()];
        let lines = rows.lines().filter(|line| !line.trim().is_empty());
        for (line, row) in lines.zip(1..) {
            let damaged = || TableError::DamagedStoredRow {
                row,
                columns: names.len(),
            };
            let mut cells = line.split(',');
            for column in &mut columns {
                let value = cells.next().and_then(parse_cell).ok_or_else(damaged)?;
                column.push(value);
            }
            if cells.next().is_some() {
                return Err(damaged());
            }
            check_size(row, names.len())?;
        }

        if columns.first().is_none_or(Vec::is_empty) {
            return Err(TableError::NoStoredRows);
        }
        Ok(Self { names, columns })
    }
}

fn parse_cell(text: &str) -> Option<f64> {
    match text.trim() {
        "" => Some(f64::NAN),
        number => number.parse().ok(),
    }
}
