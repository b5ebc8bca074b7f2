//! Where the table lies in a text: its separator, its header, and its first and last rows.

use std::borrow::Cow;

use super::cell::{Cell, Evidence, glance};
use crate::limits;

/// In order of preference; a space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
const SAMPLED_LINES: usize = 300;

pub struct Layout<'a> {
    separator: char,
    pub names: Vec<String>,
    /// The data rows, each with its line number.
    rows: Vec<(usize, &'a str)>,
    /// The first column has no name, as when R or pandas writes row numbers.
    has_unnamed_first: bool,
}

pub fn check_size(rows: usize, columns: usize) -> Result<(), String> {
    use limits::{TABLE_CELLS, TABLE_COLUMNS, TABLE_ROWS};
    if rows > TABLE_ROWS || columns > TABLE_COLUMNS || rows * columns > TABLE_CELLS {
        return Err(format!(
            "a table is limited to {TABLE_ROWS} rows, {TABLE_COLUMNS} columns and {TABLE_CELLS} cells"
        ));
    }
    Ok(())
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches('"');
    line.starts_with("//") || (line.starts_with(['#', '%']) && !line.starts_with("#N/A"))
}

/// The trimmed cells of a line. Lines are split here, not by a CSV reader, because titles need not be valid CSV
/// and runs of spaces separate too.
fn split<'a>(line: &'a str, separator: char, cells: &mut Vec<Cow<'a, str>>) {
    cells.clear();
    let is_separator = |c: char| c == separator || (separator == ' ' && c == '\t');
    let mut rest = if separator == ' ' { line.trim() } else { line };
    while cells.len() <= limits::TABLE_COLUMNS {
        let padded = rest.trim_start_matches(|c| c == ' ' || (separator == ' ' && c == '\t'));
        let quoted = padded.strip_prefix('"').and_then(|inside| {
            let mut quotes = 0;
            let end = inside.find(|c| {
                quotes += usize::from(c == '"');
                is_separator(c) && quotes % 2 == 1
            });
            let (cell, after) = inside.split_at(end.unwrap_or(inside.len()));
            Some((cell.trim_end().strip_suffix('"')?.trim(), after))
        });
        let (cell, after) = quoted
            .unwrap_or_else(|| padded.split_at(padded.find(is_separator).unwrap_or(padded.len())));
        cells.push(if cell.contains("\"\"") {
            cell.replace("\"\"", "\"").into()
        } else {
            cell.trim().into()
        });
        match after.get(1..) {
            Some(next) => rest = next,
            None => break,
        }
    }
}

/// A line's cells without trailing empty ones, and how many are values and how many text.
struct Survey<'a> {
    cells: Vec<Cow<'a, str>>,
    values: usize,
    texts: usize,
}

impl<'a> Survey<'a> {
    fn new(line: &'a str, separator: char) -> Self {
        let mut cells = Vec::new();
        split(line, separator, &mut cells);
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        let kinds: Vec<Cell> = cells.iter().map(|cell| glance(cell)).collect();
        let texts = kinds.iter().filter(|kind| **kind == Cell::Text).count();
        Self {
            values: kinds
                .iter()
                .filter(|kind| matches!(kind, Cell::Value(_)))
                .count(),
            texts,
            cells,
        }
    }

    fn is_data(&self) -> bool {
        self.values >= 2 || (self.values == 1 && self.texts == 0)
    }

    /// Where its first value stands.
    fn first_value(&self) -> Option<usize> {
        self.cells
            .iter()
            .position(|cell| matches!(glance(cell), Cell::Value(_)))
    }

    fn is_units(&self) -> bool {
        self.cells.iter().all(|cell| {
            cell.is_empty()
                || cell.starts_with(['(', '['])
                || cell.chars().all(|c| "-=:_".contains(c))
        })
    }
}

