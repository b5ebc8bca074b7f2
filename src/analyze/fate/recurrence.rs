//! How nearly an orbit's returns repeat, and whether they are still drifting.

use super::record::Record;
use super::returns::Returns;
use crate::analyze::{range_of, reach, width};
use crate::language::Time;

/// Returns that agree to this share of the swing repeat roughly, which is enough to start Newton's
/// method.
pub const ROUGHLY: f64 = 0.03;
/// The most maxima of a flow, and iterates of a map, in one period.
const MOST_MAXIMA: usize = 64;
const MOST_ITERATES: usize = 512;
/// Times are less sharp than states, above all at a flat maximum, so a change of period counts only
/// this much.
const WEIGHT_OF_PERIOD: f64 = 0.1;
/// A drift is steady if its two halves are within this factor of each other…
const SAME_PACE: f64 = 2.0;
/// …and this share of their sum is left over the whole, so that they go the same way.
const SAME_WAY: f64 = 0.98;
/// Returns are stationary if there are this many, and each half covers this share of the whole.
const LEAST_STATIONARY_RETURNS: usize = 12;
const LEAST_COVER: f64 = 0.8;

/// The change of one period across the two halves of a window.
pub struct Drift {
    pub early: f64,
    pub late: f64,
    /// Across both halves.
    whole: f64,
    /// The length of a half.
    pub time: f64,
}

impl Drift {
    /// Whether it goes on the same way at much the same pace, as noise does not.
    pub fn is_steady(&self) -> bool {
        self.late > self.early / SAME_PACE
            && self.late < SAME_PACE * self.early
            && self.whole > SAME_WAY * (self.early + self.late)
    }

    /// The change that is still to come, if it goes on shrinking geometrically.
    pub fn remainder(&self) -> f64 {
        if self.late < self.early {
            self.late * self.late / (self.early - self.late)
        } else {
            f64::INFINITY
        }
    }
}

pub struct Recurrence<'a> {
    returns: &'a Returns,
    /// The unit of each variable: its swing, or for one that hardly swings, a like share of its
    /// size.
    scales: Vec<f64>,
    /// The most returns in one period.
    longest: usize,
}

impl<'a> Recurrence<'a> {
    pub fn new(record: &'a Record) -> Self {
        let share = record.largest_relative_swing();
        let scale = |variable: usize| {
            let range = record.window(0).ranges[variable];
            if record.relative_swing(variable) == 0.0 {
                f64::INFINITY
            } else {
                width(range).max(share * reach(range))
            }
        };
        Self {
            returns: &record.returns,
            scales: (0..record.size()).map(scale).collect(),
            longest: match record.time_kind {
                Time::Continuous => MOST_MAXIMA,
                Time::Discrete => MOST_ITERATES,
            },
        }
    }

    /// The least number of returns after which the last ones repeat to within a share of the swing.
    /// The window must hold three such periods.
    pub fn count(&self, within: f64) -> Option<usize> {
        let last = self.returns.len().checked_sub(1)?;
        (1..=self.longest.min(last / 3)).find(|&count| self.repeats_at(last, count, within))
    }

    /// The least number of returns after which they repeat roughly, at every eighth of the window
    /// from its middle on. Chaos does that only now and then, while it passes an unstable cycle.
    pub fn lasting_count(&self) -> Option<usize> {
        let last = self.returns.len().checked_sub(1)?;
        let lasts = |&count: &usize| {
            let mut ends = (4..=8).rev().map(|eighths| last * eighths / 8);
            ends.all(|end| self.repeats_at(end, count, ROUGHLY))
        };
        (1..=self.longest.min(last / 4)).find(lasts)
    }

    /// The least divisor of `count` that will do. An orbit that alternates as it converges looks
    /// doubled for a while.
    pub fn least_divisor(&self, count: usize, within: f64) -> usize {
        let last = self.returns.len() - 1;
        let mut divisors = (1..count).filter(|&part| count.is_multiple_of(part));
        divisors
            .find(|&part| self.repeats_at(last, part, within))
            .unwrap_or(count)
    }

    /// The time that the last `count` returns took.
    pub fn period(&self, count: usize) -> f64 {
        self.period_until(self.returns.len() - 1, count)
    }

    /// For a `count` that [`Self::count`] gave.
    pub fn drift(&self, count: usize) -> Drift {
        let last = self.returns.len() - 1;
        let half = (last - count) / (2 * count) * count;
        let middle = last - half;
        let first = middle - half;
        let change = |from: usize, to: usize| {
            let gaps = (0..count).map(|back| self.gap(from - back, to - back, count));
            gaps.fold(0.0, f64::max)
        };
        Drift {
            early: change(first, middle),
            late: change(middle, last),
            whole: change(first, last),
            time: self.period_until(last, half),
        }
    }

    /// Whether every `stride`-th return covers as much in each half of the window as in the whole,
    /// as it does in narrow chaos or on a thin torus, and does not on the way to a cycle.
    pub fn is_stationary(&self, stride: usize) -> bool {
        let indices = (0..self.returns.len()).step_by(stride);
        let picked: Vec<&[f64]> = indices.map(|at| self.returns.state(at)).collect();
        if picked.len() < LEAST_STATIONARY_RETURNS {
            return false;
        }
        let (early, late) = picked.split_at(picked.len() / 2);
        self.spread(early).min(self.spread(late)) >= LEAST_COVER * self.spread(&picked)
    }

    /// The widest range of any variable among some states.
    fn spread(&self, states: &[&[f64]]) -> f64 {
        let of_variable = |variable: usize| {
            let range = range_of(states.iter().map(|state| state[variable]));
            width(range) / self.scales[variable]
        };
        (0..self.scales.len()).map(of_variable).fold(0.0, f64::max)
    }

    fn period_until(&self, end: usize, count: usize) -> f64 {
        self.returns.times[end] - self.returns.times[end - count]
    }

    /// Whether the period that ends at the return `end` repeats the one before.
    fn repeats_at(&self, end: usize, count: usize, within: f64) -> bool {
        (0..=count).all(|back| self.gap(end - back - count, end - back, count) <= within)
    }

    /// How much two returns differ, and the periods of `count` returns that end in them.
    fn gap(&self, earlier: usize, later: usize, count: usize) -> f64 {
        let pairs = self
            .returns
            .state(earlier)
            .iter()
            .zip(self.returns.state(later));
        let gaps = pairs
            .zip(&self.scales)
            .map(|((a, b), scale)| (a - b).abs() / scale);
        let by_state = gaps.fold(0.0, f64::max);
        if earlier < count {
            return by_state;
        }
        let ratio = self.period_until(earlier, count) / self.period_until(later, count);
        by_state.max(WEIGHT_OF_PERIOD * (ratio - 1.0).abs())
    }
}
