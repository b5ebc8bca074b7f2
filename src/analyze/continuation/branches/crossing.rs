//! Switches onto the branch that crosses another, at a transcritical point or a pitchfork.
//!
//! There the equations are singular in two directions. One is the known branch's tangent. A plane
//! across the other, a little way off, cuts the second branch and not the first.

use nalgebra::DMatrix;

use super::curve::EquilibriumCurve;
use crate::analyze::algebra::{Vector, null_vector};
use crate::analyze::continuation::path::{self, Curve, PathPoint};
use crate::solve::Complex;

/// As a share of the scales. Any nearer, a point would pass for one of the known branch.
const DEPARTURE: f64 = 2e-3;

/// Points of the other branch, on either side of a point of the known one.
pub fn departures(curve: &mut EquilibriumCurve, crossing: &PathPoint) -> Vec<PathPoint> {
    let Some(across) = direction_across(curve, crossing) else {
        return Vec::new();
    };
    let depart = |distance: f64| {
        let guess = &crossing.point + &across * distance;
        path::correct(curve, &guess, &across).ok()
    };
    [DEPARTURE, -DEPARTURE]
        .into_iter()
        .filter_map(depart)
        .collect()
}

/// Its length is 1 in units of the scales.
fn direction_across(curve: &mut EquilibriumCurve, crossing: &PathPoint) -> Option<Vector> {
    let scales = curve.scales(&crossing.point);
    let heading = crossing.tangent.component_div(&scales).normalize();
    let (_, jacobian) = curve.linearize(&crossing.point)?;
    let last = jacobian.nrows();
    let bordered = DMatrix::from_fn(last + 1, last + 1, |row, column| {
        Complex::from(if row == last {
            heading[column]
        } else {
            jacobian[(row, column)] * scales[column] / scales[row]
        })
    });
    let direction = null_vector(&bordered)?.map(|entry| entry.re);
    Some(direction.component_mul(&scales))
}
