//! Exact derivatives, by forward differentiation of the graph.

use std::collections::HashMap;
use std::f64::consts::FRAC_2_SQRT_PI;

use super::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::{self, *};

impl Graph {
    /// The derivatives of `roots` when each leaf in `seeds` moves at the rate paired with it.
    /// Switches count as constant, so at a corner this is the derivative on the side that the switch selects.
    pub fn derive(&mut self, roots: &[Id], seeds: impl IntoIterator<Item = (Id, Id)>) -> Vec<Id> {
        let seeds: HashMap<Id, Id> = seeds.into_iter().collect();
        self.fold(roots, |graph, id, rates: [Id; 3]| match graph.node(id) {
            Node::Op(op, operands) if rates != [Id::ZERO; 3] => {
                graph.chain_rule(id, op, operands, rates)
            }
            _ => seeds.get(&id).copied().unwrap_or(Id::ZERO),
        })
    }

    /// The derivatives of `roots` with respect to each of `leaves` in turn: a Jacobian by columns.
    pub fn jacobian(&mut self, roots: &[Id], leaves: &[Id]) -> Vec<Id> {
        leaves
            .iter()
            .flat_map(|&leaf| self.derive(roots, [(leaf, Id::ONE)]))
            .collect()
    }

    pub(super) fn chain_rule(
        &mut self,
        value: Id,
        op: Op,
        [a, b, _]: [Id; 3],
        [da, db, dc]: [Id; 3],
    ) -> Id {
        match op {
            Op::Neg => self.neg(da),
            Op::Add | Op::Sub => self.binary(op, da, db),
            Op::Mul => {
                let (left, right) = (self.mul(da, b), self.mul(a, db));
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
                let logarithm = self.call(Ln, a);
                let growth = self.mul(value, logarithm);
                let by_exponent = self.mul(growth, db);
                self.add(by_base, by_exponent)
            }
            Op::Call(Atan2) => {
                let (left, right, aa, bb) = (
                    self.mul(b, da),
                    self.mul(a, db),
                    self.mul(a, a),
                    self.mul(b, b),
                );
                let (numerator, denominator) = (self.sub(left, right), self.add(aa, bb));
                self.div(numerator, denominator)
            }
            Op::Call(BesselJ | BesselY | BesselI) => {
                let (lower, higher) = (self.sub(a, Id::ONE), self.add(a, Id::ONE));
                let (lower, higher) = (self.binary(op, lower, b), self.binary(op, higher, b));
                let twice = self.binary(
                    if op == Op::Call(BesselI) {
                        Op::Add
                    } else {
                        Op::Sub
                    },
                    lower,
                    higher,
                );
                let slope = self.scale(0.5, twice);
                self.mul(slope, db)
            }
            Op::Special(special) => {
                let slope = self.special_slope(special, a, b, value);
                self.mul(slope, da)
            }
            Op::Call(builtin) => {
                let slope = self.slope(builtin, a, value);
                self.mul(slope, da)
            }
            Op::Select => self.select(a, db, dc),
            Op::Less | Op::Equal | Op::Side | Op::Cell | Op::Lag(_) => Id::ZERO,
        }
    }

    fn special_slope(&mut self, special: Special, x: Id, order: Id, value: Id) -> Id {
        match special {
            Special::ExpM1 => self.call(Exp, x),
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

    fn slope(&mut self, builtin: Builtin, x: Id, value: Id) -> Id {
        let square = self.mul(x, x);
        let reciprocal = match builtin {
            Exp => return value,
            Sin => return self.call(Cos, x),
            Sinh => return self.call(Cosh, x),
            Cosh => return self.call(Sinh, x),
            Cos => {
                let sine = self.call(Sin, x);
                return self.neg(sine);
            }
            Tan | Tanh => {
                let squared = self.mul(value, value);
                return self.binary(
                    if builtin == Tan { Op::Add } else { Op::Sub },
                    Id::ONE,
                    squared,
                );
            }
            Erf | Erfc => {
                let exponent = self.neg(square);
                let bell = self.call(Exp, exponent);
                return self.scale(
                    if builtin == Erf {
                        FRAC_2_SQRT_PI
                    } else {
                        -FRAC_2_SQRT_PI
                    },
                    bell,
                );
            }
            Lgamma => return self.special(Special::Polygamma, x),
            Atan2 | BesselJ | BesselY | BesselI => {
                unreachable!("the chain rule covers functions of two arguments")
            }
            // Lowering writes these with `Side` and `Cell`.
            Abs | Sign | Floor | Ceil | Mod | Min | Max | Step => return Id::ZERO,
            Ln => x,
            Log10 => {
                let ln_ten = self.constant(std::f64::consts::LN_10);
                self.mul(x, ln_ten)
            }
            Sqrt => self.add(value, value),
            Atan => self.add(Id::ONE, square),
            Atanh => self.sub(Id::ONE, square),
            Asin | Acos | Asinh | Acosh => {
                let radicand = match builtin {
                    Asinh => self.add(square, Id::ONE),
                    Acosh => self.sub(square, Id::ONE),
                    _ => self.sub(Id::ONE, square),
                };
                let root = self.call(Sqrt, radicand);
                if builtin == Acos {
                    self.neg(root)
                } else {
                    root
                }
            }
        };
        self.div(Id::ONE, reciprocal)
    }
}
