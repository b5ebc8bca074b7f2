//! An error at a place in a text.

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

/// Byte offsets into the text.
pub type Span = std::ops::Range<usize>;

/// Longer lines are not quoted: they would bury the message.
const LONGEST_QUOTED_LINE: usize = 400;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
    /// The name that is not declared, when that is the fault, so that an editor can offer to declare it.
    pub unknown_name: Option<String>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            hint: None,
            unknown_name: None,
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Line and column, both counted from 1.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before = text.get(..self.span.start).unwrap_or(text);
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        (
            before.matches('\n').count() + 1,
            before[line_start..].chars().count() + 1,
        )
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
        let quotable = text
            .lines()
            .nth(line - 1)
            .is_some_and(|line| line.len() <= LONGEST_QUOTED_LINE);
        let details = diagnostic::Diagnostic::error()
            .with_label(Label::primary((), self.span.clone()))
            .with_notes(
                self.hint
                    .iter()
                    .map(|hint| format!("hint: {hint}"))
                    .collect(),
            );
        let quoted = quotable.then(|| {
            term::emit_into_string(&Default::default(), &SimpleFile::new(file, text), &details)
        });
        match quoted {
            Some(Ok(quoted)) => {
                // The first two lines repeat the severity and the place.
                let excerpt: Vec<&str> = quoted.trim_end().lines().skip(2).collect();
                format!("{place}: {}\n{}", self.message, excerpt.join("\n"))
            }
            _ => format!("{place}: {}", self.brief()),
        }
    }
}
