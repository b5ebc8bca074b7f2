//! All equilibria or periodic points within the variables' ranges, with their stability.
//!
//! | Module | Job |
//! |---|---|
//! | `search` | Newton's method from many seeds, keeping each root once |
//! | `seeds`, `effort` | Those seeds within the ranges, and how many are tried |
//! | `distant` | The looser search beyond a range that the model does not declare |
//! | `communities` | Seeds for it, one for each set of species that may live together |
//! | `periodic` | The cycles of a map, from guesses that `shooting` corrects |
//! | `stability` | The `kind` of each point |
//! | `continuum` | Whether the points are samples of a whole curve |
//! | `caveat` | What the list leaves out |

mod caveat;
mod communities;
mod continuum;
mod distant;
mod effort;
mod kind;
mod periodic;
mod search;
mod seeds;
mod shooting;
mod stability;
#[cfg(test)]
mod tests;

pub use self::caveat::Caveat;
pub(super) use self::effort::Effort;
pub use self::kind::EquilibriumKind;
pub use self::periodic::find_periodic;
pub(super) use self::search::{search, search_with};
pub(super) use self::stability::describe;
use super::steady::SteadyEquations;
use super::{Error, Outcome, Range, widths};
use crate::solve::{Complex, Problem};

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    /// Eigenvalues, multipliers or rightmost roots, the most unstable first.
    pub roots: Vec<Complex>,
    pub is_stable: bool,
    pub kind: EquilibriumKind,
}

impl Equilibrium {
    pub fn is_saddle(&self) -> bool {
        self.kind.is_saddle()
    }

    /// Whether the linear terms leave its stability open.
    pub fn is_neutral(&self) -> bool {
        self.kind.is_neutral()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// In ascending order of state.
    pub points: Vec<Equilibrium>,
    /// What the list leaves out.
    pub caveat: Option<Caveat>,
}

impl Equilibria {
    pub fn is_continuum(&self) -> bool {
        self.caveat == Some(Caveat::Continuum)
    }
}

/// The equilibria within `ranges`, and beyond them in the variables that declare no range.
pub fn find(problem: &Problem, ranges: &[Range]) -> Outcome<Equilibria> {
    require_equilibria(problem)?;
    let mut steady = SteadyEquations::new(problem, 1);
    let (states, caveat) = search(&mut steady, ranges)?;
    describe_all(&mut steady, states, ranges, caveat)
}

fn require_equilibria(problem: &Problem) -> Outcome<()> {
    if problem.model().abilities().has_equilibria {
        Ok(())
    } else {
        Err(Error::NoEquilibria)
    }
}

fn describe_all(
    steady: &mut SteadyEquations,
    states: Vec<Vec<f64>>,
    ranges: &[Range],
    mut caveat: Option<Caveat>,
) -> Outcome<Equilibria> {
    let sizes = widths(ranges);
    let mut points = Vec::new();
    for state in states {
        points.push(describe(steady, state, &sizes)?);
    }

    if continuum::is_sampled_by(&points, steady, &sizes) {
        continuum::keep_only_ends(&mut points);
        caveat = Some(Caveat::Continuum);
    }
    Ok(Equilibria { points, caveat })
}
