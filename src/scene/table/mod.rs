//! Tables of numbers, read as people save them. Whatever could be read in two ways is refused with the reason.
//!
//! `layout` finds the separator, the header and the rows; `cell` reads one number or date.

mod cell;
mod layout;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::cell::{Cell, Evidence};
use self::layout::Layout;
use super::encoding;
use crate::format::exact;

/// Columns of equal length; a missing value is NaN.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Table {
    pub names: Vec<String>,
    pub columns: Vec<Vec<f64>>,
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Vec<f64>, &Vec<f64>)| {
            a.iter()
                .map(|x| x.to_bits())
                .eq(b.iter().map(|x| x.to_bits()))
        };
        std::ptr::eq(self, other)
            || (self.names == other.names && self.columns.iter().zip(&other.columns).all(is_same))
    }
}

/// In a snapshot the rows are lines of plain CSV: compact, readable and quick.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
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
    type Error = String;

    fn try_from(Stored { names, rows }: Stored) -> Result<Self, String> {
        let mut columns = vec![Vec::new(); names.len()];
        for (index, line) in rows
            .lines()
            .filter(|line| !line.trim().is_empty())
            .enumerate()
        {
            let bad = || {
                format!(
                    "row {} of the data is not {} numbers",
                    index + 1,
                    names.len()
                )
            };
            let mut cells = line.split(',').map(str::trim);
            for column in &mut columns {
                column.push(
                    cells
                        .next()
                        .and_then(|cell| {
                            if cell.is_empty() {
                                Some(f64::NAN)
                            } else {
                                cell.parse().ok()
                            }
                        })
                        .ok_or_else(bad)?,
                );
            }
            cells.next().map_or(Ok(()), |_| Err(bad()))?;
            layout::check_size(index + 1, names.len())?;
        }
        if columns.first().is_none_or(Vec::is_empty) {
            Err("the data have no rows".into())
        } else {
            Ok(Self { names, columns })
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    /// 31/12/2024
    DayFirst,
    /// 12/31/2024
    MonthFirst,
}

/// Answers for what a file leaves open.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Conventions {
    /// The decimal mark, where the table leaves it open
    #[arg(long, value_enum)]
    pub decimal: Option<Decimal>,
    /// The order in dates such as 01/02/2024
    #[arg(long, value_enum)]
    pub dates: Option<DateOrder>,
}

/// Which convention would settle an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Decimal,
    Dates,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct TableError {
    pub message: String,
    pub question: Option<Question>,
}

impl From<String> for TableError {
    fn from(message: String) -> Self {
        Self {
            message,
            question: None,
        }
    }
}

/// A header cell that a spreadsheet cannot take for a formula.
pub fn csv_text(text: &str) -> String {
    let guarded =
        if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
            format!("'{text}")
        } else {
            text.to_owned()
        };
    if guarded.contains([',', '"', '\n', '\r', ';', '\t']) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

impl Table {
    /// The table, and remarks on what was left out or assumed.
    pub fn read(bytes: &[u8], conventions: Conventions) -> Result<(Self, Vec<String>), TableError> {
        let decoded = encoding::decode(bytes).map_err(|error| error.to_string())?;
        let mut remarks: Vec<String> = decoded.guess.into_iter().collect();
        let layout = Layout::find(&decoded.text, &mut remarks)?;
        let mut evidence = vec![Evidence::default(); layout.names.len()];
        layout.for_each_row(|line, cells| {
            evidence
                .iter_mut()
                .zip(cells)
                .for_each(|(evidence, text)| evidence.weigh(line, text));
            Ok(())
        })?;
        let kept = layout.numeric_columns(&evidence, &mut remarks)?;
        let styles = kept
            .iter()
            .map(|&column| evidence[column].style(&evidence, conventions, layout.has_semicolons()))
            .collect::<Result<Vec<_>, _>>()?;
        let mut columns = vec![Vec::new(); kept.len()];
        layout.for_each_row(|line, cells| {
            for ((&column, style), values) in kept.iter().zip(&styles).zip(&mut columns) {
                let text = cells.get(column).copied().unwrap_or("");
                match style.read(text) {
                    Cell::Value(value) => values.push(value),
                    Cell::Missing if column != kept[0] => values.push(f64::NAN),
                    Cell::Missing => {
                        return Err(format!(
                            "line {line} has values but no time in column `{}`",
                            layout.names[column]
                        ));
                    }
                    Cell::Text => {
                        return Err(format!(
                            "line {line}: `{text}` in column `{}` is not {}",
                            layout.names[column],
                            style.expected()
                        ));
                    }
                }
            }
            Ok(())
        })?;
        for ((values, style), &column) in columns.iter_mut().zip(&styles).zip(&kept) {
            if let Some(&first) = values
                .iter()
                .find(|value| value.is_finite())
                .filter(|_| style.is_date())
            {
                values
                    .iter_mut()
                    .for_each(|seconds| *seconds = (*seconds - first) / 86_400.0);
                remarks.push(format!(
                    "the dates in column `{}` are given as days since the first",
                    layout.names[column]
                ));
            }
        }
        if !columns[0].is_sorted() {
            remarks.push(format!(
                "the first column, `{}`, is taken as time, but it is not in ascending order",
                layout.names[kept[0]]
            ));
        }
        Ok((
            Self {
                names: kept
                    .iter()
                    .map(|&column| layout.names[column].clone())
                    .collect(),
                columns,
            },
            remarks,
        ))
    }

    pub fn row_count(&self) -> usize {
        self.columns[0].len()
    }

    fn rows_as_csv(&self) -> String {
        let mut text = String::new();
        for row in 0..self.row_count() {
            for (index, column) in self.columns.iter().enumerate() {
                text.extend((index > 0).then_some(','));
                text.extend((!column[row].is_nan()).then(|| exact(column[row])));
            }
            text.push('\n');
        }
        text
    }

    pub fn to_csv(&self) -> String {
        format!(
            "{}\n{}",
            self.names
                .iter()
                .map(|name| csv_text(name))
                .collect::<Vec<_>>()
                .join(","),
            self.rows_as_csv()
        )
    }
}
