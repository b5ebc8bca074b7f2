//! The largest exponent of many orbits at once, in vector lanes.
//!
//! Lanes follow the tangents of logarithms. Those have the same exponent only while no population
//! is dying out, so such an orbit gets no result here.

use std::ops::RangeInclusive;

use super::average::{Average, LEAST_INTERVALS, TRANSIENT_SHARE};
use crate::analyze::totals::Totals;
use crate::solve::Problem;
use crate::solve::ensemble::{self, Stretch, Summary};

/// A population persists if its peaks in these two fifths of the run…
const EARLY: RangeInclusive<f64> = TRANSIENT_SHARE..=TRANSIENT_SHARE + 0.2;
const LATE: RangeInclusive<f64> = 0.8..=1.0;
/// …differ by less than this in their logarithms.
const MOST_DRIFT: f64 = 2.0;

/// For each problem, its exponent if the lanes could give it.
pub fn largest(problems: &[Problem], until: f64) -> Vec<Option<f64>> {
    let begin = |problem: &Problem| Record::new(problem.start().len(), until);
    let mut records: Vec<Record> = problems.iter().map(begin).collect();
    let mut exponents = vec![None; problems.len()];
    ensemble::follow(problems, true, &mut |index, summary| {
        let record = &mut records[index];
        // A conserved total adds an exponent of zero, which one vector cannot see past.
        if record.intervals == 0 && Totals::of(&problems[index]).shared().next().is_some() {
            return None;
        }

        record.add(&summary, until);
        if record.intervals > LEAST_INTERVALS {
            exponents[index] = record.exponent(&summary);
            return None;
        }
        Some(Stretch {
            until: until * (record.intervals as f64 / LEAST_INTERVALS as f64),
            extrema_of: None,
        })
    });
    exponents
}

/// One orbit so far.
struct Record {
    average: Average,
    intervals: usize,
    time: f64,
    log_tangent: f64,
    /// The most of each variable in the [`EARLY`] and the [`LATE`] part.
    early_peaks: Vec<f64>,
    late_peaks: Vec<f64>,
}

impl Record {
    fn new(size: usize, until: f64) -> Self {
        Self {
            average: Average::new(1, until),
            intervals: 0,
            time: 0.0,
            log_tangent: 0.0,
            early_peaks: vec![0.0; size],
            late_peaks: vec![0.0; size],
        }
    }

    fn add(&mut self, summary: &Summary, until: f64) {
        let growth = summary.log_tangent - self.log_tangent;
        self.average.add(self.time, summary.time, &[growth]);
        self.time = summary.time;
        self.log_tangent = summary.log_tangent;
        self.intervals += 1;

        for (peaks, part) in [(&mut self.early_peaks, EARLY), (&mut self.late_peaks, LATE)] {
            if part.contains(&(summary.time / until)) {
                for (peak, range) in peaks.iter_mut().zip(&summary.ranges) {
                    *peak = peak.max(range.1);
                }
            }
        }
    }

    fn exponent(&self, last: &Summary) -> Option<f64> {
        let persists = |variable: usize| {
            let drift = (self.late_peaks[variable] / self.early_peaks[variable]).ln();
            drift.abs() < MOST_DRIFT
        };
        let mut populations = (0..last.state.len()).filter(|&at| last.growths[at].is_some());
        let exponent = self.average.result().values[0];
        (populations.all(persists) && exponent.is_finite()).then_some(exponent)
    }
}
