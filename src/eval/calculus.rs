//! Exact derivatives, by forward differentiation of the graph.
//!
//! A derivative is more nodes in the same graph, so it shares the terms of its expression, runs on
//! every evaluator, and can be differentiated again.

use std::collections::HashMap;

use super::builtins::Bindings;
use super::{Graph, Id, Node, Op, Special};
use crate::language::Builtin;
use crate::language::builtin::Rule;

impl Graph {
    /// The derivatives of `roots` when each leaf in `seeds` moves at the rate paired with it.
    /// Switches count as constant, so at a corner this is the derivative on the side that the
    /// switch selects.
    pub fn derive(&mut self, roots: &[Id], seeds: impl IntoIterator<Item = (Id, Id)>) -> Vec<Id> {
        let seeds: HashMap<Id, Id> = seeds.into_iter().collect();
        self.fold(roots, |graph, id, rates: [Id; 3]| match graph.node(id) {
            Node::Op(op, operands) if rates != [Id::ZERO; 3] => {
                graph.chain_rule(id, op, operands, rates)
            }
            Node::Op(..) | Node::Const(_) | Node::Param(_) | Node::Input(_) => {
                seeds.get(&id).copied().unwrap_or(Id::ZERO)
            }
        })
    }

    /// The derivatives of `roots` with respect to each of `leaves` in turn: a Jacobian by columns.
    pub fn jacobian(&mut self, roots: &[Id], leaves: &[Id]) -> Vec<Id> {
        leaves
            .iter()
            .flat_map(|&leaf| self.derive(roots, [(leaf, Id::ONE)]))
            .collect()
    }

    /// The derivative of the node `value`, which is `op` of `operands`, when those move at `rates`.
    pub(super) fn chain_rule(
        &mut self,
        value: Id,
        op: Op,
        operands: [Id; 3],
        rates: [Id; 3],
    ) -> Id {
        let [a, b, _] = operands;
        let [da, db, dc] = rates;
        match op {
            Op::Neg => self.neg(da),
            Op::Add | Op::Sub => self.binary(op, da, db),
            Op::Mul => {
                let left = self.mul(da, b);
                let right = self.mul(a, db);
                self.add(left, right)
            }
            Op::Div => {
                let carried = self.mul(value, db);
                let numerator = self.sub(da, carried);
                self.div(numerator, b)
            }
            Op::Pow => {
                let lowered = self.sub(b, Id::ONE);
                let power = self.binary(Op::Pow, a, lowered);
                let slope = self.mul(b, power);
                let by_base = self.mul(slope, da);

                let logarithm = self.call(Builtin::Ln, a);
                let growth = self.mul(value, logarithm);
                let by_exponent = self.mul(growth, db);
                self.add(by_base, by_exponent)
            }
            Op::Special(special) => {
                let slope = self.special_slope(special, a, b, value);
                self.mul(slope, da)
            }
            Op::Call(builtin) => match builtin.row().rule {
                Rule::Derivative(_) => {
                    let bindings = Bindings {
                        arguments: &operands,
                        rates: &rates,
                        value,
                    };
                    self.formula(builtin.formula(), &bindings)
                }
                // A model's calls of these are written out. Only error bounds keep `abs` whole.
                Rule::Formula(_) | Rule::Fold(_) | Rule::Sign | Rule::Floor => Id::ZERO,
            },
            Op::Select => self.select(a, db, dc),
            Op::Less | Op::Equal | Op::Side | Op::Cell | Op::Lag(_) => Id::ZERO,
        }
    }

    fn special_slope(&mut self, special: Special, x: Id, order: Id, value: Id) -> Id {
        match special {
            Special::ExpM1 => self.call(Builtin::Exp, x),
            Special::Ln1p => {
                let argument = self.add(Id::ONE, x);
                self.div(Id::ONE, argument)
            }
            Special::Logistic => {
                let opposite = self.neg(x);
                let complement = self.special(special, opposite);
                self.mul(value, complement)
            }
            Special::ExpRel | Special::Polygamma => {
                let next = self.add(order, Id::ONE);
                self.binary(Op::Special(special), x, next)
            }
        }
    }
}
