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
//! | `iterates` | Maps, and flows with jumps or switches, by a ring of points |
//! | `cyclic` | The linear solver for a ring of blocks |
//! | `product` | The eigenvalues of a long product of matrices |

mod collocation;
mod cyclic;
mod discretization;
mod iterates;
mod newton;
mod product;
mod varied;

use self::collocation::Collocation;
pub use self::discretization::{Discretization, Guess, Hold, Linearized};
use self::iterates::Iterates;
pub use self::varied::Varied;
use super::cycle::{Cycle, CycleFailure};
use super::structure::Structure;
use crate::language::Time;
use crate::solve::Problem;

const NO_PERIOD: CycleFailure = CycleFailure::Unsupported("the forcing has no period there");

/// The equations that suit the model, with a rough turn as the first guess. The guess has one
/// direction for each parameter: first that of `hold`, and then the further parameters themselves.
pub fn discretize(varied: &Varied, rough: &Cycle, hold: Hold) -> Result<Guess, CycleFailure> {
    if goes_by_steps(&varied.problem) {
        Iterates::around(varied, rough, hold)
    } else {
        Collocation::around(varied, rough, hold)
    }
}

/// Polynomials cannot follow a jump or a corner. But a ring's points hold no past, and without a
/// forcing or an event nothing says where they should lie.
fn goes_by_steps(problem: &Problem) -> bool {
    let abilities = problem.model().abilities();
    match abilities.time {
        Time::Discrete => true,
        Time::Continuous if abilities.has_memory => false,
        Time::Continuous => {
            abilities.has_jumps || (abilities.is_driven && Structure::of(problem).has_switches)
        }
    }
}
