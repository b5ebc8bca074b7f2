//! The scale of an axis or a slider: the conversion between a value and its share of the way along.

use std::hash::{Hash, Hasher};

use super::Range;

/// The most that a plot shows beyond its data, as a share of the axis.
const PLOT_MARGIN: f64 = 0.03;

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
        if share == 1.0 {
            self.high
        } else if self.log {
            self.low * (share * self.log_width()).exp()
        } else {
            self.low + share * (self.high - self.low)
        }
    }

    /// The inverse of [`Self::at`].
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

    /// The width that a linear scale would need to look like this one near `value`.
    pub fn width_at(&self, value: f64) -> f64 {
        if self.log {
            value.abs().max(self.low) * ln_ratio(self.high, self.low)
        } else {
            self.high - self.low
        }
    }

    pub fn contains(&self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether a value is negative on a scale that goes below zero by no more than a plot's margin.
    /// No population is meant to be there.
    pub fn is_in_margin(&self, value: f64) -> bool {
        value < 0.0 && self.share(0.0) < PLOT_MARGIN
    }

    /// The part between two shares, which may lie outside 0..1.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            low: self.at(from),
            high: self.at(to),
            log: self.log,
        }
    }

    /// Wider by this share at each end.
    pub fn padded(&self, share: f64) -> Self {
        self.part(-share, 1.0 + share)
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

impl Hash for Scale {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.low.to_bits(), self.high.to_bits(), self.log).hash(state);
    }
}
