//! Whether the solver's own errors decide what an orbit does, as they do inside a canard explosion.
//! The orbit is compared with those at a tighter and a looser tolerance.

use super::{CycleStability, Effort, Verdict};
use crate::analyze::{range_of, reach, width};
use crate::solve::{Outcome, Problem, Sampler};

const SAMPLES: usize = 400;
/// The tolerances that are compared with the problem's own, as its multiples.
const FACTORS: [f64; 2] = [0.1, 3.0];
/// Two runs differ visibly if they are this share of the range apart…
const APART: f64 = 0.1;
/// …and this share of the size, which matters for a variable that hardly moves…
const APART_IN_SIZE: f64 = 1e-3;
/// …at this share of the times. A sharp jump that comes a little later does not count.
const OFTEN: f64 = 0.02;

/// Whether the tolerance changes the orbit visibly before `until`.
pub fn depends_on_rounding(problem: &Problem, until: f64) -> Outcome<bool> {
    if problem.model().abilities().is_exact {
        return Ok(false);
    }
    let own = samples(problem, until);
    let is_fragile = FACTORS.into_iter().any(|factor| {
        let other = samples(&problem.with_tolerance(problem.tolerance * factor), until);
        (0..problem.start().len()).any(|variable| differ_visibly(&own, &other, variable))
    });
    problem.cancel.check()?;
    Ok(is_fragile)
}

/// Whether the orbit ends on a stable cycle, and on the same one at the other tolerances.
pub fn has_same_cycle(problem: &Problem, horizon: f64, verdict: &Verdict) -> Outcome<bool> {
    let (Some(cycle), CycleStability::Stable) = (&verdict.cycle, verdict.cycle_stability) else {
        return Ok(false);
    };
    let sizes: Vec<f64> = verdict.ranges.iter().map(|&range| reach(range)).collect();
    for factor in FACTORS {
        let changed = problem.with_tolerance(problem.tolerance * factor);
        let other = super::of(&changed, Effort::thorough(horizon))?.cycle;
        if !other.is_some_and(|other| other.resembles(cycle, &sizes)) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn differ_visibly(own: &[Vec<f64>], other: &[Vec<f64>], variable: usize) -> bool {
    let range = range_of(own.iter().map(|row| row[variable]));
    let allowed = APART * width(range) + APART_IN_SIZE * reach(range);
    let pairs = own.iter().zip(other);
    let apart = pairs.filter(|(a, b)| (a[variable] - b[variable]).abs() > allowed);
    apart.count() as f64 > OFTEN * SAMPLES as f64
}

/// Evenly spaced rows, as far as the solution goes.
fn samples(problem: &Problem, until: f64) -> Vec<Vec<f64>> {
    let mut rows = Vec::new();
    let Ok(mut sampler) = Sampler::new(problem, until) else {
        return rows;
    };
    for index in 1..=SAMPLES {
        let time = until * index as f64 / SAMPLES as f64;
        let mut row = vec![0.0; problem.start().len() + problem.model().shows.len()];
        if sampler.observe(time, &mut row).is_err() {
            break;
        }
        rows.push(row);
    }
    rows
}
