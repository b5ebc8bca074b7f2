//! What the form of an expression tells: its factors, its numerator, and the size of its terms.

use super::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::*;

/// How an expression behaves as one variable goes to zero.
#[derive(Clone, Copy, Default)]
struct NearZero {
    /// The expression divided by the variable, if that stays finite.
    quotient: Option<Id>,
    may_vanish: bool,
    may_diverge: bool,
    /// Its value there with arbitrary values for all else, which shows zeros that no rule does.
    sample: f64,
}

/// A sum this small beside its terms is zero.
const CANCELLED: f64 = 8.0 * f64::EPSILON;

/// Between 0.5 and 1, and different for each node.
fn arbitrary(id: Id) -> f64 {
    0.5 + (id.index() as f64).sqrt().sin().abs() / 2.0
}

impl Graph {
    /// `g` such that `root = x*g` and `g` has no pole at `x = 0`. Then `x` can never reach or cross zero.
    pub fn divide_out(&mut self, root: Id, x: Id) -> Option<Id> {
        let rule = |graph: &mut Graph, id: Id, [a, b, c]: [NearZero; 3]| {
            let Node::Op(op, [left, right, _]) = graph.node(id) else {
                let quotient = if id == x {
                    Some(Id::ONE)
                } else {
                    (id == Id::ZERO).then_some(id)
                };
                let sample = if id == x {
                    0.0
                } else {
                    graph.value(id).unwrap_or_else(|| arbitrary(id))
                };
                return NearZero {
                    quotient,
                    may_vanish: quotient.is_some(),
                    may_diverge: false,
                    sample,
                };
            };
            let sample = op.apply(a.sample, b.sample, c.sample);
            let exponent = graph.value(right);
            let may_diverge = match op {
                // A logarithm diverges too slowly to bring x to zero, as in Gompertz's law.
                Op::Call(Ln | Log10) | Op::Less | Op::Equal | Op::Side => false,
                Op::Div if b.may_vanish => true,
                Op::Pow if a.may_vanish && exponent.is_some_and(|exponent| exponent < 0.0) => true,
                _ => a.may_diverge || b.may_diverge || c.may_diverge,
            };
            let may_vanish = match op {
                Op::Add | Op::Sub => {
                    (a.may_vanish && b.may_vanish) || sample.abs() < CANCELLED * a.sample.abs()
                }
                Op::Mul => a.may_vanish || b.may_vanish,
                Op::Select => b.may_vanish || c.may_vanish,
                Op::Neg
                | Op::Div
                | Op::Pow
                | Op::Call(Sqrt | Sin | Tan | Sinh | Tanh | Asin | Atan) => a.may_vanish,
                Op::Special(Special::ExpM1 | Special::Ln1p) => a.may_vanish,
                Op::Call(_) => sample == 0.0,
                _ => false,
            };
            let quotient = match (op, a.quotient, b.quotient, c.quotient) {
                _ if may_diverge => None,
                (Op::Neg, Some(a), ..) => Some(graph.neg(a)),
                (Op::Add | Op::Sub, Some(a), Some(b), _) => Some(graph.binary(op, a, b)),
                (Op::Mul | Op::Div, Some(a), ..) => Some(graph.binary(op, a, right)),
                (Op::Mul, _, Some(b), _) => Some(graph.mul(left, b)),
                (Op::Select, _, Some(b), Some(c)) => Some(graph.select(left, b, c)),
                (Op::Pow, Some(a), ..) if exponent.is_some_and(|exponent| exponent > 1.0) => {
                    let lowered = graph.sub(right, Id::ONE);
                    let rest = graph.binary(Op::Pow, left, lowered);
                    Some(graph.mul(a, rest))
                }
                (Op::Special(Special::ExpM1), Some(a), ..) => {
                    let rest = graph.special(Special::ExpRel, left);
                    Some(graph.mul(a, rest))
                }
                _ => None,
            };
            NearZero {
                quotient,
                may_vanish,
                may_diverge,
                sample,
            }
        };
        self.fold(&[root], rule)[0].quotient
    }

    /// Expressions whose zeros together include those of `root`. Each of `variables` that divides it is one.
    pub fn zero_factors(&mut self, root: Id, variables: &[Id]) -> Vec<Id> {
        const MOST_TRIES: usize = 200;
        let mut factors = Vec::new();
        let mut pending = vec![root];
        let mut tries = 0;
        while let Some(id) = pending.pop() {
            tries += 1;
            match self.node(id) {
                _ if !self.varies(id) || factors.contains(&id) => {}
                _ if tries > MOST_TRIES || variables.contains(&id) => factors.push(id),
                Node::Op(Op::Mul, [a, b, _]) => pending.extend([a, b]),
                Node::Op(
                    Op::Neg | Op::Div | Op::Call(Sqrt) | Op::Special(Special::ExpM1),
                    [a, ..],
                ) => pending.push(a),
                Node::Op(Op::Pow, [a, b, _])
                    if self.value(b).is_some_and(|exponent| exponent > 0.0) =>
                {
                    pending.push(a)
                }
                // An absolute value.
                Node::Op(Op::Select, [_, opposite, a]) if opposite == self.neg(a) => {
                    pending.push(a)
                }
                Node::Op(
                    Op::Call(Exp | Cosh | Erfc) | Op::Special(Special::ExpRel | Special::Logistic),
                    _,
                ) => {}
                _ => match variables
                    .iter()
                    .find_map(|&x| Some([x, self.divide_out(id, x)?]))
                {
                    Some(parts) => pending.extend(parts),
                    None => factors.push(id),
                },
            }
        }
        factors
    }

    /// `root` over a common denominator, without it: the same zeros, but no change of sign at a pole.
    pub fn numerator(&mut self, root: Id) -> Id {
        let rule =
            |graph: &mut Graph, id: Id, [(a, p), (b, q), _]: [(Id, Id); 3]| match graph.node(id) {
                _ if !graph.varies(id) => (id, Id::ONE),
                Node::Op(Op::Neg, _) => (graph.neg(a), p),
                Node::Op(op @ (Op::Add | Op::Sub), _) if p == q => (graph.binary(op, a, b), p),
                Node::Op(op @ (Op::Add | Op::Sub), _) => {
                    let (left, right) = (graph.mul(a, q), graph.mul(b, p));
                    (graph.binary(op, left, right), graph.mul(p, q))
                }
                Node::Op(Op::Mul, _) => (graph.mul(a, b), graph.mul(p, q)),
                Node::Op(Op::Div, _) if !graph.varies(b) && q == Id::ONE => (graph.div(a, b), p),
                Node::Op(Op::Div, _) => (graph.mul(a, q), graph.mul(p, b)),
                _ => (id, Id::ONE),
            };
        self.fold(&[root], rule)[0].0
    }

    /// Each root with every term taken as positive: gains plus losses, the scale of its rounding error.
    pub fn gross(&mut self, roots: &[Id]) -> Vec<Id> {
        self.fold(roots, |graph, id, [a, b, c]: [Id; 3]| {
            match graph.node(id) {
                Node::Op(Op::Neg, _) => a,
                Node::Op(Op::Add | Op::Sub, _) => graph.add(a, b),
                Node::Op(Op::Mul, _) => graph.mul(a, b),
                Node::Op(Op::Div, [_, divisor, _]) => {
                    let size = graph.call(Abs, divisor);
                    graph.div(a, size)
                }
                Node::Op(Op::Select, [condition, ..]) => graph.select(condition, b, c),
                _ => graph.call(Abs, id),
            }
        })
    }
}
