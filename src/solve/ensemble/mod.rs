//! Many orbits of one smooth flow at once, one in each vector lane, for sweeps and maps of the long
//! run.
//!
//! Each lane has its own time and step, so no result depends on what the other lanes hold. An orbit
//! that is stiff, stalls or fails is dropped without a word: the caller gives it to
//! [`super::Solver`], which can cope or explain.
//!
//! `formula` compiles the rates, `stages` steps all lanes by the method in `tableau`, `control`
//! judges those steps, and `history` keeps what the lags read. This file gives lanes to orbits.

mod control;
mod formula;
mod history;
mod lanes;
mod stages;
mod stretch;
mod tableau;
#[cfg(test)]
pub mod tests;

use std::sync::Arc;

use self::formula::Formula;
use self::history::Histories;
use self::stages::Stages;
pub use self::stretch::{Stretch, Summary, TurningPoint};
use super::solver::LEAST_FORCED_STEPS;
use super::{Problem, bracket_root};
use crate::eval::{LANES, vectorized};

/// Below this a method of order 8 in one lane is as fast as one of order 5 in many.
const LEAST_TOLERANCE: f64 = 1e-7;
/// An orbit is left to the stiff method after this many steps at the limit of stability.
const MOST_STIFF_STEPS: f64 = 3000.0;
/// Progress is judged over this many steps…
const STEPS_PER_REVIEW: u32 = 1024;
/// …and an orbit whose stretch would need more than this is dropped.
const MOST_STEPS_IN_STRETCH: f64 = 300_000.0;
/// Of turning points and of steps of the past, in each lane.
const MOST_KEPT: usize = 20_000;
const STEPS_PER_CANCEL_CHECK: u64 = 64;
/// A turning point is located to this share of its step.
const TURN_ACCURACY: f64 = 1e-7;

/// Gets a problem's index and its summary, and gives the next stretch, if there is to be one.
type Plan<'a> = &'a mut dyn FnMut(usize, Summary) -> Option<Stretch>;

/// How many problems like this one are worth giving to [`follow`] at once, at the least.
pub fn batch(problem: &Problem) -> usize {
    if suits(problem) { LANES } else { 1 }
}

fn suits(problem: &Problem) -> bool {
    problem.tolerance >= LEAST_TOLERANCE && Formula::of(problem, false).is_some()
}

/// Follows problems of one model. `plan` is called for each at time 0 and then after each stretch,
/// until it gives no further stretch or the orbit is dropped.
pub fn follow(problems: &[Problem], has_tangent: bool, plan: Plan) {
    let Some(first) = problems.first() else {
        return;
    };
    if !suits(first) {
        return;
    }
    let Some(formula) = Formula::of(first, has_tangent) else {
        return;
    };
    let mut ensemble = Ensemble {
        stages: Stages::new(&formula, first),
        histories: Histories::new(&formula),
        members: Default::default(),
        formula,
    };

    let mut waiting = problems.iter().enumerate();
    for round in 0u64.. {
        for lane in 0..LANES {
            while ensemble.members[lane].is_none()
                && let Some((index, problem)) = waiting.next()
            {
                ensemble.admit(lane, index, problem, plan);
            }
        }
        let is_cancelled = round.is_multiple_of(STEPS_PER_CANCEL_CHECK) && first.cancel.is_due();
        if is_cancelled || ensemble.members.iter().all(Option::is_none) {
            return;
        }

        vectorized(
            #[inline(always)]
            || ensemble.step(),
        );
        for lane in 0..LANES {
            ensemble.after_step(lane, plan);
        }
    }
}

/// The orbit in one lane.
#[derive(Default)]
struct Member {
    /// Among the problems.
    index: usize,
    stretch: Stretch,
    turns: Vec<TurningPoint>,
    /// The sign of the latest movement of the variable whose extrema are wanted.
    direction: f64,
    /// The logarithm of all that the tangent has been divided by.
    log_divisor: f64,
    steps_since_review: u32,
    reviewed_at: f64,
}

struct Ensemble {
    formula: Arc<Formula>,
    stages: Stages,
    histories: Histories,
    members: [Option<Member>; LANES],
}

impl Ensemble {
    fn admit(&mut self, lane: usize, index: usize, problem: &Problem, plan: Plan) {
        let values = problem.start().iter().enumerate();
        let start: Vec<f64> = values
            .map(|(variable, &x)| self.formula.encode(variable, x))
            .collect();
        if !start.iter().all(|u| u.is_finite()) || !self.histories.begin(lane, problem) {
            return;
        }
        self.stages
            .begin(lane, problem, &start, &mut self.histories);
        self.members[lane] = Some(Member {
            index,
            ..Member::default()
        });
        self.end_stretch(lane, plan);
    }

