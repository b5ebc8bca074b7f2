//! What can be learnt about a problem beyond one orbit. Each analysis takes a `solve::Problem` and
//! returns plain data. docs/methods.md gives each method and its limits.
//!
//! | Subject | Modules |
//! |---|---|
//! | The form of the equations | `structure`, `totals`, `field`, `forcing` |
//! | Equilibria | `equilibria` finds them, with the equations of `steady` |
//! | Their stability | `linearization`, `modes` |
//! | Cycles | `cycle` is one, and `periodic` has their equations |
//! | Bifurcations | `continuation` |
//! | Curves to draw | `plane`, `contour`, `manifolds`, `curve`, `expression` |
//! | One orbit | `extent`, `extrema`, `lyapunov`, `power`, `section` |
//! | The long run | `fate`, `attractors`, `starts`, `sweep` |
//! | Data | `fit` |
//! | Shared by all | `algebra`, `error`, `progressive`, `range`, `scale`, `tolerance` |

mod algebra;
pub mod attractors;
pub mod continuation;
mod contour;
pub mod curve;
pub mod cycle;
pub mod equilibria;
mod error;
pub mod expression;
pub mod extent;
pub mod extrema;
pub mod fate;
pub mod field;
pub mod fit;
pub mod forcing;
mod linearization;
pub mod lyapunov;
pub mod manifolds;
mod modes;
pub mod periodic;
pub mod plane;
pub mod power;
pub mod progressive;
#[cfg(test)]
mod properties;
mod range;
mod scale;
pub mod section;
mod starts;
mod steady;
pub mod structure;
pub mod sweep;
#[cfg(test)]
pub mod tests;
mod tolerance;
pub mod totals;

pub use self::error::{Error, FitError, Outcome, SpectrumError};
pub use self::range::{EMPTY_RANGE, Range, is_in_ranges, range_of, reach, widen, width, widths};
pub use self::scale::Scale;

pub type Point = [f64; 2];
