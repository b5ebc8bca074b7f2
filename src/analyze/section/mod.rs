//! Poincaré sections and stroboscopic maps: a flow, seen only as it crosses a surface or once in
//! each period.
//!
//! | Module | Job |
//! |---|---|
//! | `crossings` | Steps an orbit from one such moment to the next |
//! | `trace` | Gathers those moments until they repeat, and leaves out the transient |
//! | `choice` | The plane and the coordinates, where the user names none |

mod choice;
mod crossings;
mod trace;

use serde::{Deserialize, Serialize};

pub use self::choice::{best_level, telling_coordinates};
pub use self::trace::{Ending, Trace, Tracer};
use crate::language::Term;

/// Which way the expression of a surface goes through zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub enum Direction {
    #[default]
    Rising,
    Falling,
    Both,
}

/// When the orbit is looked at.
#[derive(Clone)]
pub enum Cut {
    /// As the term goes through zero.
    Surface(Term, Direction),
    /// At this elapsed time, and at whole periods from it.
    Strobe { offset: f64, period: f64 },
}
