//! The names of the columns, from the lines above the first row of data.

use super::TableError;
use super::line::{Line, Row};

/// The names for rows of `width` cells, from the nearest line above them that is neither a comment
/// nor units. If that is a title, a comment just above the data may hold them. Otherwise there are
/// none.
pub fn find(
    above: &[Line],
    separator: char,
    width: usize,
    remarks: &mut Vec<String>,
) -> Result<Vec<String>, TableError> {
    let is_candidate = |line: &&Line| {
        !line.is_comment()
            && !line.is_separator_hint()
            && !Row::new(line.text, separator).is_units_or_rule()
    };
    let mut candidates = above.iter().rev().filter(is_candidate);
    if let Some(&line) = candidates.next()
        && let Some(names) = from_plain_line(line, separator, width)?
    {
        if let Some(&earlier) = candidates.next()
            && may_be_first_row(line, earlier, separator, width)
        {
            remarks.push(format!(
                "line {} is taken as the header; if it is a row of data, its time cannot be read",
                line.number
            ));
        }
        return Ok(names);
    }

    if let Some(line) = above.last()
        && line.is_comment()
    {
        let names = names_in(line.text.trim_start_matches(['#', '%', '/']), separator);
        if names.len() == width {
            return Ok(names);
        }
    }
    Ok(Vec::new())
}

/// A row whose time is mistyped looks like a header that has a number for a name. The real header
/// then looks like a title.
fn may_be_first_row(line: Line, earlier: Line, separator: char, width: usize) -> bool {
    let earlier = Row::new(earlier.text, separator);
    let has_value = Row::new(line.text, separator).value_count > 0;
    has_value && earlier.is_names() && earlier.cells.len() == width
}

/// `None` if the line is a title.
fn from_plain_line(
    line: Line,
    separator: char,
    width: usize,
) -> Result<Option<Vec<String>>, TableError> {
    let mut names = names_in(line.text, separator);
    if separator == ' ' && names.len() != width {
        names = aligned_names_in(line.text);
    }

    if names.len() >= width {
        return Ok(Some(names));
    }
    if names.len() == 1 {
        return Ok(None);
    }
    // R quotes its names, and writes none over its column of row names.
    let is_from_r = line.text.starts_with('"') && !names.is_empty() && names.len() + 1 == width;
    if is_from_r {
        names.insert(0, String::new());
        return Ok(Some(names));
    }
    Err(TableError::ShortHeader {
        line: line.number,
        names: names.len(),
        cells: width,
    })
}

/// Any run of white space within a name becomes one space.
fn names_in(line: &str, separator: char) -> Vec<String> {
    let mut names = Vec::new();
    for cell in Row::new(line, separator).cells {
        let words: Vec<&str> = cell.split_whitespace().collect();
        names.push(words.join(" "));
    }
    names
}

/// Over aligned columns, single spaces belong to the names.
fn aligned_names_in(line: &str) -> Vec<String> {
    line.split("  ")
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Gives each column that has no name one that says where it stands.
pub fn name_the_unnamed(names: &mut [String]) {
    for (index, name) in names.iter_mut().enumerate() {
        if name.is_empty() {
            *name = match index {
                0 => "time".to_owned(),
                _ => format!("column{}", index + 1),
            };
        }
    }
}
