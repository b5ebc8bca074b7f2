//! From a file's bytes to a table, in two passes over the rows: one to learn how each column is
//! written, and one to read its values.

use super::cell::{Cell, Style};
use super::date::SECONDS_PER_DAY;
use super::evidence::Evidence;
use super::layout::Layout;
use super::{Conventions, Table, TableError};
use crate::scene::encoding;

/// A column of the file that the table keeps. The first of them is time.
struct Column {
    /// Its place among all columns of the file.
    index: usize,
    name: String,
    style: Style,
    values: Vec<f64>,
}

impl Table {
    /// The table, and remarks on what was left out or assumed.
    pub fn read(bytes: &[u8], conventions: Conventions) -> Result<(Self, Vec<String>), TableError> {
        let decoded = encoding::decode(bytes).map_err(TableError::Encoding)?;
        let mut remarks = Vec::from_iter(decoded.guess);
        let layout = Layout::find(&decoded.text, &mut remarks)?;

        let evidence = gather_evidence(&layout)?;
        let mut columns = Vec::new();
        for index in columns_to_keep(&layout, &evidence, &mut remarks)? {
            columns.push(Column {
                index,
                name: layout.names[index].clone(),
                style: evidence[index].style(&evidence, conventions, layout.has_semicolons())?,
                values: Vec::new(),
            });
        }

        read_values(&layout, &mut columns)?;
        for column in &mut columns {
            column.convert_dates_to_days(&mut remarks);
        }
        let time = &columns[0];
        if !time.values.is_sorted() {
            remarks.push(format!(
                "the first column, `{}`, is taken as time, but it is not in ascending order",
                time.name
            ));
        }

        let names = columns.iter().map(|column| column.name.clone()).collect();
        let columns = columns.into_iter().map(|column| column.values).collect();
        Ok((Self { names, columns }, remarks))
    }
}

fn gather_evidence(layout: &Layout) -> Result<Vec<Evidence>, TableError> {
    let mut evidence = vec![Evidence::default(); layout.names.len()];
    layout.for_each_row(|line, cells| {
        for (column, text) in evidence.iter_mut().zip(cells) {
            column.add(line, text);
        }
        Ok(())
    })?;
    Ok(evidence)
}

/// The indices of the columns of numbers or dates.
fn columns_to_keep(
    layout: &Layout,
    evidence: &[Evidence],
    remarks: &mut Vec<String>,
) -> Result<Vec<usize>, TableError> {
    let has_row_numbers =
        layout.has_unnamed_first && layout.names.len() > 2 && evidence[0].numbers_the_rows();

    let mut kept = Vec::new();
    for (index, (column, name)) in evidence.iter().zip(&layout.names).enumerate() {
        let would_be_time = kept.is_empty();
        if index == 0 && has_row_numbers {
            remarks.push("the first column only numbers the rows and was left out".to_owned());
        } else if column.has_values() {
            kept.push(index);
        } else if column.has_text() {
            if would_be_time {
                refuse_unreadable_times(layout, index)?;
            }
            remarks.push(format!("column `{name}` holds text and was left out"));
        } else if !would_be_time && !name.starts_with("column") {
            // An empty column stays if the file names it.
            kept.push(index);
        }
    }

    if kept.len() < 2 {
        return Err(TableError::TooFewColumns);
    }
    Ok(kept)
}

/// Text that begins with a digit was probably meant as time. If its column were left out, the next
/// one would silently be taken for time.
fn refuse_unreadable_times(layout: &Layout, index: usize) -> Result<(), TableError> {
    let (line, text) = layout.first_cell(index);
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let column = layout.names[index].clone();
        return Err(TableError::UnreadableTime { line, text, column });
    }
    Ok(())
}

fn read_values(layout: &Layout, columns: &mut [Column]) -> Result<(), TableError> {
    layout.for_each_row(|line, cells| {
        for (place, column) in columns.iter_mut().enumerate() {
            let is_time = place == 0;
            let value = column.read(line, &cells[column.index], is_time)?;
            column.values.push(value);
        }
        Ok(())
    })
}

impl Column {
    fn read(&self, line: usize, text: &str, is_time: bool) -> Result<f64, TableError> {
        match Cell::read(text, self.style) {
            Cell::Value(value) => Ok(value),
            Cell::Missing if is_time => Err(TableError::MissingTime {
                line,
                column: self.name.clone(),
            }),
            Cell::Missing => Ok(f64::NAN),
            Cell::Text => Err(TableError::UnreadableCell {
                line,
                text: text.to_owned(),
                column: self.name.clone(),
                expected: self.style,
            }),
        }
    }

    fn convert_dates_to_days(&mut self, remarks: &mut Vec<String>) {
        if let Style::Date(_) = self.style
            && let Some(&first) = self.values.iter().find(|value| value.is_finite())
        {
            for value in &mut self.values {
                *value = (*value - first) / SECONDS_PER_DAY;
            }
            remarks.push(format!(
                "the dates in column `{}` are given as days since the first",
                self.name
            ));
        }
    }
}
