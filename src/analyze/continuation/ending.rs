//! How a branch of equilibria, a family of cycles or a curve in two parameters ends.

use std::fmt;

use super::path::{CorrectorFailure, End};
use crate::analyze::cycle::CycleFailure;

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// A parameter leaves its range.
    Edge,
    /// The state leaves the variables' ranges.
    OutOfRange,
    /// The cycles shrink to an equilibrium.
    Hopf,
    /// It meets another branch, as a doubled cycle does at its flip.
    OnBranch,
    /// It stops at a corner or a switch of the model.
    Corner,
    /// The cycles run into one saddle, or into several.
    Homoclinic,
    Heteroclinic,
    /// A fold of equilibria appears on the cycle.
    Snic,
    /// It comes round to its start.
    Closed,
    Lost(Loss),
}

impl Ending {
    pub fn id(&self) -> &'static str {
        match self {
            Self::Edge => "edge",
            Self::OutOfRange => "out-of-range",
            Self::Hopf => "hopf",
            Self::OnBranch => "branch",
            Self::Corner => "corner",
            Self::Homoclinic => "homoclinic",
            Self::Heteroclinic => "heteroclinic",
            Self::Snic => "snic",
            Self::Closed => "closed",
            Self::Lost(_) => "lost",
        }
    }

    pub fn loss(&self) -> Option<&Loss> {
        match self {
            Self::Lost(loss) => Some(loss),
            _ => None,
        }
    }
}

/// Reads well after "It ends".
impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Edge => "at the edge of the parameter's range",
            Self::OutOfRange => "where it leaves the variables' ranges",
            Self::Hopf => "at a Hopf point",
            Self::OnBranch => "on another branch",
            Self::Corner => "at a corner or a switch of the model",
            Self::Homoclinic => "on a saddle, in a homoclinic orbit",
            Self::Heteroclinic => "on several saddles, in a heteroclinic cycle",
            Self::Snic => "where a fold of equilibria appears on the cycle",
            Self::Closed => "where it began",
            Self::Lost(loss) => return write!(formatter, "where it was lost, because {loss}"),
        })
    }
}

impl From<End> for Ending {
    fn from(end: End) -> Self {
        match end {
            End::Outside => Self::Edge,
            End::Closed => Self::Closed,
            End::TooManyPoints => Self::Lost(Loss::TooManyPoints),
            End::Stuck(failure) => Self::Lost(failure.into()),
        }
    }
}

/// Why no further point was found, though there may be more. Each reads well after "because".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Loss {
    /// The failure of the last attempt, which is the shortest step or the smallest cycle.
    #[error("{}", in_plain_words(.0))]
    Cycle(#[from] CycleFailure),
    #[error(transparent)]
    Corrector(#[from] CorrectorFailure),
    #[error("the cycles change too abruptly")]
    TooAbrupt,
    #[error("the parameter no longer tells the cycles apart")]
    TooSteep,
    #[error("one diagram may take no more points")]
    TooManyPoints,
    #[error("one diagram may take no more work")]
    TooMuchWork,
    #[error("the cycles could not be followed far enough to tell whether they explode")]
    ExplosionUndecided,
    #[error("the period keeps growing, though no saddle or fold was found to account for it")]
    PeriodUnexplained,
    #[error("the cycle no longer passes a saddle or a fold")]
    NoSaddle,
    #[error(
        "the family folds back and forth between the same two values, with an ever longer period"
    )]
    Snakes,
    #[error("none of its cycles was found beside that point")]
    NotFoundBeside,
    #[error("they begin very unstable, or are stable over too short a stretch to be seen")]
    Negligible,
    #[error("the oscillating mode of the Hopf point was not found")]
    NoMode,
    #[error("the cycle that was found beside it belongs elsewhere")]
    WrongCycle,
    #[error("a cycle is doubled at most {limit} times")]
    TooManyDoublings { limit: usize },
}

/// How Newton's method has failed means nothing to the reader of a diagram.
fn in_plain_words(failure: &CycleFailure) -> String {
    match failure {
        CycleFailure::Diverged | CycleFailure::NotConverged => {
            "no cycle was found where one was expected".to_owned()
        }
        CycleFailure::Singular => "the equations do not single out one cycle there".to_owned(),
        other => other.to_string(),
    }
}
