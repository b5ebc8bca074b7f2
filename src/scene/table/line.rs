//! A text as numbered lines, and a line as cells.
//!
//! This is not left to a CSV reader, because the titles above a table need not be valid CSV, and
//! because runs of spaces separate cells too.

use std::borrow::Cow;

use super::cell::Cell;
use super::{TableError, check_size};
use crate::limits;

/// In order of preference. A space stands for any run of spaces and tabs.
pub const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// What a spreadsheet writes for a formula that has no value. These are cells, not comments.
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!",
];
/// A quote that is not closed within this many further lines is a stray one.
const CONTINUATION_LINES: usize = 4;
/// Titles, comments and notes may take this many lines beyond the limit on rows.
const SPARE_LINES: usize = 300;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn is_comment(self) -> bool {
        is_comment(self.text)
    }

    /// Whether this is the `sep=;` by which a file tells Excel its separator.
    pub fn is_separator_hint(self) -> bool {
        self.text.starts_with("sep=")
    }
}

fn is_comment(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('"');
    let is_marked = text.starts_with("//") || text.starts_with(['#', '%']);
    is_marked
        && !SPREADSHEET_ERRORS
            .iter()
            .any(|error| text.starts_with(error))
}

/// The lines that hold anything. One with a quoted cell may run over several lines of the text.
pub fn lines(text: &str) -> Result<Vec<Line<'_>>, TableError> {
    let is_content = |c: char| !c.is_whitespace() && !SEPARATORS.contains(&c) && c != '"';
    let mut lines = Vec::new();
    let mut rest = text;
    let mut number = 1;
    while !rest.is_empty() {
        let text = first_line(rest);
        if text.contains(is_content) {
            lines.push(Line { number, text });
            check_size(lines.len().saturating_sub(SPARE_LINES), 1)?;
        }
        number += 1 + text.matches('\n').count();
        rest = rest.get(text.len() + 1..).unwrap_or("");
    }
    Ok(lines)
}

/// The first line of `text`, with those that a quoted cell in it runs over.
fn first_line(text: &str) -> &str {
    let ends = text
        .match_indices('\n')
        .map(|(at, _)| at)
        .chain([text.len()]);
    let mut candidates = ends.map(|end| &text[..end]);
    let first = candidates.next().unwrap_or(text);

    let has_open_quote = |line: &str| line.matches('"').count() % 2 == 1;
    if has_open_quote(first) && last_quote_begins_cell(first) && !is_comment(first) {
        let mut longer = candidates.take(CONTINUATION_LINES);
        return longer.find(|line| !has_open_quote(line)).unwrap_or(first);
    }
    first
}

fn last_quote_begins_cell(line: &str) -> bool {
    line.rsplit_once('"')
        .is_some_and(|(before, _)| before.is_empty() || before.ends_with(SEPARATORS))
}

/// Puts the trimmed and unquoted cells of a line in `cells`, without any empty ones at the end.
pub fn split<'a>(line: &'a str, separator: char, cells: &mut Vec<Cow<'a, str>>) {
    let is_padding = |c: char| c == ' ' || (separator == ' ' && c == '\t');
    let mut rest = if separator == ' ' { line.trim() } else { line };

    cells.clear();
    while cells.len() <= limits::TABLE_COLUMNS {
        let start = rest.trim_start_matches(is_padding);
        let (cell, after) =
            quoted_cell(start, separator).unwrap_or_else(|| plain_cell(start, separator));
        if cell.contains("\"\"") {
            cells.push(cell.replace("\"\"", "\"").into());
        } else {
            cells.push(cell.trim().into());
        }

        let Some(after_separator) = after.get(1..) else {
            break;
        };
        rest = after_separator;
    }

    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
}

fn separates(c: char, separator: char) -> bool {
    c == separator || (separator == ' ' && c == '\t')
}

/// The first cell of `text`, and the rest from the separator on.
fn plain_cell(text: &str, separator: char) -> (&str, &str) {
    let end = text.find(|c| separates(c, separator));
    text.split_at(end.unwrap_or(text.len()))
}

/// The same, if that cell is in quotes. A separator between them is part of it.
fn quoted_cell(text: &str, separator: char) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut is_closed = false;
    let mut end = inside.len();
    for (at, c) in inside.char_indices() {
        if c == '"' {
            is_closed = !is_closed;
        } else if is_closed && separates(c, separator) {
            end = at;
            break;
        }
    }

    let (cell, after) = inside.split_at(end);
    Some((cell.trim_end().strip_suffix('"')?.trim(), after))
}

/// The cells of one line, with the counts that tell what kind of line it is.
pub struct Row<'a> {
    pub cells: Vec<Cow<'a, str>>,
    pub value_count: usize,
    pub text_count: usize,
}

impl<'a> Row<'a> {
    pub fn new(line: &'a str, separator: char) -> Self {
        let mut row = Self {
            cells: Vec::new(),
            value_count: 0,
            text_count: 0,
        };
        split(line, separator, &mut row.cells);
        for cell in &row.cells {
            match Cell::guess(cell) {
                Cell::Value(_) => row.value_count += 1,
                Cell::Text => row.text_count += 1,
                Cell::Missing => {}
            }
        }
        row
    }

    pub fn is_data(&self) -> bool {
        self.value_count >= 2 || (self.value_count == 1 && self.text_count == 0)
    }

    pub fn is_names(&self) -> bool {
        self.value_count == 0 && self.text_count > 1
    }

    pub fn may_be_title(&self) -> bool {
        self.text_count > 0 || self.value_count < 2
    }

    /// Whether it only gives units in brackets, or underlines the header.
    pub fn is_units_or_rule(&self) -> bool {
        let is_rule = |cell: &str| cell.chars().all(|c| "-=:_".contains(c));
        self.cells
            .iter()
            .all(|cell| cell.starts_with(['(', '[']) || is_rule(cell))
    }

    pub fn first_column_with_value(&self) -> Option<usize> {
        self.cells
            .iter()
            .position(|cell| matches!(Cell::guess(cell), Cell::Value(_)))
    }
}