/// Lines with their numbers. A quoted cell may run over a few of them.
fn numbered_lines(text: &str) -> Result<Vec<(usize, &str)>, String> {
    let mut lines = Vec::new();
    let (mut rest, mut number) = (text, 1);
    while !rest.is_empty() {
        let mut ends = rest
            .match_indices('\n')
            .map(|(at, _)| at)
            .chain([rest.len()]);
        let mut end = ends.next().unwrap_or(rest.len());
        let is_open = |line: &str| line.matches('"').count() % 2 == 1;
        let opens_cell = |line: &str| {
            line.rfind('"')
                .is_some_and(|at| at == 0 || line[..at].ends_with(SEPARATORS))
        };
        if is_open(&rest[..end]) && opens_cell(&rest[..end]) && !is_comment(&rest[..end]) {
            end = ends
                .take(4)
                .find(|&later| !is_open(&rest[..later]))
                .unwrap_or(end);
        }
        if rest[..end]
            .contains(|c: char| !c.is_whitespace() && !SEPARATORS.contains(&c) && c != '"')
        {
            lines.push((number, &rest[..end]));
            check_size(lines.len().saturating_sub(SAMPLED_LINES), 1)?;
        }
        number += 1 + rest[..end].matches('\n').count();
        rest = rest.get(end + 1..).unwrap_or("");
    }
    Ok(lines)
}

impl<'a> Layout<'a> {
    pub fn find(text: &'a str, remarks: &mut Vec<String>) -> Result<Self, String> {
        let lines = numbered_lines(text)?;
        let content: Vec<(usize, &str)> = lines
            .iter()
            .copied()
            .filter(|(_, line)| !is_comment(line) && !line.starts_with("sep="))
            .collect();
        let sample = || {
            content
                .iter()
                .step_by(1 + content.len() / SAMPLED_LINES)
                .map(|(_, line)| line.get(..20_000).unwrap_or(line))
        };
        let score = |separator: char| {
            let surveys = sample()
                .map(|line| Survey::new(line, separator))
                .filter(|survey| survey.is_data() && survey.cells.len() > 1);
            // Cells that still hold another separator count against this one; a column of names does not.
            surveys
                .map(|survey| {
                    1.0 / (1.0
                        + survey
                            .cells
                            .iter()
                            .filter(|cell| cell.contains(SEPARATORS) && glance(cell) == Cell::Text)
                            .count() as f64)
                })
                .sum::<f64>()
        };
        let (separator, best) = SEPARATORS
            .into_iter()
            .map(|separator| (separator, score(separator)))
            .fold(
                (',', 0.0),
                |best, next| if next.1 > best.1 { next } else { best },
            );
        let survey = |at: usize| Survey::new(content[at].1, separator);
        let first = (0..content.len()).find(|&at| {
            survey(at).is_data()
                && (survey(at).cells.len() > 1 || content[at].1.contains(separator))
        });
        let Some(mut first) = first.filter(|_| best > 0.0) else {
            return Err(
                "there is no table here: it needs a column of times and at least one of values"
                    .into(),
            );
        };
        // A title may hold numbers too. It gives itself away by the line of names that follows it.
        let is_names = |at: usize| {
            survey(at).values == 0
                && survey(at).texts > 1
                && at + 1 < content.len()
                && survey(at + 1).is_data()
        };
        if let Some(names) = (first + 1..content.len().min(first + 4)).find(|&at| {
            is_names(at) && (first..at).all(|at| survey(at).texts > 0 || survey(at).values < 2)
        }) {
            first = names + 1;
        }
        let time_column = survey(first).first_value();
        let is_footer = |&at: &usize| {
            survey(at).values == 0
                || survey(at)
                    .cells
                    .get(time_column.unwrap_or(0))
                    .is_none_or(|cell| {
                        cell.starts_with(char::is_alphabetic) && glance(cell) == Cell::Text
                    })
        };
        let end = (first + 1..content.len())
            .rev()
            .take_while(is_footer)
            .last()
            .unwrap_or(content.len());
        if let Some((line, _)) = content.get(end) {
            remarks.push(format!(
                "the text from line {line} on is not part of the table and was left out"
            ));
        }
        let rows = content[first..end].to_vec();
        let usual_width = rows
            .iter()
            .take(SAMPLED_LINES)
            .map(|(_, line)| Survey::new(line, separator).cells.len())
            .max()
            .unwrap_or(0);
        let above = &lines[..lines.partition_point(|(number, _)| *number < rows[0].0)];
        let mut names = header(above, separator, usual_width)?;
        let has_unnamed_first = names.first().is_some_and(String::is_empty);
        names.resize(names.len().max(usual_width), String::new());
        check_size(rows.len(), names.len())?;
        for (index, name) in names
            .iter_mut()
            .enumerate()
            .filter(|(_, name)| name.is_empty())
        {
            *name = if index == 0 {
                "time".to_owned()
            } else {
                format!("column{}", index + 1)
            };
        }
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

    pub fn for_each_row(
        &self,
        mut visit: impl FnMut(usize, &[&str]) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut cells = Vec::new();
        for &(line, text) in &self.rows {
            split(text, self.separator, &mut cells);
            let borrowed: Vec<&str> = cells.iter().map(|cell| &**cell).collect();
            let count = borrowed
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1);
            // With spaces between cells, nothing shows which cell a short row lacks.
            if count > self.names.len() || (self.separator == ' ' && count < self.names.len()) {
                return Err(format!(
                    "line {line} has {count} cells, but the table has {} columns",
                    self.names.len()
                ));
            }
            visit(line, &borrowed)?;
        }
        Ok(())
    }

