//! The value of one term of parameters.
//!
//! Where it meets 0/0, it is worked out again with the parameters nudged to both sides. If those
//! values agree, their mean is its limit.

use std::cell::Cell;

use super::split::Split;
use crate::language::{Model, Operator, Symbol, Term};

/// A quotient of two values below this may be 0/0 but for rounding.
const NEARLY_ZERO: f64 = 1e-12;
/// Its limit is the mean of the values at this relative distance on both sides, if those agree this
/// well.
const NUDGE: f64 = 1e-5;
const AGREEMENT: f64 = 1e-2;
/// The mean is this accurate, so a quotient as close to it was sound as it stood.
const LIMIT_ACCURACY: f64 = 1e-6;

/// The value of a `let`, and whether 0/0 came up in it.
#[derive(Clone, Copy)]
pub struct Let {
    value: Split,
    is_indeterminate: bool,
}

impl Let {
    pub fn unknown() -> Self {
        Self {
            value: f64::NAN.into(),
            is_indeterminate: false,
        }
    }
}

/// For the value of one term.
pub struct Context<'a> {
    model: &'a Model,
    values: &'a [f64],
    lets: &'a [Let],
    /// Parameters and arguments are moved by about this share, each by its own amount.
    nudge: f64,
    /// Whether 0/0 has come up.
    is_indeterminate: Cell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(model: &'a Model, values: &'a [f64], lets: &'a [Let], nudge: f64) -> Self {
        Self {
            model,
            values,
            lets,
            nudge,
            is_indeterminate: Cell::new(false),
        }
    }

    pub fn work_out(self, definition: usize) -> Let {
        let value = self.value(&self.model.definitions[definition].body, &[]);
        Let {
            value,
            is_indeterminate: self.is_indeterminate.get(),
        }
    }

    /// The term's value, or its limit at a removable singularity.
    pub fn result(self, term: &Term) -> f64 {
        let plain = self.value(term, &[]).value;
        if !self.is_indeterminate.get() {
            return plain;
        }

        let nearby = [NUDGE, -NUDGE, NUDGE / 2.0, -NUDGE / 2.0].map(|nudge| {
            let lets = self.model.constant_lets(self.values, nudge);
            Context::new(self.model, self.values, &lets, nudge)
                .value(term, &[])
                .value
        });
        let limit = nearby.iter().sum::<f64>() / nearby.len() as f64;
        let is_within = |value: f64, share: f64| (value - limit).abs() < share * limit.abs();
        let has_limit = nearby.iter().all(|&value| is_within(value, AGREEMENT));
        if has_limit && !is_within(plain, LIMIT_ACCURACY) {
            limit
        } else {
            plain
        }
    }

    /// The direction differs with the nudge's size, so that a quotient such as `a/b` shows that it
    /// has no limit.
    fn nudged(&self, value: Split, place: usize) -> Split {
        if self.nudge == 0.0 {
            return value;
        }
        let weight = 1.0 + ((place + 1) as f64 / self.nudge.abs()).sin() / 2.0;
        let scale = if value.value == 0.0 {
            1.0
        } else {
            value.value.abs()
        };
        value.plus((self.nudge * weight * scale).into())
    }

    fn value(&self, term: &Term, arguments: &[Split]) -> Split {
        let split = |term: &Term| self.value(term, arguments);
        let value = |term: &Term| split(term).value;
        match term {
            Term::Number(number) => (*number).into(),
            Term::Symbol(Symbol::Param(index)) => self.nudged(self.values[*index].into(), *index),
            Term::Symbol(Symbol::Definition(index)) => {
                if self.lets[*index].is_indeterminate {
                    self.is_indeterminate.set(true);
                }
                self.lets[*index].value
            }
            Term::Symbol(Symbol::Argument(index)) => arguments[*index],
            Term::Symbol(Symbol::Time | Symbol::Variable(_)) | Term::Lagged(..) => f64::NAN.into(),
            Term::Builtin(builtin, given) if given.len() == 1 => split(&given[0]).call(*builtin),
            Term::Builtin(builtin, given) => {
                let given: Vec<f64> = given.iter().map(value).collect();
                builtin.value(&given).into()
            }
            Term::Call(index, given) => {
                let places = self.values.len()..;
                let given: Vec<Split> = given
                    .iter()
                    .zip(places)
                    .map(|(term, place)| self.nudged(split(term), place))
                    .collect();
                self.value(&self.model.definitions[*index].body, &given)
            }
            Term::Negate(inner) => split(inner).negated(),
            Term::Not(inner) => f64::from(value(inner) == 0.0).into(),
            Term::If(parts) => {
                let [condition, yes, no] = &**parts;
                split(if value(condition) != 0.0 { yes } else { no })
            }
            Term::Binary(operator, pair) => {
                self.binary(*operator, split(&pair[0]), split(&pair[1]))
            }
        }
    }

    fn binary(&self, operator: Operator, left: Split, right: Split) -> Split {
        match operator {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.plus(right.negated()),
            Operator::Multiply => left.times(right),
            Operator::Divide => self.divide(left, right),
            Operator::Power => left.power(right),
            Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual
            | Operator::Equal
            | Operator::NotEqual
            | Operator::And
            | Operator::Or => operator.apply(left.value, right.value).into(),
        }
    }

    fn divide(&self, dividend: Split, divisor: Split) -> Split {
        if dividend.value.abs().max(divisor.value.abs()) < NEARLY_ZERO {
            self.is_indeterminate.set(true);
        }
        if divisor.value == 0.0 && self.model.guarded_division {
            return dividend.over(Model::GUARDED_ZERO.into());
        }
        dividend.over(divisor)
    }
}
