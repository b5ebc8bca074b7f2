//! The stretch of a curve on which its two pairs are the first to lose stability as the control
//! rises.

use super::{DoubleHopfFailure, DoubleHopfPoint, NeutralCurve, Study};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::neutral::NeutralEquations;
use crate::analyze::continuation::path::{self, PathPoint};
use crate::analyze::widths;
use crate::solve::Complex;

/// The real part of a neutral root is below this. A larger one belongs to a third, unstable mode.
const NEUTRAL: f64 = 1e-7;
/// The two pairs.
const NEUTRAL_ROOTS: usize = 4;
/// The step of a difference quotient, as a share of the parameter's value…
const DIFFERENCE_STEP: f64 = 1e-5;
/// …which counts as at least this, so that a parameter at zero moves too.
const LEAST_VALUE: f64 = 1e-3;

impl Study {
    /// Positive while both pairs cross rightward with the control and every other root is stable.
    pub(super) fn onset_margin(&self, curve: &mut NeutralEquations, point: &Vector) -> f64 {
        let others = margin_of_other_roots(curve, point);
        match growth_slopes(curve, point, self.control.0) {
            Ok([first, second]) => first.min(second).min(others),
            Err(_) => -1.0,
        }
    }

    /// The stretch of a path around `seed` on which that margin is positive.
    pub(super) fn stretch_of_onset(
        &self,
        curve: &mut NeutralEquations,
        path: &[PathPoint],
        seed: &PathPoint,
    ) -> NeutralCurve {
        let middle = path
            .iter()
            .position(|on| on.point == seed.point)
            .unwrap_or(0);
        let mut is_beyond = |&index: &usize| self.onset_margin(curve, &path[index].point) <= 0.0;
        let before = (0..middle).rfind(&mut is_beyond);
        let after = (middle..path.len()).find(&mut is_beyond);

        let first = before.map_or(0, |index| index + 1);
        let mut kept = path[first..after.unwrap_or(path.len())].to_vec();
        let mut ends = Vec::new();
        if let Some(index) = before {
            let end = self.end_after(curve, path, index);
            ends.push(DoubleHopfPoint::new(curve, &end.point));
            kept.insert(0, end);
        }
        if let Some(index) = after {
            let end = self.end_after(curve, path, index.saturating_sub(1));
            ends.push(DoubleHopfPoint::new(curve, &end.point));
            kept.push(end);
        }
        NeutralCurve::new(kept, ends)
    }

    /// Where the margin is zero in the step after `index`.
    fn end_after(
        &self,
        curve: &mut NeutralEquations,
        path: &[PathPoint],
        index: usize,
    ) -> PathPoint {
        let margin = |curve: &mut NeutralEquations, point: &Vector| self.onset_margin(curve, point);
        PathPoint {
            point: path::locate(curve, &path[index], &path[index + 1], margin),
            tangent: path[index].tangent.clone(),
        }
    }
}

/// How far left of the axis the rightmost of the other roots lies. Negative if that is unknown.
fn margin_of_other_roots(curve: &mut NeutralEquations, point: &Vector) -> f64 {
    let state = curve.apply(point).state;
    let Ok(roots) = curve.steady.spectrum(state) else {
        return -1.0;
    };
    if roots[0].re < NEUTRAL {
        roots.get(NEUTRAL_ROOTS).map_or(1.0, |root| -root.re)
    } else {
        -roots[0].re
    }
}

/// How fast the real part of each neutral pair grows with a parameter, by central differences.
pub fn growth_slopes(
    curve: &mut NeutralEquations,
    point: &Vector,
    param: usize,
) -> Result<[f64; 2], DoubleHopfFailure> {
    let unknowns = curve.apply(point);
    let sizes = widths(&curve.ranges);
    let value = curve.steady.problem.values()[param];
    let step = DIFFERENCE_STEP * value.abs().max(LEAST_VALUE);

    let mut real_parts = |value: f64| -> Result<[f64; 2], DoubleHopfFailure> {
        curve.steady.set(param, value);
        let moved = curve.steady.refine(unknowns.state, &sizes)?;
        let linear = curve.steady.linearization(&moved)?;
        let root = |mode: usize| linear.polish(Complex::new(0.0, unknowns.frequencies[mode]));
        Ok([root(0)?.re, root(1)?.re])
    };
    let above = real_parts(value + step)?;
    let below = real_parts(value - step)?;
    Ok([0, 1].map(|mode| (above[mode] - below[mode]) / (2.0 * step)))
}
