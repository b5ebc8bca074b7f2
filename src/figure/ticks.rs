//! Round values along an axis, and their labels.

use crate::analyze::Scale;
use crate::format::{round_to, typeset};

/// At most about `most` labelled values.
pub fn ticks(scale: Scale, most: usize, is_whole: bool) -> Vec<(f64, String)> {
    let most = most.max(2) as f64;
    let decades = if scale.log {
        scale.high.log10() - scale.low.log10()
    } else {
        0.0
    };
    if decades >= 1.0 {
        let stride = nice_step(decades / most).max(1.0) as i32;
        let factors: &[f64] = if decades * 3.0 <= most {
            &[1.0, 2.0, 5.0]
        } else if decades * 2.0 <= most {
            &[1.0, 3.0]
        } else {
            &[1.0]
        };
        let powers = (scale.low.log10().floor() as i32..=scale.high.log10().ceil() as i32)
            .filter(|power| power % stride == 0);
        let values = powers.flat_map(|power| {
            factors
                .iter()
                .map(move |factor| round_to(factor * 10f64.powi(power), 1))
        });
        let is_wide = scale.high > 2e4 || scale.low < 5e-4;
        let label = |value: f64| {
            if is_wide && value != 1.0 {
                crate::format::with_power(&format!("{value:e}"))
            } else {
                typeset(value, 1)
            }
        };
        return values
            .filter(|&value| scale.part(-1e-9, 1.0 + 1e-9).contains(value))
            .map(|value| (value, label(value)))
            .collect();
    }
    let step = nice_step((scale.high - scale.low) / most).max(if is_whole { 1.0 } else { 0.0 });
    let (first, largest) = (
        (scale.low / step - 1e-9).ceil(),
        scale.low.abs().max(scale.high.abs()),
    );
    let decimals = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if (1e-3..1e6).contains(&largest) => format!("{value:.decimals$}").replace('-', "−"),
        _ if largest >= 1e6 && value.abs() < 1e7 => typeset(value / 1e6, 15) + "×10⁶",
        _ => typeset(value, ((largest / step).log10() as usize + 2).min(16)),
    };
    let values = (0..=most as usize + 1)
        .map(|index| (first + index as f64) * step + 0.0)
        .filter(|&value| value <= scale.high + 1e-9 * step);
    values.map(|value| (value, label(value))).collect()
}

/// The next of 1, 2 and 5 times a power of ten.
fn nice_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= least * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}
