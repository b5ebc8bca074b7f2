//! Whether a variable is a factor of an expression. One that is a factor of its own rate keeps its
//! sign, and the solvers keep its relative accuracy.
//!
//! One pass from the leaves up finds how each node behaves as the variable goes to zero.

use super::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::{Ln, Log10};
use crate::language::builtin::{Undefined, Zeros};

/// A sum this small beside its terms is zero.
const CANCELLED: f64 = 8.0 * f64::EPSILON;

/// How an expression behaves as the variable goes to zero.
#[derive(Clone, Copy, Default)]
struct NearZero {
    /// The expression divided by the variable, if that stays finite.
    quotient: Option<Id>,
    may_vanish: bool,
    may_diverge: bool,
    /// Its value there with arbitrary values for all else, which shows zeros that no rule does.
    sample: f64,
}

impl Graph {
    /// `g` such that `root = x*g` and `g` has no pole at `x = 0`. Then `x` can never reach or cross
    /// zero.
    pub fn divide_out(&mut self, root: Id, x: Id) -> Option<Id> {
        let found = self.fold(&[root], |graph, id, parts| match graph.node(id) {
            Node::Op(op, operands) => operation(graph, op, operands, parts),
            Node::Const(_) | Node::Param(_) | Node::Input(_) => leaf(graph, id, x),
        });
        found[0].quotient
    }
}

fn leaf(graph: &Graph, id: Id, x: Id) -> NearZero {
    let (quotient, sample) = if id == x {
        (Some(Id::ONE), 0.0)
    } else if id == Id::ZERO {
        (Some(Id::ZERO), 0.0)
    } else {
        (None, graph.value(id).unwrap_or_else(|| arbitrary(id)))
    };
    NearZero {
        quotient,
        may_vanish: quotient.is_some(),
        may_diverge: false,
        sample,
    }
}

/// Between 0.5 and 1, and different for each node.
fn arbitrary(id: Id) -> f64 {
    0.5 + (id.index() as f64).sqrt().sin().abs() / 2.0
}

fn operation(graph: &mut Graph, op: Op, operands: [Id; 3], parts: [NearZero; 3]) -> NearZero {
    let [a, b, c] = parts;
    let sample = op.apply(a.sample, b.sample, c.sample);
    let may_diverge = may_diverge(op, parts, graph.value(operands[1]), sample);
    let quotient = if may_diverge {
        None
    } else {
        quotient(graph, op, operands, parts)
    };
    NearZero {
        quotient,
        may_vanish: may_vanish(op, parts, sample),
        may_diverge,
        sample,
    }
}

fn may_diverge(op: Op, [a, b, c]: [NearZero; 3], exponent: Option<f64>, sample: f64) -> bool {
    let inherits = a.may_diverge || b.may_diverge || c.may_diverge;
    match op {
        // A logarithm diverges too slowly to bring x to zero, as in Gompertz's law.
        Op::Call(Ln | Log10) => false,
        Op::Call(builtin) => {
            let has_poles = builtin.row().undefined == Undefined::AtPoles;
            inherits || (has_poles && sample.is_infinite())
        }
        Op::Less | Op::Equal | Op::Side => false,
        Op::Div => inherits || b.may_vanish,
        Op::Pow => inherits || (a.may_vanish && exponent.is_some_and(|exponent| exponent < 0.0)),
        Op::Neg | Op::Add | Op::Sub | Op::Mul => inherits,
        Op::Special(_) | Op::Select | Op::Cell | Op::Lag(_) => inherits,
    }
}

fn may_vanish(op: Op, [a, b, c]: [NearZero; 3], sample: f64) -> bool {
    match op {
        Op::Add | Op::Sub => {
            (a.may_vanish && b.may_vanish) || sample.abs() < CANCELLED * a.sample.abs()
        }
        Op::Mul => a.may_vanish || b.may_vanish,
        Op::Select => b.may_vanish || c.may_vanish,
        Op::Neg | Op::Div | Op::Pow => a.may_vanish,
        Op::Call(builtin) => match builtin.row().zeros {
            Zeros::WithArgument => a.may_vanish,
            Zeros::Sampled | Zeros::Nowhere => sample == 0.0,
        },
        Op::Special(Special::ExpM1 | Special::Ln1p) => a.may_vanish,
        Op::Special(Special::ExpRel | Special::Logistic | Special::Polygamma) => false,
        Op::Less | Op::Equal | Op::Side | Op::Cell | Op::Lag(_) => false,
    }
}

fn quotient(graph: &mut Graph, op: Op, operands: [Id; 3], parts: [NearZero; 3]) -> Option<Id> {
    let [left, right, _] = operands;
    let [a, b, c] = parts.map(|part| part.quotient);
    match op {
        Op::Neg => Some(graph.neg(a?)),
        Op::Add | Op::Sub => Some(graph.binary(op, a?, b?)),
        Op::Mul => match a {
            Some(a) => Some(graph.mul(a, right)),
            None => Some(graph.mul(left, b?)),
        },
        Op::Div => Some(graph.div(a?, right)),
        Op::Select => Some(graph.select(left, b?, c?)),
        Op::Pow if graph.value(right).is_some_and(|exponent| exponent > 1.0) => {
            let a = a?;
            let lowered = graph.sub(right, Id::ONE);
            let rest = graph.binary(Op::Pow, left, lowered);
            Some(graph.mul(a, rest))
        }
        Op::Special(Special::ExpM1) => {
            let a = a?;
            let rest = graph.special(Special::ExpRel, left);
            Some(graph.mul(a, rest))
        }
        Op::Pow | Op::Call(_) | Op::Special(_) => None,
        Op::Less | Op::Equal | Op::Side | Op::Cell | Op::Lag(_) => None,
    }
}
