//! The images of intervals under powers and functions.
//!
//! A built-in function is bounded by the [`Shape`] that its row gives.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Interval;
use crate::eval::Special;
use crate::language::Builtin::{self, BesselI, BesselJ, BesselY, Lgamma};
use crate::language::builtin::Shape;

/// Where Γ is least, of all positive numbers.
const GAMMA_MINIMUM: f64 = 1.461_632_144_968_362_2;

pub fn power(base: Interval, exponent: Interval) -> Interval {
    if exponent.low != exponent.high {
        if base.low < 0.0 {
            return Interval::ALL;
        }
        let logarithm = base.monotone(Interval::POSITIVE, f64::ln);
        return logarithm.times(exponent).monotone(Interval::ALL, f64::exp);
    }

    let exponent = exponent.low;
    let raised = |x: f64| x.powf(exponent);
    if exponent.fract() != 0.0 {
        base.monotone(Interval::POSITIVE, raised)
    } else if exponent % 2.0 == 0.0 {
        base.abs().monotone(Interval::POSITIVE, raised)
    } else if exponent < 0.0 && base.contains(0.0) {
        Interval::ALL
    } else {
        base.monotone(Interval::ALL, raised)
    }
}

pub fn builtin(builtin: Builtin, a: Interval, b: Interval) -> Interval {
    let function = |x: f64| builtin.at(x);
    let is_point = |interval: Interval| interval.low == interval.high;
    match builtin.row().shape {
        Shape::Unknown if is_point(a) && is_point(b) => {
            Interval::point(builtin.apply(a.low, b.low, 0.0))
        }
        Shape::Unknown => Interval::ALL,
        Shape::Monotone(low, high) => a.monotone(Interval { low, high }, function),
        Shape::Even => a.abs().monotone(Interval::POSITIVE, function),
        Shape::Wave { crest } => wave(a, crest, function),
        Shape::Tangent if meets(a, FRAC_PI_2, PI) => Interval::ALL,
        Shape::Tangent => a.monotone(Interval::ALL, function),
        Shape::Angle => angle(a, b),
        Shape::LogGamma => log_gamma(a),
        Shape::BesselJ | Shape::BesselY | Shape::BesselI if !is_point(a) => Interval::ALL,
        Shape::BesselJ => limited(b, |x| BesselJ.apply(a.low, x, 0.0), 1.0, 1.0),
        Shape::BesselY => bessel_y(a.low, b),
        Shape::BesselI => bessel_i(a.low, b),
    }
}

pub fn special(special: Special, x: Interval, order: f64) -> Interval {
    let function = |x: f64| special.apply(x, order);
    match special {
        Special::ExpM1 | Special::ExpRel | Special::Logistic => x.monotone(Interval::ALL, function),
        Special::Ln1p => x.monotone(Interval::between(-1.0, f64::INFINITY), function),
        Special::Polygamma if meets_pole_of_gamma(x) => Interval::ALL,
        // Between two poles, those of odd order are convex and positive.
        Special::Polygamma if x.low < 0.0 && order % 2.0 == 1.0 => {
            convex(x, function, |x| special.apply(x, order + 1.0))
        }
        Special::Polygamma => x.monotone(Interval::ALL, function),
    }
}

/// Whether `x` holds `phase` plus some multiple of `period`.
fn meets(x: Interval, phase: f64, period: f64) -> bool {
    ((x.high - phase) / period).floor() >= ((x.low - phase) / period).ceil()
}

fn meets_pole_of_gamma(x: Interval) -> bool {
    x.low < 0.0 && meets(x, 0.0, 1.0)
}

fn wave(x: Interval, crest: f64, function: impl Fn(f64) -> f64) -> Interval {
    let mut image = Interval::between(function(x.low), function(x.high));
    if meets(x, crest + PI, TAU) {
        image.low = -1.0;
    }
    if meets(x, crest, TAU) {
        image.high = 1.0;
    }
    image
}

fn angle(y: Interval, x: Interval) -> Interval {
    let meets_the_cut = y.contains(0.0) && x.low <= 0.0;
    if meets_the_cut {
        return Interval { low: -PI, high: PI };
    }
    let left = y.monotone(Interval::ALL, |y| y.atan2(x.low));
    let right = y.monotone(Interval::ALL, |y| y.atan2(x.high));
    left.hull(right)
}

/// The image under a convex function, which lies above its tangent at the middle.
fn convex(x: Interval, function: impl Fn(f64) -> f64, slope: impl Fn(f64) -> f64) -> Interval {
    let ends = Interval::between(function(x.low), function(x.high));
    if slope(x.low) >= 0.0 || slope(x.high) <= 0.0 {
        return ends;
    }
    let middle = x.low.midpoint(x.high);
    let radius = (x.high - x.low) / 2.0;
    Interval {
        low: function(middle) - slope(middle).abs() * radius,
        ..ends
    }
}

fn log_gamma(x: Interval) -> Interval {
    if meets_pole_of_gamma(x) {
        Interval::ALL
    } else if x.contains(GAMMA_MINIMUM) {
        Interval {
            low: Lgamma.at(GAMMA_MINIMUM),
            high: Lgamma.at(x.low).max(Lgamma.at(x.high)),
        }
    } else {
        convex(x, |x| Lgamma.at(x), |x| Special::Polygamma.apply(x, 0.0))
    }
}

/// The image under a function whose size and slope have these bounds.
fn limited(x: Interval, function: impl Fn(f64) -> f64, size: f64, slope: f64) -> Interval {
    let middle = function(x.low.midpoint(x.high));
    let spread = slope * (x.high - x.low) / 2.0;
    Interval {
        low: (middle - spread).max(-size),
        high: (middle + spread).min(size),
    }
}

fn bessel_i(order: f64, x: Interval) -> Interval {
    let function = |x| BesselI.apply(order, x, 0.0);
    if order % 2.0 == 0.0 {
        x.abs().monotone(Interval::POSITIVE, function)
    } else {
        x.monotone(Interval::ALL, function)
    }
}

/// Y first turns beyond its order and beyond 2. Its envelope falls with x and rises with the order.
fn bessel_y(order: f64, x: Interval) -> Interval {
    let function = |x| BesselY.apply(order, x, 0.0);
    let monotone_until = order.abs().max(2.0);
    let near = x.monotone(Interval::between(0.0, monotone_until), function);

    let far = Interval {
        low: x.low.max(monotone_until),
        ..x
    };
    let envelope = |order: f64| {
        let [j, y] = [BesselJ, BesselY].map(|kind| kind.apply(order, far.low, 0.0));
        j.hypot(y)
    };
    if far.low <= far.high {
        let size = envelope(order);
        let slope = envelope(order.abs() + 1.0);
        near.hull(limited(far, function, size, slope))
    } else {
        near
    }
}
