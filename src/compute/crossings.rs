//! The cycles that the families of a continuation have at the present value of its parameter.

use std::hash::Hash;

use super::context::{Context, FamilySource};
use super::diagram::diagram;
use super::error::JobError;
use super::families::{ExplosionSearch, explosion};
use super::input::Float;
use super::request::{Progress, Request, SlowRequest};
use super::result::{Latest, Shared};
use crate::analyze::continuation::{Crossings, Diagram, Family};
use crate::solve::Cancel;

/// The source's parameter and its cycles, once it has followed its families to their ends.
pub fn crossings(context: &Context, source: &FamilySource) -> Option<(usize, Latest<Crossings>)> {
    let values = context.problem.values();
    let (param, families) = match *source {
        FamilySource::Diagram { param, .. } => {
            let latest = diagram(context, param);
            let slider = context.scene.full_scale(&context.problem, param);
            if latest.progress.is_some() || !slider.contains(values[param]) {
                return None;
            }
            (param, Families::OfDiagram(latest.current()?.clone()))
        }
        FamilySource::Explosion { param } => {
            let search = explosion(context, param).current()?.clone();
            search.found()?;
            (param, Families::OfExplosion(search))
        }
    };

    let request = CrossFamilies {
        families,
        param,
        value: Float(values[param]),
    };
    let latest = if are_quick(context) || request.families.as_slice().is_empty() {
        Latest {
            value: Some(context.quick(request)),
            ..Latest::NONE
        }
    } else {
        context.slow(request)
    };
    Some((param, latest))
}

/// Each cycle is solved anew. But for a planar flow they may be many and long, and a drag must not wait.
fn are_quick(context: &Context) -> bool {
    context.model().abilities().has_unbroken_orbits && context.totals.free().len() <= 2
}

#[derive(Hash)]
enum Families {
    OfDiagram(Shared<Diagram>),
    OfExplosion(Shared<ExplosionSearch>),
}

impl Families {
    fn as_slice(&self) -> &[Family] {
        match self {
            Families::OfDiagram(diagram) => &diagram.families,
            Families::OfExplosion(search) => match search.found() {
                Some(found) => std::slice::from_ref(&found.family),
                None => &[],
            },
        }
    }
}

#[derive(Hash)]
struct CrossFamilies {
    families: Families,
    param: usize,
    value: Float,
}

impl Request for CrossFamilies {
    type Output = Crossings;

    fn compute(&self, cancel: &Cancel) -> Crossings {
        let mut all = Crossings::default();
        for family in self.families.as_slice() {
            if cancel.is_due() {
                break;
            }
            let crossings = family.at(self.value.0);
            all.cycles.extend(crossings.cycles);
            all.unresolved.extend(crossings.unresolved);
        }
        all
    }
}

impl SlowRequest for CrossFamilies {
    type Output = Crossings;

    fn subject(&self) -> impl Hash {
        self.param
    }

    fn run(&self, progress: &Progress<Crossings>) -> Result<Crossings, JobError> {
        let crossings = self.compute(progress.cancel);
        progress
            .cancel
            .check()
            .map_err(crate::analyze::Error::from)?;
        Ok(crossings)
    }
}
