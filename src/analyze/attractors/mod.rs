//! The attractors that coexist at one setting: the stable equilibria, and whatever else orbits from
//! many starts end on.
//!
//! This file chooses the orbits and follows them roughly. A [`Survey`] looks closer at each end
//! that is new, and `attraction` and `one_sided` decide whether it draws its neighbours in.

mod attraction;
mod one_sided;
mod survey;

use std::cmp::Ordering;
use std::sync::Arc;

pub use self::survey::Survey;
use super::Outcome;
use super::cycle::Cycle;
use super::fate::{self, CycleStability, Effort, Verdict};
use super::starts::Starts;
use super::totals::Totals;
use crate::solve::{self, Problem, ensemble};

/// Tight enough to tell the two sides of a canard explosion apart, unless a slider is magnified to
/// it.
const PROBE_TOLERANCE: f64 = 1e-9;
/// Delay equations cost most and have no such canards, so their probes go in vector lanes.
const LANE_TOLERANCE: f64 = 1e-7;
/// A probe that is slow to settle gets only this many extra windows, because there are many.
const PROBE_EXTRA_WINDOWS: usize = 2;
/// Limits on the work: of the caller's starts, and of the equilibria that are searched for a cycle
/// around them.
const MOST_FURTHER_STARTS: usize = 8;
const MOST_BACKWARD_STARTS: usize = 4;

#[derive(Clone, Default)]
pub struct Census {
    /// Each once: equilibria, then cycles, then the irregular ones.
    pub attractors: Vec<Verdict>,
    /// The unstable cycles of a planar flow that were met on the way.
    pub repellers: Vec<Arc<Cycle>>,
    /// The widths of the variables' ranges, for [`Verdict::matches`].
    pub sizes: Vec<f64>,
    /// How many orbits were followed.
    pub followed: usize,
    /// How many of them were undecided.
    pub undecided: usize,
    /// How many ran far beyond the ranges.
    pub escaped: usize,
    /// Some orbits end on what does not attract its neighbours, as around a centre.
    pub has_neutral: bool,
}

impl Census {
    /// Adds an attractor that was found another way, unless it is known.
    pub fn add(&mut self, attractor: &Verdict) {
        if self.position(attractor).is_none() {
            self.attractors.push(attractor.clone());
        }
    }

    pub fn position(&self, verdict: &Verdict) -> Option<usize> {
        let mut attractors = self.attractors.iter();
        attractors.position(|known| known.matches(verdict, &self.sizes))
    }

    fn is_among(&self, ends: &[Verdict], verdict: &Verdict) -> bool {
        ends.iter().any(|known| known.matches(verdict, &self.sizes))
    }

    fn sort(&mut self) {
        let rank = |verdict: &Verdict| (!verdict.is_at_rest(), verdict.is_irregular());
        self.attractors.sort_by(|a, b| {
            let by_state = a.state.partial_cmp(&b.state).unwrap_or(Ordering::Equal);
            rank(a).cmp(&rank(b)).then(by_state)
        });
    }
}

/// Follows the problem's own start, those in `further`, and starts spread over the ranges.
pub fn find(problem: &Problem, horizon: f64, further: &[Vec<f64>]) -> Outcome<Census> {
    let judge_own = || Ok(fate::of_plotted(problem, horizon, horizon)?);
    census(problem, horizon, further, &judge_own)
}

/// As [`find`], for a caller that already has the verdict on the problem's own orbit.
pub fn census(
    problem: &Problem,
    horizon: f64,
    further: &[Vec<f64>],
    judge_own: &dyn Fn() -> Outcome<Verdict>,
) -> Outcome<Census> {
    let mut survey = Survey::new(problem, horizon)?;
    let starts = Starts::new(problem, &survey.ranges);
    let own = starts.with_all_species(problem.start());
    let verdict = if own == problem.start() {
        judge_own()?
    } else {
        fate::of_plotted(&problem.with_start(&own), horizon, horizon)?
    };
    survey.admit(&own, verdict, true)?;

    let further = further.iter().take(MOST_FURTHER_STARTS);
    let mut probes: Vec<Vec<f64>> = further
        .map(|start| starts.with_all_species(start))
        .collect();
    probes.extend(starts.probes(&survey.equilibria.points));
    let rough = for_probes(problem);
    let problems: Vec<Problem> = probes.iter().map(|start| rough.with_start(start)).collect();
    let effort = Effort::quick(horizon).with_extra_windows(PROBE_EXTRA_WINDOWS);
    for (start, verdict) in probes.iter().zip(fate::of_all(&problems, effort)) {
        survey.admit(start, verdict?, false)?;
    }

    survey.census.repellers = unstable_cycles(&survey, &starts)?;
    survey.census.sort();
    Ok(survey.census)
}

/// In the plane, an unstable cycle around a stable equilibrium attracts backward in time.
fn unstable_cycles(survey: &Survey, starts: &Starts) -> solve::Outcome<Vec<Arc<Cycle>>> {
    let can_go_back = survey.problem.model().abilities().has_unbroken_orbits;
    if !can_go_back || Totals::of(&survey.problem).free().len() != 2 {
        return Ok(Vec::new());
    }
    let problem = no_tighter_than(&survey.problem, PROBE_TOLERANCE);
    let effort = Effort {
        is_backward: true,
        wants_multipliers: true,
        ..Effort::quick(survey.horizon).with_extra_windows(PROBE_EXTRA_WINDOWS)
    };

    let mut found: Vec<Verdict> = Vec::new();
    let points = survey.equilibria.points.iter();
    let inner = points.filter(|point| point.is_stable && starts.is_interior(&point.state));
    for point in inner.take(MOST_BACKWARD_STARTS) {
        let start = starts.beside(&point.state, 1.0);
        let verdict = fate::of(&problem.with_start(&start), effort)?;
        let is_unstable = verdict.cycle_stability == CycleStability::Unstable;
        if is_unstable && !survey.census.is_among(&found, &verdict) {
            found.push(verdict);
        }
    }
    Ok(found.into_iter().filter_map(|end| end.cycle).collect())
}

fn for_probes(problem: &Problem) -> Problem {
    let in_lanes = no_tighter_than(problem, LANE_TOLERANCE);
    if problem.model().abilities().has_memory && ensemble::batch(&in_lanes) > 1 {
        in_lanes
    } else {
        no_tighter_than(problem, PROBE_TOLERANCE)
    }
}

fn no_tighter_than(problem: &Problem, tolerance: f64) -> Problem {
    problem.with_tolerance(problem.tolerance.max(tolerance))
}
