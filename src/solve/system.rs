//! A model ready to evaluate, with a cache of all that is compiled from it.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::ProblemError;
use crate::eval::{Equations, Function};
use crate::language::{Diagnostic, Model, Term};

/// Editing a scene's formulas adds entries without end, so the cache starts afresh at this size.
const MOST_CACHED: usize = 200;

/// A value's hash, which is the same in every run of one build.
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
    /// Stands for the model's text.
    pub(super) fingerprint: u64,
    cache: Mutex<Cache>,
}

impl System {
    pub fn new(text: &str) -> Result<Arc<Self>, Diagnostic> {
        let model = Model::parse(text)?;
        Ok(Arc::new(Self::of(model, fingerprint(text))))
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

    /// The same model with its time running the other way.
    pub(super) fn reversed(&self) -> Arc<Self> {
        self.derived("reversed", |_| {
            let fingerprint = fingerprint((self.fingerprint, "reversed"));
            Self::of(self.model.reversed(), fingerprint)
        })
    }

    /// See [`Model::without_single_events`].
    pub(super) fn without_single_events(&self) -> Option<Arc<Self>> {
        let model = self.model.without_single_events()?;
        Some(self.derived("without single events", |_| {
            Self::of(
                model,
                fingerprint((self.fingerprint, "without single events")),
            )
        }))
    }

    /// See [`Model::averaged`].
    pub(super) fn averaged(&self, period: f64) -> Arc<Self> {
        let key = ("averaged", period.to_bits());
        self.derived(key, |_| {
            Self::of(
                self.model.averaged(period),
                fingerprint((self.fingerprint, key)),
            )
        })
    }

    /// The same model with these terms as its only `show`s.
    pub(super) fn showing(&self, terms: &[Term]) -> Arc<Self> {
        // A term holds floats, so it has no hash of its own.
        let key = format!("{terms:?}");
        self.derived(&key, |_| {
            let fingerprint = fingerprint((self.fingerprint, &key));
            Self::of(self.model.showing(terms), fingerprint)
        })
    }

    /// What `build` makes from a copy of the equations, made once for each type and key.
    pub fn derived<T: Any + Send + Sync>(
        &self,
        key: impl Hash,
        build: impl FnOnce(Equations) -> T,
    ) -> Arc<T> {
        let key = (TypeId::of::<T>(), fingerprint(key));
        let known = self.lock_cache().get(&key).cloned();
        if let Some(known) = known
            && let Ok(known) = known.downcast()
        {
            return known;
        }

        // The lock is not held meanwhile, because `build` may use the cache too.
        let built = Arc::new(build(self.equations.clone()));
        let mut cache = self.lock_cache();
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(key, built.clone());
        built
    }

    fn lock_cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// An expression in the model's names, as a function of time and then the variables.
    pub fn formula(&self, text: &str) -> Result<Function, ProblemError> {
        let compiled = self.derived(text, |mut equations| match self.model.formula(text) {
            Ok(term) => {
                let id = equations.term(&term);
                Ok(Function::new(&equations.graph, &[id]))
            }
            Err(error) => Err(ProblemError::BadFormula {
                text: text.to_owned(),
                reason: error.brief().to_string(),
            }),
        });
        Result::clone(&compiled)
    }
}
