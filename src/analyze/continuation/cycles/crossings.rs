//! The cycles of a family at one value of its parameter.
//!
//! Through a canard explosion the parameter changes by less than its own error. Each time that
//! error changes sign it would pass for one more cycle, so such a stretch is reported as one family
//! instead.

use super::Family;
use crate::analyze::cycle::Cycle;

/// The error of the parameter along a family, as a share of its size: the least that is assumed,
/// and the most.
const LEAST_ERROR: f64 = 3e-11;
const MOST_ERROR: f64 = 1e-8;
/// Near zero the parameter's size counts as this share of its range.
const LEAST_SIZE: f64 = 0.01;
/// Fewer cycles than this at one value are an ordinary crossing or fold.
const LEAST_MEMBERS: usize = 3;
const MOST_CROSSINGS: usize = 12;
/// The error in a crossing, as a share of the step. A finer mesh then takes it further.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone, Default)]
pub struct Crossings {
    pub cycles: Vec<Cycle>,
    /// The cycles, in order, that the parameter cannot tell apart at this value.
    pub unresolved: Vec<Cycle>,
}

impl Family {
    /// The cycles at this value of the parameter.
    pub fn at(&self, value: f64) -> Crossings {
        let offset = |cycle: &Cycle| cycle.value - value;
        let unresolved = self.unresolved(value);
        let crosses = |&index: &usize| {
            let is_resolved = !unresolved.contains(&index) && !unresolved.contains(&(index + 1));
            offset(&self.cycles[index]) * offset(&self.cycles[index + 1]) < 0.0 && is_resolved
        };

        // A cycle that is not found again is shown by the nearer of its neighbours.
        let crossing = |index: usize| {
            self.locate_finely(index, TOLERANCE, offset)
                .unwrap_or_else(|_| {
                    let is_first_nearer =
                        offset(&self.cycles[index]).abs() < offset(&self.cycles[index + 1]).abs();
                    self.cycles[index + usize::from(!is_first_nearer)].clone()
                })
        };
        let is_hit =
            |&index: &usize| offset(&self.cycles[index]) == 0.0 && !unresolved.contains(&index);
        let hits = (0..self.cycles.len()).filter(is_hit);
        let cycles = (0..self.steps.len())
            .filter(crosses)
            .take(MOST_CROSSINGS)
            .map(crossing)
            .chain(hits.map(|index| self.cycles[index].clone()))
            .collect();
        let unresolved = unresolved.iter().map(|&index| self.cycles[index].clone());
        Crossings {
            cycles,
            unresolved: unresolved.collect(),
        }
    }

    /// The least difference in the parameter that means anything near `value`.
    pub fn resolution(&self, value: f64) -> f64 {
        let size = value.abs().max(LEAST_SIZE * self.scale.width_at(value));
        let largest_false_turn = self
            .cycles
            .windows(3)
            .map(false_turn)
            .filter(|&turn| turn < MOST_ERROR * size)
            .fold(0.0, f64::max);
        (2.0 * largest_false_turn).max(LEAST_ERROR * size)
    }

    /// The indices of the cycles that the parameter cannot tell apart at `value`.
    pub fn unresolved(&self, value: f64) -> Vec<usize> {
        let resolution = self.resolution(value);
        let gap = |index: usize| (self.cycles[index].value - value).abs();
        // A stretch ends only where it is clearly off, so that the error cannot cut it in two.
        let is_near = |index: usize| gap(index) <= 2.0 * resolution;

        let indices: Vec<usize> = (0..self.cycles.len()).collect();
        let mut unresolved = Vec::new();
        for stretch in indices.chunk_by(|&a, &b| is_near(a) == is_near(b)) {
            let members = stretch.iter().filter(|&&index| gap(index) <= resolution);
            if members.count() >= LEAST_MEMBERS {
                unresolved.extend(stretch);
            }
        }
        unresolved
    }

    /// The parameter's value at each cycle, with its error evened out: a level stretch is at one
    /// value, which is that of a point in `known` if there is one.
    pub fn levels(&self, known: &[f64]) -> Vec<f64> {
        let resolution = self.resolution(self.cycles[self.cycles.len() / 2].value);
        let mut levels: Vec<f64> = Vec::new();
        for cycle in &self.cycles {
            let mut candidates = known.iter().chain(levels.last()).copied();
            let level = candidates.find(|level| (cycle.value - level).abs() <= resolution);
            levels.push(level.unwrap_or(cycle.value));
        }
        levels
    }
}

/// The parameter turns back only where stability changes. Any other turn among three cycles in a
/// row shows its error. This is the size of that turn, or zero.
fn false_turn(three: &[Cycle]) -> f64 {
    let first = three[1].value - three[0].value;
    let second = three[2].value - three[1].value;
    let is_stable = three[0].is_stable();
    let keeps_stability = three.iter().all(|cycle| cycle.is_stable() == is_stable);
    if keeps_stability && first * second < 0.0 {
        first.abs().min(second.abs())
    } else {
        0.0
    }
}
