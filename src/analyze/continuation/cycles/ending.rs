//! Whether a family of cycles ends at its newest member, and why.

use super::family::is_between;
use super::tracer::Tracer;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::shooting::{Sample, Solution};
use crate::analyze::cycle::{Cycle, ShootingFailure};
use crate::analyze::equilibria::describe;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Range, width};

/// A family is followed this share of the range beyond its ends, so that it runs out of the
/// picture.
const OVERSHOOT: f64 = 0.02;
/// Swings as shares of the variables' ranges: of a cycle that is as good as a point, and of one
/// that is far out of sight.
const VANISHING_SIZE: f64 = 5e-4;
const UNBOUNDED_SIZE: f64 = 20.0;
/// The noise in the equations grows as a cycle shrinks. With more than this it is as good as a
/// point.
const VANISHING_NOISE: f64 = 1e-4;
/// A family of no more cycles is still beside its first, and cannot have come round to it.
const CYCLES_BESIDE_START: usize = 20;

/// Distances from a saddle, as shares of the cycle's extent. At the first a family is stopped. At
/// the second, one that is lost is taken to have met the saddle, where shooting gets ever harder.
const AT_SADDLE: f64 = 1e-4;
const BESIDE_SADDLE: f64 = 0.03;
/// The extent of a variable that stands still, so that it can be divided by.
const LEAST_EXTENT: f64 = 1e-9;

/// Why a family goes no further.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The parameter leaves its range.
    LeavesRange,
    /// The cycles grow far beyond the variables' ranges.
    Unbounded,
    /// They shrink to an equilibrium, as at a Hopf point.
    ShrinksAway,
    /// They run into a saddle.
    Homoclinic,
    /// The family comes round to its first cycle.
    Closes,
    Lost(Loss),
}

/// Why no further cycle was found, though the family may go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Loss {
    /// The failure of the last attempt, which is the shortest step or the smallest cycle.
    #[error(transparent)]
    Shooting(#[from] ShootingFailure),
    #[error("the cycles change too abruptly")]
    TooAbrupt,
    #[error("the family has too many cycles")]
    TooManyCycles,
    #[error("the oscillating mode of the Hopf point was not found")]
    NoMode,
    #[error("the cycle beside the Hopf point has another period")]
    WrongPeriod,
}

impl Tracer<'_> {
    /// The ending, if `next` is the last of a family after the `earlier` cycles. `noise` is that of
    /// the equations which gave it.
    pub fn ending_at(&self, next: &Solution, earlier: &[Cycle], noise: f64) -> Option<Ending> {
        let cycle = &next.cycle;
        let last = &earlier[earlier.len() - 1];
        let size = self.size_of(cycle);
        let is_tiny = size < VANISHING_SIZE || noise > VANISHING_NOISE;

        if !self.setting.scale.padded(OVERSHOOT).contains(cycle.value) {
            Some(Ending::LeavesRange)
        } else if is_tiny && size < self.size_of(last) {
            Some(Ending::ShrinksAway)
        } else if size > UNBOUNDED_SIZE {
            Some(Ending::Unbounded)
        } else if cycle.period > last.period && self.passes_saddle(cycle, &next.turn, AT_SADDLE) {
            Some(Ending::Homoclinic)
        } else if earlier.len() > CYCLES_BESIDE_START && is_between(&earlier[0], &earlier[1], cycle)
        {
            Some(Ending::Closes)
        } else {
            None
        }
    }

    /// The ending of a family in which no cycle was found after `last`.
    pub fn ending_after(&self, loss: Loss, last: &Cycle, turn: &[Sample]) -> Ending {
        if self.passes_saddle(last, turn, BESIDE_SADDLE) {
            Ending::Homoclinic
        } else {
            Ending::Lost(loss)
        }
    }

    /// The largest swing of a variable, as a share of its range.
    fn size_of(&self, cycle: &Cycle) -> f64 {
        let ranges = cycle.ranges.iter().zip(&self.setting.ranges);
        let shares = ranges.map(|(&swing, &whole)| width(swing) / width(whole));
        shares.fold(0.0, f64::max)
    }

    /// Whether a saddle lies within this share of the cycle's extent from its slowest point.
    fn passes_saddle(&self, cycle: &Cycle, turn: &[Sample], share: f64) -> bool {
        let speed = |sample: &Sample| sample.velocity.norm_squared();
        let Some(slowest) = turn.iter().min_by(|a, b| speed(a).total_cmp(&speed(b))) else {
            return false;
        };
        let extent = |range: Range| width(range).max(LEAST_EXTENT);
        let sizes: Vec<f64> = cycle.ranges.iter().copied().map(extent).collect();
        let mut steady = SteadyEquations::new(&self.setting.problem_at(cycle.value), 1);
        let Ok(state) = steady.refine(&self.shooter.state(&slowest.place), &sizes) else {
            return false;
        };

        let offset = self.shooter.place(&state) - &slowest.place;
        let extents = Vector::from_fn(offset.len(), |index, _| extent(Sample::range(turn, index)));
        offset.component_div(&extents).norm() < share
            && describe(&mut steady, state, &sizes).is_ok_and(|point| point.is_saddle())
    }
}
