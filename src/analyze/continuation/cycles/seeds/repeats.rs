//! A cycle that goes round several times solves the same equations as one turn of it. This tells
//! them apart.

use super::track::Track;
use crate::analyze::cycle::Cycle;
use crate::analyze::tolerance::TINY;
use crate::analyze::{forcing, reach, width};
use crate::language::Time;
use crate::solve::Problem;

/// The numbers of parts that are tried. Their products are found one factor at a time.
const PRIMES: [usize; 6] = [2, 3, 5, 7, 11, 13];
/// A swing counts as at least this share of the variable's size.
const LEAST_SWING: f64 = 0.01;

/// How often a solved cycle goes round at least, if that is more than once.
pub fn repeats(problem: &Problem, cycle: &Cycle) -> Option<usize> {
    // A flow's parts are compared between its samples, and so less sharply.
    let (alike, step) = match cycle.time {
        Time::Continuous => (1e-3, None),
        Time::Discrete => (1e-6, Some(1.0)),
    };
    let step = forcing::period(problem).or(step);
    let divides = |parts: usize| {
        step.is_none_or(|step| ((cycle.period / step).round() as usize).is_multiple_of(parts))
    };
    let mut counts = PRIMES.into_iter();
    counts.find(|&parts| divides(parts) && mismatch_of_parts(cycle, parts) < alike)
}

/// The mean difference between a cycle and itself one of so many parts later, as a share of its
/// swings.
pub fn mismatch_of_parts(cycle: &Cycle, parts: usize) -> f64 {
    let track = Track::of(cycle);
    let shift = cycle.period / parts as f64;
    let unit = |&range| width(range) + LEAST_SWING * reach(range) + TINY;
    let units: Vec<f64> = cycle.ranges.iter().map(unit).collect();
    let mismatch = |&[from, to]: &[f64; 2]| {
        // Between samples, so that none is compared across a jump.
        let time = cycle.time.floor(from.midpoint(to));
        let [own, later] = [time, (time + shift) % cycle.period].map(|time| track.at(time));
        let share = |variable: usize| (own[variable] - later[variable]).abs() / units[variable];
        (to - from) * (0..units.len()).map(share).fold(0.0, f64::max)
    };
    cycle.times.array_windows().map(mismatch).sum::<f64>() / cycle.period
}

/// The first of so many parts, as a rough turn.
pub fn first_part(cycle: &Cycle, parts: usize) -> Cycle {
    Track::of(cycle).turn(cycle.value, 0.0, cycle.period / parts as f64)
}

/// A turn of a backward orbit, with time running forward.
pub fn reversed(turn: &Cycle) -> Cycle {
    let times = turn.times.iter().rev().map(|time| turn.period - time);
    let states: Vec<&[f64]> = turn.states().collect();
    let states = states.into_iter().rev().flatten().copied();
    Cycle::new(turn.time, turn.value, times.collect(), states.collect())
}
