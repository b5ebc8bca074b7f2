//! Lyapunov exponents and sweeps.

use std::f64::consts::LN_2;

use super::LORENZ;
use crate::analyze::sweep::{Gauge, Measure};
use crate::analyze::{lyapunov, progressive};
use crate::solve::Cancel;
use crate::solve::ensemble::tests::family;
use crate::solve::tests::{assert_close, problem};

#[test]
fn exponents_match_known_values() {
    let spectrum =
        |text: &str, until| lyapunov::spectrum(&problem(text).with_tolerance(1e-8), until).unwrap();
    let lorenz = spectrum(LORENZ, 3000.0);
    for (got, want) in lorenz.values.iter().zip([0.9056, 0.0, -14.5723]) {
        assert!((got - want).abs() < 0.02, "{lorenz:?}");
    }
    assert!(lorenz.error > 1e-4 && lorenz.error < 0.05);
    assert_close(
        spectrum("init x = 0.3\nnext x = 3.999999*x*(1 - x)", 1e5).values[0],
        LN_2,
        0.01,
    );
    assert_close(
        spectrum(
            "init x = 0.1, y = 0.1\nnext x = 1 - 1.4*x^2 + y, y = 0.3*x",
            1e5,
        )
        .values[1],
        -1.6232,
        0.005,
    );
    let stiff = spectrum("init x = 1, y = 1\nx' = (y - x)*1e6\ny' = -y", 200.0).values;
    assert_close(stiff[0], -1.0, 1e-5);
    assert_close(stiff[1], -1e6, 1e-5);
    assert_close(
        spectrum("init x = 1\nx' = -x(t - 1)", 400.0).values[0],
        -0.318_131_5,
        1e-3,
    );
    // Events: a harvested population contracts by 1/(e/2) a year, and a reset cycle is neutral.
    assert_close(
        spectrum("init N = 0.1\nN' = N*(1 - N)\nevery 1: N = N/2", 500.0).values[0],
        LN_2 - 1.0,
        1e-3,
    );
    assert_close(
        spectrum("init v = 0\nv' = 1.2 - v\nwhen v > 1: v = 0", 500.0).values[0],
        0.0,
        2e-3,
    );
}

#[test]
fn exponents_in_lanes_are_the_known_ones() {
    let largest = |text: &str, values: &[f64], until| -> Vec<f64> {
        lyapunov::largest_of_all(&family(text, values.iter().copied()), until)
            .into_iter()
            .map(Result::unwrap)
            .collect()
    };
    // The rightmost root of λ = -exp(-λ), then a cycle.
    let hutchinson = largest(
        "param r = 1\ninit N = 0.5\nN' = r*N*(1 - N(t - 1))",
        &[1.0, 2.0],
        2000.0,
    );
    assert_close(hutchinson[0], -0.318_131_5, 5e-3);
    assert_close(hutchinson[1], 0.0, 3e-3);
    assert_close(
        largest(&format!("param unused = 1\n{LORENZ}"), &[1.0], 3000.0)[0],
        0.9056,
        0.02,
    );
    // A population that dies out has the exponent of its decline, though its logarithm has none.
    let logistic = largest(
        "param r = 1\ninit N = 0.5\nN' = N*(r - N)",
        &[-0.5, -0.05, 2.0],
        400.0,
    );
    for (got, want) in logistic.into_iter().zip([-0.5, -0.05, -2.0]) {
        assert_close(got, want, 1e-2);
    }
}

#[test]
fn a_sweep_does_not_depend_on_the_number_of_threads() {
    let ricker = problem("param r = 2\ninit x = 0.3\nnext x = x*exp(r*(1 - x))");
    let gauge = Gauge {
        measure: Measure::Orbit,
        variable: 0,
        until: 300.0,
    };
    let sweep = |threads| {
        let compute = |indices: &[usize]| {
            gauge.read_all(
                &indices
                    .iter()
                    .map(|&index| ricker.with(0, 1.0 + index as f64 / 100.0))
                    .collect::<Vec<_>>(),
            )
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            progressive::fill(
                [300, 1],
                gauge.batch(&ricker),
                &Cancel::default(),
                compute,
                |_| {},
            )
            .unwrap()
            .cells
        })
    };
    let alone = sweep(1);
    assert_eq!(alone, sweep(3));
    assert_close(
        alone[50].as_ref().unwrap().as_ref().unwrap().values()[0],
        1.0,
        1e-12,
    );
}
