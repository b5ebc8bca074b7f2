//! The value of a formula at the declared parameters, for what must be a number before the model runs: the bounds of
//! a sum, the offset of a shift, the lag of a map.

use super::formula::Formula;
use super::symbols::{Role, Symbols};
use crate::language::{Builtin, Model, Operator};
use crate::limits;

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

/// Our function for XPPAUT's, where they are the same.
pub fn builtin(name: &str) -> Option<Builtin> {
    Builtin::named(match name {
        "heav" => "step",
        "flr" => "floor",
        _ => name,
    })
}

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
        if self.depth == 4 * limits::NESTING {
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
                let first = self.work_out(first, bound)?;
                rest.iter().try_fold(first, |left, (operator, right)| {
                    Some(apply(*operator, left, self.work_out(right, bound)?))
                })
            }
            Formula::If(parts) => {
                let holds = self.work_out(&parts[0], bound)? != 0.0;
                self.work_out(&parts[if holds { 1 } else { 2 }], bound)
            }
            Formula::Sum(parts) => {
                let (first, last) = (
                    self.work_out(&parts[0], bound)?,
                    self.work_out(&parts[1], bound)?,
                );
                let outer = self.index;
                let total = (first as i64..=last as i64).try_fold(0.0, |total, index| {
                    self.index = Some(index as f64);
                    Some(total + self.work_out(&parts[2], bound)?)
                });
                self.index = outer;
                total
            }
        }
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
            let body = symbol
                .body
                .as_ref()
                .filter(|_| symbol.role == Role::Function)?;
            let bound: Vec<_> = symbol
                .arguments
                .iter()
                .map(String::as_str)
                .zip(values.into_iter().map(Some))
                .collect();
            return self.work_out(body, &bound);
        }
        match (builtin(name)?, &values[..]) {
            (Builtin::Mod, &[a, b]) => Some(if a % b < 0.0 { a % b + b } else { a % b }),
            (builtin, &[a]) if builtin.arity() == 1 => Some(builtin.apply(a, 0.0)),
            (builtin, &[a, b]) if builtin.arity() == 2 => Some(builtin.apply(a, b)),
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
