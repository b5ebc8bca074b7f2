//! A cycle as legs between Poincaré sections, solved by multiple shooting.
//!
//! In the plane, the stretch on which neighbouring orbits spread is integrated backward, so that
//! both legs contract. That is why a canard costs no more at ε = 1e-6 than at 0.1: no leg ever
//! follows a repelling manifold forward. In more dimensions all legs run forward, and are split
//! until none expands much.
//!
//! | Module | Job |
//! |---|---|
//! | `coordinates` | The variables in which all this is done |
//! | `trajectory` | Samples of one turn |
//! | `legs` | Where to cut a turn into legs |
//! | `layout` | The sections at those cuts, and the unknowns |
//! | `integrate` | One leg, up to its section |
//! | `equations` | The legs' mismatches, and their derivatives |
//! | `solution` | The cycle and its multipliers, from solved unknowns |

mod coordinates;
mod equations;
mod integrate;
mod layout;
mod legs;
mod solution;
mod trajectory;

use self::coordinates::Coordinates;
pub use self::layout::Layout;
pub use self::solution::Solution;
pub use self::trajectory::Sample;
use super::CycleFailure;
use crate::analyze::algebra::Vector;
use crate::solve::{Problem, Solver};

/// Some seconds of work. A family of ever longer and stiffer cycles could otherwise take hours.
const MOST_TOTAL_STEPS: usize = 3_000_000;

/// Integrates the legs of the cycles of one family, and keeps its solvers between them.
pub struct Shooter {
    problem: Problem,
    /// The parameter that varies, if any.
    param: Option<usize>,
    coordinates: Coordinates,
    /// By direction of time, and by whether they track volume.
    solvers: [[Option<Solver>; 2]; 2],
    /// How often the difference in the parameter had to be shortened for the last cycle.
    shortenings: i32,
    /// The solver's steps that are left for all its legs together. After them every leg fails.
    pub budget: usize,
}

impl Shooter {
    /// `state` is any point on or inside the cycles.
    pub fn new(problem: &Problem, param: Option<usize>, state: &[f64]) -> Self {
        Self {
            problem: problem.clone(),
            param,
            coordinates: Coordinates::new(problem, state),
            solvers: Default::default(),
            shortenings: 0,
            budget: MOST_TOTAL_STEPS,
        }
    }

    /// The number of shooting coordinates.
    pub fn dimension(&self) -> usize {
        self.coordinates.dimension()
    }

    /// A state in shooting coordinates.
    pub fn place(&self, state: &[f64]) -> Vector {
        self.coordinates.place(state)
    }

    /// The inverse of [`Self::place`].
    pub fn state(&self, place: &Vector) -> Vec<f64> {
        self.coordinates.state(self.problem.start(), place)
    }

    fn set_value(&mut self, value: f64) -> Result<(), CycleFailure> {
        let Some(param) = self.param else {
            return Ok(());
        };
        self.problem.set(param, value);
        self.coordinates.follow(&self.problem)
    }
}
