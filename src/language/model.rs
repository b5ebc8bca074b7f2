//! A checked model: every name is resolved and every rule of its kind holds.

use super::scope::Scope;
pub use super::syntax::Trigger;
use super::{Builtin, Clock, Operator, canonical};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Rates, with any lags and events.
    Flow,
    Map,
    /// A map whose every step is a flow.
    Generation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Time,
    Param(usize),
    /// The `init` variables, then the `start` variables.
    Variable(usize),
    Definition(usize),
    Argument(usize),
}

/// An expression with its names looked up.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Symbol(Symbol),
    /// A variable at the given time.
    Lagged(usize, Box<Term>),
    Builtin(Builtin, Vec<Term>),
    /// One of the model's own functions, by index into [`Model::definitions`].
    Call(usize, Vec<Term>),
    Negate(Box<Term>),
    Not(Box<Term>),
    Binary(Operator, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
}

impl Term {
    pub fn children(&self) -> &[Term] {
        match self {
            Term::Number(_) | Term::Symbol(_) => &[],
            Term::Lagged(_, inner) | Term::Negate(inner) | Term::Not(inner) => {
                std::slice::from_ref(inner)
            }
            Term::Builtin(_, arguments) | Term::Call(_, arguments) => arguments,
            Term::Binary(_, pair) => &pair[..],
            Term::If(parts) => &parts[..],
        }
    }

    /// Calls `visit` for each symbol and function that the term itself names.
    pub fn mentions(&self, visit: &mut impl FnMut(Symbol)) {
        match *self {
            Term::Symbol(symbol) => visit(symbol),
            Term::Call(function, _) => visit(Symbol::Definition(function)),
            Term::Number(_)
            | Term::Lagged(..)
            | Term::Builtin(..)
            | Term::Negate(_)
            | Term::Not(_)
            | Term::Binary(..)
            | Term::If(_) => {}
        }
        for child in self.children() {
            child.mentions(visit);
        }
    }
}

/// A parameter, or a variable with its start: something that has a slider.
#[derive(Clone, Debug)]
pub struct Quantity {
    /// The typeset form.
    pub name: String,
    /// As its declaration spells it.
    pub written: String,
    pub meaning: String,
    pub default: f64,
    /// The declared value, when it is an expression of other parameters.
    pub tie: Option<Term>,
    pub range: Option<(f64, f64)>,
    pub log: bool,
}

/// A `let`, a `show` or a function.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub written: String,
    pub meaning: String,
    pub arguments: Option<Vec<String>>,
    pub body: Term,
}

/// A variable and its new value.
pub type Assignment = (usize, Term);

#[derive(Clone, Debug)]
pub struct Event {
    pub trigger: Trigger,
    /// The condition, the time or the interval.
    pub term: Term,
    pub assignments: Vec<Assignment>,
}

/// A named set of values, by index into [`Model::quantities`].
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    pub values: Vec<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub struct Model {
    /// Private, like `has_lags`: other folders ask [`Model::abilities`] what a model can do.
    pub(super) kind: Kind,
    pub title: Option<String>,
    /// The parameters, then the `init` variables. A run's values follow this order.
    pub quantities: Vec<Quantity>,
    pub param_count: usize,
    /// The `start` variables of a generation model, with their values at the start of each season.
    pub seasonal: Vec<(String, Term)>,
    pub definitions: Vec<Definition>,
    /// Indices into `definitions`, each after all that it uses.
    pub definition_order: Vec<usize>,
    /// Indices into `definitions`.
    pub shows: Vec<usize>,
    pub rates: Vec<Assignment>,
    pub history: Vec<Assignment>,
    pub next: Vec<Assignment>,
    pub until: Option<Term>,
    pub events: Vec<Event>,
    /// The forcing's, if it is stated. It needs only parameters.
    pub period: Option<Term>,
    /// The indices of the fast variables.
    pub fast: Vec<usize>,
    pub(super) has_lags: bool,
    /// Whether the rates or the map name `t`.
    pub(super) is_forced: bool,
    /// The same, or an event that recurs depends on the time.
    pub(super) is_driven: bool,
    /// How the solvers' elapsed time gives `t`. It goes forward, except in a [`Model::reversed`].
    pub clock: Clock,
    /// `time backward`.
    pub runs_backward: bool,
    /// The length of a run.
    pub horizon: Option<f64>,
    /// The time between the rows of `canard run`.
    pub step: Option<f64>,
    pub axes: Vec<String>,
    pub variants: Vec<Variant>,
    /// XPPAUT's rule: 0/0 is 0, and any other division by zero is huge but finite.
    pub guarded_division: bool,
    pub(super) scope: Scope,
}

impl Model {
    /// What stands in for a divisor of zero under `division guarded`; the value is XPPAUT's.
    pub const GUARDED_ZERO: f64 = 2.23e-15;

    pub fn variables(&self) -> &[Quantity] {
        &self.quantities[self.param_count..]
    }

    pub fn dimension(&self) -> usize {
        self.variables().len()
    }

    /// The index into `quantities` of a parameter or variable, in any spelling.
    pub fn quantity(&self, name: &str) -> Option<usize> {
        match self.scope.symbol(&canonical(name))? {
            Symbol::Param(index) => Some(index),
            Symbol::Variable(index) if index < self.dimension() => Some(self.param_count + index),
            Symbol::Variable(_) | Symbol::Time | Symbol::Definition(_) | Symbol::Argument(_) => {
                None
            }
        }
    }

    /// The index of an `init` variable.
    pub fn variable(&self, name: &str) -> Option<usize> {
        self.quantity(name)?.checked_sub(self.param_count)
    }

    pub fn variable_name(&self, index: usize) -> &str {
        match self.variables().get(index) {
            Some(variable) => &variable.name,
            None => &self.seasonal[index - self.dimension()].0,
        }
    }

    /// The names of an orbit's columns: the `init` variables, or in a season the flowing ones, and
    /// then the `show`s.
    pub fn columns(&self, is_seasonal: bool) -> Vec<&str> {
        let variables = if is_seasonal {
            self.dimension()..self.dimension() + self.seasonal.len()
        } else {
            0..self.dimension()
        };
        variables
            .map(|index| self.variable_name(index))
            .chain(self.shown().map(|show| show.name.as_str()))
            .collect()
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        let name = canonical(name);
        self.columns(false)
            .iter()
            .position(|column| *column == name)
    }

    pub fn seasonal_column(&self, name: &str) -> Option<usize> {
        let name = canonical(name);
        self.seasonal.iter().position(|(column, _)| *column == name)
    }

    pub fn shown(&self) -> impl Iterator<Item = &Definition> {
        self.shows.iter().map(|&index| &self.definitions[index])
    }
}
