//! What the solver must keep, and check, for its lags.
//!
//! A jump in the solution comes back after each lag, one derivative higher. These *breaks* are
//! tracked and steps end on them, because a method of high order keeps its order only where the
//! lagged values are smooth.

use super::Solver;
use super::watcher::Crossing;
use crate::limits;
use crate::solve::failure::Reason;
use crate::solve::{Outcome, bracket_root};

/// The order of a break in the value, in its rate, and of none.
pub const JUMP: u8 = 0;
pub const KINK: u8 = 1;
const SMOOTH: u8 = u8::MAX;

/// A lag that varies may yet grow, so this many times its longest so far is kept…
pub const ROOM_TO_GROW: f64 = 4.0;
/// …and all of a run of fewer steps than this.
const SHORT_RUN: usize = 20_000;
/// A lag that only touches zero may dip below it by the solution's own error.
const DIP: f64 = 1e-7;
/// A lag that is this many times the time so far as it turns negative has passed through a pole.
const THROUGH_INFINITY: f64 = 1e9;
/// The time that a lag reads counts as at rest below this speed.
const LEAST_SPEED: f64 = 1e-6;

/// How fast the time that a varying lag reads is moving.
#[derive(Clone, Copy)]
pub struct ClockSpeed {
    clock: usize,
    speed: f64,
}

impl Solver {
    /// Checks the fixed lags, and records the breaks up to time 0.
    pub(super) fn mark_history_breaks(&mut self) -> Outcome<()> {
        if self.flow.lags.len() > limits::LAGS {
            return Err(Reason::TooManyLags.into());
        }
        for clock in 0..self.flow.clocks.len() {
            let lag = self.rates.times[clock];
            if !(0.0..f64::INFINITY).contains(&lag) {
                return Err(self.fail_now(self.bad_lag(clock, lag)));
            }
        }

        let past = &mut self.rates.past;
        let jumps = &mut self.rates.times[self.flow.history_jumps()..];
        jumps.sort_unstable_by(f64::total_cmp);
        for &time in jumps.iter() {
            if time < 0.0 && time.is_finite() {
                past.add_break(time, JUMP, &[]);
            }
        }
        let has_history = self.flow.has_history.contains(&true);
        past.add_break(0.0, if has_history { JUMP } else { KINK }, &[]);
        Ok(())
    }

    /// Records a break now, for the lags to meet later.
    pub(super) fn note_break(&mut self, order: u8, is_shifted: bool) {
        // Breaks multiply with the lags, so with many only the sharpest are worth a step each.
        let highest_order = match self.flow.clocks.len() {
            0 => return,
            1..=2 => 7,
            3..=4 => 5,
            5..=12 => 3,
            _ => 1,
        };
        if order > highest_order {
            return;
        }
        let time = self.time();
        let shifts = if is_shifted && order == JUMP {
            &self.shifts[..]
        } else {
            &[]
        };
        self.rates.past.add_break(time, order, shifts);
        self.pass_breaks();
    }

    /// Moves each clock to the stretch that it now reads. Returns the order of the break that this
    /// causes.
    pub(super) fn pass_breaks(&mut self) -> u8 {
        let mut order = SMOOTH;
        for clock in 0..self.flow.clocks.len() {
            if self.flow.clocks[clock].watch.is_some() {
                self.load_now();
            }
            while let Some(passed) = self.pass_one_break(clock) {
                order = order.min(self.rates.past.breaks[passed].order + 1);
            }
        }
        order
    }

    /// The index of the break that a clock has passed, either way, if it has left its stretch.
    fn pass_one_break(&mut self, clock: usize) -> Option<usize> {
        let is_varying = self.flow.clocks[clock].watch.is_some();
        let stretch = self.rates.past.stretch(clock);
        let time = self.rates.clock_time(clock);
        let is_beyond = if is_varying {
            time > stretch.high
        } else {
            self.is_due(stretch.high + self.rates.times[clock])
        };

        let reader = &mut self.rates.past.readers[clock];
        if is_beyond {
            reader.ahead += 1;
            Some(reader.ahead - 1)
        } else if is_varying && time < stretch.low {
            reader.ahead -= 1;
            Some(reader.ahead)
        } else {
            None
        }
    }

