//! Where an orbit ends up: the one judge for the status sentence, sweeps, parameter planes, basins and lessons.
//!
//! The orbit is followed through windows that double in length (`course`), and after each the `judge` looks for
//! evidence: of an equilibrium (`rest`), of a cycle (`periodic`, `recurrence`), or of lasting irregular motion
//! (`irregular`). A slow transient need not be waited out if it closes in as theory says it must (`approach`).
//! More effort decides more orbits, but gives no other answer.

mod approach;
mod course;
mod fragility;
mod irregular;
mod judge;
mod periodic;
mod recurrence;
mod rest;
#[cfg(test)]
mod tests;
mod verdict;

use self::judge::Judge;
pub use self::verdict::{Doubt, Fate, Pull, Verdict};
use crate::solve::{Outcome, Problem, ensemble};

#[derive(Clone, Copy)]
pub struct Effort {
    /// When the first window that is judged ends.
    pub horizon: f64,
    /// How many more windows an orbit gets that has not settled.
    pub doublings: usize,
    /// How many more again, while it is plainly on its way somewhere.
    pub patience: usize,
    /// Whether to tell chaos from quasi-periodicity, which takes an exponent.
    pub uses_exponent: bool,
    /// Whether a cycle is polished even when its turns already repeat, for the sake of its multipliers.
    pub polishes: bool,
    /// The variable whose extrema or iterates are wanted.
    pub variable: Option<usize>,
    pub backward: bool,
}

impl Effort {
    /// For one orbit.
    pub fn thorough(horizon: f64) -> Self {
        Self {
            horizon,
            patience: 6,
            uses_exponent: true,
            polishes: true,
            ..Self::quick(horizon)
        }
    }

    /// For each of many.
    pub fn quick(horizon: f64) -> Self {
        Self {
            horizon: horizon / 4.0,
            doublings: 5,
            patience: 4,
            uses_exponent: false,
            polishes: false,
            variable: None,
            backward: false,
        }
    }
}

#[allow(dead_code)]
impl Effort {
    pub fn with_regular_windows(self, count: usize) -> Self {
        Self {
            doublings: count,
            ..self
        }
    }

    pub fn with_extra_windows(self, count: usize) -> Self {
        Self {
            patience: count,
            ..self
        }
    }
}

pub fn of(problem: &Problem, effort: Effort) -> Outcome<Verdict> {
    Judge::new(problem, effort).follow()
}

/// The same for many problems of one model, in vector lanes where they can be.
pub fn of_all(problems: &[Problem], effort: Effort) -> Vec<Outcome<Verdict>> {
    let mut judges: Vec<Judge> = problems
        .iter()
        .map(|problem| Judge::new(problem, effort))
        .collect();
    let mut verdicts = vec![None; problems.len()];
    if !effort.backward {
        ensemble::follow(problems, false, |index, passage| {
            judges[index]
                .consider(passage)
                .map_break(|verdict| verdicts[index] = Some(verdict))
                .continue_value()
        });
    }
    verdicts
        .into_iter()
        .zip(problems)
        .map(|(verdict, problem)| verdict.unwrap_or_else(|| of(problem, effort)))
        .collect()
}

/// For the orbit that is plotted up to `until`. It also asks whether rounding decides what that plot shows.
pub fn of_plotted(problem: &Problem, horizon: f64, until: f64) -> Outcome<Verdict> {
    let mut verdict = of(problem, Effort::thorough(horizon))?;
    let may_mislead = matches!(
        verdict.fate,
        Fate::Equilibrium | Fate::Extinct | Fate::Cycle { .. } | Fate::Undecided(_)
    );
    if !may_mislead {
        return Ok(verdict);
    }
    if irregular::has_room(problem) {
        verdict.is_fragile = fragility::depends_on_rounding(problem, until)?;
        return Ok(verdict);
    }
    // In the plane no chaotic transient can be to blame. The orbit runs along a repelling curve, and may leave it on
    // either side at any later turn. Only a cycle that it reaches whatever the tolerance is to be believed.
    verdict.is_fragile =
        fragility::depends_on_rounding(problem, verdict.time.clamp(until, 32.0 * until))?;
    if verdict.is_fragile && !fragility::has_same_cycle(problem, horizon, &verdict)? {
        verdict.fate = Fate::Undecided(Doubt::Rounding);
    }
    Ok(verdict)
}
