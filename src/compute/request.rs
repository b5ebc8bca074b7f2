//! The two kinds of request. Each holds all that its result depends on, and derives `Hash`.

use std::hash::Hash;

use super::error::JobError;
use crate::solve::Cancel;

/// Work that is quick enough to be done for each frame of a drag.
pub trait Request: Hash + 'static {
    type Output: Send + Sync + 'static;

    fn compute(&self, cancel: &Cancel) -> Self::Output;
}

/// Work that a picture does not wait for. It restarts only when the request changes.
pub trait SlowRequest: Hash + Send + 'static {
    type Output: Send + Sync + 'static;

    /// A request replaces the last one of its type that had the same subject, whose result is shown
    /// dimmed meanwhile. Those of different subjects run side by side.
    fn subject(&self) -> impl Hash {}

    fn run(&self, progress: &Progress<Self::Output>) -> Result<Self::Output, JobError>;
}

/// How slow work learns that it is no longer wanted, and shows what it has so far.
pub struct Progress<'a, T> {
    pub cancel: &'a Cancel,
    pub(super) publish: &'a dyn Fn(T, f32),
}

impl<T> Progress<'_, T> {
    pub fn publish(&self, stage: T, share_done: f32) {
        (self.publish)(stage, share_done);
    }
}
