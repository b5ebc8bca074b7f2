//! Where time starts, and runs into the past.

use super::*;
use crate::solve::Orbit;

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
        "time from 1990\ninit x = 0, y = 0\nx' = 0\nat 1992: x = t\nat 5: x = 1\n\
         every 2: y = y + t",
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
        Model::parse("param from = 1, backward = 2\ninit time = 0\ntime' = 1\ntime from backward")
            .is_ok()
    );
    for law in ["next x = x", "x' = x(t - 1)"] {
        let error = Model::parse(&format!("init x = 1\n{law}\ntime backward"))
            .err()
            .unwrap();
        assert!(error.message.contains("backward"));
    }
}
