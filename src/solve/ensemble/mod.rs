//! Many orbits of one smooth flow at once, one in each vector lane, for sweeps and maps of the long run.
//!
//! Each lane has its own time and step, so no result depends on what the other lanes hold. An orbit that is
//! stiff, stalls or fails is dropped without a word: the caller gives it to [`super::Solver`], which can cope or explain.

mod formula;
mod stages;
#[cfg(test)]
pub mod tests;
mod trail;

use std::sync::Arc;

use self::formula::Formula;
use self::stages::Stages;
use self::trail::Trails;
use super::solver::LEAST_FORCED_STEPS;
use super::{Problem, bracket_root};
use crate::eval::{LANES, vectorized};

/// Below this a method of order 8 in one lane is as fast as one of order 5 in many.
const LEAST_TOLERANCE: f64 = 1e-7;
/// An orbit is left to the stiff method after this many steps at the limit of stability.
const MOST_STIFF_STEPS: f64 = 3000.0;
/// Progress is judged over this many steps, and an orbit whose leg needs far more is dropped.
const STEPS_PER_REVIEW: u32 = 1024;
const MOST_STEPS_IN_LEG: f64 = 300_000.0;
/// Of turns and of steps of the past, in each lane.
const MOST_KEPT: usize = 20_000;

/// How far to follow an orbit next, and the variable whose turns are wanted.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub until: f64,
    pub probe: Option<usize>,
}

pub struct Turn {
    pub time: f64,
    pub is_maximum: bool,
    pub state: Vec<f64>,
}

/// What an orbit did during a leg, and where it then stood.
pub struct Passage {
    pub time: f64,
    pub state: Vec<f64>,
    /// The growth per head of each variable that is a factor of its own rate.
    pub growths: Vec<Option<f64>>,
    pub ranges: Vec<(f64, f64)>,
    pub turns: Vec<Turn>,
    pub longest_lag: f64,
    /// The logarithm of the tangent's size, with populations as logarithms.
    pub stretch: f64,
}

/// How many problems like this one are worth giving to [`follow`] at once, at the least.
pub fn batch(problem: &Problem) -> usize {
    if suits(problem) { LANES } else { 1 }
}

fn suits(problem: &Problem) -> bool {
    problem.tolerance >= LEAST_TOLERANCE
        && !problem.model().is_discrete()
        && Formula::of(problem, false).is_some()
}

/// Follows problems of one model. `plan` gets a problem's index and its passage, first at time 0 and then after
/// each leg, until it gives no further leg or the orbit is dropped.
pub fn follow(
    problems: &[Problem],
    has_tangent: bool,
    mut plan: impl FnMut(usize, Passage) -> Option<Leg>,
) {
    let Some(first) = problems.first().filter(|first| suits(first)) else {
        return;
    };
    let Some(formula) = Formula::of(first, has_tangent) else {
        return;
    };
    let mut ensemble = Ensemble {
        stages: Stages::new(&formula, first),
        trails: Trails::new(&formula),
        members: Default::default(),
        formula,
    };
    let mut waiting = problems.iter().enumerate();
    for round in 0u64.. {
        for lane in 0..LANES {
            while ensemble.members[lane].is_none()
                && let Some((index, problem)) = waiting.next()
            {
                ensemble.admit(lane, index, problem, &mut plan);
            }
        }
        if ensemble.members.iter().all(Option::is_none)
            || (round.is_multiple_of(64) && first.cancel.is_due())
        {
            return;
        }
        vectorized(
            #[inline(always)]
            || ensemble.step(),
        );
        (0..LANES).for_each(|lane| ensemble.attend(lane, &mut plan));
    }
}

struct Member {
    index: usize,
    leg: Leg,
    turns: Vec<Turn>,
    /// The sign of the probe's latest movement.
    direction: f64,
    /// The logarithm of all that the tangent has been divided by.
    stretch: f64,
    steps: u32,
    reviewed_at: f64,
}

struct Ensemble {
    formula: Arc<Formula>,
    stages: Stages,
    trails: Trails,
    members: [Option<Member>; LANES],
}

impl Ensemble {
    fn admit(&mut self, lane: usize, index: usize, problem: &Problem, plan: &mut impl Plan) {
        let start: Vec<f64> = (problem.start().iter().enumerate())
            .map(|(at, &x)| self.formula.encode(at, x))
            .collect();
        if !start.iter().all(|u| u.is_finite()) || !self.trails.begin(lane, problem) {
            return;
        }
        self.stages.begin(lane, problem, &start, &mut self.trails);
        let (leg, turns) = Default::default();
        self.members[lane] = Some(Member {
            index,
            leg,
            turns,
            direction: 0.0,
            stretch: 0.0,
            steps: 0,
            reviewed_at: 0.0,
        });
        self.end_leg(lane, plan);
    }

