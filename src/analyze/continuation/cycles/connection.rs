//! The end of a family whose period grows without bound: on one saddle, on several, or on a fold of
//! equilibria.
//!
//! Beside a saddle the parameter converges exponentially with the period, so the last cycle's value
//! is that of the connection. Beside a fold its distance falls with the square of the period.

use crate::analyze::continuation::{Bifurcation, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;
use crate::analyze::equilibria::describe;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{range_of, reach, width};

/// The last cycle is compared with the latest whose period is less by this factor.
const PERIOD_GROWTH: f64 = 1.15;
/// A cycle passes a saddle or a fold if it comes this near, as a share of its swings…
const BESIDE: f64 = 0.03;
/// …and a saddle is being approached if that distance has fallen to this share, or is all error.
const CLOSING_IN: f64 = 0.9;
const TOUCHING: f64 = 1e-6;
/// Equilibria are sought beside this many of the slowest points.
const MOST_SLOW_POINTS: usize = 8;

/// How near to its end a family must have come.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// The parameter's recent change, as a share of its size.
    drift: f64,
    /// The distance to the nearest saddle, as a share of the swings.
    to_saddle: f64,
    /// The parameter's distance to a fold, as a share of its size.
    to_fold: f64,
}

impl Nearness {
    /// To stop a family that could go on.
    pub const TO_STOP: Self = Self {
        drift: 2e-7,
        to_saddle: 1e-3,
        to_fold: 1e-4,
    };
    /// To explain why one could not.
    pub const TO_EXPLAIN: Self = Self {
        drift: 5e-5,
        to_saddle: BESIDE,
        to_fold: 1e-2,
    };
}

/// The connection on which these cycles end, if they do. `known` has the folds of equilibria.
pub fn find(
    setting: &Setting,
    known: &[SpecialPoint],
    cycles: &[Cycle],
    nearness: Nearness,
) -> Option<SpecialPoint> {
    let last = cycles.last()?;
    let first = cycles
        .iter()
        .rposition(|cycle| PERIOD_GROWTH * cycle.period <= last.period)?;
    let earlier = &cycles[first];
    let size = setting.width_at(last.value).max(last.value.abs());

    let mut folds = known.iter().filter(|point| point.kind == Bifurcation::Fold);
    let is_near = |fold: &SpecialPoint| (last.value - fold.value).abs() < nearness.to_fold * size;
    if let Some(fold) = folds.find(|fold| is_near(fold) && closes_in_on_fold(earlier, last, fold)) {
        return Some(point(Bifurcation::Snic, fold.value, &fold.state, last));
    }

    let drift = width(range_of(cycles[first..].iter().map(|cycle| cycle.value)));
    if drift > nearness.drift * size {
        return None;
    }
    let mut saddles = saddles_beside(setting, last);
    saddles.retain(|saddle| {
        let now = distance(last, saddle);
        now < TOUCHING || now < CLOSING_IN * distance(earlier, saddle)
    });
    let nearest = saddles
        .iter()
        .min_by(|a, b| distance(last, a).total_cmp(&distance(last, b)))?;
    let kind = if saddles.len() == 1 {
        Bifurcation::Homoclinic
    } else {
        Bifurcation::Heteroclinic
    };
    (distance(last, nearest) < nearness.to_saddle).then(|| point(kind, last.value, nearest, last))
}

fn point(kind: Bifurcation, value: f64, state: &[f64], last: &Cycle) -> SpecialPoint {
    SpecialPoint {
        cycle: Some(last.clone()),
        ..SpecialPoint::new(kind, value, state)
    }
}

fn closes_in_on_fold(earlier: &Cycle, last: &Cycle, fold: &SpecialPoint) -> bool {
    /// The power of the period with which the distance in the parameter falls tends to 2.
    const POWERS: std::ops::Range<f64> = 1.7..2.5;

    let approach = (earlier.value - fold.value) / (last.value - fold.value);
    let power = approach.ln() / (last.period / earlier.period).ln();
    POWERS.contains(&power) && distance(last, &fold.state) < BESIDE
}

/// The distinct saddles beside the points at which a cycle is slowest.
fn saddles_beside(setting: &Setting, cycle: &Cycle) -> Vec<Vec<f64>> {
    let sizes = swings(cycle);
    let states: Vec<&[f64]> = cycle.states().collect();
    let count = states.len() - 1;
    let speed = |index: usize| {
        gap(states[index], states[index + 1], &sizes)
            / (cycle.times[index + 1] - cycle.times[index])
    };
    let speeds: Vec<f64> = (0..count).map(speed).collect();
    // Samples that coincide have no speed, and count as neither slower nor faster.
    let is_slowest = |&index: &usize| {
        let neighbours = [index + 1, index + count - 1].map(|other| speeds[other % count]);
        speeds[index] * cycle.period < 1.0 && !neighbours.iter().any(|&other| other < speeds[index])
    };
    let mut slow: Vec<usize> = (0..count).filter(is_slowest).collect();
    slow.sort_by(|&a, &b| speeds[a].total_cmp(&speeds[b]));

    let mut steady = SteadyEquations::new(&setting.problem_at(cycle.value), 1);
    let mut saddles: Vec<Vec<f64>> = Vec::new();
    let mut attempts = 0;
    for index in slow {
        let is_known = |state: &[f64], within: f64| {
            saddles
                .iter()
                .any(|saddle| gap(saddle, state, &sizes) < within)
        };
        if attempts == MOST_SLOW_POINTS || is_known(states[index], BESIDE) {
            continue;
        }
        attempts += 1;
        if let Ok(state) = steady.refine(states[index], &sizes)
            && distance(cycle, &state) < BESIDE
            && !is_known(&state, TOUCHING)
            && describe(&mut steady, state.clone(), &sizes).is_ok_and(|point| !point.is_stable)
        {
            saddles.push(state);
        }
    }
    saddles
}

/// From a cycle to a state, as a share of the swings.
fn distance(cycle: &Cycle, state: &[f64]) -> f64 {
    let sizes = swings(cycle);
    range_of(cycle.states().map(|own| gap(own, state, &sizes))).0
}

fn gap(a: &[f64], b: &[f64], sizes: &[f64]) -> f64 {
    let shares = a
        .iter()
        .zip(b)
        .zip(sizes)
        .map(|((a, b), size)| (a - b).abs() / size);
    shares.fold(0.0, f64::max)
}

fn swings(cycle: &Cycle) -> Vec<f64> {
    /// For a variable that stands still, as a share of its value and outright.
    const LEAST_SHARE: f64 = 1e-3;
    const LEAST: f64 = 1e-12;

    let swing = |&range| width(range) + LEAST_SHARE * reach(range) + LEAST;
    cycle.ranges.iter().map(swing).collect()
}
