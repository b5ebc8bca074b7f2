//! Fields of requests, for the inputs that cannot derive `Hash` themselves.

use std::hash::{Hash, Hasher};

use crate::solve::{Cancel, Problem};

/// A number that is told from others by its bits.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f64);

impl Float {
    pub fn wrap_all(values: &[f64]) -> Vec<Float> {
        values.iter().copied().map(Float).collect()
    }

    pub fn unwrap_all(values: &[Float]) -> Vec<f64> {
        values.iter().map(|value| value.0).collect()
    }
}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

/// A problem, less the quantities that cannot affect the result. A sweep, for one, sets its own
/// parameter, so moving that slider must not restart it.
#[derive(Clone)]
pub struct ProblemInput {
    problem: Problem,
    /// For each quantity.
    is_ignored: Vec<bool>,
}

impl ProblemInput {
    pub fn whole(problem: &Problem) -> Self {
        Self::without(problem, [])
    }

    pub fn without(problem: &Problem, ignored: impl IntoIterator<Item = usize>) -> Self {
        let mut is_ignored = vec![false; problem.values().len()];
        for quantity in ignored {
            is_ignored[quantity] = true;
        }
        Self {
            problem: problem.clone(),
            is_ignored,
        }
    }

    /// The only way to the problem, so that no work can forget its cancellation.
    pub fn with_cancel(&self, cancel: &Cancel) -> Problem {
        self.problem.with_cancel(cancel)
    }
}

impl Hash for ProblemInput {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let is_ignored = |quantity: usize| self.is_ignored[quantity];
        self.problem.hash_without(is_ignored, state);
    }
}
