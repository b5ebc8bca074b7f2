//! The tape on intervals.

use std::sync::Arc;

use super::{Interval, functions};
use crate::eval::tape::Tape;
use crate::eval::{Function, Op};
use crate::language::sign;

/// An evaluator that bounds a function's outputs over a box of inputs.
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
        for (register, &value) in self.registers.iter_mut().zip(&self.scratch) {
            *register = Interval::point(value);
        }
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

/// `is_square` says that `a` and `b` are one node, so that their product cannot be negative.
fn apply(op: Op, a: Interval, b: Interval, c: Interval, is_square: bool) -> Interval {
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
        Op::Mul if is_square => a.abs().monotone(Interval::POSITIVE, |x| x * x),
        Op::Mul => a.times(b),
        Op::Div => a.times(b.reciprocal()),
        Op::Pow => functions::power(a, b),
        Op::Call(builtin) => functions::builtin(builtin, a, b),
        Op::Special(special) => functions::special(special, a, b.low),
        Op::Less => truth(a.high < b.low, a.low < b.high),
        Op::Equal => truth(
            a.low == b.high && a.high == b.low,
            a.low <= b.high && b.low <= a.high,
        ),
        Op::Select if !a.contains(0.0) => b,
        Op::Select if a.low == a.high => c,
        Op::Select => b.hull(c),
        Op::Side => a.monotone(Interval::ALL, sign),
        Op::Cell => a.monotone(Interval::ALL, f64::floor),
        Op::Lag(_) => Interval::ALL,
    }
}
