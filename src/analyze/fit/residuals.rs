//! The differences between a model and the data, as functions of the free values.
//!
//! Their Jacobian comes from central differences of tight solutions. That serves alike for every
//! kind of model, and for every free value, be it a start, a lag or the time of an event.

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::Observation;
use crate::analyze::algebra::Vector;
use crate::analyze::{FitError, Outcome, width};
use crate::solve::{Problem, Sampler};

/// The step of a difference, as a share of the value: the root of the solver's usual tolerance.
const DIFFERENCE_STEP: f64 = 1e-5;
/// A value counts as at least this share of its range, or of 1 if that is less. One of exactly zero
/// says nothing of its own size, and gets the larger share.
const LEAST_SIZE: f64 = 1e-6;
const SIZE_OF_ZERO: f64 = 1e-2;

pub struct Residuals<'a> {
    pub problem: &'a Problem,
    /// The quantities that are adjusted.
    pub free: &'a [usize],
    pub observations: &'a [Observation],
    pub is_log: bool,
}

impl Residuals<'_> {
    /// One for each observation.
    pub fn at(&self, values: &Vector) -> Outcome<Vector> {
        let mut problem = self.problem.clone();
        for (&quantity, &value) in self.free.iter().zip(values) {
            problem.set(quantity, value);
        }
        let horizon = self.observations[self.observations.len() - 1].time;
        let mut sampler = Sampler::new(&problem, horizon)?;
        let mut row = vec![0.0; problem.model().dimension() + problem.model().shows.len()];

        let mut residuals = Vector::zeros(self.observations.len());
        for (residual, observation) in residuals.iter_mut().zip(self.observations) {
            sampler.observe(observation.time, &mut row)?;
            *residual = self.compare(row[observation.column], observation)?;
        }
        Ok(residuals)
    }

    fn compare(&self, value: f64, observation: &Observation) -> Result<f64, FitError> {
        let residual = if self.is_log {
            (value / observation.value).ln()
        } else {
            value - observation.value
        };
        if (residual * residual).is_finite() {
            Ok(residual)
        } else {
            let time = observation.time;
            Err(FitError::NotComparable { value, time })
        }
    }

    pub fn jacobian(&self, values: &Vector) -> Outcome<DMatrix<f64>> {
        let columns: Outcome<Vec<Vector>> = (0..values.len())
            .into_par_iter()
            .map(|index| self.derivative(values, index))
            .collect();
        Ok(DMatrix::from_columns(&columns?))
    }

    fn derivative(&self, values: &Vector, index: usize) -> Outcome<Vector> {
        let step = self.difference_step(index, values[index]);
        let at = |shift: f64| {
            let mut moved = values.clone();
            moved[index] += shift;
            self.at(&moved)
        };
        // One side may be out of bounds, as below a lag of zero.
        match (at(step), at(-step)) {
            (Ok(above), Ok(below)) => Ok((above - below) / (2.0 * step)),
            (Ok(above), Err(_)) => Ok((above - at(0.0)?) / step),
            (Err(_), below) => Ok((at(0.0)? - below?) / step),
        }
    }

    fn difference_step(&self, index: usize, value: f64) -> f64 {
        let range = self.problem.model().quantities[self.free[index]].range;
        let unit = range.map_or(1.0, width).min(1.0);
        let least_share = if value == 0.0 {
            SIZE_OF_ZERO
        } else {
            LEAST_SIZE
        };
        DIFFERENCE_STEP * value.abs().max(least_share * unit)
    }
}
