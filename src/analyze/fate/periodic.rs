//! Whether an orbit ends on a cycle: because its turns have stopped changing, or because Newton's
//! method finds a stable cycle that it is closing in on.
//!
//! A *count* is the number of returns in one period. Distances and drifts are shares of the swing.

use super::approach::Approach;
use super::cycles::Polished;
use super::effort::Stage;
use super::record::Record;
use super::recurrence::{Drift, ROUGHLY, Recurrence};
use super::{Effort, RIPPLE, Verdict};
use crate::analyze::width;
use crate::language::Time;
use crate::solve::Problem;

/// Turns have stopped changing when they repeat to this many tolerances, within these bounds.
const ACCURACY_IN_TOLERANCES: f64 = 1e3;
const TIGHTEST_ACCURACY: f64 = 1e-6;
const LOOSEST_ACCURACY: f64 = 1e-3;
/// A drift of fewer tolerances than this may be the solver's…
const NOISE_IN_TOLERANCES: f64 = 100.0;
/// …and one below this is rounding, however steady.
const ROUNDING_DRIFT: f64 = 1e-13;
/// A shorter period is taken if it repeats to this many accuracies.
const SHORTER_FITS: f64 = 3.0;
/// If one repeats to this many, the period is in doubt until the drift is below this share of the
/// accuracy.
const SHORTER_MAY_FIT: f64 = 10.0;
const DRIFT_BEYOND_DOUBT: f64 = 0.01;

/// An orbit this near a cycle has arrived, if its distance has fallen to this share in the window.
const NEAR_CYCLE: f64 = 1e-2;
const ARRIVED_FALL: f64 = 0.1;
/// One this near is on it, once an offset has had this many e-foldings to die.
const ON_CYCLE: f64 = 1e-4;
const TIME_TO_DIE: f64 = 3.0;
/// An orbit on a neutral cycle drifts by no more than this.
const NEUTRAL_DRIFT: f64 = 1e-3;
/// A drift that shrinks to this share in half a window will soon be gone.
const QUICK_FALL: f64 = 0.2;
/// The count after which the returns repeat this closely is tried too.
const CLOSELY: f64 = 1e-2 * ROUGHLY;

/// The search for a cycle after one window.
pub struct Search<'a> {
    pub problem: &'a Problem,
    pub effort: Effort,
    pub record: &'a Record,
    pub recurrence: Recurrence<'a>,
    /// See [`super::nearby::NearbyEquilibrium::slowest_swing`].
    pub slowest_swing: Option<f64>,
}

