//! Conserved totals against the closed forms of epidemics, enzymes and cultures.

use super::*;
use crate::analyze::continuation::{self, Bifurcation};
use crate::analyze::fate::{self, Effort, Fate};
use crate::analyze::tests::equilibria_of;
use crate::analyze::{Scale, lyapunov};
use crate::solve::tests::{assert_close, problem};

const SIRS: &str = "param b = 0.5, g = 0.1, w = 0.01\ninit S = 990, I = 10, R = 0\n\
    S' = w*R - b*S*I/1000\nI' = I*(S*b/1000 - g)\nR' = g*I - w*R";

fn equations(text: &str) -> Vec<String> {
    let problem = problem(text);
    Totals::of(&problem)
        .shared()
        .map(|total| total.equation(problem.model(), problem.start()))
        .collect()
}

#[test]
fn totals_are_found_however_the_rates_are_written() {
    assert_eq!(equations(SIRS), ["S + I + R = 1000"]);
    let enzyme = "init S = 10, E = 1, C = 0, P = 0\n\
                  S' = -1e9*S*E + 3e8*C\nE' = -1e9*S*E + (3e8 + 0.5)*C\n\
                  C' = 1e9*S*E - 3e8*C - 0.5*C\nP' = 0.5*C";
    assert_eq!(equations(enzyme).len(), 2);
    assert_eq!(
        equations("init A = 4, D = 1\nA' = -2*A^2 + 2*D\nD' = A^2 - D"),
        ["A + 2·D = 6"]
    );
    let culture = "param Y = 0.37\ninit S = 5, X = 0.37\nS' = -X*S/(1 + S)/Y\nX' = X*S/(1 + S)";
    assert_eq!(equations(culture), ["S + 2.703·X = 6"]);
    assert_eq!(
        equations("init S = 9, I = 1\nS' = I(t - 3) - S*I\nI' = S*I - I(t - 3)"),
        ["S + I = 10"]
    );
    assert_eq!(
        equations("init S = 9, I = 1\nnext S = S*exp(-I) + I/2, I = S*(1 - exp(-I)) + I/2"),
        ["S + I = 10"]
    );
    assert_eq!(
        equations("init A = 3, B = 1\nlet f = min(A, 2)\nA' = B - f\nB' = f - B"),
        ["A + B = 4"]
    );
}

#[test]
fn animals_on_a_ring_of_patches_spread_evenly() {
    let patch = |at: usize| {
        format!(
            "init x{at} = {}\nx{at}' = m*(x{} - x{at})",
            if at == 0 { 20 } else { 0 },
            (at + 19) % 20
        )
    };
    let ring = problem(&format!(
        "param m = 1\n{}",
        (0..20).map(patch).collect::<Vec<_>>().join("\n")
    ));
    let points = equilibria_of(&ring.with(0, 0.3)).points;
    assert!(points.len() == 1 && points[0].is_stable);
    for &x in &points[0].state {
        assert_close(x, 1.0, 1e-10);
    }
}

#[test]
fn a_leak_is_seen_however_slow_rare_or_late_it_is() {
    for leak in [
        "1e-9*B",
        "(if B > 1e7 then B else 0)",
        "step(t - 1e6)",
        "B - B(t - 1)",
    ] {
        assert_eq!(
            equations(&format!(
                "init A = 3, B = 1\nA' = B - A\nB' = A - B - ({leak})"
            )),
            [""; 0],
            "{leak}"
        );
    }
}

#[test]
fn an_epidemics_equilibria_are_those_of_its_population() {
    let points = equilibria_of(&problem(SIRS)).points;
    assert_eq!(
        points
            .iter()
            .map(|point| point.kind.name())
            .collect::<Vec<_>>(),
        ["stable focus", "saddle"]
    );
    for (got, want) in points[0]
        .state
        .iter()
        .zip([200.0, 800.0 / 11.0, 8000.0 / 11.0])
    {
        assert_close(*got, want, 1e-12);
    }
    assert_eq!(points[1].state, [1000.0, 0.0, 0.0]);
    assert_close(points[1].roots[0].re, 0.4, 1e-12);
    assert_close(points[1].roots[1].re, -0.01, 1e-12);
    // The trace of the endemic state is -(bI/N + w).
    let half_trace = -(0.4 / 11.0 + 0.01) / 2.0;
    assert_close(points[0].roots[0].re, half_trace, 1e-10);
    assert_close(
        lyapunov::largest(&problem(SIRS), 600.0).unwrap().values[0],
        half_trace,
        0.05,
    );
    let verdict = fate::of(&problem(SIRS), Effort::thorough(100.0)).unwrap();
    assert_eq!(verdict.fate, Fate::Equilibrium);
    assert_close(verdict.state[0], 200.0, 1e-12);
}

fn points(text: &str, range: (f64, f64)) -> Vec<(Bifurcation, f64)> {
    let diagram = continuation::diagram(&problem(text), 0, Scale::linear(range)).unwrap();
    assert_eq!(diagram.caveats, []);
    diagram
        .points
        .iter()
        .map(|point| (point.kind, point.value))
        .collect()
}

#[test]
fn branches_keep_the_total_even_when_the_parameter_sets_it() {
    let sis = "param N = 100\ninit S = N - 1, I = 1\nS' = I - 0.02*S*I\nI' = 0.02*S*I - I";
    let culture = "param Y = 0.5\ninit S = 4, X = 1\nS' = (X - X*S)/Y\nX' = X*S - X";
    for (text, range, threshold) in [(SIRS, (0.01, 1.0), 0.1), (sis, (10.0, 200.0), 50.0)] {
        let found = points(text, range);
        assert_eq!((found.len(), found[0].0), (1, Bifurcation::Transcritical));
        assert_close(found[0].1, threshold, 1e-8);
    }
    let diagram = continuation::diagram(&problem(culture), 0, Scale::linear((0.2, 2.0))).unwrap();
    let living = diagram
        .branches
        .iter()
        .flat_map(|branch| &branch.samples)
        .filter(|sample| sample.state[1] > 0.0);
    assert!(living.clone().count() > 20);
    for sample in living {
        assert_close(sample.state[1], 1.0 + 3.0 * sample.value, 1e-8);
    }
}

#[test]
fn a_closed_system_has_the_cycles_of_its_reduced_form() {
    // With z = 3 - x - y this is the normal form of Bautin's bifurcation.
    let closed = "param μ = 0\ninit x = 1, y = 0, z = 2\nlet v = 3 - x - z\n\
                  let g = μ + x^2 + v^2 - (x^2 + y^2)^2\n\
                  x' = g*x - y\ny' = x + g*v\nz' = y - x - g*(x + v)";
    let found = points(closed, (-1.0, 1.0));
    assert_eq!(
        found.iter().map(|point| point.0).collect::<Vec<_>>(),
        [Bifurcation::CycleFold, Bifurcation::Hopf]
    );
    assert_close(found[0].1, -0.25, 1e-7);
}

#[test]
fn a_slice_keeps_the_totals_that_it_can() {
    let sirs = problem(SIRS);
    let totals = Totals::of(&sirs);
    let plane = Slice::new(&totals, sirs.start(), &[0, 1]);
    assert!(plane.is_whole);
    assert_eq!(plane.state(&[300.0, 200.0]), [300.0, 200.0, 500.0]);
    assert!(!Slice::new(&totals, sirs.start(), &[1]).is_whole);
}
