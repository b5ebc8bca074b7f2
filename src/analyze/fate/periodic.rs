//! Whether an orbit ends on a cycle: because its turns have stopped changing, or because Newton's method finds a
//! stable cycle that it is closing in on.

use std::sync::Arc;

use super::approach::Approach;
use super::course::Course;
use super::recurrence::{ROUGHLY, Recurrence};
use super::{Effort, Fate, Pull, Verdict, rest};
use crate::analyze::equilibria::is_near;
use crate::analyze::linearization::modulus;
use crate::analyze::steady::Steady;
use crate::analyze::{cycle, range_of, width};
use crate::language::Kind;
use crate::solve::{Map, Problem};

/// An orbit this near a cycle, as a share of its extent, is on it once an offset has had time to die.
const ON_CYCLE: f64 = 1e-2;
const TIME_TO_DIE: f64 = 3.0;

pub struct Search<'a> {
    pub problem: &'a Problem,
    pub effort: Effort,
    pub course: &'a Course,
    pub recurrence: &'a Recurrence<'a>,
    /// See [`rest::Centre::slowest_swing`].
    pub slowest_swing: Option<f64>,
}

impl Search<'_> {
    pub fn judge(&self, is_last: bool) -> Option<Verdict> {
        let is_map = self.problem.model().is_discrete();
        if self.course.largest_relative_swing() <= 300.0 * self.problem.tolerance {
            return None;
        }
        let settled = self
            .settled_count(is_last)
            .filter(|&count| count > 1 || !is_map);
        if let Some(count) = settled {
            let is_wanted = self.effort.polishes || self.problem.model().kind == Kind::Map;
            let repeated = self.as_repeated(count);
            let polished = if is_wanted { self.polish(count) } else { None };
            let is_same =
                |(found, _): &(Verdict, f64)| found.matches(&repeated, &rest::sizes(self.course));
            return Some(
                polished
                    .filter(is_same)
                    .map_or(repeated, |(found, _)| found),
            );
        }
        let rough = self.recurrence.lasting_count()?;
        let drift = self.recurrence.drift(rough);
        let is_leaving = drift.late >= drift.early && drift.late > ON_CYCLE;
        // Newton's method costs as much as dozens of turns, so an orbit that is quick enough is left to arrive.
        let is_arriving =
            drift.late < 0.2 * drift.early && self.problem.model().kind != Kind::Map && !is_last;
        if is_leaving || is_arriving {
            return None;
        }
        // Shorter cycles come first, since each also solves the equations of its multiples.
        let mut counts: Vec<usize> = (1..=rough)
            .filter(|&count| rough.is_multiple_of(count))
            .collect();
        counts.extend(
            [Some(2 * rough), self.recurrence.count(1e-2 * ROUGHLY)]
                .into_iter()
                .flatten(),
        );
        counts.sort_unstable();
        counts.dedup();
        let mut found = counts
            .into_iter()
            .filter(|&count| count < self.course.marks.len())
            .filter_map(|count| self.polish(count));
        let (verdict, rate) =
            found.find(|(verdict, rate)| *rate < 0.0 || verdict.pull == Pull::Neutral)?;
        let is_long_enough = !is_map || verdict.turn.len() > 1;
        let is_reached = match verdict.pull {
            Pull::Neutral => drift.late <= 0.1 * ON_CYCLE && self.slowest_swing.is_none(),
            _ => self.closes_in_on(&verdict, rate),
        };
        (is_long_enough && is_reached).then_some(verdict)
    }

    /// The marks in one period, if the turns have stopped changing and no slow transient can be behind that.
    fn settled_count(&self, is_last: bool) -> Option<usize> {
        const LOOSEST: f64 = 1e-3;
        let accuracy = if is_last {
            LOOSEST
        } else {
            (1e3 * self.problem.tolerance).clamp(1e-6, LOOSEST)
        };
        let count = self.recurrence.count(accuracy)?;
        let drift = self.recurrence.drift(count);
        let noise =
            (100.0 * self.problem.tolerance / self.course.largest_relative_swing()).min(accuracy);
        // However slow, a steady drift may have far to go. Around a centre it is the solver's, and never ends.
        let is_noise = drift.late <= noise
            && (!drift.is_steady()
                || drift.late < 1e-13
                || (is_last && self.slowest_swing.is_none()));
        let has_converged = is_noise || drift.remainder() <= accuracy;
        // The ranges are those of the whole window, so its first half must be near the cycle too.
        let is_clean = drift.early <= ROUGHLY;
        let outlasts_spiral = self
            .slowest_swing
            .is_none_or(|rate| drift.late <= ROUGHLY * rate * drift.time);
        let is_doubtful = self.recurrence.least_divisor(count, 10.0 * accuracy) < count
            && drift.late > 0.01 * accuracy;
        (has_converged && is_clean && outlasts_spiral && !is_doubtful)
            .then(|| self.recurrence.least_divisor(count, 3.0 * accuracy))
    }

    /// The last turn as it was seen.
    fn as_repeated(&self, count: usize) -> Verdict {
        let (course, period) = (self.course, self.recurrence.period(count));
        let marks = &course.marks;
        let turn: Vec<Vec<f64>> = (marks.len() - count..marks.len())
            .map(|at| marks.state(at).to_vec())
            .collect();
        if self.problem.model().is_discrete() {
            return self.of_iterates(turn, Pull::Unknown);
        }
        let end = marks.times[marks.len() - 1];
        let is_in_turn = |time: f64| time <= end && time > marks.times[marks.len() - 1 - count];
        let extrema: Vec<f64> = course
            .turns
            .iter()
            .filter(|turn| is_in_turn(turn.0))
            .map(|turn| turn.1)
            .collect();
        let mut ranges = course.window(0).ranges.clone();
        if extrema.len() > count {
            ranges[course.probe] = range_of(extrema.iter().copied());
        }
        (0..ranges.len())
            .filter(|&variable| course.is_fading(variable))
            .for_each(|variable| ranges[variable] = (0.0, 0.0));
        let highest = turn
            .iter()
            .max_by(|a, b| a[course.probe].total_cmp(&b[course.probe]));
        let state = highest.cloned().unwrap_or_default();
        Verdict {
            extrema,
            turn,
            probe: course.probe,
            ..Verdict::new(Fate::Cycle { period }, state, ranges)
        }
    }

    fn of_iterates(&self, turn: Vec<Vec<f64>>, pull: Pull) -> Verdict {
        let values = |variable: usize| turn.iter().map(move |state| state[variable]);
        let ranges = (0..turn[0].len())
            .map(|variable| range_of(values(variable)))
            .collect();
        let extrema = self
            .effort
            .variable
            .map_or(Vec::new(), |variable| values(variable).collect());
        let state = turn
            .iter()
            .max_by(|a, b| a[0].total_cmp(&b[0]))
            .cloned()
            .unwrap_or_default();
        let fate = Fate::Cycle {
            period: turn.len() as f64,
        };
        Verdict {
            extrema,
            turn,
            pull,
            ..Verdict::new(fate, state, ranges)
        }
    }

    /// The cycle of `count` marks near the last ones, and the rate at which an offset from it grows.
    fn polish(&self, count: usize) -> Option<(Verdict, f64)> {
        let (problem, course) = (self.problem, self.course);
        let last = course
            .marks
            .state(course.marks.len() - 1)
            .iter()
            .enumerate();
        let start: Vec<f64> = last
            .map(|(variable, &x)| if course.is_fading(variable) { 0.0 } else { x })
            .collect();
        if problem.model().is_discrete() {
            return self.polish_iterates(&start, count);
        }
        let cycle = cycle::polish(
            problem,
            &start,
            self.recurrence.period(count),
            count,
            self.effort.backward,
        )?;
        let rate = cycle.growth() / cycle.period * if self.effort.backward { -1.0 } else { 1.0 };
        let extrema = self
            .effort
            .variable
            .map_or(Vec::new(), |variable| cycle.extrema(variable));
        Some((
            Verdict {
                extrema,
                ..Verdict::of_cycle(Arc::new(cycle), course.probe)
            },
            rate,
        ))
    }

    fn polish_iterates(&self, start: &[f64], count: usize) -> Option<(Verdict, f64)> {
        if !self.problem.model().is_autonomous() {
            return None;
        }
        let sizes = rest::sizes(self.course);
        let mut steady = rest::steady_for(self.problem, self.course, count);
        let mut state = steady.refine(start, &sizes)?;
        let growth = leading_growth(&mut steady, &state)?;
        let mut map = Map::new(self.problem);
        let mut turn = vec![state.clone()];
        while turn.len() < count {
            map.step(0.0, &mut state).ok()?;
            if is_near(
                &state,
                &turn[0],
                &sizes,
                (30.0 * Steady::noise_of(self.problem, 1)).max(1e-8),
            ) {
                break;
            }
            turn.push(state.clone());
        }
        // An absent species has no say in where this orbit ends, but the cycle is no attractor if it could invade.
        let with_invaders = if turn[0].contains(&0.0) {
            leading_growth(
                &mut Steady::new(&self.problem.with_start(&turn[0]), count),
                &turn[0],
            )?
        } else {
            growth
        };
        let pull = match with_invaders {
            _ if with_invaders.abs() < 1e-9 => Pull::Neutral,
            ..0.0 => Pull::Attracts,
            _ => Pull::Repels,
        };
        Some((self.of_iterates(turn, pull), growth / count as f64))
    }

    fn closes_in_on(&self, cycle: &Verdict, rate: f64) -> bool {
        let course = self.course;
        let is_map = self.problem.model().is_discrete();
        // A flat maximum fixes the probe's value, but hardly the others'.
        let compared: Vec<usize> = match is_map {
            true => (0..cycle.ranges.len())
                .filter(|&variable| course.relative_swing(variable) > 0.0)
                .collect(),
            false => vec![course.probe],
        };
        let ranges = &course.window(0).ranges;
        let scale = |variable: usize| width(cycle.ranges[variable]).max(width(ranges[variable]));
        let distance = |state: &[f64]| {
            let squares = |point: &Vec<f64>| {
                compared
                    .iter()
                    .map(|&at| ((state[at] - point[at]) / scale(at)).powi(2))
                    .sum::<f64>()
            };
            cycle
                .turn
                .iter()
                .map(squares)
                .fold(f64::INFINITY, f64::min)
                .sqrt()
        };
        let Some(approach) = Approach::of_marks(&course.marks, distance) else {
            return false;
        };
        let has_arrived = approach.last() <= ON_CYCLE && approach.fall() <= 0.1;
        let is_on_it = approach.last() <= 1e-2 * ON_CYCLE && -rate * course.span() >= TIME_TO_DIE;
        has_arrived || is_on_it || approach.leads_to(rate)
    }
}

/// The logarithm of the largest multiplier.
fn leading_growth(steady: &mut Steady, state: &[f64]) -> Option<f64> {
    let multipliers = steady.spectrum(state).ok()?;
    Some(modulus(*multipliers.first()?).max(f64::MIN_POSITIVE).ln())
}
