//! Fits an axis to the values that it shows.

use crate::analyze::{Range, Scale, range_of};

/// Larger values are left out, and smaller ones count as zero, so that the range and its margins
/// neither overflow nor underflow.
const HUGE: f64 = 1e280;
const TINY: f64 = 1e-280;
/// The least value on a logarithmic axis, and the least ratio of its ends, for the same reason.
const LEAST_ON_LOG: f64 = 1e-250;
/// Gives a logarithmic axis a width even if all its values are one.
const LOG_PADDING: f64 = 1.05;
/// Values that differ by less than this share of their size are shown as one constant.
const CONSTANT_WITHIN: f64 = 1e-9;
/// The room to each side of a constant, as a share of its size.
const CONSTANT_PADDING: f64 = 0.1;
/// An axis starts at zero if its lowest value is less than this share of its highest.
const NEAR_ZERO: f64 = 0.3;
const MARGIN_BELOW: f64 = -0.04;
const MARGIN_ABOVE: f64 = 1.06;

/// A range with a margin around the values. Zero is kept in sight when it is not far off.
pub fn fitted_scale(values: impl IntoIterator<Item = f64>, log: bool) -> Scale {
    let can_be_shown = |&value: &f64| (!log || value > 0.0) && value.abs() < HUGE;
    let range = range_of(values.into_iter().filter(can_be_shown));
    let scale = if log {
        Scale::new(logarithmic(range), true)
    } else {
        Scale::linear(linear(range))
    };
    scale.part(MARGIN_BELOW, MARGIN_ABOVE)
}

fn logarithmic((low, high): Range) -> Range {
    if high < low {
        return (0.1, 10.0);
    }
    let low = low.max(LEAST_ON_LOG).max(LEAST_ON_LOG * high);
    (low / LOG_PADDING, high.max(LEAST_ON_LOG) * LOG_PADDING)
}

fn linear((low, high): Range) -> Range {
    if high < low {
        return (0.0, 1.0);
    }
    if high - low <= CONSTANT_WITHIN * high.abs().max(TINY) {
        return around_constant((low, high));
    }
    let is_near_zero = low > 0.0 && low < NEAR_ZERO * high;
    if is_near_zero {
        (0.0, high)
    } else {
        (low, high)
    }
}

fn around_constant((low, high): Range) -> Range {
    if high.abs() < TINY {
        return (-1.0, 1.0);
    }
    (
        low - CONSTANT_PADDING * low.abs(),
        high + CONSTANT_PADDING * high.abs(),
    )
}
