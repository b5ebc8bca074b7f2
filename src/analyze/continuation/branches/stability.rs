//! The stability along a path, and the special points at which it changes.
//!
//! A bifurcation is looked for only where the number of unstable modes changes. Unlike a test
//! function such as the trace, that never takes a neutral saddle for one, and it serves for delay
//! equations too. A change that cannot be named gets a caveat.

use super::change::{self, Change};
use super::curve::{EquilibriumCurve, is_within};
use super::watch::Node;
use super::{Branch, BranchSample, add_caveat, ends, state_of, value_of};
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::continuation::path::{self, Path, PathPoint};
use crate::analyze::continuation::special::{SAME_SHAPE, SAME_VALUE};
use crate::analyze::continuation::{Caveat, Diagram, Setting, SpecialPoint};
use crate::analyze::{Outcome, Range, width};
use crate::solve::Complex;

/// A mode grows or decays only if its rate is this many times the noise in it.
const NEUTRAL_MARGIN: f64 = 100.0;
/// A special point on the edge of the bounds counts, up to this share of their width.
const EDGE_SLACK: f64 = 1e-6;

/// What the roots along a path show.
pub struct Survey {
    pub branch: Branch,
    /// Where another branch crosses.
    pub crossings: Vec<PathPoint>,
    /// The diagram's special points from this index on are this path's.
    first_point: usize,
}

impl Survey {
    /// Adds the path's special points to the diagram. `nodes` are its points with their roots.
    pub fn of(
        curve: &mut EquilibriumCurve,
        path: &Path,
        nodes: &[Node],
        diagram: &mut Diagram,
    ) -> Outcome<Self> {
        let mut survey = Self {
            branch: Branch {
                samples: Vec::new(),
                ends: ends::of_path(curve.setting, path),
            },
            crossings: Vec::new(),
            first_point: diagram.points.len(),
        };
        let (Some(first), Some(last)) = (nodes.first(), nodes.last()) else {
            return Ok(survey);
        };

        // An end beyond the ranges may have no roots, and still shows the way to the edge.
        if path.first().point != first.at.point {
            survey.add_sample(
                &path.first().point,
                count_unstable(curve, &first.roots).1,
                &[],
            );
        }
        survey.branch.samples.push(sample(curve, first));
        for pair in nodes.windows(2) {
            curve.setting.problem.cancel.check()?;
            survey.add_step(curve, [&pair[0], &pair[1]], diagram);
        }
        survey.add_sample(
            &path.last().point,
            count_unstable(curve, &last.roots).1,
            &[],
        );
        Ok(survey)
    }

    fn add_step(&mut self, curve: &mut EquilibriumCurve, step: [&Node; 2], diagram: &mut Diagram) {
        let [from, to] = step;
        let (mut unstable, was_stable) = count_unstable(curve, &from.roots);
        let (wanted, is_stable) = count_unstable(curve, &to.roots);
        if unstable == wanted && from.turns_before(to, curve) {
            self.add_turn(curve, step);
        }

        let earlier_in_path = self.first_point..diagram.points.len();
        while unstable != wanted {
            let mode = unstable - usize::from(wanted < unstable);
            let (point, change) = change::between(curve, step, mode);
            let crossed = change.modes().min(unstable.abs_diff(wanted));
            let roots = curve.spectrum_near(&point, &to.roots).unwrap_or_default();
            self.add_sample(&point, unstable == 0 && was_stable, &roots);
            if wanted < unstable {
                unstable -= crossed;
            } else {
                unstable += crossed;
            }
            self.add_sample(&point, unstable == 0 && is_stable, &roots);

            if !is_in_bounds(curve, &point) {
                continue;
            }
            let value = value_of(&point);
            let setting = curve.setting;
            match change {
                Change::Bifurcation(special) => {
                    if special.kind.is_crossing() {
                        let tangent = &to.at.point - &from.at.point;
                        self.crossings.push(PathPoint { point, tangent });
                    }
                    // Only at a crossing can a path come to the same point twice.
                    let repeats = |(index, known): (usize, &SpecialPoint)| {
                        (known.kind.is_crossing() || !earlier_in_path.contains(&index))
                            && is_same(setting, known, &special)
                    };
                    if !diagram.points.iter().enumerate().any(repeats) {
                        diagram.points.push(*special);
                    }
                }
                Change::Continuum => {
                    add_caveat(setting, diagram, value, |at| Caveat::ChangeOnContinuum {
                        at,
                    });
                }
                Change::Jump if is_at_crossing(setting, diagram, &point) => {}
                Change::Jump => {
                    add_caveat(setting, diagram, value, |at| Caveat::ChangeByJump { at });
                }
            }
        }
        self.add_sample(&to.at.point, is_stable, &to.roots);
    }

