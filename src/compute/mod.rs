//! Requests for results, their cache, and the interface to slow work.

mod jobs;

pub use self::jobs::TimeLimited;
pub use crate::figure::{Answer, Job, Jobs, Reporter};
