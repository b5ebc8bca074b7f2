//! Least-squares fits.

use crate::analyze::fit;
use crate::solve::tests::{assert_close, problem};

#[test]
fn a_fit_agrees_with_linear_regression() {
    let line = problem("param slope = 1, unused = 1\ninit x = 0\nx' = slope");
    let observations: Vec<_> = [1.0, 3.0, 2.0, 5.0, 4.0]
        .into_iter()
        .zip(0..)
        .map(|(value, time)| fit::Observation {
            time: f64::from(time),
            column: 0,
            value,
        })
        .collect();
    let found = fit::fit(&line, &[0, 2, 1], &observations, false).unwrap();
    assert_close(found.values[0], 0.8, 1e-5);
    assert_close(found.values[1], 1.4, 1e-5);
    assert_close(found.rss, 3.6, 1e-5);
    assert_close(found.errors[0], (3.6f64 / 2.0 / 10.0).sqrt(), 1e-5);
    assert_eq!(found.errors[2], f64::INFINITY);
}
