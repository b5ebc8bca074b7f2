//! Lets one thread end another's computation.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::Outcome;
use super::failure::Reason;

/// A deadline that all its clones share.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<OnceLock<Instant>>);

impl Cancel {
    /// Work goes on until `deadline`, so that a drag that never pauses still gets results. The
    /// first call wins. A deadline in the past counts from now: the work could not know of it.
    pub fn at(&self, deadline: Instant) {
        self.0.get_or_init(|| deadline.max(Instant::now()));
    }

    pub fn now(&self) {
        self.at(Instant::now());
    }

    pub fn is_due(&self) -> bool {
        self.0
            .get()
            .is_some_and(|deadline| Instant::now() >= *deadline)
    }

    /// How long ago the work should have ended.
    pub fn overdue(&self) -> Duration {
        self.0.get().map_or(Duration::ZERO, Instant::elapsed)
    }

    pub fn check(&self) -> Outcome<()> {
        if self.is_due() {
            Err(Reason::Cancelled.into())
        } else {
            Ok(())
        }
    }
}
