//! The exponential and the logarithm without branches, calls or tables, so that a loop over lanes
//! becomes vector code. They differ from the standard library's in the last bits.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use super::special::{SERIES_RADIUS, exp_series_tail, exprel_series};

/// ln 2 in two parts; a whole multiple of the first is exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// Adding this rounds to a whole number and leaves that number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// Beyond this the exponential is zero or infinite.
const LARGEST_EXPONENT: f64 = 750.0;
/// The layout of an `f64`.
const MANTISSA_BITS: u64 = 52;
const EXPONENT_BIAS: u64 = 1023;

/// 2^k times a Taylor series on |r| ≤ ln 2 / 2.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let x = x.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = x - k * LN_2[0] - k * LN_2[1];

    // The first term comes last, to keep its digits.
    let sum = 1.0 + (r + r * r * exp_series_tail(r));

    // 2^k in two halves, so that the product overflows and underflows as it should.
    let exponents = rounded.to_bits().wrapping_add(2 * EXPONENT_BIAS) & 0xfff;
    let first_half = f64::from_bits((exponents / 2) << MANTISSA_BITS);
    let second_half = f64::from_bits((exponents - exponents / 2) << MANTISSA_BITS);
    sum * first_half * second_half
}

/// exp(x) - 1.
#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    let near = x * exprel_series(x);
    let far = exp(x) - 1.0;
    if x.abs() < SERIES_RADIUS { near } else { far }
}

/// (exp(x) - 1)/x.
#[inline(always)]
pub fn exprel(x: f64) -> f64 {
    let near = exprel_series(x);
    let far = (exp(x) - 1.0) / x.min(f64::MAX);
    if x.abs() < SERIES_RADIUS { near } else { far }
}

/// For positive normal numbers: k ln 2 plus the series for 2 artanh((m - 1)/(m + 1)), with m near
/// 1.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let least_mantissa = FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits() + (1f64.to_bits() - least_mantissa);
    let biased = f64::from_bits(ROUNDER.to_bits() + (shifted >> MANTISSA_BITS));
    let k = biased - (ROUNDER + EXPONENT_BIAS as f64);
    let m = f64::from_bits((shifted & ((1 << MANTISSA_BITS) - 1)) + least_mantissa);

    let s = (m - 1.0) / (m + 1.0);
    let mut sum = 0.0;
    for odd in [21.0, 19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
        sum = sum * (s * s) + 2.0 / odd;
    }
    k * LN_2[0] + (s * sum + k * LN_2[1])
}
