//! Tests expressions for identity by evaluating them at a random point, modulo a large prime.
//!
//! The arithmetic is exact, so a residue of zero means that the expression is zero for all values
//! of its names, but for a chance of about 1e-17 (the Schwartz–Zippel lemma). A function's value is
//! one more random number.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::eval::Op;

const PRIME: u64 = (1 << 61) - 1;
/// A number this close to a simple fraction stands for it, so that `0.1*10` is 1.
const FRACTION_TOLERANCE: f64 = 8.0 * f64::EPSILON;
/// Residues this close to zero are taken for whole numbers.
const LARGEST_WHOLE: u64 = 1 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Residue(u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// The same for equal keys, and unrelated to anything else.
    pub fn random(key: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Self(hasher.finish() % PRIME)
    }

    pub fn of_number(value: f64) -> Option<Self> {
        if !value.is_finite() {
            return None;
        }
        let size = match simple_fraction(value.abs()) {
            Some((numerator, denominator)) => Self(numerator).over(Self(denominator))?,
            None => Self::random(value.abs().to_bits()),
        };
        Some(if value < 0.0 { size.negated() } else { size })
    }

    /// `None` where the operation is undefined.
    pub fn apply(op: Op, a: Self, b: Self) -> Option<Self> {
        match (op, a.whole(), b.whole()) {
            (Op::Neg, ..) => Some(a.negated()),
            (Op::Add, ..) => Some(a.plus(b)),
            (Op::Sub, ..) => Some(a.plus(b.negated())),
            (Op::Mul, ..) => Some(a.times(b)),
            (Op::Div, ..) => a.over(b),
            (Op::Pow, Some(1.0), _) | (Op::Pow, _, Some(0.0)) => Some(Self::ONE),
            (_, Some(a), Some(b)) => Self::of_number(op.apply(a, b, 0.0)),
            _ => Some(Self::random((op, a, b))),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }

    pub fn negated(self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }

    fn times(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        // 2^61 is 1, so the high bits count as low ones.
        Self(((product as u64 & PRIME) + (product >> 61) as u64) % PRIME)
    }

    /// By Euclid's algorithm, which keeps `remainder = multiple*divisor` for each pair.
    fn over(self, divisor: Self) -> Option<Self> {
        let mut remainders = (PRIME as i64, divisor.0 as i64);
        let mut multiples = (0, 1);
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            multiples = (multiples.1, multiples.0 - quotient * multiples.1);
        }
        if remainders.1 != 1 {
            return None;
        }
        let inverse = multiples.1.rem_euclid(PRIME as i64);
        Some(self.times(Self(inverse as u64)))
    }

    /// The small whole number that it stands for, if any.
    fn whole(self) -> Option<f64> {
        let opposite = self.negated();
        if self.0 <= LARGEST_WHOLE {
            Some(self.0 as f64)
        } else if opposite.0 <= LARGEST_WHOLE {
            Some(-(opposite.0 as f64))
        } else {
            None
        }
    }
}

/// The first convergent of the continued fraction that is within rounding of `value`, which is not
/// negative.
fn simple_fraction(value: f64) -> Option<(u64, u64)> {
    /// Below this, whole numbers are exact in an `f64`.
    const LARGEST_TERM: f64 = 1e15;
    // Each is a numerator and a denominator.
    let mut earlier = (0.0, 1.0);
    let mut latest = (1.0, 0.0);
    let mut rest = value;
    loop {
        let whole = rest.floor();
        let next = (whole * latest.0 + earlier.0, whole * latest.1 + earlier.1);
        earlier = latest;
        latest = next;
        if !(latest.0 < LARGEST_TERM && latest.1 < LARGEST_TERM) {
            return None;
        }
        if (latest.0 / latest.1 - value).abs() <= FRACTION_TOLERANCE * value {
            return Some((latest.0 as u64, latest.1 as u64));
        }
        rest = 1.0 / (rest - whole);
    }
}
