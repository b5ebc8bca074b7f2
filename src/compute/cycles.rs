//! The cycles and attractors at the present values, gathered from all that the picture has found.
//! The status sentence and every view take them from here.

use std::sync::Arc;

use super::context::{Context, FamilySource};
use super::families::{ExplosionSearch, diagram, explosion};
use super::input::Float;
use super::long_run::census;
use super::ranges::search_ranges;
use super::request::Request;
use super::result::Shared;
use crate::analyze::attractors::Census;
use crate::analyze::continuation::{Crossings, Diagram, Family};
use crate::analyze::cycle::Cycle;
use crate::analyze::fate::Verdict;
use crate::analyze::width;
use crate::solve::Cancel;

#[derive(Default)]
pub struct Cycles {
    pub isolated: Vec<Arc<Cycle>>,
    pub unresolved: Option<UnresolvedFamily>,
    pub is_stale: bool,
}

/// Cycles that all lie at one value of a parameter, to within rounding.
pub struct UnresolvedFamily {
    pub param: usize,
    pub cycles: Vec<Cycle>,
}

/// From the families that the picture's views have followed, which have the unstable ones, and
/// from the census.
pub fn cycles(context: &Context) -> Cycles {
    let mut cycles = Cycles::default();
    if !context.model().abilities().has_unbroken_orbits {
        return cycles;
    }

    let mut found: Vec<Arc<Cycle>> = Vec::new();
    let mut has_families = false;
    for &source in &context.family_sources {
        let Some((param, crossings)) = crossings(context, source) else {
            continue;
        };
        has_families = true;
        found.extend(crossings.cycles.iter().cloned().map(Arc::new));
        if !crossings.unresolved.is_empty() {
            cycles.unresolved = Some(UnresolvedFamily {
                param,
                cycles: crossings.unresolved.clone(),
            });
        }
    }

    let latest = census(context);
    let is_superseded = has_families && latest.is_stale;
    // Inside an explosion, whatever cycle an orbit finds is one of the family.
    let is_inside_explosion = cycles.unresolved.is_some();
    if let Some(census) = latest.value
        && !is_superseded
        && !is_inside_explosion
    {
        cycles.is_stale = latest.is_stale;
        found.extend(attracting_cycles(&census).cloned());
        found.extend(census.repellers.iter().cloned());
    }

    cycles.isolated = distinct(context, found);
    cycles
}

/// How many attractors there are in the census, among the `cycles`, and in `others`.
pub fn attractor_count(census: &Census, cycles: &Cycles, others: &[Verdict]) -> usize {
    let mut census = census.clone();
    for cycle in cycles.isolated.iter().filter(|cycle| cycle.is_stable()) {
        if !attracting_cycles(&census).any(|known| known.resembles(cycle, &census.sizes)) {
            census.add(&as_verdict(cycle));
        }
    }
    for attractor in others {
        census.add(attractor);
    }
    census.attractors.len()
}

fn attracting_cycles(census: &Census) -> impl Iterator<Item = &Arc<Cycle>> {
    let attractors = census.attractors.iter();
    attractors.filter_map(|attractor| attractor.cycle.as_ref())
}

fn as_verdict(cycle: &Arc<Cycle>) -> Verdict {
    let first_moving = cycle.ranges.iter().position(|&range| width(range) > 0.0);
    Verdict::of_cycle(cycle.clone(), first_moving.unwrap_or(0))
}

/// Each cycle once.
fn distinct(context: &Context, cycles: Vec<Arc<Cycle>>) -> Vec<Arc<Cycle>> {
    let sizes: Vec<f64> = search_ranges(context).iter().copied().map(width).collect();
    let mut distinct: Vec<Arc<Cycle>> = Vec::new();
    for cycle in cycles {
        let is_same = |known: &Arc<Cycle>| {
            known.is_stable() == cycle.is_stable() && known.resembles(&cycle, &sizes)
        };
        if !distinct.iter().any(is_same) {
            distinct.push(cycle);
        }
    }
    distinct
}

/// The source's parameter and its cycles at the present value, once it has followed its families
/// to their ends.
fn crossings(context: &Context, source: FamilySource) -> Option<(usize, Shared<Crossings>)> {
    let values = context.problem.values();
    let (param, families) = match source {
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

    let value = Float(values[param]);
    Some((param, context.quick(CrossFamilies { families, value })))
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
    value: Float,
}

impl Request for CrossFamilies {
    type Output = Crossings;

    fn compute(&self, _cancel: &Cancel) -> Crossings {
        let mut all = Crossings::default();
        for family in self.families.as_slice() {
            let crossings = family.at(self.value.0);
            all.cycles.extend(crossings.cycles);
            all.unresolved.extend(crossings.unresolved);
        }
        all
    }
}
