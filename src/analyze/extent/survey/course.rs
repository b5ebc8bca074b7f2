//! What a trial orbit does in the end, and how long a plot must be to show that.

use super::trial::{End, Trial};
use crate::analyze::extent::series::{NOISE, Peak, Series};
use crate::analyze::{range_of, reach, width};

/// A peak of a lasting swing stands out by this share of the late range.
const PROMINENCE: f64 = 0.1;
/// So many peaks make a swing.
pub const LEAST_PEAKS: usize = 3;
/// Peaks repeat if their heights agree within this share of the range, and their gaps within this
/// share of the mean gap.
const SAME_HEIGHT: f64 = 0.02;
const SAME_GAP: f64 = 0.2;
/// Within this share of its range, a variable looks as if it had arrived.
const ARRIVED: f64 = 0.02;
/// A plot of a cycle has this many periods after the way there, or the fewer if a period has so
/// many peaks.
const PERIODS: f64 = 5.0;
const PERIODS_OF_BURSTS: f64 = 3.0;
const PEAKS_OF_BURST: usize = 4;
/// The way to a cycle or to rest is cut short after this many peaks, which would merge.
const MOST_PEAKS_ON_THE_WAY: usize = 20;
/// Chaos shows its shape in this many peaks of its slowest variable. No plot has more than these of
/// the fastest.
const IRREGULAR_PEAKS: usize = 40;
const MOST_PEAKS: usize = 64;
/// Swings that slow down, as near a heteroclinic cycle, are shown until they are this much slower.
const MOST_SLOWING: f64 = 5.0;
/// The plot is this multiple of the time of arrival, so that the rest can be seen.
const ROOM_AFTER: f64 = 1.4;
/// A variable that arrives after this share of the trial has not arrived at all: it drifts.
const LATEST_ARRIVAL: f64 = 0.9;
/// A runaway that takes less than this share of the time is shown to its end.
const SUDDEN_SHARE: f64 = 0.2;
const ROOM_AFTER_FAILURE: f64 = 1.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course {
    /// It comes to rest, or drifts.
    Calm,
    Periodic,
    Irregular,
    /// It runs away, or its solution ends.
    Lost,
}

/// The course, and the length of time that shows it, if the orbit has a time scale at all.
pub fn of(trial: &Trial) -> (Course, Option<f64>) {
    let runaways = trial.variables().iter().filter_map(Series::runaway);
    let (leaves, _) = range_of(runaways.map(|runaway| runaway.time));
    if leaves < (1.0 - SUDDEN_SHARE) * trial.time {
        return (Course::Lost, Some(leaves));
    }

    let swings: Vec<Swing> = trial.variables().iter().filter_map(Swing::of).collect();
    let slowest = swings.iter().min_by_key(|swing| swing.late().len());
    let most_peaks = swings.iter().map(|swing| swing.peaks.len()).max();
    let is_lost = trial.end == End::Failed || leaves.is_finite();
    if is_lost && most_peaks.is_none_or(|count| count < MOST_PEAKS) {
        return (Course::Lost, Some(ROOM_AFTER_FAILURE * trial.time));
    }
    let Some(slowest) = slowest else {
        return (Course::Calm, length_of_calm(trial));
    };

    let crowded = swings.iter().map(|swing| time_of(&swing.peaks, MOST_PEAKS));
    let longest = crowded.fold(trial.time, f64::min);
    let (course, length) = match slowest.peaks_in_period() {
        Some(count) => (Course::Periodic, slowest.length_of_cycle(count, trial)),
        None => (Course::Irregular, time_of(&slowest.peaks, IRREGULAR_PEAKS)),
    };
    let slowed = time_of_slowing(&slowest.peaks);
    (course, Some(length.min(longest).min(slowed)))
}

/// The peaks that a plot of the whole series shows.
pub fn visible_peaks(series: &Series) -> Vec<Peak> {
    let range = series.range();
    series.peaks(ARRIVED * width(range) + NOISE * reach(range))
}

