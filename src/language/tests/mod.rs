//! What model text means, how its faults are reported, and that no text brings a reader down.

mod clock;
mod damaged;
mod errors;
mod meaning;
mod released;

use super::{Clock, Diagnostic, Model};
use crate::solve::tests::{assert_close, problem, state_at};
