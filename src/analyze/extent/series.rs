//! One variable against time, and what the eye would pick out in it: its peaks, whether it keeps
//! coming back, and whether it runs away.

use crate::analyze::{Range, range_of, reach, width};
use crate::language::Model;
use crate::solve::Orbit;

/// Changes below this share of a variable's size may be the solver's errors.
pub const NOISE: f64 = 1e-5;
/// A series recurs if each of its last two quarters covers this share of what both cover.
const RECURRING_SHARE: f64 = 0.9;
/// A series is of ordinary size during its longest stay within this factor.
const ORDINARY_FACTOR: f64 = 30.0;
/// A later stay must be this many times longer to count, since in steady growth all are alike.
const LONGER_STAY: f64 = 1.5;
/// The last part of the stay already belongs to the climb, so only this share of it is ordinary.
const ORDINARY_SHARE: f64 = 0.9;
/// At this multiple of its ordinary size it is plainly leaving.
const LEFT_FACTOR: f64 = 3.0;
/// A runaway ends this many times above its ordinary size,
const RUNAWAY_FACTOR: f64 = 1e3;
/// and has still doubled after this share of the time.
const LATE_SHARE: f64 = 0.75;

/// Times ascend, and are those since the start.
#[derive(Clone, Default)]
pub struct Series {
    pub times: Vec<f64>,
    pub values: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Peak {
    pub time: f64,
    pub height: f64,
}

/// Growth that leaves all that came before it too small to see.
pub struct Runaway {
    /// When it has plainly left its ordinary size.
    pub time: f64,
    /// What it covers before the climb.
    pub ordinary: Range,
}

impl Series {
    /// A column of a drawn orbit, between two of the model's own times.
    pub fn of_orbit(model: &Model, orbit: &Orbit, column: usize, (from, to): Range) -> Self {
        let clock = model.run_clock();
        let mut series = Self::default();
        for (&time, value) in orbit.times.iter().zip(orbit.column(column)) {
            if (from..=to).contains(&time) {
                series.push(clock.elapsed(time), value);
            }
        }
        if clock.is_backward {
            series.times.reverse();
            series.values.reverse();
        }
        series
    }

    /// Leaves out a value that is not finite.
    pub fn push(&mut self, time: f64, value: f64) {
        if value.is_finite() {
            self.times.push(time);
            self.values.push(value);
        }
    }

    pub fn until(&self, time: f64) -> Self {
        let count = self.times.partition_point(|&own| own <= time);
        Self {
            times: self.times[..count].to_vec(),
            values: self.values[..count].to_vec(),
        }
    }

    pub fn points(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + '_ {
        self.times.iter().copied().zip(self.values.iter().copied())
    }

    /// The time at a share of the way from the first to the last.
    pub fn time_at(&self, share: f64) -> f64 {
        let (Some(first), Some(last)) = (self.times.first(), self.times.last()) else {
            return 0.0;
        };
        (1.0 - share) * first + share * last
    }

    pub fn range(&self) -> Range {
        range_of(self.values.iter().copied())
    }

    pub fn range_between(&self, from: f64, to: f64) -> Range {
        let first = self.times.partition_point(|&time| time < from);
        let end = self.times.partition_point(|&time| time <= to);
        range_of(self.values[first..end.max(first)].iter().copied())
    }

    /// The range between two shares of the time.
    pub fn range_of_part(&self, from: f64, to: f64) -> Range {
        self.range_between(self.time_at(from), self.time_at(to))
    }

    pub fn varies(&self) -> bool {
        let range = self.range();
        width(range) > NOISE * reach(range)
    }

    /// What it covers again and again in its second half, if it does.
    pub fn recurring_range(&self) -> Option<Range> {
        let late = self.range_of_part(0.5, 1.0);
        let covers =
            |from, to| width(self.range_of_part(from, to)) >= RECURRING_SHARE * width(late);
        let is_seen = width(late) > NOISE * reach(self.range());
        (is_seen && covers(0.5, 0.75) && covers(0.75, 1.0)).then_some(late)
    }

