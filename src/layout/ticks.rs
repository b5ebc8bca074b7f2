//! Round values along an axis, and their labels.

use std::ops::Range;

use crate::analyze::Scale;
use crate::format::{round_to, typeset, with_power};

/// A value that misses a round number or the end of an axis by this share is taken to be on it.
const ROUNDING_SLACK: f64 = 1e-9;
/// A logarithmic axis that reaches beyond these is labelled with powers of ten.
const LEAST_PLAIN_LOG: f64 = 5e-4;
const GREATEST_PLAIN_LOG: f64 = 2e4;
/// A linear axis whose largest value lies in here is labelled with plain decimals.
const PLAIN_LINEAR: Range<f64> = 1e-3..MILLION;
const MILLION: f64 = 1e6;
/// No more digits than these tell two floating-point numbers apart.
const MOST_DIGITS: usize = 16;

pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// At most about `most` ticks. With `is_whole` they fall on whole numbers.
pub fn ticks(scale: Scale, most: usize, is_whole: bool) -> Vec<Tick> {
    let most = most.max(2);
    if scale.log && decades(scale) >= 1.0 {
        logarithmic(scale, most as f64)
    } else {
        linear(scale, most, is_whole)
    }
}

fn decades(scale: Scale) -> f64 {
    scale.high.log10() - scale.low.log10()
}

fn logarithmic(scale: Scale, most: f64) -> Vec<Tick> {
    let decades = decades(scale);
    let stride = nice_step(decades / most).max(1.0) as i32;
    let factors: &[f64] = if decades * 3.0 <= most {
        &[1.0, 2.0, 5.0]
    } else if decades * 2.0 <= most {
        &[1.0, 3.0]
    } else {
        &[1.0]
    };
    let uses_powers = scale.high > GREATEST_PLAIN_LOG || scale.low < LEAST_PLAIN_LOG;
    let in_sight = scale.part(-ROUNDING_SLACK, 1.0 + ROUNDING_SLACK);
    let powers = scale.low.log10().floor() as i32..=scale.high.log10().ceil() as i32;

    let mut ticks = Vec::new();
    for power in powers.filter(|power| power % stride == 0) {
        for factor in factors {
            let value = round_to(factor * 10f64.powi(power), 1);
            if !in_sight.contains(value) {
                continue;
            }
            let label = if uses_powers && value != 1.0 {
                with_power(&format!("{value:e}"))
            } else {
                typeset(value, 1)
            };
            ticks.push(Tick { value, label });
        }
    }
    ticks
}

fn linear(scale: Scale, most: usize, is_whole: bool) -> Vec<Tick> {
    let least_step = if is_whole { 1.0 } else { 0.0 };
    let step = nice_step((scale.high - scale.low) / most as f64).max(least_step);
    let first = (scale.low / step - ROUNDING_SLACK).ceil();
    let largest = scale.low.abs().max(scale.high.abs());

    let mut ticks = Vec::new();
    for index in 0..=most + 1 {
        // Adding zero turns −0 into 0.
        let value = (first + index as f64) * step + 0.0;
        if value <= scale.high + ROUNDING_SLACK * step {
            let label = linear_label(value, step, largest);
            ticks.push(Tick { value, label });
        }
    }
    ticks
}

/// With the digits that tell `value` from its neighbours, on an axis that reaches `largest`.
fn linear_label(value: f64, step: f64, largest: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if PLAIN_LINEAR.contains(&largest) {
        let decimals = (-(step.log10() + ROUNDING_SLACK).floor()).max(0.0) as usize;
        format!("{value:.decimals$}").replace('-', "−")
    } else if largest >= MILLION && value.abs() < 10.0 * MILLION {
        typeset(value / MILLION, MOST_DIGITS - 1) + "×10⁶"
    } else {
        let digits = (largest / step).log10() as usize + 2;
        typeset(value, digits.min(MOST_DIGITS))
    }
}

/// The next of 1, 2 and 5 times a power of ten.
fn nice_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= least * (1.0 - ROUNDING_SLACK))
        .unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: (f64, f64), log: bool) -> Vec<String> {
        let ticks = ticks(Scale::new(range, log), 5, false);
        ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_zoom() {
        assert_eq!(labels((-0.25, 0.45), false), ["−0.2", "0", "0.2", "0.4"]);
        assert_eq!(
            labels((8.155_929_955, 8.155_929_956_1), false),
            ["8.1559299550", "8.1559299555", "8.1559299560"]
        );
        assert_eq!(
            labels((1e-62, 10.0), true),
            ["10⁻⁶⁰", "10⁻⁴⁰", "10⁻²⁰", "1"]
        );
    }
}
