//! Equilibria with their types and roots.

use proptest::prelude::*;

use super::{LORENZ, equilibria_of};
use crate::analyze::equilibria::find_periodic;
use crate::analyze::steady::{NewtonFailure, SteadyEquations};
use crate::solve::tests::{assert_close, problem, seeded};

fn kinds(text: &str) -> Vec<&'static str> {
    equilibria_of(&problem(text))
        .points
        .iter()
        .map(|point| point.kind.name())
        .collect()
}

#[test]
fn equilibria_are_all_found_and_named() {
    assert_eq!(
        kinds("init x = 1 in 0..9, y = 1 in 0..9\nx' = x*(3 - x - 2*y)\ny' = y*(2 - x - y)"),
        ["unstable node", "stable node", "saddle", "stable node"]
    );
    assert_eq!(
        kinds("init x = 1, y = 2\nx' = x - x*y\ny' = x*y - y"),
        ["saddle", "centre"]
    );
    assert_eq!(kinds(LORENZ), ["saddle focus", "saddle", "saddle focus"]);
    assert_eq!(
        kinds("init x = 0 in -3..3\nx' = x^2 - 2*x + 1"),
        ["degenerate"]
    );
    assert_eq!(kinds("init x = 0 in -3..3\nx' = x^2"), ["degenerate"]);
    assert_eq!(kinds("init x = 0 in -3..3\nx' = x^2 + 1e-9"), [""; 0]);
    assert_eq!(kinds("init x = 0 in -3..3\nx' = 1/(x - 1)"), [""; 0]);
    assert_eq!(
        kinds("init x = 0 in -3..3, y = 0 in -3..3\nx' = y - x^2 + 1e-10\ny' = x^2 - 2*y - 1e-10")
            .len(),
        2
    );
    assert_eq!(
        kinds("init x = 0 in -13..13, y = 0 in -13..13\nx' = sin(x)\ny' = sin(y)").len(),
        81
    );
    assert_eq!(
        kinds("init x = 1 in 0..1e9\nx' = x*(x - 1e-3)*(x - 2)*(1 - x/1e8)").len(),
        4
    );
    assert!(
        equilibria_of(&problem(
            "init S = 0.9 in 0..1, I = 0.1 in 0..1\nS' = -2*S*I\nI' = 2*S*I - I"
        ))
        .caveat
        .is_some()
    );
}

#[test]
fn a_stiff_equilibrium_keeps_its_slow_eigenvalue() {
    let point = &equilibria_of(&problem(
        "init x = 1 in -2..2, y = 1 in -2..2\nx' = (y - x)*1e12\ny' = -x",
    ))
    .points[0];
    assert_close(point.roots[0].re, -1.0, 1e-10);
}

#[test]
fn characteristic_roots_follow_lamberts_function() {
    let roots = |text: &str| equilibria_of(&problem(text)).points.remove(0).roots;
    let rightmost = roots("init x = 1\nx' = -x(t - 1)")[0];
    assert_close(rightmost.re, -0.318_131_505_204_764, 1e-11);
    assert_close(rightmost.im, 1.337_235_701_430_689, 1e-11);
    assert_close(
        roots("init x = 1\nx' = x(t - 1)")[0].re,
        0.567_143_290_409_784,
        1e-11,
    );
    // A pair has crossed for each of π/2, 5π/2, … below 100.
    assert_eq!(
        roots("init x = 1\nx' = -100*x(t - 1)")
            .iter()
            .filter(|root| root.re > 0.0)
            .count(),
        32
    );
}

#[test]
fn the_logistic_two_cycle_has_its_multiplier() {
    let cycle = find_periodic(
        &problem("init x = 0.3 in 0..1\nnext x = 3.2*x*(1 - x)"),
        &[(0.0, 1.0)],
        2,
    )
    .unwrap()
    .points;
    assert_eq!(cycle.len(), 2);
    assert_close(cycle[0].roots[0].re, 4.0 + 2.0 * 3.2 - 3.2 * 3.2, 1e-10);
}

#[test]
fn newtons_method_says_why_it_finds_no_root() {
    let failure = |rate: &str, guess: f64| {
        let problem = problem(&format!("init x = 1\nx' = {rate}"));
        SteadyEquations::new(&problem, 1)
            .refine(&[guess], &[10.0])
            .unwrap_err()
    };
    assert_eq!(failure("sqrt(x) - 1", -1.0), NewtonFailure::Undefined);
    assert_eq!(failure("exp(x)", 0.0), NewtonFailure::NoProgress);
    assert_eq!(failure("x^2 + 1", 0.0), NewtonFailure::NotARoot);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_root_of_a_random_polynomial_is_found(
        mut roots in prop::collection::vec(-5.0..5.0f64, 1..7)
    ) {
        let rate: Vec<String> = roots.iter().map(|root| format!("(x - {root})")).collect();
        let text = format!(
            "init x = 0 in -5..5, y = 0 in -9..9\nx' = y - x\ny' = {}",
            rate.join("*")
        );
        let found = equilibria_of(&problem(&text)).points;
        roots.sort_by(f64::total_cmp);
        prop_assert_eq!(found.len(), roots.len());
        for (point, root) in found.iter().zip(roots) {
            assert_close(point.state[0], root, 1e-9);
        }
    }
}
