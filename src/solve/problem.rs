//! A system with the values that it is to be solved with.
//!
//! A *quantity* is a parameter or the start of a variable. One that is *tied* is a formula in
//! others, and follows them.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Cancel, System, fingerprint};
use crate::language::{Constants, Model, Term, closest};

/// Six correct digits at the usual horizons, with a margin for the sensitivity near a canard.
const DEFAULT_TOLERANCE: f64 = 1e-10;
/// An error lists no more names than this.
const MOST_LISTED: usize = 30;

/// Why a name, a tie or a formula does not fit a model.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ProblemError {
    #[error("the model has no parameter or variable `{name}`; did you mean `{meant}`?")]
    Misspelt { name: String, meant: String },
    #[error("the model has no parameter or variable `{name}`; it has {}", known.join(", "))]
    UnknownName { name: String, known: Vec<String> },
    #[error("`{name}` is tied to itself")]
    TiedToItself { name: String },
    #[error("in `{text}`: {reason}")]
    BadFormula { text: String, reason: String },
}

struct Ties {
    /// For each quantity, its formula if it is tied.
    terms: Vec<Option<Term>>,
    /// The same formulas, in an order in which they can be worked out.
    constants: Constants,
}

/// Two problems are equal if they have the same solution, whatever may cancel them.
#[derive(Clone)]
pub struct Problem {
    pub system: Arc<System>,
    /// The parameters, then the starts.
    values: Vec<f64>,
    ties: Arc<Ties>,
    pub tolerance: f64,
    pub cancel: Cancel,
}

impl Problem {
    /// The system with its declared values.
    pub fn new(system: &Arc<System>) -> Self {
        let quantities = &system.model.quantities;
        let terms: Vec<_> = quantities.iter().map(|each| each.tie.clone()).collect();
        let constants = Constants::new(&system.model, &terms).unwrap_or_default();
        Self {
            system: system.clone(),
            values: quantities.iter().map(|each| each.default).collect(),
            ties: Arc::new(Ties { terms, constants }),
            tolerance: DEFAULT_TOLERANCE,
            cancel: Cancel::default(),
        }
    }

    pub fn model(&self) -> &Model {
        &self.system.model
    }

    /// The parameters, then the starts.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn start(&self) -> &[f64] {
        &self.values[self.model().param_count..]
    }

    pub fn name(&self, quantity: usize) -> &str {
        &self.model().quantities[quantity].name
    }

    pub fn is_tied(&self, quantity: usize) -> bool {
        self.ties.terms[quantity].is_some()
    }

    /// The index of a parameter or a variable, or an error that suggests one.
    pub fn find(&self, name: &str) -> Result<usize, ProblemError> {
        let model = self.model();
        if let Some(quantity) = model.quantity(name) {
            return Ok(quantity);
        }

        let names = model.quantities.iter().map(|each| each.name.as_str());
        Err(match closest(name, names.clone()) {
            Some(meant) => ProblemError::Misspelt {
                name: name.to_owned(),
                meant: meant.to_string(),
            },
            None => ProblemError::UnknownName {
                name: name.to_owned(),
                known: names.take(MOST_LISTED).map(str::to_owned).collect(),
            },
        })
    }

    /// Frees a quantity from any tie and gives it a value. Those tied to it follow.
    pub fn set(&mut self, quantity: usize, value: f64) {
        if self.is_tied(quantity) {
            let untied = self.retie([(quantity, None)]);
            debug_assert!(untied.is_ok(), "removing a tie cannot make a circle");
        }
        self.values[quantity] = value;
        let constants = &self.ties.constants;
        constants.apply(&self.system.model, &mut self.values);
    }

    pub fn with(&self, quantity: usize, value: f64) -> Self {
        let mut changed = self.clone();
        changed.set(quantity, value);
        changed
    }

    pub fn with_start(&self, state: &[f64]) -> Self {
        let mut changed = self.clone();
        for (variable, &value) in state.iter().enumerate() {
            changed.set(self.model().param_count + variable, value);
        }
        changed
    }

    pub fn with_tolerance(&self, tolerance: f64) -> Self {
        Self {
            tolerance,
            ..self.clone()
        }
    }

    pub fn with_cancel(&self, cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            ..self.clone()
        }
    }

    /// What `canard run` and the drawn orbits solve: this problem, or under `time backward` its
    /// reverse.
    pub fn as_run(&self) -> Self {
        let model = self.model();
        if model.clock == model.run_clock() {
            return self.clone();
        }
        self.reversed()
    }

    /// The flow whose solution is this one's past.
    pub(super) fn reversed(&self) -> Self {
        Self {
            system: self.system.reversed(),
            ..self.clone()
        }
    }

    /// The same without a flow's `at` events, which are over in the long run.
    pub fn without_single_events(&self) -> Self {
        let system = self.system.without_single_events();
        Self {
            system: system.unwrap_or_else(|| self.system.clone()),
            ..self.clone()
        }
    }

    /// The same with its forcing and its jumps spread evenly over this period.
    pub fn averaged(&self, period: f64) -> Self {
        Self {
            system: self.system.averaged(period),
            ..self.clone()
        }
    }

    /// The same problem, whose rows hold the variables and then these terms.
    pub fn showing(&self, terms: &[Term]) -> Self {
        Self {
            system: self.system.showing(terms),
            ..self.clone()
        }
    }

    /// Replaces some ties, all at once so that their order does not matter.
    pub fn retie(
        &mut self,
        changes: impl IntoIterator<Item = (usize, Option<Term>)>,
    ) -> Result<(), ProblemError> {
        let mut terms = self.ties.terms.clone();
        for (quantity, term) in changes {
            terms[quantity] = term;
        }
        let constants = Constants::new(self.model(), &terms).map_err(|quantity| {
            let name = self.name(quantity).to_owned();
            ProblemError::TiedToItself { name }
        })?;

        constants.apply(&self.system.model, &mut self.values);
        self.ties = Arc::new(Ties { terms, constants });
        Ok(())
    }

    /// Hashes all that the solution depends on, but the quantities that `is_ignored` picks.
    pub fn hash_without(&self, is_ignored: impl Fn(usize) -> bool, state: &mut impl Hasher) {
        self.system.fingerprint.hash(state);
        self.tolerance.to_bits().hash(state);
        for quantity in (0..self.values.len()).filter(|&quantity| !is_ignored(quantity)) {
            match &self.ties.terms[quantity] {
                // A term holds floats, so it has no hash of its own.
                Some(tie) => format!("{tie:?}").hash(state),
                None => self.values[quantity].to_bits().hash(state),
            }
        }
    }
}

impl Hash for Problem {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash_without(|_| false, state);
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        fingerprint(self) == fingerprint(other)
    }
}

impl Eq for Problem {}
