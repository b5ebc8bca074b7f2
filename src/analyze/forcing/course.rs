//! How an expression depends on time while the state is held.
//!
//! It is described as a constant, or as a multiple of time plus something periodic. That covers
//! `sin`, `cos`, `tan`, `floor` and `mod` of time, and all that is made of them.

use std::f64::consts::{PI, TAU};

use crate::eval::Op;
use crate::language::Builtin;

/// Two periods have a common one if it holds no more than this many of the longer.
const MOST_REPEATS: u32 = 12;
/// Periods, slopes and rates that agree to this share are the same but for rounding.
const SAME: f64 = 1e-9;

/// The times after which something repeats.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeats {
    /// It does not depend on time.
    Always,
    After(f64),
    Never,
}

impl Repeats {
    /// When both do.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, _) | (_, Self::Never) => Self::Never,
            (Self::Always, only) | (only, Self::Always) => only,
            (Self::After(a), Self::After(b)) => {
                let mut multiples = (1..=MOST_REPEATS).map(|count| f64::from(count) * a.max(b));
                let holds_both = |multiple: &f64| {
                    let count = multiple / a.min(b);
                    is_same(count, count.round())
                };
                multiples.find(holds_both).map_or(Self::Never, Self::After)
            }
        }
    }

    pub fn period(self) -> Option<f64> {
        match self {
            Self::After(period) if period.is_normal() && period > 0.0 => Some(period),
            Self::After(_) | Self::Always | Self::Never => None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Course {
    Constant(f64),
    /// `slope` times the time, plus a rest.
    Drifting {
        slope: f64,
        rest: Repeats,
    },
}

impl Course {
    pub const TIME: Self = Self::drifting(1.0, Repeats::Always);
    pub const STATE: Self = Self::drifting(0.0, Repeats::Always);
    const APERIODIC: Self = Self::drifting(0.0, Repeats::Never);

    const fn drifting(slope: f64, rest: Repeats) -> Self {
        Self::Drifting { slope, rest }
    }

    pub fn value(self) -> f64 {
        match self {
            Self::Constant(value) => value,
            Self::Drifting { .. } => f64::NAN,
        }
    }

    pub fn repeats(self) -> Repeats {
        if self.slope() == 0.0 {
            self.rest()
        } else {
            Repeats::Never
        }
    }

    pub fn rest(self) -> Repeats {
        match self {
            Self::Constant(_) => Repeats::Always,
            Self::Drifting { rest, .. } => rest,
        }
    }

    fn slope(self) -> f64 {
        match self {
            Self::Constant(_) => 0.0,
            Self::Drifting { slope, .. } => slope,
        }
    }

    pub fn of(op: Op, operands: [Self; 3]) -> Self {
        let slopes = operands.map(Self::slope);
        let rests = operands.map(Self::rest);
        let rest = rests.into_iter().fold(Repeats::Always, Repeats::and);
        let [first, second, _] = slopes;
        let difference = |a: f64, b: f64| if is_same(a, b) { 0.0 } else { a - b };
        let wrapped = |length: f64| rest.and(Repeats::After(length / first.abs()));

        match (op, operands) {
            // The past is a part of the state, unless the lag itself drifts.
            (Op::Lag(_), _) if is_same(first, 1.0) => Self::drifting(0.0, rest),
            (Op::Lag(_), _) => Self::APERIODIC,
            (_, [Self::Constant(a), Self::Constant(b), Self::Constant(c)]) => {
                Self::Constant(op.apply(a, b, c))
            }
            _ if slopes == [0.0; 3] => Self::drifting(0.0, rest),
            (Op::Neg, _) => Self::drifting(-first, rest),
            (Op::Add, _) => Self::drifting(difference(first, -second), rest),
            (Op::Sub, _) => Self::drifting(difference(first, second), rest),
            (Op::Mul, [_, Self::Constant(factor), _]) => Self::drifting(first * factor, rest),
            (Op::Mul, [Self::Constant(factor), ..]) => Self::drifting(factor * second, rest),
            (Op::Div, [_, Self::Constant(divisor), _]) => Self::drifting(first / divisor, rest),
            (Op::Call(Builtin::Sin | Builtin::Cos), _) => Self::drifting(0.0, wrapped(TAU)),
            (Op::Call(Builtin::Tan), _) => Self::drifting(0.0, wrapped(PI)),
            (Op::Cell, _) => Self::drifting(first, wrapped(1.0)),
            _ => Self::APERIODIC,
        }
    }
}

pub fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME * a.abs().max(b.abs())
}
