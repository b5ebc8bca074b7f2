//! Where the table lies in a text: its separator, its first and last rows, and its columns.

use std::borrow::Cow;

use super::cell::Cell;
use super::line::{self, Line, Row, SEPARATORS};
use super::{TableError, check_size, header};

/// The separator and the width are judged from so many lines, to keep large files quick.
const SAMPLED_LINES: usize = 300;
/// For the separator, from so many bytes of each.
const SAMPLED_BYTES: usize = 20_000;
/// Titles that look like data are recognised if they take no more lines than this.
const TITLE_LINES: usize = 3;

pub struct Layout<'a> {
    separator: char,
    pub names: Vec<String>,
    /// The lines of data. There is at least one.
    rows: Vec<Line<'a>>,
    /// The first column has no name, as when R or pandas writes row numbers.
    pub has_unnamed_first: bool,
}

impl<'a> Layout<'a> {
    /// Adds a remark if text below the table is left out, or if the header is in doubt.
    pub fn find(text: &'a str, remarks: &mut Vec<String>) -> Result<Self, TableError> {
        let lines = line::lines(text)?;
        let mut content = lines.clone();
        content.retain(|line| !line.is_comment() && !line.is_separator_hint());

        let separator = best_separator(&content).ok_or(TableError::NoTable)?;
        let first = first_row(&content, separator).ok_or(TableError::NoTable)?;
        let mut rows = content.split_off(first);
        let row_count = rows_before_footer(&rows, separator);
        if let Some(footer) = rows.get(row_count) {
            remarks.push(format!(
                "the text from line {} on is not part of the table and was left out",
                footer.number
            ));
        }
        rows.truncate(row_count);

        let width = width(&rows, separator);
        let above = lines.partition_point(|line| line.number < rows[0].number);
        let mut names = header::find(&lines[..above], separator, width, remarks)?;
        let has_unnamed_first = names.first().is_some_and(String::is_empty);
        names.resize(names.len().max(width), String::new());
        check_size(rows.len(), names.len())?;
        header::name_the_unnamed(&mut names);

        Ok(Self {
            separator,
            names,
            rows,
            has_unnamed_first,
        })
    }

    pub fn has_semicolons(&self) -> bool {
        self.separator == ';'
    }

    /// Gives `visit` the line number of each row, and a cell for each column.
    pub fn for_each_row(
        &self,
        mut visit: impl FnMut(usize, &[Cow<str>]) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let columns = self.names.len();
        let mut cells = Vec::new();
        for row in &self.rows {
            line::split(row.text, self.separator, &mut cells);
            // With spaces between cells, nothing shows which cell a short row lacks.
            let is_too_short = self.separator == ' ' && cells.len() < columns;
            if is_too_short || cells.len() > columns {
                return Err(TableError::UnevenRow {
                    line: row.number,
                    cells: cells.len(),
                    columns,
                });
            }
            cells.resize(columns, Cow::Borrowed(""));
            visit(row.number, &cells)?;
        }
        Ok(())
    }

    /// The line number and the text of a column's first cell.
    pub fn first_cell(&self, column: usize) -> (usize, String) {
        let line = self.rows[0];
        let cells = Row::new(line.text, self.separator).cells;
        let text = cells.into_iter().nth(column).unwrap_or_default();
        (line.number, text.into_owned())
    }
}

/// The separator that makes the most lines into rows of data, if any makes one.
fn best_separator(lines: &[Line]) -> Option<char> {
    let mut best = None;
    let mut best_score = 0.0;
    for separator in SEPARATORS {
        let sample = lines.iter().step_by(1 + lines.len() / SAMPLED_LINES);
        let score: f64 = sample.map(|line| score(line.text, separator)).sum();
        if score > best_score {
            best = Some(separator);
            best_score = score;
        }
    }
    best
}

/// From 0 to 1, how cleanly `separator` makes this line a row of data.
fn score(line: &str, separator: char) -> f64 {
    let row = Row::new(line.get(..SAMPLED_BYTES).unwrap_or(line), separator);
    if !row.is_data() || row.cells.len() < 2 {
        return 0.0;
    }
    // Text that still holds another separator counts against this one. A plain word does not.
    let is_unsplit = |cell: &str| cell.contains(SEPARATORS) && Cell::guess(cell) == Cell::Text;
    let unsplit = row.cells.iter().filter(|cell| is_unsplit(cell)).count();
    1.0 / (1.0 + unsplit as f64)
}

/// The index of the first row of data.
fn first_row(lines: &[Line], separator: char) -> Option<usize> {
    let first = lines.iter().position(|line| {
        let row = Row::new(line.text, separator);
        row.is_data() && (row.cells.len() > 1 || line.text.contains(separator))
    })?;

    // A title may hold numbers too. It is known by the names, and then data, that follow it.
    let row = |index: usize| Row::new(lines[index].text, separator);
    for title in (first..lines.len().saturating_sub(2)).take(TITLE_LINES) {
        if !row(title).may_be_title() {
            break;
        }
        if row(title + 1).is_names() && row(title + 2).is_data() {
            return Some(title + 2);
        }
    }
    Some(first)
}

/// How many of these lines are rows. The first is one, and the last may be notes or totals.
fn rows_before_footer(lines: &[Line], separator: char) -> usize {
    let first = Row::new(lines[0].text, separator);
    let time_column = first.first_column_with_value().unwrap_or(0);
    let is_word =
        |cell: &str| cell.starts_with(char::is_alphabetic) && Cell::guess(cell) == Cell::Text;
    let is_footer = |line: &&Line| {
        let row = Row::new(line.text, separator);
        row.value_count == 0 || row.cells.get(time_column).is_none_or(|time| is_word(time))
    };

    let footer_lines = lines[1..].iter().rev().take_while(is_footer).count();
    lines.len() - footer_lines
}

/// The most cells that any of the first rows has.
fn width(rows: &[Line], separator: char) -> usize {
    let sample = rows.iter().take(SAMPLED_LINES);
    let widths = sample.map(|line| Row::new(line.text, separator).cells.len());
    widths.max().unwrap_or(0)
}
