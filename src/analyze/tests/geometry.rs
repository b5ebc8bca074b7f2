//! Nullclines, slow manifolds and separatrices.

use super::equilibria_of;
use crate::analyze::plane::Plane;
use crate::analyze::{Point, Scale, manifolds};
use crate::solve::tests::{assert_close, problem};

fn square(low: f64, high: f64) -> Plane {
    Plane {
        axes: [0, 1],
        view: [Scale::linear((low, high)); 2],
    }
}

#[test]
fn nullclines_have_no_false_line_at_a_pole_or_a_jump() {
    for (rate, curve) in [
        ("y - 1/(x - 1)", (|x| 1.0 / (x - 1.0)) as fn(f64) -> f64),
        ("y - tan(x)", f64::tan),
        ("y - sign(x)", f64::signum),
    ] {
        let plane = square(-3.0, 3.0);
        let lines = plane.nullclines(
            &problem(&format!("init x = 0, y = 0\nx' = {rate}\ny' = 1")),
            0,
        );
        assert!(lines.len() >= 2, "{rate}");
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            assert_close(pair[0][1] - curve(pair[0][0]), 0.0, 1e-4);
            assert!(plane.distance(pair[0], pair[1]) < 0.02);
        }
    }
}

#[test]
fn nullclines_include_the_axes_and_keep_branches_apart() {
    let lines = square(0.0, 3.0).nullclines(
        &problem("init x = 1, y = 1\nx' = 2*x - x^2 - x*y\ny' = 1"),
        0,
    );
    assert_eq!(lines.len(), 2);
    assert!(
        lines
            .iter()
            .any(|line| line.iter().all(|point| point[0] == 0.0))
    );
    let lines =
        square(-1.0, 1.0).nullclines(&problem("init x = 1, y = 1\nx' = x*y - 1e-7\ny' = 1"), 0);
    assert!(
        lines.len() == 2
            && lines
                .iter()
                .all(|line| line.iter().all(|point| point[0] * line[0][0] > 0.0))
    );
}

#[test]
fn van_der_pols_manifolds_are_where_theory_puts_them() {
    let oscillator = problem("init x = 2, y = 0\nx' = (y - x^3/3 + x)/0.001\ny' = -x\nfast x");
    let plane = square(-2.5, 2.5);
    let critical = manifolds::critical(&oscillator, plane, 0);
    assert_eq!(
        critical
            .arcs
            .iter()
            .map(|arc| arc.attracts)
            .collect::<Vec<_>>(),
        [true, false, true]
    );
    for fold in &critical.folds {
        assert_close(fold[1], -2.0 / 3.0 * fold[0].signum(), 1e-9);
    }
    assert_eq!(critical.folds.len(), 2);
    let slow = manifolds::slow(&oscillator, plane, &critical, 0);
    assert!(slow.iter().any(|arc| arc.attracts) && slow.iter().any(|arc| !arc.attracts));
    let outer: Vec<&Point> = slow
        .iter()
        .flat_map(|arc| &arc.points)
        .filter(|point| (1.5..1.9).contains(&point[0].abs()))
        .collect();
    assert!(!outer.is_empty());
    for &[x, y] in outer {
        assert_close(y - (x.powi(3) / 3.0 - x), -0.001 * x / (x * x - 1.0), 0.02);
    }
}

#[test]
fn separatrices_keep_the_saddles_energy() {
    let well = problem("init x = 0 in -2..2, y = 0 in -2..2\nx' = y\ny' = x - x^3");
    let curves = manifolds::separatrices(&well, square(-2.0, 2.0), &equilibria_of(&well).points[1]);
    assert!(
        curves.len() == 4
            && curves
                .iter()
                .all(|curve| curve.points.iter().any(|point| point[0].abs() > 1.4))
    );
    for &[x, y] in curves.iter().flat_map(|curve| &curve.points) {
        assert_close(y * y - x * x + x.powi(4) / 2.0, 0.0, 1e-4);
    }
}
