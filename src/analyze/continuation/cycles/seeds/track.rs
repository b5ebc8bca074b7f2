//! The samples of an orbit, and the states between them.

use std::ops::RangeInclusive;

use crate::analyze::cycle::Cycle;
use crate::analyze::{EMPTY_RANGE, Range};
use crate::language::Time;

/// Times that differ by this share are one, such as a pulse's and a multiple of its period.
const SAME_TIME: f64 = 1e-12;

/// At a jump two samples have one time.
pub struct Track {
    pub time: Time,
    pub times: Vec<f64>,
    /// By time and then variable.
    states: Vec<f64>,
    pub size: usize,
}

impl Track {
    pub fn new(time: Time, start: &[f64]) -> Self {
        Self {
            time,
            times: vec![0.0],
            states: start.to_vec(),
            size: start.len(),
        }
    }

    pub fn of(cycle: &Cycle) -> Self {
        Self {
            time: cycle.time,
            times: cycle.times.to_vec(),
            states: cycle.states().flatten().copied().collect(),
            size: cycle.ranges.len(),
        }
    }

    pub fn push(&mut self, time: f64, state: impl IntoIterator<Item = f64>) {
        self.times.push(time);
        self.states.extend(state);
    }

    /// The index of the latest sample.
    pub fn last(&self) -> usize {
        self.times.len() - 1
    }

    pub fn state(&self, index: usize) -> &[f64] {
        &self.states[index * self.size..][..self.size]
    }

    /// One variable, from a sample on.
    pub fn values(&self, variable: usize, first: usize) -> impl Iterator<Item = f64> {
        let values = self.states[first * self.size + variable..].iter();
        values.step_by(self.size).copied()
    }

    pub fn ranges(&self, samples: RangeInclusive<usize>) -> Vec<Range> {
        let mut ranges = vec![EMPTY_RANGE; self.size];
        for index in samples {
            for (range, &x) in ranges.iter_mut().zip(self.state(index)) {
                if x < range.0 {
                    range.0 = x;
                }
                if x > range.1 {
                    range.1 = x;
                }
            }
        }
        ranges
    }

    /// The last sample that is no later than `time`.
    pub fn index_at(&self, time: f64) -> usize {
        let latest = time * (1.0 + SAME_TIME);
        let count = self.times.partition_point(|&own| own <= latest);
        count.saturating_sub(1)
    }

    /// By the cubic through four samples, or beside a jump or an end by a straight line. At a jump
    /// it is the state after it.
    pub fn at(&self, time: f64) -> Vec<f64> {
        let index = self.index_at(time);
        if index == self.last() || time - self.times[index] <= SAME_TIME * time {
            return self.state(index).to_vec();
        }

        let around = index.saturating_sub(1)..(index + 3).min(self.times.len());
        let is_smooth = self.times[around.clone()].is_sorted_by(|a, b| b - a > SAME_TIME * b);
        let nodes = if is_smooth { around } else { index..index + 2 };
        let mut state = vec![0.0; self.size];
        for node in nodes.clone() {
            let factor =
                |other: usize| (time - self.times[other]) / (self.times[node] - self.times[other]);
            let others = nodes.clone().filter(|&other| other != node);
            let weight: f64 = others.map(factor).product();
            for (sum, x) in state.iter_mut().zip(self.state(node)) {
                *sum += weight * x;
            }
        }
        // A cubic may undershoot in a trough, and a population must keep its sign.
        for (variable, x) in state.iter_mut().enumerate() {
            let lower = self.state(index)[variable].min(self.state(index + 1)[variable]);
            if lower > 0.0 && *x <= 0.0 {
                *x = lower;
            }
        }
        state
    }

    /// The stretch between two times as a turn, at this value of the parameter. What it lacks to
    /// close is spread over its length.
    pub fn turn(&self, value: f64, from: f64, to: f64) -> Cycle {
        let period = to - from;
        let [first, last] = [from, to].map(|time| self.at(time));
        let mut inner = self.index_at(from) + 1..self.index_at(to) + 1;
        if !inner.is_empty() && to - self.times[inner.end - 1] <= SAME_TIME * to {
            inner.end -= 1;
        }
        let ranges = self.ranges(inner.start - 1..=inner.end.min(self.last()));

        let mut times = vec![0.0];
        let mut states = first.clone();
        for index in inner {
            let time = (self.times[index] - from).min(period);
            let share = time / period;
            times.push(time);
            for (variable, &x) in self.state(index).iter().enumerate() {
                states.push(if ranges[variable].0 > 0.0 {
                    x * (first[variable] / last[variable]).powf(share)
                } else {
                    x + share * (first[variable] - last[variable])
                });
            }
        }
        times.push(period);
        states.extend(first);
        Cycle::new(self.time, value, times, states)
    }
}
