//! Where a model's time starts, and which way a run goes.
//!
//! The solvers count *elapsed* time from zero, and so do a horizon and a scene's `from`. A clock turns that into the
//! `t` of the equations, which is what users see.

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
        let (first, last) = (self.printed_time(from), self.printed_time(until));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Orbit;
    use crate::solve::tests::{assert_close, problem, state_at};

    #[test]
    fn printed_times_have_no_rounding_error() {
        let clock = Clock {
            origin: -2.0,
            is_backward: false,
        };
        assert_eq!(
            [0.0, 0.7, 2.0, 2.1].map(|elapsed| clock.printed_time(elapsed)),
            [-2.0, -1.3, 0.0, 0.1]
        );
        assert_eq!(
            Clock {
                origin: 0.3,
                is_backward: true
            }
            .span(0.1, 1.0),
            (-0.7, 0.2)
        );
    }

    #[test]
    fn events_lags_and_histories_use_the_models_time() {
        let events = problem(
            "time from 1990\ninit x = 0, y = 0\nx' = 0\nat 1992: x = t\nat 5: x = 1\nevery 2: y = y + t",
        );
        assert_eq!(state_at(&events, 4.5).unwrap(), [1992.0, 1992.0 + 1994.0]);
        let lagged = problem("time from 10\ninit x = 0\nhistory x = t\nx' = x(t - 1)");
        assert_close(state_at(&lagged, 1.0).unwrap()[0], 9.5, 1e-9);
    }

    #[test]
    fn a_backward_orbit_is_stored_in_the_order_of_time() {
        let orbit = Orbit::of_run(
            &problem("time from 1 backward\ninit x = 1\nx' = -x\nat 0: x = 2*x"),
            0.0,
            3.0,
        );
        assert!(orbit.times.is_sorted());
        assert_eq!(orbit.events, [0.0]);
        assert_close(orbit.at(0, 1.0).unwrap(), 1.0, 1e-9);
        assert_close(orbit.at(0, -2.0).unwrap(), 2.0 * 3f64.exp(), 1e-8);
    }

    #[test]
    fn time_is_still_a_free_name_and_only_flows_run_backward() {
        assert!(
            Model::parse(
                "param from = 1, backward = 2\ninit time = 0\ntime' = 1\ntime from backward"
            )
            .is_ok()
        );
        for law in ["next x = x", "x' = x(t - 1)"] {
            let error = Model::parse(&format!("init x = 1\n{law}\ntime backward"))
                .err()
                .unwrap();
            assert!(error.message.contains("backward"));
        }
    }
}
