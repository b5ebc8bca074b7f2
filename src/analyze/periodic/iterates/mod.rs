//! A cycle as a ring of points, each of which one step takes to the next.
//!
//! The step is a map's own, or else the solver's flight over one period of the forcing or from one
//! event to the next. So this serves all that collocation cannot: discrete time, jumps and
//! switches. All points are unknowns, which keeps a long unstable cycle as well posed as a short
//! one. After them come the free parameters.
//!
//! | Module | Job |
//! |---|---|
//! | `step`, `flight` | One step, and its derivatives |
//! | `trail` | The samples of a flight |
//! | `layout` | New equations around a rough turn or a solution |
//! | `links` | The equations, and their linear solver |
//! | `turn` | The multipliers and the samples of a solution |

mod flight;
mod layout;
mod links;
mod step;
mod trail;
mod turn;

use self::step::Stepping;
use super::collocation::coordinates::Coordinates;
use super::{Discretization, Guess, Linearized, Varied};
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::{Cycle, CycleFailure};

/// The error of a step that the solver takes, as a multiple of its tolerance.
const ERROR_PER_TOLERANCE: f64 = 10.0;
/// A step costs as much as this many unknowns of a collocation: by a formula, and by the solver for
/// the orbit and each of its tangents.
const SIZE_OF_FORMULA: usize = 2;
const SIZE_PER_SOLVED_VARIABLE: usize = 100;

pub struct Iterates {
    varied: Varied,
    /// The same for the model whose conserved totals count. Those of a model with jumps must
    /// survive them.
    balanced: Varied,
    stepping: Stepping,
    coordinates: Coordinates,
    /// Of the points.
    count: usize,
    weights: Vector,
}

impl Iterates {
    /// The point at this index, which may go round.
    fn place<'a>(&self, point: &'a Vector, index: usize) -> &'a [f64] {
        let n = self.coordinates.present;
        &point.as_slice()[index % self.count * n..][..n]
    }

    fn absent(&self) -> Vec<usize> {
        let absent = &self.coordinates.all[self.coordinates.present..];
        absent
            .iter()
            .map(|coordinate| coordinate.variable)
            .collect()
    }
}

impl Discretization for Iterates {
    fn varied(&self) -> &Varied {
        &self.varied
    }

    fn weights(&self) -> &Vector {
        &self.weights
    }

    fn size(&self) -> usize {
        if self.varied.problem.model().abilities().is_exact {
            self.weights.len() + SIZE_OF_FORMULA * self.count
        } else {
            SIZE_PER_SOLVED_VARIABLE * self.count * (1 + self.varied.ranges.len())
        }
    }

    fn noise(&self) -> f64 {
        let problem = &self.varied.problem;
        if problem.model().abilities().is_exact {
            f64::EPSILON
        } else {
            ERROR_PER_TOLERANCE * problem.tolerance
        }
    }

    fn residual(&self, point: &Vector) -> Result<Vector, CycleFailure> {
        self.gaps(point)
    }

    fn linearize(
        &self,
        point: &Vector,
        rows: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure> {
        self.factor(point, rows)
    }

    fn cycle(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        self.with_multipliers(point)
    }

    /// There is no mesh.
    fn error(&self, _point: &Vector) -> f64 {
        0.0
    }

    fn adapted(
        &self,
        point: &Vector,
        directions: &[Vector],
        _fineness: f64,
    ) -> Result<Guess, CycleFailure> {
        self.repeated(1, point, directions)
    }

    fn doubled(&self, point: &Vector, directions: &[Vector]) -> Result<Guess, CycleFailure> {
        self.repeated(2, point, directions)
    }

    fn difference_of_halves(&self, point: &Vector) -> f64 {
        if !self.count.is_multiple_of(2 * self.stepping.least_count()) {
            return f64::INFINITY;
        }
        let half = self.count / 2 * self.coordinates.present;
        (point.rows(0, half) - point.rows(half, half)).amax()
    }

    /// A ring that shrinks does so to a shorter ring, where its family turns back.
    fn has_turned_inside_out(&self, _from: &Vector, _to: &Vector) -> bool {
        false
    }
}
