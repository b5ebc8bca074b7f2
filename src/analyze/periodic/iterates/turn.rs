//! A solved ring as a [`Cycle`], with its multipliers.

use nalgebra::DMatrix;

use super::Iterates;
use super::links::Stage;
use super::step::Stepping;
use super::trail::Trail;
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::{Cycle, CycleFailure, Multiplier};
use crate::analyze::periodic::{Discretization, product};

/// The error of a multiplier near the unit circle, as a multiple of that in a point…
const ERROR_PER_NOISE: f64 = 10.0;
/// …and at least what Newton's method leaves.
const LEAST_ERROR: f64 = 1e-10;
/// An invader's growth is first taken to this tolerance, since that may be far faster than the
/// cycle…
const ROUGH_TOLERANCE: f64 = 1e-7;
/// …and to the full one if a multiplier's logarithm is this near to zero.
const NEARLY_NEUTRAL: f64 = 3.0;

impl Iterates {
    pub(super) fn with_multipliers(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        let values = self.varied.values(point);
        let mut stage = self.stage(&values)?;
        let mut state = self.state(&stage.bound, self.place(point, 0));
        let absent = self.absent();
        let mut trail = Trail::from(&state);
        let mut factors = Vec::with_capacity(self.count);
        for index in 0..self.count {
            let image = stage.step.image(index, &state, &absent, Some(&mut trail))?;
            factors.push(self.slopes(&stage.bound, &state, &image));
            state = self.state(&stage.bound, self.place(point, index + 1));
            trail.arrive_at(&state);
        }

        let mut cycle = trail.into_cycle(self.varied.problem.model().time(), values[0]);
        let mut multipliers = of_product(&factors)?;
        multipliers.extend(self.transverse_multipliers(&mut stage, point)?);
        Multiplier::sort(&mut multipliers);
        // An event undoes a shift along the cycle, so that has a multiplier of 0 here and not 1.
        if matches!(self.stepping, Stepping::Return { .. }) && multipliers.len() > 1 {
            multipliers.pop();
        }
        if multipliers.is_empty() {
            return Err(CycleFailure::Stationary);
        }
        cycle.multipliers = multipliers;
        cycle.multiplier_error = LEAST_ERROR.max(ERROR_PER_NOISE * self.noise());
        Ok(cycle)
    }

    fn transverse_multipliers(
        &self,
        stage: &mut Stage,
        point: &Vector,
    ) -> Result<Vec<Multiplier>, CycleFailure> {
        let absent = self.absent();
        if absent.is_empty() {
            return Ok(Vec::new());
        }
        let mut to_tolerance = |tolerance: f64| {
            let mut factors = Vec::new();
            for index in 0..self.count {
                let state = self.state(&stage.bound, self.place(point, index));
                let step = &mut stage.step;
                factors.extend(step.transverse_factors(index, &state, &absent, tolerance)?);
            }
            of_product(&factors)
        };

        let mut multipliers = to_tolerance(ROUGH_TOLERANCE)?;
        let is_nearly_neutral = |each: &Multiplier| each.log_modulus.abs() < NEARLY_NEUTRAL;
        let is_flown = !matches!(self.stepping, Stepping::Map { .. });
        if is_flown && multipliers.iter().any(is_nearly_neutral) {
            multipliers = to_tolerance(self.varied.problem.tolerance)?;
        }
        for multiplier in &mut multipliers {
            multiplier.is_transverse = true;
        }
        Ok(multipliers)
    }
}

fn of_product(factors: &[DMatrix<f64>]) -> Result<Vec<Multiplier>, CycleFailure> {
    if factors[0].is_empty() {
        return Ok(Vec::new());
    }
    if !factors.iter().all(all_finite) {
        return Err(CycleFailure::NotFinite);
    }
    Ok(product::multipliers(factors)?)
}
