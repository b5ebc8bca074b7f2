//! What one variable does in the time that is shown, and whether it needs a logarithmic axis.

use super::course;
use crate::analyze::extent::series::Series;
use crate::analyze::extent::shown::{DWARFING_IN_TIME, Shown};
use crate::analyze::{Range, width};

/// A population comes in spikes if it spends this share of the time below this share of its peak.
const SPIKY_TIME: f64 = 0.8;
const SPIKY_LEVEL: f64 = 0.05;
/// A logarithmic axis is of use over these many decades. Beyond them the lows are extinctions.
const LOG_DECADES: std::ops::RangeInclusive<f64> = 2.5..=15.0;
/// A rise from the start by this factor is hidden on a linear axis for most of its course.
const LONG_RISE: f64 = 1e6;

/// What one variable or `show` does in the time that is shown.
pub struct Behaviour {
    /// Without a runaway, or a way in that dwarfs the rest.
    pub range: Range,
    /// Without a runaway.
    pub visited: Range,
    pub varies: bool,
    pub swings: bool,
    /// It rises and falls again by half its range.
    pub has_hump: bool,
    /// It has not died down by the end.
    pub lasts: bool,
    pub is_log: bool,
    series: Series,
}

impl Behaviour {
    /// Pearson's coefficient over the trial's points, or NaN.
    pub fn correlation_with(&self, other: &Self) -> f64 {
        let centred = |series: &Series| {
            let mean = series.values.iter().sum::<f64>() / series.values.len() as f64;
            series.values.iter().map(|x| x - mean).collect::<Vec<f64>>()
        };
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let own = centred(&self.series);
        let theirs = centred(&other.series);
        dot(&own, &theirs) / (dot(&own, &own) * dot(&theirs, &theirs)).sqrt()
    }

    /// `has_decades` says that some variable needs a logarithmic axis.
    pub(super) fn of(series: &Series, has_decades: bool) -> Self {
        /// A variable has died down if its last quarter covers less than this share of its range.
        const DIED_DOWN: f64 = 0.02;

        let range = Shown::on_linear_axis(series, DWARFING_IN_TIME).range;
        Self {
            range,
            visited: Shown::on_linear_axis(series, f64::INFINITY).range,
            varies: series.varies(),
            swings: course::visible_peaks(series).len() >= course::LEAST_PEAKS,
            has_hump: !series.peaks(width(range) / 2.0).is_empty(),
            lasts: width(series.range_of_part(0.75, 1.0)) > DIED_DOWN * width(range),
            is_log: has_decades && spans_decades(series),
            series: series.clone(),
        }
    }
}

fn spans_decades(series: &Series) -> bool {
    let (low, high) = Shown::on_log_axis(series).range;
    series.range().0 >= 0.0 && LOG_DECADES.contains(&(high / low).log10())
}

/// Whether a linear axis would hide most of what a population does. The tail of one that dies out
/// is not worth showing.
pub fn hides_decades(series: &Series) -> bool {
    if !spans_decades(series) || series.runaway().is_some() {
        return false;
    }
    let (_, peak) = series.range();
    let start = series.values[0];
    let (lowest, _) = Shown::on_log_axis(series).range;
    let (_, late_peak) = series.range_of_part(0.75, 1.0);

    let comes_back = late_peak > lowest * 10f64.powf(*LOG_DECADES.start());
    let is_spiky = series.share_below(SPIKY_LEVEL * peak) > SPIKY_TIME;
    comes_back && (is_spiky || (start > 0.0 && peak > LONG_RISE * start))
}
