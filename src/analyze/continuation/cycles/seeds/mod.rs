//! Rough turns that orbits find, for the families that no special point leads to.
//!
//! An orbit here is short and coarse, since Newton's method needs no more than a turn that nearly
//! closes. Every kind of model is stepped through `solve::start`.
//!
//! | Module | Job |
//! |---|---|
//! | `scan` | Many orbits over the whole range, and where they start |
//! | `probe` | One orbit, followed until its end is plain |
//! | `track`, `returns` | Its samples, and how nearly its turns close |
//! | `known` | What the diagram has already, at which an orbit can stop |
//! | `chosen` | Long orbits: from the user's start, beside a bifurcation, and to confirm a cycle |
//! | `invader` | The shape of a rare invader along a cycle |
//! | `repeats` | Whether a cycle goes round more than once |

mod chosen;
mod invader;
mod known;
mod probe;
mod repeats;
mod returns;
mod scan;
mod track;

pub use self::chosen::{Seed, beside, confirmed};
pub use self::invader::with_invader;
use self::known::Known;
use self::probe::Probe;
pub use self::repeats::{first_part, mismatch_of_parts, repeats};
use self::returns::Lap;
pub use self::scan::Scan;
use super::Family;
use crate::analyze::cycle::Cycle;

/// A turn of an orbit that nearly closes.
#[derive(Clone)]
pub struct Sighting {
    pub rough: Cycle,
    /// Whether the orbit stays with it, and does not only pass by.
    pub is_settled: bool,
    lap: Lap,
    probe: Probe,
}

impl Sighting {
    /// The most doublings that can have led to it.
    pub fn doublings(&self) -> usize {
        self.lap.loops.trailing_zeros() as usize
    }

    /// Whether it lies on one of these families, as far as a rough turn can tell.
    pub fn is_among(&self, families: &[Family]) -> bool {
        let known = Known::at(self.rough.value, &[], families);
        known.has(&self.lap) || known.attracts(&self.lap, self.probe.is_backward)
    }

    /// The most promising first: the settled, the short, and the well closed.
    pub fn sort(sightings: &mut [Self]) {
        let rank = |sighting: &Self| (!sighting.is_settled, sighting.lap.loops);
        sightings.sort_by(|a, b| rank(a).cmp(&rank(b)).then(a.lap.gap.total_cmp(&b.lap.gap)));
    }
}
