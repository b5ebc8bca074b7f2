//! Values that are expressions of parameters: declared values, ranges and ties.

mod split;

use std::cell::Cell;

use self::split::Split;
use super::order::dependency_order;
use super::{Model, Operator, Symbol, Term};

/// A quotient of two values below this may be 0/0 but for rounding.
const NEARLY_ZERO: f64 = 1e-12;
/// Its limit is the mean of the values at this relative distance on both sides, if those agree this well.
const NUDGE: f64 = 1e-5;
const AGREEMENT: f64 = 1e-2;
/// The mean is this accurate, so a quotient as close to it was sound as it stood.
const LIMIT_ACCURACY: f64 = 1e-6;

/// The ties of a model in an order in which each can be worked out from those before it.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Tie(usize, Term),
    Let(usize),
}

impl Constants {
    /// `ties` has an entry for each quantity. The error is a quantity that is tied to itself.
    pub fn new(model: &Model, ties: &[Option<Term>]) -> Result<Self, usize> {
        if ties.iter().all(Option::is_none) {
            return Ok(Self::default());
        }
        let count = ties.len();
        let terms = ties.iter().map(Option::as_ref).chain(
            model
                .definitions
                .iter()
                .map(|definition| Some(&definition.body)),
        );
        let uses: Vec<Vec<usize>> = terms
            .map(|term| {
                let mut used = Vec::new();
                term.inspect(|term| {
                    term.mentions(&mut |symbol| match symbol {
                        Symbol::Param(index) => used.push(index),
                        Symbol::Definition(index) => used.push(count + index),
                        _ => {}
                    });
                });
                used
            })
            .collect();
        let first_tied = ties.iter().position(Option::is_some).unwrap_or(0);
        let order =
            dependency_order(&uses).map_err(|item| if item < count { item } else { first_tied })?;
        let steps = order.into_iter().filter_map(|item| match ties.get(item) {
            Some(tie) => tie.clone().map(|term| Step::Tie(item, term)),
            None => model
                .is_constant_let(item - count)
                .then_some(Step::Let(item - count)),
        });
        Ok(Self {
            steps: steps.collect(),
        })
    }

    /// Overwrites the tied entries of `values`.
    pub fn apply(&self, model: &Model, values: &mut [f64]) {
        if self.steps.is_empty() {
            return;
        }
        let mut lets = vec![Let::unknown(); model.definitions.len()];
        for step in &self.steps {
            let context = Context::new(model, values, &lets, 0.0);
            match step {
                Step::Tie(index, term) => values[*index] = context.result(term),
                Step::Let(index) => lets[*index] = context.work_out(*index),
            }
        }
    }
}

impl Model {
    fn is_constant_let(&self, index: usize) -> bool {
        let needs = self.scope.definition_needs[index];
        self.definitions[index].arguments.is_none() && !needs.time && !needs.state()
    }

    /// A function that gives the value of any term that needs only parameters.
    pub fn calculator<'a>(&'a self, values: &'a [f64]) -> impl Fn(&Term) -> f64 + 'a {
        let lets = self.constant_lets(values, 0.0);
        move |term| Context::new(self, values, &lets, 0.0).result(term)
    }

    fn constant_lets(&self, values: &[f64], nudge: f64) -> Vec<Let> {
        let mut lets = vec![Let::unknown(); self.definitions.len()];
        for &index in self
            .definition_order
            .iter()
            .filter(|&&index| self.is_constant_let(index))
        {
            lets[index] = Context::new(self, values, &lets, nudge).work_out(index);
        }
        lets
    }
}

#[derive(Clone, Copy)]
struct Let {
    value: Split,
    is_indeterminate: bool,
}

impl Let {
    fn unknown() -> Self {
        Self {
            value: f64::NAN.into(),
            is_indeterminate: false,
        }
    }
}

/// For the value of one term.
struct Context<'a> {
    model: &'a Model,
    values: &'a [f64],
    lets: &'a [Let],
    /// Parameters and arguments are moved by about this share, each by its own amount.
    nudge: f64,
    /// Whether 0/0 has come up.
    is_indeterminate: Cell<bool>,
}

impl<'a> Context<'a> {
    fn new(model: &'a Model, values: &'a [f64], lets: &'a [Let], nudge: f64) -> Self {
        Self {
            model,
            values,
            lets,
            nudge,
            is_indeterminate: Cell::new(false),
        }
    }

    fn work_out(self, definition: usize) -> Let {
        let value = self.value(&self.model.definitions[definition].body, &[]);
        Let {
            value,
            is_indeterminate: self.is_indeterminate.get(),
        }
    }

    /// The term's value, or its limit at a removable singularity.
    fn result(self, term: &Term) -> f64 {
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

    /// The direction differs with the nudge's size, so that a quotient such as `a/b` shows that it has no limit.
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
                self.is_indeterminate
                    .update(|already| already || self.lets[*index].is_indeterminate);
                self.lets[*index].value
            }
            Term::Symbol(Symbol::Argument(index)) => arguments[*index],
            Term::Symbol(Symbol::Time | Symbol::Variable(_)) | Term::Lagged(..) => f64::NAN.into(),
            Term::Builtin(builtin, given) if given.len() == 1 => split(&given[0]).call(*builtin),
            Term::Builtin(builtin, given) => given
                .iter()
                .map(value)
                .reduce(|a, b| builtin.apply(a, b))
                .unwrap_or(f64::NAN)
                .into(),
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
            Term::If(parts) => split(&parts[if value(&parts[0]) != 0.0 { 1 } else { 2 }]),
            Term::Binary(operator, pair) => {
                self.binary(*operator, split(&pair[0]), split(&pair[1]))
            }
        }
    }

    fn binary(&self, operator: Operator, left: Split, right: Split) -> Split {
        let (a, b) = (left.value, right.value);
        match operator {
            Operator::Add => left.plus(right),
            Operator::Subtract => left.plus(right.negated()),
            Operator::Multiply => left.times(right),
            Operator::Divide => {
                self.is_indeterminate
                    .update(|already| already || a.abs().max(b.abs()) < NEARLY_ZERO);
                left.over(if b == 0.0 && self.model.guarded_division {
                    Model::GUARDED_ZERO.into()
                } else {
                    right
                })
            }
            Operator::Power => left.power(right),
            _ => operator.apply(a, b).into(),
        }
    }
}
