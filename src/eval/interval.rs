//! The tape on intervals: bounds on what a function can be anywhere in a box, up to rounding.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use super::tape::Tape;
use super::{Function, Op, Special};
use crate::language::Builtin::{self, *};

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
    /// No value at all, as for the logarithm of a negative interval. It contains nothing and leaves no bound.
    const UNDEFINED: Self = Self {
        low: f64::NAN,
        high: f64::NAN,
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
        let low = Self::between(product(self.low, other.low), product(self.low, other.high));
        low.hull(Self::between(
            product(self.high, other.low),
            product(self.high, other.high),
        ))
    }

    /// The image under a function that only rises or only falls on `domain`.
    fn monotone(self, domain: (f64, f64), function: impl Fn(f64) -> f64) -> Self {
        let (low, high) = (self.low.max(domain.0), self.high.min(domain.1));
        if low <= high && !self.low.is_nan() {
            Self::between(function(low), function(high))
        } else {
            Self::UNDEFINED
        }
    }

    fn size(self) -> Self {
        let ends = Self::between(self.low.abs(), self.high.abs());
        if self.contains(0.0) {
            Self { low: 0.0, ..ends }
        } else {
            ends
        }
    }

    fn reciprocal(self) -> Self {
        match self {
            Self { low: 0.0, high } if high > 0.0 => Self {
                low: 1.0 / high,
                high: f64::INFINITY,
            },
            _ if self.contains(0.0) => Self::ALL,
            _ => Self::between(1.0 / self.low, 1.0 / self.high),
        }
    }

    /// Whether it holds `phase` plus some multiple of `period`.
    fn meets(self, phase: f64, period: f64) -> bool {
        ((self.high - phase) / period).floor() >= ((self.low - phase) / period).ceil()
    }

    fn wave(self, crest: f64, function: fn(f64) -> f64) -> Self {
        let ends = Self::between(function(self.low), function(self.high));
        Self {
            low: if self.meets(crest + PI, TAU) {
                -1.0
            } else {
                ends.low
            },
            high: if self.meets(crest, TAU) {
                1.0
            } else {
                ends.high
            },
        }
    }

    /// The image under a convex function, which lies above its tangent at the middle.
    fn convex(self, function: impl Fn(f64) -> f64, slope: impl Fn(f64) -> f64) -> Self {
        let ends = Self::between(function(self.low), function(self.high));
        if slope(self.low) >= 0.0 || slope(self.high) <= 0.0 {
            return ends;
        }
        let (middle, radius) = (self.low.midpoint(self.high), (self.high - self.low) / 2.0);
        Self {
            low: function(middle) - slope(middle).abs() * radius,
            ..ends
        }
    }

    fn meets_pole_of_gamma(self) -> bool {
        self.low < 0.0 && self.meets(0.0, 1.0)
    }

    fn lgamma(self) -> Self {
        /// Where Γ is least, of all positive numbers.
        const TROUGH: f64 = 1.461_632_144_968_362_2;
        let lgamma = |x| Lgamma.apply(x, 0.0);
        if self.meets_pole_of_gamma() {
            Self::ALL
        } else if self.contains(TROUGH) {
            Self {
                low: lgamma(TROUGH),
                high: lgamma(self.low).max(lgamma(self.high)),
            }
        } else {
            self.convex(lgamma, |x| Special::Polygamma.apply(x, 0.0))
        }
    }

    /// The image under a function whose size and slope have these bounds.
    fn limited(self, function: impl Fn(f64) -> f64, size: f64, slope: f64) -> Self {
        let (middle, spread) = (
            function(self.low.midpoint(self.high)),
            slope * (self.high - self.low) / 2.0,
        );
        Self {
            low: (middle - spread).max(-size),
            high: (middle + spread).min(size),
        }
    }

    fn bessel(self, kind: Builtin, order: f64) -> Self {
        let of = |x| kind.apply(order, x);
        match kind {
            BesselJ => self.limited(of, 1.0, 1.0),
            BesselI if order % 2.0 == 0.0 => self.size().monotone(POSITIVE, of),
            BesselI => self.monotone(EVERYWHERE, of),
            _ => {
                // Y first turns beyond its order and beyond 2. Its envelope falls with x and rises with the order.
                let monotone_until = order.abs().max(2.0);
                let near = self.monotone((0.0, monotone_until), of);
                let far = Self {
                    low: self.low.max(monotone_until),
                    ..self
                };
                let envelope = |order: f64| {
                    BesselJ
                        .apply(order, far.low)
                        .hypot(BesselY.apply(order, far.low))
                };
                if far.low <= far.high {
                    near.hull(far.limited(of, envelope(order), envelope(order.abs() + 1.0)))
                } else {
                    near
                }
            }
        }
    }
}

const EVERYWHERE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
const POSITIVE: (f64, f64) = (0.0, f64::INFINITY);

