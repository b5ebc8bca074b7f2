//! The cycles and attractors at the present values, gathered from all that the picture has found.
//! The status sentence and every view take them from here.

use std::sync::Arc;

use super::context::Context;
use super::crossings::crossings;
use super::long_run::census;
use super::ranges::search_ranges;
use crate::analyze::attractors::Census;
use crate::analyze::cycle::Cycle;
use crate::analyze::fate::Verdict;
use crate::analyze::structure::has_amounts;
use crate::analyze::{reach, width};

/// A cycle whose leading multiplier has a logarithm above this is at a bifurcation, where another
/// family has the same cycle.
const CLEARLY_STABLE: f64 = -1e-6;
/// An orbit that was not solved as a cycle misses its extremes by up to this share of their swing,
/// and its period by this share.
const ROUGH_SWING: f64 = 0.15;
const ROUGH_PERIOD: f64 = 0.02;
/// For a variable that stands still or is zero, as a share of its size.
const FLOOR: f64 = 1e-3;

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
    let mut found: Vec<Arc<Cycle>> = Vec::new();
    let mut has_families = false;
    for source in &context.family_sources {
        let Some((param, latest)) = crossings(context, source) else {
            continue;
        };
        let Some(crossings) = latest.value else {
            continue;
        };
        has_families = true;
        cycles.is_stale |= latest.is_stale;
        found.extend(crossings.cycles.iter().cloned().map(Arc::new));
        if !crossings.unresolved.is_empty() && !latest.is_stale {
            cycles.unresolved = Some(UnresolvedFamily {
                param,
                cycles: crossings.unresolved.clone(),
            });
        }
    }

    // The census solves the cycles of no other kind of model.
    if !context.model().abilities().has_unbroken_orbits {
        cycles.isolated = distinct(context, found);
        return cycles;
    }
    let latest = census(context);
    let is_superseded = has_families && (latest.is_stale || cycles.is_stale);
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
pub fn attractor_count(
    context: &Context,
    census: &Census,
    cycles: &Cycles,
    others: &[Verdict],
) -> usize {
    let mut census = census.clone();
    for attractor in others {
        census.add(attractor);
    }
    let is_further = |cycle: &&Arc<Cycle>| {
        let mut attractors = census.attractors.iter();
        is_attractor(context, cycle)
            && !attractors.any(|known| may_be(known, cycle, &census.sizes))
            && census.position(&as_verdict(cycle)).is_none()
    };
    let mut count = census.attractors.len();
    if !cycles.is_stale {
        count += cycles.isolated.iter().filter(is_further).count();
    }
    count
}

/// A cycle of negative amounts solves the equations, but stands for nothing.
fn is_attractor(context: &Context, cycle: &Cycle) -> bool {
    let leading = cycle.multipliers.first();
    let is_negative = |&range: &(f64, f64)| range.0 < -FLOOR * reach(range);
    leading.is_some_and(|multiplier| multiplier.log_modulus < CLEARLY_STABLE)
        && !(cycle.ranges.iter().any(is_negative) && has_amounts(&context.problem))
}

/// Whether an orbit's end may be this cycle. Beside a flip it may be taken to go round twice, and in
/// a window of chaos or beside a torus it may be slow to settle.
fn may_be(attractor: &Verdict, cycle: &Cycle, sizes: &[f64]) -> bool {
    if let Some(solved) = &attractor.cycle {
        return solved.resembles(cycle, sizes);
    }
    let fits = |period: f64| {
        let ratio = period.max(cycle.period) / period.min(cycle.period);
        (ratio - 1.0).abs().min((ratio - 2.0).abs()) <= ROUGH_PERIOD
    };
    let has_same_swing = |variable: usize| {
        let own = cycle.ranges[variable];
        let theirs = attractor.ranges[variable];
        let gap = (own.0 - theirs.0).abs().max((own.1 - theirs.1).abs());
        gap <= ROUGH_SWING * width(own).max(width(theirs)) + FLOOR * sizes[variable]
    };
    attractor.period().is_none_or(fits) && (0..sizes.len()).all(has_same_swing)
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
