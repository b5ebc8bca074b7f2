//! What stops a conversion, and what it warns of.

use std::collections::HashSet;
use std::fmt;

use crate::language::{Diagnostic, Span};
use crate::limits;

/// Characters of the user's text in a message.
const LONGEST_QUOTE: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// A construct, in XPPAUT's word for it.
    Unsupported(&'static str),
    UnknownName(String),
    UnknownFunction(String),
    /// What was wanted, and the text that stands there.
    Expected(&'static str, String),
    /// What must be made of numbers and parameters.
    NotConstant(&'static str),
    /// A name and an offset.
    ShiftOutOfRange(String, i64),
    NotAVariable(String),
    TooDeep,
    TooLarge,
}

impl Fault {
    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic::new(span.clone(), self.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unsupported(construct) => write!(out, "XPPAUT's {construct} is not supported"),
            Self::UnknownName(name) => write!(out, "unknown name {}", quoted(name)),
            Self::UnknownFunction(name) => write!(out, "unknown function {}", quoted(name)),
            Self::Expected(wanted, found) if found.is_empty() => {
                write!(out, "expected {wanted} at the end")
            }
            Self::Expected(wanted, found) => {
                write!(out, "expected {wanted}, but found {}", quoted(found))
            }
            Self::NotConstant(what) => write!(out, "{what} must be made of numbers and parameters"),
            Self::ShiftOutOfRange(name, offset) => {
                write!(
                    out,
                    "`shift` by {offset} from {} leaves the declared names",
                    quoted(name)
                )
            }
            Self::NotAVariable(name) => write!(out, "{} is not a variable", quoted(name)),
            Self::TooDeep => write!(
                out,
                "an expression is limited to {} levels of nesting and a depth of {}",
                limits::NESTING,
                limits::DEPTH
            ),
            Self::TooLarge => write!(
                out,
                "with its arrays and sums written out, a model is limited to {} lines, {} operations and {} bytes",
                limits::ARRAY_LINES,
                limits::OPERATIONS,
                limits::MODEL_BYTES
            ),
        }
    }
}

#[derive(Clone, Default)]
pub struct Warnings {
    /// The line that is being read.
    place: Span,
    found: Vec<Diagnostic>,
    /// By line, the messages without their digits, so that an array's lines are warned of once.
    kinds: HashSet<(usize, String)>,
}

impl Warnings {
    pub fn go_to(&mut self, span: &Span) {
        self.place = span.clone();
    }

    pub fn add(&mut self, message: impl Into<String>) {
        let message = message.into();
        let kind = message.replace(|c: char| c.is_ascii_digit(), "");
        if self.kinds.insert((self.place.start, kind)) {
            self.found
                .push(Diagnostic::new(self.place.clone(), message));
        }
    }

    /// The messages with the numbers of their lines, in order.
    pub fn by_line(mut self, source: &str) -> Vec<(usize, String)> {
        let breaks: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
        self.found.sort_by_key(|warning| warning.span.start);
        let line = |start: usize| 1 + breaks.partition_point(|&at| at < start);
        self.found
            .into_iter()
            .map(|warning| (line(warning.span.start), warning.message))
            .collect()
    }
}

pub fn quoted(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// A comment in our language.
pub fn comment(text: &str) -> String {
    format!("# {}", text.replace(char::is_control, " "))
        .trim_end()
        .to_owned()
}
