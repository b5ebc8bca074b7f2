//! Single orbits that deserve to be long and fine.

use super::Sighting;
use super::known::Known;
use super::probe::{Patience, Probe};
use crate::analyze::continuation::{Caveat, Setting};
use crate::analyze::cycle::Cycle;
use crate::analyze::fate::{self, Effort, Fate};
use crate::analyze::totals::Totals;
use crate::analyze::{Outcome, extent, reach, width};
use crate::solve::Problem;

/// Of an orbit's steps times its variables. That is about a tenth of a second, and ten megabytes.
const MOST_WORK: usize = 300_000;
/// Each step of a generation model is a whole season.
const MOST_SEASONS: usize = 2000;
/// A start is moved off a cycle by this share of the swings…
const NUDGE: f64 = 0.04;
/// …and each further variable by less, in a ratio that no symmetry is likely to share.
const ASYMMETRY: f64 = 0.37;
/// An orbit has come back to a cycle if their extremes differ by this share of that nudge.
const BACK: f64 = 0.1;

/// A start that the user has chosen, at one value of the parameter. The branch of whatever its orbit
/// settles on is followed.
#[derive(Clone, Debug, PartialEq)]
pub struct Seed {
    pub value: f64,
    pub start: Vec<f64>,
}

impl Seed {
    /// The turn that its orbit settles on, `None` if it comes to rest, or else what it does.
    pub(in crate::analyze::continuation) fn turn(
        &self,
        setting: &Setting,
    ) -> Outcome<Result<Option<Cycle>, Caveat>> {
        let problem = setting.problem_at(self.value).with_start(&self.start);
        if let Some(turn) = settled(setting, &patient(problem.clone()))? {
            return Ok(Ok(Some(turn)));
        }

        let verdict = fate::of(&problem, Effort::thorough(extent::horizon(&problem)))?;
        let fate = match verdict.fate {
            Fate::Equilibrium | Fate::Extinct => return Ok(Ok(None)),
            Fate::Cycle { .. } => {
                let on_cycle = patient(problem.with_start(&verdict.state));
                if let Some(turn) = settled(setting, &on_cycle)? {
                    return Ok(Ok(Some(turn)));
                }
                "settles on a cycle that is too long to follow"
            }
            Fate::QuasiPeriodic => "is quasi-periodic",
            Fate::Chaotic { .. } => "is chaotic",
            Fate::Irregular => "never repeats",
            Fate::Unbounded => "grows without bound",
            Fate::Undecided(_) => "has not settled",
            Fate::Failed(_) => "cannot be solved",
        };
        let at = setting.named(self.value);
        Ok(Err(Caveat::SeedLeadsNowhere { at, fate }))
    }
}

/// The turn on which an orbit settles from one side of a cycle, at another value of the parameter.
pub fn beside(setting: &Setting, cycle: &Cycle, value: f64, side: f64) -> Outcome<Option<Cycle>> {
    let problem = setting.problem_at(value);
    let start = nudged(setting, &problem, cycle, side);
    settled(setting, &patient(problem.with_start(&start)))
}

/// A finer turn for a sighting, if its orbit really settles there and draws its neighbours in.
/// Around a centre it does not.
pub fn confirmed(setting: &Setting, sighting: &Sighting) -> Outcome<Option<Cycle>> {
    let mut probe = patient(sighting.probe.problem.clone());
    probe.is_backward = sighting.probe.is_backward;
    let Some(turn) = settled(setting, &probe)? else {
        return Ok(None);
    };
    // A state does not fix a past, so there is no start beside such a cycle.
    if probe.problem.model().abilities().has_memory {
        return Ok(Some(turn));
    }

    let start = nudged(setting, &probe.problem, &turn, 1.0);
    probe.problem = probe.problem.with_start(&start);
    let is_back = |other: &Cycle| {
        turn.ranges.iter().zip(&other.ranges).all(|(&own, theirs)| {
            let shift = (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs());
            shift <= BACK * NUDGE * width(own).max(NUDGE * reach(own))
        })
    };
    Ok(settled(setting, &probe)?.filter(is_back))
}

fn settled(setting: &Setting, probe: &Probe) -> Outcome<Option<Cycle>> {
    let sighting = probe.follow(setting, &Known::default())?.sighting;
    let is_settled = |sighting: &Sighting| sighting.is_settled && sighting.lap.gap < NUDGE * NUDGE;
    Ok(sighting.filter(is_settled).map(|sighting| sighting.rough))
}

fn patient(problem: Problem) -> Probe {
    let steps = if problem.model().abilities().has_seasons {
        MOST_SEASONS
    } else {
        MOST_WORK / problem.start().len().max(3)
    };
    Probe {
        problem,
        is_backward: false,
        patience: Patience {
            steps,
            loops: 1000,
            longest: 64,
            settled: 3e-5,
            tolerance: 1e-9,
        },
    }
}

/// A state a little off the start of a turn, with the problem's totals. It is farther from the
/// turn's mean if `side` is positive, and an absent species is let in.
fn nudged(setting: &Setting, problem: &Problem, turn: &Cycle, side: f64) -> Vec<f64> {
    let totals = Totals::of(problem);
    let moved = |(rank, &variable): (usize, &usize)| {
        let x = turn.start()[variable];
        let range = turn.ranges[variable];
        let share = side * NUDGE / (1.0 + ASYMMETRY * rank as f64);
        if reach(range) == 0.0 {
            return (share * NUDGE * width(setting.ranges[variable])).abs();
        }
        let mut unit = width(range);
        if range.0 > 0.0 {
            unit = unit.min(x);
        }
        x + share * unit.copysign(x - turn.means[variable])
    };
    let free = totals.free().iter().enumerate().map(moved);
    totals.state(problem.start(), free)
}
