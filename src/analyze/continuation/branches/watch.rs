//! Shortens the steps of a path in which two bifurcations could cancel.
//!
//! The test functions are the parameter's slope and the growth of the modes, rank by rank. Where one
//! bends more within a step than it changes, and more than it is away from zero, it may have crossed
//! zero and come back. That holds for a kink as well, where two modes change places.

use super::curve::EquilibriumCurve;
use super::value_of;
use crate::analyze::Outcome;
use crate::analyze::algebra::modulus;
use crate::analyze::continuation::path::{self, Curve, PathPoint};
use crate::analyze::tolerance::NOISE_MARGIN;
use crate::solve::Complex;

/// They bring the longest step down to about 1e-5 of the scales.
const MOST_HALVINGS: usize = 10;
/// In one step, and on a whole path, so that a ragged test cannot use up the time.
const MOST_ADDED_TO_STEP: usize = 40;
const MOST_ADDED: usize = 1000;
/// A parabola can hide two zeros from a factor of 1 on, and a kink from 2.
const CAUTION: f64 = 3.0;
/// Within a step a test is resolved down to this share of its size at the ends. Nearer to a crossing
/// of two branches, its sign is rounding.
const RESOLUTION: f64 = 1e-6;
/// The slope comes from a difference, which magnifies the equations' noise by this much.
const SLOPE_NOISE: f64 = 1e7;
/// Where a step is cut. The second is tried if the first falls on a singular point.
const CUTS: [f64; 2] = [0.5, 0.37];

/// A point of a path with its roots, the most unstable first.
#[derive(Clone)]
pub struct Node {
    pub at: PathPoint,
    pub roots: Vec<Complex>,
    /// The size of each root and of its growth. For a node within a step they are the larger at the
    /// ends of that step, since a shorter step makes no error smaller.
    pub root_sizes: Vec<f64>,
    pub growth_sizes: Vec<f64>,
    /// The parameter's share of the unit tangent, and then each mode's growth.
    tests: Vec<f64>,
}

impl Node {
    pub fn new(curve: &EquilibriumCurve, at: PathPoint, roots: Vec<Complex>) -> Self {
        let heading = at.tangent.component_div(&curve.scales(&at.point));
        let mut tests = vec![value_of(&heading) / heading.norm()];
        tests.extend(roots.iter().map(|&root| curve.steady.growth(root)));
        Self {
            at,
            growth_sizes: tests[1..].iter().map(|growth| growth.abs()).collect(),
            root_sizes: roots.iter().copied().map(modulus).collect(),
            roots,
            tests,
        }
    }

    /// Whether the parameter changes its direction on the way to the next, by more than its noise.
    pub fn turns_before(&self, next: &Self, curve: &EquilibriumCurve) -> bool {
        let [here, there] = [self.tests[0], next.tests[0]];
        here * there < 0.0 && (here - there).abs() > SLOPE_NOISE * curve.steady.noise()
    }
}

/// The same nodes, with more between them where a test comes near zero.
pub fn refined(curve: &mut EquilibriumCurve, nodes: &[Node]) -> Outcome<Vec<Node>> {
    let mut refined = nodes[..nodes.len().min(1)].to_vec();
    for index in 1..nodes.len() {
        curve.setting.problem.cancel.check()?;
        if refined.len() < index + MOST_ADDED {
            let before = index.checked_sub(2).map(|index| &nodes[index]);
            let step = Step {
                floors: floors(curve, &nodes[index - 1], &nodes[index]),
                before,
                ends: [&nodes[index - 1], &nodes[index]],
                after: nodes.get(index + 1),
            };
            refined.extend(step.inner_nodes(curve));
        }
        refined.push(nodes[index].clone());
    }
    Ok(refined)
}

/// For each test, the least value that means anything within a step.
fn floors(curve: &EquilibriumCurve, from: &Node, to: &Node) -> Vec<f64> {
    let noise = curve.steady.noise();
    let largest = from.root_sizes.iter().copied().fold(0.0, f64::max);
    let growths = from.tests.iter().zip(&to.tests).skip(1);
    let floor = |(a, b): (&f64, &f64)| {
        (RESOLUTION * a.abs().max(b.abs())).max(NOISE_MARGIN * noise * largest)
    };
    let mut floors = vec![SLOPE_NOISE * noise];
    floors.extend(growths.map(floor));
    floors
}

fn larger(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a.max(*b)).collect()
}

/// One step of the path as it was followed, with its neighbours.
struct Step<'a> {
    before: Option<&'a Node>,
    ends: [&'a Node; 2],
    after: Option<&'a Node>,
    floors: Vec<f64>,
}

impl Step<'_> {
    fn inner_nodes(&self, curve: &mut EquilibriumCurve) -> Vec<Node> {
        let mut inner: Vec<Node> = Vec::new();
        for _ in 0..MOST_HALVINGS {
            let middles = self.middles(curve, &inner);
            if middles.is_empty() || inner.len() > MOST_ADDED_TO_STEP {
                break;
            }
            for (index, middle) in middles.into_iter().rev() {
                inner.insert(index, middle);
            }
        }
        inner
    }

    /// A node within each doubtful part of the step, with that part's number.
    fn middles(&self, curve: &mut EquilibriumCurve, inner: &[Node]) -> Vec<(usize, Node)> {
        let mut row = vec![self.before, Some(self.ends[0])];
        row.extend(inner.iter().map(Some));
        row.extend([Some(self.ends[1]), self.after]);

        let mut middles = Vec::new();
        for (index, four) in row.windows(4).enumerate() {
            if let &[before, Some(from), Some(to), after] = four
                && (before.is_some_and(|before| self.is_doubtful(curve, [before, from, to]))
                    || after.is_some_and(|after| self.is_doubtful(curve, [after, to, from])))
                && let Some(middle) = self.middle(curve, from, to)
            {
                middles.push((index, middle));
            }
        }
        middles
    }

    /// Whether a test may have zeros between the last two nodes that their signs do not show.
    fn is_doubtful(&self, curve: &EquilibriumCurve, [outer, near, far]: [&Node; 3]) -> bool {
        let scales = curve.scales(&near.at.point);
        let distance = |other: &Node| {
            (&other.at.point - &near.at.point)
                .component_div(&scales)
                .norm()
        };
        let ratio = distance(far) / distance(outer);

        let tests = outer.tests.iter().zip(&near.tests).zip(&far.tests);
        tests
            .zip(&self.floors)
            .any(|(((outer, near), far), &floor)| {
                let change = far - near;
                let bend = (change - (near - outer) * ratio).abs() / 2.0;
                let clearance = near.abs().min(far.abs());
                bend > floor && change.abs().max(clearance) < CAUTION * bend
            })
    }

    fn middle(&self, curve: &mut EquilibriumCurve, from: &Node, to: &Node) -> Option<Node> {
        CUTS.into_iter().find_map(|share| {
            let at = path::within_step(curve, &from.at, &to.at, share)?;
            let roots = curve.spectrum_near(&at.point, &from.roots).ok()?;
            let mut middle = Node::new(curve, at, roots);
            middle.root_sizes = larger(&from.root_sizes, &to.root_sizes);
            middle.growth_sizes = larger(&from.growth_sizes, &to.growth_sizes);
            let tests = middle.tests.iter().zip(&from.tests).zip(&self.floors);
            let has_vanished = tests
                .skip(1)
                .any(|((here, before), &floor)| here.abs() < floor && before.abs() >= floor);
            (!has_vanished).then_some(middle)
        })
    }
}
