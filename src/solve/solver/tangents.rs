//! Tangent vectors through events, and their rescaling.
//!
//! A neighbouring orbit meets a switch a little earlier or later. So each tangent is first carried
//! along the flow to that moment, then through the event, and then back along the new flow (the
//! saltation rule).

use super::Solver;
use super::lags::{JUMP, ROOM_TO_GROW};
use super::watcher::Crossing;
use crate::eval::Evaluator;
use crate::solve::past::Place;

/// Samples of a delay equation's recent past that stand for its state in an inner product.
const PAST_SAMPLES: usize = 16;
/// A clock that is within this share of the time from a break has met it.
const AT_BREAK: f64 = 1e-12;

impl Solver {
    /// The component that holds one variable of a tangent.
    fn tangent_place(&self, tangent: usize, variable: usize) -> usize {
        (1 + tangent) * self.flow.size + variable
    }

    /// Puts a tangent in the inputs as the direction, with time moving by `shift`.
    fn load_direction(&mut self, tangent: usize, shift: f64) {
        let size = self.flow.size;
        let layout = self.flow.layout;
        let first = self.tangent_place(tangent, 0);
        let of_lags = layout.direction + 1 + size;
        self.rates.inputs[layout.direction] = shift;
        self.rates.inputs[layout.direction + 1..of_lags]
            .copy_from_slice(&self.stepper.step.start[first..first + size]);

        let lag_count = self.flow.lags.len();
        let lagged_tangent = layout.lagged + (1 + tangent) * lag_count;
        for lag in 0..lag_count {
            let drift = if shift == 0.0 {
                0.0
            } else {
                shift * self.rates.lagged_rate(lag).unwrap_or(0.0)
            };
            self.rates.inputs[of_lags + lag] = self.rates.inputs[lagged_tangent + lag] + drift;
        }
        for held in 0..self.flow.held {
            self.rates.inputs[of_lags + lag_count + held] = f64::from(held == tangent);
        }
    }

