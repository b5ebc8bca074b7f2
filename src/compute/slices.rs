//! Which points of a view stand for a state that the model can be in, given its conserved totals.

use super::context::Context;
use super::input::ProblemInput;
use super::request::Request;
use crate::analyze::structure::has_amounts;
use crate::analyze::totals::Slice;
use crate::solve::Cancel;

/// The states that a view of some variables stands for.
#[derive(Clone, Hash)]
pub struct PossibleStates {
    pub slice: Slice,
    /// Other variables follow the axes, and they are amounts, which cannot be negative.
    has_bounds: bool,
}

impl PossibleStates {
    /// False if the point would take more of some amount than its total has.
    pub fn contains(&self, point: &[f64]) -> bool {
        !self.has_bounds || !self.slice.followers(point).any(|(_, value)| value < 0.0)
    }
}

pub fn possible_states(context: &Context, axes: &[usize]) -> PossibleStates {
    let slice = Slice::new(&context.totals, context.problem.start(), axes);
    let has_followers = slice.followers(&vec![0.0; axes.len()]).next().is_some();
    let has_bounds = has_followers && *context.quick(HasAmounts(context.parameters()));
    PossibleStates { slice, has_bounds }
}

#[derive(Hash)]
struct HasAmounts(ProblemInput);

impl Request for HasAmounts {
    type Output = bool;

    fn compute(&self, cancel: &Cancel) -> bool {
        has_amounts(&self.0.with_cancel(cancel))
    }
}