impl Search<'_> {
    /// The verdict, if the orbit ends on a cycle.
    pub fn judge(&self, stage: Stage) -> Option<Verdict> {
        if self.record.largest_relative_swing() <= RIPPLE * self.problem.tolerance {
            return None;
        }
        let is_last = stage == Stage::Last;
        match self.settled_count(is_last) {
            Some(count) if self.makes_a_cycle(count) => Some(self.settled_cycle(count)),
            _ => self.cycle_ahead(is_last),
        }
    }

    /// A map that repeats after one step is at rest.
    fn makes_a_cycle(&self, count: usize) -> bool {
        match self.record.time_kind {
            Time::Continuous => true,
            Time::Discrete => count > 1,
        }
    }

    /// Newton's method on a formula costs next to nothing.
    fn is_cheap_to_polish(&self) -> bool {
        self.problem.model().abilities().is_exact
    }

    /// The count, if the turns have stopped changing and no slow transient can be behind that.
    fn settled_count(&self, is_last: bool) -> Option<usize> {
        let accuracy = if is_last {
            LOOSEST_ACCURACY
        } else {
            let by_tolerance = ACCURACY_IN_TOLERANCES * self.problem.tolerance;
            by_tolerance.clamp(TIGHTEST_ACCURACY, LOOSEST_ACCURACY)
        };
        let count = self.recurrence.count(accuracy)?;
        let drift = self.recurrence.drift(count);
        let shortest =
            |accuracies: f64| self.recurrence.least_divisor(count, accuracies * accuracy);

        let has_converged =
            self.is_noise(&drift, accuracy, is_last) || drift.remainder() <= accuracy;
        // The ranges are those of the whole window, so its first half must be near the cycle too.
        let is_clean = drift.early <= ROUGHLY;
        let outlasts_spiral = self
            .slowest_swing
            .is_none_or(|rate| drift.late <= ROUGHLY * rate * drift.time);
        let is_doubtful =
            shortest(SHORTER_MAY_FIT) < count && drift.late > DRIFT_BEYOND_DOUBT * accuracy;
        if has_converged && is_clean && outlasts_spiral && !is_doubtful {
            Some(shortest(SHORTER_FITS))
        } else {
            None
        }
    }

    /// However slow, a steady drift may have far to go. Around a centre it is the solver's, and
    /// never ends.
    fn is_noise(&self, drift: &Drift, accuracy: f64, is_last: bool) -> bool {
        let swing = self.record.largest_relative_swing();
        let noise = (NOISE_IN_TOLERANCES * self.problem.tolerance / swing).min(accuracy);
        let is_around_centre = is_last && self.slowest_swing.is_none();
        drift.late <= noise
            && (!drift.is_steady() || drift.late < ROUNDING_DRIFT || is_around_centre)
    }

    /// The last period as it was seen, or polished if that is wanted and gives the same cycle.
    fn settled_cycle(&self, count: usize) -> Verdict {
        let seen = self.as_seen(count);
        if (self.effort.wants_multipliers || self.is_cheap_to_polish())
            && let Some(polished) = self.polish(count)
            && polished.verdict.matches(&seen, &self.record.units())
        {
            return polished.verdict;
        }
        seen
    }

    /// A cycle that the orbit has not reached, but is sure to.
    fn cycle_ahead(&self, is_last: bool) -> Option<Verdict> {
        let rough = self.recurrence.lasting_count()?;
        let drift = self.recurrence.drift(rough);
        let is_leaving = drift.late >= drift.early && drift.late > NEAR_CYCLE;
        // Newton's method costs as much as dozens of turns, so an orbit that is quick enough is
        // left to arrive.
        let is_arriving = drift.late < QUICK_FALL * drift.early;
        if is_leaving || (is_arriving && !self.is_cheap_to_polish() && !is_last) {
            return None;
        }

        let counts = self.counts_to_try(rough).into_iter();
        let mut cycles = counts.filter_map(|count| self.polish(count));
        let cycle = cycles.find(|cycle| cycle.rate < 0.0 || cycle.verdict.is_neutral_cycle())?;
        let is_reached = if cycle.verdict.is_neutral_cycle() {
            drift.late <= NEUTRAL_DRIFT && self.slowest_swing.is_none()
        } else {
            self.closes_in_on(&cycle)
        };
        let is_cycle = self.makes_a_cycle(cycle.verdict.cycle_points.len());
        (is_cycle && is_reached).then_some(cycle.verdict)
    }

    /// Ascending, since each cycle also solves the equations of its multiples.
    fn counts_to_try(&self, rough: usize) -> Vec<usize> {
        let mut counts: Vec<usize> = (1..=rough)
            .filter(|&count| rough.is_multiple_of(count))
            .collect();
        counts.push(2 * rough);
        counts.extend(self.recurrence.count(CLOSELY));
        counts.retain(|&count| count < self.record.returns.len());
        counts.sort_unstable();
        counts.dedup();
        counts
    }

    fn closes_in_on(&self, cycle: &Polished) -> bool {
        let compared = self.compared_variables();
        let seen = &self.record.window(0).ranges;
        let scale = |at: usize| width(cycle.verdict.ranges[at]).max(width(seen[at]));
        let squared_distance = |state: &[f64], point: &[f64]| -> f64 {
            let offsets = compared
                .iter()
                .map(|&at| (state[at] - point[at]) / scale(at));
            offsets.map(|offset| offset.powi(2)).sum()
        };
        let distance = |state: &[f64]| {
            let points = cycle.verdict.cycle_points.iter();
            let squares = points.map(|point| squared_distance(state, point));
            squares.fold(f64::INFINITY, f64::min).sqrt()
        };
        let Some(approach) = Approach::of_returns(&self.record.returns, distance) else {
            return false;
        };

        let has_arrived = approach.last() <= NEAR_CYCLE && approach.fall() <= ARRIVED_FALL;
        let is_on_it =
            approach.last() <= ON_CYCLE && -cycle.rate * self.record.span() >= TIME_TO_DIE;
        has_arrived || is_on_it || approach.leads_to(cycle.rate)
    }

    /// A flat maximum fixes the section variable's value, but hardly the others'.
    fn compared_variables(&self) -> Vec<usize> {
        let record = self.record;
        match record.time_kind {
            Time::Continuous => vec![record.section_variable],
            Time::Discrete => (0..record.size())
                .filter(|&variable| record.relative_swing(variable) > 0.0)
                .collect(),
        }
    }
}
