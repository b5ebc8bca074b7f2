//! A Floquet multiplier: the factor by which a small offset from a cycle grows in one turn.

use crate::analyze::algebra::modulus;
use crate::analyze::tolerance::TINY;
use crate::solve::Complex;

/// The exponential of a little more than this overflows.
const LARGEST_EXPONENT: f64 = 700.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multiplier {
    pub value: Complex,
    /// Right even where the value is too large or too small for a number, as on a canard.
    pub log_modulus: f64,
    /// It is the growth of variables that are zero on the cycle, such as an absent species.
    pub is_transverse: bool,
}

impl Multiplier {
    pub fn new(value: Complex) -> Self {
        Self::scaled(value, 0.0)
    }

    /// The positive one with this logarithm.
    pub fn from_logarithm(logarithm: f64) -> Self {
        Self::scaled(Complex::from(1.0), logarithm)
    }

    /// `value` times the exponential of `exponent`.
    pub fn scaled(value: Complex, exponent: f64) -> Self {
        let size = modulus(value).max(TINY);
        let log_modulus = size.ln() + exponent;
        Self {
            value: value / size * log_modulus.min(LARGEST_EXPONENT).exp(),
            log_modulus,
            is_transverse: false,
        }
    }

    /// The largest first, and of a pair the one above the real axis.
    pub fn sort(multipliers: &mut [Self]) {
        multipliers.sort_by(|a, b| {
            let by_modulus = b.log_modulus.total_cmp(&a.log_modulus);
            by_modulus.then(b.value.im.total_cmp(&a.value.im))
        });
    }
}
