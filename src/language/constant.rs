//! Values that are expressions of parameters: declared values, ranges and ties.

use super::order::dependency_order;
use super::{Model, Operator, Symbol, Term};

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
        let terms =
            ties.iter().map(Option::as_ref).chain(model.definitions.iter().map(|definition| Some(&definition.body)));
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
        let order = dependency_order(&uses).map_err(|item| if item < count { item } else { first_tied })?;
        let steps = order.into_iter().filter_map(|item| match ties.get(item) {
            Some(tie) => tie.clone().map(|term| Step::Tie(item, term)),
            None => model.is_constant_let(item - count).then_some(Step::Let(item - count)),
        });
        Ok(Self { steps: steps.collect() })
    }

    /// Overwrites the tied entries of `values`.
    pub fn apply(&self, model: &Model, values: &mut [f64]) {
        if self.steps.is_empty() {
            return;
        }
        let mut lets = vec![f64::NAN; model.definitions.len()];
        for step in &self.steps {
            let context = Context { model, values, lets: &lets };
            match step {
                Step::Tie(index, term) => values[*index] = context.value(term, &[]),
                Step::Let(index) => lets[*index] = context.value(&model.definitions[*index].body, &[]),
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
        let mut lets = vec![f64::NAN; self.definitions.len()];
        for &index in self.definition_order.iter().filter(|&&index| self.is_constant_let(index)) {
            lets[index] = Context { model: self, values, lets: &lets }.value(&self.definitions[index].body, &[]);
        }
        move |term| Context { model: self, values, lets: &lets }.value(term, &[])
    }
}

struct Context<'a> {
    model: &'a Model,
    values: &'a [f64],
    lets: &'a [f64],
}

impl Context<'_> {
    fn value(&self, term: &Term, arguments: &[f64]) -> f64 {
        let value = |term: &Term| self.value(term, arguments);
        match term {
            Term::Number(number) => *number,
            Term::Symbol(Symbol::Param(index)) => self.values[*index],
            Term::Symbol(Symbol::Definition(index)) => self.lets[*index],
            Term::Symbol(Symbol::Argument(index)) => arguments[*index],
            Term::Symbol(Symbol::Time | Symbol::Variable(_)) | Term::Lagged(..) => f64::NAN,
            Term::Builtin(builtin, given) if given.len() == 1 => builtin.apply(value(&given[0]), 0.0),
            Term::Builtin(builtin, given) => {
                given.iter().map(value).reduce(|a, b| builtin.apply(a, b)).unwrap_or(f64::NAN)
            }
            Term::Call(index, given) => {
                self.value(&self.model.definitions[*index].body, &given.iter().map(value).collect::<Vec<_>>())
            }
            Term::Negate(inner) => -value(inner),
            Term::Not(inner) => f64::from(value(inner) == 0.0),
            Term::If(parts) => value(&parts[if value(&parts[0]) != 0.0 { 1 } else { 2 }]),
            Term::Binary(operator, pair) => {
                let (a, b) = (value(&pair[0]), value(&pair[1]));
                match operator {
                    Operator::Add => a + b,
                    Operator::Subtract => a - b,
                    Operator::Multiply => a * b,
                    Operator::Divide if b == 0.0 && self.model.guarded_division => a / Model::GUARDED_ZERO,
                    Operator::Divide => a / b,
                    Operator::Power => a.powf(b),
                    Operator::Less => f64::from(a < b),
                    Operator::LessOrEqual => f64::from(a <= b),
                    Operator::Greater => f64::from(a > b),
                    Operator::GreaterOrEqual => f64::from(a >= b),
                    Operator::Equal => f64::from(a == b),
                    Operator::NotEqual => f64::from(a != b),
                    Operator::And => f64::from(a != 0.0 && b != 0.0),
                    Operator::Or => f64::from(a != 0.0 || b != 0.0),
                }
            }
        }
    }
}
