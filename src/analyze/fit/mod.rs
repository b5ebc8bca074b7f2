//! Fits parameters and starts to observations by least squares.
//!
//! `residuals` compares the model with the data, `minimize` lowers the sum of squares, and `normal`
//! holds the linear algebra that it shares with the standard errors.

mod minimize;
mod normal;
mod residuals;

use self::minimize::{Minimum, minimize};
use self::normal::NormalMatrix;
use self::residuals::Residuals;
use super::algebra::Vector;
use super::{FitError, Outcome};
use crate::language::Time;
use crate::solve::Problem;

/// 320 MB of numbers.
const MOST_JACOBIAN_ENTRIES: usize = 40_000_000;
/// A time this close to a whole step is that step, as rounded in a table.
const STEP_SLACK: f64 = 1e-6;
/// The stages of a lengthening record are these parts of it.
const STAGE_DIVISORS: [usize; 3] = [8, 4, 2];
/// A sum of squares that is lower by less than this share belongs to the same minimum.
const SAME_MINIMUM: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Observation {
    pub time: f64,
    /// A variable, or a `show` counted after the variables.
    pub column: usize,
    pub value: f64,
}

#[derive(Clone, Debug)]
pub struct Fit {
    pub values: Vec<f64>,
    /// Standard errors; infinite for a value that the data do not determine.
    pub errors: Vec<f64>,
    /// The residual sum of squares.
    pub rss: f64,
    /// Of the observations.
    pub count: usize,
}

/// Adjusts the quantities `free` to `observations`, which are in order of time. With `is_log` their
/// logarithms are compared.
pub fn fit(
    problem: &Problem,
    free: &[usize],
    observations: &[Observation],
    is_log: bool,
) -> Outcome<Fit> {
    let residuals = Residuals {
        problem,
        free,
        observations,
        is_log,
    };
    check(&residuals)?;

    let guess = Vector::from_fn(free.len(), |index, _| problem.values()[free[index]]);
    let direct = minimize(&residuals, guess.clone());
    let staged = minimize_by_stages(&residuals, guess);
    let best = match (direct, staged) {
        (Ok(direct), Ok(staged)) if staged.rss < direct.rss * (1.0 - SAME_MINIMUM) => staged,
        (Ok(best), _) | (_, Ok(best)) => best,
        (Err(error), Err(_)) => return Err(error),
    };
    problem.cancel.check()?;

    let variance = best.rss / (observations.len() - free.len()) as f64;
    let normal = NormalMatrix::new(&residuals.jacobian(&best.values)?);
    Ok(Fit {
        values: best.values.as_slice().to_vec(),
        errors: normal.standard_errors(variance),
        rss: best.rss,
        count: observations.len(),
    })
}

fn check(residuals: &Residuals) -> Result<(), FitError> {
    let observations = residuals.observations.len();
    let free = residuals.free.len();
    if free == 0 || observations <= free {
        return Err(FitError::TooFewObservations { observations, free });
    }
    if observations * free > MOST_JACOBIAN_ENTRIES {
        let limit = MOST_JACOBIAN_ENTRIES;
        return Err(FitError::TooLarge { limit });
    }

    for &Observation { time, value, .. } in residuals.observations {
        if residuals.is_log && value <= 0.0 {
            return Err(FitError::NotPositive { value, time });
        }
    }
    let time = residuals.problem.model().time();
    let is_missed = |observation: &Observation| is_between_steps(time, observation.time);
    if residuals.observations.iter().any(is_missed) {
        return Err(FitError::BetweenSteps);
    }
    Ok(())
}

fn is_between_steps(time: Time, moment: f64) -> bool {
    match time {
        Time::Continuous => false,
        Time::Discrete => (moment - moment.round()).abs() > STEP_SLACK,
    }
}

/// An oscillation that starts out of phase traps a fit. Lengthening the record by stages often
/// escapes that.
fn minimize_by_stages(whole: &Residuals, mut guess: Vector) -> Outcome<Minimum> {
    for divisor in STAGE_DIVISORS {
        let count = whole.observations.len() / divisor;
        let stage = Residuals {
            observations: &whole.observations[..count],
            ..*whole
        };
        let has_enough_data = count > 2 * whole.free.len();
        if has_enough_data && let Ok(minimum) = minimize(&stage, guess.clone()) {
            guess = minimum.values;
        }
    }
    minimize(whole, guess)
}
