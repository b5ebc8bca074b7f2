//! Seeds from the families of cycles along a line: one that crosses the box, or a short one that passes
//! close by a point of codimension two.
//!
//! The short line takes the place of a normal form. It crosses the point's Hopf curve, and the small
//! cycles that are born there soon meet the curve that is sought.

use super::budget::Budget;
use super::seed::{Origin, Seed};
use super::track::between;
use crate::analyze::continuation::cycles::{Effort, add_families_with};
use crate::analyze::continuation::loci::{
    Codim2Point, Loci, LocusKind, LocusSample, Plane, ScanLine,
};
use crate::analyze::continuation::{Bifurcation, Diagram, Setting, SpecialPoint, branches};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Outcome, Point};

/// Further flips lie too close to the last to be told apart in a plane.
const DOUBLINGS: usize = 2;
/// The unknowns of all cycles along one line, after which no further family is begun.
const SIZE_OF_LINE: usize = 120_000;
/// It takes about this many cycles to locate a bifurcation.
const CYCLES_PER_POINT: usize = 5;
/// A short line reaches this many times as far to either side as it lies from its point.
const HALF_LENGTH: f64 = 4.0;
/// A Hopf curve runs through a point if it has a sample within this share of the box.
const THROUGH: f64 = 1e-4;

/// The cycles along a line through the box.
pub fn across_box(line: &ScanLine, budget: &Budget) -> Outcome<Diagram> {
    let effort = Effort {
        doublings: DOUBLINGS,
        seeks_orbits: true,
        size: SIZE_OF_LINE,
    };
    with_cycles(line, effort, budget)
}

/// The cycles of a short line's own Hopf point.
pub fn along_short(line: &ScanLine, budget: &Budget) -> Outcome<Diagram> {
    let effort = Effort {
        doublings: 0,
        seeks_orbits: false,
        size: SIZE_OF_LINE,
    };
    with_cycles(line, effort, budget)
}

fn with_cycles(line: &ScanLine, effort: Effort, budget: &Budget) -> Outcome<Diagram> {
    let diagram = add_families_with(&line.setting, line.diagram.clone(), effort)?;
    let size = |cycle: &Cycle| cycle.times.len() * cycle.ranges.len();
    let cycles = diagram.families.iter().flat_map(|family| &family.cycles);
    let located = diagram
        .points
        .iter()
        .filter_map(|point| point.cycle.as_ref());
    budget.spend(cycles.map(size).sum());
    budget.spend(CYCLES_PER_POINT * located.map(size).sum::<usize>());
    Ok(diagram)
}

/// Those within the box, connections first and then the shortest periods.
pub fn seeds(plane: &Plane, line: &ScanLine, diagram: &Diagram) -> Vec<Seed> {
    let seed = |point: &SpecialPoint| {
        let cycle = point.cycle.clone()?;
        let from = beside_branch_point(diagram, point).unwrap_or_else(|| cycle.clone());
        Some(Seed {
            kind: point.kind,
            place: line.place(point.value),
            cycle,
            origin: Origin::Line {
                along: line.along,
                from,
            },
        })
    };
    let mut seeds: Vec<Seed> = diagram.points.iter().filter_map(seed).collect();
    seeds.retain(|seed| plane.contains(seed.place));
    let rank = |seed: &Seed| {
        if seed.kind.is_connection() {
            0.0
        } else {
            seed.cycle.period
        }
    };
    seeds.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    seeds
}

/// At a branch point itself the equations cannot be solved.
fn beside_branch_point(diagram: &Diagram, point: &SpecialPoint) -> Option<Cycle> {
    /// As a share of the family's step.
    const ASIDE: f64 = 0.2;

    diagram.families.iter().find_map(|family| {
        let is_point = |&index: &usize| {
            family.marks[index] == Some(Bifurcation::CycleBranch)
                && family.cycles[index].value == point.value
        };
        let index = (0..family.cycles.len() - 1).find(is_point)?;
        family.between(index, ASIDE).ok()
    })
}

/// Where a Hopf curve leaves a point: a place on it, and the axis that lies most across it.
#[derive(Clone, Copy)]
pub struct Departure {
    place: Point,
    along: usize,
    /// From the point, as a share of the box.
    distance: f64,
}

/// Those of each Hopf curve through a point, on both sides, at this distance or as far as it goes.
pub fn departures(
    plane: &Plane,
    loci: &Loci,
    point: &Codim2Point,
    distance: f64,
) -> Vec<Departure> {
    let hopf = LocusKind::Bifurcation(Bifurcation::Hopf);
    let mut found = Vec::new();
    for curve in loci.curves.iter().filter(|curve| curve.kind == hopf) {
        let samples = &curve.samples;
        let is_at_point =
            |sample: &LocusSample| plane.distance(point.place, sample.place) < THROUGH;
        let mut start = 0;
        for run in samples.chunk_by(|a, b| is_at_point(a) == is_at_point(b)) {
            if is_at_point(&run[0]) {
                let behind: Vec<&LocusSample> = samples[..=start].iter().rev().collect();
                let ahead: Vec<&LocusSample> = samples[start + run.len() - 1..].iter().collect();
                found.extend(
                    [behind, ahead]
                        .iter()
                        .filter_map(|side| departure(plane, side, distance)),
                );
            }
            start += run.len();
        }
    }
    found
}

/// `side` starts at the point.
fn departure(plane: &Plane, side: &[&LocusSample], wanted: f64) -> Option<Departure> {
    /// A curve that is short is left at this share of its reach.
    const WELL_WITHIN: f64 = 0.6;

    let away = |sample: &LocusSample| plane.distance(side[0].place, sample.place);
    let reach = side.iter().map(|sample| away(sample)).fold(0.0, f64::max);
    let distance = wanted.min(WELL_WITHIN * reach);
    let ends = side.windows(2).find(|ends| away(ends[1]) > distance)?;
    let [from, to] = [ends[0].place, ends[1].place];
    let share = (distance - away(ends[0])) / (away(ends[1]) - away(ends[0]));
    let run = plane.distance(from, [to[0], from[1]]);
    let rise = plane.distance(from, [from[0], to[1]]);
    Some(Departure {
        place: between(from, to, share),
        along: usize::from(run > rise),
        distance,
    })
}

impl Departure {
    /// The short line through it, with no Hopf point but the nearest.
    pub fn line(self, plane: &Plane) -> Outcome<ScanLine> {
        let Self { place, along, .. } = self;
        let (param, whole) = plane.axes[along];
        let middle = whole.share(place[along]);
        let half = HALF_LENGTH * self.distance;
        let scale = whole.part((middle - half).max(0.0), (middle + half).min(1.0));
        let setting = Setting {
            problem: plane.problem_at(place),
            param,
            scale,
            asked: scale,
            ranges: plane.ranges.clone(),
        };

        let mut diagram = branches::trace_coarsely(&setting)?;
        let is_hopf = |point: &SpecialPoint| point.kind == Bifurcation::Hopf;
        let gap = |point: &SpecialPoint| (point.value - place[along]).abs();
        let hopf_points = diagram.points.iter().filter(|point| is_hopf(point));
        let least = hopf_points.map(gap).fold(f64::INFINITY, f64::min);
        diagram
            .points
            .retain(|point| !is_hopf(point) || gap(point) == least);
        Ok(ScanLine {
            setting,
            along,
            held: place[1 - along],
            diagram,
        })
    }
}
