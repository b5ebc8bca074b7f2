//! Whether a cycle is one of a family that is known already.
//!
//! Cycles are compared by what no shift in time changes: the parameter, the period, and each
//! variable's extremes and mean.

use super::Family;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::Cycle;
use crate::analyze::tolerance::TINY;
use crate::analyze::{reach, width};

/// Two solutions for one cycle agree to this share of its swings.
const SAME: f64 = 3e-4;
/// A swing counts as at least this share of the variable's size.
const LEAST_SWING: f64 = 0.01;
/// A variable may be zero but for rounding, so a swing counts as this share of the largest too.
const ROUNDING: f64 = 1e-9;
/// Within a step a family keeps this near to the chord, as a share of its length.
const BULGE: f64 = 0.5;
/// The error of the parameter, as a share of its range.
const VALUE_ERROR: f64 = 1e-6;
/// The largest multipliers of two solutions for one cycle agree to this share, once compressed.
const SAME_MULTIPLIER: f64 = 0.1;
/// The error in a located cycle, as a share of the step.
const TOLERANCE: f64 = 1e-4;

/// How `other` differs from `cycle`, in shares of the parameter's `range`, of the period and of the
/// swings.
pub fn difference(cycle: &Cycle, other: &Cycle, range: f64) -> Vector {
    let mut parts = vec![
        (other.value - cycle.value) / range,
        (other.period / cycle.period).ln(),
    ];
    let largest = cycle.ranges.iter().copied().map(reach).fold(0.0, f64::max);
    for (variable, (&own, theirs)) in cycle.ranges.iter().zip(&other.ranges).enumerate() {
        let size = width(own) + LEAST_SWING * reach(own) + ROUNDING * largest + TINY.sqrt();
        let mean = other.means[variable] - cycle.means[variable];
        parts.extend([theirs.0 - own.0, theirs.1 - own.1, mean].map(|change| change / size));
    }
    Vector::from_vec(parts)
}

impl Family {
    pub(super) fn passes_through(&self, cycle: &Cycle) -> bool {
        (0..self.steps.len()).any(|index| self.length_of(index, cycle).is_some())
    }

    /// The length at which the step after `index` passes through a cycle, if it does.
    pub(super) fn length_of(&self, index: usize, cycle: &Cycle) -> Option<f64> {
        let [from, to] = [&self.cycles[index], &self.cycles[index + 1]];
        let range = self.scale.width_at(cycle.value);
        let slack = VALUE_ERROR * range;
        if cycle.value < from.value.min(to.value) - slack
            || cycle.value > from.value.max(to.value) + slack
        {
            return None;
        }

        let offset = |other: &Cycle| difference(cycle, other, range);
        let is_same = |other: &Cycle| offset(other).amax() < SAME && are_as_stable(cycle, other);
        let [before, after] = [from, to].map(offset);
        if is_same(from) {
            return Some(self.steps[index].from);
        }
        if is_same(to) {
            return Some(self.steps[index].to);
        }
        let chord = &after - &before;
        let share = -before.dot(&chord) / chord.norm_squared();
        let is_beside = (before + &chord * share).norm() < BULGE * chord.norm();
        if !is_beside || !(0.0..=1.0).contains(&share) {
            return None;
        }

        let along = |other: &Cycle| offset(other).dot(&chord);
        let (nearest, length) = self.locate_with_length(index, TOLERANCE, along).ok()?;
        is_same(&nearest).then_some(length)
    }
}

/// In a narrow window, the cycles on both sides of a fold differ in little else.
fn are_as_stable(cycle: &Cycle, other: &Cycle) -> bool {
    let compressed = |cycle: &Cycle| Some(cycle.multipliers.first()?.value.re.asinh());
    let both = compressed(cycle).zip(compressed(other));
    both.is_none_or(|(own, theirs)| (own - theirs).abs() < SAME_MULTIPLIER * (1.0 + own.abs()))
}
