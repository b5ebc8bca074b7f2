//! Why a range has no canard explosion, in the words that the user sees.

use crate::analyze::Range;
use crate::format::rounded;

/// The answer of a search that ended without finding an explosion.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error(
    "there is no canard explosion for {param} in {}..{}: {}",
    rounded(.range.0, 12),
    rounded(.range.1, 12),
    .reason.words(.param)
)]
pub struct NoExplosion {
    pub param: String,
    pub range: Range,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    NoHopfPoint,
    /// There is one at this value, just beyond the range.
    OutOfRange {
        value: f64,
    },
    /// The cycles of the Hopf point at this value do not explode.
    Gradual {
        hopf: f64,
    },
}

impl Reason {
    fn words(self, param: &str) -> String {
        match self {
            Self::NoHopfPoint => {
                "no equilibrium has a Hopf point there, so no small cycle is born".to_owned()
            }
            Self::OutOfRange { value } => {
                format!("the nearest is at {param} = {}", rounded(value, 10))
            }
            Self::Gradual { hopf } => format!(
                "the cycles born at {param} = {} grow gradually",
                rounded(hopf, 7)
            ),
        }
    }
}
