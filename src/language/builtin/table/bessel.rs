//! Bessel functions of whole order. Any other order gives NaN, which is better than another
//! function's value.

use crate::limits;

/// A term below this share of the sum does not change it.
const NEGLIGIBLE: f64 = f64::EPSILON / 4.0;

/// The work grows with the order, so it has a limit.
fn whole_order(order: f64) -> Option<i32> {
    // Each derivative needs the next order too.
    const ROOM_FOR_DERIVATIVES: f64 = 8.0;
    let highest = limits::BESSEL_ORDER + ROOM_FOR_DERIVATIVES;
    (order.fract() == 0.0 && order.abs() <= highest).then_some(order as i32)
}

pub fn first_kind(order: f64, x: f64) -> f64 {
    whole_order(order).map_or(f64::NAN, |order| libm::jn(order, x))
}

pub fn second_kind(order: f64, x: f64) -> f64 {
    whole_order(order).map_or(f64::NAN, |order| libm::yn(order, x))
}

/// By its power series, whose terms all have one sign. It overflows before the series gets long.
pub fn modified(order: f64, x: f64) -> f64 {
    let Some(order) = whole_order(order) else {
        return f64::NAN;
    };
    let order = order.abs();
    let half = x / 2.0;

    let mut term: f64 = (1..=order).map(|k| half / f64::from(k)).product();
    let mut sum = term;
    let mut k = 0.0;
    while term.abs() > NEGLIGIBLE * sum.abs() {
        k += 1.0;
        term *= half * half / (k * (k + f64::from(order)));
        sum += term;
    }
    sum
}
