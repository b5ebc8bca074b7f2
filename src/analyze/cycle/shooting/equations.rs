//! The shooting equations: each leg must end where the next starts.
//!
//! Their derivatives come from forward differences, which serve because no leg expands much.

use nalgebra::DMatrix;

use super::legs::Leg;
use super::{Layout, Shooter};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::cycle::CycleFailure;

/// The step of a difference quotient is this many times shorter than the one that would balance
/// noise against curvature on the scale of the whole cycle…
const STEP_DIVISOR: f64 = 10.0;
/// …and is never more than this share of the extents.
const LONGEST_STEP: f64 = 1e-3;

/// Near a canard the mismatch is linear in the parameter only over a range of order ε. So the step
/// in the parameter is shortened by this factor, up to so many times…
const SHORTENING: f64 = 0.03;
const MOST_SHORTENINGS: i32 = 5;
/// …until it changes the mismatch by less than this many of the anchors' steps.
const LINEAR_CHANGE: f64 = 100.0;
/// Below this many, a step that is shortened once less would have passed too.
const AMPLY_LINEAR_CHANGE: f64 = 3.0;

impl Layout {
    fn forward_difference_step(&self) -> f64 {
        (self.noise.sqrt() / STEP_DIVISOR).min(LONGEST_STEP)
    }

    pub(super) fn central_difference_step(&self) -> f64 {
        (self.noise.cbrt() / STEP_DIVISOR).min(LONGEST_STEP)
    }

    /// The first row of a leg's mismatch, and its sign. Both are those of the same stretch run
    /// forward.
    fn row_and_sign(&self, leg: Leg) -> (usize, f64) {
        if leg.backward {
            (leg.from * self.section_dimension(), -1.0)
        } else {
            (leg.to * self.section_dimension(), 1.0)
        }
    }
}

impl Shooter {
    /// The mismatch of each leg. Its Jacobian by the anchors has the sign of det(1 - monodromy).
    pub fn residual(&mut self, layout: &Layout, unknowns: &Vector) -> Result<Vector, CycleFailure> {
        let mut residual = Vector::zeros(unknowns.len() - 1);
        for &leg in &layout.legs {
            self.write_mismatch(layout, leg, unknowns, &mut residual)?;
        }
        Ok(residual)
    }

    fn write_mismatch(
        &mut self,
        layout: &Layout,
        leg: Leg,
        unknowns: &Vector,
        residual: &mut Vector,
    ) -> Result<(), CycleFailure> {
        let m = layout.section_dimension();
        let gap = unknowns.rows(leg.to * m, m) - self.run_leg(layout, leg, unknowns, None)?;
        let (row, sign) = layout.row_and_sign(leg);
        residual.rows_mut(row, m).copy_from(&(gap * sign));
        Ok(())
    }

    /// By the anchors and then by the parameter.
    pub fn jacobian(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
    ) -> Result<DMatrix<f64>, CycleFailure> {
        let residual = self.residual(layout, unknowns)?;
        let by_anchors = self.jacobian_by_anchors(layout, unknowns, &residual)?;
        let by_value = self.derivative_by_value(layout, unknowns, &residual)?;

        let last = unknowns.len() - 1;
        let mut jacobian = by_anchors.insert_column(last, 0.0);
        jacobian.set_column(last, &by_value);
        Ok(jacobian)
    }

    /// `residual` is that at `unknowns`. Only the legs that start at a moved anchor are run again.
    pub fn jacobian_by_anchors(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
        residual: &Vector,
    ) -> Result<DMatrix<f64>, CycleFailure> {
        let m = layout.section_dimension();
        let step = layout.forward_difference_step();
        let mut jacobian = DMatrix::zeros(residual.len(), residual.len());
        for column in 0..residual.len() {
            let section = column / m;
            let mut moved = unknowns.clone();
            moved[column] += step;

            let mut changed = residual.clone();
            for &leg in &layout.legs {
                if leg.from == section {
                    self.write_mismatch(layout, leg, &moved, &mut changed)?;
                } else if leg.to == section {
                    let (row, sign) = layout.row_and_sign(leg);
                    changed[row + column % m] += sign * step;
                }
            }
            jacobian.set_column(column, &((changed - residual) / step));
        }
        Ok(jacobian)
    }

    fn derivative_by_value(
        &mut self,
        layout: &Layout,
        unknowns: &Vector,
        residual: &Vector,
    ) -> Result<Vector, CycleFailure> {
        let anchor_step = layout.forward_difference_step();
        let along_value = unit(unknowns.len(), unknowns.len() - 1);
        let mut failure = CycleFailure::TooSensitive;
        let first = self.shortenings;
        for shortenings in first..=MOST_SHORTENINGS {
            let step = anchor_step * SHORTENING.powi(shortenings);
            let change = match self.residual(layout, &(unknowns + &along_value * step)) {
                Ok(moved) => moved - residual,
                Err(cause) => {
                    failure = cause;
                    continue;
                }
            };

            // The next cycle starts from this step, or from a longer one if there is room for it.
            let has_room = change.amax() < AMPLY_LINEAR_CHANGE * anchor_step;
            self.shortenings = (shortenings - i32::from(has_room)).max(0);
            if change.amax() < LINEAR_CHANGE * anchor_step {
                return Ok(change / step);
            }
            failure = CycleFailure::TooSensitive;
        }
        Err(failure)
    }
}
