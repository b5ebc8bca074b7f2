//! Where a bifurcation diagram is incomplete, in the words that the user sees.

use std::fmt;

use crate::format::rounded;

/// A parameter, by name, and a value of it.
#[derive(Clone, Debug, PartialEq)]
pub struct ParamValue {
    pub name: String,
    pub value: f64,
}

impl ParamValue {
    fn rounded(&self, digits: usize) -> String {
        format!("{} = {}", self.name, rounded(self.value, digits))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Caveat {
    NotIsolated,
    TooManyBranches {
        limit: usize,
    },
    /// A branch of equilibria ends inside the ranges, in a model with switches.
    BranchStops {
        at: ParamValue,
    },
    /// The same in a smooth model.
    BranchLost {
        at: ParamValue,
    },
    ChangeOnContinuum {
        at: ParamValue,
    },
    ChangeByJump {
        at: ParamValue,
    },
    TooManyVariablesForCycles {
        limit: usize,
    },
    /// No cycle was found beside this Hopf point.
    CyclesNotStarted {
        at: ParamValue,
    },
    CyclesLost {
        at: ParamValue,
        period: f64,
    },
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let on_branch = |at: &ParamValue, what: &str| format!("At {}, {what}.", at.rounded(6));
        let sentence = match self {
            Self::NotIsolated => {
                "The equilibria are not isolated, so they form no branches.".to_owned()
            }
            Self::TooManyBranches { limit } => {
                format!("Only the first {limit} branches are followed.")
            }
            Self::BranchStops { at, .. } => {
                on_branch(at, "a branch of equilibria stops, as at a switch")
            }
            Self::BranchLost { at, .. } => {
                on_branch(at, "a branch of equilibria could not be followed further")
            }
            Self::ChangeOnContinuum { at } => {
                on_branch(at, "stability changes on a whole curve of equilibria")
            }
            Self::ChangeByJump { at } => on_branch(at, "stability changes at a corner or a pole"),
            Self::TooManyVariablesForCycles { limit } => {
                format!("Cycles are followed only for up to {limit} variables.")
            }
            Self::CyclesNotStarted { at, .. } => {
                format!(
                    "The cycles born at {} could not be followed.",
                    at.rounded(7)
                )
            }
            Self::CyclesLost { at, period } => format!(
                "The cycles could not be followed past {}, where the period is {}.",
                at.rounded(7),
                rounded(*period, 4)
            ),
        };
        formatter.write_str(&sentence)
    }
}
