//! The cycle that solved unknowns describe, with its Floquet multipliers.
//!
//! In the plane the one multiplier is the growth of areas, by Liouville's formula, which is exact
//! even for a multiplier of e^1000. Elsewhere, and where the rates jump, the monodromy matrix is
//! the product of the legs' derivatives, from central differences.

use nalgebra::DMatrix;

use super::legs::Leg;
use super::{Layout, Sample, Shooter};
use crate::analyze::algebra::{Vector, eigenvalues, unit};
use crate::analyze::cycle::{Cycle, CycleFailure, Multiplier};
use crate::language::Time;

/// The error of a multiplier from Liouville's formula, and of one from differences.
const LIOUVILLE_ERROR: f64 = 1e-7;
const DIFFERENCE_ERROR: f64 = 1e-5;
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
    ) -> Result<Solution, CycleFailure> {
        let turn = self.trajectory(layout, unknowns)?;
        let end = turn.last().ok_or(CycleFailure::Stationary)?;
        let state = |sample: &Sample| self.state(&self.coordinates.without_absent(&sample.place));
        let states = turn.iter().flat_map(state).collect();
        let times = turn.iter().map(|sample| sample.time).collect();
        let mut cycle = Cycle::new(Time::Continuous, layout.value_at(unknowns), times, states);

        if self.dimension() == 2 && self.is_smooth() {
            cycle.multipliers = vec![Multiplier::from_logarithm(end.volume)];
            cycle.multiplier_error = LIOUVILLE_ERROR;
        } else {
            cycle.multipliers = self.multipliers_by_differences(layout, unknowns)?;
            cycle.multiplier_error = DIFFERENCE_ERROR;
        }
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
    ) -> Result<Vec<Multiplier>, CycleFailure> {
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

        let values = eigenvalues(&monodromy)?.into_iter();
        let mut multipliers: Vec<_> = values.map(Multiplier::new).collect();
        Multiplier::sort(&mut multipliers);
        Ok(multipliers)
    }

    /// How a leg's end moves with its start.
    fn leg_derivative(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
    ) -> Result<DMatrix<f64>, CycleFailure> {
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
