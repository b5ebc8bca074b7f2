//! Whether the solver's own errors decide what an orbit does, as they do inside a canard explosion.

use crate::analyze::{range_of, width};
use crate::language::Kind;
use crate::solve::{Outcome, Problem, motion};

const SAMPLES: usize = 400;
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
            let allowed = APART * width(range) + 1e-3 * crate::analyze::reach(range);
            let apart = own.iter().zip(&other).filter(|(a, b)| (a[variable] - b[variable]).abs() > allowed);
            apart.count() as f64 > OFTEN * SAMPLES as f64
        })
    };
    let is_fragile = differs(0.1) || differs(3.0);
    problem.cancel.check()?;
    Ok(is_fragile)
}

/// Evenly spaced rows, as far as the solution goes.
fn samples(problem: &Problem, until: f64) -> Vec<Vec<f64>> {
    let Ok(mut motion) = motion(problem, until) else { return Vec::new() };
    let mut row = vec![0.0; problem.start().len() + problem.model().shows.len()];
    let times = (1..=SAMPLES).map(|index| until * index as f64 / SAMPLES as f64);
    times.map_while(|time| motion.observe(time, &mut row).ok().map(|()| row.clone())).collect()
}
