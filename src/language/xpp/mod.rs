//! XPPAUT's `.ode` files as model text.
//!
//! | Step | Modules |
//! |---|---|
//! | Continued lines are joined, and arrays written out | `lines`, `arrays` |
//! | Each line is read, by XPPAUT's rules | `statement`, `words`, `options`, `table` |
//! | Names are declared, and spelled as our language allows | `symbols`, `spelling`, `functions` |
//! | Each formula is parsed and written in our language | `formula`, `translate` |
//! | What must be a number now is worked out | `value` |
//! | The model is put together | `writer`, `flags`, `starts` |
//! | What stops the import, and what it warns of | `error`, `warnings` |
//!
//! Wherever the numbers may differ from XPPAUT's, or XPPAUT's from what the author meant, a warning
//! names the line.

mod arrays;
mod error;
mod flags;
mod formula;
mod functions;
mod lines;
mod options;
mod spelling;
mod starts;
mod statement;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod translate;
mod value;
mod warnings;
mod words;
mod writer;

use self::error::Error;
#[cfg(test)]
pub use self::functions::FUNCTIONS;
use self::lines::Line;
use self::statement::Statement;
use self::warnings::{Warnings, comment};
use super::{Diagnostic, Model, Span};
use crate::{language, limits};

/// The result of a step that does not know its line. [`Error::at`] adds that.
type Result<T> = std::result::Result<T, Error>;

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
pub fn convert(source: &str) -> language::Result<Converted> {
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

/// Converts the file with the lines at `prose` left out.
fn attempt(lines: &[Line], prose: &[Span], warnings: &mut Warnings) -> language::Result<String> {
    let mut statements: Vec<(Statement, Span)> = Vec::new();
    for line in lines {
        warnings.go_to(&line.span);
        let read = if prose.contains(&line.span) {
            statement::skip(&line.text, warnings)
        } else {
            statement::read(line, warnings).map_err(|error| error.at(&line.span))?
        };
        for statement in read {
            statements.push((statement, line.span.clone()));
        }
    }

    let written = writer::write(&statements, warnings)?;
    let text: String = written.iter().flat_map(|(line, _)| [line, "\n"]).collect();
    if let Err(error) = Model::parse(&text) {
        let (line, _) = error.position(&text);
        // The advice would be about a text that the user has not seen.
        return Err(Diagnostic {
            message: error.message,
            span: written.get(line - 1).map_or(0..0, |(_, span)| span.clone()),
            hint: None,
            unknown_name: None,
        });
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
