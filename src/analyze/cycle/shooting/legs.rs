//! Where to cut one turn into legs, so that no leg spreads neighbouring orbits much.

use std::collections::VecDeque;

use super::Sample;
use crate::analyze::algebra::Vector;
use crate::analyze::tolerance::TINY;

/// A stretch that spreads orbits by less than e to this power can be integrated in either
/// direction.
const MILD_SPREAD: f64 = 1.5;
/// Orbits lie apart by the volume over the speed. Counting only this power of the speed keeps the
/// anchor out of corners.
const SPEED_POWER: f64 = 0.5;

/// An orbit from one section to another, which are known by their numbers.
#[derive(Clone, Copy)]
pub struct Leg {
    pub from: usize,
    pub to: usize,
    pub backward: bool,
    /// A rough forecast.
    pub duration: f64,
}

pub struct Cuts {
    /// The sample at which each section is anchored.
    pub anchors: Vec<usize>,
    pub legs: Vec<Leg>,
}

/// Up to `count` legs of equal duration, all forward.
pub fn forward(turn: &[Sample], count: usize) -> Cuts {
    let period = turn[turn.len() - 1].time;
    let anchor = |leg: usize| {
        let time = period * leg as f64 / count as f64;
        turn.partition_point(|sample| sample.time < time)
    };
    let mut anchors: Vec<usize> = (0..count).map(anchor).collect();
    anchors.dedup();

    let time = |section: usize| anchors.get(section).map_or(period, |&at| turn[at].time);
    let leg = |from: usize| Leg {
        from,
        to: (from + 1) % anchors.len(),
        backward: false,
        duration: time(from + 1) - time(from),
    };
    let legs = (0..anchors.len()).map(leg).collect();
    Cuts { anchors, legs }
}

/// Two legs, one forward and one backward, from where neighbouring cycles are farthest apart to
/// where they start to spread. If they hardly do, one leg in the direction in which it contracts.
pub fn planar(turn: &[Sample], extents: &Vector) -> Cuts {
    let count = turn.len() - 1;
    let end = &turn[count];
    let log_speed = |sample: &Sample| sample.velocity.component_div(extents).norm().max(TINY).ln();
    let log_speeds: Vec<f64> = turn.iter().map(log_speed).collect();
    // Both are logarithms, and go on into a second turn.
    let volume = |at: usize| turn[at % count].volume + (at / count) as f64 * end.volume;
    let separation = |at: usize| volume(at) - SPEED_POWER * log_speeds[at % count];

    let (rises_from, rises_to) = largest_rise(count, &volume, &separation);
    let (falls_from, falls_to) = largest_rise(count, &|at| -separation(at), &|at| -volume(at));
    let rise = volume(rises_to) - volume(rises_from);
    let fall = volume(falls_from) - volume(falls_to);

    let repels = end.volume > 0.0;
    let (widest, narrowest) = if repels {
        (falls_from % count, falls_to % count)
    } else {
        (rises_to % count, rises_from % count)
    };
    let leg = |to, backward| Leg {
        from: 0,
        to,
        backward,
        duration: end.time,
    };
    if rise.min(fall) < MILD_SPREAD || widest == narrowest {
        Cuts {
            anchors: vec![widest],
            legs: vec![leg(0, repels)],
        }
    } else {
        Cuts {
            anchors: vec![widest, narrowest],
            legs: vec![leg(1, false), leg(1, true)],
        }
    }
}

/// The indices `i <= j`, less than a turn of `count` apart, at which `to(j) - from(i)` is largest.
/// A sliding minimum finds them in linear time.
fn largest_rise(
    count: usize,
    from: &dyn Fn(usize) -> f64,
    to: &dyn Fn(usize) -> f64,
) -> (usize, usize) {
    // The indices within the last turn at which `from` is lower than at all later ones.
    let mut lows = VecDeque::new();
    let mut largest = f64::NEG_INFINITY;
    let mut ends = (0, 0);
    for at in 0..2 * count {
        while lows.back().is_some_and(|&low| from(low) >= from(at)) {
            lows.pop_back();
        }
        lows.push_back(at);
        if lows[0] + count <= at {
            lows.pop_front();
        }

        let rise = to(at) - from(lows[0]);
        if rise > largest {
            largest = rise;
            ends = (lows[0], at);
        }
    }
    ends
}
