//! Solutions of a model through time.
//!
//! A [`System`] is a model ready to evaluate, and a [`Problem`] is a system with values.
//! [`start`] turns any problem into a [`DynamicalSystem`], the one interface for stepping. A
//! solution that ends early gives a [`Failure`].
//!
//! | Module | Job |
//! |---|---|
//! | `dynamics` | The stepping interface |
//! | `sampler`, `orbit` | A solution at given times, and one kept for drawing |
//! | `solver` | The interface for flows and delay equations: events, switches, lags, tangents |
//! | `map` | The interface for maps, and for generation models, which run a solver in each step |
//! | `flow`, `rates` | A flow's compiled functions, and their evaluation during a run |
//! | `stepper` | One step with error control, by an explicit or a stiff method |
//! | `past` | Dense output, and the history that lags read |
//! | `ensemble` | Many orbits of one smooth flow at once, in vector lanes |
//! | `lu`, `roots` | Linear systems and bracketed roots, without allocation |

mod cancel;
mod dynamics;
pub mod ensemble;
mod failure;
mod flow;
mod grid;
mod lu;
mod map;
mod orbit;
mod past;
mod problem;
mod rates;
mod roots;
mod sampler;
mod solver;
mod stepper;
mod system;
#[cfg(test)]
pub mod tests;

pub use cancel::Cancel;
pub use dynamics::{ContinuousSystem, DynamicalSystem, RunOptions, Settled, StopReason, start};
pub use failure::{Failure, Outcome};
pub use flow::Variation;
pub use grid::Grid;
pub use lu::{Complex, Lu};
pub use map::{Map, MapLanes, check_iterate_count};
pub use orbit::Orbit;
pub use problem::{Problem, ProblemError};
pub use roots::bracket_root;
pub use sampler::{Sampler, sample};
pub use solver::Solver;
pub use system::{System, fingerprint};