    /// Works out how the event's time moves and carries the tangents there. False if it does not
    /// move.
    pub(super) fn shift_tangents_to_event(&mut self, crossing: Crossing) -> bool {
        self.shifts.fill(0.0);
        let past = &self.rates.past;
        for (clock, reader) in past.readers.iter().enumerate() {
            if let Some(ahead) = past.breaks.get(reader.ahead)
                && (self.rates.clock_time(clock) - ahead.time).abs() <= AT_BREAK * self.time()
                && !ahead.shifts.is_empty()
            {
                self.shifts.copy_from_slice(&ahead.shifts);
            }
        }

        if let Crossing::Watch(watch) = crossing {
            self.rates.read_watch_rates(&self.stepper.step.start_rates);
            let pace = self.rates.watch_slopes[watch];
            for tangent in 0..self.flow.tangents {
                self.load_direction(tangent, 0.0);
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

    /// Carries the tangents along the flow by their shifts, forward (1) or back (-1).
    pub(super) fn shift_tangents(&mut self, direction: f64) {
        for variable in 0..self.flow.size {
            let encoded_rate = self.stepper.step.start_rates[variable];
            let rate = self.rates.natural_rate(variable, encoded_rate);
            for tangent in 0..self.flow.tangents {
                let place = self.tangent_place(tangent, variable);
                self.stepper.step.start[place] += direction * rate * self.shifts[tangent];
            }
        }
    }

    /// Just after an event, makes each tangent compare the states just after that event, and no
    /// longer those at one time. They are then the derivatives of the map to the event.
    pub fn align_tangents_with_event(&mut self) {
        self.load_now();
        self.shift_tangents(1.0);
        self.stepper.resume(&mut self.rates);
    }

    /// Carries the tangents through an event's assignments.
    pub(super) fn reset_tangents(&mut self, event: usize) {
        for tangent in 0..self.flow.tangents {
            self.load_direction(tangent, self.shifts[tangent]);
            self.events.slopes[event].eval(&self.rates.inputs, &mut self.scratch);
            for (&variable, &slope) in self.flow.resets[event].variables.iter().zip(&self.scratch) {
                let place = self.tangent_place(tangent, variable);
                self.stepper.step.start[place] = slope;
            }
        }
    }

    /// The derivative along a tangent of a function of the state at which the season ended.
    pub(in crate::solve) fn final_slopes(
        &mut self,
        tangent: usize,
        slopes: &mut Evaluator,
        out: &mut [f64],
    ) {
        self.load_direction(tangent, self.shifts[tangent]);
        slopes.eval(&self.rates.inputs, out);
    }

    /// Adds to a tangent. For a delay equation this is a jump that the lags will meet.
    pub fn add_to_tangent(&mut self, tangent: usize, vector: &[f64]) {
        let first = self.tangent_place(tangent, 0);
        for (component, term) in self.stepper.step.start[first..].iter_mut().zip(vector) {
            *component += term;
        }
        self.note_break(JUMP, false);
        self.watcher.arm_clocks(&self.rates);
        self.stepper.resume(&mut self.rates);
    }

    /// How many numbers describe one tangent: its value now, and for a delay equation samples of
    /// its past.
    pub fn tangent_length(&self) -> usize {
        let samples = if self.longest_lag() > 0.0 {
            PAST_SAMPLES
        } else {
            1
        };
        self.flow.size * samples
    }

    /// The tangents, one after another.
    pub fn read_tangents(&mut self, out: &mut [f64]) {
        let size = self.flow.size;
        let length = self.tangent_length();
        for sample in 0..length / size {
            let time = self.time() - self.longest_lag() * sample as f64 / PAST_SAMPLES as f64;
            let place = if sample == 0 {
                Place::Present
            } else {
                self.rates.past.find(time)
            };
            let past = &self.rates.past;
            for (tangent, out) in out.chunks_exact_mut(length).enumerate() {
                for variable in 0..size {
                    let component = self.tangent_place(tangent, variable);
                    // A past that no lag reads is no part of the state.
                    out[sample * size + variable] = if sample == 0 || past.is_lagged(component) {
                        let present = self.stepper.step.start[component];
                        past.value(place, time, component).unwrap_or(present)
                    } else {
                        0.0
                    };
                }
            }
        }
    }

    /// Replaces the tangents `T`, past included, by `T R⁻¹`. `r` is upper triangular, by columns.
    pub fn divide_tangents(&mut self, r: &[f64]) {
        let size = self.flow.size;
        let count = self.flow.tangents;
        // Only as much of the past as the lags can still reach, or the cost would grow with all
        // that is kept.
        let room = if self.flow.has_fixed_lags() {
            1.0
        } else {
            ROOM_TO_GROW
        };
        let oldest = self.time() - self.longest_lag() * room;

        for tangent in 0..count {
            let column = &r[tangent * count..];
            for (earlier, &weight) in column[..tangent].iter().enumerate() {
                self.combine_tangents(oldest, tangent, earlier, |own, other| own - weight * other);
            }
            let inverse = 1.0 / column[tangent];
            self.combine_tangents(oldest, tangent, tangent, |own, _| own * inverse);
        }
        self.stepper.forget_peaks(size..size * (1 + count));
        self.stepper.resume(&mut self.rates);
    }

    /// Replaces each number of `tangent` since `oldest` by `change` of it and of the same one of
    /// `source`.
    fn combine_tangents(
        &mut self,
        oldest: f64,
        tangent: usize,
        source: usize,
        change: impl Fn(f64, f64) -> f64,
    ) {
        for variable in 0..self.flow.size {
            let own = self.tangent_place(tangent, variable);
            let other = self.tangent_place(source, variable);
            let state = &mut self.stepper.step.start;
            state[own] = change(state[own], state[other]);
            self.rates.past.combine(oldest, own, other, &change);
        }
        for known in self.rates.past.breaks.iter_mut().rev() {
            if known.time < oldest {
                break;
            }
            if !known.shifts.is_empty() {
                known.shifts[tangent] = change(known.shifts[tangent], known.shifts[source]);
            }
        }
    }
}
