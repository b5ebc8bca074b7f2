//! Tangent vectors through events, and their rescaling.
//!
//! A neighbouring orbit meets a switch a little earlier or later. So each tangent is first carried along
//! the flow to that moment, then through the event, and then back along the new flow (the saltation rule).

use super::Solver;
use super::switches::Crossing;
use crate::eval::Evaluator;

/// Samples of a delay equation's recent past that stand for its state in an inner product.
const PAST_SAMPLES: usize = 16;

impl Solver {
    fn tangent_place(&self, tangent: usize, variable: usize) -> usize {
        (1 + tangent) * self.flow.size + variable
    }

    /// Puts a tangent in the inputs as the direction, with time moving by `shift`.
    fn aim(&mut self, tangent: usize, shift: f64) {
        let (size, layout, lag_count) = (self.flow.size, self.flow.layout, self.flow.lags.len());
        let (first, lagged) = (self.tangent_place(tangent, 0), layout.direction + 1 + size);
        self.rates.inputs[layout.direction] = shift;
        self.rates.inputs[layout.direction + 1..lagged]
            .copy_from_slice(&self.stepper.step.start[first..first + size]);
        for lag in 0..lag_count {
            let drift = if shift == 0.0 {
                0.0
            } else {
                shift * self.rates.lagged_rate(lag).unwrap_or(0.0)
            };
            self.rates.inputs[lagged + lag] =
                self.rates.inputs[layout.lagged + (1 + tangent) * lag_count + lag] + drift;
        }
        for held in 0..self.flow.held {
            self.rates.inputs[lagged + lag_count + held] = f64::from(held == tangent);
        }
    }

    /// Works out how the event's time moves and carries the tangents there. False if it does not move.
    pub(super) fn shift_tangents_to_event(&mut self, crossing: Crossing) -> bool {
        self.shifts.fill(0.0);
        for (clock, reader) in self.rates.past.readers.iter().enumerate() {
            let is_met =
                |time: f64| (self.rates.clock_time(clock) - time).abs() <= 1e-12 * self.time();
            if let Some(met) = self
                .rates
                .past
                .breaks
                .get(reader.ahead)
                .filter(|ahead| is_met(ahead.time) && !ahead.shifts.is_empty())
            {
                self.shifts.copy_from_slice(&met.shifts);
            }
        }
        if let Crossing::Watch(watch) = crossing {
            self.rates.read_watch_rates(&self.stepper.step.start_rates);
            let pace = self.rates.watch_slopes[watch];
            for tangent in 0..self.flow.tangents {
                self.aim(tangent, 0.0);
                self.rates.read_watch_slopes();
                let shift = (self.shifts[tangent] - self.rates.watch_slopes[watch]) / pace;
                self.shifts[tangent] = if shift.is_finite() { shift } else { 0.0 };
            }
        }
        let is_shifted = self.shifts.iter().any(|&shift| shift != 0.0);
        if is_shifted {
            self.shift_tangents(1.0);
        }
        is_shifted
    }

    pub(super) fn shift_tangents(&mut self, direction: f64) {
        for variable in 0..self.flow.size {
            let rate = self
                .rates
                .natural_rate(variable, self.stepper.step.start_rates[variable]);
            for tangent in 0..self.flow.tangents {
                let place = self.tangent_place(tangent, variable);
                self.stepper.step.start[place] += direction * rate * self.shifts[tangent];
            }
        }
    }

    pub(super) fn reset_tangents(&mut self, event: usize) {
        for tangent in 0..self.flow.tangents {
            self.aim(tangent, self.shifts[tangent]);
            self.events.slopes[event].eval(&self.rates.inputs, &mut self.scratch);
            for (at, &variable) in self.flow.resets[event].variables.iter().enumerate() {
                let place = self.tangent_place(tangent, variable);
                self.stepper.step.start[place] = self.scratch[at];
            }
        }
    }

    /// The derivative along a tangent of a function of the state at which the season ended.
    pub(super) fn final_slopes(&mut self, tangent: usize, slopes: &mut Evaluator, out: &mut [f64]) {
        self.aim(tangent, self.shifts[tangent]);
        slopes.eval(&self.rates.inputs, out);
    }

    /// Adds to a tangent. For a delay equation this is a jump that the lags will meet.
    pub fn kick(&mut self, tangent: usize, vector: &[f64]) {
        let first = self.tangent_place(tangent, 0);
        self.stepper.step.start[first..]
            .iter_mut()
            .zip(vector)
            .for_each(|(component, kick)| *component += kick);
        self.note_break(0, false);
        self.watcher.arm_clocks(&self.rates);
        self.stepper.resume(&mut self.rates);
    }

    /// How many numbers describe one tangent: its value now, and for a delay equation samples of its past.
    pub fn tangent_length(&self) -> usize {
        self.flow.size
            * if self.longest_lag() > 0.0 {
                PAST_SAMPLES
            } else {
                1
            }
    }

    /// The tangents, one after another.
    pub fn read_tangents(&mut self, out: &mut [f64]) {
        let (size, length) = (self.flow.size, self.tangent_length());
        for sample in 0..length / size {
            let time = self.time() - self.longest_lag() * sample as f64 / PAST_SAMPLES as f64;
            let place = (sample > 0).then(|| self.rates.past.find(time));
            for (tangent, out) in out.chunks_exact_mut(length).enumerate() {
                for variable in 0..size {
                    let component = self.tangent_place(tangent, variable);
                    if sample > 0 && !self.rates.past.is_lagged(component) {
                        // What no lag reads is no part of the state.
                        out[sample * size + variable] = 0.0;
                        continue;
                    }
                    let earlier =
                        place.and_then(|place| self.rates.past.value(place, time, component));
                    out[sample * size + variable] =
                        earlier.unwrap_or(self.stepper.step.start[component]);
                }
            }
        }
    }

    /// Replaces the tangents `T`, past included, by `T R⁻¹`. `r` is upper triangular, by columns.
    pub fn divide_tangents(&mut self, r: &[f64]) {
        let (size, count) = (self.flow.size, self.flow.tangents);
        // Only as much of the past as the lags can still reach, or the cost would grow with all that is kept.
        let oldest =
            self.time() - self.longest_lag() * if self.flow.has_fixed_lags() { 1.0 } else { 4.0 };
        let past = &mut self.rates.past;
        for tangent in 0..count {
            for earlier in 0..=tangent {
                let weight = r[tangent * count + earlier];
                let inverse = 1.0 / weight;
                let change = |own: f64, other: f64| {
                    if earlier == tangent {
                        own * inverse
                    } else {
                        own - weight * other
                    }
                };
                for variable in 0..size {
                    let (own, other) = (
                        (1 + tangent) * size + variable,
                        (1 + earlier) * size + variable,
                    );
                    let state = &mut self.stepper.step.start;
                    state[own] = change(state[own], state[other]);
                    past.combine(oldest, own, other, change);
                }
                for known in past
                    .breaks
                    .iter_mut()
                    .rev()
                    .take_while(|known| known.time >= oldest)
                    .filter(|known| !known.shifts.is_empty())
                {
                    known.shifts[tangent] = change(known.shifts[tangent], known.shifts[earlier]);
                }
            }
        }
        self.stepper.forget_peaks(size..size * (1 + count));
        self.stepper.resume(&mut self.rates);
    }
}
