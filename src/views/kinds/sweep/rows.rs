//! The numbers of a sweep: a row for each value that was read, and one for each run that gave none.

use std::collections::HashSet;

use super::readings::Readings;
use crate::analyze::sweep::{Measure, Reading};
use crate::analyze::{Error, Outcome};
use crate::figure::numbers::{Name, Rows};

/// `columns` are those of the parameter and of the measure.
pub fn of_readings(
    readings: &Readings,
    measure: Measure,
    layer: &str,
    columns: &[Name; 2],
) -> Rows {
    let mut points = Vec::new();
    let mut outcomes = Vec::new();
    for (value, reading) in readings.done() {
        let mut heights = distinct(reading.as_ref().map_or(&[], Reading::values));
        if heights.is_empty() {
            heights.push(f64::NAN);
        }
        points.extend(heights.into_iter().map(|height| [value, height]));
        outcomes.resize(points.len(), outcome(reading));
    }

    let rows = match measure {
        Measure::Lyapunov => Rows::curve(layer),
        Measure::Orbit | Measure::Amplitude | Measure::Period => Rows::points(layer),
    };
    rows.coordinates(columns, &points).each("outcome", outcomes)
}

/// A reading repeats a map's cycle, to give it the weight of a chaotic band in the image.
fn distinct(values: &[f64]) -> Vec<f64> {
    let mut seen = HashSet::new();
    let is_new = |value: &f64| seen.insert(value.to_bits());
    values.iter().copied().filter(is_new).collect()
}

fn outcome(reading: &Outcome<Reading>) -> &'static str {
    match reading {
        Ok(Reading::Decided(_)) => "decided",
        Ok(Reading::Undecided(_)) => "undecided",
        Ok(Reading::Unbounded) | Err(Error::Unbounded) => "unbounded",
        Err(Error::Solve(failure)) if failure.is_blow_up() => "unbounded",
        Err(_) => "failed",
    }
}
