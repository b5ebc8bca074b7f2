//! A periodic orbit of a plain flow. `shooting` poses its equations, and `polish` solves them at fixed parameters.

mod polish;
pub mod shooting;

pub use self::polish::polish_v2;
// BRIDGE
use super::Range;
#[allow(dead_code, unused_imports)]
pub use super::bridges::polish;
use crate::solve::Complex;

#[derive(Clone, Debug)]
pub struct Cycle {
    pub value: f64,
    pub period: f64,
    pub times: Vec<f64>,
    /// One turn, by time and then variable.
    states: Vec<f64>,
    pub ranges: Vec<Range>,
    /// The Floquet multipliers other than 1, largest first, each with the logarithm of its size.
    pub multipliers_v2: Vec<Multiplier>,
    // BRIDGE
    #[allow(dead_code, unused_imports)]
    pub multipliers: Vec<(Complex, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiplier {
    pub value: Complex,
    pub log_modulus: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShootingFailure {
    NotConverged,
}

impl Cycle {
    pub fn is_stable(&self) -> bool {
        self.multipliers.iter().all(|&(_, growth)| growth < 0.0)
    }

    /// Whether it lies in a plane, once the conserved totals are taken out.
    pub fn is_planar(&self) -> bool {
        self.multipliers.len() == 1
    }

    /// How much an offset from the cycle grows in one turn, as a logarithm.
    pub fn growth(&self) -> f64 {
        self.multipliers_v2[0].log_modulus
    }

    /// Whether its largest multiplier cannot be told from 1, as around a centre.
    pub fn is_neutral(&self) -> bool {
        // Differences see a multiplier less sharply than Liouville's formula does.
        self.growth().abs() < if self.is_planar() { 1e-7 } else { 1e-5 }
    }

    pub fn states(&self) -> impl Iterator<Item = &[f64]> {
        self.states.chunks_exact(self.ranges.len())
    }

    /// One variable's maxima and minima, or its value if it has none.
    pub fn extrema(&self, variable: usize) -> Vec<f64> {
        /// Less than this share of the swing is the seam between two legs.
        const SEAM: f64 = 1e-6;
        let values: Vec<f64> = self.states().map(|state| state[variable]).collect();
        let (low, high) = self.ranges[variable];
        let top = values.iter().position(|&value| value == high).unwrap_or(0);
        let mut extrema = vec![high];
        let mut extreme = high;
        for &value in values[top..].iter().chain(&values[..=top]) {
            // After an odd number of extrema the variable is falling.
            let gain = if extrema.len() % 2 == 1 {
                extreme - value
            } else {
                value - extreme
            };
            if gain < -SEAM * (high - low) {
                extrema.push(extreme);
            }
            if gain > 0.0 || gain < -SEAM * (high - low) {
                extreme = value;
            }
        }
        extrema
    }

    /// Whether two cycles are one, found in two ways, of which one may go round twice. `sizes` are the widths of the
    /// variables' ranges.
    pub fn resembles(&self, other: &Cycle, sizes: &[f64]) -> bool {
        const SHARE: f64 = 0.02;
        let covers_same = |((own, theirs), size): ((&Range, &Range), &f64)| {
            (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs())
                <= SHARE * super::width(*own) + 1e-6 * size
        };
        let ratio = self.period.max(other.period) / self.period.min(other.period);
        (ratio - 1.0).abs().min((ratio - 2.0).abs()) <= SHARE
            && self
                .ranges
                .iter()
                .zip(&other.ranges)
                .zip(sizes)
                .all(covers_same)
    }

    /// The point at which the first variable is largest.
    pub fn peak(&self) -> &[f64] {
        self.states()
            .max_by(|a, b| a[0].total_cmp(&b[0]))
            .unwrap_or_default()
    }
}
