//! What a characteristic root says about its mode. Here flows and maps differ: the border of
//! stability is the imaginary axis for the one, and the unit circle for the other.

use super::algebra::{exp, modulus};
use crate::language::Time;
use crate::solve::Complex;

/// How fast the mode grows: negative when it is stable.
pub fn growth(time: Time, root: Complex) -> f64 {
    match time {
        Time::Continuous => root.re,
        Time::Discrete => modulus(root) - 1.0,
    }
}

/// The angular frequency of the mode.
pub fn frequency(time: Time, root: Complex) -> f64 {
    match time {
        Time::Continuous => root.im.abs(),
        Time::Discrete => root.im.atan2(root.re).abs(),
    }
}

/// The root of a neutral mode with this angular frequency.
pub fn neutral_root(time: Time, frequency: f64) -> Complex {
    let exponent = Complex::new(0.0, frequency);
    match time {
        Time::Continuous => exponent,
        Time::Discrete => exp(exponent),
    }
}

/// Whether the mode changes its sign at every step.
pub fn alternates(time: Time, root: Complex) -> bool {
    match time {
        Time::Continuous => false,
        Time::Discrete => root.im == 0.0 && root.re < 0.0,
    }
}

/// Whether the mode keeps its sign, as the one does that is neutral at a fold.
pub fn is_monotone(time: Time, root: Complex) -> bool {
    match time {
        Time::Continuous => root.im == 0.0,
        Time::Discrete => root.im == 0.0 && root.re > 0.0,
    }
}
