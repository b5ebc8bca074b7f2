//! The length of the next step, from the error of the last.
//!
//! It is the textbook controller with Gustafsson's prediction, which avoids a run of rejections
//! where steps must keep shrinking, as they do before a relaxation jump.

use super::{Step, Stepper};

/// Shares of the step that the error estimate allows. At 0.85 a quarter of explicit steps are
/// rejected.
const EXPLICIT_SAFETY: f64 = 0.67;
const IMPLICIT_SAFETY: f64 = 0.85;
/// Bounds on the change of length from one attempt to the next.
const LEAST_GROWTH: f64 = 0.2;
const MOST_GROWTH: f64 = 8.0;
/// The change after an attempt that gave no error estimate.
const GROWTH_AFTER_FAILURE: f64 = 0.4;
/// Growth below this is not worth a new factorisation of a large system.
const GROWTH_WORTH_FACTORING: f64 = 1.5;
/// An error counts as at least this, so that its negative powers are finite.
const LEAST_ERROR: f64 = 1e-10;
/// The prediction takes the earlier error as at least this, as a tiny one says little of a trend.
const LEAST_EARLIER_ERROR: f64 = 0.01;
/// An explicit estimate below this is too small to be so by chance.
const TRUSTED_ERROR: f64 = 1e-8;
/// The first step where the rates suggest none, and its greatest length where they do.
pub const DEFAULT_LENGTH: f64 = 0.01;
const LONGEST_FIRST_LENGTH: f64 = 1.0;

/// An accepted step.
#[derive(Clone, Copy)]
pub struct Accepted {
    length: f64,
    error: f64,
}

/// How the length of an attempt came about.
#[derive(Clone, Copy)]
pub struct Attempt {
    /// The proposal, cut down to what the lags and the caller allow.
    pub wanted: f64,
    pub reaches_stop: bool,
    pub follows_rejection: bool,
}

/// `x` to the power `-1/2^halvings`, within 4 %, by shifting its bits. The next step cannot begin
/// until its length is known, and exact roots and quotients would keep it waiting.
#[inline]
pub fn rough_inverse_root(x: f64, halvings: u32) -> f64 {
    const ONE: i64 = 1f64.to_bits() as i64;
    /// The shift only ever overestimates; this centres its error.
    const CENTRING: f64 = 0.965;
    let shifted = ONE - ((x.to_bits() as i64 - ONE) >> halvings);
    CENTRING * f64::from_bits(shifted as u64)
}

/// A length in which the fastest component changes by the eighth root of the tolerance.
pub fn first_length(step: &Step) -> f64 {
    let mut pace: f64 = 0.0;
    for (component, &start) in step.start.iter().enumerate() {
        if start != 0.0 || step.is_logarithm(component) {
            pace = pace.max(step.start_rates[component].abs() / step.size(component, start));
        }
    }
    if pace > 0.0 {
        (step.tolerance.sqrt().sqrt().sqrt() / pace).min(LONGEST_FIRST_LENGTH)
    } else {
        DEFAULT_LENGTH
    }
}

impl Stepper {
    #[inline]
    pub(super) fn propose_after_acceptance(&mut self, error: f64, attempt: Attempt) {
        let length = self.step.length;
        let error = error.max(LEAST_ERROR);
        let gain = self.gain(error);
        let mut growth = self.safety() * gain;

        let has_proposed_length = !attempt.reaches_stop && attempt.wanted == self.proposal;
        if has_proposed_length && let Some(earlier) = self.previous {
            let earlier_gain = self.gain(earlier.error.max(LEAST_EARLIER_ERROR));
            let trend = gain * (length / (earlier.length * earlier_gain));
            growth = growth.min(growth * trend);
        }
        if growth > 1.0 && !self.is_stiff && error > TRUSTED_ERROR {
            // The explicit estimate can be small by chance, and a step that trusts it is rejected.
            growth = growth.sqrt();
        }
        let most = if attempt.follows_rejection {
            1.0
        } else {
            MOST_GROWTH
        };
        growth = growth.clamp(LEAST_GROWTH, most);
        if let Some(implicit) = self.active_implicit()
            && implicit.prefers_same_length()
            && (1.0..GROWTH_WORTH_FACTORING).contains(&growth)
        {
            growth = 1.0;
        }

        // A step that a stop cut short is no reason to shorten the next.
        self.proposal = if attempt.reaches_stop && growth >= 1.0 {
            self.proposal.max(length * growth)
        } else {
            length * growth
        };
        self.previous = Some(Accepted { length, error });
    }

    pub(super) fn propose_after_rejection(&mut self, error: f64, attempt: Attempt) {
        let growth = if error.is_finite() {
            (self.safety() * self.gain(error)).max(LEAST_GROWTH)
        } else {
            GROWTH_AFTER_FAILURE
        };
        self.proposal = self.step.length.min(attempt.wanted) * growth;
    }

    /// The factor of length that would bring `error` to exactly what is allowed.
    #[inline]
    fn gain(&self, error: f64) -> f64 {
        match self.active_implicit() {
            Some(implicit) => error.powf(-1.0 / implicit.error_order()),
            None => rough_inverse_root(error, 3),
        }
    }

    #[inline]
    fn safety(&self) -> f64 {
        if self.is_stiff {
            IMPLICIT_SAFETY
        } else {
            EXPLICIT_SAFETY
        }
    }
}
