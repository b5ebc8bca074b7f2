//! Solutions of a model: steppers, dense output, delay history, events and generations.
//!
//! A [`System`] is a model ready to evaluate, and a [`Problem`] is a system with values. [`motion()`] is the one
//! interface that follows any problem through time. Behind it, [`Solver`] integrates a flow and [`Map`]
//! iterates a map, with a solver inside it for a generation model.

mod cancel;
mod diagnosis;
pub mod ensemble;
mod events;
mod explicit;
mod failure;
mod flow;
mod fused;
mod implicit;
mod lags;
mod lu;
mod map;
mod motion;
mod noise;
mod orbit;
mod past;
mod problem;
mod rates;
mod roots;
mod solver;
mod stepper;
mod switches;
mod system;
mod tableau;
mod tangents;
#[cfg(test)]
pub mod tests;

pub use cancel::Cancel;
pub use events::Settled;
pub use failure::{Cause, Failure, Outcome};
pub use flow::Variation;
pub use lu::{Complex, Lu};
pub use map::{Map, MapLanes};
#[allow(unused_imports)]
pub use motion::{Grid, Sampler, motion, sample};
pub use orbit::Orbit;
#[allow(unused_imports)]
pub use problem::{Problem, ProblemError};
pub use roots::bracket_root;
pub use solver::Solver;
pub use system::{System, fingerprint};
