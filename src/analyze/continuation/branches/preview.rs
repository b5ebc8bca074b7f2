//! A first, coarse branch to look at while a larger model is searched for the others.

use super::curve::EquilibriumCurve;
use super::seeds::Seeds;
use super::stability::count_unstable;
use super::{Branch, BranchSample, SHOWN_SHARE};
use crate::analyze::algebra::unit;
use crate::analyze::continuation::{Diagram, Ending, Setting, path};

/// With no more variables the whole search is quick enough.
const MOST_QUICK_VARIABLES: usize = 3;
/// The roots cost most, so only one point in this many is kept.
const THINNING: usize = 12;

/// A season's branch costs as much as the search that it would shorten the wait for.
pub fn is_worthwhile(setting: &Setting) -> bool {
    setting.ranges.len() > MOST_QUICK_VARIABLES && !setting.problem.model().abilities().has_seasons
}

/// The branch that Newton's method finds from the start, with nothing located on it. Whatever goes
/// wrong here is met again by the search, which reports it.
pub fn diagram(setting: &Setting) -> Option<Diagram> {
    let seeds = Seeds::beside_start(setting)?;
    let mut curve = EquilibriumCurve::new(setting, &seeds);
    let point = seeds.all().next()?;
    let start = path::correct(&mut curve, point, &unit(point.len(), point.len() - 1)).ok()?;
    let path = path::follow(&mut curve, &start, &setting.problem.cancel).ok()?;

    let mut samples = Vec::new();
    for at in path.points.iter().step_by(THINNING).chain([path.last()]) {
        if let Ok(roots) = curve.spectrum(&at.point) {
            let (_, is_stable) = count_unstable(&curve, &roots);
            samples.push(BranchSample::at(&at.point, is_stable, &roots));
        }
    }
    let ends = [Ending::Edge, Ending::Edge];
    (samples.len() > 1).then(|| Diagram {
        branches: vec![Branch { samples, ends }],
        ranges: seeds.widen(&setting.ranges, SHOWN_SHARE),
        ..Diagram::default()
    })
}