fn apply(op: Op, a: Interval, b: Interval, c: Interval, is_square: bool) -> Interval {
    let of = |x: f64| op.apply(x, b.low, 0.0);
    let truth = |always: bool, possibly: bool| Interval {
        low: f64::from(always),
        high: f64::from(possibly),
    };
    match op {
        Op::Neg => Interval {
            low: -a.high,
            high: -a.low,
        },
        Op::Add => Interval {
            low: a.low + b.low,
            high: a.high + b.high,
        },
        Op::Sub => Interval {
            low: a.low - b.high,
            high: a.high - b.low,
        },
        Op::Mul if is_square => a.size().monotone(POSITIVE, |x| x * x),
        Op::Mul => a.times(b),
        Op::Div => a.times(b.reciprocal()),
        Op::Pow if b.low != b.high && a.low < 0.0 => Interval::ALL,
        Op::Pow if b.low != b.high => a
            .monotone(POSITIVE, f64::ln)
            .times(b)
            .monotone(EVERYWHERE, f64::exp),
        Op::Pow if b.low.fract() != 0.0 => a.monotone(POSITIVE, of),
        Op::Pow if b.low % 2.0 == 0.0 => a.size().monotone(POSITIVE, of),
        Op::Pow if b.low < 0.0 && a.contains(0.0) => Interval::ALL,
        Op::Less => truth(a.high < b.low, a.low < b.high),
        Op::Equal => truth(
            a.low == b.high && a.high == b.low,
            a.low <= b.high && b.low <= a.high,
        ),
        Op::Select if !a.contains(0.0) => b,
        Op::Select if a.low == a.high => c,
        Op::Select => b.hull(c),
        Op::Call(Ln | Log10 | Sqrt) => a.monotone(POSITIVE, of),
        Op::Call(Asin | Acos | Atanh) => a.monotone((-1.0, 1.0), of),
        Op::Call(Acosh) => a.monotone((1.0, f64::INFINITY), of),
        Op::Call(Abs | Cosh) => a.size().monotone(POSITIVE, of),
        Op::Call(Sin) => a.wave(FRAC_PI_2, f64::sin),
        Op::Call(Cos) => a.wave(0.0, f64::cos),
        Op::Call(Tan) if a.meets(FRAC_PI_2, PI) => Interval::ALL,
        Op::Call(Atan2) if a.contains(0.0) && b.low <= 0.0 => Interval { low: -PI, high: PI },
        Op::Call(Atan2) => a
            .monotone(EVERYWHERE, |y| y.atan2(b.low))
            .hull(a.monotone(EVERYWHERE, |y| y.atan2(b.high))),
        Op::Call(Lgamma) => a.lgamma(),
        Op::Call(kind @ (BesselJ | BesselY | BesselI)) if a.low == a.high => b.bessel(kind, a.low),
        Op::Special(Special::Ln1p) => a.monotone((-1.0, f64::INFINITY), of),
        Op::Special(Special::Polygamma) if a.meets_pole_of_gamma() => Interval::ALL,
        // Between two poles, those of odd order are convex and positive.
        Op::Special(Special::Polygamma) if a.low < 0.0 && b.low % 2.0 == 1.0 => {
            a.convex(of, |x| op.apply(x, b.low + 1.0, 0.0))
        }
        Op::Call(BesselJ | BesselY | BesselI) | Op::Lag(_) => Interval::ALL,
        Op::Pow | Op::Side | Op::Cell | Op::Call(_) | Op::Special(_) => a.monotone(EVERYWHERE, of),
    }
}

#[derive(Clone)]
pub struct Bounds {
    tape: Arc<Tape>,
    registers: Vec<Interval>,
    scratch: Vec<f64>,
}

impl Function {
    /// An evaluator on intervals whose parameters are still to be bound.
    pub fn bounds(&self) -> Bounds {
        let scratch = self.0.registers.clone();
        Bounds {
            tape: self.0.clone(),
            registers: vec![Interval::default(); scratch.len()],
            scratch,
        }
    }
}

impl Bounds {
    pub fn bind(&mut self, params: &[f64]) {
        self.tape.bind(&mut self.scratch, params);
        self.registers
            .iter_mut()
            .zip(&self.scratch)
            .for_each(|(register, &value)| *register = Interval::point(value));
    }

    pub fn eval(&mut self, inputs: &[Interval], outputs: &mut [Interval]) {
        for &(register, index) in &self.tape.inputs {
            self.registers[register] = inputs[index];
        }
        for instruction in &self.tape.body {
            let [a, b, c] = instruction
                .operands
                .map(|register| self.registers[register as usize]);
            let is_square = instruction.operands[0] == instruction.operands[1];
            self.registers[instruction.target as usize] = apply(instruction.op, a, b, c, is_square);
        }
        for (output, &register) in outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.registers[register];
        }
    }
}
