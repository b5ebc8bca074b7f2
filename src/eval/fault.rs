//! Which operation makes an expression undefined or infinite, for an error that names the cause.

use std::collections::HashSet;

use super::{Graph, Id, IdMap, Node, Op, Special};
use crate::language::Builtin::{self, *};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    DivisionByZero,
    /// The function has no finite value at its argument.
    Domain(Builtin),
    BesselOrder,
    PowerOfNegative,
    Overflow,
    /// An input or a parameter is itself not finite.
    Given,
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
            Node::Op(Op::Select, [condition, yes, no]) => vec![if self.values[&condition] != 0.0 {
                yes
            } else {
                no
            }],
            Node::Op(_, [a, b, _]) => vec![a, b],
            _ => Vec::new(),
        }
    }

    /// Why `root` is not finite, if it is not.
    pub fn fault(&self, root: Id) -> Option<Fault> {
        let is_faulty = |id: &Id| !self.values[id].is_finite();
        let mut id = Some(root).filter(is_faulty)?;
        while let Some(operand) = self.live_operands(id).into_iter().find(is_faulty) {
            id = operand;
        }
        let Node::Op(op, [a, b, _]) = self.graph.node(id) else {
            return Some(Fault {
                flaw: Flaw::Given,
                culprit: id,
            });
        };
        let is_undefined = self.values[&id].is_nan();
        let (flaw, culprit) = match op {
            Op::Div if self.values[&b] == 0.0 => (Flaw::DivisionByZero, b),
            Op::Pow if self.values[&a] == 0.0 => (Flaw::DivisionByZero, a),
            Op::Pow if is_undefined => (Flaw::PowerOfNegative, a),
            Op::Call(BesselY) if self.values[&b] <= 0.0 => (Flaw::Domain(BesselY), b),
            Op::Call(BesselJ | BesselY | BesselI) if is_undefined => (Flaw::BesselOrder, a),
            Op::Call(builtin @ (Sqrt | Ln | Log10 | Asin | Acos | Acosh | Atanh | Lgamma)) => {
                (Flaw::Domain(builtin), a)
            }
            Op::Special(Special::Ln1p) => (Flaw::Domain(Ln), a),
            _ => (Flaw::Overflow, id),
        };
        Some(Fault { flaw, culprit })
    }

    /// A pole of `root` that lies before the point of `later`, or not far beyond it.
    pub fn pole_toward(&self, later: &Self, root: Id) -> Option<Fault> {
        let closes_in = |now: f64, then: f64| now != 0.0 && then / now < 0.5;
        let mut is_live = HashSet::from([root]);
        for id in self.graph.reachable(&[root]).into_iter().rev() {
            let Node::Op(op, [a, b, _]) = self.graph.node(id) else {
                continue;
            };
            if !is_live.contains(&id) {
                continue;
            }
            is_live.extend(self.live_operands(id));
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

impl std::fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Flaw::DivisionByZero => write!(formatter, "a division by zero"),
            Flaw::Domain(Sqrt) => write!(formatter, "the square root of a negative value"),
            Flaw::Domain(Ln | Log10) => {
                write!(formatter, "the logarithm of a value that is not above zero")
            }
            Flaw::Domain(builtin @ (Tan | Lgamma)) => {
                write!(formatter, "{} at one of its poles", builtin.name())
            }
            Flaw::Domain(builtin) => write!(
                formatter,
                "{} of a value outside its domain",
                builtin.name()
            ),
            Flaw::BesselOrder => {
                write!(
                    formatter,
                    "a Bessel function whose order is not whole, or is beyond {}",
                    crate::limits::BESSEL_ORDER
                )
            }
            Flaw::PowerOfNegative => write!(formatter, "a fractional power of a negative value"),
            Flaw::Overflow => write!(formatter, "a value beyond 1e308"),
            Flaw::Given => write!(formatter, "a term that has no finite value"),
        }
    }
}
