//! The cycles of a family at one value of its parameter.
//!
//! Through a canard explosion the parameter changes by less than its own error. Each time that error changes sign
//! it would pass for one more cycle, so such a stretch is reported as one family instead.

use super::Family;
use crate::analyze::cycle::Cycle;

/// The error of the parameter along a family, as a share of its size: the least that is assumed, and the most.
const LEAST_ERROR: f64 = 3e-11;
const MOST_ERROR: f64 = 1e-8;
/// Fewer cycles than this at one value are an ordinary crossing or fold.
const LEAST_MEMBERS: usize = 3;
const MOST_CROSSINGS: usize = 12;

#[derive(Clone, Default)]
pub struct Crossings {
    pub cycles: Vec<Cycle>,
    /// The cycles, in order, that the parameter cannot tell apart at this value.
    pub unresolved: Vec<Cycle>,
}

impl Family {
    /// The least difference in the parameter that means anything near `value`.
    pub fn resolution(&self, value: f64) -> f64 {
        let size = value.abs().max(0.01 * self.width);
        // The parameter turns back only where stability changes. Any other turn shows its error.
        let wobble = |three: &[Cycle]| {
            let (first, second) = (
                three[1].value - three[0].value,
                three[2].value - three[1].value,
            );
            let is_alike = three
                .iter()
                .all(|cycle| cycle.is_stable() == three[0].is_stable());
            if is_alike && first * second < 0.0 {
                first.abs().min(second.abs())
            } else {
                0.0
            }
        };
        let wobbles = self
            .cycles
            .windows(3)
            .map(wobble)
            .filter(|&wobble| wobble < MOST_ERROR * size);
        (2.0 * wobbles.fold(0.0, f64::max)).max(LEAST_ERROR * size)
    }

    /// The indices of the cycles that the parameter cannot tell apart at `value`.
    pub(super) fn unresolved(&self, value: f64) -> Vec<usize> {
        let resolution = self.resolution(value);
        let gap = |index: usize| (self.cycles[index].value - value).abs();
        let indices: Vec<usize> = (0..self.cycles.len()).collect();
        // A stretch ends only where it is clearly off, so that the error cannot cut it in two.
        let stretches =
            indices.chunk_by(|&a, &b| (gap(a) <= 2.0 * resolution) == (gap(b) <= 2.0 * resolution));
        let is_level = |stretch: &&[usize]| {
            stretch
                .iter()
                .filter(|&&index| gap(index) <= resolution)
                .count()
                >= LEAST_MEMBERS
        };
        stretches.filter(is_level).flatten().copied().collect()
    }

    /// The parameter's value at each cycle, with its error evened out: a level stretch is at one value, which is
    /// that of a point in `known` if there is one.
    pub fn levels(&self, known: &[f64]) -> Vec<f64> {
        let resolution = self.resolution(self.cycles[self.cycles.len() / 2].value);
        let mut levels: Vec<f64> = Vec::new();
        for cycle in &self.cycles {
            let level = known
                .iter()
                .chain(levels.last())
                .find(|level| (cycle.value - **level).abs() <= resolution);
            levels.push(level.copied().unwrap_or(cycle.value));
        }
        levels
    }

    pub fn at(&self, value: f64) -> Crossings {
        let offset = |cycle: &Cycle| cycle.value - value;
        let unresolved = self.unresolved(value);
        let crosses = |&index: &usize| {
            let changes_side =
                (offset(&self.cycles[index]) > 0.0) != (offset(&self.cycles[index + 1]) > 0.0);
            changes_side && !unresolved.contains(&index) && !unresolved.contains(&(index + 1))
        };
        let crossings = (0..self.cycles.len() - 1)
            .filter(crosses)
            .take(MOST_CROSSINGS);
        Crossings {
            cycles: crossings
                .filter_map(|index| self.locate(index, 1e-4, offset))
                .collect(),
            unresolved: unresolved
                .iter()
                .map(|&index| self.cycles[index].clone())
                .collect(),
        }
    }
}
