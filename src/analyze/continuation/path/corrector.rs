//! Brings a point onto a curve, by Newton's method on the bordered system.
//!
//! The border is one more equation, which keeps the point within a plane across the curve. It makes
//! the system regular at a fold, and the same matrix gives the tangent.

use nalgebra::DMatrix;

use super::{Curve, PathPoint};
use crate::analyze::algebra::{Vector, all_finite, unit};
use crate::solve::Lu;

const MOST_ITERATIONS: usize = 12;
/// As shares of the scales: a step that is all rounding, and one that is small.
const NEGLIGIBLE_STEP: f64 = 1e-13;
const SMALL_STEP: f64 = 1e-7;
/// A small step is the last if the next, at the present rate, would be below this…
const NEGLIGIBLE_NEXT_STEP: f64 = 1e-14;
/// …or if it is more than this share of the one before, so that noise sets the pace.
const STALLED: f64 = 0.3;

/// Why no point of the curve was found, or none that could be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CorrectorFailure {
    #[error("the equations are not defined beyond")]
    Undefined,
    #[error("the equations do not single out a way on")]
    Singular,
    #[error("the search for the next point led away from it")]
    Diverged,
    #[error("the search for the next point did not settle")]
    NotConverged,
    #[error("it turns too sharply")]
    SharpTurn,
}

/// The curve's point in the plane through `guess` across `direction`. Its tangent lies on the side
/// of `direction`.
pub fn correct(
    curve: &mut dyn Curve,
    guess: &Vector,
    direction: &Vector,
) -> Result<PathPoint, CorrectorFailure> {
    let scales = curve.scales(guess);
    let border = direction.component_div(&scales).normalize();
    let mut point = guess.clone();
    let mut system = Bordered::new(point.len());
    let mut previous = f64::INFINITY;
    for _ in 0..MOST_ITERATIONS {
        let (residual, jacobian) = curve.linearize(&point).ok_or(CorrectorFailure::Undefined)?;
        system.factor(jacobian, &scales, &border)?;
        let mut step = system.solve(residual.push(0.0))?;
        let size = step.amax();
        step.component_mul_assign(&scales);
        point -= step;

        if has_converged(size, previous) && curve.is_solved(&point) {
            let along_border = unit(point.len(), point.len() - 1);
            let tangent = system.solve(along_border)?.component_mul(&scales);
            return Ok(PathPoint { point, tangent });
        }
        if size > previous {
            return Err(CorrectorFailure::Diverged);
        }
        previous = size;
    }
    Err(CorrectorFailure::NotConverged)
}

/// From the sizes of the last step and of the one before.
fn has_converged(size: f64, previous: f64) -> bool {
    let is_next_negligible = size * size < NEGLIGIBLE_NEXT_STEP * previous.min(1.0);
    let has_stalled = size > STALLED * previous;
    size < NEGLIGIBLE_STEP || (size < SMALL_STEP && (is_next_negligible || has_stalled))
}

/// The factors of a Jacobian with a border as one more row, for unknowns in units of their scales.
struct Bordered {
    lu: Lu<f64>,
    /// With rows of unit size, the choice of pivots does not depend on the equations' units.
    row_sizes: Vec<f64>,
}

impl Bordered {
    fn new(size: usize) -> Self {
        Self {
            lu: Lu::new(size),
            row_sizes: vec![0.0; size - 1],
        }
    }

    fn factor(
        &mut self,
        mut jacobian: DMatrix<f64>,
        scales: &Vector,
        border: &Vector,
    ) -> Result<(), CorrectorFailure> {
        let last = jacobian.nrows();
        let entries = jacobian.as_mut_slice();
        self.row_sizes.fill(0.0);
        for (column, scale) in entries.chunks_exact_mut(last).zip(scales.as_slice()) {
            for (entry, size) in column.iter_mut().zip(&mut self.row_sizes) {
                *entry *= scale;
                *size = size.max(entry.abs());
            }
        }

        let entry = |row: usize, column: usize| match self.row_sizes.get(row) {
            Some(size) => entries[column * last + row] / size,
            None => border[column],
        };
        if self.lu.factor(entry) {
            Ok(())
        } else {
            Err(CorrectorFailure::Singular)
        }
    }

    fn solve(&self, mut right: Vector) -> Result<Vector, CorrectorFailure> {
        for (entry, size) in right.as_mut_slice().iter_mut().zip(&self.row_sizes) {
            *entry /= size;
        }
        self.lu.solve(right.as_mut_slice());
        if all_finite(right.as_slice()) {
            Ok(right)
        } else {
            Err(CorrectorFailure::Singular)
        }
    }
}
