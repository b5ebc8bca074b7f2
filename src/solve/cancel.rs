//! Lets one thread end another's computation.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::{Cause, Failure, Outcome};

#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<OnceLock<Instant>>);

impl Cancel {
    /// Work goes on until `deadline`, so that a drag that never pauses still gets results. The first call wins.
    pub fn at(&self, deadline: Instant) {
        let _ = self.0.set(deadline);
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
            Err(Failure::new(
                Cause::Cancelled,
                "the computation was cancelled",
            ))
        } else {
            Ok(())
        }
    }
}
