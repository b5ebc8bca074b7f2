//! Where a solution ends, the error names the cause and the time.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use super::*;

/// Statements are parted by semicolons. The run must end within few steps.
#[track_caller]
fn ends(text: &str, time: f64, words: &str) -> Failure {
    let problem = problem(&text.replace("; ", "\n"));
    let mut solver = Solver::idle(&problem, Variation::default());
    solver.most_steps = 50_000;
    let failure = solver
        .start(problem.values())
        .and_then(|_| solver.skip_to(2.0 * time + 1.0))
        .unwrap_err();
    assert!(failure.to_string().contains(words), "{text}: {failure}");
    assert_close(failure.time().unwrap(), time, 1e-6);
    assert!(!failure.is_out_of_steps() && !failure.is_cancelled());
    failure
}

#[test]
fn a_lag_that_is_driven_into_a_jump_ends_the_solution() {
    // y = (t - 1)/2, then 11(t - 1)/2 until t - 2 - y² is back at -1.
    for history in ["if t < -1 then 4.5 else -0.5", "2 - 2.5*sign(2*t + 2)"] {
        let text = format!("init y = -0.5; history y = {history}; y' = 5 - y(t - 2 - y^2)");
        ends(
            &text,
            125.0 / 121.0,
            "the lag of y is caught at a jump in the past (at time -1)",
        );
    }
}

#[test]
fn a_lag_fails_at_the_time_when_it_does() {
    ends(
        "init x = 1, y = 1; x' = -1; y' = y(t - x)",
        1.0,
        "the lag of y turns negative",
    );
    ends(
        "init x = 1; x' = -x(t - sqrt(2 - t))",
        2.0,
        "the lag of x is not a finite number",
    );
    ends(
        "init x = 1; x' = x(t - 1/(2 - t))",
        2.0,
        "the lag of x is not a finite number",
    );
    ends(
        "init x = 1; history x = sqrt(-0.5 - t); x' = -x(t - 1)",
        0.5,
        "the history of x",
    );
}

#[test]
fn a_pole_is_a_blow_up_only_if_the_variable_has_no_limit() {
    let division = "the rate of x is singular (a division by zero, which comes from x)";
    assert!(!ends("init x = 1; x' = -1/x", 0.5, division).is_blow_up());
    assert!(!ends("init x = 1; x' = -1/x^2", 1.0 / 3.0, division).is_blow_up());
    assert!(!ends("init x = 1; x' = 1/(2 - x)^3", 0.25, division).is_blow_up());
    assert!(ends("init x = 1; x' = 1/(1 - t)^2", 1.0, "division by zero").is_blow_up());
    assert!(
        ends(
            "init x = 1; x' = tan(t)",
            FRAC_PI_2,
            "tan at one of its poles"
        )
        .is_blow_up()
    );
    assert!(
        ends(
            "init x = 1, y = 1e6; x' = exp(x); y' = 1",
            (-1f64).exp(),
            "x grows without"
        )
        .is_blow_up()
    );
    ends(
        "init x = 1, y = 1; let r = sqrt(x^2 + y^2); x' = -x/r; y' = -y/r",
        SQRT_2,
        "comes from x and y",
    );
}

#[test]
fn a_blow_up_is_named_though_it_makes_a_rate_oscillate() {
    // y = 1/(1 - t).
    let failure = failure(
        "init y = 1, z = 2\ny' = y^2\nz' = y^2*(cos(y) - z + 2)",
        2.0,
    );
    assert!(failure.is_blow_up(), "{failure}");
    assert!(
        failure.to_string().starts_with("y grows without bound"),
        "{failure}"
    );
}

#[test]
fn the_function_whose_domain_is_left_is_named() {
    ends(
        "init x = 1, y = 0; x' = -1; y' = ln(x)",
        1.0,
        "the logarithm of",
    );
    ends(
        "init x = 1, y = 0; x' = -1; y' = sqrt(x - 1)",
        0.0,
        "the square root of",
    );
    ends("init x = 1; x' = -x^0.3", 1.0 / 0.7, "a fractional power");
    ends(
        "init x = 0, y = 0; x' = 0.001; y' = asin(x)",
        1000.0,
        "the rate of y is not a number (asin of",
    );
    ends(
        "param n = 0.5; init x = 1; x' = besselj(n, x)",
        0.0,
        "order is not whole",
    );
    assert!(
        failure("init x = 2\nnext x = ln(x)", 9.0)
            .to_string()
            .contains("the logarithm of")
    );
    assert!(
        failure("init x = 2\nnext x = 1/(x - 2)", 9.0)
            .to_string()
            .contains("a division by zero")
    );
    assert!(failure("init x = 3\nnext x = x^3 - x^2", 99.0).is_blow_up());
}

#[test]
fn chattering_names_its_switches() {
    let both = "slides along the switch on x and cannot slide along the switch on y";
    ends("init x = 1, y = 2; x' = -sign(x); y' = -sign(y)", 2.0, both);
}

#[test]
fn failures_say_what_and_when() {
    let blow_up = failure("init x = 1\nx' = x^2", 2.0);
    assert!(blow_up.is_blow_up());
    assert_eq!(blow_up.to_string(), "x grows without bound at t = 1");
    assert!(failure("init x = 0\nx' = 1 + x^2", 2.0).is_blow_up());
    assert!(failure("init x = 1\nx' = x", 1e4).is_blow_up());
    let undefined = failure("init x = 1, y = 0\nx' = -1\ny' = sqrt(x)", 2.0);
    assert!(
        undefined.to_string().contains("rate of y is not a number")
            && undefined.to_string().ends_with("t = 1"),
        "{undefined}"
    );
    assert!(
        failure("param τ = -1\ninit x = 1\nx' = x(t - τ)", 1.0)
            .to_string()
            .contains("negative")
    );
    assert!(
        failure("init x = 1\nx' = -1 + 0.001*x(t - x)", 5.0)
            .to_string()
            .contains("negative")
    );
    let orbit = Orbit::new(&problem("init x = 1\nx' = x^2"), 0.0, 2.0);
    assert_close(orbit.at(0, 0.5).unwrap(), 2.0, 1e-3);
    assert!(orbit.failure.is_some());
}

#[test]
fn a_row_at_the_very_time_of_a_blow_up_is_left_out() {
    let mut times = Vec::new();
    let result = sample(&problem("init x = 1\nx' = x^2"), 2.0, 0.5, |time, _| {
        times.push(time);
        true
    });
    assert!(result.is_err());
    assert_eq!(times, [0.0, 0.5]);
}

#[test]
fn a_cancelled_run_stops() {
    let endless = problem("init x = 0, v = 1\nx' = v\nv' = -x");
    endless.cancel.now();
    assert!(state_at(&endless, 1e9).unwrap_err().is_cancelled());
}
