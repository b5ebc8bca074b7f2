//! A cycle as a polygon in time, with distances as shares of its swings.

use crate::analyze::cycle::Cycle;
use crate::analyze::tolerance::TINY;
use crate::analyze::{reach, width};

/// The swing of a variable that stands still, as a share of its value and outright.
const LEAST_SHARE: f64 = 1e-3;
const LEAST_SWING: f64 = 1e-12;

pub struct Course<'a> {
    cycle: &'a Cycle,
    states: Vec<&'a [f64]>,
    pub swings: Vec<f64>,
}

/// Where a cycle comes nearest to a state.
pub struct Passage {
    pub distance: f64,
    pub time: f64,
}

impl<'a> Course<'a> {
    pub fn of(cycle: &'a Cycle) -> Self {
        let swing = |&range| width(range) + LEAST_SHARE * reach(range) + LEAST_SWING;
        Self {
            cycle,
            states: cycle.states().collect(),
            swings: cycle.ranges.iter().map(swing).collect(),
        }
    }

    /// The largest change of a variable's minimum or maximum.
    pub fn shift_to(&self, other: &Cycle) -> f64 {
        let share = |(variable, swing): (usize, &f64)| self.cycle.shift_of(variable, other) / swing;
        self.swings
            .iter()
            .enumerate()
            .map(share)
            .fold(0.0, f64::max)
    }

    /// The inner product of the ways from `origin` to two states.
    pub fn dot(&self, origin: &[f64], a: &[f64], b: &[f64]) -> f64 {
        let term = |(variable, swing): (usize, &f64)| {
            (a[variable] - origin[variable]) * (b[variable] - origin[variable]) / (swing * swing)
        };
        self.swings.iter().enumerate().map(term).sum()
    }

    pub fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        self.dot(a, b, b).sqrt()
    }

    pub fn passage(&self, state: &[f64]) -> Passage {
        let mut nearest = Passage {
            distance: f64::INFINITY,
            time: 0.0,
        };
        for (side, times) in self.sides() {
            let along = self.dot(side[0], side[1], state);
            let share = (along / self.dot(side[0], side[1], side[1]).max(TINY)).clamp(0.0, 1.0);
            let distance = self.distance(&between(side, share), state);
            if distance < nearest.distance {
                let time = times[0] + share * (times[1] - times[0]);
                nearest = Passage { distance, time };
            }
        }
        nearest
    }

    /// At any time, in this turn or another.
    pub fn state_at(&self, time: f64) -> Vec<f64> {
        let times = &self.cycle.times;
        let time = time.rem_euclid(self.cycle.period);
        let next = times.partition_point(|&known| known <= time);
        let next = next.clamp(1, times.len() - 1);
        let share = (time - times[next - 1]) / (times[next] - times[next - 1]).max(TINY);
        between(&self.states[next - 1..=next], share)
    }

    /// The time in one turn that is spent within `radius` of any of these states.
    pub fn time_beside(&self, states: &[&[f64]], radius: f64) -> f64 {
        let clearance = |own: &[f64]| {
            let distances = states.iter().map(|state| self.distance(own, state));
            distances.fold(f64::INFINITY, f64::min)
        };
        let time_within = |(side, times): (&[&[f64]], &[f64])| {
            let [from, to] = [side[0], side[1]].map(clearance);
            let share = (radius - from.min(to)) / (to - from).abs().max(TINY);
            share.clamp(0.0, 1.0) * (times[1] - times[0])
        };
        self.sides().map(time_within).sum()
    }

    /// The slowest state of each stretch on which a whole period would not cover the swings.
    /// The slowest of all comes first.
    pub fn slow_states(&self) -> Vec<&'a [f64]> {
        let mut speeds: Vec<(f64, &[f64])> = Vec::new();
        for (side, times) in self.sides().filter(|(_, times)| times[1] > times[0]) {
            let speed = self.distance(side[0], side[1]) / (times[1] - times[0]);
            speeds.push((speed * self.cycle.period, side[0]));
        }
        let stretches = speeds.chunk_by(|a, b| (a.0 < 1.0) == (b.0 < 1.0));
        let mut slowest: Vec<_> = stretches
            .filter_map(|stretch| stretch.iter().min_by(|a, b| a.0.total_cmp(&b.0)))
            .filter(|(speed, _)| *speed < 1.0)
            .collect();
        slowest.sort_by(|a, b| a.0.total_cmp(&b.0));
        slowest.into_iter().map(|&(_, state)| state).collect()
    }

    /// Each pair of states in a row, with their times.
    fn sides(&self) -> impl Iterator<Item = (&[&'a [f64]], &[f64])> {
        self.states.windows(2).zip(self.cycle.times.windows(2))
    }
}

fn between(side: &[&[f64]], share: f64) -> Vec<f64> {
    let ends = side[0].iter().zip(side[1]);
    ends.map(|(from, to)| from + share * (to - from)).collect()
}
