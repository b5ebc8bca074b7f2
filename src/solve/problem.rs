//! A model ready to evaluate, and the values that it is to be solved with.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use super::Cancel;
use crate::eval::{Equations, Function};
use crate::language::{Constants, Model, Term, closest};

/// Six correct digits at the usual horizons, with a margin for the sensitivity near a canard.
const DEFAULT_TOLERANCE: f64 = 1e-10;
/// Editing a scene's formulas adds entries without end, so the cache starts afresh at this size.
const MOST_CACHED: usize = 200;

pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

type Cache = HashMap<(TypeId, u64), Arc<dyn Any + Send + Sync>>;

/// A model with its graph. Whatever is compiled from it is kept here, for all threads.
pub struct System {
    pub model: Arc<Model>,
    equations: Equations,
    fingerprint: u64,
    cache: Mutex<Cache>,
}

impl System {
    pub fn new(text: &str) -> Result<Arc<Self>, crate::language::Diagnostic> {
        Ok(Arc::new(Self::of(Model::parse(text)?, fingerprint(text))))
    }

    fn of(model: Model, fingerprint: u64) -> Self {
        let model = Arc::new(model);
        let equations = Equations::new(&model);
        Self {
            model,
            equations,
            fingerprint,
            cache: Mutex::default(),
        }
    }

    /// What `build` makes from a copy of the equations, made once for each type and key.
    pub fn derived<T: Any + Send + Sync>(
        &self,
        key: impl Hash,
        build: impl FnOnce(Equations) -> T,
    ) -> Arc<T> {
        let key = (TypeId::of::<T>(), fingerprint(key));
        let lock = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = lock()
            .get(&key)
            .and_then(|found| found.clone().downcast().ok())
        {
            return found;
        }
        let built = Arc::new(build(self.equations.clone()));
        let mut cache = lock();
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(key, built.clone());
        built
    }

    /// An expression in the model's names, as a function of time and then the variables.
    pub fn formula(&self, text: &str) -> Result<Function, String> {
        let compiled = self.derived(text, |mut equations| {
            let term = self
                .model
                .formula(text)
                .map_err(|error| format!("in `{text}`: {}", error.brief()))?;
            let id = equations.term(&term);
            Ok(Function::new(&equations.graph, &[id]))
        });
        Result::clone(&compiled)
    }
}

#[derive(Clone)]
pub struct Problem {
    pub system: Arc<System>,
    /// The parameters, then the starts.
    values: Vec<f64>,
    ties: Arc<(Vec<Option<Term>>, Constants)>,
    pub tolerance: f64,
    pub cancel: Cancel,
}

impl Problem {
    pub fn new(system: &Arc<System>) -> Self {
        let model = &system.model;
        let ties: Vec<_> = model
            .quantities
            .iter()
            .map(|quantity| quantity.tie.clone())
            .collect();
        let constants = Constants::new(model, &ties).unwrap_or_default();
        Self {
            system: system.clone(),
            values: model
                .quantities
                .iter()
                .map(|quantity| quantity.default)
                .collect(),
            ties: Arc::new((ties, constants)),
            tolerance: DEFAULT_TOLERANCE,
            cancel: Cancel::default(),
        }
    }

    pub fn model(&self) -> &Model {
        &self.system.model
    }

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
        self.ties.0[quantity].is_some()
    }

    /// The index of a parameter or a variable, or an error that suggests one.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        let model = self.model();
        model.quantity(name).ok_or_else(|| {
            let names = model
                .quantities
                .iter()
                .map(|quantity| quantity.name.as_str());
            let advice = match closest(name, names.clone()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("it has {}", names.take(30).collect::<Vec<_>>().join(", ")),
            };
            format!("the model has no parameter or variable `{name}`; {advice}")
        })
    }

    /// Frees a quantity from any tie and gives it a value. Those tied to it follow.
    pub fn set(&mut self, quantity: usize, value: f64) {
        if self.is_tied(quantity) {
            // Removing a tie cannot make a circle.
            let _ = self.retie([(quantity, None)]);
        }
        self.values[quantity] = value;
        self.ties.1.apply(&self.system.model, &mut self.values);
    }

    pub fn with(&self, quantity: usize, value: f64) -> Self {
        let mut changed = self.clone();
        changed.set(quantity, value);
        changed
    }

    pub fn with_start(&self, state: &[f64]) -> Self {
        let mut changed = self.clone();
        state
            .iter()
            .enumerate()
            .for_each(|(index, &value)| changed.set(self.model().param_count + index, value));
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

    /// What `canard run` and the drawn orbits solve: this problem, or under `time backward` its reverse.
    pub fn as_run(&self) -> Self {
        let System {
            model,
            fingerprint: own,
            ..
        } = &*self.system;
        if model.clock == model.run_clock() {
            return self.clone();
        }
        let system = self.system.derived("reversed", |_| {
            System::of(model.reversed(), fingerprint((own, "reversed")))
        });
        Self {
            system,
            ..self.clone()
        }
    }

    /// Replaces some ties, all at once so that their order does not matter.
    pub fn retie(
        &mut self,
        changes: impl IntoIterator<Item = (usize, Option<Term>)>,
    ) -> Result<(), String> {
        let mut ties = self.ties.0.clone();
        changes
            .into_iter()
            .for_each(|(quantity, tie)| ties[quantity] = tie);
        let constants = Constants::new(self.model(), &ties)
            .map_err(|index| format!("`{}` is tied to itself", self.name(index)))?;
        constants.apply(&self.system.model, &mut self.values);
        self.ties = Arc::new((ties, constants));
        Ok(())
    }

    /// Equal for problems that differ only in the quantities that `is_ignored` picks.
    pub fn fingerprint_without(&self, is_ignored: impl Fn(usize) -> bool) -> u64 {
        let parts = (0..self.values.len())
            .filter(|&index| !is_ignored(index))
            .map(|index| match &self.ties.0[index] {
                Some(tie) => fingerprint(format!("{tie:?}")),
                None => self.values[index].to_bits(),
            });
        fingerprint((
            self.system.fingerprint,
            self.tolerance.to_bits(),
            parts.collect::<Vec<_>>(),
        ))
    }

    pub fn fingerprint(&self) -> u64 {
        self.fingerprint_without(|_| false)
    }
}
