//! The results that a picture needs, each computed once and kept while it is wanted.
//!
//! A *request* is a type that holds all the inputs of one computation and derives `Hash`, which is
//! its key. A quick [`Request`] is answered at once, from the [`Cache`] if it can be. A
//! [`SlowRequest`] goes to the [`Jobs`], and is answered with the [`Latest`] that is known: a
//! coarse stage, or the result for an earlier setting. Nothing here knows of marks or of threads.
//!
//! | File | Job |
//! |---|---|
//! | `request`, `input` | What a request is, and its fields that cannot derive `Hash` |
//! | `result`, `once` | Results as they are shared |
//! | `cache`, `jobs` | Where quick results are kept, and where slow work runs |
//! | `context` | The setting of one picture, through which all requests are made |
//! | `ranges`, `slices`, `orbits`, `equilibria` | Requests that many views share |
//! | `long_run`, `cycles` | Those that the status sentence shares with them |
//! | `diagram`, `families`, `crossings` | Continuations, and their cycles at the present value |
//!
//! A request that only one view makes is in that view's file.

mod cache;
mod context;
mod crossings;
mod cycles;
mod diagram;
mod equilibria;
mod error;
mod families;
mod input;
mod jobs;
mod long_run;
mod once;
mod orbits;
mod ranges;
mod request;
mod result;
mod slices;
#[cfg(test)]
mod tests;

pub use self::cache::Cache;
pub use self::context::{Context, FamilySource, Quality, constant};
pub use self::cycles::{UnresolvedFamily, attractor_count, cycles};
pub use self::diagram::{diagram, seeds};
pub use self::equilibria::{equilibria, equilibria_in_view, periodic_points};
pub use self::error::{ComputeError, JobError, Panic};
pub use self::families::{ExplosionSearch, cycle_points, explosion, outlines};
pub use self::input::{Float, ProblemInput};
pub use self::jobs::{Answer, Job, Jobs, Key, Reporter, TimeLimited};
pub use self::long_run::{census, verdict};
pub use self::orbits::{Role, Run, compile, orbit, runs};
pub use self::ranges::{framed_range, is_meaningful, shown_in_plane, variable_ranges};
pub use self::request::{Progress, Request, SlowRequest};
pub use self::result::{AnyResult, Latest, Shared};
pub use self::slices::{PossibleStates, possible_states};
