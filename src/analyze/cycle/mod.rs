//! A periodic orbit, of any kind of model.
//!
//! For a flow without lags, events or forcing, `shooting` poses its equations and `polish` solves
//! them at fixed parameters. `periodic` has the equations for all kinds. `failure` says why either
//! were not solved.

mod failure;
mod multiplier;
mod polish;
pub mod shooting;

use std::sync::Arc;

pub use self::failure::CycleFailure;
pub use self::multiplier::Multiplier;
pub use self::polish::polish;
use super::{Range, range_of, width};
use crate::language::Time;

/// A change of less than this share of a variable's swing may be the seam between two legs.
pub(super) const SEAM: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Cycle {
    /// A cycle in discrete time is its states alone, with no curve between them.
    pub time: Time,
    /// Of the parameter along which the cycle was followed.
    pub value: f64,
    pub period: f64,
    /// From zero to the period. In a forced model they are the model's own.
    pub times: Arc<[f64]>,
    /// One turn, by time and then variable. The last state repeats the first.
    states: Arc<[f64]>,
    pub ranges: Vec<Range>,
    /// Of each variable, over time.
    pub means: Vec<f64>,
    /// The Floquet multipliers, largest first, without the 1 of a shift along the cycle. Empty for
    /// a rough turn that is still to be solved.
    pub multipliers: Vec<Multiplier>,
    /// The error in the logarithm of a multiplier near the unit circle.
    pub multiplier_error: f64,
}

impl Cycle {
    /// One turn, without multipliers. `states` has the variables at each of two or more `times`.
    pub fn new(time: Time, value: f64, times: Vec<f64>, states: Vec<f64>) -> Self {
        let n = states.len() / times.len();
        let period = times[times.len() - 1];
        let values_of = |variable: usize| states[variable..].iter().step_by(n).copied();
        // With the first state repeated, the trapezoidal rule is exact for a map.
        let mean = |variable: usize| {
            let sums = values_of(variable).zip(values_of(variable).skip(1));
            let pieces = sums.zip(times.windows(2));
            let areas = pieces.map(|((from, to), span)| (from + to) * (span[1] - span[0]));
            areas.sum::<f64>() / (2.0 * period)
        };
        Self {
            time,
            value,
            period,
            ranges: (0..n).map(values_of).map(range_of).collect(),
            means: (0..n).map(mean).collect(),
            times: times.into(),
            states: states.into(),
            multipliers: Vec::new(),
            multiplier_error: 0.0,
        }
    }

    /// The same turn with each state changed, and without multipliers.
    pub fn with_states(&self, change: impl Fn(&mut [f64])) -> Self {
        let mut states = self.states.to_vec();
        states.chunks_exact_mut(self.ranges.len()).for_each(change);
        Self::new(self.time, self.value, self.times.to_vec(), states)
    }

    pub fn is_stable(&self) -> bool {
        let is_stable = |multiplier: &Multiplier| multiplier.log_modulus < 0.0;
        self.multipliers.iter().all(is_stable)
    }

    /// Whether it lies in a plane, once the conserved totals are taken out.
    pub fn is_planar(&self) -> bool {
        self.multipliers.len() == 1
    }

    /// How much an offset from the cycle grows in one turn, as a logarithm.
    pub fn growth(&self) -> f64 {
        self.multipliers[0].log_modulus
    }

    /// Whether its largest multiplier cannot be told from 1, as around a centre.
    pub fn is_neutral(&self) -> bool {
        self.growth().abs() < self.multiplier_error
    }

    pub fn states(&self) -> impl Iterator<Item = &[f64]> {
        self.states.chunks_exact(self.ranges.len())
    }

    /// The state at time zero.
    pub fn start(&self) -> &[f64] {
        &self.states[..self.ranges.len()]
    }

    /// The point at which the first variable is largest.
    pub fn peak(&self) -> &[f64] {
        self.states()
            .max_by(|a, b| a[0].total_cmp(&b[0]))
            .unwrap_or_default()
    }

    /// One variable's maxima and minima, or its value if it has none.
    pub fn extrema(&self, variable: usize) -> Vec<f64> {
        let values: Vec<f64> = self.states().map(|state| state[variable]).collect();
        let (low, high) = self.ranges[variable];
        let top = values.iter().position(|&value| value == high).unwrap_or(0);

        let mut extrema = vec![high];
        let mut extreme = high;
        for &value in values[top..].iter().chain(&values[..=top]) {
            let is_falling = extrema.len() % 2 == 1;
            let gain = if is_falling {
                extreme - value
            } else {
                value - extreme
            };
            let has_turned = gain < -SEAM * (high - low);
            if has_turned {
                extrema.push(extreme);
            }
            if gain > 0.0 || has_turned {
                extreme = value;
            }
        }
        extrema
    }

    /// Whether two cycles are one, found in two ways, of which one may go round twice. `sizes` are
    /// the widths of the variables' ranges.
    pub fn resembles(&self, other: &Cycle, sizes: &[f64]) -> bool {
        /// By this share the periods may differ, and the ends of each variable's swing.
        const SHARE: f64 = 0.02;
        /// For a variable that stands still, as a share of its size.
        const FLOOR: f64 = 1e-6;

        let ratio = self.period.max(other.period) / self.period.min(other.period);
        let periods_agree = (ratio - 1.0).abs().min((ratio - 2.0).abs()) <= SHARE;
        let swings_agree = |(variable, size): (usize, &f64)| {
            self.shift_of(variable, other) <= SHARE * width(self.ranges[variable]) + FLOOR * size
        };
        periods_agree && sizes.iter().enumerate().all(swings_agree)
    }

    /// How far a variable's minimum or maximum lies from that on another cycle.
    pub(super) fn shift_of(&self, variable: usize, other: &Cycle) -> f64 {
        let own = self.ranges[variable];
        let theirs = other.ranges[variable];
        (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs())
    }
}