    /// The maxima that stand out by `prominence` on both sides.
    pub fn peaks(&self, prominence: f64) -> Vec<Peak> {
        let mut finder = PeakFinder::default();
        self.points()
            .filter_map(|(time, value)| finder.add(time, value, prominence))
            .collect()
    }

    /// The time of the first point after the last that lies outside a range.
    pub fn time_of_entering(&self, (low, high): Range) -> f64 {
        let is_outside = |value: &f64| !(low..=high).contains(value);
        match self.values.iter().rposition(is_outside) {
            Some(last) => self.times[(last + 1).min(self.times.len() - 1)],
            None => 0.0,
        }
    }

    /// The share of the time that it spends below a level.
    pub fn share_below(&self, level: f64) -> f64 {
        let mut below = 0.0;
        for (times, &value) in self.times.windows(2).zip(&self.values) {
            if value < level {
                below += times[1] - times[0];
            }
        }
        below / (self.time_at(1.0) - self.time_at(0.0))
    }

    pub fn runaway(&self) -> Option<Runaway> {
        let largest = reach(self.range());
        let is_climbing = largest > 2.0 * reach(self.range_of_part(0.0, LATE_SHARE));
        // Far down a chain, a rise from zero spans any number of decades before it is noticed.
        let is_arriving = self.values.first() == Some(&0.0) && largest < RUNAWAY_FACTOR;
        if !is_climbing || is_arriving {
            return None;
        }
        let (from, to) = self.longest_stay()?;
        if largest <= RUNAWAY_FACTOR * reach(self.range_between(0.0, to)) {
            return None;
        }
        let ordinary = self.range_between(0.0, from + ORDINARY_SHARE * (to - from));
        let has_left = |&(_, value): &(f64, f64)| value.abs() > LEFT_FACTOR * reach(ordinary);
        let (time, _) = self.points().find(has_left)?;
        Some(Runaway { time, ordinary })
    }

    /// The longest stretch of time in which the largest size so far grows by [`ORDINARY_FACTOR`].
    /// Time that is spent out of sight of that size, as after a crash, does not count.
    fn longest_stay(&self) -> Option<Range> {
        let mut sizes = Vec::new();
        let mut times_in_sight = Vec::new();
        let mut largest = 0.0;
        let mut in_sight = 0.0;
        let mut before = self.time_at(0.0);
        for (time, value) in self.points() {
            largest = value.abs().max(largest);
            if RUNAWAY_FACTOR * value.abs() >= largest {
                in_sight += time - before;
            }
            before = time;
            sizes.push(largest);
            times_in_sight.push(in_sight);
        }

        let mut stay = None;
        let mut longest = f64::NEG_INFINITY;
        let mut last = 0;
        for first in sizes.partition_point(|&size| size == 0.0)..sizes.len() {
            while last + 1 < sizes.len() && sizes[last + 1] <= ORDINARY_FACTOR * sizes[first] {
                last += 1;
            }
            let length = times_in_sight[last] - times_in_sight[first];
            if length > LONGER_STAY * longest {
                longest = length;
                stay = Some((self.times[first], self.times[last]));
            }
        }
        stay
    }
}

/// Finds peaks as the points come.
#[derive(Clone, Default)]
pub struct PeakFinder {
    is_rising: bool,
    /// The farthest point in the present direction.
    extreme: Option<Peak>,
}

impl PeakFinder {
    /// Returns a peak once the series has fallen from it by `prominence`.
    pub fn add(&mut self, time: f64, height: f64, prominence: f64) -> Option<Peak> {
        let here = Peak { time, height };
        let extreme = *self.extreme.get_or_insert(here);
        let gain = if self.is_rising {
            height - extreme.height
        } else {
            extreme.height - height
        };

        let has_turned = gain < -prominence;
        if has_turned || gain > 0.0 {
            self.extreme = Some(here);
        }
        if has_turned {
            self.is_rising = !self.is_rising;
        }
        (has_turned && !self.is_rising).then_some(extreme)
    }
}
