//! How equilibria and cycles change with parameters, and the points where their nature changes.

mod branches;
mod caveat;
mod crossings;
mod cycles;
pub mod double_hopf;
pub mod explosion;
pub mod loci;
mod normal_form;
mod path;
mod special;
#[cfg(test)]
mod tests;

pub use branches::Branch;
#[cfg(test)]
pub use branches::Rest;
pub use caveat::Caveat;
pub use normal_form::Criticality;
// BRIDGE
pub use crossings::Crossings;
pub use cycles::{Ending, Family};
#[allow(dead_code, unused_imports)]
pub use {super::bridges::diagram, SpecialPoint as Special};

use super::cycle::Cycle;
use super::totals::Totals;
use super::{Range, Scale, extent};
use crate::analyze::Outcome;
use crate::solve::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bifurcation {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
    CycleFold,
    Flip,
    NeimarkSacker,
}

impl Bifurcation {
    pub fn id(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Hopf => "hopf",
            Self::CycleFold => "cycle-fold",
            Self::Flip => "flip",
            Self::NeimarkSacker => "neimark-sacker",
        }
    }
}

#[derive(Clone, Debug)]
pub struct SpecialPoint {
    pub kind: Bifurcation,
    pub value: f64,
    /// The equilibrium, or for a cycle its point at which the first variable is largest.
    pub state: Vec<f64>,
    /// At a Hopf or Neimark–Sacker point, the angular frequency of the new oscillation.
    pub frequency: f64,
    /// At a Hopf point: `subcritical`, `supercritical` or `degenerate`.
    // BRIDGE
    #[allow(dead_code)]
    pub criticality_v2: Option<Criticality>,
    // BRIDGE
    #[allow(dead_code, unused_imports)]
    pub criticality: Option<&'static str>,
    pub cycle: Option<Cycle>,
}

/// The middle of a range is often a special value such as zero, at which a model has totals that it otherwise lacks.
const OFF_CENTRE: f64 = 0.4937;

/// One parameter over a range, and the variables' ranges.
#[derive(Clone)]
struct Setting {
    problem: Problem,
    param: usize,
    /// A little wider than the range that was asked for.
    scale: Scale,
    asked: Scale,
    ranges: Vec<Range>,
}

impl Setting {
    fn new(problem: &Problem, param: usize, scale: Scale) -> Outcome<Self> {
        if param >= problem.model().param_count {
            return Err(super::Error::NotAParameter {
                name: problem.name(param).to_owned(),
            });
        } else if !problem.model().is_autonomous() {
            return Err(super::Error::NoBranches);
        }
        // A magnified range is too narrow to take steps in; the results are cut back to it afterwards.
        let pad = (1e-3 * (scale.high - scale.low))
            .max(1e-3 * scale.low.abs().max(scale.high.abs()) - (scale.high - scale.low));
        let keeps_sign = |end: f64, padded: f64| {
            if end * padded > 0.0 && !scale.log {
                padded
            } else {
                end * (1.0 + 1e-3 * (padded - end).signum() * end.signum())
            }
        };
        let padded = Scale {
            low: keeps_sign(scale.low, scale.low - pad),
            high: keeps_sign(scale.high, scale.high + pad),
            ..scale
        };
        let along = [0.0, 0.5, 1.0]
            .map(|share| extent::search_ranges(&problem.with(param, scale.at(share))));
        let hull = |variable: usize| {
            super::range_of(
                along
                    .iter()
                    .flat_map(|ranges| [ranges[variable].0, ranges[variable].1]),
            )
        };
        let problem = problem
            .with(param, scale.at(OFF_CENTRE))
            .with_tolerance(problem.tolerance.min(1e-11));
        Ok(Self {
            ranges: (0..along[0].len()).map(hull).collect(),
            problem,
            param,
            scale: padded,
            asked: scale,
        })
    }

    fn named(&self, value: f64) -> caveat::ParamValue {
        caveat::ParamValue {
            name: self.problem.name(self.param).to_owned(),
            value,
        }
    }

    fn sizes(&self) -> Vec<f64> {
        self.ranges
            .iter()
            .map(|&range| super::width(range))
            .collect()
    }
}

/// The size of the whole scale as seen from one value on it.
fn local_width(scale: Scale, value: f64) -> f64 {
    if scale.log {
        value.abs().max(scale.low) * (scale.high / scale.low).ln()
    } else {
        scale.high - scale.low
    }
}

#[derive(Clone, Default)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    pub families: Vec<Family>,
    /// In ascending order of value.
    pub points: Vec<SpecialPoint>,
    /// Where the diagram is incomplete, and why.
    pub caveats_v2: Vec<Caveat>,
    // BRIDGE
    #[allow(dead_code, unused_imports)]
    pub caveats: Vec<String>,
    /// Where most of the equilibria lie. A branch may run far beyond on its way to infinity.
    pub ranges: Vec<Range>,
}

/// The branches of equilibria and, for a plain flow, of cycles. `publish` sees the equilibria first.
pub fn diagram_v2(
    problem: &Problem,
    param: usize,
    scale: Scale,
    mut publish: impl FnMut(&Diagram),
) -> Outcome<Diagram> {
    let setting = Setting::new(problem, param, scale)?;
    let mut diagram = branches::trace(&setting)?;
    let slack = 1e-9 * (scale.high - scale.low);
    let tidied = |mut diagram: Diagram| {
        diagram
            .points
            .retain(|point| scale.low - slack <= point.value && point.value <= scale.high + slack);
        diagram.points.sort_by(|a, b| a.value.total_cmp(&b.value));
        diagram
    };
    if problem.model().is_plain_flow() && Totals::of(&setting.problem).free().len() > 1 {
        publish(&tidied(diagram.clone()));
        cycles::add_families(&setting, &mut diagram)?;
    }
    Ok(tidied(diagram))
}
