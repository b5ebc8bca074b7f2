//! The stability along a path, and the special points at which it changes.
//!
//! A bifurcation is looked for only where the number of unstable modes changes. Unlike a test
//! function such as the trace, that never takes a neutral saddle for one, and it serves for delay
//! equations too. A change that cannot be named gets a caveat.

use super::change::{self, Change};
use super::curve::{EquilibriumCurve, is_within};
use super::{Branch, BranchSample, add_caveat, state_of, value_of};
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::continuation::path::{Curve, Path, PathPoint};
use crate::analyze::continuation::special::{SAME_SHAPE, SAME_VALUE};
use crate::analyze::continuation::{Caveat, Diagram, Ending, Setting, SpecialPoint};
use crate::analyze::{Error, Outcome, Range, width};
use crate::solve::Complex;

/// A mode grows or decays only if its rate is this many times the noise in it.
const NEUTRAL_MARGIN: f64 = 100.0;
/// A special point on the edge of the bounds counts, up to this share of their width.
const EDGE_SLACK: f64 = 1e-6;

/// Adds a path to the diagram as a branch, with its special points.
pub fn add_branch(curve: &mut EquilibriumCurve, path: &Path, diagram: &mut Diagram) -> Outcome<()> {
    let mut branch = Vec::new();
    let mut previous: Option<(&PathPoint, usize)> = None;
    for here in &path.points {
        curve.setting.problem.cancel.check()?;
        let roots = match curve.spectrum(&here.point) {
            Ok(roots) => roots,
            Err(_) if !curve.is_inside(&here.point) => continue,
            Err(source) => {
                let at = curve.setting.named(value_of(&here.point));
                return Err(Error::SpectrumOnBranch {
                    param: at.name,
                    value: at.value,
                    source,
                });
            }
        };
        let (unstable, is_stable) = count_unstable(curve, &roots);

        if let Some((earlier, unstable_earlier)) = previous {
            for mode in unstable.min(unstable_earlier)..unstable.max(unstable_earlier) {
                let (point, change) = change::between(curve, earlier, here, mode);
                if mode == 0 {
                    branch.push(sample(&point, unstable_earlier == 0));
                    branch.push(sample(&point, unstable == 0));
                }
                if is_in_bounds(curve, &point) {
                    add_change(curve.setting, diagram, value_of(&point), change);
                }
            }
        }
        branch.push(sample(&here.point, is_stable));
        previous = Some((here, unstable));
    }
    diagram.branches.push(Branch {
        samples: branch,
        ends: path.ends.map(Ending::from),
    });
    Ok(())
}

/// How many modes clearly grow, and whether all clearly decay.
fn count_unstable(curve: &EquilibriumCurve, roots: &[Complex]) -> (usize, bool) {
    let steady = &curve.steady;
    let margin = |root: Complex| NEUTRAL_MARGIN * steady.noise() * modulus(root);
    let grows = |&&root: &&Complex| steady.growth(root) > margin(root);
    let decays = |&root: &Complex| steady.growth(root) < -margin(root);
    (roots.iter().filter(grows).count(), roots.iter().all(decays))
}

fn sample(point: &Vector, is_stable: bool) -> BranchSample {
    BranchSample {
        value: value_of(point),
        state: state_of(point).to_vec(),
        is_stable,
    }
}

fn is_in_bounds(curve: &EquilibriumCurve, point: &Vector) -> bool {
    let padded = |&range: &Range| {
        let slack = EDGE_SLACK * width(range);
        (range.0 - slack, range.1 + slack)
    };
    let bounds: Vec<Range> = curve.bounds.iter().map(padded).collect();
    is_within(state_of(point), &bounds)
}

fn add_change(setting: &Setting, diagram: &mut Diagram, value: f64, change: Change) {
    match change {
        Change::Bifurcation(special) => {
            // A crossing is met on both of its branches, and a pair of roots crosses twice.
            if !diagram
                .points
                .iter()
                .any(|known| is_same(setting, known, &special))
            {
                diagram.points.push(*special);
            }
        }
        Change::Continuum => {
            add_caveat(setting, diagram, value, |at| Caveat::ChangeOnContinuum {
                at,
            });
        }
        Change::Jump => add_caveat(setting, diagram, value, |at| Caveat::ChangeByJump { at }),
    }
}

fn is_same(setting: &Setting, known: &SpecialPoint, other: &SpecialPoint) -> bool {
    /// For a variable near zero, as a share of its size.
    const FLOOR: f64 = 1e-5;

    let mut variables = known.state.iter().zip(&other.state).zip(setting.sizes());
    variables.all(|((a, b), size)| (a - b).abs() <= SAME_SHAPE * a.abs() + FLOOR * size)
        && (known.frequency - other.frequency).abs() <= SAME_SHAPE * known.frequency
        && (known.value - other.value).abs() <= SAME_VALUE * setting.width_at(known.value)
}
