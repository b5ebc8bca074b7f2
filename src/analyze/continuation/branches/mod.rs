//! Branches of equilibria and fixed points along one parameter.
//!
//! Each equilibrium that a search finds at a number of values starts a path, unless it lies on one
//! already. So the user gives no starting point, and an isolated branch is found too.
//!
//! | Module | Job |
//! |---|---|
//! | `seeds` | The equilibria from which paths start, and the ranges that they show |
//! | `preview` | A first branch to look at meanwhile |
//! | `tracing` | From those to paths, and from paths to a diagram |
//! | `curve` | The equations that `path` follows |
//! | `roots` | The characteristic roots along a path |
//! | `watch` | Shortens the steps in which two bifurcations could cancel |
//! | `stability` | The stability along a path, and the steps in which it changes |
//! | `change` | Locates and names such a change |
//! | `reduced` | Tells a fold, a transcritical point and a pitchfork apart |
//! | `crossing` | Switches onto the branch that crosses there |
//! | `within` | Cuts a branch to the ranges |
//! | `ends` | Accounts for the paths that stop short |
//! | `unseen` | The equilibria that only cycles have come upon |

mod change;
mod crossing;
mod curve;
mod ends;
mod preview;
mod reduced;
mod roots;
mod seeds;
mod stability;
mod tracing;
mod unseen;
mod watch;
mod within;

use self::curve::EquilibriumCurve;
pub use self::curve::{SCALE_PER_VALUE, is_within, state_scales};
use self::seeds::{Seeds, Spacing};
use self::tracing::Tracing;
pub use self::unseen::add_those_met_by_cycles;
use super::caveat::{Caveat, ParamValue};
use super::{Diagram, Ending, Publish, Seed, Setting};
use crate::analyze::Outcome;
use crate::analyze::algebra::Vector;
use crate::solve::Complex;

/// The diagram's ranges hold the equilibria at this share of the seeds' values. At the others a
/// branch may be on its way to infinity.
const SHOWN_SHARE: f64 = 0.6;

/// The equilibrium at one value of the parameter.
#[derive(Clone, Debug)]
pub struct BranchSample {
    pub value: f64,
    pub state: Vec<f64>,
    pub is_stable: bool,
    /// The leading eigenvalues, multipliers or rightmost roots, the most unstable first. Empty if
    /// they are not known.
    pub roots: Vec<Complex>,
}

impl BranchSample {
    fn at(point: &Vector, is_stable: bool, roots: &[Complex]) -> Self {
        /// A pair that would be parted is left out.
        const MOST_ROOTS: usize = 12;

        let parts_pair = roots.get(MOST_ROOTS).is_some_and(|next| next.im < 0.0);
        let kept = roots.len().min(MOST_ROOTS - usize::from(parts_pair));
        Self {
            value: value_of(point),
            state: state_of(point).to_vec(),
            is_stable,
            roots: roots[..kept].to_vec(),
        }
    }

    fn point(&self) -> Vector {
        let unknowns = self.state.iter().copied().chain([self.value]);
        Vector::from_iterator(self.state.len() + 1, unknowns)
    }
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// Two or more, in order along the branch, with its special points among them. Where stability
    /// changes, the point is given once for each side.
    pub samples: Vec<BranchSample>,
    /// At the first sample, and at the last.
    pub ends: [Ending; 2],
}

impl Branch {
    /// The first and the last.
    pub fn end_samples(&self) -> [&BranchSample; 2] {
        [&self.samples[0], &self.samples[self.samples.len() - 1]]
    }
}

/// A diagram with all but its cycles.
pub fn trace(setting: &Setting) -> Outcome<Diagram> {
    trace_in_stages(setting, &[], &|_| ())
}

/// [`trace`], with the branches on which the orbits of the `given` seeds come to rest.
pub fn trace_in_stages(setting: &Setting, given: &[Seed], publish: Publish) -> Outcome<Diagram> {
    if preview::is_worthwhile(setting) {
        publish(&|| preview::diagram(setting).unwrap_or_default());
    }
    trace_from(
        setting,
        Seeds::find(setting, Spacing::Fine)?,
        given,
        publish,
    )
}

/// [`trace`] with a fraction of the search, for one of many lines across a plane.
pub fn trace_coarsely(setting: &Setting) -> Outcome<Diagram> {
    trace_from(
        setting,
        Seeds::find(setting, Spacing::Coarse)?,
        &[],
        &|_| (),
    )
}

fn trace_from(
    setting: &Setting,
    seeds: Seeds,
    given: &[Seed],
    publish: Publish,
) -> Outcome<Diagram> {
    // The bounds must hold the user's equilibria too.
    let mut resting = Vec::new();
    let mut all = seeds.clone();
    for (index, seed) in given.iter().enumerate() {
        if let Some(point) = seeds::resting_point(setting, seed)? {
            all.add(point.clone());
            resting.push((index, point));
        }
    }

    let ranges = seeds.widen(&setting.ranges, SHOWN_SHARE);
    let mut tracing = Tracing::new(EquilibriumCurve::new(setting, &all), ranges, publish);
    tracing.add_all(seeds.all())?;
    for (index, point) in &resting {
        tracing.add_given(*index, point)?;
    }

    let mut diagram = tracing.finish();
    let is_asked = |point: &Vector| setting.asked.contains(value_of(point));
    if diagram.branches.is_empty() && seeds.all().any(is_asked) {
        diagram.caveats.push(Caveat::NotIsolated);
    }
    Ok(diagram)
}

/// A point of a branch is the state and then the parameter's value.
fn state_of(point: &Vector) -> &[f64] {
    &point.as_slice()[..point.len() - 1]
}

fn value_of(point: &Vector) -> f64 {
    point[point.len() - 1]
}

/// Adds a caveat about one value, unless the diagram has the same sentence already. At an edge there
/// is nothing beyond to warn about.
fn add_caveat(
    setting: &Setting,
    diagram: &mut Diagram,
    value: f64,
    caveat_at: impl FnOnce(ParamValue) -> Caveat,
) {
    /// A value below this share of the range is a zero with its error, and is written as zero.
    const SHOWN_AS_ZERO: f64 = 1e-9;

    if setting.is_at_edge(value) {
        return;
    }
    let is_zero = value.abs() < SHOWN_AS_ZERO * setting.width_at(value);
    let caveat = caveat_at(setting.named(if is_zero { 0.0 } else { value }));
    diagram.caveats.push(caveat);
    Caveat::drop_repeats(&mut diagram.caveats);
}
