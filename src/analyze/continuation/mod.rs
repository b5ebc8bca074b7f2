//! How equilibria and cycles change with parameters, and the points where their nature changes.
//!
//! | Module | Job |
//! |---|---|
//! | `setting` | A problem with one parameter over a range |
//! | `path` | Pseudo-arclength continuation of any curve |
//! | `branches` | Equilibria along one parameter, and their bifurcations |
//! | `cycles` | Families of cycles along one parameter, and theirs |
//! | `special`, `ending`, `caveat` | What a diagram says of its points, its ends and its gaps |
//! | `normal_form` | The cubic terms at a Hopf point, simple or double |
//! | `explosion` | The canard explosion in a family of cycles |
//! | `neutral` | The equations of an equilibrium with neutral modes |
//! | `loci` | Curves of bifurcations in two parameters |
//! | `double_hopf` | Curves on which two frequencies are neutral at once |

mod branches;
mod caveat;
mod cycles;
pub mod double_hopf;
mod ending;
pub mod explosion;
pub mod loci;
mod neutral;
mod normal_form;
mod path;
mod setting;
mod special;
#[cfg(test)]
mod tests;

pub use self::branches::{Branch, BranchSample};
pub use self::caveat::Caveat;
pub use self::cycles::{Crossings, Family, Seed};
pub use self::ending::{Ending, Loss};
use self::setting::Setting;
pub use self::special::{Bifurcation, Criticality, SpecialPoint};
use super::forcing::{Forcing, ForcingError};
use super::totals::Totals;
use super::{Outcome, Range, Scale};
use crate::solve::Problem;

/// Is offered the diagram as far as it has come, after every step. A stage is built only if it calls
/// for it.
pub type Publish<'a> = &'a dyn Fn(&dyn Fn() -> Diagram);

#[derive(Clone, Default)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    pub families: Vec<Family>,
    /// In ascending order of value.
    pub points: Vec<SpecialPoint>,
    /// Where the diagram is incomplete, and why.
    pub caveats: Vec<Caveat>,
    /// Where most of the equilibria lie. A branch may run far beyond on its way to infinity.
    pub ranges: Vec<Range>,
    /// What has come of the seeds so far, each with its index among them.
    pub seeded: Vec<(usize, Seeded)>,
}

/// What a seed has led to.
#[derive(Clone, Debug, PartialEq)]
pub enum Seeded {
    /// A branch or a family that would else be missing.
    New,
    Known,
    Nowhere(Caveat),
}

impl Diagram {
    /// With only the special points that lie on `scale`, in order.
    fn cut_to(mut self, scale: Scale) -> Self {
        /// A point at an end of the range counts, even if its error puts it this share outside.
        const SLACK: f64 = 1e-9;

        let slack = |end: f64| SLACK * scale.width_at(end);
        let wanted = scale.low - slack(scale.low)..=scale.high + slack(scale.high);
        self.points.retain(|point| wanted.contains(&point.value));
        self.merge_connections(scale);
        self.points.sort_by(|a, b| a.value.total_cmp(&b.value));
        Caveat::drop_repeats(&mut self.caveats);
        self
    }
}

/// The branches of equilibria and of cycles.
pub fn diagram(problem: &Problem, param: usize, scale: Scale) -> Outcome<Diagram> {
    diagram_in_stages(problem, param, scale, &[], &|_| ())
}

/// [`diagram`], with whatever the `seeds` lead to as well. `publish` sees the equilibria first.
pub fn diagram_in_stages(
    problem: &Problem,
    param: usize,
    scale: Scale,
    seeds: &[Seed],
    publish: Publish,
) -> Outcome<Diagram> {
    let setting = Setting::new(problem, param, scale)?;
    let mut diagram = without_cycles(&setting, seeds, &|stage| publish(&|| stage().cut_to(scale)))?;
    if let Some(reason) = why_no_cycles_are_followed(&setting.problem) {
        diagram.caveats.push(Caveat::CyclesNotFollowed { reason });
    } else if can_cycle(&setting.problem) {
        publish(&|| diagram.clone().cut_to(scale));
        diagram = cycles::add_families(&setting, diagram, seeds, publish)?;
        diagram = branches::add_those_met_by_cycles(&setting, diagram)?;
    }
    Ok(diagram.cut_to(scale))
}

/// A diagram without its cycles.
pub fn equilibria(problem: &Problem, param: usize, scale: Scale) -> Outcome<Diagram> {
    let setting = Setting::new(problem, param, scale)?;
    Ok(without_cycles(&setting, &[], &|_| ())?.cut_to(scale))
}

/// The branches of equilibria, of which a forced model has none.
fn without_cycles(setting: &Setting, seeds: &[Seed], publish: Publish) -> Outcome<Diagram> {
    if setting.problem.model().abilities().has_equilibria {
        return branches::trace_in_stages(setting, seeds, publish);
    }
    Ok(Diagram {
        ranges: setting.ranges.clone(),
        ..Diagram::default()
    })
}

fn why_no_cycles_are_followed(problem: &Problem) -> Option<&'static str> {
    if !problem.model().abilities().can_follow_cycles {
        return Some("the model has both lags and events");
    }
    match Forcing::of(problem) {
        Ok(_) | Err(ForcingError::Unforced) => None,
        Err(ForcingError::Unreadable) => {
            Some("an event depends on time, with no period that is stated or could be read")
        }
        Err(ForcingError::Impossible { .. } | ForcingError::Mismatch { .. }) => {
            Some("the model does not repeat after its stated period")
        }
    }
}

/// An unbroken orbit on a line cannot come back.
fn can_cycle(problem: &Problem) -> bool {
    !problem.model().abilities().has_unbroken_orbits || Totals::of(problem).free().len() > 1
}
