//! Delay equations against exact solutions, and how much of the past they keep.

use super::*;

/// The solution of x' = -x(t - τ) from a history of 1, by the method of steps.
fn linear_lag(time: f64, lag: f64) -> f64 {
    let terms = (1..=(time / lag + 1.0).min(60.0) as i32).map(|k| {
        (1..=k)
            .map(|j| ((k - 1) as f64 * lag - time) / j as f64)
            .product::<f64>()
    });
    1.0 + terms.sum::<f64>()
}

#[test]
fn lags_of_any_length_give_the_exact_solution() {
    for lag in [1.0, 0.3, 0.05, 1e-3, 1e-7, 1e-20] {
        check(
            &format!("init x = 1\nx' = -x(t - {lag})"),
            3.0,
            &[linear_lag(3.0, lag)],
            2e-8,
        );
    }
    check(
        "init x = 1\nparam τ = 0\nx' = -x(t - τ)",
        3.0,
        &[(-3f64).exp()],
        1e-8,
    );
}

#[test]
fn varying_lags_give_exact_solutions() {
    check(
        "init y = 1\ny' = cos(t)*y(t - (t - y + 2))",
        10.0,
        &[1.0 + 10f64.sin()],
        1e-8,
    );
    // The pantograph equation, whose lag starts at zero: y = Σ tⁿ/(n! 2^(n(n-1)/2)).
    let series: f64 = (0..20)
        .map(|n| {
            (0..n)
                .map(|k| 3.0 / ((k + 1) as f64 * 2f64.powi(k)))
                .product::<f64>()
        })
        .sum();
    check("init y = 1\ny' = y(t/2)", 3.0, &[series], 1e-8);
    check(
        "init y = 0\nhistory y = sin(t)\ny' = cos(t) + y(t - 1 - y^2) - sin(t - 1 - y^2)",
        6.0,
        &[6f64.sin()],
        1e-7,
    );
}

#[test]
fn jumps_in_the_past_reach_the_lagged_term_intact() {
    check(
        "init x = 1, y = 0\nhistory x = 0\ny' = x(t - 1)\nat 2: x = 5",
        4.0,
        &[5.0, 7.0],
        1e-12,
    );
    check(
        "init x = 0\nhistory x = if t < -0.5 then 2 else 0\nx' = x(t - 1)",
        1.0,
        &[1.0],
        1e-12,
    );
    check(
        "init x = 1, y = 0\nx' = 1\ny' = if x(t - 2) > 2 then 1 else 0\nshow old = x(t - 1)",
        5.0,
        &[6.0, 2.0, 5.0],
        1e-10,
    );
}

#[test]
fn a_stiff_delay_equation_follows_its_exact_solution() {
    check(
        "init y = 0\nhistory y = sin(t)\n\
         y' = cos(t) - 1e6*(y - sin(t)) + 1e5*(y(t - 1) - sin(t - 1))",
        20.0,
        &[20f64.sin()],
        1e-8,
    );
}

#[test]
fn a_long_run_keeps_only_the_past_that_its_lags_reach() {
    let mut solver = Solver::new(&bundled("nicholson", &[]), Variation::default()).unwrap();
    solver.skip_to(20_000.0).unwrap();
    assert!(solver.rates.past.segments.len() < 1000 && solver.rates.past.breaks.len() < 20);
}

#[test]
fn each_variable_is_kept_only_as_far_back_as_its_own_lags_reach() {
    let text = "init x = 0, v = 1, m = 0, sum = 0, echo = 0\nhistory x = sin(t)\nx' = v\n\
                v' = -x\nm' = 1\n\
                sum' = m(t - 2000)\necho' = x(t - 1)";
    let mut solver = Solver::new(&problem(text), Variation::default()).unwrap();
    solver.skip_to(3000.0).unwrap();
    assert_close(solver.value(3), 1000.0 * 1000.0 / 2.0, 1e-10);
    assert_close(solver.value(4), 1f64.cos() - 2999f64.cos(), 1e-5);
    // A step takes 3 numbers, and 10 for each variable that is kept.
    assert!(solver.rates.past.size() < 15 * solver.rates.past.segments.len());
}
