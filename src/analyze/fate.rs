//! Where an orbit ends up. It is followed through windows that double in length until one gives clear evidence.

use std::ops::ControlFlow::{self, Break, Continue};

use super::equilibria::describe;
use super::steady::Steady;
use super::{EMPTY_RANGE, Range, extent, extrema, lyapunov, widen, width};
use crate::format::round_to;
use crate::language::Kind;
use crate::solve::ensemble::{self, Leg, Passage};
use crate::solve::{Cause, Failure, Map, Outcome, Problem, Solver, Variation};

/// The most maxima, or iterates, in one period.
const LONGEST_PERIOD: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Equilibrium,
    Extinct,
    Cycle { period: f64 },
    QuasiPeriodic,
    Chaotic { exponent: f64 },
    Unbounded,
    Unsettled,
    Failed(String),
}

#[derive(Clone, Debug)]
pub struct Destiny {
    pub fate: Fate,
    /// The equilibrium, or the last state reached.
    pub state: Vec<f64>,
    /// What each variable covered in the last window.
    pub ranges: Vec<Range>,
}

#[derive(Clone, Copy)]
pub struct Effort {
    /// The length of the first window that is judged.
    pub horizon: f64,
    pub doublings: u32,
    /// Whether to tell chaos from quasi-periodicity, which takes an exponent.
    pub uses_exponent: bool,
    pub backward: bool,
}

impl Effort {
    pub fn thorough(horizon: f64) -> Self {
        Self { horizon, doublings: 5, uses_exponent: true, backward: false }
    }

    pub fn quick(horizon: f64) -> Self {
        Self { horizon: horizon / 4.0, doublings: 5, uses_exponent: false, backward: false }
    }
}

pub fn of(problem: &Problem, effort: Effort) -> Outcome<Destiny> {
    let mut judge = Judge::new(problem, effort);
    let fate = if problem.model().is_discrete() { judge.follow_map() } else { judge.follow_flow() };
    judge.conclude(fate)
}

/// The same for many problems of one model, in vector lanes where they can be.
pub fn of_all(problems: &[Problem], effort: Effort) -> Vec<Outcome<Destiny>> {
    let mut judges: Vec<Judge> = problems.iter().map(|problem| Judge::new(problem, effort)).collect();
    let mut fates = vec![None; problems.len()];
    if !effort.backward {
        ensemble::follow(problems, false, |index, passage| {
            judges[index].consider(passage).map_break(|fate| fates[index] = Some(fate)).continue_value()
        });
    }
    let conclude = |(judge, fate): (Judge, Option<Outcome<Fate>>)| match fate {
        Some(fate) => judge.conclude(fate),
        None => of(judge.problem, effort),
    };
    judges.into_iter().zip(fates).map(conclude).collect()
}

struct Judge<'a> {
    problem: &'a Problem,
    effort: Effort,
    /// The largest size of each variable so far.
    peaks: Vec<f64>,
    /// The ranges covered in each window.
    windows: Vec<Vec<Range>>,
    state: Vec<f64>,
    /// The window of a flow that is being followed.
    leg: Leg,
}

/// A time and the state then: a maximum of a flow, or an iterate.
type Mark = (f64, Vec<f64>);

impl<'a> Judge<'a> {
    fn new(problem: &'a Problem, effort: Effort) -> Self {
        let (state, peaks) = (problem.start().to_vec(), problem.start().iter().map(|x| x.abs()).collect());
        Self { problem, effort, peaks, windows: Vec::new(), state, leg: Leg::default() }
    }

    fn conclude(mut self, fate: Outcome<Fate>) -> Outcome<Destiny> {
        let fate = match fate {
            Ok(fate) => fate,
            Err(failure @ Failure { cause: Cause::Cancelled, .. }) => return Err(failure),
            Err(Failure { cause: Cause::BlowUp, .. }) => Fate::Unbounded,
            Err(Failure { cause: Cause::OutOfSteps, .. }) => Fate::Unsettled,
            Err(failure) => Fate::Failed(failure.message),
        };
        let ranges = match fate {
            Fate::Equilibrium | Fate::Extinct => self.state.iter().map(|&x| (x, x)).collect(),
            _ => self.windows.pop().unwrap_or(vec![EMPTY_RANGE; self.state.len()]),
        };
        Ok(Destiny { fate, state: self.state, ranges })
    }

    fn close_window(&mut self, ranges: Vec<Range>) {
        self.peaks.iter_mut().zip(&ranges).for_each(|(peak, range)| *peak = peak.max(range.0.abs()).max(range.1.abs()));
        self.windows.push(ranges);
    }

