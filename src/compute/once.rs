//! A part of the work that two slow requests have in common, done by whichever comes to it first.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use crate::analyze::Outcome;
use crate::solve::Cancel;

/// A thread that waits for the other looks at its own cancellation this often.
const POLL_INTERVAL: Duration = Duration::from_millis(1);

#[derive(Clone)]
pub struct Once<T>(Arc<Mutex<Option<T>>>);

impl<T: Clone> Once<T> {
    pub fn new() -> Self {
        Self(Arc::default())
    }

    /// Work that fails or is cancelled leaves nothing, so the next caller does it itself.
    pub fn get_or_compute(
        &self,
        cancel: &Cancel,
        compute: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<T> {
        let mut known = self.lock(cancel)?;
        if let Some(value) = &*known {
            return Ok(value.clone());
        }

        let value = compute()?;
        if !cancel.is_due() {
            *known = Some(value.clone());
        }
        Ok(value)
    }

    fn lock(&self, cancel: &Cancel) -> Outcome<MutexGuard<'_, Option<T>>> {
        loop {
            match self.0.try_lock() {
                Ok(guard) => return Ok(guard),
                Err(TryLockError::Poisoned(poisoned)) => return Ok(poisoned.into_inner()),
                Err(TryLockError::WouldBlock) => cancel.check()?,
            }
            std::thread::sleep(POLL_INTERVAL);
        }
    }
}

/// It is no input: it only comes to hold what the other fields of its request decide.
impl<T> Hash for Once<T> {
    fn hash<H: Hasher>(&self, _state: &mut H) {}
}
