//! Stated periods, and those of maps.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::solve::tests::{assert_close, problem};

fn period_of(lines: &str) -> Result<f64, ForcingError> {
    let problem = problem(&format!("param w = 3, z = 0\ninit x = 1\n{lines}"));
    Forcing::of(&problem)?.period(problem.values())
}

#[test]
fn a_period_is_taken_as_it_is_stated_or_read() {
    for (lines, wanted) in [
        ("x' = sin(t) + sin(14*t/13)\nperiod 26*pi", 26.0 * PI),
        ("x' = sin(x*t - x*t + w*t)\nperiod 2*pi/w", TAU / 3.0),
        ("x' = cos(2*pi*t)\nperiod w", 3.0),
        ("x' = sin(t)\nperiod 6.2832", TAU),
        ("x' = sin(t)^2\nperiod pi", PI),
        ("x' = z*sin(t) - x", TAU),
        ("next x = x + cos(2*pi*t/12)", 12.0),
        ("next x = x + cos(2*pi*t/2.5)", 5.0),
        ("next x = x + (-1)^t\nperiod 2", 2.0),
    ] {
        assert_close(period_of(lines).unwrap(), wanted, 1e-12);
    }
}

#[test]
fn a_period_that_the_model_lacks_is_refused_with_the_reason() {
    for (lines, words) in [
        ("x' = sin(t)\nperiod 6", "period of 6, but after 6.283185"),
        ("x' = sin(t^2)\nperiod 1", "does not repeat"),
        ("x' = -x\nevery 2: x = 1\nperiod 3", "but after 2"),
        ("x' = -x(t - 1 - sin(t)/2)\nperiod 1", "does not repeat"),
        ("next x = x + sin(t)", "`period 1`"),
        ("x' = t", "`period 1`"),
        ("x' = -x\nperiod 1", "does not depend on time"),
    ] {
        let message = period_of(lines).unwrap_err().to_string();
        assert!(message.contains(words), "{lines}: {message}");
    }
}

#[test]
fn a_halved_period_follows_its_parameter_to_where_the_forcing_vanishes() {
    let problem = problem("param a = 1, w = 1\ninit x = 1\nx' = a*sin(w*t)^2 - x");
    let forcing = Forcing::of(&problem).unwrap();
    assert_close(forcing.period(&[0.0, 2.0, 1.0]).unwrap(), PI / 2.0, 1e-12);
}