fn length_of_calm(trial: &Trial) -> Option<f64> {
    let mut arrival: f64 = 0.0;
    let mut longest = f64::INFINITY;
    for series in trial.variables().iter().filter(|series| series.varies()) {
        let peaks = visible_peaks(series);
        longest = longest.min(time_of(&peaks, MOST_PEAKS_ON_THE_WAY));
        longest = longest.min(time_of_slowing(&peaks));

        let own = time_of_arrival(series, 1.0);
        // With more work it might have arrived, so all that is known is shown.
        let drifts = own > LATEST_ARRIVAL * trial.time && trial.end != End::OutOfWork;
        if drifts {
            arrival = arrival.max(peaks.last().map_or(0.0, |peak| peak.time));
        } else {
            arrival = arrival.max(own);
        }
    }
    (arrival > 0.0).then(|| (ROOM_AFTER * arrival).min(longest).min(trial.time))
}

/// When a series has come for good to what it covers from this share of its time on.
fn time_of_arrival(series: &Series, share: f64) -> f64 {
    let (low, high) = series.range_of_part(share, 1.0);
    let slack = ARRIVED * width(series.range());
    series.time_of_entering((low - slack, high + slack))
}

/// Infinite if there are not so many.
fn time_of(peaks: &[Peak], count: usize) -> f64 {
    peaks.get(count).map_or(f64::INFINITY, |peak| peak.time)
}

/// Infinite unless each gap is longer than the one before, up to [`MOST_SLOWING`].
fn time_of_slowing(peaks: &[Peak]) -> f64 {
    let gap = |index: usize| peaks[index].time - peaks[index - 1].time;
    for index in 2..peaks.len() {
        if gap(index) <= gap(index - 1) {
            break;
        }
        if index > 2 && gap(index) > MOST_SLOWING * gap(1) {
            return peaks[index - 1].time;
        }
    }
    f64::INFINITY
}

/// The peaks of a variable that still swings in the second half of the trial.
struct Swing {
    peaks: Vec<Peak>,
    first_late: usize,
    /// The width of its range in that half.
    size: f64,
}

impl Swing {
    fn of(series: &Series) -> Option<Self> {
        /// A lasting swing is this many times larger than the solver's errors.
        const ABOVE_NOISE: f64 = 10.0;

        let size = width(series.range_of_part(0.5, 1.0));
        if size <= ABOVE_NOISE * NOISE * reach(series.range()) {
            return None;
        }
        let peaks = series.peaks(PROMINENCE * size);
        let first_late = peaks.partition_point(|peak| peak.time < series.time_at(0.5));
        (peaks.len() - first_late >= LEAST_PEAKS).then_some(Self {
            peaks,
            first_late,
            size,
        })
    }

    fn late(&self) -> &[Peak] {
        &self.peaks[self.first_late..]
    }

    /// After how many peaks the late ones repeat, if they do.
    fn peaks_in_period(&self) -> Option<usize> {
        let late = self.late();
        let gap = |index: usize| late[index].time - late[index - 1].time;
        let mean_gap = (late[late.len() - 1].time - late[0].time) / (late.len() - 1) as f64;
        let repeats = |index: usize, count: usize| {
            let rise = late[index].height - late[index - count].height;
            let delay = gap(index) - gap(index - count);
            rise.abs() <= SAME_HEIGHT * self.size && delay.abs() <= SAME_GAP * mean_gap
        };
        // A pattern that is seen only twice or so may be chance.
        let longest = (late.len() / LEAST_PEAKS).max(1);
        (1..=longest).find(|&count| (count + 1..late.len()).all(|index| repeats(index, count)))
    }

    /// The way to a cycle of `count` peaks, and a few periods of it.
    fn length_of_cycle(&self, count: usize, trial: &Trial) -> f64 {
        let last = self.peaks.len() - 1;
        let period = self.peaks[last].time - self.peaks[last - count].time;
        let is_apart = |&index: &usize| {
            let like = self.peaks[last - (last - index) % count];
            (self.peaks[index].height - like.height).abs() > 2.0 * SAME_HEIGHT * self.size
        };
        let grown = (0..last).rev().find(is_apart);
        let grown = grown.map_or(0.0, |index| self.peaks[index].time);

        let variables = trial.variables().iter().filter(|series| series.varies());
        let arrivals = variables.map(|series| time_of_arrival(series, 0.5));
        let arrived = arrivals.filter(|&time| time < LATEST_ARRIVAL * trial.time / 2.0);
        let way = arrived.fold(grown, f64::max);

        let periods = if count > PEAKS_OF_BURST {
            PERIODS_OF_BURSTS
        } else {
            PERIODS
        };
        way.min(time_of(&self.peaks, MOST_PEAKS_ON_THE_WAY)) + periods * period
    }
}
