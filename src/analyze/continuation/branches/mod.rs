//! Branches of equilibria and fixed points along one parameter.
//!
//! Each equilibrium that a search finds at a number of values starts a path, unless it lies on one
//! already. So the user gives no starting point, and an isolated branch is found too.
//!
//! | Module | Job |
//! |---|---|
//! | `seeds` | The equilibria from which paths start, and the ranges that they show |
//! | `curve` | The equations that `path` follows |
//! | `stability` | The stability along a path, and the steps in which it changes |
//! | `change` | Locates and names such a change |
//! | `reduced` | Tells a fold, a transcritical point and a pitchfork apart |
//! | `ends` | Accounts for the paths that stop short |

mod change;
mod curve;
mod ends;
mod reduced;
mod seeds;
mod stability;

use self::curve::EquilibriumCurve;
pub use self::curve::{SCALE_PER_VALUE, is_within, state_scales};
use self::seeds::Seeds;
use super::caveat::{Caveat, ParamValue};
use super::path::{self, Path};
use super::{Diagram, Ending, Setting};
use crate::analyze::Outcome;
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::steady::SteadyEquations;

const MOST_BRANCHES: usize = 60;
/// Beside this many ends the equilibria are searched for again…
const MOST_CORNERS: usize = 6;
/// …at this share of the parameter's range on either side.
const BESIDE_CORNER: f64 = 1e-5;
/// The diagram's ranges hold the equilibria at this share of the seeds' values. At the others a
/// branch may be on its way to infinity.
const SHOWN_SHARE: f64 = 0.6;

/// The equilibrium at one value of the parameter.
#[derive(Clone, Debug)]
pub struct BranchSample {
    pub value: f64,
    pub state: Vec<f64>,
    pub is_stable: bool,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// In order along the branch. Where stability changes, the point is given once for each side.
    pub samples: Vec<BranchSample>,
    /// At the first sample, and at the last.
    pub ends: [Ending; 2],
}

/// A diagram with all but its cycles.
pub fn trace(setting: &Setting) -> Outcome<Diagram> {
    let mut steady = SteadyEquations::new(&setting.problem, 1);
    let seeds = Seeds::find(setting, &mut steady)?;
    let mut curve = EquilibriumCurve::new(setting, steady, &seeds);
    let mut paths = Vec::new();
    add_paths(&mut curve, seeds.all(), &mut paths)?;
    add_paths_past_corners(&mut curve, &mut paths)?;

    let mut diagram = Diagram {
        ranges: seeds.widen(&setting.ranges, SHOWN_SHARE),
        ..Diagram::default()
    };
    if paths.is_empty() && seeds.all().next().is_some() {
        diagram.caveats.push(Caveat::NotIsolated);
    }
    if paths.len() == MOST_BRANCHES {
        let limit = MOST_BRANCHES;
        diagram.caveats.push(Caveat::TooManyBranches { limit });
    }

    // A branch that stands still, such as extinction, locates a crossing best, so those come first.
    paths.sort_by_key(|path| state_of(&path.first().point) != state_of(&path.last().point));
    for path in &paths {
        if path.points.len() > 1 {
            stability::add_branch(&mut curve, path, &mut diagram)?;
        }
    }
    ends::account_for(&mut curve, &paths, &mut diagram);
    Ok(diagram)
}

/// Follows the branch through each point that is on none yet.
fn add_paths<'a>(
    curve: &mut EquilibriumCurve,
    points: impl Iterator<Item = &'a Vector>,
    paths: &mut Vec<Path>,
) -> Outcome<()> {
    let cancel = &curve.setting.problem.cancel;
    for point in points {
        if paths.len() == MOST_BRANCHES {
            break;
        }
        if paths.iter().any(|path| path.passes_through(curve, point)) {
            continue;
        }
        let along_param = unit(point.len(), point.len() - 1);
        if let Ok(start) = path::correct(curve, point, &along_param) {
            paths.push(path::follow(curve, &start, cancel)?);
        }
    }
    Ok(())
}

/// Past a corner a branch may go on in another direction, and be too short to have had a seed.
fn add_paths_past_corners(curve: &mut EquilibriumCurve, paths: &mut Vec<Path>) -> Outcome<()> {
    let setting = curve.setting;
    let mut points = Vec::new();
    for end in ends::loose(curve, paths).iter().take(MOST_CORNERS) {
        let corner = value_of(end.point);
        for share in [-BESIDE_CORNER, BESIDE_CORNER] {
            let value = corner + share * setting.width_at(corner);
            points.extend(seeds::equilibria_at(setting, &mut curve.steady, value)?);
        }
    }
    add_paths(curve, points.iter(), paths)
}

/// A point of a branch is the state and then the parameter's value.
fn state_of(point: &Vector) -> &[f64] {
    &point.as_slice()[..point.len() - 1]
}

fn value_of(point: &Vector) -> f64 {
    point[point.len() - 1]
}

/// Adds a caveat about one value, unless the diagram has the same sentence already.
fn add_caveat(
    setting: &Setting,
    diagram: &mut Diagram,
    value: f64,
    caveat_at: impl FnOnce(ParamValue) -> Caveat,
) {
    /// Within this share of an end of the range, where a rate is often zero, there is nothing
    /// beyond to warn about.
    const END_ZONE: f64 = 1e-4;
    /// A value below this share of the range is a zero with its error, and is written as zero.
    const SHOWN_AS_ZERO: f64 = 1e-9;

    if !setting.asked.padded(-END_ZONE).contains(value) {
        return;
    }
    let is_zero = value.abs() < SHOWN_AS_ZERO * setting.width_at(value);
    let caveat = caveat_at(setting.named(if is_zero { 0.0 } else { value }));
    let sentence = caveat.to_string();
    if diagram
        .caveats
        .iter()
        .all(|known| known.to_string() != sentence)
    {
        diagram.caveats.push(caveat);
    }
}