    #[inline(always)]
    fn step(&mut self) {
        self.stages.attempt(&mut self.histories);
        for (lane, member) in self.members.iter_mut().enumerate() {
            let Some(member) = member else { continue };
            let Some(variable) = member.stretch.extrema_of else {
                continue;
            };
            let movement = self.stages.end_rate(variable, lane);
            if self.stages.is_accepted(lane) && movement != 0.0 {
                if movement * member.direction < 0.0 {
                    let turn = locate_turn(&self.formula, &self.stages, lane, variable);
                    member.turns.push(turn);
                }
                member.direction = movement.signum();
            }
        }
        self.stages.commit(&mut self.histories);
    }

    #[inline]
    fn after_step(&mut self, lane: usize, plan: Plan) {
        let Some(member) = &mut self.members[lane] else {
            return;
        };
        let time = self.stages.time[lane];
        member.steps_since_review += 1;
        if member.steps_since_review == STEPS_PER_REVIEW {
            let mean_step = (time - member.reviewed_at) / f64::from(STEPS_PER_REVIEW);
            member.steps_since_review = 0;
            member.reviewed_at = time;

            let is_on_course = member.stretch.until - time < mean_step * MOST_STEPS_IN_STRETCH;
            let is_stiff = self.stages.stiff_steps[lane] > MOST_STIFF_STEPS;
            let kept = member.turns.len() + self.histories.kept(lane);
            if !is_on_course || is_stiff || kept > MOST_KEPT {
                return self.dismiss(lane);
            }
        }

        if let Some(size) = self.stages.extreme_tangent(lane) {
            member.log_divisor += size.ln();
            self.stages.divide_tangent(lane, size);
            self.histories.divide_tangent(lane, size);
        }
        if time >= member.stretch.until {
            self.end_stretch(lane, plan);
        }
    }

    fn dismiss(&mut self, lane: usize) {
        self.members[lane] = None;
        self.stages.idle(lane);
    }

    /// Reports to `plan`, and begins the stretch that it asks for.
    fn end_stretch(&mut self, lane: usize, plan: Plan) {
        let Some(mut member) = self.members[lane].take() else {
            return;
        };
        let summary = self.summarize(lane, &mut member);
        let time = summary.time;
        let stretch = match plan(member.index, summary) {
            Some(stretch) if stretch.until > time => stretch,
            _ => return self.dismiss(lane),
        };

        let rate_of = |variable| self.stages.rate(variable, lane);
        member.direction = stretch.extrema_of.map_or(0.0, rate_of);
        member.stretch = stretch;
        self.members[lane] = Some(member);

        let mut longest = self.histories.shortest_lag(lane);
        if self.formula.flow.uses_time {
            longest = longest.min(stretch.until / LEAST_FORCED_STEPS);
        }
        self.stages.set_limits(lane, stretch.until, longest);
    }

    fn summarize(&mut self, lane: usize, member: &mut Member) -> Summary {
        let formula = &self.formula;
        let stages = &mut self.stages;
        let time = stages.time[lane];
        let tangent = stages
            .tangent_size(lane)
            .max(self.histories.tangent_size(lane, time));
        let mut summary = Summary {
            time,
            state: Vec::with_capacity(formula.size),
            growths: Vec::with_capacity(formula.size),
            ranges: Vec::with_capacity(formula.size),
            turns: std::mem::take(&mut member.turns),
            longest_lag: self.histories.longest_lag(lane),
            log_tangent: member.log_divisor + tangent.ln(),
        };

        for variable in 0..formula.size {
            let decode = |u| formula.decode(variable, u);
            let [low, high] = stages.take_range(variable, lane);
            let growth = formula.is_population[variable].then(|| stages.rate(variable, lane));
            summary.state.push(decode(stages.state[variable][lane]));
            summary.growths.push(growth);
            summary.ranges.push((decode(low), decode(high)));
        }
        summary
    }
}

/// The turning point of `variable` within the step that is about to be committed.
fn locate_turn(formula: &Formula, stages: &Stages, lane: usize, variable: usize) -> TurningPoint {
    let c = stages.polynomial(variable, lane);
    let slope = |x: f64| c[1] + x * (2.0 * c[2] + x * (3.0 * c[3] + x * 4.0 * c[4]));
    let (theta, _) = bracket_root(slope, (0.0, slope(0.0)), (1.0, slope(1.0)), TURN_ACCURACY);
    let value = |other: usize| {
        let terms = stages.polynomial(other, lane).into_iter().rev();
        formula.decode(other, terms.fold(0.0, |sum, term| sum * theta + term))
    };
    TurningPoint {
        time: stages.time[lane] + theta * stages.length[lane],
        is_maximum: stages.end_rate(variable, lane) < 0.0,
        state: (0..formula.size).map(value).collect(),
    }
}
