//! Which operation makes an expression undefined or infinite, for an error that names the cause.

use std::collections::HashSet;

use super::{Graph, Id, IdMap, Node, Op, Special};
use crate::language::Builtin::{self, Ln, Tan};
use crate::language::builtin::Undefined;
use crate::limits;

/// A divisor is heading for zero when it falls below this share of itself.
const CLOSING_SHARE: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("a division by zero")]
    DivisionByZero,
    /// The function has no finite value at its argument.
    #[error("{}", outside_domain(*.0))]
    Domain(Builtin),
    #[error(
        "a Bessel function whose order is not whole, or is beyond {}",
        limits::BESSEL_ORDER
    )]
    BesselOrder,
    #[error("a fractional power of a negative value")]
    PowerOfNegative,
    #[error("a value beyond 1e308")]
    Overflow,
    /// An input or a parameter is itself not finite.
    #[error("a term that has no finite value")]
    Given,
}

fn outside_domain(builtin: Builtin) -> String {
    let name = builtin.name();
    match builtin.row().undefined {
        Undefined::Described(words) => words.to_owned(),
        Undefined::AtPoles => format!("{name} at one of its poles"),
        Undefined::Nowhere
        | Undefined::OutsideDomain
        | Undefined::BesselOrder
        | Undefined::BesselOrderOrDomain => format!("{name} of a value outside its domain"),
    }
}

#[derive(Clone, Copy)]
pub struct Fault {
    pub flaw: Flaw,
    /// The operand that is to blame.
    pub culprit: Id,
}

/// The value of each node of some expressions at one point.
pub struct Trace<'a> {
    graph: &'a Graph,
    values: IdMap<f64>,
}

impl<'a> Trace<'a> {
    pub fn new(graph: &'a Graph, roots: &[Id], params: &[f64], inputs: &[f64]) -> Self {
        let mut values = IdMap::default();
        for id in graph.reachable(roots) {
            let value = match graph.node(id) {
                Node::Const(bits) => f64::from_bits(bits),
                Node::Param(index) => params[index],
                Node::Input(index) => inputs[index],
                Node::Op(op, [a, b, c]) => op.apply(values[&a], values[&b], values[&c]),
            };
            values.insert(id, value);
        }
        Self { graph, values }
    }

    /// The operands that the node's value comes from here.
    fn live_operands(&self, id: Id) -> Vec<Id> {
        match self.graph.node(id) {
            Node::Op(Op::Select, [condition, yes, _]) if self.values[&condition] != 0.0 => {
                vec![yes]
            }
            Node::Op(Op::Select, [_, _, no]) => vec![no],
            Node::Op(_, [a, b, _]) => vec![a, b],
            Node::Const(_) | Node::Param(_) | Node::Input(_) => Vec::new(),
        }
    }

    /// Why `root` is not finite, if it is not.
    pub fn fault(&self, root: Id) -> Option<Fault> {
        let is_faulty = |id: &Id| !self.values[id].is_finite();
        if !is_faulty(&root) {
            return None;
        }

        let mut id = root;
        while let Some(operand) = self.live_operands(id).into_iter().find(is_faulty) {
            id = operand;
        }
        let (flaw, culprit) = self.cause(id);
        Some(Fault { flaw, culprit })
    }

    /// The flaw and the culprit of a node that is not finite, although its operands are.
    fn cause(&self, id: Id) -> (Flaw, Id) {
        let Node::Op(op, [a, b, _]) = self.graph.node(id) else {
            return (Flaw::Given, id);
        };
        let is_nan = self.values[&id].is_nan();
        let overflow = (Flaw::Overflow, id);
        match op {
            Op::Div if self.values[&b] == 0.0 => (Flaw::DivisionByZero, b),
            Op::Pow if self.values[&a] == 0.0 => (Flaw::DivisionByZero, a),
            Op::Pow if is_nan => (Flaw::PowerOfNegative, a),
            Op::Call(builtin) => match builtin.row().undefined {
                Undefined::OutsideDomain | Undefined::AtPoles | Undefined::Described(_) => {
                    (Flaw::Domain(builtin), a)
                }
                Undefined::BesselOrderOrDomain if self.values[&b] <= 0.0 => {
                    (Flaw::Domain(builtin), b)
                }
                Undefined::BesselOrder | Undefined::BesselOrderOrDomain if is_nan => {
                    (Flaw::BesselOrder, a)
                }
                Undefined::BesselOrder | Undefined::BesselOrderOrDomain | Undefined::Nowhere => {
                    overflow
                }
            },
            Op::Special(Special::Ln1p) => (Flaw::Domain(Ln), a),
            Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Pow | Op::Special(_) => overflow,
            Op::Less | Op::Equal | Op::Select | Op::Side | Op::Cell | Op::Lag(_) => overflow,
        }
    }

    /// A pole of `root` that lies before the point of `later`, or not far beyond it.
    pub fn pole_toward(&self, later: &Self, root: Id) -> Option<Fault> {
        let closes_in = |now: f64, then: f64| now != 0.0 && then / now < CLOSING_SHARE;
        let mut live = HashSet::from([root]);
        for id in self.graph.reachable(&[root]).into_iter().rev() {
            let Node::Op(op, [a, b, _]) = self.graph.node(id) else {
                continue;
            };
            if !live.contains(&id) {
                continue;
            }
            live.extend(self.live_operands(id));

            let [now, then] = [self, later].map(|trace| trace.values[&a]);
            let (flaw, culprit) = match op {
                Op::Div if closes_in(self.values[&b], later.values[&b]) => {
                    (Flaw::DivisionByZero, b)
                }
                Op::Pow if self.values[&b] < 0.0 && closes_in(now, then) => {
                    (Flaw::DivisionByZero, a)
                }
                Op::Call(Tan) if closes_in(now.cos(), then.cos()) => (Flaw::Domain(Tan), a),
                _ => continue,
            };
            return Some(Fault { flaw, culprit });
        }
        None
    }
}
