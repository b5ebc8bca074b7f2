//! The dense output of one step: its span, and a polynomial for each component.

use crate::eval::Interval;

/// Far outside its step a polynomial says nothing. Keeping θ in this range keeps a trial step
/// finite.
const LEAST_THETA: f64 = -1.0;
const MOST_THETA: f64 = 3.0;

pub const TERMS: usize = 8;

/// Coefficients in θ, which runs from 0 to 1 over a step, lowest power first.
pub type Polynomial = [f64; TERMS];

/// By Estrin's scheme, which has a shorter chain of dependent operations than Horner's.
#[inline]
pub fn evaluate(c: &Polynomial, x: f64) -> f64 {
    let square = x * x;
    let low = (c[0] + c[1] * x) + square * (c[2] + c[3] * x);
    let high = (c[4] + c[5] * x) + square * (c[6] + c[7] * x);
    low + square * square * high
}

pub fn derivative(c: &Polynomial, x: f64) -> f64 {
    let mut sum = 0.0;
    for power in (1..TERMS).rev() {
        sum = sum * x + power as f64 * c[power];
    }
    sum
}

/// The span of one step.
#[derive(Clone, Copy)]
pub struct Segment {
    pub start: f64,
    /// Short of the step's full length when a switch cut it off.
    pub end: f64,
    pub inverse_step: f64,
}

impl Segment {
    #[inline]
    pub fn theta(&self, time: f64) -> f64 {
        ((time - self.start) * self.inverse_step).clamp(LEAST_THETA, MOST_THETA)
    }
}

/// One component over one step. With a scale, the component is `scale*exp(polynomial)`.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    pub polynomial: Polynomial,
    pub scale: Option<f64>,
}

impl Piece {
    #[inline]
    pub fn value(&self, theta: f64) -> f64 {
        let value = evaluate(&self.polynomial, theta);
        self.scale.map_or(value, |scale| scale * value.exp())
    }

    /// Bounds on the value and on its derivative by θ, from the Taylor expansion about the middle.
    pub fn enclose(&self, from: f64, to: f64) -> (Interval, Interval) {
        let radius = (to - from) / 2.0;
        let c = expand_about(self.polynomial, (from + to) / 2.0);
        let remainder = |lowest: usize, weight: fn(usize) -> f64| {
            let mut sum = 0.0;
            for power in (lowest..TERMS).rev() {
                sum = (sum + weight(power) * c[power].abs()) * radius;
            }
            sum
        };
        let about = |centre: f64, spread: f64| Interval {
            low: centre - spread,
            high: centre + spread,
        };

        let slope = about(c[1], remainder(2, |power| power as f64));
        let value = if slope.contains(0.0) {
            about(c[0], remainder(1, |_| 1.0))
        } else {
            Interval::between(
                evaluate(&self.polynomial, from),
                evaluate(&self.polynomial, to),
            )
        };

        let Some(scale) = self.scale else {
            return (value, slope);
        };
        let value = Interval::between(scale * value.low.exp(), scale * value.high.exp());
        (value, slope.times(value))
    }
}

/// The same polynomial in powers of θ less `centre`, by repeated synthetic division.
fn expand_about(mut c: Polynomial, centre: f64) -> Polynomial {
    for done in 0..TERMS - 1 {
        for power in (done..TERMS - 1).rev() {
            c[power] += centre * c[power + 1];
        }
    }
    c
}
