//! Brings a point onto a curve, by Newton's method on the bordered system.
//!
//! The border is one more equation, which keeps the point within a plane across the curve. It makes
//! the system regular at a fold, and the same matrix gives the tangent.

use nalgebra::DMatrix;

use super::{Curve, PathPoint};
use crate::analyze::algebra::{Vector, all_finite, unit};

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
    #[error("the equations are not defined there")]
    Undefined,
    #[error("the equations are singular there")]
    Singular,
    #[error("Newton's steps grow")]
    Diverged,
    #[error("Newton's method did not converge")]
    NotConverged,
    #[error("the curve turns too sharply")]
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
    let mut previous = f64::INFINITY;
    for _ in 0..MOST_ITERATIONS {
        let (residual, jacobian) = curve.linearize(&point).ok_or(CorrectorFailure::Undefined)?;
        let step = solve_bordered(&jacobian, &scales, &border, residual.push(0.0))?;
        let size = step.amax();
        point -= step.component_mul(&scales);

        if has_converged(size, previous) && curve.is_solved(&point) {
            let along_border = unit(point.len(), point.len() - 1);
            let scaled = solve_bordered(&jacobian, &scales, &border, along_border)?;
            let tangent = scaled.component_mul(&scales);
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

/// Solves the Jacobian, with `border` as one more row, for unknowns in units of their scales.
fn solve_bordered(
    jacobian: &DMatrix<f64>,
    scales: &Vector,
    border: &Vector,
    mut right: Vector,
) -> Result<Vector, CorrectorFailure> {
    let last = jacobian.nrows();
    let mut matrix = DMatrix::from_fn(last + 1, last + 1, |row, column| {
        if row == last {
            border[column]
        } else {
            jacobian[(row, column)] * scales[column]
        }
    });
    // With rows of unit size, the choice of pivots does not depend on the equations' units.
    for row in 0..last {
        let size = matrix.row(row).amax();
        matrix.row_mut(row).unscale_mut(size);
        right[row] /= size;
    }

    match matrix.lu().solve(&right) {
        Some(solution) if all_finite(&solution) => Ok(solution),
        _ => Err(CorrectorFailure::Singular),
    }
}
