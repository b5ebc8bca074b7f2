//! What can be learnt about a problem beyond one orbit: equilibria, geometry, long-run behaviour,
//! bifurcations and fits. docs/methods.md gives each method and its limits.

pub mod attractors;
// BRIDGE
mod bridges;
pub mod continuation;
mod contour;
pub mod curve;
pub mod cycle;
pub mod equilibria;
mod error;
pub mod extent;
pub mod extrema;
pub mod fate;
pub mod field;
pub mod fit;
mod linearization;
pub mod lyapunov;
pub mod manifolds;
pub mod plane;
pub mod power;
pub mod progressive;
#[cfg(test)]
mod properties;
mod starts;
mod steady;
pub mod structure;
pub mod sweep;
#[cfg(test)]
pub mod tests;
pub mod totals;

pub use self::error::{Error, FitError, Outcome, SpectrumError};

pub type Point = [f64; 2];
/// A lower and an upper end.
pub type Range = (f64, f64);

pub const EMPTY_RANGE: Range = (f64::INFINITY, f64::NEG_INFINITY);

pub fn widen(range: Range, value: f64) -> Range {
    (range.0.min(value), range.1.max(value))
}

/// The range of the finite values.
pub fn range_of(values: impl IntoIterator<Item = f64>) -> Range {
    values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold(EMPTY_RANGE, widen)
}

pub fn width(range: Range) -> f64 {
    range.1 - range.0
}

/// The largest size of a value in the range.
pub fn reach(range: Range) -> f64 {
    range.0.abs().max(range.1.abs())
}

/// A range with a linear or a logarithmic scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
}

impl Scale {
    pub fn linear((low, high): Range) -> Self {
        Self {
            low,
            high,
            log: false,
        }
    }

    /// Logarithmic only if the range allows it.
    pub fn new((low, high): Range, log: bool) -> Self {
        Self {
            low,
            high,
            log: log && low > 0.0,
        }
    }

    pub fn range(&self) -> Range {
        (self.low, self.high)
    }

    /// The value at a share of the way from the lower end; exact at both ends.
    pub fn at(&self, share: f64) -> f64 {
        match self.log {
            _ if share == 1.0 => self.high,
            true => self.low * (share * self.log_width()).exp(),
            false => self.low + share * (self.high - self.low),
        }
    }

    pub fn share(&self, value: f64) -> f64 {
        if self.log {
            ln_ratio(value.max(0.0), self.low) / self.log_width()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    fn log_width(&self) -> f64 {
        ln_ratio(self.high, self.low)
    }

    pub fn contains(&self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether a value is negative on a scale that goes below zero by no more than a plot's margin.
    /// No population is meant to be there.
    pub fn is_in_margin(&self, value: f64) -> bool {
        value < 0.0 && self.share(0.0) < 0.03
    }

    /// The part between two shares, which may lie outside 0..1.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            low: self.at(from),
            high: self.at(to),
            log: self.log,
        }
    }
}

/// Keeps its digits when the two are close, and stays finite when they are far apart.
fn ln_ratio(a: f64, b: f64) -> f64 {
    if (a / b).is_normal() {
        (a / b).ln()
    } else {
        a.ln() - b.ln()
    }
}

impl std::hash::Hash for Scale {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.low.to_bits(), self.high.to_bits(), self.log).hash(state);
    }
}
