//! The solutions of a diagram, in pieces that each lie on one branch and have one stability.

use std::sync::Arc;

use crate::analyze::continuation::{Branch, Diagram, Ending, Family, SpecialPoint};
use crate::figure::{Entry, Motion, Solution};
use crate::solve::Complex;
use crate::views::parts::stretches::{self, Stretch};

pub struct Piece {
    pub is_stable: bool,
    /// Never empty.
    pub solutions: Vec<Arc<Solution>>,
    /// How many of them are its own. One more joins its line to the next piece.
    own: usize,
}

impl Piece {
    pub fn members(&self) -> &[Arc<Solution>] {
        &self.solutions[..self.own]
    }

    pub fn is_of_cycles(&self) -> bool {
        self.solutions[0].cycle().is_some()
    }
}

/// If the diagram `is_growing`, its last family has no ends yet.
pub fn of_diagram(diagram: &Diagram, is_growing: bool) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (branch, number) in diagram.branches.iter().zip(1..) {
        let solutions = of_branch(branch, number);
        pieces.extend(split(&solutions, stretches::of_branch(branch)));
    }
    for (index, family) in diagram.families.iter().enumerate() {
        let has_ends = !is_growing || index + 1 < diagram.families.len();
        let solutions = of_family(family, diagram.branches.len() + index + 1, has_ends);
        pieces.extend(split(&solutions, stretches::of_family(family)));
    }
    pieces
}

pub fn entry(diagram: &Diagram, point: &SpecialPoint) -> Entry {
    let index = diagram.branch_of(point);
    let motion = match &point.cycle {
        Some(cycle) => Motion::Cycle(cycle.clone()),
        None => {
            let branch = index.and_then(|index| diagram.branches.get(index));
            Motion::Rest {
                state: point.state.clone(),
                roots: branch.map_or(Vec::new(), |branch| roots_at(branch, point)),
            }
        }
    };
    let solution = Solution {
        value: point.value,
        motion,
        branch: index.map(|index| index + 1),
        is_stable: None,
        ending: None,
    };
    Entry {
        point: point.clone(),
        solution: Arc::new(solution),
    }
}

/// A special point is one of its branch's samples.
fn roots_at(branch: &Branch, point: &SpecialPoint) -> Vec<Complex> {
    let distances = branch.samples.iter().map(|sample| {
        let pairs = sample.state.iter().zip(&point.state);
        let in_state: f64 = pairs.map(|(a, b)| (a - b).abs()).sum();
        (in_state + (sample.value - point.value).abs(), sample)
    });
    let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or(Vec::new(), |(_, sample)| sample.roots.clone())
}

fn split(solutions: &[Arc<Solution>], stretches: Vec<Stretch>) -> impl Iterator<Item = Piece> {
    stretches.into_iter().map(|stretch| Piece {
        is_stable: stretch.is_stable,
        own: stretch.members.len(),
        solutions: solutions[stretch.line].to_vec(),
    })
}

fn of_branch(branch: &Branch, number: usize) -> Vec<Arc<Solution>> {
    let mut solutions = Vec::new();
    for (index, sample) in branch.samples.iter().enumerate() {
        solutions.push(Arc::new(Solution {
            value: sample.value,
            motion: Motion::Rest {
                state: sample.state.clone(),
                roots: sample.roots.clone(),
            },
            branch: Some(number),
            is_stable: Some(sample.is_stable),
            ending: ending_at(index, branch.samples.len(), &branch.ends),
        }));
    }
    solutions
}

/// The error in their parameter is evened out, so that a canard explosion stands upright.
fn of_family(family: &Family, number: usize, has_ends: bool) -> Vec<Arc<Solution>> {
    let marked: Vec<f64> = family.marked().map(|(_, cycle)| cycle.value).collect();
    let mut solutions = Vec::new();
    for (index, value) in family.levels(&marked).into_iter().enumerate() {
        let ending = ending_at(index, family.cycles.len(), &family.ends);
        solutions.push(Arc::new(Solution {
            value,
            motion: Motion::Cycle(family.cycles[index].clone()),
            branch: Some(number),
            is_stable: stretches::stability_in(family, index),
            ending: if has_ends { ending } else { None },
        }));
    }
    solutions
}

/// Of a branch of one point, a lost end matters most.
fn ending_at(index: usize, count: usize, [first, last]: &[Ending; 2]) -> Option<Ending> {
    let is_last = index + 1 == count;
    if index == 0 && (!is_last || first.loss().is_some()) {
        Some(first.clone())
    } else {
        is_last.then(|| last.clone())
    }
}
