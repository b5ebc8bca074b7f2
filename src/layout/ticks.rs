//! Round values along an axis, and their labels.
//!
//! The ticks are chosen from a few sets, ever denser, by how their labels fit.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use crate::analyze::Scale;
use crate::format::{round_to, typeset, with_power};
use crate::limits;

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

/// No set of ticks is denser than this, whatever the room.
const MOST_TICKS: f64 = 14.0;
/// Three ticks show whether a scale is linear. Two still give it.
const GOOD_COUNT: usize = 3;
pub const LEAST_COUNT: usize = 2;
/// The space between two labels, as a share of their size: enough, and the least.
const EASY_GAP: f32 = 1.0;
const TIGHT_GAP: f32 = 0.45;
/// The powers of ten from one tick to the next.
const STRIDES: [i32; 9] = [200, 100, 50, 20, 10, 5, 3, 2, 1];
const FACTORS: [&[f64]; 2] = [&[1.0, 3.0], &[1.0, 2.0, 5.0]];

#[derive(Clone)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// What an axis has for its labels.
pub struct Room<'a> {
    pub length: f32,
    /// More intervals than these would look crowded, even if their labels fit.
    pub most: usize,
    pub text_size: f32,
    /// How much of the axis a label takes.
    pub extent: &'a dyn Fn(&str) -> f32,
}

impl Room<'_> {
    fn holds(&self, scale: Scale, ticks: &[Tick], gap: f32) -> bool {
        ticks.windows(2).all(|pair| {
            let apart = (scale.share(pair[1].value) - scale.share(pair[0].value)) as f32;
            let taken = ((self.extent)(&pair[0].label) + (self.extent)(&pair[1].label)) / 2.0;
            let is_distinct = pair[0].label != pair[1].label;
            is_distinct && apart * self.length >= taken + gap * self.text_size
        })
    }
}

/// At most about `most` ticks. With `is_whole` they fall on whole numbers.
pub fn ticks(scale: Scale, most: usize, is_whole: bool) -> Vec<Tick> {
    let room = Room {
        length: 1.0,
        most,
        text_size: 0.0,
        extent: &|_| 0.0,
    };
    readable(scale, is_whole, &room)
}

/// Ticks whose labels do not touch: three or more if they can be had, else two, else one.
pub fn readable(scale: Scale, is_whole: bool, room: &Room) -> Vec<Tick> {
    let sets = recent_sets(scale, is_whole);
    let is_easy = |ticks: &&Vec<Tick>| {
        (GOOD_COUNT..=room.most + 1).contains(&ticks.len()) && room.holds(scale, ticks, EASY_GAP)
    };
    if let Some(ticks) = sets.iter().rfind(is_easy) {
        return ticks.clone();
    }

    for count in [GOOD_COUNT, LEAST_COUNT] {
        let enough = sets.iter().filter(|ticks| ticks.len() >= count);
        let mut choices = enough.flat_map(|ticks| [ticks.clone(), spread(ticks, count)]);
        let fits = |ticks: &Vec<Tick>| {
            ticks.len() <= room.most.max(count) + 2 && room.holds(scale, ticks, TIGHT_GAP)
        };
        if let Some(ticks) = choices.find(fits) {
            return ticks;
        }
    }
    sets.iter().flatten().take(1).cloned().collect()
}

/// So many of the ticks, evenly and far apart.
fn spread(ticks: &[Tick], count: usize) -> Vec<Tick> {
    let stride = (ticks.len() - 1) / (count - 1);
    ticks.iter().step_by(stride).take(count).cloned().collect()
}

/// The values between the labelled ones that show a logarithmic axis for what it is. None come
/// closer than `least_share` of the axis.
pub fn minor_values(scale: Scale, least_share: f64) -> Vec<f64> {
    let resolution = least_share * decades(scale);
    if !scale.log || decades(scale) < 1.0 || resolution > 1.0 {
        Vec::new()
    } else if resolution > (10.0f64 / 9.0).log10() {
        log_values(scale, 1, &[1.0])
    } else {
        log_values(scale, 1, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0])
    }
}

type Sets = Rc<Vec<Vec<Tick>>>;

