//! Families of cycles along one parameter, by pseudo-arclength continuation.
//!
//! It does not use `path`, because the mesh or the sections, and with them the unknowns, are laid out
//! anew for every cycle.
//!
//! | Module | Job |
//! |---|---|
//! | `search` | All families, from one lead to the next |
//! | `lead`, `hopf` | The first cycle of a family |
//! | `seeds`, `stepwise` | Leads from orbits, and from fixed points and averaged forcing |
//! | `method` | From one cycle to another, by discretised equations or by shooting |
//! | `tracer`, `control` | The steps along a family, and their lengths |
//! | `stretch`, `bifurcations` | The cycles within a step, and where their stability changes |
//! | `ending`, `connection` | Whether a family ends at a cycle, and why |
//! | `family`, `crossings` | The result, and its cycles at one value |
//! | `likeness` | Whether a cycle is one of a known family |

mod bifurcations;
mod connection;
mod control;
mod crossings;
mod ending;
mod family;
mod hopf;
mod lead;
mod likeness;
mod method;
mod search;
mod seeds;
mod stepwise;
mod stretch;
mod tracer;

pub use self::bifurcations::Unnamed;
pub use self::crossings::Crossings;
pub use self::family::Family;
use self::method::Method;
pub use self::search::Effort;
use self::search::Search;
pub use self::seeds::Seed;
use self::tracer::Tracer;
use super::{Caveat, Diagram, Loss, Publish, Setting, SpecialPoint};
use crate::analyze::Outcome;
use crate::analyze::cycle::Cycle;
use crate::limits;

/// A diagram of equilibria, with the cycles and their special points.
pub fn add_families(
    setting: &Setting,
    diagram: Diagram,
    seeds: &[Seed],
    publish: Publish,
) -> Outcome<Diagram> {
    search(setting, diagram, Effort::whole(setting), seeds, publish)
}

/// The same for a caller that needs many diagrams, and less of each.
pub fn add_families_with(setting: &Setting, diagram: Diagram, effort: Effort) -> Outcome<Diagram> {
    search(setting, diagram, effort, &[], &|_| ())
}

fn search(
    setting: &Setting,
    mut diagram: Diagram,
    effort: Effort,
    seeds: &[Seed],
    publish: Publish,
) -> Outcome<Diagram> {
    let limit = limits::CYCLE_VARIABLES;
    if setting.ranges.len() > limit {
        diagram
            .caveats
            .push(Caveat::TooManyVariablesForCycles { limit });
        return Ok(diagram);
    }
    Search::new(setting, &diagram, effort, publish).run(seeds)
}

/// The family of one Hopf point by shooting, or why its first cycle was not found. `watch` sees the
/// cycles each time one is added.
pub fn shot_from_hopf(
    setting: &Setting,
    hopf: &SpecialPoint,
    watch: &dyn Fn(&[Cycle]),
) -> Outcome<Result<Family, Loss>> {
    let start = match hopf::start(setting, Method::Shooting, hopf)? {
        Ok(start) => start,
        Err(loss) => return Ok(Err(loss)),
    };
    let mut tracer = Tracer::new(setting, &[], &start);
    tracer.follow(start, &mut |family| watch(&family.cycles))?;
    Ok(Ok(tracer.family))
}
