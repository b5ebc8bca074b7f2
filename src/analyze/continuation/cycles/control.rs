//! How long a step along a family may be.
//!
//! It must keep the diagram smooth, and must not hide two bifurcations that cancel. For that it
//! watches a test function for each kind, and ends where one dips toward zero.

use super::bifurcations::Characteristic;
use super::method::{Member, Method};
use crate::analyze::continuation::Setting;
use crate::analyze::cycle::Cycle;
use crate::analyze::{Range, reach, width};

/// What one step aims at: in the parameter as a share of its range, in the logarithms of the period
/// and of the amplitude, and as the member's bend.
const VALUE_CHANGE: f64 = 0.025;
const PERIOD_CHANGE: f64 = 0.15;
const AMPLITUDE_CHANGE: f64 = 0.7;
const BEND: f64 = 0.18;
/// Shooting takes steps this many times shorter, since it knows no bend.
const SHOOTING_CAUTION: f64 = 1.6;

/// How much a member differs from the cycle before it, where 1 is what a step aims at.
pub fn change(setting: &Setting, method: Method, from: &Cycle, member: &Member) -> f64 {
    let to = &member.cycle;
    let by_value = (to.value - from.value).abs() / (VALUE_CHANGE * setting.width_at(from.value));
    let by_period = (to.period / from.period).ln().abs() / PERIOD_CHANGE;
    let mut change = by_value.max(by_period).max(member.bend / BEND);
    if setting.cycles_can_vanish() {
        let growth = amplitude(setting, to) / amplitude(setting, from);
        change = change.max(growth.ln().abs() / AMPLITUDE_CHANGE);
    }
    for (variable, &range) in setting.ranges.iter().enumerate() {
        let allowed = allowed_shift(from.ranges[variable], width(range));
        change = change.max(from.shift_of(variable, to) / allowed);
    }
    match method {
        Method::Discretized => change,
        Method::Shooting => SHOOTING_CAUTION * change,
    }
}

/// The largest swing of a variable, as a share of its size.
pub fn amplitude(setting: &Setting, cycle: &Cycle) -> f64 {
    let ranges = cycle.ranges.iter().zip(&setting.ranges);
    let shares = ranges.map(|(&swing, &range)| width(swing) / size(swing, width(range)));
    shares.fold(0.0, f64::max)
}

/// The width of a variable's range, or less if the cycle keeps to a small corner of it.
fn size(swing: Range, range: f64) -> f64 {
    const PER_REACH: f64 = 20.0;
    const LEAST_SHARE: f64 = 0.01;

    (PER_REACH * reach(swing)).clamp(LEAST_SHARE * range, range)
}

/// How far the extremes of a variable may move in one step.
fn allowed_shift(swing: Range, range: f64) -> f64 {
    /// As a share of the swing.
    const SHIFT: f64 = 0.05;
    /// A small cycle is small in the diagram too, so its swing counts as this share of the size.
    const LEAST_SWING: f64 = 0.3;

    SHIFT * width(swing).max(LEAST_SWING * size(swing, range))
}

/// Functions of the multipliers that are smooth along a family, and zero where one is 1, where one
/// is −1, and where a pair is on the unit circle.
#[derive(Clone, Copy)]
pub struct Tests {
    values: [f64; 3],
    error: f64,
}

impl Tests {
    pub fn of(cycle: &Cycle) -> Self {
        let pairs = cycle
            .multipliers
            .iter()
            .filter(|multiplier| multiplier.value.im > 0.0);
        let nearest = pairs
            .map(|pair| pair.log_modulus)
            .min_by(|a, b| a.abs().total_cmp(&b.abs()));
        Self {
            values: [
                Characteristic::of(cycle, 1.0).compressed(),
                Characteristic::of(cycle, -1.0).compressed(),
                nearest.unwrap_or(f64::NAN),
            ],
            error: cycle.multiplier_error,
        }
    }

    /// The length within the second of two steps at which a test dips toward zero, and may have crossed
    /// and come back. At a junction that for 1 rightly touches zero.
    pub fn dip(three: [Self; 3], [first, second]: [f64; 2], may_touch_one: bool) -> Option<f64> {
        /// A dip counts if it comes this near to zero, as a share of the nearer end.
        const DEEP: f64 = 0.9;
        /// A test must be this many times its error.
        const SIGNIFICANT: f64 = 10.0;

        let dip = |test: usize| {
            let sign = three[1].values[test].signum();
            let [earlier, start, end] = three.map(|tests| sign * tests.values[test]);
            let nearer = start.min(end);
            // The parabola through the three is start + slope·s + curvature·s².
            let curvature = ((end - start) / second - (start - earlier) / first) / (first + second);
            let slope = (end - start) / second - curvature * second;
            let lowest_at = -slope / (2.0 * curvature);
            let is_deep = start + slope * lowest_at / 2.0 < DEEP * nearer;
            let is_within = curvature > 0.0 && 0.0 < lowest_at && lowest_at < second;
            (is_deep && is_within && nearer > SIGNIFICANT * three[2].error).then_some(lowest_at)
        };
        (usize::from(may_touch_one)..3).find_map(dip)
    }
}

/// What the parameter gains in a step, and what its slopes at both ends promise. All are shares of its
/// range.
pub struct Gain {
    pub promises: [f64; 2],
    pub actual: f64,
}

impl Gain {
    /// A lesser change may be the error of the mesh.
    const LEAST: f64 = 2e-6;

    /// Whether the step ends on a turn of the parameter, where a tangent may be singular.
    pub fn ends_on_turn(&self) -> bool {
        const FALL: f64 = 2e-3;

        let [first, second] = self.promises.map(f64::abs);
        FALL * first > second && first > 10.0 * Self::LEAST
    }

    /// The share of the step at which the parameter may turn twice: where the slope of the cubic
    /// through both ends is least, if it falls well short of theirs.
    pub fn dip(&self) -> Option<f64> {
        const SHORTFALL: f64 = 0.4;

        let sign = self.promises[0].signum();
        let [first, second] = self.promises.map(|promise| sign * promise);
        let gain = sign * self.actual;
        let least = first.min(second);
        // That slope is first + linear·s + quadratic·s².
        let linear = 6.0 * gain - 4.0 * first - 2.0 * second;
        let quadratic = 3.0 * (first + second) - 6.0 * gain;
        let share = -linear / (2.0 * quadratic);
        let falls_short = gain < least && first + linear * share / 2.0 < SHORTFALL * least;
        (least > Self::LEAST && falls_short && (0.0..1.0).contains(&share)).then_some(share)
    }
}
