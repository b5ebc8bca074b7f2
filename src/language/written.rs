//! A term as text again, with no more brackets than the grammar needs.

use std::f64::consts::PI;

use super::{Model, Operator, Symbol, Term};
use crate::format::exact;

/// How tightly a construct binds, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Disjunction,
    Conjunction,
    Negation,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Model {
    /// The text that [`Self::observable`] reads as this term, which must lie outside any function.
    pub fn written(&self, term: &Term) -> String {
        self.write(term).0
    }

    fn write(&self, term: &Term) -> (String, Binding) {
        match term {
            Term::Number(value) if *value == PI => ("π".to_owned(), Binding::Atom),
            Term::Number(value) if *value < 0.0 => (exact(*value), Binding::Sign),
            Term::Number(value) => (exact(*value), Binding::Atom),
            Term::Symbol(symbol) => (self.name_of(*symbol).to_owned(), Binding::Atom),
            Term::Lagged(variable, _) => self.write_call(self.variable_name(*variable), term),
            Term::Builtin(builtin, _) => self.write_call(builtin.name(), term),
            Term::Call(index, _) => self.write_call(&self.definitions[*index].name, term),
            Term::Negate(inner) => {
                let inner = self.write_operand(inner, Binding::Power);
                (format!("-{inner}"), Binding::Sign)
            }
            Term::Not(inner) => {
                let inner = self.write_operand(inner, Binding::Negation);
                (format!("not {inner}"), Binding::Negation)
            }
            Term::Binary(operator, pair) => {
                let (sign, [left, own, right]) = spelling(*operator);
                let left = self.write_operand(&pair[0], left);
                let right = self.write_operand(&pair[1], right);
                (format!("{left}{sign}{right}"), own)
            }
            Term::If(parts) => {
                let write = |part| self.write_operand(part, Binding::Disjunction);
                let [condition, yes, no] = parts.each_ref().map(write);
                let text = format!("if {condition} then {yes} else {no}");
                (text, Binding::Choice)
            }
        }
    }

    fn write_operand(&self, term: &Term, least: Binding) -> String {
        let (text, binding) = self.write(term);
        if binding < least {
            format!("({text})")
        } else {
            text
        }
    }

    fn write_call(&self, name: &str, call: &Term) -> (String, Binding) {
        let arguments = call.children().iter();
        let arguments: Vec<String> = arguments.map(|term| self.written(term)).collect();
        (format!("{name}({})", arguments.join(", ")), Binding::Atom)
    }

    fn name_of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Time => "t",
            Symbol::Param(index) => &self.quantities[index].name,
            Symbol::Variable(index) => self.variable_name(index),
            Symbol::Definition(index) => &self.definitions[index].name,
            Symbol::Argument(_) => "?",
        }
    }
}

/// An operator's sign, and the bindings of its left operand, of itself and of its right operand.
fn spelling(operator: Operator) -> (&'static str, [Binding; 3]) {
    use Binding::*;

    let sum = [Sum, Sum, Product];
    let product = [Product, Product, Sign];
    let comparison = [Sum, Comparison, Sum];
    match operator {
        Operator::Add => (" + ", sum),
        Operator::Subtract => (" - ", sum),
        Operator::Multiply => ("*", product),
        Operator::Divide => ("/", product),
        Operator::Power => ("^", [Atom, Power, Sign]),
        Operator::Less => (" < ", comparison),
        Operator::LessOrEqual => (" <= ", comparison),
        Operator::Greater => (" > ", comparison),
        Operator::GreaterOrEqual => (" >= ", comparison),
        Operator::Equal => (" == ", comparison),
        Operator::NotEqual => (" != ", comparison),
        Operator::And => (" and ", [Conjunction, Conjunction, Negation]),
        Operator::Or => (" or ", [Disjunction, Disjunction, Conjunction]),
    }
}
