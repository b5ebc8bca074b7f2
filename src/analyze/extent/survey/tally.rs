//! Counts a variable's peaks during a trial, to tell when more of them would show nothing new.

use crate::analyze::extent::series::{NOISE, Peak, PeakFinder};
use crate::analyze::{EMPTY_RANGE, Range, reach, widen, width};

/// A peak stands out by this share of the range so far.
const LEAST_PEAK: f64 = 0.02;
/// This many peaks show chaos, or the slowest approach that is worth plotting.
const ENOUGH_PEAKS: usize = 120;
/// This many like peaks in a row show a plain cycle, if they are also most of all.
const ENOUGH_REPEATS: usize = 16;
/// They are alike within this share of the range in height, and of the first gap in their gaps.
const SAME_HEIGHT: f64 = 0.005;
const SAME_GAP: f64 = 0.1;

#[derive(Clone)]
pub struct Tally {
    range: Range,
    finder: PeakFinder,
    peaks: usize,
    /// The latest peaks that are all alike.
    alike: Vec<Peak>,
}

impl Tally {
    pub fn new() -> Self {
        Self {
            range: EMPTY_RANGE,
            finder: PeakFinder::default(),
            peaks: 0,
            alike: Vec::new(),
        }
    }

    pub fn range(&self) -> Range {
        self.range
    }

    pub fn add(&mut self, time: f64, value: f64) {
        self.range = widen(self.range, value);
        let prominence = LEAST_PEAK * width(self.range) + NOISE * reach(self.range);
        let Some(peak) = self.finder.add(time, value, prominence) else {
            return;
        };
        self.peaks += 1;
        if !self.is_like_the_latest(peak) {
            self.alike.clear();
        }
        self.alike.push(peak);
    }

    fn is_like_the_latest(&self, peak: Peak) -> bool {
        let (Some(first), Some(last)) = (self.alike.first(), self.alike.last()) else {
            return true;
        };
        let gap = peak.time - last.time;
        let first_gap = self
            .alike
            .get(1)
            .map_or(gap, |second| second.time - first.time);
        (peak.height - first.height).abs() <= SAME_HEIGHT * width(self.range)
            && (gap - first_gap).abs() <= SAME_GAP * first_gap
    }

    /// The second half of the trial, which is what gets judged, then lies on the cycle.
    fn repeats(&self) -> bool {
        self.alike.len() >= ENOUGH_REPEATS && 3 * self.alike.len() >= 2 * self.peaks
    }
}

pub fn have_swung_enough(tallies: &[Tally]) -> bool {
    // One peak or two may be all that a variable does before it dies down.
    let is_plain = |tally: &Tally| tally.repeats() || tally.peaks <= 2;
    let is_cycle = tallies.iter().any(Tally::repeats) && tallies.iter().all(is_plain);
    is_cycle || tallies.iter().any(|tally| tally.peaks >= ENOUGH_PEAKS)
}
