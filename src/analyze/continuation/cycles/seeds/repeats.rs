//! A cycle that goes round several times solves the same equations as one turn of it. This tells
//! them apart.

use super::track::Track;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::Cycle;
use crate::analyze::tolerance::TINY;
use crate::analyze::{forcing, reach, width};
use crate::language::Time;

/// The numbers of parts that are tried. Their products are found one factor at a time.
const PRIMES: [usize; 6] = [2, 3, 5, 7, 11, 13];
/// A swing counts as at least this share of the variable's size.
const LEAST_SWING: f64 = 0.01;
/// A variable may be zero but for its error, so a swing counts as this share of its range too.
const LEAST_SHARE: f64 = 1e-5;

/// How often a solved cycle goes round at least, if that is more than once.
pub fn repeats(setting: &Setting, cycle: &Cycle) -> Option<usize> {
    // A flow's parts are compared between its samples, and so less sharply.
    let (alike, step) = match cycle.time {
        Time::Continuous => (1e-3, None),
        Time::Discrete => (1e-6, Some(1.0)),
    };
    let step = forcing::period(&setting.problem_at(cycle.value)).or(step);
    let divides = |parts: usize| {
        step.is_none_or(|step| ((cycle.period / step).round() as usize).is_multiple_of(parts))
    };
    let mut units = units(cycle);
    for (unit, &range) in units.iter_mut().zip(&setting.ranges) {
        *unit += LEAST_SHARE * width(range);
    }
    let mut counts = PRIMES.into_iter();
    counts.find(|&parts| divides(parts) && mismatch(cycle, parts, &units) < alike)
}

/// The mean difference between a cycle and itself one of so many parts later, as a share of its
/// swings.
pub fn mismatch_of_parts(cycle: &Cycle, parts: usize) -> f64 {
    mismatch(cycle, parts, &units(cycle))
}

fn units(cycle: &Cycle) -> Vec<f64> {
    let unit = |&range| width(range) + LEAST_SWING * reach(range) + TINY;
    cycle.ranges.iter().map(unit).collect()
}

fn mismatch(cycle: &Cycle, parts: usize, units: &[f64]) -> f64 {
    let track = Track::of(cycle);
    let shift = cycle.period / parts as f64;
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
