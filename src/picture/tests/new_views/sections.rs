//! Poincaré sections and stroboscopic maps against exact results and SciPy.

use std::f64::consts::{PI, TAU};

use super::{column, figure, first_figure, says};
use crate::analyze::expression::Evaluation;
use crate::analyze::forcing;
use crate::analyze::section::Direction;
use crate::picture::tests::support::{layer, scene_with};
use crate::scene::{Overlay, Plot};
use crate::solve::tests::{assert_close, problem};

/// The unit circle in (x, y), times a circle of radius 1/2 in (u, v).
const TORUS: &str = "init x = 1, y = 0, u = 0.1, v = 0
x' = (1 - x^2 - y^2)*x - y
y' = (1 - x^2 - y^2)*y + x
u' = (0.25 - u^2 - v^2)*u - v/sqrt(7)
v' = (0.25 - u^2 - v^2)*v + u/sqrt(7)";

const CIRCLE: &str = "init x = 1, y = 0\nx' = -y\ny' = x\nhorizon 20";

const FORCED: &str = "param w = 2\ninit x = 1, v = 0\nx' = v\nv' = -x - 0.2*v + cos(w*t)";

fn section(plane: &str, direction: Direction) -> Plot {
    Plot::Section {
        plane: plane.to_owned(),
        direction,
        x: String::new(),
        y: String::new(),
        successive: false,
    }
}

fn strobe(period: &str, phase: &str) -> Plot {
    Plot::Strobe {
        period: period.to_owned(),
        phase: phase.to_owned(),
        x: String::new(),
        y: String::new(),
        successive: false,
    }
}

fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn the_natural_section_of_a_torus_is_its_small_circle() {
    let figure = figure(TORUS, Plot::section());
    assert!(figure.title.contains("x = 0"), "{}", figure.title);

    let [times, us, vs] = ["t", "u", "v"].map(|name| column(&figure, "Orbit", name));
    assert!(times.len() > 2000);
    for ((time, u), v) in times.into_iter().zip(us).zip(vs) {
        assert!((time.sin() + 1.0).abs() < 1e-8);
        assert_close(u.hypot(v), 0.5, 1e-7);
        assert!((u - 0.5 * (time / 7f64.sqrt()).cos()).abs() < 1e-4);
    }
}

#[test]
fn a_doubled_cycle_of_rossler_agrees_with_scipy() {
    let model = "init x = 1, y = 1, z = 0\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - 3.5)";
    let figure = figure(model, section("x = 0", Direction::Rising));

    // DOP853 with an event, at a tolerance of 1e-12.
    let expected = [
        ("y", [-6.481_939_461, -4.400_875_387]),
        ("z", [0.043_296_545_5, 0.046_246_415_6]),
    ];
    for (name, values) in expected {
        let found = sorted(column(&figure, "Orbit", name));
        assert_eq!(found.len(), 2);
        assert_close(found[0], values[0], 1e-6);
        assert_close(found[1], values[1], 1e-6);
    }
}

#[test]
fn one_free_coordinate_is_shown_against_its_last_value_in_each_direction() {
    let root = 0.75f64.sqrt();
    for (direction, expected) in [
        (Direction::Rising, vec![-root]),
        (Direction::Falling, vec![root]),
        (Direction::Both, vec![-root, root]),
    ] {
        let figure = figure(CIRCLE, section("2*x - 1", direction));
        let values = sorted(column(&figure, "Orbit", "y"));
        assert_eq!(values.len(), expected.len());
        for (value, expected) in values.into_iter().zip(&expected) {
            assert_close(value, *expected, 1e-6);
        }
        let sign = if expected.len() == 2 { -1.0 } else { 1.0 };
        for [value, next] in layer(&figure, "Orbit") {
            assert_close(next, sign * value, 1e-6);
        }
    }
}

#[test]
fn each_start_has_its_points() {
    let mut scene = scene_with(CIRCLE, section("y = 0", Direction::Rising));
    scene.starts = [2.0, 3.0].map(|x| [("x".to_owned(), x)].into()).to_vec();
    let figure = first_figure(&scene);

    for (layer, radius) in [("Orbit", 1.0), ("Start 2", 2.0), ("Start 3", 3.0)] {
        assert_eq!(column(&figure, layer, "start"), [radius]);
        assert_close(column(&figure, layer, "x")[0], radius, 1e-6);
    }
}

