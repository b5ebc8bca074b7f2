//! Least squares by Levenberg and Marquardt, with the Jacobian by central differences on tight solutions.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::{FitError, Outcome};
// BRIDGE
#[allow(dead_code, unused_imports)]
pub use super::bridges::fit;
use crate::solve::{Problem, motion};

const MOST_ITERATIONS: usize = 300;
/// A fit has converged when even an undamped step would lower the sum of squares by less than this share.
const CONVERGED: f64 = 1e-10;
const MOST_JACOBIAN_ENTRIES: usize = 40_000_000;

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
    pub rss: f64,
    pub count: usize,
}

struct Task<'a> {
    problem: &'a Problem,
    free: &'a [usize],
    observations: &'a [Observation],
    is_log: bool,
}

/// Adjusts the quantities `free` to `observations`, which are in order of time.
pub fn fit_v2(
    problem: &Problem,
    free: &[usize],
    observations: &[Observation],
    is_log: bool,
) -> Outcome<Fit> {
    if free.is_empty() || observations.len() <= free.len() {
        return Err(FitError::TooFewObservations {
            observations: observations.len(),
            free: free.len(),
        }
        .into());
    } else if observations.len() * free.len() > MOST_JACOBIAN_ENTRIES {
        return Err(FitError::TooLarge {
            limit: MOST_JACOBIAN_ENTRIES,
        }
        .into());
    } else if let Some(bad) = observations
        .iter()
        .find(|observation| is_log && observation.value <= 0.0)
    {
        return Err(FitError::NotPositive {
            value: bad.value,
            time: bad.time,
        }
        .into());
    } else if problem.model().is_discrete()
        && observations
            .iter()
            .any(|observation| (observation.time - observation.time.round()).abs() > 1e-6)
    {
        return Err(FitError::BetweenSteps.into());
    }
    let task = |count: usize| Task {
        problem,
        free,
        observations: &observations[..count],
        is_log,
    };
    let guess = DVector::from_iterator(
        free.len(),
        free.iter().map(|&quantity| problem.values()[quantity]),
    );
    let whole = task(observations.len());
    let direct = whole.minimize(guess.clone());
    // An oscillation that starts out of phase traps a fit. Lengthening the record by stages often escapes that.
    let stages = [8, 4, 2]
        .map(|part| observations.len() / part)
        .into_iter()
        .filter(|&count| count > 2 * free.len());
    let staged = whole.minimize(stages.fold(guess, |guess, count| {
        task(count)
            .minimize(guess.clone())
            .map_or(guess, |(values, _)| values)
    }));
    let (values, rss) = match (direct, staged) {
        (Ok(direct), Ok(staged)) if staged.1 < direct.1 * (1.0 - 1e-6) => staged,
        (Ok(best), _) | (_, Ok(best)) => best,
        (Err(failure), _) => return Err(failure),
    };
    problem.cancel.check()?;
    let variance = rss / (observations.len() - free.len()) as f64;
    let errors = standard_errors(&whole.jacobian(&values)?, variance);
    Ok(Fit {
        values: values.as_slice().to_vec(),
        errors,
        rss,
        count: observations.len(),
    })
}

/// The normal matrix with unit diagonal, and the columns' lengths.
fn normal_matrix(jacobian: &DMatrix<f64>) -> (DMatrix<f64>, DVector<f64>) {
    let normal = jacobian.tr_mul(jacobian);
    let lengths = normal.diagonal().map(|square| square.sqrt().max(1e-150));
    (
        normal.component_div(&(&lengths * lengths.transpose())),
        lengths,
    )
}

fn standard_errors(jacobian: &DMatrix<f64>, variance: f64) -> Vec<f64> {
    let (normal, lengths) = normal_matrix(jacobian);
    // With a bound on its iterations, because it would never end on a matrix that has overflowed.
    let Some(eigen) = normal.try_symmetric_eigen(f64::EPSILON, 1000 * lengths.len()) else {
        return vec![f64::INFINITY; lengths.len()];
    };
    let error = |row: usize| {
        let terms = eigen
            .eigenvalues
            .iter()
            .zip(
                eigen
                    .eigenvectors
                    .row(row)
                    .into_owned()
                    .iter()
                    .copied()
                    .collect::<Vec<_>>(),
            )
            .map(|(&value, share)| match value {
                1e-11.. => share * share / value,
                _ if share.abs() > 1e-3 => f64::INFINITY,
                _ => 0.0,
            });
        let sum: f64 = terms.sum();
        if sum.is_finite() {
            (variance * sum).sqrt() / lengths[row]
        } else {
            sum
        }
    };
    (0..lengths.len()).map(error).collect()
}