    /// The largest swing of any variable in an earlier window, as a share of its peak; 0 is the last window.
    fn swing(&self, back: usize) -> f64 {
        let ranges = &self.windows[self.windows.len() - 1 - back];
        ranges.iter().zip(&self.peaks).map(|(&range, peak)| width(range) / peak).fold(0.0, f64::max)
    }

    fn agreement(&self) -> f64 {
        (1e3 * self.problem.tolerance).clamp(1e-6, 1e-3)
    }

    fn follow_flow(&mut self) -> Outcome<Fate> {
        let mut solver =
            Solver::new(self.problem, Variation { backward: self.effort.backward, ..Variation::default() })?;
        solver.most_steps = 4_000_000 / (8 + self.state.len() as u64);
        loop {
            if let Break(fate) = self.consider(extrema::pass(&mut solver, self.leg)?) {
                return fate;
            }
        }
    }

    /// The fate, or the next window to follow.
    fn consider(&mut self, passage: Passage) -> ControlFlow<Outcome<Fate>, Leg> {
        let Passage { time, state, growths, mut ranges, turns, longest_lag, .. } = passage;
        let Some(probe) = self.leg.probe else {
            let horizon = self.effort.horizon.max(2.2 * extent::last_event(self.problem)).max(4.0 * longest_lag);
            self.leg = Leg { until: horizon / 2.0, probe: Some(0) };
            return Continue(self.leg);
        };
        for turn in &turns {
            ranges.iter_mut().zip(&turn.state).for_each(|(range, &x)| *range = widen(*range, x));
        }
        // Ripples on a plateau come and go with rounding; only the prominent maxima count.
        let level = ranges[probe].0 + 0.3 * width(ranges[probe]);
        let prominent = turns.into_iter().filter(|turn| turn.is_maximum && turn.state[probe] > level);
        let marks: Vec<Mark> = prominent.map(|turn| (turn.time, turn.state)).collect();
        let (n, window) = (state.len(), self.windows.len());
        let is_last = window > self.effort.doublings as usize;
        self.state = state;
        self.close_window(ranges);
        if window > 0 {
            let may_revive = growths.iter().flatten().any(|growth| growth * time / 2.0 > 1e-3);
            let is_swinging = self.swing(0) > 100.0 * self.problem.tolerance;
            if let Some(fate) = self.at_rest(may_revive) {
                return Break(Ok(fate));
            } else if let Some(period) = self.period(&marks, is_last).filter(|_| is_swinging) {
                return Break(Ok(Fate::Cycle { period }));
            }
        }
        if is_last {
            // A plain flow in the plane can be neither chaotic nor quasi-periodic.
            return Break(self.irregular(&marks, time, n > 2 || !self.problem.model().is_plain_flow()));
        }
        let share = |variable: usize| width(self.windows[window][variable]) / self.peaks[variable].max(1e-300);
        let probe = (0..n).find(|&variable| share(variable) > 0.1 * self.swing(0)).unwrap_or(0);
        self.leg = Leg { until: 2.0 * time, probe: Some(probe) };
        Continue(self.leg)
    }

    fn follow_map(&mut self) -> Outcome<Fate> {
        let is_cheap = self.problem.model().kind == Kind::Map;
        let horizon =
            self.effort.horizon.clamp(if is_cheap { 200.0 } else { 32.0 }, if is_cheap { 1e5 } else { 200.0 });
        let (mut map, mut number, mut marks) = (Map::new(self.problem), 0.0, Vec::<Mark>::new());
        for window in 0..=self.effort.doublings + 1 {
            let (end, mut ranges) = (horizon * 2f64.powi(window as i32 - 1), vec![EMPTY_RANGE; self.state.len()]);
            marks.clear();
            while number < end {
                map.step(number, &mut self.state)?;
                number += 1.0;
                ranges.iter_mut().zip(&self.state).for_each(|(range, &x)| *range = widen(*range, x));
                marks.extend((end - number < 4.0 * LONGEST_PERIOD as f64).then(|| (number, self.state.clone())));
            }
            self.close_window(ranges);
            if window > 0 {
                let earlier = &marks[marks.len() - 3].1;
                let may_revive =
                    self.state.iter().zip(earlier).any(|(x, earlier)| x.abs() > earlier.abs() * (1.0 + 1e-6));
                if let Some(fate) = self.at_rest(may_revive) {
                    return Ok(fate);
                } else if let Some(period) = self
                    .period(&marks, window > self.effort.doublings)
                    .filter(|&period| period > 1.0 && self.swing(0) > 1e-6)
                {
                    return Ok(Fate::Cycle { period });
                }
            }
        }
        self.irregular(&marks, number, true)
    }

