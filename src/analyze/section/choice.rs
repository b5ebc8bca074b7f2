//! A plane and two coordinates that show an attractor well, from a trial orbit.

use super::Cut;
use super::crossings::Crossings;
use crate::analyze::{range_of, width};
use crate::format::round_to;
use crate::language::Term;
use crate::solve::{Orbit, Problem};

/// The trial orbit ends after this many horizons, of which the first is left out.
const TRIAL_HORIZONS: f64 = 3.0;
/// A level is the roundest number within this many standard deviations of a variable's mean.
const LEVEL_LEEWAY: f64 = 0.25;
/// A variable whose swing is below this share of its size, or of its start's, has died down.
const DIED_DOWN: f64 = 1e-4;
/// A later variable is preferred only if it crosses this many times as often.
const CLEARLY_MORE: f64 = 1.2;
const TRIAL_CROSSINGS: usize = 40;
const TRIAL_STEPS: u64 = 200_000;
/// A coordinate tells nothing if its points cover less than this share of its swing.
const LEAST_SPREAD: f64 = 1e-4;

/// The plane on which a variable has a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level {
    pub variable: usize,
    pub value: f64,
}

/// Near the mean of that one of `variables` which passes its mean most often, so that few turns
/// miss the plane.
pub fn best_level(problem: &Problem, variables: &[usize], horizon: f64) -> Level {
    let mut orbit = Orbit::new(problem, horizon, TRIAL_HORIZONS * horizon);
    if orbit.len() < 2 {
        orbit = Orbit::new(problem, 0.0, horizon);
    }

    let mut best = Level {
        variable: 0,
        value: problem.start()[0],
    };
    let mut most = 0.0;
    for &variable in variables {
        let values: Vec<f64> = orbit.column(variable).collect();
        let (mean, deviation) = mean_and_deviation(&orbit.times, &values);
        let size = mean.abs().max(problem.start()[variable].abs());
        if deviation > DIED_DOWN * size {
            let value = roundest(mean, LEVEL_LEEWAY * deviation);
            let rises = |pair: &&[f64]| pair[0] < value && value <= pair[1];
            let count = values.windows(2).filter(rises).count() as f64;
            if count > CLEARLY_MORE * most {
                best = Level { variable, value };
                most = count;
            }
        }
    }
    best
}

/// Over time, by the trapezoidal rule.
fn mean_and_deviation(times: &[f64], values: &[f64]) -> (f64, f64) {
    let span = width(range_of(times.iter().copied()));
    let average = |of: &dyn Fn(f64) -> f64| -> f64 {
        let steps = times.windows(2).zip(values.windows(2));
        let areas = steps.map(|(t, x)| (t[1] - t[0]) * (of(x[0]) + of(x[1])) / 2.0);
        areas.sum::<f64>() / span
    };
    let mean = average(&|value| value);
    (mean, average(&|value| (value - mean).powi(2)).sqrt())
}

/// The number of fewest digits within `leeway` of `value`.
fn roundest(value: f64, leeway: f64) -> f64 {
    let mut candidates = (0..f64::DIGITS as usize).map(|digits| match digits {
        0 => 0.0,
        digits => round_to(value, digits),
    });
    let near = candidates.find(|candidate| (candidate - value).abs() <= leeway);
    near.unwrap_or(value)
}

/// The indices of the candidates in their order, but with those last that are the same at each
/// crossing.
pub fn telling_coordinates(
    problem: &Problem,
    cut: &Cut,
    candidates: &[Term],
    horizon: f64,
) -> Vec<usize> {
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    let Ok(mut crossings) = Crossings::new(problem, cut, candidates, horizon, TRIAL_STEPS) else {
        return order;
    };
    let mut rows = Vec::new();
    while rows.len() < TRIAL_CROSSINGS
        && let Ok(Some(crossing)) = crossings.next_within(horizon)
    {
        rows.push(crossing.row);
    }

    let late = &rows[rows.len() / 2..];
    order.sort_by_key(|candidate| {
        let column = problem.model().dimension() + candidate;
        let spread = width(range_of(late.iter().map(|row| row[column])));
        spread <= LEAST_SPREAD * width(crossings.ranges()[column])
    });
    order
}
