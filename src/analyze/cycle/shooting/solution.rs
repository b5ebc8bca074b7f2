//! The cycle that solved unknowns describe, with its Floquet multipliers.
//!
//! In the plane the one multiplier is the growth of areas, by Liouville's formula, which is exact
//! even for a multiplier of e^1000. Elsewhere, and where the rates jump, the monodromy matrix is
//! the product of the legs' derivatives, from central differences.

use nalgebra::DMatrix;

use super::legs::Leg;
use super::{Layout, Sample, Shooter};
use crate::analyze::algebra::{Vector, eigenvalues, modulus, unit};
use crate::analyze::cycle::{Cycle, Multiplier, ShootingFailure};
use crate::analyze::range_of;
use crate::analyze::tolerance::TINY;
use crate::solve::Complex;

/// The exponential of a little more than this overflows.
const LARGEST_EXPONENT: f64 = 700.0;
/// A backward leg's slope is inverted. A difference cannot tell one smaller than this from zero.
const LEAST_SLOPE: f64 = 1e-12;

#[derive(Clone)]
pub struct Solution {
    pub cycle: Cycle,
    /// The same turn in shooting coordinates, from which the next layout is made.
    pub turn: Vec<Sample>,
}

impl Shooter {
    pub fn solution(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
    ) -> Result<Solution, ShootingFailure> {
        let turn = self.trajectory(layout, unknowns)?;
        let end = turn.last().ok_or(ShootingFailure::Stationary)?;
        let multipliers = if self.dimension() == 2 && self.is_smooth() {
            vec![Multiplier {
                value: end.volume.min(LARGEST_EXPONENT).exp().into(),
                log_modulus: end.volume,
            }]
        } else {
            self.multipliers_by_differences(layout, unknowns)?
        };

        let state = |sample: &Sample| self.state(&self.coordinates.without_absent(&sample.place));
        let states: Vec<f64> = turn.iter().flat_map(state).collect();
        let n = self.problem.start().len();
        let range = |variable: usize| range_of(states[variable..].iter().step_by(n).copied());
        let cycle = Cycle {
            value: layout.value_at(unknowns),
            period: end.time,
            times: turn.iter().map(|sample| sample.time).collect(),
            ranges: (0..n).map(range).collect(),
            states,
            multipliers,
        };
        Ok(Solution { cycle, turn })
    }

    fn is_smooth(&self) -> bool {
        let mut solvers = self.solvers.as_flattened().iter().flatten();
        solvers.all(|solver| !solver.can_jump())
    }

    /// Largest first.
    fn multipliers_by_differences(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
    ) -> Result<Vec<Multiplier>, ShootingFailure> {
        let m = layout.section_dimension();
        let mut monodromy = DMatrix::identity(m, m);
        for &leg in &layout.legs {
            let mut derivative = self.leg_derivative(layout, leg, unknowns)?;
            if leg.backward {
                // Only planar legs run backward, so this matrix is one number.
                derivative = derivative.map(|slope| 1.0 / slope.max(LEAST_SLOPE));
            }
            monodromy = derivative * monodromy;
        }

        let multiplier = |value: Complex| Multiplier {
            value,
            log_modulus: modulus(value).max(TINY).ln(),
        };
        let mut multipliers: Vec<_> = eigenvalues(&monodromy)?
            .into_iter()
            .map(multiplier)
            .collect();
        multipliers.sort_by(|a, b| b.log_modulus.total_cmp(&a.log_modulus));
        Ok(multipliers)
    }

    /// How a leg's end moves with its start.
    fn leg_derivative(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
    ) -> Result<DMatrix<f64>, ShootingFailure> {
        let m = layout.section_dimension();
        let step = layout.central_difference_step();
        let mut derivative = DMatrix::zeros(m, m);
        for column in 0..m {
            let offset = unit(unknowns.len(), leg.from * m + column) * step;
            let above = self.run_leg(layout, leg, &(unknowns + &offset), None)?;
            let below = self.run_leg(layout, leg, &(unknowns - &offset), None)?;
            derivative.set_column(column, &((above - below) / (2.0 * step)));
        }
        Ok(derivative)
    }
}
