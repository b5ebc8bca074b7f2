//! The tape over many points at once. Each instruction is a loop that the compiler turns into vector code.

use std::sync::Arc;

use super::special::{EXP_SERIES, SERIES_RADIUS, exprel_series};
use super::tape::Tape;
use super::{Function, Op, Special};
use crate::language::Builtin;

/// Enough to hide the cost of reading an instruction, few enough that the registers stay in cache.
pub const LANES: usize = 16;

pub type Lane = [f64; LANES];

/// Runs `work` with AVX2 where the processor has it. Only code that is inlined into `work` gains.
#[inline(always)]
pub fn vectorized(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }
        // SAFETY: the processor has AVX2, as has just been checked.
        #[allow(unsafe_code)]
        return unsafe { with_avx2(work) };
    }
    work();
}

pub struct Lanes {
    tape: Arc<Tape>,
    registers: Vec<Lane>,
    scratch: Vec<f64>,
}

impl Function {
    pub fn lanes(&self, params: &[f64]) -> Lanes {
        let mut scratch = self.0.registers.clone();
        self.0.bind(&mut scratch, params);
        Lanes {
            tape: self.0.clone(),
            registers: scratch.iter().map(|&value| [value; LANES]).collect(),
            scratch,
        }
    }
}

impl Lanes {
    /// Gives one lane parameters of its own.
    pub fn bind(&mut self, lane: usize, params: &[f64]) {
        self.tape.bind(&mut self.scratch, params);
        self.registers
            .iter_mut()
            .zip(&self.scratch)
            .for_each(|(register, &value)| register[lane] = value);
    }

    pub fn eval(&mut self, inputs: &[Lane], outputs: &mut [Lane]) {
        vectorized(
            #[inline(always)]
            || self.eval_portably(inputs, outputs),
        );
    }

    #[inline(always)]
    pub(super) fn eval_portably(&mut self, inputs: &[Lane], outputs: &mut [Lane]) {
        for &(register, index) in &self.tape.inputs {
            self.registers[register] = inputs[index];
        }
        for instruction in &self.tape.body {
            let (earlier, later) = self.registers.split_at_mut(instruction.target as usize);
            let target = &mut later[0];
            let [a, b, c] = instruction.operands;
            let (a, b, c) = (
                &earlier[a as usize],
                &earlier[b as usize],
                &earlier[c as usize],
            );
            macro_rules! each {
                ($lane:ident => $value:expr) => {
                    for $lane in 0..LANES {
                        target[$lane] = $value;
                    }
                };
            }
            match instruction.op {
                Op::Neg => each!(i => -a[i]),
                Op::Add => each!(i => a[i] + b[i]),
                Op::Sub => each!(i => a[i] - b[i]),
                Op::Mul => each!(i => a[i] * b[i]),
                Op::Div => each!(i => a[i] / b[i]),
                Op::Less => each!(i => Op::Less.apply(a[i], b[i], 0.0)),
                Op::Equal => each!(i => Op::Equal.apply(a[i], b[i], 0.0)),
                Op::Select => each!(i => Op::Select.apply(a[i], b[i], c[i])),
                Op::Call(Builtin::Sqrt) => each!(i => a[i].sqrt()),
                Op::Call(Builtin::Exp) => each!(i => exp(a[i])),
                Op::Special(Special::ExpM1) => each!(i => exp_m1(a[i])),
                Op::Special(Special::ExpRel) if b[0] == 0.0 => each!(i => exprel(a[i])),
                Op::Special(Special::Logistic) => each!(i => 1.0 / (1.0 + exp(-a[i]))),
                Op::Call(Builtin::Ln) if within(a, f64::MIN_POSITIVE, f64::MAX) => {
                    each!(i => ln(a[i]))
                }
                // A lane's result must not depend on its neighbours, so ordinary values take the same route here.
                Op::Call(Builtin::Ln) => {
                    each!(i => if a[i].is_normal() && a[i] > 0.0 { ln(a[i]) } else { a[i].ln() })
                }
                op => each!(i => op.apply(a[i], b[i], c[i])),
            }
        }
        for (output, &register) in outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.registers[register];
        }
    }
}

#[inline(always)]
fn within(values: &[f64], low: f64, high: f64) -> bool {
    let mut all = true;
    for &value in values {
        all &= (value >= low) & (value <= high);
    }
    all
}

/// ln 2 in two parts; a whole multiple of the first is exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
/// Adding this rounds to a whole number and leaves that number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// Without branches or tables: 2^k times a Taylor series on |r| ≤ ln 2 / 2.
#[inline(always)]
fn exp(x: f64) -> f64 {
    let x = x.clamp(-750.0, 750.0);
    let rounded = x * std::f64::consts::LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = x - k * LN_2[0] - k * LN_2[1];
    // Estrin's scheme, for a short chain of dependent operations. The first term comes last to keep its digits.
    let (r2, pair) = (r * r, |n: usize| EXP_SERIES[n] + EXP_SERIES[n + 1] * r);
    let (r4, four) = (r2 * r2, |n: usize| pair(n) + pair(n + 2) * r2);
    let sum = 1.0 + (r + r2 * (four(2) + r4 * (four(6) + r4 * four(10))));
    // In two halves, so that the product overflows and underflows as it should.
    let bits = rounded.to_bits().wrapping_add(2 * 1023) & 0xfff;
    sum * f64::from_bits((bits / 2) << 52) * f64::from_bits((bits - bits / 2) << 52)
}

#[inline(always)]
fn exp_m1(x: f64) -> f64 {
    let (near, far) = (x * exprel_series(x), exp(x) - 1.0);
    if x.abs() < SERIES_RADIUS { near } else { far }
}

#[inline(always)]
fn exprel(x: f64) -> f64 {
    let (near, far) = (exprel_series(x), (exp(x) - 1.0) / x.min(f64::MAX));
    if x.abs() < SERIES_RADIUS { near } else { far }
}

/// For positive normal numbers: k ln 2 plus the series for 2 artanh((m - 1)/(m + 1)), with m near 1.
#[inline(always)]
fn ln(x: f64) -> f64 {
    let least_mantissa = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits() + (1f64.to_bits() - least_mantissa);
    let k = f64::from_bits(ROUNDER.to_bits() + (shifted >> 52)) - (ROUNDER + 1023.0);
    let m = f64::from_bits((shifted & ((1 << 52) - 1)) + least_mantissa);
    let s = (m - 1.0) / (m + 1.0);
    let mut sum = 0.0;
    for odd in [21.0, 19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0] {
        sum = sum * (s * s) + 2.0 / odd;
    }
    k * LN_2[0] + (s * sum + k * LN_2[1])
}
