//! What the solver must keep, and check, for its lags.

use super::past::evaluate;
use super::switches::Crossing;
use super::{Failure, Outcome, Solver, bracket_root};
use crate::format::rounded;
use crate::limits;

/// A lag that varies may yet grow, so this many times its longest so far is kept, and all of a short run.
const ROOM_TO_GROW: f64 = 4.0;
const SHORT_RUN: usize = 20_000;
/// A lag that only touches zero may dip below it by the solution's own error.
const DIP: f64 = 1e-7;
/// A lag that is this many times the time so far as it turns negative has passed through a pole.
const THROUGH_INFINITY: f64 = 1e9;
/// The time that a lag reads counts as at rest below this speed.
const LEAST_SPEED: f64 = 1e-6;

impl Solver {
    pub(super) fn mark_history_breaks(&mut self) -> Outcome<()> {
        if self.flow.lags.len() > limits::LAGS {
            return Err(format!("a model is limited to {} lagged values", limits::LAGS).into());
        }
        if let Some(clock) = (0..self.flow.clocks.len())
            .find(|&clock| !(0.0..f64::INFINITY).contains(&self.rates.times[clock]))
        {
            return Err(self
                .bad_lag(clock, self.rates.times[clock])
                .at(0.0, self.model.clock));
        }
        let past = &mut self.rates.past;
        let jumps = &mut self.rates.times[self.flow.history_jumps()..];
        jumps.sort_unstable_by(f64::total_cmp);
        jumps
            .iter()
            .filter(|&&time| time < 0.0 && time.is_finite())
            .for_each(|&time| past.add_break(time, 0, &[]));
        past.add_break(0.0, u8::from(!self.flow.has_history.contains(&true)), &[]);
        Ok(())
    }

    fn bad_lag(&self, clock: usize, lag: f64) -> Failure {
        let name = self.lag_name(&self.flow.clocks[clock]);
        if lag < 0.0 {
            format!(
                "{name} is negative ({}), so the model would read the future",
                rounded(lag, 4)
            )
            .into()
        } else {
            format!("{name} is not a finite number").into()
        }
    }

    /// Keeps each variable only as far back as its own lags reach.
    pub(super) fn forget_unreachable(&mut self) -> Outcome<()> {
        let (flow, now) = (&self.flow, self.time());
        let is_young = self.longest_varying_lag > 0.0 && self.rates.past.segments.len() < SHORT_RUN;
        let farthest = self
            .longest_lag()
            .max(ROOM_TO_GROW * self.longest_varying_lag);
        let reaches = &mut self.scratch;
        reaches.fill(0.0);
        for (clock, &lag) in flow.clocks.iter().zip(&self.rates.times) {
            // Tangents are compared over the longest lag.
            let reach = if clock.watch.is_some() || flow.tangents > 0 {
                farthest
            } else {
                lag
            };
            for &(_, component) in &clock.reads {
                reaches[component] = reaches[component].max(reach);
            }
        }
        if !is_young {
            self.rates.past.forget(|component| now - reaches[component]);
        }
        if self.rates.past.size() <= limits::HISTORY_VALUES {
            return Ok(());
        }
        let (lag, limit) = (rounded(self.longest_lag(), 4), limits::HISTORY_VALUES);
        let full =
            format!("the past that a lag of {lag} reaches passed its limit of {limit} numbers");
        Err(self
            .explain_creeping()
            .unwrap_or_else(|| full.into())
            .at(now, self.model.clock))
    }

    /// Where a lag has turned negative in the last step, cuts the step there, and the next one fails.
    pub(super) fn check_varying_lags(&mut self) -> Outcome<()> {
        if self.rates.watches.len() == self.flow.switches.len() {
            return Ok(());
        }
        self.rates.load(self.time(), &self.stepper.step.start);
        for clock in 0..self.flow.clocks.len() {
            let Some(watch) = self.flow.clocks[clock].watch else {
                continue;
            };
            let time = self.time();
            let lag = time - self.rates.watches[watch];
            if lag < -DIP * (1.0 + self.longest_varying_lag) || lag.is_nan() {
                if time == 0.0 {
                    return Err(self.bad_lag(clock, lag).at(time, self.model.clock));
                }
                self.end_where_lag_fails(clock);
            } else if time - lag < self.rates.past.earliest {
                let name = self.lag_name(&self.flow.clocks[clock]);
                let message = format!(
                    "{name} grew beyond {ROOM_TO_GROW} times its longest so far, past what is kept"
                );
                return Err(Failure::from(message).at(time, self.model.clock));
            } else {
                self.longest_varying_lag = self.longest_varying_lag.max(lag);
            }
        }
        Ok(())
    }

    fn end_where_lag_fails(&mut self, clock: usize) {
        let (from, to) = (self.step_start(), self.time());
        let mut lag_at = |time: f64| {
            let (segment, pieces) = self.rates.past.latest();
            for (u, piece) in self.scratch.iter_mut().zip(pieces) {
                *u = evaluate(&piece.polynomial, segment.theta(time));
            }
            self.rates.load(time, &self.scratch);
            let lag = time - self.rates.clock_time(clock);
            if lag.is_nan() { -1.0 } else { lag }
        };
        let (near, far) = ((from, lag_at(from).max(0.0)), (to, lag_at(to)));
        let time = bracket_root(lag_at, near, far, f64::EPSILON * to).1;
        self.cut_step(time);
        self.rates.load(time, &self.stepper.step.start);
        self.pending = None;
        let name = self.lag_name(&self.flow.clocks[clock]);
        let failure = match time - self.rates.clock_time(clock) {
            lag if lag.is_nan() || lag < -THROUGH_INFINITY * time => self.bad_lag(clock, f64::NAN),
            _ => format!("{name} turns negative, so the model would read the future").into(),
        };
        self.end = Some(failure.at(time, self.model.clock));
    }

    /// If a varying lag has met a break, its clock and how fast the time that it reads moves.
    pub(super) fn clock_speed(&mut self, crossing: Crossing) -> Option<(usize, f64)> {
        let Crossing::Watch(watch) = crossing else {
            return None;
        };
        let clock = self
            .flow
            .clocks
            .iter()
            .position(|clock| clock.watch == Some(watch))?;
        self.load_now();
        self.rates.read_watch_rates(&self.stepper.step.start_rates);
        Some((clock, self.rates.watch_slopes[watch])).filter(|(_, speed)| speed.abs() > LEAST_SPEED)
    }
}
