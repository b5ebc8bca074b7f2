//! A number that remembers a small part which rounding has swallowed, so that `1 - exp(-1e-20)` is
//! not zero.

use crate::language::Builtin::{self, Cos, Cosh, Erf, Erfc, Exp, Ln, Log10, Sqrt, Tanh};

/// A part below this share of the rest is kept apart.
const SMALL: f64 = 1.0 / 64.0;

/// `value` is what plain arithmetic gives, and `large + small` what it has rounded.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub value: f64,
    large: f64,
    small: f64,
}

impl From<f64> for Split {
    fn from(value: f64) -> Self {
        Self {
            value,
            large: value,
            small: 0.0,
        }
    }
}

impl Split {
    fn new(value: f64, large: f64, small: f64) -> Self {
        if small.abs() < SMALL * large.abs() && value.is_finite() {
            Self {
                value,
                large,
                small,
            }
        } else {
            value.into()
        }
    }

    pub fn negated(self) -> Self {
        Self {
            value: -self.value,
            large: -self.large,
            small: -self.small,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        let (greater, lesser) = if self.value.abs() < other.value.abs() {
            (other, self)
        } else {
            (self, other)
        };
        if self.large + other.large == 0.0 {
            (self.small + other.small).into()
        } else if lesser.value.abs() < SMALL * greater.value.abs() {
            Self::new(
                self.value + other.value,
                greater.large,
                greater.small + lesser.value,
            )
        } else {
            Self::new(
                self.value + other.value,
                self.large + other.large,
                self.small + other.small,
            )
        }
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(
            self.value * other.value,
            self.large * other.large,
            self.small * other.value + self.large * other.small,
        )
    }

    pub fn over(self, other: Self) -> Self {
        let large = self.large / other.large;
        Self::new(
            self.value / other.value,
            large,
            (self.small - large * other.small) / other.value,
        )
    }

    pub fn power(self, exponent: Self) -> Self {
        let value = self.value.powf(exponent.value);
        let logarithm = exponent.value * self.call(Ln).value;
        Self::new(value, 1.0, logarithm.exp_m1())
    }

    /// A function of one argument.
    pub fn call(self, builtin: Builtin) -> Self {
        let x = self.value;
        let value = builtin.at(x);
        match builtin {
            Exp => Self::new(value, 1.0, x.exp_m1()),
            Ln if self.large == 1.0 => self.small.ln_1p().into(),
            Log10 if self.large == 1.0 => (self.small.ln_1p() * std::f64::consts::LOG10_E).into(),
            Sqrt => Self::new(
                value,
                self.large.sqrt(),
                self.small / (value + self.large.sqrt()),
            ),
            Cos => Self::new(value, 1.0, -2.0 * (x / 2.0).sin().powi(2)),
            Cosh => Self::new(value, 1.0, 2.0 * (x / 2.0).sinh().powi(2)),
            Tanh => Self::new(
                value,
                x.signum(),
                -2.0 * x.signum() / (1.0 + (2.0 * x.abs()).exp()),
            ),
            Erf => Self::new(value, x.signum(), -x.signum() * Erfc.at(x.abs())),
            // Any other has its plain value.
            _ => value.into(),
        }
    }
}