#[test]
fn a_delay_equation_is_cut_in_the_coordinates_of_its_past() {
    // The history is the solution sin(πt/2).
    let model = "init x = 0\nhistory x = sin(pi*t/2)\nx' = -pi/2*x(t - 1)\nhorizon 20";
    let figure = figure(model, section("x = 0", Direction::Rising));

    let points = layer(&figure, "Orbit");
    assert!(!points.is_empty());
    for [lagged, half_lagged] in points {
        assert_close(lagged, -1.0, 1e-4);
        assert_close(half_lagged, -(PI / 4.0).sin(), 1e-4);
    }
}

#[test]
fn a_jump_across_the_plane_is_no_crossing() {
    let sawtooth = "init x = 0, y = 0\nx' = 1\ny' = x - y\nwhen x > 1: x = 0\nhorizon 20";
    let by_event = figure(sawtooth, section("x = 0.5", Direction::Falling));
    let by_pole = figure(CIRCLE, section("1/x", Direction::Both));

    for figure in [by_event, by_pole] {
        assert!(layer(&figure, "Orbit").is_empty());
        assert!(says(&figure.remarks, "No crossing"), "{:?}", figure.remarks);
    }
}

#[test]
fn a_section_says_why_it_is_empty() {
    let spiral = "init x = 1, y = 0\nx' = -y - 0.1*x\ny' = x";
    assert!(says(
        &figure(spiral, Plot::section()).remarks,
        "comes to rest"
    ));

    let blow_up = "init x = 1, y = 0\nx' = x^2\ny' = 1\nhorizon 5";
    assert!(says(
        &figure(blow_up, Plot::section()).faults,
        "the orbit stops"
    ));

    for (plane, words) in [
        ("q = 1", "`q`"),
        ("x > 1", "equation"),
        ("1 = 2", "variable"),
    ] {
        let figure = figure(CIRCLE, section(plane, Direction::Rising));
        assert!(says(&figure.faults, words), "{:?}", figure.faults);
    }
}

#[test]
fn a_forced_linear_oscillator_has_one_point_at_each_phase() {
    // Its response is a·cos(2t) + b·sin(2t).
    let [a, b] = [-3.0, 0.4].map(|part| part / 9.16);
    for (phase, expected) in [("", [a, 2.0 * b]), ("1/4", [b, -2.0 * a])] {
        let points = layer(&figure(FORCED, strobe("", phase)), "Orbit");
        assert_eq!(points.len(), 1);
        assert_close(points[0][0], expected[0], 1e-5);
        assert_close(points[0][1], expected[1], 1e-5);
    }
    let thrice = figure(FORCED, strobe("2*pi/w/3", ""));
    assert_eq!(layer(&thrice, "Orbit").len(), 3);
}

#[test]
fn a_strobe_sees_the_state_after_a_pulse() {
    let model = "init x = 0\nx' = -x\nevery 0.7: x = x + 1";
    let points = layer(&figure(model, Plot::strobe()), "Orbit");
    assert_eq!(points.len(), 1);
    assert_close(points[0][0], 1.0 / (1.0 - (-0.7f64).exp()), 1e-6);
}

#[test]
fn a_strobe_refuses_what_is_no_period_and_survives_an_absurd_one() {
    for (period, phase, words) in [
        ("", "", "no periodic"),
        ("-1", "", "above zero"),
        ("1", "1/0", "phase"),
    ] {
        assert!(says(&figure(CIRCLE, strobe(period, phase)).faults, words));
    }
    for period in ["1e-300", "1e308"] {
        let figure = figure("init x = 1\nx' = 0", strobe(period, ""));
        assert!(
            layer(&figure, "Orbit")
                .iter()
                .all(|point| *point == [1.0; 2])
        );
    }
}

