//! Follows one orbit window by window, and weighs the evidence after each.

use std::ops::ControlFlow::{self, Break, Continue};

use super::course::Course;
use super::recurrence::Recurrence;
use super::rest::{self, Centre};
use super::{Doubt, Effort, Fate, Verdict, irregular, periodic};
use crate::analyze::structure::{Structure, start_sizes};
use crate::analyze::{EMPTY_RANGE, extent, extrema};
use crate::language::Kind;
use crate::solve::ensemble::{Leg, Passage};
use crate::solve::{Cause, Failure, Map, Outcome, Problem, Solver, Variation};

/// The most maxima of a flow, and iterates of a map, in one period.
const MOST_MAXIMA: usize = 64;
const MOST_ITERATES: usize = 512;
/// Variables times steps, for one orbit of a flow or of a map.
const MOST_WORK: usize = 4_000_000;
/// A variable that passes this is unbounded, and so is one that grows through this many windows or by this factor.
const HUGE: f64 = 1e150;
const ENDLESS_WINDOWS: usize = 6;
const ENDLESS_FACTOR: f64 = 1e7;

pub struct Judge<'a> {
    problem: &'a Problem,
    effort: Effort,
    course: Course,
    centre: Option<Centre>,
    /// The window of a flow that is being followed.
    leg: Leg,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, effort: Effort) -> Self {
        Self {
            problem,
            effort,
            course: Course::new(problem.start()),
            centre: None,
            leg: Leg::default(),
        }
    }

    /// The verdict on an orbit that is followed alone.
    pub fn follow(mut self) -> Outcome<Verdict> {
        let outcome = if self.problem.model().is_discrete() {
            self.follow_map()
        } else {
            self.follow_flow()
        };
        let outcome = match outcome {
            Err(Failure {
                cause: Cause::OutOfSteps,
                ..
            }) if self.course.windows().len() > 2 => self
                .review(true)
                .map(|verdict| verdict.unwrap_or_else(|| self.undecided())),
            outcome => outcome,
        };
        self.conclude(outcome)
    }

    fn follow_flow(&mut self) -> Outcome<Verdict> {
        let variation = Variation {
            backward: self.effort.backward,
            ..Variation::default()
        };
        let mut solver = Solver::new(self.problem, variation)?;
        let work = if self.effort.polishes || self.effort.variable.is_some() {
            MOST_WORK
        } else {
            MOST_WORK / 8
        };
        solver.most_steps = (work / (8 + self.course.start.len())) as u64;
        loop {
            if let Break(verdict) = self.consider(extrema::pass(&mut solver, self.leg)?) {
                return verdict;
            }
        }
    }

    /// The verdict, or the next window of a flow to follow.
    pub fn consider(&mut self, passage: Passage) -> ControlFlow<Outcome<Verdict>, Leg> {
        let Some(probe) = self.leg.probe else {
            let horizon = self
                .effort
                .horizon
                .max(2.2 * extent::last_event(self.problem))
                .max(4.0 * passage.longest_lag);
            self.leg = Leg {
                until: horizon / 2.0,
                probe: Some(self.effort.variable.unwrap_or(0)),
            };
            return Continue(self.leg);
        };
        self.course.add_passage(passage, probe);
        if let Some(outcome) = self.review(false).transpose() {
            return Break(self.conclude(outcome));
        }
        self.leg = Leg {
            until: 2.0 * self.course.time(),
            probe: Some(self.course.next_probe(self.effort.variable)),
        };
        Continue(self.leg)
    }

    fn follow_map(&mut self) -> Outcome<Verdict> {
        let is_formula = self.problem.model().kind == Kind::Map;
        let is_smooth = !Structure::of(self.problem).has_switches;
        let (least, most) = if is_formula {
            (200.0, 1e6)
        } else {
            (24.0, 200.0)
        };
        // A sweep states its length itself.
        let horizon = if self.effort.variable.is_some() {
            self.effort.horizon.max(2.0)
        } else {
            self.effort.horizon.clamp(least, most)
        };
        let mut map = Map::new(self.problem);
        let mut end = horizon / 2.0;
        loop {
            self.course.iterate(
                &mut map,
                end.round().max(self.course.time() + 1.0),
                is_smooth,
            )?;
            let is_spent = end * self.course.start.len() as f64
                > MOST_WORK as f64 / if is_formula { 4.0 } else { 400.0 };
            if let Some(verdict) = self.review(is_spent && self.is_late())? {
                return Ok(verdict);
            }
            end *= 2.0;
        }
    }

    /// Whether the orbit has had all its regular windows.
    fn is_late(&self) -> bool {
        self.course.windows().len() >= self.effort.doublings + 2
    }

    /// How many windows beyond the regular ones an orbit may have.
    fn patience(&self) -> usize {
        let model = self.problem.model();
        let is_free = !model.has_lags && model.is_autonomous();
        match model.kind {
            Kind::Generation => self.effort.patience / 2,
            Kind::Map => self.effort.patience + 3,
            // Where nothing turns, steps grow with the windows, which then cost next to nothing.
            Kind::Flow if is_free && self.course.turns.is_empty() => 4 * self.effort.patience,
            Kind::Flow if is_free && self.course.marks.len() < irregular::LEAST_MARKS => {
                2 * self.effort.patience
            }
            Kind::Flow => self.effort.patience,
        }
    }

    /// The verdict after the latest window, or `None` if the orbit is to have another.
    fn review(&mut self, is_spent: bool) -> Outcome<Option<Verdict>> {
        let (problem, effort, course) = (self.problem, self.effort, &self.course);
        if course.peaks.iter().any(|&peak| peak > HUGE) {
            return Ok(Some(self.as_last_seen(Fate::Unbounded)));
        } else if course.windows().len() < 2 {
            return Ok(None);
        }
        let is_last = is_spent || course.windows().len() >= effort.doublings + 2 + self.patience();
        let is_late = is_last || self.is_late();
        self.centre = Centre::find(problem, course, effort.backward, self.centre.take());
        if let Some(verdict) = rest::judge(problem, course, self.centre.as_mut(), is_late, is_last)
        {
            return Ok(Some(verdict));
        }
        let recurrence = Recurrence::new(
            course,
            if problem.model().is_discrete() {
                MOST_ITERATES
            } else {
                MOST_MAXIMA
            },
        );
        let slowest_swing = self
            .centre
            .as_ref()
            .and_then(|centre| centre.slowest_swing(course));
        let search = periodic::Search {
            problem,
            effort,
            course,
            recurrence: &recurrence,
            slowest_swing,
        };
        if let Some(verdict) = search.judge(is_last) {
            return Ok(Some(verdict));
        }
        problem.cancel.check()?;
        if !is_late {
            return Ok(None);
        }
        let is_in_transit = irregular::is_in_transit(course, &recurrence, slowest_swing);
        let has_room = irregular::has_room(problem) && !effort.backward;
        let is_swinging = course.marks.len() >= irregular::LEAST_MARKS
            && course.largest_relative_swing() > 1e3 * problem.tolerance;
        let fate = match effort.uses_exponent {
            _ if !has_room || !is_swinging => None,
            true if !is_in_transit || is_last => {
                irregular::classify(problem, course, is_in_transit)?
            }
            false if !is_in_transit => Some(Fate::Irregular),
            _ => None,
        };
        // Turns that differ at random in the plane are the solver's noise, and more of them would not help.
        let is_noise = !has_room && !is_in_transit;
        let is_stuck = course.swing(0) == 0.0 && course.has_underflowed.contains(&true);
        Ok(fate
            .map(|fate| self.as_last_seen(fate))
            .or_else(|| (is_last || is_noise || is_stuck).then(|| self.undecided())))
    }

    fn undecided(&self) -> Verdict {
        let course = &self.course;
        let is_growing = irregular::growth(course, 3) > irregular::GROWING;
        let has_lasted = course.windows().len() > ENDLESS_WINDOWS
            && irregular::growth(course, ENDLESS_WINDOWS) > irregular::GROWING;
        let has_soared = course
            .peaks
            .iter()
            .zip(start_sizes(self.problem))
            .any(|(&peak, size)| peak > ENDLESS_FACTOR * size);
        self.as_last_seen(match is_growing {
            true if has_lasted || has_soared => Fate::Unbounded,
            true => Fate::Undecided(Doubt::Growing),
            _ if course.has_underflowed.contains(&true) => Fate::Undecided(Doubt::Underflow),
            _ => Fate::Undecided(Doubt::Unsettled),
        })
    }

    /// A verdict that holds the last window as it was.
    fn as_last_seen(&self, fate: Fate) -> Verdict {
        let course = &self.course;
        let ranges = course
            .windows()
            .last()
            .map_or(vec![EMPTY_RANGE; course.start.len()], |window| {
                window.ranges.clone()
            });
        let extrema = match self.effort.variable {
            Some(variable) if self.problem.model().is_discrete() => (0..course.marks.len())
                .map(|at| course.marks.state(at)[variable])
                .collect(),
            Some(_) => course.turns.iter().map(|&(_, value)| value).collect(),
            None => Vec::new(),
        };
        Verdict {
            extrema,
            probe: course.probe,
            ..Verdict::new(fate, course.state().to_vec(), ranges)
        }
    }

    fn conclude(&self, outcome: Outcome<Verdict>) -> Outcome<Verdict> {
        let mut verdict = match outcome {
            Ok(verdict) => verdict,
            Err(failure) => self.as_last_seen(match failure.cause {
                Cause::Cancelled => return Err(failure),
                Cause::BlowUp => Fate::Unbounded,
                Cause::OutOfSteps => Fate::Undecided(Doubt::Unsettled),
                _ => Fate::Failed(failure.message),
            }),
        };
        verdict.time = self.course.time();
        if let Some(variable) = self.effort.variable {
            let is_seen = self.problem.model().is_discrete()
                || verdict.cycle.is_some()
                || verdict.probe == variable;
            if verdict.extrema.is_empty() || !is_seen {
                let (low, high) = verdict.ranges[variable];
                verdict.extrema = if low < high {
                    vec![high, low]
                } else {
                    vec![verdict.state[variable]]
                };
            }
        }
        Ok(verdict)
    }
}
