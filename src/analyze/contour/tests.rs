//! Nullclines on which a rate touches zero, against their exact shapes.

use std::f64::consts::TAU;

use crate::analyze::plane::Plane;
use crate::analyze::{Point, Scale};
use crate::solve::tests::problem;

fn nullclines(rate: &str) -> Vec<Vec<Point>> {
    let plane = Plane {
        axes: [0, 1],
        view: [Scale::linear((-2.0, 2.0)); 2],
    };
    plane.nullclines(
        &problem(&format!(
            "param a = 1, p = 0.5\ninit x = 0, y = 0\nx' = {rate}\ny' = 1"
        )),
        0,
    )
}

fn length(curves: &[Vec<Point>]) -> f64 {
    let chords = curves.iter().flat_map(|curve| curve.windows(2));
    chords
        .map(|ends| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]))
        .sum()
}

/// There are `count` curves, with `miss` zero along them. The grid reaches a little beyond the
/// view.
#[track_caller]
fn check(rate: &str, count: usize, total_length: f64, miss: impl Fn(f64, f64) -> f64) {
    let curves = nullclines(rate);
    assert_eq!(curves.len(), count, "{rate}");
    assert!(
        (length(&curves) / total_length - 1.0).abs() < 0.03,
        "{rate} has length {}",
        length(&curves)
    );
    for &[x, y] in curves.iter().flatten() {
        assert!(miss(x, y).abs() < 1e-4, "{rate} at {x}, {y}");
    }
}

#[test]
fn a_line_of_touching_is_drawn_once_and_whole() {
    let rates = "1 - cos(U);a - cos(U);sin(U - pi/2) + 1;U^2;-abs(U);sqrt(abs(U));abs(U)^p;\
                 abs(U) + U^2;exp(U) - 1 - U;x^2 + 4*x*y + 4*y^2;cosh(U) - a;\
                 max(U, -2*U);U^2/(a + U^2) + U^4;-max(U, 0)";
    for rate in rates.split(';') {
        check(&rate.replace('U', "(x/2 + y)"), 1, 20f64.sqrt(), |x, y| {
            x + 2.0 * y
        });
    }
    check("x^2 - 2*x*y + y^2", 1, 32f64.sqrt(), |x, y| x - y);
    check("a - cos(5*x + 0.4)", 3, 12.0, |x, _| (2.5 * x + 0.2).sin());
}

#[test]
fn a_circle_of_touching_closes_whatever_its_radius() {
    for radius in (0..40).map(|step| 0.3 + 0.0413 * f64::from(step)) {
        let rate = format!("a - cos(sqrt(x^2 + y^2) - {radius})");
        check(&rate, 1, TAU * radius, |x, y| x.hypot(y) - radius);
    }
}

#[test]
fn two_curves_within_a_cell_of_each_other_are_both_drawn() {
    for gap in [1e-5, 1e-3, 0.01, 0.02] {
        let rate = format!("(y - 0.3*x)^2 - {gap}^2");
        check(&rate, 2, 8.0 * 1.09f64.sqrt(), |x, y| {
            ((y - 0.3 * x).abs() - gap) / gap / 100.0
        });
    }
}

#[test]
fn near_misses_poles_and_underflows_give_no_curve() {
    let rates = "1 + 1e-12 - cos(U);U^2 + 1e-20;abs(U) + 1e-9;1/U^2;1/U^2 + 1/abs(U);abs(U)/U^2;\
                 U/abs(U);x/abs(x);x/x^2;x/(exp(x) - 1);sin(U/3)/U;exp(-1000*U^2);\
                 exp(-900*(x - 1)^2) + exp(-900*(x + 1)^2);1 + tanh(30*U);\
                 (x - 0.1)^2 + y^2 + 1e-30";
    for rate in rates.split(';') {
        assert_eq!(
            nullclines(&rate.replace('U', "(x + 2*y)")),
            Vec::<Vec<Point>>::new(),
            "{rate}"
        );
    }
}
