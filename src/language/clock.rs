//! Where a model's time starts, and which way a run goes.
//!
//! The solvers count *elapsed* time from zero, and so do a horizon and a scene's `from`. A clock
//! turns that into the `t` of the equations, which is what users see.

use super::{Model, Term};
use crate::format::round_to;

/// The decimal digits that survive adding two doubles.
const SURE_DIGITS: f64 = 15.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    /// The time at which the variables have their starts.
    pub origin: f64,
    pub is_backward: bool,
}

impl Clock {
    pub fn time(self, elapsed: f64) -> f64 {
        if self.is_backward {
            self.origin - elapsed
        } else {
            self.origin + elapsed
        }
    }

    /// Negative for a time that the run never reaches.
    pub fn elapsed(self, time: f64) -> f64 {
        if self.is_backward {
            self.origin - time
        } else {
            time - self.origin
        }
    }

    /// [`Self::time`] without the rounding error of the sum: 2.1 after −2 is 0.1.
    pub fn printed_time(self, elapsed: f64) -> f64 {
        let time = self.time(elapsed);
        if self.origin == 0.0 || elapsed == 0.0 || time == 0.0 {
            return time;
        }
        let decade = |value: f64| value.abs().log10().floor();
        let cancelled = (decade(self.origin.abs().max(elapsed)) - decade(time)).max(0.0);
        if cancelled >= SURE_DIGITS {
            0.0
        } else {
            round_to(time, (SURE_DIGITS - cancelled) as usize)
        }
    }

    /// The earliest and the latest time between two elapsed times.
    pub fn span(self, from: f64, until: f64) -> (f64, f64) {
        let first = self.printed_time(from);
        let last = self.printed_time(until);
        if self.is_backward {
            (last, first)
        } else {
            (first, last)
        }
    }
}

impl Model {
    /// The clock of `canard run` and of the drawn orbits. Analyses always look forward.
    pub fn run_clock(&self) -> Clock {
        Clock {
            is_backward: self.runs_backward,
            ..self.clock
        }
    }

    /// The flow whose solution in elapsed time is this one's past.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.clock.is_backward = true;
        for (_, rate) in &mut reversed.rates {
            *rate = Term::Negate(Box::new(rate.clone()));
        }
        reversed
    }
}
