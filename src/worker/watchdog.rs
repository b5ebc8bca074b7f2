//! Decides when a thread that ignores its cancellation is given up for a fresh one.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use crate::solve::Cancel;

/// Far longer than any computation goes between two looks at its cancellation.
pub const PATIENCE: Duration = Duration::from_secs(5);
/// A thread cannot be killed, and each one that is given up holds a core until it returns.
const MOST_ABANDONED: usize = 8;
const NOTICE: &str = "A computation did not stop when it was cancelled, so its worker has been \
                      replaced. It may keep a processor busy until Canard is closed.";

pub struct Watchdog {
    patience: Duration,
    abandoned: AtomicUsize,
    has_notice: AtomicBool,
}

impl Watchdog {
    pub fn new(patience: Duration) -> Self {
        Self {
            patience,
            abandoned: AtomicUsize::new(0),
            has_notice: AtomicBool::new(false),
        }
    }

    /// True if the caller is to start another thread. The old one calls [`Self::returned`] if it
    /// ever does.
    pub fn abandons(&self, cancel: &Cancel) -> bool {
        let is_hung = cancel.overdue() > self.patience
            && self.abandoned.load(Ordering::Relaxed) < MOST_ABANDONED;
        if is_hung {
            self.abandoned.fetch_add(1, Ordering::Relaxed);
            self.has_notice.store(true, Ordering::Relaxed);
        }
        is_hung
    }

    pub fn returned(&self) {
        self.abandoned.fetch_sub(1, Ordering::Relaxed);
    }

    /// What to tell the user, once.
    pub fn take_notice(&self) -> Option<&'static str> {
        let had_notice = self.has_notice.swap(false, Ordering::Relaxed);
        had_notice.then_some(NOTICE)
    }
}
