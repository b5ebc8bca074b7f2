//! How much of a series an axis shows: all of it, unless one part would hide the rest.

use super::series::Series;
use crate::analyze::{Range, range_of, reach, width};

/// A time series leaves out a way in that is this many times as wide as the attractor,
pub const DWARFING_IN_TIME: f64 = 10.0;
/// and a view of the states, where areas count, one that is this many.
pub const DWARFING_IN_PLANE: f64 = 4.0;
/// On a logarithmic axis a rise from zero has no lower end, so this share of the time is left out.
const RISE_FROM_ZERO: f64 = 0.02;
/// Of a way in that is cut off, this much is kept, in widths of the attractor.
const KEPT_OF_WAY_IN: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Omission {
    Runaway,
    /// The way from a distant start to the attractor.
    WayIn,
    RiseFromZero,
}

#[derive(Clone, Copy)]
pub struct Shown {
    /// Empty if the axis can show no value.
    pub range: Range,
    pub omission: Option<Omission>,
    /// The series ends on an attractor that is more than a point.
    pub recurs: bool,
}

impl Shown {
    /// The way in is cut off if it takes more than `dwarfing` times the attractor's width.
    pub fn on_linear_axis(series: &Series, dwarfing: f64) -> Self {
        let whole = series.range();
        let around =
            |(low, high): Range, room: f64| ((low - room).max(whole.0), (high + room).min(whole.1));
        let attractor = series.recurring_range();

        let (range, omission) = if let Some(runaway) = series.runaway() {
            let room = width(runaway.ordinary).max(reach(runaway.ordinary));
            (around(runaway.ordinary, room), Some(Omission::Runaway))
        } else if let Some(attractor) = attractor
            && width(whole) > dwarfing * width(attractor)
        {
            let room = KEPT_OF_WAY_IN * width(attractor);
            (around(attractor, room), Some(Omission::WayIn))
        } else {
            (whole, None)
        };
        Self {
            range,
            omission,
            recurs: attractor.is_some(),
        }
    }

    pub fn on_log_axis(series: &Series) -> Self {
        let starts_at_zero = series.values.first() == Some(&0.0);
        let from = series.time_at(if starts_at_zero { RISE_FROM_ZERO } else { 0.0 });
        let counted = series
            .points()
            .filter(|&(time, value)| time >= from && value > 0.0);
        let (low, _) = range_of(counted.map(|(_, value)| value));
        Self {
            range: (low, series.range().1),
            omission: starts_at_zero.then_some(Omission::RiseFromZero),
            recurs: series.recurring_range().is_some(),
        }
    }
}