impl Task<'_> {
    fn residuals(&self, values: &DVector<f64>) -> Outcome<DVector<f64>> {
        let mut problem = self.problem.clone();
        self.free
            .iter()
            .zip(values)
            .for_each(|(&quantity, &value)| problem.set(quantity, value));
        let mut motion = motion(
            &problem,
            self.observations[self.observations.len() - 1].time,
        )?;
        let mut row = vec![0.0; problem.model().dimension() + problem.model().shows.len()];
        let mut residuals = DVector::zeros(self.observations.len());
        for (residual, observation) in residuals.iter_mut().zip(self.observations) {
            motion.observe(observation.time, &mut row)?;
            let modelled = row[observation.column];
            *residual = if self.is_log {
                (modelled / observation.value).ln()
            } else {
                modelled - observation.value
            };
            if !(*residual * *residual).is_finite() {
                return Err(FitError::NotComparable {
                    value: modelled,
                    time: observation.time,
                }
                .into());
            }
        }
        Ok(residuals)
    }

    fn jacobian(&self, values: &DVector<f64>) -> Outcome<DMatrix<f64>> {
        let column = |index: usize| {
            let range = self.problem.model().quantities[self.free[index]].range;
            let step = 1e-5
                * values[index].abs().max(
                    if values[index] == 0.0 { 1e-2 } else { 1e-6 }
                        * range.map_or(1.0, super::width).min(1.0),
                );
            let at = |shift: f64| {
                let mut moved = values.clone();
                moved[index] += shift;
                self.residuals(&moved)
            };
            // One side may be out of bounds, as below a lag of zero.
            match (at(step), at(-step)) {
                (Ok(above), Ok(below)) => Ok((above - below) / (2.0 * step)),
                (Ok(above), Err(_)) => Ok((above - at(0.0)?) / step),
                (Err(_), below) => Ok((at(0.0)? - below?) / step),
            }
        };
        Ok(DMatrix::from_columns(
            &(0..values.len())
                .into_par_iter()
                .map(column)
                .collect::<Outcome<Vec<_>>>()?,
        ))
    }

    fn minimize(&self, mut values: DVector<f64>) -> Outcome<(DVector<f64>, f64)> {
        let mut residuals = self
            .residuals(&values)
            .map_err(|failure| FitError::CannotStart(Box::new(failure)))?;
        let mut damping = 1e-2;
        for _ in 0..MOST_ITERATIONS {
            let jacobian = self.jacobian(&values)?;
            let (normal, lengths) = normal_matrix(&jacobian);
            let gradient = jacobian.tr_mul(&residuals).component_div(&lengths);
            let step = |damping: f64| {
                (&normal + DMatrix::from_diagonal_element(values.len(), values.len(), damping))
                    .lu()
                    .solve(&gradient)
            };
            let rss = residuals.norm_squared();
            if step(1e-9).is_some_and(|step| step.dot(&gradient) <= CONVERGED * rss) {
                return Ok((values, rss));
            }
            (values, residuals) = loop {
                self.problem.cancel.check()?;
                let trial = step(damping).map(|step| &values - step.component_div(&lengths));
                match trial.and_then(|trial| Some((self.residuals(&trial).ok()?, trial))) {
                    Some((better, trial)) if better.norm_squared() < rss => break (trial, better),
                    // No step, however short, helps: this is the minimum to within the solver's noise.
                    _ if damping > 1e9 => return Ok((values, rss)),
                    _ => damping *= 5.0,
                }
            };
            damping = (damping / 6.0).max(1e-12);
        }
        Err(FitError::NotConverged {
            iterations: MOST_ITERATIONS,
        }
        .into())
    }
}
