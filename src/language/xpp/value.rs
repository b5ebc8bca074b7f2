//! The value of a formula at the declared parameters, for what must be a number before the model
//! runs: the bounds of a sum, the offset of a shift, the lag of a map.

use super::formula::Formula;
use super::functions::builtin;
use super::symbols::{Role, Symbols};
use crate::language::{Builtin, Model, Operator};
use crate::limits;

/// Formulas and the definitions within them are followed to this depth, which also ends one that
/// names itself.
const DEEPEST: usize = 4 * limits::NESTING;

pub struct Calculator<'a> {
    symbols: &'a Symbols,
    /// The value of `t`, if it has one.
    pub time: Option<f64>,
    /// The value of `i'`, within a sum.
    pub index: Option<f64>,
    /// A parameter that was used.
    pub param: Option<&'a str>,
    depth: usize,
}

/// A function's arguments with their values.
type Bound<'b> = &'b [(&'b str, Option<f64>)];

impl<'a> Calculator<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        Self {
            symbols,
            time: None,
            index: None,
            param: None,
            depth: 0,
        }
    }

    /// `None` if it depends on the state or on `arguments`, or is not finite.
    pub fn value(&mut self, formula: &Formula, arguments: &[String]) -> Option<f64> {
        let unknown: Vec<_> = arguments.iter().map(|name| (name.as_str(), None)).collect();
        self.work_out(formula, &unknown)
            .filter(|value| value.is_finite())
    }

    fn work_out(&mut self, formula: &Formula, bound: Bound) -> Option<f64> {
        self.symbols.spend(1).ok()?;
        if self.depth == DEEPEST {
            return None;
        }
        self.depth += 1;
        let value = self.form(formula, bound);
        self.depth -= 1;
        value
    }

    fn form(&mut self, formula: &Formula, bound: Bound) -> Option<f64> {
        match formula {
            Formula::Number(value) => Some(*value),
            Formula::Name(name) => match bound.iter().find(|(argument, _)| argument == name) {
                Some(&(_, value)) => value,
                None => self.named(name),
            },
            Formula::Index => self.index,
            Formula::Call(name, given) => self.call(name, given, bound),
            Formula::Negate(inner) => Some(-self.work_out(inner, bound)?),
            Formula::Not(inner) => Some(f64::from(self.work_out(inner, bound)? == 0.0)),
            Formula::Group(inner) => self.work_out(inner, bound),
            Formula::Chain(first, rest) => {
                let mut value = self.work_out(first, bound)?;
                for (operator, right) in rest {
                    value = apply(*operator, value, self.work_out(right, bound)?);
                }
                Some(value)
            }
            Formula::If(parts) => {
                let [condition, yes, no] = &**parts;
                let holds = self.work_out(condition, bound)? != 0.0;
                self.work_out(if holds { yes } else { no }, bound)
            }
            Formula::Sum(parts) => self.sum(parts, bound),
        }
    }

    fn sum(&mut self, [first, last, term]: &[Formula; 3], bound: Bound) -> Option<f64> {
        let first = self.work_out(first, bound)? as i64;
        let last = self.work_out(last, bound)? as i64;
        let outer = self.index;
        let total = (first..=last).try_fold(0.0, |total, index| {
            self.index = Some(index as f64);
            Some(total + self.work_out(term, bound)?)
        });
        self.index = outer;
        total
    }

    fn named(&mut self, name: &str) -> Option<f64> {
        let Some(symbol) = self.symbols.get(name) else {
            return match name {
                "t" => self.time,
                "pi" => Some(std::f64::consts::PI),
                _ => None,
            };
        };
        match symbol.role {
            Role::Param(value) => {
                self.param = Some(&symbol.spelling);
                Some(value)
            }
            Role::Number(value) => Some(value),
            Role::Derived | Role::Fixed => self.work_out(symbol.body.as_ref()?, &[]),
            Role::Variable | Role::Changing(_) | Role::Function | Role::Table => None,
        }
    }

    fn call(&mut self, name: &str, given: &[Formula], bound: Bound) -> Option<f64> {
        if let ("shift", [Formula::Name(first), offset]) = (name, given) {
            let offset = self.work_out(offset, bound)?;
            return self.named(&self.symbols.shifted(first, offset as i64).ok()?.name);
        }

        let values = given
            .iter()
            .map(|argument| self.work_out(argument, bound))
            .collect::<Option<Vec<f64>>>()?;
        if let Some(symbol) = self.symbols.get(name) {
            if symbol.role != Role::Function {
                return None;
            }
            let bound: Vec<_> = symbol
                .arguments
                .iter()
                .map(String::as_str)
                .zip(values.into_iter().map(Some))
                .collect();
            return self.work_out(symbol.body.as_ref()?, &bound);
        }

        match (builtin(name)?, &values[..]) {
            (Builtin::Mod, &[a, b]) => Some(if a % b < 0.0 { a % b + b } else { a % b }),
            (builtin, _) if builtin.arity() == values.len() => Some(builtin.value(&values)),
            _ => None,
        }
    }
}

fn apply(operator: Operator, a: f64, b: f64) -> f64 {
    if operator == Operator::Divide && b == 0.0 {
        a / Model::GUARDED_ZERO
    } else {
        operator.apply(a, b)
    }
}
