//! Cuts a path where it leaves its bounds, and says how it ends.

use super::equations::Equations;
use super::mode::Mode;
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::Ending;
use crate::analyze::continuation::loci::{Codim2, LocusEnd};
use crate::analyze::continuation::path::{self, Curve, End, Path, PathPoint};
use crate::language::Time;

/// A path that stops within this share of the box from an edge has reached it. A model often
/// degenerates or is undefined on the edge itself, where a rate is zero.
pub const EDGE_ZONE: f64 = 1e-6;
/// The share of the scales by which an end may move as it is put on its bound.
const LARGEST_CORRECTION: f64 = 1e-4;
/// The cosine by which its tangent may then differ from the path's. Otherwise it is that of another
/// curve, which crosses there.
const LEAST_ALIGNMENT: f64 = 0.99;
/// Points this close, as a share of the scales, are one.
const SAME_POINT: f64 = 1e-10;

/// The part of a path within its bounds, and its two ends.
pub fn cut(equations: &mut Equations, path: &Path) -> (Vec<PathPoint>, [LocusEnd; 2]) {
    let mut points = path.points.clone();
    let last = cut_last(equations, &mut points, path.ends[1]);
    reverse(&mut points);
    let first = cut_last(equations, &mut points, path.ends[0]);
    reverse(&mut points);
    (points, [first, last])
}

fn reverse(points: &mut [PathPoint]) {
    points.reverse();
    for point in points {
        point.tangent.neg_mut();
    }
}

fn cut_last(equations: &mut Equations, points: &mut Vec<PathPoint>, end: End) -> LocusEnd {
    let mut ending = LocusEnd::from(Ending::from(end));
    if let [.., inside, outside] = &points[..]
        && end == End::Outside
        && let Some((index, bound)) = first_bound(equations, &inside.point, &outside.point)
    {
        let (last, is_regular) = on_bound(equations, inside, outside, index, bound);
        ending = name(equations, &last.point, index, is_regular);
        let step = (&last.point - &inside.point).component_div(&equations.scales(&last.point));
        let replaced = if step.amax() < SAME_POINT { 2 } else { 1 };
        points.truncate(points.len() - replaced);
        points.push(last);
    }

    if end != End::Closed
        && let Some(last) = points.last_mut()
        && move_to_edge(equations, &mut last.point)
    {
        return Ending::Edge.into();
    }
    ending
}

/// The unknown that leaves its bounds first along a step, and that bound.
fn first_bound(equations: &Equations, from: &Vector, to: &Vector) -> Option<(usize, f64)> {
    let scales = equations.scales(to);
    let mut passed = Vec::new();
    for (index, (low, high)) in equations.bounds().into_iter().enumerate() {
        let bound = to[index].clamp(low, high);
        let is_noise = (to[index] - from[index]).abs() < SAME_POINT * scales[index];
        if bound != to[index] && !is_noise {
            passed.push((index, bound));
        }
    }
    let share = |&(index, bound): &(usize, f64)| (bound - from[index]) / (to[index] - from[index]);
    passed
        .into_iter()
        .min_by(|a, b| share(a).total_cmp(&share(b)))
}

/// The point of a step at which an unknown has this value, and whether the equations are regular
/// there. If they are not, it is interpolated.
fn on_bound(
    equations: &mut Equations,
    inside: &PathPoint,
    outside: &PathPoint,
    index: usize,
    bound: f64,
) -> (PathPoint, bool) {
    let excess = |_: &mut Equations, point: &Vector| point[index] - bound;
    let mut point = path::locate(equations, inside, outside, excess);
    point[index] = bound;

    let outward = unit(point.len(), index) * (outside.point[index] - inside.point[index]);
    let scales = equations.scales(&point);
    let heading = |at: &PathPoint| at.tangent.component_div(&scales).normalize();
    let share = (bound - inside.point[index]) / (outside.point[index] - inside.point[index]);
    let expected = heading(inside).lerp(&heading(outside), share).normalize();
    let mut is_regular = false;
    if let Ok(exact) = path::correct(equations, &point, &outward)
        && (&exact.point - &point).component_div(&scales).amax() < LARGEST_CORRECTION
        && heading(&exact).dot(&expected) > LEAST_ALIGNMENT
    {
        point = exact.point;
        point[index] = bound;
        is_regular = true;
    }
    // Where another curve crosses on the bound, the corrector's tangent can be any mix of the two.
    let tangent = expected.component_mul(&scales);
    (PathPoint { point, tangent }, is_regular)
}

/// The end at which the unknown with this index is on a bound.
fn name(equations: &mut Equations, point: &Vector, index: usize, is_regular: bool) -> LocusEnd {
    let n = equations.dimension();
    if index >= point.len() - 2 {
        return Ending::Edge.into();
    }
    // A species can only be lost on the branch that lacks it.
    if equations.absent_at(point).len() > equations.absent.len() {
        return Ending::OnBranch.into();
    }
    if index < n || equations.mode != Mode::Pair {
        return Ending::OutOfRange.into();
    }
    let is_at_zero = point[n] == 0.0;
    match equations.time() {
        Time::Continuous if !is_at_zero => Ending::OutOfRange.into(),
        Time::Continuous | Time::Discrete if !is_regular => Ending::OnBranch.into(),
        Time::Continuous => LocusEnd::At(Codim2::BogdanovTakens),
        Time::Discrete if is_at_zero => LocusEnd::At(Codim2::Resonance1),
        Time::Discrete => LocusEnd::At(Codim2::Resonance2),
    }
}

/// False if the point is beside no edge.
fn move_to_edge(equations: &Equations, point: &mut Vector) -> bool {
    let mut is_on_edge = false;
    for (axis, (_, scale)) in equations.plane.axes.iter().enumerate() {
        let index = point.len() - 2 + axis;
        let share = scale.share(point[index]);
        if !(EDGE_ZONE..=1.0 - EDGE_ZONE).contains(&share) {
            point[index] = if share < 0.5 { scale.low } else { scale.high };
            is_on_edge = true;
        }
    }
    is_on_edge
}
