//! Interval arithmetic: bounds on what a function can be anywhere in a box, up to rounding.
//!
//! This file has the [`Interval`] and its arithmetic, `functions` bounds powers and functions, and
//! `bounds` runs a tape on intervals.

mod bounds;
mod functions;

pub use bounds::Bounds;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
    };
    /// No value at all, as for the logarithm of a negative interval. It contains nothing and leaves
    /// no bound.
    const UNDEFINED: Self = Self {
        low: f64::NAN,
        high: f64::NAN,
    };

    const POSITIVE: Self = Self {
        low: 0.0,
        high: f64::INFINITY,
    };

    pub fn point(value: f64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub fn between(a: f64, b: f64) -> Self {
        Self {
            low: a.min(b),
            high: a.max(b),
        }
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether some of it lies outside `other`.
    pub fn leaves(self, other: Self) -> bool {
        self.low < other.low || self.high > other.high
    }

    pub fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    pub fn times(self, other: Self) -> Self {
        // Zero times an unbounded end is zero: the end stands for finite values.
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let by_low = Self::between(product(self.low, other.low), product(self.low, other.high));
        let by_high = Self::between(
            product(self.high, other.low),
            product(self.high, other.high),
        );
        by_low.hull(by_high)
    }

    /// The image under a function that only rises or only falls on `domain`.
    fn monotone(self, domain: Self, function: impl Fn(f64) -> f64) -> Self {
        let low = self.low.max(domain.low);
        let high = self.high.min(domain.high);
        if low <= high && !self.low.is_nan() {
            Self::between(function(low), function(high))
        } else {
            Self::UNDEFINED
        }
    }

    fn abs(self) -> Self {
        let ends = Self::between(self.low.abs(), self.high.abs());
        if self.contains(0.0) {
            Self { low: 0.0, ..ends }
        } else {
            ends
        }
    }

    fn reciprocal(self) -> Self {
        if self.low == 0.0 && self.high > 0.0 {
            Self {
                low: 1.0 / self.high,
                high: f64::INFINITY,
            }
        } else if self.contains(0.0) {
            Self::ALL
        } else {
            Self::between(1.0 / self.low, 1.0 / self.high)
        }
    }
}
