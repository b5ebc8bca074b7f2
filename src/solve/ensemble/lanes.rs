//! Arithmetic that the compiler turns into single vector instructions.

use crate::eval::{LANES, Lane};

#[inline(always)]
pub fn lanes(value: impl Fn(usize) -> f64) -> Lane {
    let mut lane = [0.0; LANES];
    for (at, place) in lane.iter_mut().enumerate() {
        *place = value(at);
    }
    lane
}

/// Unlike `f64::max`, one instruction; a NaN in `b` comes through.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
