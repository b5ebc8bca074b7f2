//! The samples of a turn, gathered from one step of a ring to the next.

use crate::analyze::cycle::Cycle;
use crate::language::Time;
use crate::solve::{DynamicalSystem, Solver, bracket_root};

/// A drawn flight shows no corners with this many samples…
const SAMPLES_PER_FLIGHT: f64 = 120.0;
/// …or with this many in each of the solver's steps.
const MOST_PER_STEP: f64 = 8.0;
/// The error in the time of an extremum, as a share of the step.
const SUMMIT: f64 = 1e-6;

pub struct Trail {
    times: Vec<f64>,
    states: Vec<f64>,
    /// The time at which the ring's present step began.
    origin: f64,
}

impl Trail {
    pub fn from(start: &[f64]) -> Self {
        Self {
            times: vec![0.0],
            states: start.to_vec(),
            origin: 0.0,
        }
    }

    /// `elapsed` counts from the start of the ring's present step.
    pub fn push(&mut self, elapsed: f64, state: &[f64]) {
        self.times.push(self.origin + elapsed);
        self.states.extend_from_slice(state);
    }

    /// Adds the solver's last step, with each variable's extrema in it. The flight ends at `end`,
    /// which is infinite if it is unknown.
    pub fn add_step(&mut self, solver: &Solver, end: f64) {
        let from = solver.step_start();
        let to = solver.time().min(end);
        if to <= from {
            return;
        }
        let parts = if end.is_finite() {
            ((to - from) / end * SAMPLES_PER_FLIGHT).ceil()
        } else {
            MOST_PER_STEP
        };
        let parts = parts.min(MOST_PER_STEP);
        let between = |part: usize| from + (to - from) * part as f64 / parts;
        let mut times: Vec<f64> = (1..parts as usize).map(between).collect();

        let variables = 0..solver.size();
        for variable in variables.clone() {
            let trend = |time: f64| solver.trend_at(variable, time);
            let [near, far] = [from, to].map(|time| (time, trend(time)));
            if near.1 * far.1 < 0.0 {
                times.push(bracket_root(trend, near, far, SUMMIT * (to - from)).0);
            }
        }
        times.retain(|&time| time > from);
        times.sort_by(f64::total_cmp);
        times.dedup();
        for time in times {
            let value = |variable: usize| solver.value_at(variable, time);
            self.push(time, &variables.clone().map(value).collect::<Vec<_>>());
        }
        self.push(to, &solver.state());
    }

    /// Ends the ring's present step at its next point, which the last sample is but for the error.
    pub fn arrive_at(&mut self, state: &[f64]) {
        let last = self.states.len() - state.len();
        self.states[last..].copy_from_slice(state);
        self.origin = self.times[self.times.len() - 1];
    }

    pub fn into_cycle(self, time: Time, value: f64) -> Cycle {
        Cycle::new(time, value, self.times, self.states)
    }
}
