//! Finds where a test function changes sign between two points of a path.
//!
//! A bracketing method runs over the share of the step, and each trial is corrected onto the curve.
//! That needs no derivative of the test, and cannot leave the step.

use super::{Curve, PathPoint, correct};
use crate::analyze::algebra::Vector;
use crate::solve::bracket_root;

/// The error in a located point, as a share of the step.
const TOLERANCE: f64 = 1e-11;
/// The interpolant is good to this share of the step, and this share of the scales. A correction
/// that goes further has strayed to another branch.
const INTERPOLATION_ERROR: f64 = 1e-3;
const LEAST_ERROR: f64 = 1e-7;
/// At this share of a step from a crossing, Newton's method keeps to its own branch.
const CLEARANCE: f64 = 0.05;

/// Where `test` changes sign between two points. If it does not, the one at which it is smaller.
pub fn locate<C: Curve>(
    curve: &mut C,
    from: &PathPoint,
    to: &PathPoint,
    mut test: impl FnMut(&mut C, &Vector) -> f64,
) -> Vector {
    let near = test(curve, &from.point);
    let far = test(curve, &to.point);
    let test_at = |share: f64| {
        let point = between(curve, from, to, share);
        test(curve, &point)
    };
    let share = if near * far < 0.0 {
        bracket_root(test_at, (0.0, near), (1.0, far), TOLERANCE).0
    } else if far.abs() < near.abs() {
        1.0
    } else {
        0.0
    };
    between(curve, from, to, share)
}

/// Improves the result of [`locate`] at a point where another branch crosses. Right beside it
/// Newton's method strays to that branch, so the last stretch is interpolated between two points
/// just clear of it. Where that fails, the result is `rough` itself.
pub fn locate_crossing<C: Curve>(
    curve: &mut C,
    [from, to]: [&PathPoint; 2],
    rough: Vector,
    mut test: impl FnMut(&mut C, &Vector) -> f64,
) -> Vector {
    let scales = curve.scales(&from.point);
    let chord = &to.point - &from.point;
    let scaled_chord = chord.component_div(&scales);
    let offset = (&rough - &from.point).component_div(&scales);
    let share = offset.dot(&scaled_chord) / scaled_chord.norm_squared();

    let mut point_at = |share: f64| {
        let guess = interpolate(curve, from, to, share);
        correct(curve, &guess, &chord)
    };
    let (Ok(before), Ok(after)) = (point_at(share - CLEARANCE), point_at(share + CLEARANCE)) else {
        return rough;
    };

    let mut test_at = |share: f64| {
        let point = interpolate(curve, &before, &after, share);
        test(curve, &point)
    };
    let near = test_at(0.0);
    let far = test_at(1.0);
    if near * far < 0.0 {
        let (share, _) = bracket_root(test_at, (0.0, near), (1.0, far), TOLERANCE);
        interpolate(curve, &before, &after, share)
    } else {
        rough
    }
}

/// The curve's point a share of the way through a step, unless it lies on another branch.
pub fn within_step(
    curve: &mut dyn Curve,
    from: &PathPoint,
    to: &PathPoint,
    share: f64,
) -> Option<PathPoint> {
    /// The largest correction as a share of the step, and the cosine of the largest turn.
    const ASTRAY: f64 = 0.05;
    const LEAST_ALIGNMENT: f64 = 0.97;

    let scales = curve.scales(&from.point);
    let chord = &to.point - &from.point;
    let guess = interpolate(curve, from, to, share);
    let found = correct(curve, &guess, &chord).ok()?;

    let chord = chord.component_div(&scales);
    let correction = (&found.point - guess).component_div(&scales).norm();
    let heading = found.tangent.component_div(&scales).normalize();
    let is_aligned = heading.dot(&chord) > LEAST_ALIGNMENT * chord.norm();
    (is_aligned && correction < ASTRAY * chord.norm()).then_some(found)
}

/// Where the last unknown turns back within a step. It is interpolated only, so another branch may
/// cross there.
pub fn turning_point(curve: &dyn Curve, from: &PathPoint, to: &PathPoint) -> Vector {
    let scales = curve.scales(&from.point);
    let slope =
        |end: &PathPoint| end.tangent[scales.len() - 1] / end.tangent.component_div(&scales).norm();
    interpolate(curve, from, to, slope(from) / (slope(from) - slope(to)))
}

/// The curve's point a share of the way from one point to the next.
fn between(curve: &mut dyn Curve, from: &PathPoint, to: &PathPoint, share: f64) -> Vector {
    let scales = curve.scales(&from.point);
    let length = |vector: &Vector| vector.component_div(&scales).norm();
    let chord = &to.point - &from.point;
    let guess = interpolate(curve, from, to, share);
    if let Ok(found) = correct(curve, &guess, &chord)
        && length(&(&found.point - &guess)) < INTERPOLATION_ERROR * length(&chord) + LEAST_ERROR
    {
        return found.point;
    }
    guess
}

/// Hermite's cubic, which stays on this branch even where another crosses it and Newton's system is
/// singular.
fn interpolate(curve: &dyn Curve, from: &PathPoint, to: &PathPoint, share: f64) -> Vector {
    let scales = curve.scales(&from.point);
    let length = |vector: &Vector| vector.component_div(&scales).norm();
    let chord = &to.point - &from.point;
    let bend = |end: &PathPoint| &end.tangent * (length(&chord) / length(&end.tangent)) - &chord;
    let bulge = (bend(from) * (1.0 - share) - bend(to) * share) * (share * (1.0 - share));
    &from.point + &chord * share + bulge
}