/// Each frame of a drag asks several times for the same axes, and writing numbers is slow.
fn recent_sets(scale: Scale, is_whole: bool) -> Sets {
    /// The axes of all views, and as many again that have just changed.
    const MOST_KEPT: usize = 4 * limits::VIEWS;
    thread_local! {
        static RECENT: RefCell<VecDeque<((Scale, bool), Sets)>> = RefCell::default();
    }

    let axis = (scale, is_whole);
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, sets)) = recent.iter().find(|(known, _)| *known == axis) {
            return sets.clone();
        }
        let sets = Rc::new(sets(scale, is_whole));
        recent.push_front((axis, sets.clone()));
        recent.truncate(MOST_KEPT);
        sets
    })
}

/// From the sparsest to the densest.
fn sets(scale: Scale, is_whole: bool) -> Vec<Vec<Tick>> {
    if scale.log && scale.high.is_finite() && decades(scale) >= 1.0 {
        return logarithmic_sets(scale);
    }
    let span = scale.high - scale.low;
    if !span.is_normal() || span < 0.0 {
        return Vec::new();
    }
    let has_whole_numbers = scale.high.floor() > scale.low.ceil();
    let least_step = if is_whole && has_whole_numbers {
        1.0
    } else {
        0.0
    };

    let power = 10f64.powf(span.log10().floor());
    [5.0, 2.0, 1.0, 0.5, 0.2, 0.1]
        .into_iter()
        .map(|factor| factor * power)
        .filter(|&step| step >= least_step && span / step <= MOST_TICKS)
        .map(|step| linear(scale, step))
        .collect()
}

fn decades(scale: Scale) -> f64 {
    scale.high.log10() - scale.low.log10()
}

fn logarithmic_sets(scale: Scale) -> Vec<Vec<Tick>> {
    let uses_powers = scale.high > GREATEST_PLAIN_LOG || scale.low < LEAST_PLAIN_LOG;
    let tick = |value: f64| {
        let label = if uses_powers && value != 1.0 {
            with_power(&format!("{value:.0e}"))
        } else {
            typeset(value, 1)
        };
        Tick { value, label }
    };

    let of_powers = STRIDES.map(|stride| (stride, &[1.0][..]));
    // An axis with enough powers of ten is labelled with them alone.
    let has_few_powers = decades(scale) < GOOD_COUNT as f64 + 0.5;
    let within_decades = FACTORS
        .into_iter()
        .filter(|_| has_few_powers)
        .map(|factors| (1, factors));
    of_powers
        .into_iter()
        .chain(within_decades)
        .filter(|(stride, factors)| {
            decades(scale) * factors.len() as f64 <= MOST_TICKS * f64::from(*stride)
        })
        .map(|(stride, factors)| {
            log_values(scale, stride, factors)
                .into_iter()
                .map(tick)
                .collect()
        })
        .collect()
}

fn log_values(scale: Scale, stride: i32, factors: &[f64]) -> Vec<f64> {
    let powers = scale.low.log10().floor() as i32..=scale.high.log10().ceil() as i32;
    let in_sight = -ROUNDING_SLACK..=1.0 + ROUNDING_SLACK;
    powers
        .filter(|power| power % stride == 0)
        .flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)))
        .filter(|&value| in_sight.contains(&scale.share(value)))
        .map(|value| round_to(value, 1))
        .collect()
}

fn linear(scale: Scale, step: f64) -> Vec<Tick> {
    let first = (scale.low / step - ROUNDING_SLACK).ceil();
    let largest = scale.low.abs().max(scale.high.abs());

    let mut ticks = Vec::new();
    for index in 0..=MOST_TICKS as usize {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: (f64, f64), log: bool) -> Vec<String> {
        let ticks = ticks(Scale::new(range, log), 4, false);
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

    #[test]
    fn a_short_axis_has_two_labels_apart_and_a_longer_one_three() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..2000 {
            let low = 10f64.powf(40.0 * random.f64() - 20.0);
            let high = low * (1.0 + 10f64.powf(24.0 * random.f64() - 12.0));
            let scale = Scale::new((low, high), random.bool());
            for (length, count) in [(30.0, 2), (90.0, 3)] {
                let room = Room {
                    length,
                    most: 2,
                    text_size: 10.0,
                    extent: &|_| 10.0,
                };
                let ticks = readable(scale, false, &room);
                assert!(ticks.len() >= count, "{scale:?}");
                for pair in ticks.windows(2) {
                    let apart = scale.share(pair[1].value) - scale.share(pair[0].value);
                    assert!(apart as f32 * length > 10.0, "{scale:?}");
                    assert_ne!(pair[0].label, pair[1].label);
                }
            }
        }
    }
}
