//! A solved ring as a [`Cycle`], with its multipliers.

use std::ops::Range;

use nalgebra::DMatrix;

use super::Iterates;
use super::step::Stepping;
use super::trail::Trail;
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::{Cycle, CycleFailure, Multiplier};
use crate::analyze::periodic::{Discretization, product};

/// The error of a multiplier near the unit circle, as a multiple of that in a point…
const ERROR_PER_NOISE: f64 = 10.0;
/// …and at least what Newton's method leaves.
const LEAST_ERROR: f64 = 1e-10;

impl Iterates {
    pub(super) fn turn(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        let values = self.varied.values(point);
        let mut stage = self.stage(&values)?;
        let mut state = self.state(&stage.bound, self.place(point, 0));
        let mut trail = Trail::from(&state);
        let mut factors = Vec::with_capacity(self.count);
        for index in 0..self.count {
            let image = stage.step.image(index, &state, Some(&mut trail))?;
            factors.push(self.slopes(&stage.bound, &state, &image));
            state = self.state(&stage.bound, self.place(point, index + 1));
            trail.arrive_at(&state);
        }

        let mut cycle = trail.into_cycle(self.varied.problem.model().time(), values[0]);
        cycle.multipliers = self.multipliers(&factors)?;
        cycle.multiplier_error = LEAST_ERROR.max(ERROR_PER_NOISE * self.noise());
        Ok(cycle)
    }

    fn multipliers(&self, factors: &[DMatrix<f64>]) -> Result<Vec<Multiplier>, CycleFailure> {
        let present = self.coordinates.present;
        let mut multipliers = of_block(factors, 0..present)?;
        for transverse in of_block(factors, present..self.coordinates.all.len())? {
            multipliers.push(Multiplier {
                is_transverse: true,
                ..transverse
            });
        }
        Multiplier::sort(&mut multipliers);

        // An event undoes a shift along the cycle, so that has a multiplier of 0 here and not 1.
        if matches!(self.stepping, Stepping::Return) && multipliers.len() > 1 {
            multipliers.pop();
        }
        if multipliers.is_empty() {
            return Err(CycleFailure::Stationary);
        }
        Ok(multipliers)
    }
}

/// Those of some coordinates, whose offsets can be followed apart from the others'.
fn of_block(
    factors: &[DMatrix<f64>],
    slots: Range<usize>,
) -> Result<Vec<Multiplier>, CycleFailure> {
    if slots.is_empty() {
        return Ok(Vec::new());
    }
    let corner = (slots.start, slots.start);
    let shape = (slots.len(), slots.len());
    let block = |factor: &DMatrix<f64>| factor.view(corner, shape).into_owned();
    let blocks: Vec<_> = factors.iter().map(block).collect();
    if !blocks.iter().all(all_finite) {
        return Err(CycleFailure::NotFinite);
    }
    Ok(product::multipliers(&blocks)?)
}
