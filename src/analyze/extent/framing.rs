//! The ranges of a view of the states: the orbit's, with zero and the equilibria where they cost
//! little room.

use super::shown::Shown;
use crate::analyze::extent::round_up;
use crate::analyze::{Range, reach, widen, width};
use crate::format::round_to;

/// To take in landmarks, a range may grow to this multiple of a cycle's, or of the way to rest.
const GROWTH_AROUND_CYCLE: f64 = 1.25;
const GROWTH_AROUND_PATH: f64 = 2.0;
/// An orbit that settles within this share of its size has shown nothing of the plane.
const LEAST_PATH: f64 = 0.05;
/// The room on each side, as a share of the range.
const ROOM: f64 = 0.06;
/// The ends are multiples of about this share of the range, so that small changes leave them be.
const GRAIN: f64 = 0.03;
/// A line is about its equilibria, so it reaches those up to this multiple of the orbit's size,
const REACH_OF_LINE: f64 = 20.0;
/// and this multiple of the farthest.
const ROOM_ON_LINE: f64 = 1.25;

/// For each axis, or `None` where the orbit says too little. A landmark has a value for each axis.
pub fn of_plane(orbit: &[Shown], landmarks: &[Vec<f64>]) -> Vec<Option<Range>> {
    let recurs = orbit.iter().any(|shown| shown.recurs);
    let growth = if recurs {
        GROWTH_AROUND_CYCLE
    } else {
        GROWTH_AROUND_PATH
    };
    let is_telling = |axis: usize| {
        let range = orbit[axis].range;
        width(range) > 0.0 && (orbit[axis].recurs || width(range) > LEAST_PATH * reach(range))
    };
    let affords = |axis: usize, range: Range| width(range) <= growth * width(orbit[axis].range);

    let mut ranges: Vec<Range> = orbit.iter().map(|shown| shown.range).collect();
    for (axis, range) in ranges.iter_mut().enumerate() {
        if affords(axis, widen(*range, 0.0)) {
            *range = widen(*range, 0.0);
        }
    }
    for landmark in landmarks {
        let wider = ranges
            .iter()
            .zip(landmark)
            .map(|(&range, &x)| widen(range, x));
        let wider: Vec<Range> = wider.collect();
        if (0..orbit.len()).all(|axis| !is_telling(axis) || affords(axis, wider[axis])) {
            ranges = wider;
        }
    }
    (0..orbit.len())
        .map(|axis| is_telling(axis).then(|| with_room(ranges[axis])))
        .collect()
}

/// The axis of a phase line or a cobweb. `None` if all is at zero.
pub fn of_line(orbit: Shown, equilibria: impl IntoIterator<Item = f64>) -> Option<Range> {
    let size = reach(orbit.range);
    if width(orbit.range) < 0.0 || size == 0.0 {
        return None;
    }
    let near = equilibria
        .into_iter()
        .filter(|x| x.abs() <= REACH_OF_LINE * size);
    let (low, high) = near.fold(widen(orbit.range, 0.0), widen);
    let outward = |end: f64| {
        if end == 0.0 {
            0.0
        } else {
            round_up(ROOM_ON_LINE * end.abs()).copysign(end)
        }
    };
    Some((outward(low), outward(high)))
}

/// What keeps to one side of zero gets no room on the other.
fn with_room((low, high): Range) -> Range {
    /// Removes the error of the product, and keeps the ends of the narrowest range apart.
    const DIGITS: usize = 15;

    let room = ROOM * (high - low);
    let grain = round_up(GRAIN * (high - low));
    let below = round_to(((low - room) / grain).floor() * grain, DIGITS);
    let above = round_to(((high + room) / grain).ceil() * grain, DIGITS);
    (if low >= 0.0 { below.max(0.0) } else { below }, above)
}
