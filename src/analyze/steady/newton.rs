//! Newton's method on the steady equations.
//!
//! A step is cut to the size of the variables' ranges, and there is no line search: the callers
//! have many seeds, so it is cheaper to give up on a bad one soon. A singular Jacobian gets the
//! step of least norm, which lets the method land on a continuum of equilibria.

use nalgebra::{DMatrix, DVector};

use super::SteadyEquations;
use crate::analyze::algebra::all_finite;
use crate::analyze::tolerance::ZERO_SHARE;

/// Enough for the linear convergence at a multiple root.
const MOST_ITERATIONS: usize = 80;
/// Steps that stall, or that leave the equations' domain.
const MOST_SETBACKS: usize = 8;
/// A step has stalled if it is longer than this share of the one before.
const STALLED: f64 = 0.95;
/// A stalled step below this share of the sizes is put down to noise, and ends the iteration.
const NOISY_STEP: f64 = 1e-4;
/// The iteration goes on until its steps are this many times smaller than the residual's noise.
const BELOW_NOISE: f64 = 100.0;
/// A variable that falls below this share of itself in one step is heading for zero.
const FALLING: f64 = 0.8;

/// A singular value decomposition at every step is too slow beyond this.
const MOST_SVD_VARIABLES: usize = 50;
const MOST_SVD_ITERATIONS: usize = 200;
/// A singular value this small beside the largest entry is rounding.
const SINGULAR_CUTOFF: f64 = 1e-12;

/// Why Newton's method gave no root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NewtonFailure {
    #[error("the equations are not defined there")]
    Undefined,
    #[error("the Jacobian is singular")]
    Singular,
    #[error("Newton's steps do not shrink")]
    NoProgress,
    #[error("Newton's method stopped at a point that is no solution")]
    NotARoot,
    #[error("Newton's method did not converge")]
    NotConverged,
    #[error("cancelled")]
    Cancelled,
}

impl SteadyEquations {
    /// Newton's method from `guess`. `sizes` are the widths of the variables' ranges.
    pub fn refine(&mut self, guess: &[f64], sizes: &[f64]) -> Result<Vec<f64>, NewtonFailure> {
        let mut state = guess.to_vec();
        let mut earlier = guess.to_vec();
        let mut last_length = f64::INFINITY;
        let mut setbacks = 0;
        for _ in 0..MOST_ITERATIONS {
            let setback = match self.find_step(&state, sizes) {
                Ok(()) => {
                    let length = scaled_length(&self.step, sizes);
                    let has_stalled = length > STALLED * last_length;
                    if self.is_step_negligible(&state) || (has_stalled && length < NOISY_STEP) {
                        return self.accept(state, NewtonFailure::NotARoot);
                    }
                    earlier.copy_from_slice(&state);
                    self.take_step(&mut state, sizes, length);
                    last_length = length;
                    has_stalled.then_some(NewtonFailure::NoProgress)
                }
                Err(NewtonFailure::Undefined) => {
                    for (x, earlier) in state.iter_mut().zip(&earlier) {
                        *x = (*x + earlier) / 2.0;
                    }
                    Some(NewtonFailure::Undefined)
                }
                Err(failure) => return self.accept(state, failure),
            };

            if let Some(failure) = setback {
                setbacks += 1;
                if setbacks > MOST_SETBACKS {
                    return Err(failure);
                }
            }
            if self.problem.cancel.is_due() {
                return Err(NewtonFailure::Cancelled);
            }
        }
        self.accept(state, NewtonFailure::NotConverged)
    }

    /// Where one whole step of Newton's method leads.
    pub fn newton_image(
        &mut self,
        state: &[f64],
        sizes: &[f64],
    ) -> Result<Vec<f64>, NewtonFailure> {
        self.find_step(state, sizes)?;
        let moved = state.iter().zip(&self.step).map(|(x, step)| x - step);
        Ok(moved.collect())
    }

    /// However the iteration ended, the residual decides whether it has found a root.
    fn accept(
        &mut self,
        state: Vec<f64>,
        otherwise: NewtonFailure,
    ) -> Result<Vec<f64>, NewtonFailure> {
        if self.is_at_rest(&state) {
            Ok(state)
        } else {
            Err(otherwise)
        }
    }

    /// Leaves Newton's step from `state` in `self.step`.
    fn find_step(&mut self, state: &[f64], sizes: &[f64]) -> Result<(), NewtonFailure> {
        self.evaluate(state).ok_or(NewtonFailure::Undefined)?;
        let n = sizes.len();
        let (residual, jacobian) = self.outputs.split_at(n);
        if self.lu.factor(|row, column| jacobian[column * n + row]) {
            self.step.copy_from_slice(residual);
            self.lu.solve(&mut self.step);
        } else {
            self.step = shortest_step(residual, jacobian, sizes).ok_or(NewtonFailure::Singular)?;
        }

        if all_finite(&self.step) {
            Ok(())
        } else {
            Err(NewtonFailure::Singular)
        }
    }

    fn is_step_negligible(&self, state: &[f64]) -> bool {
        let share = (self.noise() / BELOW_NOISE).max(f64::EPSILON);
        let mut variables = self.step.iter().zip(state);
        variables.all(|(step, x)| step.abs() <= share * x.abs())
    }

    /// Moves by the step, which has this scaled length, or by 1 in its direction if that is less.
    fn take_step(&self, state: &mut [f64], sizes: &[f64], length: f64) {
        for (variable, x) in state.iter_mut().enumerate() {
            let next = *x - self.step[variable] / length.max(1.0);
            // Newton only approaches an exact zero, and rounding can move it off one. A true root
            // this small is still found from beside it.
            let is_falling = next.abs() < FALLING * x.abs();
            let rests_at_zero = *x == 0.0 && self.outputs[variable] == 0.0;
            let is_tiny = next.abs() < ZERO_SHARE * sizes[variable];
            let is_zero = is_tiny && (is_falling || rests_at_zero);
            *x = if is_zero { 0.0 } else { next };
        }
    }
}

/// The largest entry, as a share of its size.
fn scaled_length(step: &[f64], sizes: &[f64]) -> f64 {
    let shares = step
        .iter()
        .zip(sizes)
        .map(|(step, size)| (step / size).abs());
    shares.fold(0.0, f64::max)
}

/// The least-squares step of least norm, in units of the sizes.
fn shortest_step(residual: &[f64], jacobian: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
    let n = sizes.len();
    if n > MOST_SVD_VARIABLES || !all_finite(jacobian) {
        return None;
    }
    let scaled = DMatrix::from_fn(n, n, |row, column| {
        jacobian[column * n + row] * sizes[column]
    });
    let cutoff = SINGULAR_CUTOFF * scaled.amax();
    let svd = scaled.try_svd(true, true, f64::EPSILON, MOST_SVD_ITERATIONS)?;
    let shares = svd
        .solve(&DVector::from_column_slice(residual), cutoff)
        .ok()?;
    let step = shares.iter().zip(sizes).map(|(share, size)| share * size);
    Some(step.collect())
}
