//! Families of cycles along one parameter, from Hopf points and from orbits that settle on a cycle.
//!
//! The method is pseudo-arclength continuation of the shooting equations. It does not use `path`,
//! because the sections, and with them the unknowns, are laid out anew for every cycle.
//!
//! | Module | Job |
//! |---|---|
//! | `start` | The first cycle of a family |
//! | `step` | From one cycle to the next |
//! | `tracer` | The lengths of the steps |
//! | `ending` | Whether a family ends at a cycle, and why |
//! | `family` | The result, and the cycles between its members |
//! | `bifurcations` | Where its stability changes |
//! | `crossings` | Its cycles at one value |

mod bifurcations;
mod crossings;
mod ending;
mod family;
mod start;
mod step;
mod tracer;

pub use self::crossings::Crossings;
pub use self::ending::{Ending, Loss};
pub use self::family::Family;
pub use self::start::from_hopf;
use super::special::{SAME_SHAPE, SAME_VALUE};
use super::{Bifurcation, Caveat, Diagram, Setting, SpecialPoint};
use crate::analyze::{Outcome, width};

/// The cost of a step grows with the square of this.
const MOST_VARIABLES: usize = 12;
const MOST_FAMILIES: usize = 16;
/// The shares of the range at which orbits look for cycles that no Hopf point bears.
const SEARCHED_SHARES: [f64; 5] = [0.02, 0.26, 0.5, 0.74, 0.98];
/// A multiplier whose logarithm is smaller than this cannot be told from 1.
const NEUTRAL: f64 = 1e-6;

/// Adds the cycles and their special points to a diagram of equilibria.
pub fn add_families(setting: &Setting, diagram: &mut Diagram) -> Outcome<()> {
    if setting.ranges.len() > MOST_VARIABLES {
        let limit = MOST_VARIABLES;
        diagram
            .caveats
            .push(Caveat::TooManyVariablesForCycles { limit });
        return Ok(());
    }

    add_from_hopf_points(setting, diagram)?;
    for share in SEARCHED_SHARES {
        start::add_from_orbits(setting, setting.scale.at(share), &mut diagram.families)?;
    }

    for family in &diagram.families {
        diagram.caveats.extend(caveat_on_end(setting, family));
        for special in family.bifurcations() {
            if !diagram
                .points
                .iter()
                .any(|known| is_same(setting, known, &special))
            {
                diagram.points.push(special);
            }
        }
    }
    Ok(())
}

fn add_from_hopf_points(setting: &Setting, diagram: &mut Diagram) -> Outcome<()> {
    let is_hopf = |point: &&SpecialPoint| point.kind == Bifurcation::Hopf;
    for hopf in diagram.points.iter().filter(is_hopf).take(MOST_FAMILIES) {
        if diagram
            .families
            .iter()
            .any(|family| ends_at(setting, family, hopf))
        {
            continue;
        }
        match from_hopf(setting, hopf, &|_| ())? {
            Ok(family) => diagram.families.push(family),
            Err(reason) => {
                let at = setting.named(hopf.value);
                diagram
                    .caveats
                    .push(Caveat::CyclesNotStarted { at, reason });
            }
        }
    }
    Ok(())
}

/// Whether a family has shrunk to this Hopf point, and so is the one that is born there.
fn ends_at(setting: &Setting, family: &Family, hopf: &SpecialPoint) -> bool {
    /// As a share of the ranges. The last cycle is small, but still some way from the point.
    const NEARBY: f64 = 0.01;

    let last = family.last();
    let is_variable_near = |(variable, &range): (usize, _)| {
        (last.ranges[variable].1 - hopf.state[variable]).abs() < NEARBY * width(range)
    };
    family.ending == Ending::ShrinksAway
        && setting.ranges.iter().enumerate().all(is_variable_near)
        && (last.value - hopf.value).abs() < NEARBY * setting.width_at(hopf.value)
}

/// The caveat for a family that was lost within the range.
fn caveat_on_end(setting: &Setting, family: &Family) -> Option<Caveat> {
    let Ending::Lost(reason) = &family.ending else {
        return None;
    };
    let last = family.last();
    if !setting.scale.contains(last.value) {
        return None;
    }
    Some(Caveat::CyclesLost {
        at: setting.named(last.value),
        period: last.period,
        reason: reason.clone(),
    })
}

fn is_same(setting: &Setting, known: &SpecialPoint, other: &SpecialPoint) -> bool {
    let period = |point: &SpecialPoint| point.cycle.as_ref().map_or(0.0, |cycle| cycle.period);
    known.kind == other.kind
        && (known.state[0] - other.state[0]).abs() < SAME_SHAPE * width(setting.ranges[0])
        && (period(known) / period(other) - 1.0).abs() < SAME_SHAPE
        && (known.value - other.value).abs() < SAME_VALUE * setting.width_at(known.value)
}
