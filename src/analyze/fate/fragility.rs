//! Whether the solver's own errors decide what an orbit does, as they do inside a canard explosion.

use super::{Effort, Pull, Verdict};
use crate::analyze::{range_of, reach, width};
use crate::language::Kind;
use crate::solve::{Outcome, Problem, motion};

const SAMPLES: usize = 400;
/// The tolerances that are compared with the problem's own, as its multiples.
const FACTORS: [f64; 2] = [0.1, 3.0];
/// Two runs differ visibly if they are this share of the range apart…
const APART: f64 = 0.1;
/// …at this share of the times. A sharp jump that comes a little later does not count.
const OFTEN: f64 = 0.02;

/// Compares the orbit up to `until` with those at a tighter and a looser tolerance.
pub fn depends_on_rounding(problem: &Problem, until: f64) -> Outcome<bool> {
    if problem.model().kind == Kind::Map {
        return Ok(false);
    }
    let own = samples(problem, until);
    let differs = |factor: f64| {
        let other = samples(&problem.with_tolerance(problem.tolerance * factor), until);
        (0..problem.start().len()).any(|variable| {
            let range = range_of(own.iter().map(|row| row[variable]));
            let allowed = APART * width(range) + 1e-3 * reach(range);
            let apart = own
                .iter()
                .zip(&other)
                .filter(|(a, b)| (a[variable] - b[variable]).abs() > allowed);
            apart.count() as f64 > OFTEN * SAMPLES as f64
        })
    };
    let is_fragile = FACTORS.into_iter().any(differs);
    problem.cancel.check()?;
    Ok(is_fragile)
}

/// Whether the orbit ends on a stable cycle, and on the same one at the other tolerances.
pub fn has_same_cycle(problem: &Problem, horizon: f64, verdict: &Verdict) -> Outcome<bool> {
    let Some(cycle) = verdict
        .cycle
        .as_ref()
        .filter(|_| verdict.pull == Pull::Attracts)
    else {
        return Ok(false);
    };
    let sizes: Vec<f64> = verdict.ranges.iter().map(|&range| reach(range)).collect();
    for factor in FACTORS {
        let other = super::of(
            &problem.with_tolerance(problem.tolerance * factor),
            Effort::thorough(horizon),
        )?;
        if !other
            .cycle
            .is_some_and(|other| other.resembles(cycle, &sizes))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Evenly spaced rows, as far as the solution goes.
fn samples(problem: &Problem, until: f64) -> Vec<Vec<f64>> {
    let Ok(mut motion) = motion(problem, until) else {
        return Vec::new();
    };
    let mut row = vec![0.0; problem.start().len() + problem.model().shows.len()];
    let times = (1..=SAMPLES).map(|index| until * index as f64 / SAMPLES as f64);
    times
        .map_while(|time| motion.observe(time, &mut row).ok().map(|()| row.clone()))
        .collect()
}
