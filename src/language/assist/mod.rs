//! Help with a text that is being typed, and so mostly has a fault. It works on tokens alone.
//!
//! | File | Job |
//! |---|---|
//! | `statements` | The tokens of each statement, and of the one at the caret |
//! | `outline` | The names that the text declares |
//! | `place` | What the grammar allows at the caret |
//! | `completion` | The words that can finish the one being typed |
//! | `signature` | The arguments of the call around the caret |
//!
//! A caret is an offset in bytes.

mod completion;
mod outline;
mod place;
mod signature;
mod statements;
#[cfg(test)]
mod tests;

pub use completion::{Completion, Completions, WordKind, completions};
pub use signature::{Signature, signature};
