//! The slope of each operation in an [`Expansion`]: a divided difference, which has a chain rule of
//! its own (Kahan and Fateman).

use super::expansion::Expansion;
use super::sums;
use crate::eval::{Id, Op, Special};
use crate::language::Builtin::{self, Exp, Ln, Log10, Sqrt};
use crate::language::builtin::Smoothness;

/// Gauss's nodes and weights on 0..1. Near the base, they give the mean of a derivative to all
/// digits.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_31, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

impl Expansion<'_> {
    /// The slope of `id`, which is `op` of `a` and `b`. `None` where no rule gives one.
    pub fn chain_rule(&mut self, id: Id, op: Op, a: Id, b: Id) -> Option<Id> {
        match op {
            Op::Neg | Op::Add | Op::Sub => {
                let slopes = [self.slope(a)?, self.slope(b)?];
                self.note_sum(slopes);
                Some(self.graph.binary(op, slopes[0], slopes[1]))
            }
            Op::Mul | Op::Div if !self.moves(b) || self.vanishes(a) => {
                let slope = self.slope(a)?;
                Some(self.graph.binary(op, slope, b))
            }
            Op::Mul if !self.moves(a) || self.vanishes(b) => self.chain_rule(id, op, b, a),
            Op::Mul => self.product(a, b),
            Op::Div => self.quotient(id, a, b),
            Op::Pow => self.power(id, a, b),
            Op::Call(Exp) => self.exponential(id, a),
            Op::Call(Sqrt) => {
                let half = self.graph.constant(0.5);
                self.power(id, a, half)
            }
            Op::Call(Ln | Log10) => {
                let share = self.relative_change(a)?;
                if self.step == Id::ONE && op == Op::Call(Ln) {
                    return Some(self.graph.special(Special::Ln1p, share));
                }
                self.mean_derivative(op, [a, b], 0)
            }
            Op::Call(builtin) => self.builtin(builtin, [a, b]),
            Op::Special(Special::ExpRel) => self.smooth_function(op, [a, b], 0),
            Op::Special(_) => None,
            Op::Less | Op::Equal | Op::Select | Op::Side | Op::Cell | Op::Lag(_) => None,
        }
    }

    /// The slopes of two factors, which hold while each is near its base.
    fn slopes_of_factors(&mut self, a: Id, b: Id) -> Option<[Id; 2]> {
        self.relative_change(b)?;
        if self.moves(a) {
            self.relative_change(a)?;
        }
        Some([self.slope(a)?, self.slope(b)?])
    }

    fn product(&mut self, a: Id, b: Id) -> Option<Id> {
        let [by_a, by_b] = self.slopes_of_factors(a, b)?;
        let base = self.base(a);
        let left = self.graph.mul(by_a, b);
        let right = self.graph.mul(base, by_b);
        Some(self.graph.add(left, right))
    }

    /// The slope of `id`, which is `a/b`.
    fn quotient(&mut self, id: Id, a: Id, b: Id) -> Option<Id> {
        let [by_a, by_b] = self.slopes_of_factors(a, b)?;
        let base = self.base(id);
        let carried = self.graph.mul(base, by_b);
        let numerator = self.graph.sub(by_a, carried);
        Some(self.graph.div(numerator, b))
    }

    /// The slope of `id`, which is `a^b`.
    fn power(&mut self, id: Id, a: Id, b: Id) -> Option<Id> {
        // A power may be defined where the logarithm is not.
        self.is_local = true;
        if self.step != Id::ONE {
            let logarithm = self.graph.call(Ln, a);
            let exponent = self.graph.mul(b, logarithm);
            return self.exponential(id, exponent);
        }

        let share = self.relative_change(a)?;
        let change_of_b = self.change(b)?;
        let base_of_a = self.base(a);
        let base = self.base(id);

        let graph = &mut *self.graph;
        let growth = graph.special(Special::Ln1p, share);
        let logarithm = graph.call(Ln, base_of_a);
        let logarithm = sums::improve(graph, logarithm).unwrap_or(logarithm);
        let by_a = graph.mul(b, growth);
        let by_b = graph.mul(change_of_b, logarithm);
        let exponent = graph.add(by_a, by_b);
        self.distances.push(exponent);

        let excess = graph.special(Special::ExpM1, exponent);
        Some(graph.mul(base, excess))
    }

    /// The slope of `id`, which is `exp(exponent)`.
    fn exponential(&mut self, id: Id, exponent: Id) -> Option<Id> {
        let slope = self.slope(exponent)?;
        let change = self.change(exponent)?;
        let base = self.base(id);
        self.distances.push(change);
        self.is_local |= !self.vanishes(exponent);

        let growth = if self.step == Id::ONE {
            self.graph.special(Special::ExpM1, change)
        } else {
            let mean = self.graph.special(Special::ExpRel, change);
            self.graph.mul(mean, slope)
        };
        Some(self.graph.mul(base, growth))
    }

    /// A function is expanded in its last argument, where its row says that it is smooth.
    fn builtin(&mut self, builtin: Builtin, operands: [Id; 2]) -> Option<Id> {
        let last = builtin.arity() - 1;
        let is_smooth = match builtin.row().smoothness {
            Smoothness::Unknown => false,
            Smoothness::NearZero => self.vanishes(operands[last]),
            Smoothness::Everywhere => true,
        };
        if !is_smooth || operands[..last].iter().any(|&other| self.moves(other)) {
            return None;
        }
        self.smooth_function(Op::Call(builtin), operands, last)
    }

    /// A function that bends on a scale of 1 in the operand that moves.
    fn smooth_function(&mut self, op: Op, operands: [Id; 2], moving: usize) -> Option<Id> {
        let change = self.change(operands[moving])?;
        self.require_near(change);
        self.mean_derivative(op, operands, moving)
    }

    /// The mean of the derivative between the base and the value, by Gauss's quadrature, in which
    /// nothing cancels.
    fn mean_derivative(&mut self, op: Op, [a, b]: [Id; 2], moving: usize) -> Option<Id> {
        let mut operands = [a, b, Id::ZERO];
        let argument = operands[moving];
        let base = self.base(argument);
        let change = self.change(argument)?;
        let slope = self.slope(argument)?;
        let mut seeds = [Id::ZERO; 3];
        seeds[moving] = Id::ONE;

        let graph = &mut *self.graph;
        let mut mean = Id::ZERO;
        for (node, weight) in GAUSS {
            let offset = graph.scale(node, change);
            operands[moving] = graph.add(base, offset);
            let value = graph.op(op, operands);
            let derivative = graph.chain_rule(value, op, operands, seeds);
            let term = graph.scale(weight, derivative);
            mean = graph.add(mean, term);
        }
        Some(graph.mul(mean, slope))
    }
}
