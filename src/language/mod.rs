//! Model text to a checked [`Model`].
//!
//! | Step | Modules |
//! |---|---|
//! | Text becomes statements, by the grammar at the top of `parse` | `parse`, `syntax` |
//! | Each name is looked up, which gives a [`Term`] | `scope`, `names`, `builtin` |
//! | The whole is held against the rules of its kind of model | `check`, `order` |
//! | Values that need only parameters are worked out | `constant` |
//! | The result, and what it can do | `model`, `clock`, `abilities` |
//! | Further terms that a view records; a term as text again | `observable`, `written` |
//! | Simpler models with a like long run | `long_run` |
//! | What can be wrong with a text, and where | `error`, `diagnostic` |
//!
//! `xpp` turns an XPPAUT file into model text, which then takes the same path. `assist` says
//! what can be typed at a place in a text, which need not be valid.

mod abilities;
pub mod assist;
pub mod builtin;
mod check;
mod clock;
mod constant;
mod diagnostic;
mod error;
mod long_run;
mod model;
mod names;
mod observable;
mod order;
mod parse;
mod scope;
mod syntax;
#[cfg(test)]
mod tests;
mod written;
pub mod xpp;

pub use abilities::Time;
pub use builtin::{Builtin, sign};
pub use clock::Clock;
pub use constant::Constants;
pub use diagnostic::{Diagnostic, Span};
use error::Error;
use model::Kind;
pub use model::{Assignment, Model, Quantity, Symbol, Term, Trigger};
pub use names::{canonical, closest};
pub use parse::{Highlight, highlights};
pub use syntax::Operator;

type Result<T> = std::result::Result<T, Diagnostic>;
