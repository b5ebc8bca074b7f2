//! What the form of an expression tells: its factors, its numerator, and the size of its terms.

use super::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::{Abs, Sqrt};
use crate::language::builtin::Zeros;

/// The most parts of one expression that are split into factors, so that large models stay quick.
const MOST_SPLITS: usize = 200;

impl Graph {
    /// Expressions whose zeros together include those of `root`. Each of `variables` that divides
    /// it is one.
    pub fn zero_factors(&mut self, root: Id, variables: &[Id]) -> Vec<Id> {
        let mut factors = Vec::new();
        let mut pending = vec![root];
        let mut tries = 0;
        while let Some(id) = pending.pop() {
            tries += 1;
            if !self.varies(id) || factors.contains(&id) {
                continue;
            }
            if tries > MOST_SPLITS || variables.contains(&id) {
                factors.push(id);
                continue;
            }
            match self.split(id, variables) {
                Some(parts) => pending.extend(parts),
                None => factors.push(id),
            }
        }
        factors
    }

    /// Simpler expressions of which one is zero wherever `id` is, if any are known.
    fn split(&mut self, id: Id, variables: &[Id]) -> Option<Vec<Id>> {
        if let Node::Op(op, [a, b, c]) = self.node(id) {
            match op {
                Op::Mul => return Some(vec![a, b]),
                Op::Neg | Op::Div | Op::Call(Sqrt) | Op::Special(Special::ExpM1) => {
                    return Some(vec![a]);
                }
                Op::Pow if self.value(b).is_some_and(|exponent| exponent > 0.0) => {
                    return Some(vec![a]);
                }
                // An absolute value.
                Op::Select if b == self.neg(c) => return Some(vec![c]),
                Op::Call(builtin) if builtin.row().zeros == Zeros::Nowhere => {
                    return Some(Vec::new());
                }
                Op::Special(Special::ExpRel | Special::Logistic) => return Some(Vec::new()),
                // Of any other form, only a variable can be split off.
                _ => {}
            }
        }
        variables
            .iter()
            .find_map(|&x| Some(vec![x, self.divide_out(id, x)?]))
    }

    /// `root` over a common denominator, without it: the same zeros, but no change of sign at a
    /// pole.
    pub fn numerator(&mut self, root: Id) -> Id {
        let fractions = self.fold(&[root], |graph, id, [left, right, _]| {
            graph.fraction(id, left, right)
        });
        fractions[0].0
    }

    /// The node as a numerator and a denominator, given its operands `a/p` and `b/q`.
    fn fraction(&mut self, id: Id, (a, p): (Id, Id), (b, q): (Id, Id)) -> (Id, Id) {
        match self.node(id) {
            _ if !self.varies(id) => (id, Id::ONE),
            Node::Op(Op::Neg, _) => (self.neg(a), p),
            Node::Op(op @ (Op::Add | Op::Sub), _) if p == q => (self.binary(op, a, b), p),
            Node::Op(op @ (Op::Add | Op::Sub), _) => {
                let left = self.mul(a, q);
                let right = self.mul(b, p);
                (self.binary(op, left, right), self.mul(p, q))
            }
            Node::Op(Op::Mul, _) => (self.mul(a, b), self.mul(p, q)),
            Node::Op(Op::Div, _) if !self.varies(b) && q == Id::ONE => (self.div(a, b), p),
            Node::Op(Op::Div, _) => (self.mul(a, q), self.mul(p, b)),
            // Any expression is itself over 1.
            _ => (id, Id::ONE),
        }
    }

    /// Each root with every term taken as positive: gains plus losses, the scale of its rounding
    /// error.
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
                // Anything else is one term.
                _ => graph.call(Abs, id),
            }
        })
    }
}
