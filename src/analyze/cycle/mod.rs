//! A periodic orbit of a flow without lags, events or forcing.
//!
//! `shooting` poses its equations, `polish` solves them at fixed parameters, and `failure` says why
//! they were not solved. `continuation` follows cycles along a parameter with the same equations.

mod failure;
mod polish;
pub mod shooting;

pub use self::failure::ShootingFailure;
pub use self::polish::polish;
use super::{Range, width};
use crate::solve::Complex;

/// A change of less than this share of a variable's swing may be the seam between two legs.
pub(super) const SEAM: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Cycle {
    /// Of the parameter along which the cycle was followed.
    pub value: f64,
    pub period: f64,
    pub times: Vec<f64>,
    /// One turn, by time and then variable.
    states: Vec<f64>,
    pub ranges: Vec<Range>,
    /// The Floquet multipliers other than 1, largest first.
    pub multipliers: Vec<Multiplier>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiplier {
    pub value: Complex,
    /// Right even where the value is too large or too small for a number, as on a canard.
    pub log_modulus: f64,
}

impl Cycle {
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
        /// The error of a multiplier from Liouville's formula, and of one from differences.
        const PLANAR_ERROR: f64 = 1e-7;
        const GENERAL_ERROR: f64 = 1e-5;

        let error = if self.is_planar() {
            PLANAR_ERROR
        } else {
            GENERAL_ERROR
        };
        self.growth().abs() < error
    }

    pub fn states(&self) -> impl Iterator<Item = &[f64]> {
        self.states.chunks_exact(self.ranges.len())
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
