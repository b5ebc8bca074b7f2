//! The equations of a curve, as continuation needs them, with derivatives by differences for the
//! curves that have no exact ones.

use nalgebra::DMatrix;

use crate::analyze::algebra::{Vector, unit};

/// The step of a difference quotient, as a share of the unknown's value…
const DIFFERENCE_STEP: f64 = 1e-6;
/// …which counts as at least this share of its scale, so that an unknown at zero moves too.
const LEAST_VALUE: f64 = 1e-3;

/// Each `None` means that the equations are not defined at that point.
pub trait Curve {
    fn residual(&mut self, point: &Vector) -> Option<Vector>;

    /// The size of each unknown near this point.
    fn scales(&self, point: &Vector) -> Vector;

    /// Whether the point is in the region of interest.
    fn is_inside(&mut self, point: &Vector) -> bool;

    /// Whether a point at which Newton's steps have become small does solve the equations.
    fn is_solved(&mut self, _point: &Vector) -> bool {
        true
    }

    /// The residual and its Jacobian.
    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let residual = self.residual(point)?;
        let mut columns = Vec::new();
        for index in 0..point.len() {
            columns.push(self.one_sided_difference(point, &residual, index)?);
        }
        Some((residual, DMatrix::from_columns(&columns)))
    }

    /// One column of the Jacobian, where the curve is defined on both sides.
    fn central_difference(&mut self, point: &Vector, index: usize) -> Option<Vector> {
        let size = difference_step(point[index], self.scales(point)[index]);
        let step = unit(point.len(), index) * size;
        let above = self.residual(&(point + &step))?;
        let below = self.residual(&(point - &step))?;
        Some((above - below) / (2.0 * size))
    }

    /// One column of the Jacobian, from whichever side is defined.
    fn one_sided_difference(
        &mut self,
        point: &Vector,
        residual: &Vector,
        index: usize,
    ) -> Option<Vector> {
        let size = difference_step(point[index], self.scales(point)[index]);
        for step in [size, -size] {
            let mut moved = point.clone();
            moved[index] += step;
            if let Some(beside) = self.residual(&moved) {
                return Some((beside - residual) / step);
            }
        }
        None
    }
}

fn difference_step(value: f64, scale: f64) -> f64 {
    DIFFERENCE_STEP * scale.min(value.abs().max(LEAST_VALUE * scale))
}
