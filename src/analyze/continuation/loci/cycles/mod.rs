//! Curves on which a cycle has a bifurcation.
//!
//! With two parameters free, the cycles form a surface. A curve is where one condition holds on it:
//! a multiplier on the unit circle, or a period so long that the cycle is as good as a connection.
//! So it takes no equations but the cycle's own, and serves every kind of model that has those.
//!
//! | Module | Job |
//! |---|---|
//! | `search` | All curves, from one seed to the next |
//! | `lines`, `seed` | Special points along lines through the box, and the first cycle at each |
//! | `condition` | What holds along a curve |
//! | `station` | A cycle on a curve, and the way from it to another |
//! | `walk`, `control`, `edge` | The steps along a curve, their lengths, and the last one |
//! | `meetings` | The points of codimension two within a step |
//! | `connection`, `snic` | The period that stands for a connection, and the stretches along a fold |
//! | `ending` | Whether a curve ends at its newest cycle, and why |
//! | `track` | What is kept of a curve, and whether a cycle lies on it |
//! | `budget` | The bound on all this work |

mod budget;
mod condition;
mod connection;
mod control;
mod edge;
mod ending;
mod lines;
mod meetings;
mod search;
mod seed;
mod snic;
mod station;
mod track;
mod walk;

use self::search::Search;
use super::caveat::PlaneCaveat;
use super::{Loci, Plane, Publish, ScanLine};
use crate::analyze::Outcome;
use crate::analyze::continuation::{can_cycle, why_no_cycles_are_followed};

/// `loci` holds the curves of equilibria, with their points of codimension two.
pub fn add_curves(
    plane: &Plane,
    lines: &[ScanLine],
    loci: &mut Loci,
    publish: Publish,
) -> Outcome<()> {
    if !can_cycle(&plane.problem) {
        return Ok(());
    }
    if let Some(reason) = why_no_cycles_are_followed(&plane.problem) {
        loci.add_caveat(PlaneCaveat::CyclesNotFollowed { reason });
        return Ok(());
    }
    Search::new(plane, loci, publish).run(lines)
}
