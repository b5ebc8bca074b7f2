//! The interface to wherever slow work runs. The window's is `worker`, with a thread for each slot.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::error::JobError;
use super::result::AnyResult;
use crate::solve::Cancel;

/// The hash of a request, or of the slot that it runs in.
pub type Key = u64;

/// A slow request, ready to run.
pub type Job = Box<dyn FnOnce(&Reporter) -> Result<AnyResult, JobError> + Send>;

/// What the runner of a job gives it.
pub struct Reporter<'a> {
    pub cancel: Cancel,
    /// Takes a stage, with the share done.
    pub publish: &'a (dyn Fn(AnyResult, f32) + Sync),
}

/// The best that is known of a job.
#[derive(Clone, Default)]
pub struct Answer {
    pub result: Option<Result<AnyResult, JobError>>,
    /// The result is of an earlier key.
    pub is_stale: bool,
    /// The share done, until it is finished.
    pub progress: Option<f32>,
}

pub trait Jobs {
    /// A slot holds one job at a time. A job whose key the slot already has need not be run.
    fn ask(&self, slot: Key, key: Key, job: Job) -> Answer;

    /// Ends the work that has not been asked for since the last call.
    fn retire(&self);
}

/// Does each job on the spot, and settles for its latest stage after this time.
pub struct TimeLimited(pub Duration);

impl Jobs for TimeLimited {
    fn ask(&self, _slot: Key, _key: Key, job: Job) -> Answer {
        let cancel = Cancel::default();
        cancel.at(Instant::now() + self.0);

        let latest_stage = Mutex::new(None);
        let publish = |stage, _share| {
            *latest_stage.lock().unwrap_or_else(PoisonError::into_inner) = Some(stage);
        };
        let result = job(&Reporter {
            cancel,
            publish: &publish,
        });

        let latest_stage = latest_stage.into_inner().unwrap_or_default();
        Answer {
            result: result.ok().or(latest_stage).map(Ok),
            ..Answer::default()
        }
    }

    fn retire(&self) {}
}