    #[inline(always)]
    fn step(&mut self) {
        self.stages.attempt(&mut self.trails);
        for (lane, member) in self.members.iter_mut().enumerate() {
            let Some(Member {
                leg: Leg {
                    probe: Some(probe), ..
                },
                turns,
                direction,
                ..
            }) = member
            else {
                continue;
            };
            let movement = self.stages.end_rate(*probe, lane);
            if self.stages.is_accepted(lane) && movement != 0.0 {
                if movement * *direction < 0.0 {
                    turns.push(locate_turn(&self.formula, &self.stages, lane, *probe));
                }
                *direction = movement.signum();
            }
        }
        self.stages.commit(&mut self.trails);
    }

    #[inline]
    fn attend(&mut self, lane: usize, plan: &mut impl Plan) {
        let Some(member) = &mut self.members[lane] else {
            return;
        };
        let time = self.stages.time[lane];
        member.steps += 1;
        if member.steps == STEPS_PER_REVIEW {
            let pace = (time - member.reviewed_at) / f64::from(STEPS_PER_REVIEW);
            let is_on_course = member.leg.until - time < pace * MOST_STEPS_IN_LEG;
            (member.steps, member.reviewed_at) = (0, time);
            let kept = member.turns.len() + self.trails.kept(lane);
            if !is_on_course || self.stages.stiff_steps[lane] > MOST_STIFF_STEPS || kept > MOST_KEPT
            {
                return self.dismiss(lane);
            }
        }
        if let Some(size) = self.stages.extreme_tangent(lane) {
            member.stretch += size.ln();
            self.stages.divide_tangent(lane, size);
            self.trails.divide_tangent(lane, size);
        }
        if time >= member.leg.until {
            self.end_leg(lane, plan);
        }
    }

    fn dismiss(&mut self, lane: usize) {
        self.members[lane] = None;
        self.stages.rest(lane);
    }

    fn end_leg(&mut self, lane: usize, plan: &mut impl Plan) {
        let (Some(member), stages, formula) =
            (&mut self.members[lane], &mut self.stages, &self.formula)
        else {
            return;
        };
        let (variables, time) = (0..formula.size, stages.time[lane]);
        let passage = Passage {
            time,
            state: variables
                .clone()
                .map(|at| formula.decode(at, stages.state[at][lane]))
                .collect(),
            growths: variables
                .clone()
                .map(|at| formula.is_population[at].then(|| stages.rate(at, lane)))
                .collect(),
            ranges: variables
                .map(|at| {
                    stages
                        .take_range(at, lane)
                        .map(|u| formula.decode(at, u))
                        .into()
                })
                .collect(),
            turns: std::mem::take(&mut member.turns),
            longest_lag: self.trails.longest_lag(lane),
            stretch: member.stretch
                + stages
                    .tangent_size(lane)
                    .max(self.trails.tangent_size(lane, time))
                    .ln(),
        };
        let Some(leg) = plan(member.index, passage).filter(|leg| leg.until > time) else {
            return self.dismiss(lane);
        };
        (member.leg, member.direction) =
            (leg, leg.probe.map_or(0.0, |probe| stages.rate(probe, lane)));
        let longest = if formula.flow.uses_time {
            leg.until / LEAST_FORCED_STEPS
        } else {
            f64::MAX
        };
        stages.aim(lane, leg.until, longest.min(self.trails.shortest_lag(lane)));
    }
}

trait Plan: FnMut(usize, Passage) -> Option<Leg> {}

impl<T: FnMut(usize, Passage) -> Option<Leg>> Plan for T {}

/// The turn of `probe` within the step that is about to be committed.
fn locate_turn(formula: &Formula, stages: &Stages, lane: usize, probe: usize) -> Turn {
    let c = stages.polynomial(probe, lane);
    let slope = |x: f64| c[1] + x * (2.0 * c[2] + x * (3.0 * c[3] + x * 4.0 * c[4]));
    let theta = bracket_root(slope, (0.0, slope(0.0)), (1.0, slope(1.0)), 1e-7).0;
    let value = |at: usize| {
        stages
            .polynomial(at, lane)
            .iter()
            .rev()
            .fold(0.0, |sum, term| sum * theta + term)
    };
    Turn {
        time: stages.time[lane] + theta * stages.length[lane],
        is_maximum: stages.end_rate(probe, lane) < 0.0,
        state: (0..formula.size)
            .map(|at| formula.decode(at, value(at)))
            .collect(),
    }
}
