//! A family of cycles, cut where its stability changes.

use crate::analyze::continuation::{Diagram, Family};
use crate::analyze::cycle::Cycle;
use crate::analyze::width;

/// The way from one cycle to the next through a bifurcation between them is at most this many
/// times the direct one…
const LONGEST_DETOUR: f64 = 1.5;
/// …give or take this, for a family whose shape stands still.
const LEAST_DISTANCE: f64 = 1e-6;

pub struct Stretch<'a> {
    pub is_stable: bool,
    /// Each with the parameter's value, whose error is evened out.
    pub members: Vec<(f64, &'a Cycle)>,
}

/// The bifurcation at which two stretches meet belongs to both, if it has been located.
pub fn of_family<'a>(diagram: &'a Diagram, family: &'a Family) -> Vec<Stretch<'a>> {
    let points = diagram.points.iter();
    let special: Vec<&Cycle> = points.filter_map(|point| point.cycle.as_ref()).collect();
    let special_values: Vec<f64> = special.iter().map(|cycle| cycle.value).collect();

    let mut stretches: Vec<Stretch> = Vec::new();
    for (cycle, value) in family.cycles.iter().zip(family.levels(&special_values)) {
        let is_stable = cycle.is_stable();
        let mut members = Vec::new();
        if let Some(last) = stretches.last_mut() {
            if last.is_stable == is_stable {
                last.members.push((value, cycle));
                continue;
            }
            let (_, before) = last.members[last.members.len() - 1];
            let is_here = |special: &&&Cycle| lies_between(family, [before, cycle], special);
            if let Some(&special) = special.iter().find(is_here) {
                last.members.push((special.value, special));
                members.push((special.value, special));
            }
        }
        members.push((value, cycle));
        stretches.push(Stretch { is_stable, members });
    }
    stretches
}

fn lies_between(family: &Family, [from, to]: [&Cycle; 2], cycle: &Cycle) -> bool {
    let detour = distance(from, cycle) + distance(cycle, to);
    let is_on_the_way = detour <= LONGEST_DETOUR * distance(from, to) + LEAST_DISTANCE;

    // At a fold the parameter goes beyond both neighbours, by less than the steps around them.
    let steps = family.cycles.windows(2);
    let longest_step = steps.fold(0.0, |longest: f64, pair| {
        longest.max((pair[1].value - pair[0].value).abs())
    });
    is_on_the_way && (cycle.value - from.value).abs() <= longest_step
}

/// By their periods and extremes, in shares of the period and of each variable's size.
fn distance(a: &Cycle, b: &Cycle) -> f64 {
    let mut sum = (a.period / b.period).ln().abs();
    for (&a, &b) in a.ranges.iter().zip(&b.ranges) {
        let size = width(a).max(width(b)).max(a.1.abs()).max(b.1.abs());
        if size > 0.0 {
            sum += ((a.0 - b.0).abs() + (a.1 - b.1).abs()) / size;
        }
    }
    sum
}
