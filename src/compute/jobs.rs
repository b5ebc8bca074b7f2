//! Where slow work runs.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Answer, Job, Jobs, Reporter};
use crate::solve::Cancel;

/// Does each job on the spot, and settles for its latest stage after this time.
pub struct TimeLimited(pub Duration);

impl Jobs for TimeLimited {
    fn ask(&self, _slot: u64, _key: u64, job: Job) -> Answer {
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