#[test]
fn the_period_is_read_from_the_forcing() {
    for (rate, expected) in [
        ("cos(w*t + 1)*x", Some(TAU / 3.0)),
        ("season(t/w) - x", Some(3.0)),
        ("if mod(t, w) < 1 then 1 else -x", Some(3.0)),
        ("t - floor(t) - x", Some(1.0)),
        ("sin(2*t) + cos(3*t) - x(t - 1)", Some(TAU)),
        ("sin(t)^2 - x", Some(PI)),
        ("sin(t - x)", Some(TAU)),
        ("season(t) - x\nevery 1.5: x = 0", Some(3.0)),
        (
            "sin(2*pi*t)^2 + (if abs(mod(t, 1) - 0.3) < 1e-6 then 9 else 0)",
            Some(1.0),
        ),
        ("cos(2*t) + exp(-2000*(1 + sin(t)))", Some(TAU)),
        ("-x\nevery 1: x = x + season(t/w)", Some(3.0)),
        ("season(t) - x\nwhen mod(t, w) > 1.5: x = x/2", Some(3.0)),
        ("season(t) - x\nat 5: x = t", Some(1.0)),
        ("sin(t)^2 - x(t - 1 - sin(t)/2)", Some(TAU)),
        ("season(t) - x(t - 1 - sin(t)/2)", None),
        ("sin(t) + sin(sqrt(2)*t)", None),
        ("sin(t^2)", None),
        ("sin(x*t)", None),
        ("t*sin(t)", None),
        ("step(t - 5)", None),
        ("-x(t - w)", None),
    ] {
        let model = format!("param w = 3\ninit x = 0\nfn season(s) = cos(2*pi*s)\nx' = {rate}");
        let period = forcing::period(&problem(&model));
        assert_eq!(period.is_some(), expected.is_some(), "{rate}");
        assert_close(period.unwrap_or(0.0), expected.unwrap_or(0.0), 1e-12);
    }
}

#[test]
fn an_overlay_is_strobed_at_its_own_period() {
    let mut scene = scene_with(FORCED, Plot::strobe());
    scene.overlays.push(Overlay {
        label: "Slower".to_owned(),
        values: [("w".to_owned(), 0.7)].into(),
        ..Overlay::default()
    });
    let points = layer(&first_figure(&scene), "Slower");
    assert_eq!(points.len(), 1);
    assert_close(points[0][0], 0.51 / (0.51 * 0.51 + 0.14 * 0.14), 1e-5);
}

#[test]
fn the_long_run_begins_after_the_last_timed_event() {
    // The response is k + (cos(2πt) + 2π·sin(2πt))/(1 + 4π²).
    let model = "param a = 1 in 1..2\ninit x = 1, k = 1\nx' = a*k - x + cos(2*pi*t)
at 100: k = 5\nhorizon 30";
    let strobed = column(&figure(model, Plot::strobe()), "Orbit", "x");
    assert_close(strobed[0], 5.0 + 1.0 / (1.0 + TAU * TAU), 1e-6);

    let mean = Plot::Expression {
        formulas: vec!["x/a".to_owned()],
        against: "a".to_owned(),
        at: Evaluation::Mean,
    };
    let means = column(
        &figure(&model.replace("cos(2*pi*t)", "sin(t)"), mean),
        "x/a",
        "value",
    );
    assert!(!means.is_empty());
    for mean in means {
        assert_close(mean, 5.0, 1e-3);
    }
}

#[test]
fn a_plane_may_be_a_whole_turn_of_an_angle() {
    let figure = figure(FORCED, section("mod(t, pi) = 0", Direction::Rising));
    let points = layer(&figure, "Orbit");
    assert_eq!(points.len(), 1);
    assert_close(points[0][0], -3.0 / 9.16, 1e-5);
}

#[test]
fn a_column_is_named_with_the_signs_of_its_expression() {
    let mut plot = strobe("", "");
    if let Plot::Strobe { x, .. } = &mut plot {
        "-x".clone_into(x);
    }
    let values = column(&figure(FORCED, plot), "Orbit", "minus_x");
    assert_close(values[0], 3.0 / 9.16, 1e-5);
}
