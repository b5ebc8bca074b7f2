//! The operators and built-in functions of the model language, as operations of a graph.
//!
//! Every corner and jump is written with [`Op::Side`] or [`Op::Cell`], so that a solver can find
//! them all.

use super::{Graph, Id, Op, Special};
use crate::language::builtin::{Formula, Rule};
use crate::language::{Builtin, Operator};

/// What the names in a [`Formula`] stand for. Only a derivative has rates and a value.
#[derive(Default)]
pub(super) struct Bindings<'a> {
    pub arguments: &'a [Id],
    pub rates: &'a [Id],
    pub value: Id,
}

impl Graph {
    /// A call in a model.
    pub(super) fn builtin(&mut self, builtin: Builtin, given: &[Id]) -> Id {
        let first = given[0];
        match builtin.row().rule {
            Rule::Derivative(_) => {
                let second = given.get(1).copied().unwrap_or(Id::ZERO);
                self.binary(Op::Call(builtin), first, second)
            }
            Rule::Formula(_) => self.write_out(builtin, given),
            Rule::Fold(_) => given[1..]
                .iter()
                .fold(first, |a, &b| self.write_out(builtin, &[a, b])),
            Rule::Sign => self.unary(Op::Side, first),
            Rule::Floor => self.unary(Op::Cell, first),
        }
    }

    fn write_out(&mut self, builtin: Builtin, arguments: &[Id]) -> Id {
        let bindings = Bindings {
            arguments,
            ..Bindings::default()
        };
        self.formula(builtin.formula(), &bindings)
    }

    /// A formula from the table of built-in functions.
    pub(super) fn formula(&mut self, formula: &Formula, bindings: &Bindings) -> Id {
        let mut part = |part: &Formula| self.formula(part, bindings);
        match formula {
            Formula::Number(value) => self.constant(*value),
            Formula::Argument(place) => bindings.arguments[*place],
            Formula::Rate(place) => bindings.rates[*place],
            Formula::Value => bindings.value,
            Formula::Call(builtin, given) => {
                let given: Vec<Id> = given.iter().map(part).collect();
                self.builtin(*builtin, &given)
            }
            Formula::Digamma(argument) => {
                let argument = part(argument);
                self.special(Special::Polygamma, argument)
            }
            Formula::Negate(inner) => {
                let inner = part(inner);
                self.neg(inner)
            }
            Formula::Binary(operator, pair) => {
                let [a, b] = pair.each_ref().map(part);
                self.operator(*operator, a, b)
            }
            Formula::If(parts) => {
                let [condition, yes, no] = parts.each_ref().map(part);
                self.select(condition, yes, no)
            }
        }
    }

    pub(super) fn operator(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        match operator {
            Operator::Add => self.add(a, b),
            Operator::Subtract => self.sub(a, b),
            Operator::Multiply => self.mul(a, b),
            Operator::Divide => self.div(a, b),
            Operator::Power => self.binary(Op::Pow, a, b),
            Operator::Less => self.less(a, b),
            Operator::Greater => self.less(b, a),
            Operator::Equal => {
                let side = self.switch(a, b);
                self.not(side)
            }
            Operator::LessOrEqual => self.negated(Operator::Greater, a, b),
            Operator::GreaterOrEqual => self.negated(Operator::Less, a, b),
            Operator::NotEqual => self.negated(Operator::Equal, a, b),
            Operator::And => {
                let second = self.select(b, Id::ONE, Id::ZERO);
                self.select(a, second, Id::ZERO)
            }
            Operator::Or => {
                let second = self.select(b, Id::ONE, Id::ZERO);
                self.select(a, Id::ONE, second)
            }
        }
    }

    pub(super) fn not(&mut self, a: Id) -> Id {
        self.binary(Op::Equal, a, Id::ZERO)
    }

    fn negated(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let holds = self.operator(operator, a, b);
        self.not(holds)
    }

    /// The sign of the later node less the earlier. With one order of subtraction, all comparisons
    /// of `a` with `b` share a switch.
    fn switch(&mut self, a: Id, b: Id) -> Id {
        let difference = self.sub(a.max(b), a.min(b));
        self.unary(Op::Side, difference)
    }

    /// Whether the value of `a` is less than that of `b`.
    fn less(&mut self, a: Id, b: Id) -> Id {
        let side = self.switch(a, b);
        let is_a_later = a > b;
        if is_a_later {
            self.binary(Op::Less, side, Id::ZERO)
        } else {
            self.binary(Op::Less, Id::ZERO, side)
        }
    }
}
