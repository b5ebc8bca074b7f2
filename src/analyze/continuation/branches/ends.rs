//! Accounts for the branches that stop within the ranges.
//!
//! Two that run into the same corner of the model from the same side vanish together, which is a
//! fold. An end that lies on another branch needs no more words. Any other gets a caveat.

use super::curve::EquilibriumCurve;
use super::{Branch, add_caveat, state_of, value_of};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::path::{self, CorrectorFailure, Curve, End, Path};
use crate::analyze::continuation::{Bifurcation, Caveat, Diagram, Ending, Setting, SpecialPoint};
use crate::analyze::structure::Structure;

/// Ends within this share of the scales meet. Each stops a few of the shortest steps from a corner.
const MEETING_DISTANCE: f64 = 1e-5;

pub struct LooseEnd<'a> {
    pub point: &'a Vector,
    /// Positive if the branch lies at higher values of the parameter.
    side: f64,
}

/// Where paths stop within the ranges.
pub fn loose<'a>(curve: &mut EquilibriumCurve, paths: &'a [Path]) -> Vec<LooseEnd<'a>> {
    let mut ends = Vec::new();
    for path in paths {
        if path.points.len() <= 2 || path.ends[0] == End::Closed {
            continue;
        }
        for (end, sign) in [(path.first(), 1.0), (path.last(), -1.0)] {
            if curve.is_inside(&end.point) {
                ends.push(LooseEnd {
                    point: &end.point,
                    side: sign * value_of(&end.tangent),
                });
            }
        }
    }
    ends
}

/// How a path ends at its first point and at its last, as far as it shows by itself.
pub fn of_path(setting: &Setting, path: &Path) -> [Ending; 2] {
    let has_switches = Structure::of(&setting.problem).has_switches;
    let ending = |end: End, point: &Vector| match end {
        End::Outside if setting.scale.contains(value_of(point)) => Ending::OutOfRange,
        End::Stuck(_) if setting.is_at_edge(value_of(point)) => Ending::Edge,
        End::Stuck(failure) if has_switches && failure != CorrectorFailure::Undefined => {
            Ending::Corner
        }
        _ => end.into(),
    };
    [
        ending(path.ends[0], &path.first().point),
        ending(path.ends[1], &path.last().point),
    ]
}

impl Setting {
    /// Whether a value is at an end of the range that was asked for, or beyond it. A rate is often
    /// zero there, and a branch cannot quite get to it.
    pub fn is_at_edge(&self, value: f64) -> bool {
        /// As a share of the range.
        const END_ZONE: f64 = 1e-4;

        !self.asked.padded(-END_ZONE).contains(value)
    }
}

/// The folds at corners.
pub fn folds(curve: &mut EquilibriumCurve, paths: &[Path]) -> Vec<SpecialPoint> {
    if !Structure::of(&curve.setting.problem).has_switches {
        return Vec::new();
    }
    let ends = loose(curve, paths);
    let mut folds = Vec::new();
    for (index, end) in ends.iter().enumerate() {
        let scales = curve.scales(end.point);
        let meets = |other: &&LooseEnd| {
            (end.point - other.point).component_div(&scales).amax() < MEETING_DISTANCE
        };
        let mut earlier = ends[..index].iter().filter(meets);
        if earlier
            .next()
            .is_some_and(|other| end.side * other.side > 0.0)
        {
            let (value, state) = (value_of(end.point), state_of(end.point));
            folds.push(SpecialPoint::new(Bifurcation::Fold, value, state));
        }
    }
    folds
}

/// Notes the ends that lie on another branch, and adds a caveat for each that is left loose.
pub fn account_for(curve: &EquilibriumCurve, diagram: &mut Diagram) {
    for index in 0..diagram.branches.len() {
        for side in 0..2 {
            let branch = &diagram.branches[index];
            let point = branch.end_samples()[side].point();
            let ending = branch.ends[side].clone();
            let meets = || meets_another(curve, diagram, index, &point);
            let value = value_of(&point);
            match ending {
                Ending::OutOfRange | Ending::Lost(_) if meets() => {
                    diagram.branches[index].ends[side] = Ending::OnBranch;
                }
                Ending::Corner if !meets() => {
                    add_caveat(curve.setting, diagram, value, |at| Caveat::BranchStops {
                        at,
                    });
                }
                Ending::Lost(reason) => {
                    let caveat = |at| Caveat::BranchLost { at, reason };
                    add_caveat(curve.setting, diagram, value, caveat);
                }
                _ => {}
            }
        }
    }
}

/// Whether an end of the branch at `own` lies on another, or at a point where one crosses.
fn meets_another(curve: &EquilibriumCurve, diagram: &Diagram, own: usize, end: &Vector) -> bool {
    let scales = curve.scales(end);
    let is_near = |from: &Vector, to: &Vector| {
        path::distance_to_chord(end, from, to, &scales) < MEETING_DISTANCE
    };
    let passes = |(index, branch): (usize, &Branch)| {
        let points: Vec<Vector> = branch.samples.iter().map(|sample| sample.point()).collect();
        if index == own {
            // Its two ends may meet each other, at the one corner of a loop.
            let [first, last] = [&points[0], &points[points.len() - 1]];
            points.len() > 2 && is_near(first, first) && is_near(last, last)
        } else {
            points.windows(2).any(|pair| is_near(&pair[0], &pair[1]))
        }
    };
    let crosses = |special: &SpecialPoint| {
        let point = Vector::from_column_slice(&special.state).push(special.value);
        special.kind.is_crossing() && is_near(&point, &point)
    };
    diagram.points.iter().any(crosses) || diagram.branches.iter().enumerate().any(passes)
}