    /// A path that turns back and keeps its stability is the curved branch of a pitchfork.
    fn add_turn(&mut self, curve: &mut EquilibriumCurve, [from, to]: [&Node; 2]) {
        let point = path::turning_point(curve, &from.at, &to.at);
        if is_in_bounds(curve, &point) {
            let roots = curve.spectrum_near(&point, &to.roots).unwrap_or_default();
            self.add_sample(&point, count_unstable(curve, &from.roots).1, &roots);
            let tangent = &to.at.point - &from.at.point;
            self.crossings.push(PathPoint { point, tangent });
        }
    }

    /// Unless it repeats the last.
    fn add_sample(&mut self, point: &Vector, is_stable: bool, roots: &[Complex]) {
        let is_repeat = self.branch.samples.last().is_some_and(|last| {
            last.is_stable == is_stable
                && last.value == value_of(point)
                && last.state == state_of(point)
        });
        if !is_repeat {
            self.branch
                .samples
                .push(BranchSample::at(point, is_stable, roots));
        }
    }
}

fn sample(curve: &EquilibriumCurve, node: &Node) -> BranchSample {
    let (_, is_stable) = count_unstable(curve, &node.roots);
    BranchSample::at(&node.at.point, is_stable, &node.roots)
}

/// How many modes clearly grow, and whether all clearly decay.
pub fn count_unstable(curve: &EquilibriumCurve, roots: &[Complex]) -> (usize, bool) {
    let steady = &curve.steady;
    let margin = |root: Complex| NEUTRAL_MARGIN * steady.noise() * modulus(root);
    let grows = |&&root: &&Complex| steady.growth(root) > margin(root);
    let decays = |&root: &Complex| steady.growth(root) < -margin(root);
    (roots.iter().filter(grows).count(), roots.iter().all(decays))
}

fn is_in_bounds(curve: &EquilibriumCurve, point: &Vector) -> bool {
    let padded = |&range: &Range| {
        let slack = EDGE_SLACK * width(range);
        (range.0 - slack, range.1 + slack)
    };
    let bounds: Vec<Range> = curve.bounds.iter().map(padded).collect();
    is_within(state_of(point), &bounds)
}

/// Beside a crossing the search for a neutral mode can stray to the other branch, and so see a jump.
fn is_at_crossing(setting: &Setting, diagram: &Diagram, point: &Vector) -> bool {
    diagram.points.iter().any(|known| {
        let mut variables = known.state.iter().zip(state_of(point)).zip(setting.sizes());
        known.kind.is_crossing()
            && (known.value - value_of(point)).abs() <= SAME_VALUE * setting.width_at(known.value)
            && variables.all(|((a, b), size)| (a - b).abs() <= SAME_SHAPE * size)
    })
}

fn is_same(setting: &Setting, known: &SpecialPoint, other: &SpecialPoint) -> bool {
    /// For a variable near zero, as a share of its size.
    const FLOOR: f64 = 1e-5;

    let mut variables = known.state.iter().zip(&other.state).zip(setting.sizes());
    variables.all(|((a, b), size)| (a - b).abs() <= SAME_SHAPE * a.abs() + FLOOR * size)
        && (known.frequency - other.frequency).abs() <= SAME_SHAPE * known.frequency
        && (known.value - other.value).abs() <= SAME_VALUE * setting.width_at(known.value)
}
