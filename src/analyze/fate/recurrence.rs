//! How nearly an orbit's marks repeat, and whether they are still drifting.

use super::course::{Course, Marks};
use crate::analyze::{range_of, reach, width};

/// Marks that agree to this share of the swing repeat roughly, which is enough to start Newton's method.
pub const ROUGHLY: f64 = 0.03;

pub struct Recurrence<'a> {
    marks: &'a Marks,
    /// The unit of each variable: its swing, or for one that hardly swings, a like share of its size.
    scales: Vec<f64>,
    longest: usize,
}

/// The change of one turn across the two halves of a window.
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
        self.late > 0.5 * self.early
            && self.late < 2.0 * self.early
            && self.whole > 0.98 * (self.early + self.late)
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

impl<'a> Recurrence<'a> {
    /// `longest` is the most marks in one period.
    pub fn new(course: &'a Course, longest: usize) -> Self {
        let share = course.largest_relative_swing();
        let scale = |(variable, &range)| {
            if course.relative_swing(variable) == 0.0 {
                f64::INFINITY
            } else {
                width(range).max(share * reach(range))
            }
        };
        Self {
            marks: &course.marks,
            scales: course
                .window(0)
                .ranges
                .iter()
                .enumerate()
                .map(scale)
                .collect(),
            longest,
        }
    }

    /// How much two marks differ, and the turns of `count` marks that end in them.
    fn gap(&self, earlier: usize, later: usize, count: usize) -> f64 {
        let (times, states) = (
            &self.marks.times,
            self.marks
                .state(earlier)
                .iter()
                .zip(self.marks.state(later)),
        );
        let by_state = states
            .zip(&self.scales)
            .map(|((a, b), scale)| (a - b).abs() / scale)
            .fold(0.0, f64::max);
        let period = |at: usize| times[at] - times[at - count];
        // Times are less sharp than states, above all at a flat maximum.
        let by_period = if earlier < count {
            0.0
        } else {
            0.1 * (period(earlier) / period(later) - 1.0).abs()
        };
        by_state.max(by_period)
    }

    fn repeats_at(&self, end: usize, count: usize, within: f64) -> bool {
        (0..=count).all(|back| self.gap(end - back - count, end - back, count) <= within)
    }

    fn repeats_after(&self, count: usize, within: f64) -> bool {
        self.repeats_at(self.marks.len() - 1, count, within)
    }

    /// The least number of marks after which they repeat roughly, all through the second half of the window.
    /// Chaos does that only now and then, while it passes an unstable cycle.
    pub fn lasting_count(&self) -> Option<usize> {
        let last = self.marks.len().checked_sub(1)?;
        let lasts = |&count: &usize| {
            (4..=8)
                .rev()
                .all(|eighths| self.repeats_at(last * eighths / 8, count, ROUGHLY))
        };
        (1..=self.longest.min(last / 4)).find(lasts)
    }

    /// The least number of marks after which the last ones repeat to within a share of the swing.
    pub fn count(&self, within: f64) -> Option<usize> {
        let most = self.longest.min(self.marks.len().checked_sub(1)? / 3);
        (1..=most).find(|&count| self.repeats_after(count, within))
    }

    /// The least divisor of `count` that will do. An orbit that alternates as it converges looks doubled for a while.
    pub fn least_divisor(&self, count: usize, within: f64) -> usize {
        (1..count)
            .find(|&part| count.is_multiple_of(part) && self.repeats_after(part, within))
            .unwrap_or(count)
    }

    /// The time that the last `count` marks took.
    pub fn period(&self, count: usize) -> f64 {
        let last = self.marks.len() - 1;
        self.marks.times[last] - self.marks.times[last - count]
    }

    /// For a `count` that [`Self::count`] gave.
    pub fn drift(&self, count: usize) -> Drift {
        let last = self.marks.len() - 1;
        let half = (last - count) / (2 * count) * count;
        let change = |from: usize, to: usize| {
            (0..count)
                .map(|back| self.gap(from - back, to - back, count))
                .fold(0.0, f64::max)
        };
        let (first, middle) = (last - 2 * half, last - half);
        let time = self.marks.times[last] - self.marks.times[middle];
        Drift {
            early: change(first, middle),
            late: change(middle, last),
            whole: change(first, last),
            time,
        }
    }

    /// Whether every `stride`-th mark covers as much in each half of the window as in the whole, as it does in
    /// narrow chaos or on a thin torus, and does not on the way to a cycle.
    pub fn is_stationary(&self, stride: usize) -> bool {
        const LEAST_MARKS: usize = 12;
        let picked: Vec<&[f64]> = (0..self.marks.len())
            .step_by(stride)
            .map(|at| self.marks.state(at))
            .collect();
        let spread = |part: &[&[f64]]| {
            let of_variable = |variable: usize| {
                width(range_of(part.iter().map(|state| state[variable]))) / self.scales[variable]
            };
            (0..self.scales.len()).map(of_variable).fold(0.0, f64::max)
        };
        let (early, late) = picked.split_at(picked.len() / 2);
        picked.len() >= LEAST_MARKS && spread(early).min(spread(late)) >= 0.8 * spread(&picked)
    }
}
