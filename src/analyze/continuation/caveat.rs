//! Where a bifurcation diagram is incomplete, in the words that the user sees.

use super::Loss;
use super::cycles::Unnamed;
use super::path::End;
use crate::format::rounded;

/// A parameter, by name, and a value of it.
#[derive(Clone, Debug, PartialEq)]
pub struct ParamValue {
    pub name: String,
    pub value: f64,
}

impl ParamValue {
    fn text(&self, digits: usize) -> String {
        format!("{} = {}", self.name, rounded(self.value, digits))
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Caveat {
    #[error("The equilibria are not isolated, so they form no branches.")]
    NotIsolated,
    #[error("Only the first {limit} branches are followed.")]
    TooManyBranches { limit: usize },
    /// A branch of equilibria ends inside the ranges, in a model with switches.
    #[error("At {}, a branch of equilibria stops, as at a switch.", .at.text(6))]
    BranchStops { at: ParamValue, reason: End },
    /// The same in a smooth model.
    #[error("At {}, a branch of equilibria could not be followed further.", .at.text(6))]
    BranchLost { at: ParamValue, reason: End },
    #[error("At {}, stability changes on a whole curve of equilibria.", .at.text(6))]
    ChangeOnContinuum { at: ParamValue },
    #[error("At {}, stability changes at a corner or a pole.", .at.text(6))]
    ChangeByJump { at: ParamValue },
    #[error("Cycles are followed only for up to {limit} variables.")]
    TooManyVariablesForCycles { limit: usize },
    #[error("At {}, the stability of a cycle changes at a point that was not located, because {reason}.", .at.text(7))]
    CycleChangeUnnamed { at: ParamValue, reason: Unnamed },
    #[error("The cycles that start at {} are not followed, because {reason}.", .at.text(7))]
    CyclesNotStarted { at: ParamValue, reason: Loss },
    #[error("The cycles that start at {} and at {others} more points are not followed, because {reason}.", .at.text(7))]
    ManyCyclesNotStarted {
        at: ParamValue,
        others: usize,
        reason: Loss,
    },
    #[error("At {}, the orbit {fate}, so it leads to no branch.", .at.text(6))]
    SeedLeadsNowhere { at: ParamValue, fate: &'static str },
    #[error("No cycle was found, though there may be some.")]
    NoCycleFound,
    #[error(
        "The cycles are lost at {}, where the period is {}, because {reason}.",
        .at.text(7),
        rounded(*.period, 4)
    )]
    CyclesLost {
        at: ParamValue,
        period: f64,
        reason: Loss,
    },
}
