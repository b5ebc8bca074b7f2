//! Equilibria, geometry and long-run behaviour against closed forms and published values.

use std::f64::consts::{LN_2, TAU};

use proptest::prelude::*;

use super::equilibria::{Equilibria, find_periodic};
use super::plane::Plane;
use super::sweep::{Gauge, Measure};
use super::totals::Slice;
use super::*;
use crate::solve::ensemble::tests::family;
use crate::solve::tests::{assert_close, problem, seeded};
use crate::solve::{Cancel, Problem};

const LORENZ: &str =
    "init x = 1, y = 1, z = 1\nx' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z";

pub fn equilibria_of(problem: &Problem) -> Equilibria {
    equilibria::find(problem, &extent::search_ranges(problem)).unwrap()
}

fn kinds(text: &str) -> Vec<&'static str> {
    equilibria_of(&problem(text))
        .points
        .iter()
        .map(|point| point.kind)
        .collect()
}

fn square(low: f64, high: f64) -> Plane {
    Plane {
        axes: [0, 1],
        view: [Scale::linear((low, high)); 2],
    }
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
    let (oscillator, plane) = (
        problem("init x = 2, y = 0\nx' = (y - x^3/3 + x)/0.001\ny' = -x\nfast x"),
        square(-2.5, 2.5),
    );
    let critical = manifolds::critical(&oscillator, plane, 0);
    assert_eq!(
        critical
            .arcs
            .iter()
            .map(|arc| arc.attracts)
            .collect::<Vec<_>>(),
        [true, false, true]
    );
    critical
        .folds
        .iter()
        .for_each(|fold| assert_close(fold[1], -2.0 / 3.0 * fold[0].signum(), 1e-9));
    assert_eq!(critical.folds.len(), 2);
    let slow = manifolds::slow(&oscillator, plane, &critical, 0);
    assert!(slow.iter().any(|arc| arc.attracts) && slow.iter().any(|arc| !arc.attracts));
    let outer: Vec<&Point> = slow
        .iter()
        .flat_map(|arc| &arc.points)
        .filter(|point| (1.5..1.9).contains(&point[0].abs()))
        .collect();
    assert!(!outer.is_empty());
    outer.iter().for_each(|&&[x, y]| {
        assert_close(y - (x.powi(3) / 3.0 - x), -0.001 * x / (x * x - 1.0), 0.02)
    });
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
    curves
        .iter()
        .flat_map(|curve| &curve.points)
        .for_each(|&[x, y]| assert_close(y * y - x * x + x.powi(4) / 2.0, 0.0, 1e-4));
}

#[test]
fn a_sampled_curve_has_sharp_corners_and_open_jumps() {
    let sampled = |f: fn(f64) -> f64| {
        curve::sample(Scale::linear((0.0, 1.0)), None, |xs| {
            xs.iter().map(|&x| f(x)).collect()
        })
    };
    assert_close(
        range_of(
            sampled(|x| 1.0 - 3.0 * (x - 0.3137).abs())
                .iter()
                .map(|point| point[1]),
        )
        .1,
        1.0,
        2e-3,
    );
    assert_eq!(
        sampled(|x| (2.0 * x + 0.3).fract())
            .iter()
            .filter(|point| point[1].is_nan())
            .count(),
        2
    );
    assert!(
        sampled(|x| (300.0 * (x - 0.4)).tanh())
            .iter()
            .all(|point| point[1].is_finite())
    );
}

#[test]
fn exponents_match_known_values() {
    let spectrum =
        |text: &str, until| lyapunov::spectrum(&problem(text).with_tolerance(1e-8), until).unwrap();
    let lorenz = spectrum(LORENZ, 3000.0);
    lorenz
        .values
        .iter()
        .zip([0.9056, 0.0, -14.5723])
        .for_each(|(got, want)| assert!((got - want).abs() < 0.02, "{lorenz:?}"));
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

#[test]
fn the_power_of_a_sine_lies_at_its_frequency() {
    let samples: Vec<f64> = (0..4096)
        .map(|index| 5.0 + 2.0 * (TAU * 1.25 * f64::from(index) * 0.05).sin())
        .collect();
    let spectrum = power::spectrum(&samples, 0.05);
    assert_close(
        spectrum
            .iter()
            .max_by(|a, b| a[1].total_cmp(&b[1]))
            .unwrap()[0],
        1.25,
        1e-9,
    );
    assert_close(
        spectrum.iter().map(|point| point[1]).sum::<f64>() / (4096.0 * 0.05),
        2.0,
        1e-6,
    );
}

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
    [found.values[0], found.values[1], found.rss, found.errors[0]]
        .into_iter()
        .zip([0.8, 1.4, 3.6, (3.6f64 / 2.0 / 10.0).sqrt()])
        .for_each(|(got, want)| assert_close(got, want, 1e-5));
    assert_eq!(found.errors[2], f64::INFINITY);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_root_of_a_random_polynomial_is_found(mut roots in prop::collection::vec(-5.0..5.0f64, 1..7)) {
        let rate: Vec<String> = roots.iter().map(|root| format!("(x - {root})")).collect();
        let found = equilibria_of(&problem(&format!("init x = 0 in -5..5, y = 0 in -9..9\nx' = y - x\ny' = {}", rate.join("*")))).points;
        roots.sort_by(f64::total_cmp);
        prop_assert_eq!(found.len(), roots.len());
        found.iter().zip(roots).for_each(|(point, root)| assert_close(point.state[0], root, 1e-9));
    }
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
    logistic
        .into_iter()
        .zip([-0.5, -0.05, -2.0])
        .for_each(|(got, want)| assert_close(got, want, 1e-2));
}

#[test]
fn the_iterates_of_a_cobweb_double_the_angle() {
    let angles: Vec<f64> = (0..50).map(|index| 0.03 * f64::from(index)).collect();
    let xs: Vec<f64> = angles.iter().map(|angle| angle.sin().powi(2)).collect();
    let images = curve::images(
        &problem("init x = 0.1\nnext x = 4*x*(1 - x)"),
        &Slice::held(&[0.0], &[0]),
        3,
        &xs,
    );
    assert_eq!(images.len(), 50);
    angles
        .iter()
        .zip(images)
        .for_each(|(angle, image)| assert_close(image - (8.0 * angle).sin().powi(2), 0.0, 1e-12));
}
