//! Where an orbit ends up: the one judge for the status sentence, sweeps, parameter planes, basins
//! and lessons.
//!
//! The orbit is followed through windows that double in length, and after each the judge looks for
//! evidence. More [`Effort`] decides more orbits, but gives no other answer.
//!
//! | Module | Job |
//! |---|---|
//! | `judge`, `effort`, `verdict` | The loop over windows, its budget, and its result |
//! | `record`, `returns` | What the orbit did in each window |
//! | `rest`, `nearby` | Evidence of an equilibrium |
//! | `periodic`, `recurrence`, `cycles` | Evidence of a cycle |
//! | `approach` | Whether a slow transient closes in as theory says, and need not be waited out |
//! | `irregular` | Evidence of growth, chaos or quasi-periodicity |
//! | `fragility` | Whether rounding decides what the orbit does |

mod approach;
mod cycles;
mod effort;
mod fragility;
mod irregular;
mod judge;
mod nearby;
mod periodic;
mod record;
mod recurrence;
mod rest;
mod returns;
#[cfg(test)]
mod tests;
mod verdict;

use std::ops::ControlFlow;

pub use self::effort::Effort;
use self::judge::Judge;
pub use self::verdict::{CycleStability, Doubt, Fate, Verdict};
use crate::solve::{Outcome, Problem, ensemble};

/// At rest, explicit steps grow to their limit of stability, and the ripple that they make there
/// never fades. It stays below this many tolerances.
const RIPPLE: f64 = 300.0;
/// A planar orbit is tested for fragility up to this many times the plotted length.
const LONGEST_FRAGILITY_TEST: f64 = 32.0;

/// Fails only if it is cancelled. Any other failure of the orbit is part of the verdict.
pub fn of(problem: &Problem, effort: Effort) -> Outcome<Verdict> {
    Judge::new(problem, effort).follow()
}

/// The same for many problems of one model, in vector lanes where they can be.
pub fn of_all(problems: &[Problem], effort: Effort) -> Vec<Outcome<Verdict>> {
    let mut verdicts = vec![None; problems.len()];
    if !effort.is_backward {
        let begin = |problem| Judge::new(problem, effort);
        let mut judges: Vec<Judge> = problems.iter().map(begin).collect();
        ensemble::follow(problems, false, &mut |index, summary| match judges[index]
            .consider(summary)
        {
            ControlFlow::Continue(stretch) => Some(stretch),
            ControlFlow::Break(verdict) => {
                verdicts[index] = Some(verdict);
                None
            }
        });
    }

    let finish =
        |(verdict, problem): (Option<_>, _)| verdict.unwrap_or_else(|| of(problem, effort));
    verdicts.into_iter().zip(problems).map(finish).collect()
}

/// For the orbit that is plotted up to `until`. It also asks whether rounding decides what that
/// plot shows.
pub fn of_plotted(problem: &Problem, horizon: f64, until: f64) -> Outcome<Verdict> {
    let mut verdict = of(problem, Effort::thorough(horizon))?;
    let may_mislead = match verdict.fate {
        Fate::Equilibrium | Fate::Extinct | Fate::Cycle { .. } | Fate::Undecided(_) => true,
        Fate::QuasiPeriodic | Fate::Chaotic { .. } | Fate::Irregular => false,
        Fate::Unbounded | Fate::Failed(_) => false,
    };
    if !may_mislead {
        return Ok(verdict);
    }
    if irregular::is_possible(problem) {
        verdict.is_fragile = fragility::depends_on_rounding(problem, until)?;
        return Ok(verdict);
    }

    // In the plane no chaotic transient can be to blame. The orbit runs along a repelling curve,
    // and may leave it on either side at any later turn. Only a cycle that it reaches whatever the
    // tolerance is to be believed.
    let tested = verdict.time.clamp(until, LONGEST_FRAGILITY_TEST * until);
    verdict.is_fragile = fragility::depends_on_rounding(problem, tested)?;
    if verdict.is_fragile && !fragility::has_same_cycle(problem, horizon, &verdict)? {
        verdict.fate = Fate::Undecided(Doubt::Rounding);
    }
    Ok(verdict)
}
