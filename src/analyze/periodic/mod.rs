//! A cycle as the solution of a finite set of equations, with some parameters left free.
//!
//! Each kind of model has its own [`Discretization`]. Newton's method, continuation and the curves
//! in two parameters see only that interface.
//!
//! | Module | Job |
//! |---|---|
//! | `varied` | A problem and its free parameters |
//! | `discretization` | The interface |
//! | `newton` | Solutions, tangents, and the direction of a crossing branch |
//! | `collocation` | Flows, by piecewise polynomials |
//! | `cyclic` | The linear solver for a ring of blocks |
//! | `product` | The eigenvalues of a long product of matrices |

mod collocation;
mod cyclic;
mod discretization;
mod newton;
mod product;
mod varied;

use self::collocation::Collocation;
pub use self::discretization::{Discretization, Guess, Hold, Linearized};
pub use self::varied::Varied;
use super::cycle::{Cycle, CycleFailure};

/// The equations that suit the model, with a rough turn as the first guess. The guess has one
/// direction for each parameter: first that of `hold`, and then the further parameters themselves.
pub fn discretize(varied: &Varied, rough: &Cycle, hold: Hold) -> Result<Guess, CycleFailure> {
    Collocation::around(varied, rough, hold)
}
