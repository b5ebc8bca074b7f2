//! Accounts for the branches that stop within the ranges.
//!
//! Two that run into the same corner of the model from the same side vanish together, which is a
//! fold. Two that meet otherwise are one branch with a bend. A single end gets a caveat.

use super::curve::EquilibriumCurve;
use super::{add_caveat, state_of, value_of};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::path::{Curve, End, Path};
use crate::analyze::continuation::{Bifurcation, Caveat, Diagram, SpecialPoint};
use crate::analyze::structure::Structure;

/// Ends within this share of the scales meet. Each stops a few of the shortest steps from a corner.
const MEETING_DISTANCE: f64 = 1e-5;

pub struct LooseEnd<'a> {
    pub point: &'a Vector,
    /// Positive if the branch lies at higher values of the parameter.
    side: f64,
    reason: End,
}

/// Where paths stop within the ranges.
pub fn loose<'a>(curve: &mut EquilibriumCurve, paths: &'a [Path]) -> Vec<LooseEnd<'a>> {
    let mut ends = Vec::new();
    for path in paths {
        if path.points.len() <= 2 || path.first().point == path.last().point {
            continue;
        }
        ends.push(LooseEnd {
            point: &path.first().point,
            side: value_of(&path.first().tangent),
            reason: path.ends[0],
        });
        ends.push(LooseEnd {
            point: &path.last().point,
            side: -value_of(&path.last().tangent),
            reason: path.ends[1],
        });
    }
    ends.retain(|end| curve.is_inside(end.point));
    ends
}

/// Adds the folds at corners, and the caveats.
pub fn account_for(curve: &mut EquilibriumCurve, paths: &[Path], diagram: &mut Diagram) {
    let has_switches = Structure::of(&curve.setting.problem).has_switches;
    let ends = loose(curve, paths);
    for (index, end) in ends.iter().enumerate() {
        let scales = curve.scales(end.point);
        let distance = |other: usize| {
            (end.point - ends[other].point)
                .component_div(&scales)
                .amax()
        };
        let meets = |&other: &usize| other != index && distance(other) < MEETING_DISTANCE;
        let value = value_of(end.point);

        let Some(partner) = (0..ends.len()).find(meets) else {
            let reason = end.reason;
            add_caveat(curve.setting, diagram, value, |at| {
                if has_switches {
                    Caveat::BranchStops { at, reason }
                } else {
                    Caveat::BranchLost { at, reason }
                }
            });
            continue;
        };
        // Only the second of a pair adds their fold.
        if partner < index && has_switches && end.side * ends[partner].side > 0.0 {
            let fold = SpecialPoint::new(Bifurcation::Fold, value, state_of(end.point));
            diagram.points.push(fold);
        }
    }
}