    /// Keeps each variable only as far back as its own lags reach.
    pub(super) fn forget_unreachable(&mut self) -> Outcome<()> {
        let now = self.time();
        let farthest = self
            .longest_lag()
            .max(ROOM_TO_GROW * self.longest_varying_lag);
        let reaches = &mut self.scratch;
        reaches.fill(0.0);
        for (clock, &lag) in self.flow.clocks.iter().zip(&self.rates.times) {
            // Tangents are compared over the longest lag.
            let reach = if clock.watch.is_some() || self.flow.tangents > 0 {
                farthest
            } else {
                lag
            };
            for read in &clock.reads {
                reaches[read.component] = reaches[read.component].max(reach);
            }
        }

        let past = &mut self.rates.past;
        let keeps_all = self.longest_varying_lag > 0.0 && past.segments.len() < SHORT_RUN;
        if !keeps_all {
            past.forget(|component| now - reaches[component]);
        }
        if past.size() <= limits::HISTORY_VALUES {
            return Ok(());
        }
        let too_long = Reason::PastTooLong {
            lag: self.longest_lag(),
        };
        Err(self.fail_now(self.explain_creeping().unwrap_or(too_long)))
    }

    /// Where a lag has turned negative in the last step, cuts the step there, and the next one
    /// fails.
    pub(super) fn check_varying_lags(&mut self) -> Outcome<()> {
        if !self.rates.has_varying_lags() {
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
                    return Err(self.fail_now(self.bad_lag(clock, lag)));
                }
                self.end_where_lag_fails(clock);
            } else if time - lag < self.rates.past.earliest {
                let name = self.lagged_name(clock);
                let factor = ROOM_TO_GROW;
                return Err(self.fail_now(Reason::LagOutgrewPast { name, factor }));
            } else {
                self.longest_varying_lag = self.longest_varying_lag.max(lag);
            }
        }
        Ok(())
    }

    fn end_where_lag_fails(&mut self, clock: usize) {
        let (from, to) = (self.step_start(), self.time());
        let mut lag_at = |time: f64| {
            self.rates.past.read_latest(time, &mut self.scratch);
            self.rates.load(time, &self.scratch);
            let lag = time - self.rates.clock_time(clock);
            if lag.is_nan() { -1.0 } else { lag }
        };
        let near = (from, lag_at(from).max(0.0));
        let far = (to, lag_at(to));
        let (_, time) = bracket_root(lag_at, near, far, f64::EPSILON * to);

        self.cut_step(time);
        self.rates.load(time, &self.stepper.step.start);
        self.pending = None;

        let name = self.lagged_name(clock);
        let lag = time - self.rates.clock_time(clock);
        let reason = if lag.is_nan() || lag < -THROUGH_INFINITY * time {
            Reason::UndefinedLag { name }
        } else {
            Reason::LagTurnsNegative { name }
        };
        self.end = Some(self.fail_now(reason));
    }

    /// `None` unless the crossing is a varying lag that has met a break, and is moving.
    pub(super) fn clock_speed(&mut self, crossing: Crossing) -> Option<ClockSpeed> {
        let Crossing::Watch(watch) = crossing else {
            return None;
        };
        let mut clocks = self.flow.clocks.iter();
        let clock = clocks.position(|clock| clock.watch == Some(watch))?;

        self.load_now();
        self.rates.read_watch_rates(&self.stepper.step.start_rates);
        let speed = self.rates.watch_slopes[watch];
        (speed.abs() > LEAST_SPEED).then_some(ClockSpeed { clock, speed })
    }

    /// The solution ends where a lag reads at a jump, and either side's values drive it to the
    /// other side. `before` is its speed as it came to the jump.
    pub(super) fn end_if_lag_is_caught(&mut self, crossing: Crossing, before: ClockSpeed) {
        let Some(after) = self.clock_speed(crossing) else {
            return;
        };
        if before.speed * after.speed < 0.0 {
            let read = self.rates.clock_time(before.clock);
            let jump = self.rates.past.nearest_break(read);
            self.end = Some(self.fail_now(Reason::LagCaught {
                name: self.lagged_name(before.clock),
                jump: self.model.clock.printed_time(jump),
            }));
        }
    }

    /// The first component that a clock reads, in words.
    fn lagged_name(&self, clock: usize) -> String {
        self.name(self.flow.clocks[clock].reads[0].component)
    }

    fn bad_lag(&self, clock: usize, lag: f64) -> Reason {
        let name = self.lagged_name(clock);
        if lag < 0.0 {
            Reason::NegativeLag { name, lag }
        } else {
            Reason::UndefinedLag { name }
        }
    }
}
