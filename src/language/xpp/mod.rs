//! XPPAUT's `.ode` files as model text.
//!
//! `lines` joins continued lines and, with `arrays`, writes out arrays. `statement` reads each line, `words` its names
//! and numbers, and `formula` each expression, by XPPAUT's rules. `symbols` knows every declared name, `value` works
//! out what must be a number now, and `phrase` writes a formula in our language. `writer` puts the model together,
//! with `flags`, `options`, `starts` and `table` for those parts.
//!
//! Wherever the numbers may differ from XPPAUT's, or XPPAUT's from what the author meant, a warning names the line.

mod arrays;
mod flags;
mod formula;
mod lines;
mod options;
mod phrase;
mod report;
mod starts;
mod statement;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod words;
mod writer;

use self::lines::Line;
use self::report::{Warnings, comment};
use self::statement::Statement;
use super::{Diagnostic, Model, Span};
use crate::limits;

/// Each doubtful line that turns out to be prose costs another attempt.
const MOST_ATTEMPTS: usize = 10;
/// So many warnings are kept as comments in the model.
const MOST_NOTED: usize = 100;

pub struct Converted {
    pub text: String,
    /// Each with the number of its line, in that order.
    pub warnings: Vec<(usize, String)>,
}

/// The result is a valid model. An error points into `source`.
pub fn convert(source: &str) -> Result<Converted, Diagnostic> {
    let mut warnings = Warnings::default();
    let lines = lines::expand(source, &mut warnings)?;
    // XPPAUT skips some lines that look like equations. They count as such only if they make sense.
    let mut prose: Vec<Span> = Vec::new();
    loop {
        let mut found = warnings.clone();
        match attempt(&lines, &prose, &mut found) {
            Ok(text) => {
                let warnings = found.by_line(source);
                return Ok(Converted {
                    text: with_notes(text, &warnings),
                    warnings,
                });
            }
            Err(error) => {
                let is_doubtful =
                    |line: &Line| line.span == error.span && statement::is_doubtful(&line.text);
                if prose.len() == MOST_ATTEMPTS
                    || prose.contains(&error.span)
                    || !lines.iter().any(is_doubtful)
                {
                    return Err(error);
                }
                prose.push(error.span);
            }
        }
    }
}

fn attempt(lines: &[Line], prose: &[Span], warnings: &mut Warnings) -> Result<String, Diagnostic> {
    let mut statements: Vec<(Statement, Span)> = Vec::new();
    for line in lines {
        warnings.go_to(&line.span);
        let read = if prose.contains(&line.span) {
            statement::skip(&line.text, warnings)
        } else {
            statement::read(line, warnings).map_err(|fault| fault.at(&line.span))?
        };
        statements.extend(
            read.into_iter()
                .map(|statement| (statement, line.span.clone())),
        );
    }
    let written = writer::write(&statements, warnings)?;
    let text: String = written.iter().flat_map(|(line, _)| [line, "\n"]).collect();
    if let Err(error) = Model::parse(&text) {
        let span = written
            .get(error.position(&text).0 - 1)
            .map_or(0..0, |(_, span)| span.clone());
        return Err(Diagnostic::new(span, error.message));
    }
    Ok(text)
}

/// Adds the warnings as comments, so that they stay with a model that is saved or edited.
fn with_notes(text: String, warnings: &[(usize, String)]) -> String {
    if warnings.is_empty() {
        return text;
    }
    let mut notes = "\n# Warnings, by the lines of the XPPAUT file\n".to_owned();
    for (line, message) in warnings.iter().take(MOST_NOTED) {
        notes += &comment(&format!("{line}: {message}"));
        notes.push('\n');
    }
    if text.len() + notes.len() <= limits::MODEL_BYTES {
        text + &notes
    } else {
        text
    }
}
