//! What stops the import of an `.ode` file.

use super::warnings::quoted;
use crate::language::{Diagnostic, Span};
use crate::limits;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// A construct, in XPPAUT's word for it.
    #[error("XPPAUT's {0} is not supported")]
    Unsupported(&'static str),
    #[error("unknown name {}", quoted(.0))]
    UnknownName(String),
    #[error("unknown function {}", quoted(.0))]
    UnknownFunction(String),
    #[error("{} is declared twice", quoted(.0))]
    DeclaredTwice(String),
    /// What was wanted, and the text that stands there.
    #[error("expected {}{}", .0, instead(.1))]
    Expected(&'static str, String),
    /// It holds what must be constant, in words.
    #[error("{0} must be made of numbers and parameters")]
    NotConstant(&'static str),
    /// A name and an offset.
    #[error("`shift` by {} from {} leaves the declared names", .1, quoted(.0))]
    ShiftOutOfRange(String, i64),
    #[error("{} is not a variable", quoted(.0))]
    NotAVariable(String),
    #[error(
        "an expression is limited to {} levels of nesting and a depth of {}",
        limits::NESTING,
        limits::DEPTH
    )]
    TooDeep,
    #[error(
        "with its arrays and sums written out, a model is limited to {} lines, {} operations and \
         {} bytes",
        limits::ARRAY_LINES,
        limits::OPERATIONS,
        limits::MODEL_BYTES
    )]
    TooLarge,
}

impl Error {
    pub fn at(self, span: &Span) -> Diagnostic {
        Diagnostic::new(span, &self)
    }
}

fn instead(found: &str) -> String {
    if found.is_empty() {
        " at the end".to_owned()
    } else {
        format!(", but found {}", quoted(found))
    }
}
