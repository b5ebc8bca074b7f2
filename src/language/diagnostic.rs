//! An error at a place in a text, in words, as editors and terminals show it.

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

/// Byte offsets into the text.
pub type Span = std::ops::Range<usize>;

/// Longer lines are not quoted: they would bury the message.
const LONGEST_QUOTED_LINE: usize = 400;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.brief())]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
    /// The name that is not declared, when that is the fault, so that an editor can offer to
    /// declare it.
    pub unknown_name: Option<String>,
}

impl Diagnostic {
    pub(super) fn new(span: &Span, error: &dyn std::error::Error) -> Self {
        Self {
            message: error.to_string(),
            span: span.clone(),
            hint: None,
            unknown_name: None,
        }
    }

    /// Line and column, both counted from 1.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before = text.get(..self.span.start).unwrap_or(text);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = before.matches('\n').count() + 1;
        let column = before[line_start..].chars().count() + 1;
        (line, column)
    }

    /// The message and its hint, without the place.
    pub fn brief(&self) -> String {
        match &self.hint {
            Some(hint) => format!("{}; {hint}", self.message),
            None => self.message.clone(),
        }
    }

    /// `file:line:column: message`, then the line with the place underlined and the hint.
    pub fn report(&self, file: &str, text: &str) -> String {
        let (line, column) = self.position(text);
        let place = format!("{file}:{line}:{column}");
        match self.excerpt(file, text, line) {
            Some(excerpt) => format!("{place}: {}\n{excerpt}", self.message),
            None => format!("{place}: {}", self.brief()),
        }
    }

    /// The line with the place underlined, and the hint, if the line can be quoted.
    fn excerpt(&self, file: &str, text: &str, line: usize) -> Option<String> {
        if text.lines().nth(line - 1)?.len() > LONGEST_QUOTED_LINE {
            return None;
        }

        let notes = self.hint.iter().map(|hint| format!("hint: {hint}"));
        let details = diagnostic::Diagnostic::error()
            .with_label(Label::primary((), self.span.clone()))
            .with_notes(notes.collect());
        let file = SimpleFile::new(file, text);
        let quoted = term::emit_into_string(&Default::default(), &file, &details).ok()?;

        // The first two lines repeat the severity and the place.
        let lines: Vec<&str> = quoted.trim_end().lines().skip(2).collect();
        Some(lines.join("\n"))
    }
}