    /// The columns that hold numbers or dates.
    pub fn numeric_columns(
        &self,
        evidence: &[Evidence],
        remarks: &mut Vec<String>,
    ) -> Result<Vec<usize>, String> {
        let mut kept = Vec::new();
        for (column, evidence) in evidence.iter().enumerate() {
            let is_row_number = column == 0
                && self.has_unnamed_first
                && !evidence.breaks_count
                && self.names.len() > 2;
            match evidence.values() {
                _ if is_row_number => {
                    remarks.push("the first column only numbers the rows and was left out".into())
                }
                0 if evidence.texts == 0
                    && (kept.is_empty() || self.names[column].starts_with("column")) => {}
                0 if evidence.texts > 0
                    && kept.is_empty()
                    && self
                        .first_cell(column)
                        .starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    return Err(format!(
                        "line {}: `{}` in column `{}` is not a number or a date with a four-digit year",
                        self.rows[0].0,
                        self.first_cell(column),
                        self.names[column]
                    ));
                }
                0 if evidence.texts > 0 => remarks.push(format!(
                    "column `{}` holds text and was left out",
                    self.names[column]
                )),
                _ => kept.push(column),
            }
        }
        if kept.len() < 2 {
            Err("a table needs a column of times and at least one of values".into())
        } else {
            Ok(kept)
        }
    }

    fn first_cell(&self, column: usize) -> String {
        Survey::new(self.rows[0].1, self.separator)
            .cells
            .get(column)
            .map(|cell| cell.to_string())
            .unwrap_or_default()
    }
}

/// The names from the nearest line above the data, which may be a comment. None at all if that line is a title.
fn header(above: &[(usize, &str)], separator: char, width: usize) -> Result<Vec<String>, String> {
    let uncommented = |line: &'_ str| line.trim_start_matches(['#', '%', '/']).to_owned();
    let is_candidate = |(_, line): &&(usize, &str)| {
        !line.starts_with("sep=") && !Survey::new(line, separator).is_units()
    };
    let plain = above
        .iter()
        .rev()
        .filter(is_candidate)
        .find(|(_, line)| !is_comment(line));
    let names_in = |line: &str| -> Vec<String> {
        Survey::new(line, separator)
            .cells
            .iter()
            .map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect()
    };
    if let Some(&(number, line)) = plain {
        let mut names = names_in(line);
        if separator == ' ' && names.len() != width {
            // Aligned columns: single spaces belong to the names.
            names = line
                .split("  ")
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(str::to_owned)
                .collect();
        }
        match names.len() {
            count if count >= width => return Ok(names),
            count if count + 1 == width && line.starts_with('"') && count > 1 => {
                return Ok([vec![String::new()], names].concat());
            }
            1 => {}
            count => {
                return Err(format!(
                    "the header on line {number} has {count} names, but rows have {width} cells; if commas are both decimal marks and separators, save the table with semicolons"
                ));
            }
        }
    }
    Ok(above
        .last()
        .filter(|(_, line)| is_comment(line))
        .map(|(_, line)| names_in(&uncommented(line)))
        .filter(|names| names.len() == width)
        .unwrap_or_default())
}
