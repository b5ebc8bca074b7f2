//! The tape over many points at once. Each instruction is a loop that the compiler turns into
//! vector code.

use std::sync::Arc;

use super::branchless::{exp, exp_m1, exprel, ln};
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

/// An evaluator for [`LANES`] points at once, each of which may have its own parameters.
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
        for (register, &value) in self.registers.iter_mut().zip(&self.scratch) {
            register[lane] = value;
        }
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
            let [a, b, c] = instruction.operands;
            let a = &earlier[a as usize];
            let b = &earlier[b as usize];
            let c = &earlier[c as usize];
            apply(instruction.op, &mut later[0], a, b, c);
        }
        for (output, &register) in outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.registers[register];
        }
    }
}

#[inline(always)]
fn apply(op: Op, target: &mut Lane, a: &Lane, b: &Lane, c: &Lane) {
    macro_rules! each {
        ($lane:ident => $value:expr) => {
            for $lane in 0..LANES {
                target[$lane] = $value;
            }
        };
    }
    match op {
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
        Op::Call(Builtin::Ln) if are_positive_and_normal(a) => each!(i => ln(a[i])),
        // A lane's result must not depend on its neighbours, so ordinary values take the same route
        // here.
        Op::Call(Builtin::Ln) => {
            each!(i => if a[i].is_normal() && a[i] > 0.0 { ln(a[i]) } else { a[i].ln() })
        }
        // These have no vector form, and take one lane at a time.
        Op::Pow | Op::Call(_) | Op::Special(_) | Op::Side | Op::Cell | Op::Lag(_) => {
            each!(i => op.apply(a[i], b[i], c[i]))
        }
    }
}

/// Without an early exit, so that it too is vector code.
#[inline(always)]
fn are_positive_and_normal(values: &Lane) -> bool {
    let mut all = true;
    for &value in values {
        let is_large_enough = value >= f64::MIN_POSITIVE;
        let is_small_enough = value <= f64::MAX;
        all &= is_large_enough & is_small_enough;
    }
    all
}
