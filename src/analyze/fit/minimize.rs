//! The method of Levenberg and Marquardt.
//!
//! Near the minimum it is Gauss–Newton, which needs few solutions of the model. Far from it,
//! damping shortens the step until the sum of squares falls, also past values at which the model
//! fails.

use super::normal::NormalMatrix;
use super::residuals::Residuals;
use crate::analyze::algebra::Vector;
use crate::analyze::{FitError, Outcome};

const MOST_ITERATIONS: usize = 300;
/// A fit has converged when even an undamped step would lower the sum of squares by less than this
/// share.
const CONVERGED: f64 = 1e-10;

/// Damping is added to a diagonal of ones.
const FIRST_DAMPING: f64 = 1e-2;
const LEAST_DAMPING: f64 = 1e-12;
/// As good as none, but enough to solve for a step when the data do not determine a value.
const SLIGHT_DAMPING: f64 = 1e-9;
/// If no step helps even with this, the values are the minimum to within the solver's noise.
const MOST_DAMPING: f64 = 1e9;
/// The factor after a step that fails, and the divisor after one that succeeds.
const DAMPING_RISE: f64 = 5.0;
const DAMPING_FALL: f64 = 6.0;

pub struct Minimum {
    pub values: Vector,
    /// The residual sum of squares.
    pub rss: f64,
}

/// The local minimum that is reached from `values`.
pub fn minimize(task: &Residuals, mut values: Vector) -> Outcome<Minimum> {
    let mut residuals = task
        .at(&values)
        .map_err(|error| FitError::CannotStart(Box::new(error)))?;
    let mut damping = FIRST_DAMPING;
    for _ in 0..MOST_ITERATIONS {
        let jacobian = task.jacobian(&values)?;
        let normal = NormalMatrix::new(&jacobian);
        let gradient = jacobian.tr_mul(&residuals).component_div(&normal.lengths);
        let rss = residuals.norm_squared();
        if let Some(step) = normal.solve_damped(SLIGHT_DAMPING, &gradient)
            && step.dot(&gradient) <= CONVERGED * rss
        {
            return Ok(Minimum { values, rss });
        }

        loop {
            task.problem.cancel.check()?;
            if let Some(step) = normal.solve_damped(damping, &gradient) {
                let trial = &values - step.component_div(&normal.lengths);
                if let Ok(trial_residuals) = task.at(&trial)
                    && trial_residuals.norm_squared() < rss
                {
                    values = trial;
                    residuals = trial_residuals;
                    break;
                }
            }
            if damping > MOST_DAMPING {
                return Ok(Minimum { values, rss });
            }
            damping *= DAMPING_RISE;
        }
        damping = (damping / DAMPING_FALL).max(LEAST_DAMPING);
    }
    let iterations = MOST_ITERATIONS;
    Err(FitError::NotConverged { iterations }.into())
}
