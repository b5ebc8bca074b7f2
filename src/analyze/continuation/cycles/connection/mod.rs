//! The end of a family whose period grows without bound: on one saddle, on several, or on a fold of
//! equilibria.
//!
//! A long period alone shows nothing, and nor does a parameter that has stopped, as it does in a
//! canard. The parameter and the cycle's shape must both converge, and the time that is added must
//! be spent beside the saddles.
//!
//! | Module | Job |
//! |---|---|
//! | `limit` | The value to which the parameter tends |
//! | `saddles` | The saddles that the cycles close in on |
//! | `fold` | Whether they close in on a fold, from both sides |
//! | `course` | How near a cycle comes to a state, and for how long |

mod course;
mod fold;
mod limit;
mod saddles;

use self::course::Course;
use super::Family;
use crate::analyze::continuation::{Bifurcation, Setting, SpecialPoint};
use crate::analyze::cycle::Cycle;

/// The last cycle is compared with the latest whose period is less by this factor.
const PERIOD_GROWTH: f64 = 1.15;
/// Near zero the parameter's size counts as this share of its range.
const LEAST_SIZE: f64 = 0.05;
/// This near to a saddle, as a share of the swings, a cycle is as near as its error lets it come…
const TOUCHING: f64 = 1e-6;
/// …and what is left of the parameter's change is the mesh's error, up to this share of its size.
const MESH_ERROR: f64 = 5e-6;

/// How near to its end a family must have come.
#[derive(Clone, Copy)]
pub struct Nearness {
    /// The error in the parameter's limit, as a share of its size.
    error: f64,
    /// The distance to that limit and to a fold, as shares of the parameter's range.
    to_limit: f64,
    to_fold: f64,
    /// The distance to each saddle, and the recent change of the extremes, as a share of the swings.
    to_saddle: f64,
}

impl Nearness {
    /// To stop a family that could go on.
    pub const TO_STOP: Self = Self {
        error: 2e-7,
        to_limit: 2e-3,
        to_fold: 1e-4,
        to_saddle: 1e-2,
    };
    /// To explain why one could not.
    pub const TO_EXPLAIN: Self = Self {
        error: 5e-5,
        to_limit: 5e-2,
        to_fold: 1e-2,
        to_saddle: 5e-2,
    };
}

/// The connection on which a family ends, if it does. `known` has the folds of equilibria.
pub fn find(
    setting: &Setting,
    known: &[SpecialPoint],
    family: &Family,
    nearness: Nearness,
) -> Option<SpecialPoint> {
    let recent = recent(&family.cycles)?;
    let point = on_fold(setting, known, recent, nearness)
        .or_else(|| on_saddles(setting, family, recent, nearness))?;
    Some(SpecialPoint {
        cycle: Some(family.last().clone()),
        ..point
    })
}

/// Whether the period has grown many times over and still does, while the parameter comes to rest.
pub fn slows_down(setting: &Setting, family: &Family) -> bool {
    const MANY_TIMES: f64 = 10.0;

    let last = family.last();
    let is_short = |cycle: &Cycle| MANY_TIMES * cycle.period < last.period;
    let is_at_rest = |recent: &[Cycle]| {
        limit::drift(recent) < Nearness::TO_EXPLAIN.to_fold * setting.width_at(last.value)
    };
    family.cycles.iter().any(is_short) && recent(&family.cycles).is_some_and(is_at_rest)
}

/// The last cycles, over which the period has grown by [`PERIOD_GROWTH`].
fn recent(cycles: &[Cycle]) -> Option<&[Cycle]> {
    let last = cycles.last()?;
    let is_shorter = |cycle: &Cycle| PERIOD_GROWTH * cycle.period <= last.period;
    Some(&cycles[cycles.iter().rposition(is_shorter)?..])
}

fn on_fold(
    setting: &Setting,
    known: &[SpecialPoint],
    recent: &[Cycle],
    nearness: Nearness,
) -> Option<SpecialPoint> {
    let [earlier, last] = [recent.first()?, recent.last()?];
    let is_reached = |point: &&SpecialPoint| {
        point.kind == Bifurcation::Fold
            && (last.value - point.value).abs() < nearness.to_fold * setting.width_at(last.value)
            && fold::is_on_cycle(point, earlier, last)
    };
    let fold = known.iter().find(is_reached)?;
    Some(SpecialPoint::new(
        Bifurcation::Snic,
        fold.value,
        &fold.state,
    ))
}

fn on_saddles(
    setting: &Setting,
    family: &Family,
    recent: &[Cycle],
    nearness: Nearness,
) -> Option<SpecialPoint> {
    let [earlier, last] = [recent.first()?, recent.last()?];
    let course = Course::of(last);
    let range = setting.width_at(last.value);
    let size = last.value.abs().max(LEAST_SIZE * range);
    let limit = limit::of(family, recent);
    if limit.error > nearness.error.max(MESH_ERROR) * size
        || (limit.value - last.value).abs() > nearness.to_limit * range
        || recent
            .iter()
            .any(|cycle| course.shift_to(cycle) > nearness.to_saddle)
    {
        return None;
    }

    let saddles = saddles::approached(setting, earlier, last, limit.value)?;
    let [nearest, farthest] = [saddles.first()?, saddles.last()?];
    let is_sharp = limit.error <= nearness.error * size || farthest.distance < TOUCHING;
    let kind = if saddles.len() == 1 {
        Bifurcation::Homoclinic
    } else {
        Bifurcation::Heteroclinic
    };
    (is_sharp && farthest.distance < nearness.to_saddle)
        .then(|| SpecialPoint::new(kind, limit.sharpened(family), &nearest.state))
}
