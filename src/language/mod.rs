//! Model text to a checked [`Model`].
//!
//! `lexer` cuts the text into statements of tokens, `statement` and `expression` parse them, and `check`
//! resolves every name into a [`Term`] and holds the whole against the rules of its kind of model.
//! `xpp` turns an XPPAUT file into model text, which then takes the same path.

mod abilities;
mod builtin;
mod check;
mod clock;
mod constant;
mod diagnostic;
mod expression;
mod lexer;
mod model;
mod names;
mod order;
mod scope;
mod statement;
mod syntax;
#[cfg(test)]
mod tests;
pub mod xpp;

pub use abilities::{Abilities, Time};
pub use builtin::{Builtin, sign};
pub use clock::Clock;
pub use constant::Constants;
pub use diagnostic::{Diagnostic, Span};
pub use lexer::{Highlight, highlights};
pub use model::{Assignment, Kind, Model, Quantity, Symbol, Term, Trigger};
pub use names::{canonical, closest};
pub use syntax::Operator;
