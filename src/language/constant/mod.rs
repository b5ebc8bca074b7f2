//! Values that are expressions of parameters: declared values, ranges and ties.
//!
//! They are worked out on the terms, with no graph. `calculate` gives one term its value, or its
//! limit at 0/0, and `split` keeps the digits that a difference would lose.

mod calculate;
mod split;

use self::calculate::{Context, Let};
use super::order::dependency_order;
use super::{Model, Symbol, Term};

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

        // The items to be ordered are the quantities and then the definitions.
        let count = ties.len();
        let mut uses = Vec::new();
        for tie in ties {
            uses.push(match tie {
                Some(term) => items_used_by(term, count),
                None => Vec::new(),
            });
        }
        for definition in &model.definitions {
            uses.push(items_used_by(&definition.body, count));
        }

        let order = match dependency_order(&uses) {
            Ok(order) => order,
            Err(cycle) if cycle.item < count => return Err(cycle.item),
            Err(_) => return Err(ties.iter().position(Option::is_some).unwrap_or(0)),
        };

        let mut steps = Vec::new();
        for item in order {
            match ties.get(item) {
                Some(Some(term)) => steps.push(Step::Tie(item, term.clone())),
                None if model.is_constant_let(item - count) => steps.push(Step::Let(item - count)),
                Some(None) | None => {}
            }
        }
        Ok(Self { steps })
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

/// The parameters that a term names, and its definitions, which are numbered from `quantity_count`.
fn items_used_by(term: &Term, quantity_count: usize) -> Vec<usize> {
    let mut used = Vec::new();
    term.mentions(&mut |symbol| match symbol {
        Symbol::Param(index) => used.push(index),
        Symbol::Definition(index) => used.push(quantity_count + index),
        Symbol::Time | Symbol::Variable(_) | Symbol::Argument(_) => {}
    });
    used
}

impl Model {
    fn is_constant_let(&self, index: usize) -> bool {
        let needs = self.scope.definition_needs[index];
        self.definitions[index].arguments.is_none() && needs.is_constant()
    }

    /// A function that gives the value of any term that needs only parameters.
    pub fn calculator<'a>(&'a self, values: &'a [f64]) -> impl Fn(&Term) -> f64 + 'a {
        let lets = self.constant_lets(values, 0.0);
        move |term| Context::new(self, values, &lets, 0.0).result(term)
    }

    fn constant_lets(&self, values: &[f64], nudge: f64) -> Vec<Let> {
        let mut lets = vec![Let::unknown(); self.definitions.len()];
        for &index in &self.definition_order {
            if self.is_constant_let(index) {
                lets[index] = Context::new(self, values, &lets, nudge).work_out(index);
            }
        }
        lets
    }
}
