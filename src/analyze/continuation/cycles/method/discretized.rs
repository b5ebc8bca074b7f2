//! Pseudo-arclength steps on a cycle's discretised equations.

use std::sync::Arc;

use super::{Anchor, Member, Solution};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::{self, Guess, Hold};

/// A correction beyond this share of the step's length may be on its way to another family.
const LARGEST_CORRECTION: f64 = 0.7;
/// However short the step, the correction may be this large: a new mesh moves the solution.
const MESH_CORRECTION: f64 = 1e-3;
/// A first cycle may lie this far from its rough turn, in swings.
const FIRST_CORRECTION: f64 = 30.0;

pub fn start(
    setting: &Setting,
    rough: &Cycle,
    hold: Hold,
) -> Result<(Anchor, Cycle), CycleFailure> {
    let guess = periodic::discretize(&setting.varied(), rough, hold)?;
    let solution = guess.corrected(FIRST_CORRECTION)?.resolved()?;
    let tangent = solution.adapted(1.0)?.corrected(1.0)?.with_tangents()?;
    let cycle = tangent.equations.cycle(&tangent.point)?;
    Ok((Anchor::Discretized(tangent), cycle))
}

pub fn slope(anchor: &Guess) -> f64 {
    let varied = anchor.equations.varied();
    varied.values(&anchor.directions[0])[0] / varied.width(0)
}

/// Where the difference between the halves of the turn vanishes along the tangent.
pub fn length_to_flip(anchor: &Guess) -> Option<f64> {
    /// The halves of an ordinary cycle differ by about its swing, which is 1.
    const ALIKE: f64 = 0.5;
    /// As shares of the difference: the length over which its slope is taken, and what may be left.
    const PROBE: f64 = 0.02;
    const LEFT: f64 = 0.3;

    let equations = &anchor.equations;
    let here = equations.difference_of_halves(&anchor.point);
    if here >= ALIKE {
        return None;
    }
    let at = |length: f64| {
        equations.difference_of_halves(&(&anchor.point + &anchor.directions[0] * length))
    };
    let length = PROBE * here * here / (here - at(PROBE * here));
    (length > 0.0 && length.is_finite() && at(length) < LEFT * here).then_some(length)
}

pub fn member_at(anchor: &Guess, length: f64, known: &[Member]) -> Result<Member, CycleFailure> {
    let equations = &*anchor.equations;
    let reach = LARGEST_CORRECTION * length.abs() + MESH_CORRECTION;
    let solution = anchor.at(predict(anchor, length, known)).corrected(reach)?;
    if equations.has_turned_inside_out(&anchor.point, &solution.point) {
        return Err(CycleFailure::Vanished);
    }

    let off_tangent = &solution.point - &anchor.point - &anchor.directions[0] * length;
    let solution = solution.resolved()?;
    Ok(Member {
        cycle: solution.equations.cycle(&solution.point)?,
        length,
        bend: equations.norm(&off_tangent) / (length.abs() + MESH_CORRECTION),
        solution: Solution::Discretized(solution),
    })
}

/// Along the tangent, bent so as to pass through the nearest known member on the same mesh.
fn predict(anchor: &Guess, length: f64, known: &[Member]) -> Vector {
    let along = |length: f64| &anchor.point + &anchor.directions[0] * length;
    let is_usable = |member: &&Member| {
        let has_same_mesh = |guess: &Guess| Arc::ptr_eq(&guess.equations, &anchor.equations);
        member.length.abs() > length.abs() / 2.0 && member.solution().is_ok_and(has_same_mesh)
    };
    let distance = |member: &Member| (member.length - length).abs();
    let usable = known.iter().filter(is_usable);
    if let Some(nearest) = usable.min_by(|a, b| distance(a).total_cmp(&distance(b)))
        && let Ok(solution) = nearest.solution()
    {
        along(length)
            + (&solution.point - along(nearest.length)) * (length / nearest.length).powi(2)
    } else {
        along(length)
    }
}