    /// Whether the orbit is closing in on a stable equilibrium, or has all but stopped where none repels it.
    fn at_rest(&mut self, may_revive: bool) -> Option<Fate> {
        let (swing, has_stopped) =
            (self.swing(0), self.swing(0) <= (30.0 * self.problem.tolerance).max(1e-9) && !may_revive);
        // At rest, explicit steps grow to their limit of stability, and the ripple that they make there never fades.
        let is_closing_in = swing <= 1e-3 && swing <= (0.7 * self.swing(1)).max(300.0 * self.problem.tolerance);
        if !has_stopped && !is_closing_in {
            return None;
        }
        let sizes: Vec<f64> = self.peaks.iter().map(|&peak| if peak > 0.0 { peak } else { 1.0 }).collect();
        let can_solve = self.problem.model().is_autonomous() && !self.effort.backward && sizes.len() <= 50;
        let nearby = can_solve.then(|| {
            let mut steady = Steady::new(&self.problem.with_start(&self.state), 1);
            let state = steady.refine(&self.state, &sizes)?;
            let is_close = state.iter().zip(&self.state).zip(&sizes).all(|((a, b), size)| (a - b).abs() <= 2e-3 * size);
            describe(&mut steady, state, &sizes).ok().filter(|_| is_close)
        });
        match nearby.flatten() {
            Some(equilibrium) if equilibrium.is_stable => self.state = equilibrium.state,
            Some(equilibrium) if has_stopped => self.state = equilibrium.state,
            None if has_stopped => {}
            _ => return None,
        }
        let is_gone = |variable: usize| self.state[variable].abs() <= 1e-12 * self.peaks[variable];
        let n = self.state.len();
        let was_positive = self
            .windows
            .iter()
            .all(|ranges| ranges.iter().zip(&self.peaks).all(|(range, peak)| range.0 >= -1e-9 * peak));
        Some(if was_positive && (0..n).all(is_gone) { Fate::Extinct } else { Fate::Equilibrium })
    }

    /// The least number of marks after which the last ones repeat to within a share of the orbit's size.
    fn repeat(&self, marks: &[Mark], share: f64) -> Option<usize> {
        let ranges = &self.windows[self.windows.len() - 1];
        let last = marks.len().checked_sub(1)?;
        (1..=LONGEST_PERIOD.min(last / 2)).find(|&count| {
            let period = marks[last].0 - marks[last - count].0;
            (last - count..=last).all(|at| {
                let ((time, state), (earlier_time, earlier)) = (&marks[at], &marks[at - count]);
                let agrees = state.iter().zip(earlier).zip(ranges).all(|((a, b), &range)| {
                    (a - b).abs() <= share * width(range) + 1e-3 * share * a.abs() || width(range) < 1e-200
                });
                agrees && (time - earlier_time - period).abs() <= 10.0 * share * period
            })
        })
    }

    fn period(&self, marks: &[Mark], is_last_chance: bool) -> Option<f64> {
        let count = self.repeat(marks, self.agreement())?;
        // An orbit that alternates as it converges looks for a while as if it had twice the period.
        let is_doubtful = self.repeat(marks, 1e-3).is_some_and(|rough| rough < count);
        (is_last_chance || !is_doubtful).then(|| marks[marks.len() - 1].0 - marks[marks.len() - 1 - count].0)
    }

    fn irregular(&self, marks: &[Mark], until: f64, has_room: bool) -> Outcome<Fate> {
        let count = self.windows.len();
        let reach = |window: usize, variable: usize| {
            self.windows[window][variable].0.abs().max(self.windows[window][variable].1.abs())
        };
        let keeps_growing = |variable| {
            (count.saturating_sub(4)..count - 1)
                .all(|window| reach(window + 1, variable) > 1.3 * reach(window, variable))
        };
        if (0..self.state.len()).any(keeps_growing) {
            return Ok(Fate::Unbounded);
        } else if !self.effort.uses_exponent || !has_room || marks.len() < 20 {
            return Ok(Fate::Unsettled);
        }
        let exponent = lyapunov::largest(&self.problem.with_tolerance(self.problem.tolerance.max(1e-7)), until)?;
        let value = exponent.values[0];
        let is_steady = (self.swing(0) / self.swing(1) - 1.0).abs() < 0.01;
        Ok(match self.repeat(marks, 1e-2) {
            _ if value > 1.5 * exponent.error && value * until > 15.0 => {
                // With no more digits than its error allows.
                Fate::Chaotic { exponent: round_to(value, if exponent.error > 0.1 * value { 1 } else { 2 }) }
            }
            Some(1 | 2 | 4 | 8) => Fate::Unsettled,
            // Forcing supplies the frequencies itself, so no exponent need be zero.
            _ if is_steady && value < -exponent.error && !self.problem.model().is_autonomous() => Fate::QuasiPeriodic,
            _ if is_steady && value.abs() * until < 2.0 && exponent.error * until < 5.0 => Fate::QuasiPeriodic,
            _ => Fate::Unsettled,
        })
    }
}
