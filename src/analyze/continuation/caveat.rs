//! Where a bifurcation diagram is incomplete, in the words that the user sees.

use std::collections::HashSet;

use super::Loss;
use super::cycles::Unnamed;
use crate::format::{counted, rounded};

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
    #[error("Only the first {limit} branches of equilibria are followed.")]
    TooManyBranches { limit: usize },
    #[error("At {}, a branch of equilibria stops at a corner or a switch.", .at.text(6))]
    BranchStops { at: ParamValue },
    #[error("At {}, a branch of equilibria is lost, because {reason}.", .at.text(6))]
    BranchLost { at: ParamValue, reason: Loss },
    #[error("At {}, the branch of equilibria that should cross there was not found.", .at.text(6))]
    CrossingNotFollowed { at: ParamValue },
    #[error("At {}, stability changes on a whole curve of equilibria, as where a rate is zero.", .at.text(6))]
    ChangeOnContinuum { at: ParamValue },
    #[error("At {}, stability changes by a jump, at a corner or a pole of the model.", .at.text(6))]
    ChangeByJump { at: ParamValue },
    #[error("Cycles are followed only for up to {limit} variables.")]
    TooManyVariablesForCycles { limit: usize },
    #[error("At {}, the stability of a cycle changes at a point that was not located, because {reason}.", .at.text(7))]
    CycleChangeUnnamed { at: ParamValue, reason: Unnamed },
    #[error("The cycles that start at {} are not followed, because {reason}.", .at.text(7))]
    CyclesNotStarted { at: ParamValue, reason: Loss },
    #[error("The cycles that start at {} and at {} are not followed, because {reason}.", .at.text(7), counted(*.others, "more point"))]
    ManyCyclesNotStarted {
        at: ParamValue,
        others: usize,
        reason: Loss,
    },
    #[error("At {}, the orbit {fate}, so it leads to no branch.", .at.text(6))]
    SeedLeadsNowhere { at: ParamValue, fate: &'static str },
    #[error("Cycles are not followed, because {reason}.")]
    CyclesNotFollowed { reason: &'static str },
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

impl Caveat {
    /// Keeps the first of those that read alike, as they do on two branches that mirror each other.
    pub fn drop_repeats(caveats: &mut Vec<Self>) {
        let mut sentences = HashSet::new();
        caveats.retain(|caveat| sentences.insert(caveat.to_string()));
    }
}
