//! Closed ranges of values, such as those that a variable covers or is searched in.

/// A lower and an upper end.
pub type Range = (f64, f64);

pub const EMPTY_RANGE: Range = (f64::INFINITY, f64::NEG_INFINITY);

pub fn widen(range: Range, value: f64) -> Range {
    (range.0.min(value), range.1.max(value))
}

/// The range of the finite values.
pub fn range_of(values: impl IntoIterator<Item = f64>) -> Range {
    values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold(EMPTY_RANGE, widen)
}

pub fn width(range: Range) -> f64 {
    range.1 - range.0
}

pub fn widths(ranges: &[Range]) -> Vec<f64> {
    ranges.iter().copied().map(width).collect()
}

/// The largest size of a value in the range.
pub fn reach(range: Range) -> f64 {
    range.0.abs().max(range.1.abs())
}

/// Whether each variable lies in its range, the ends included.
pub fn is_in_ranges(state: &[f64], ranges: &[Range]) -> bool {
    let mut variables = state.iter().zip(ranges);
    variables.all(|(x, &(low, high))| (low..=high).contains(x))
}
