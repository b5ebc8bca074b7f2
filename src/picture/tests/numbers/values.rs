//! The numbers of each kind of view, against results that are known exactly.

use std::f64::consts::TAU;

use super::Csv;
use super::form::assert_tidy;
use crate::analyze::sweep::Measure;
use crate::picture::tests::support::picture;
use crate::scene::{Colouring, Height, Plot, presets};

const LOGISTIC: &str = "param r = 3.2 in 2.5..3.4\ninit x = 0.2 in 0..1\nnext x = r*x*(1 - x)";

fn sweep(measure: Measure) -> Csv {
    let plot = Plot::Sweep {
        param: "r".to_owned(),
        measure,
        until: Some(4000.0),
    };
    Csv::of(LOGISTIC, plot)
}

/// The logistic map's cycle of period two.
fn two_cycle(r: f64) -> [f64; 2] {
    let root = ((r + 1.0) * (r - 3.0)).sqrt();
    [-root, root].map(|root| (r + 1.0 + root) / (2.0 * r))
}

#[test]
fn a_bifurcation_diagram_has_the_cycles_of_a_normal_form() {
    // The radius ρ of a cycle has μ + ρ² − ρ⁴ = 0, and it turns at the rate 2.
    let model = "param mu = 0 in -0.5..0.5\ninit x = 1 in -2..2, y = 0 in -2..2
let growth = mu + (x^2 + y^2) - (x^2 + y^2)^2
x' = growth*x - 2*y\ny' = growth*y + 2*x";
    let csv = Csv::of(model, Plot::branches("mu"));
    let header = "layer curve branch kind stability mu x y x_min x_max y_min y_max period \
                  end criticality angular_frequency";
    assert_eq!(csv.header.join(" "), header);

    for row in csv.with("kind", "equilibrium") {
        row.assert_near("x", 0.0, 1e-9);
        let sign = if row.text("stability") == "stable" {
            -1.0
        } else {
            1.0
        };
        assert!(sign * row.number("mu") > -1e-9, "{row:?}");
    }
    for row in csv.with("kind", "cycle") {
        let radius = row.number("x_max");
        row.assert_near("mu", radius.powi(4) - radius.powi(2), 1e-5);
        row.assert_near("y_min", -radius, 1e-5);
        row.assert_near("period", TAU / 2.0, 1e-6);
        let sign = if row.text("stability") == "stable" {
            1.0
        } else {
            -1.0
        };
        assert!(sign * (radius.powi(2) - 0.5) > -1e-4, "{row:?}");
    }

    let hopf = csv.with("kind", "hopf")[0];
    hopf.assert_near("mu", 0.0, 1e-9);
    hopf.assert_near("angular_frequency", 2.0, 1e-9);
    assert_eq!(hopf.text("criticality"), "subcritical");

    // The stable and the unstable curve meet in the fold.
    let fold = csv.with("kind", "cycle-fold")[0];
    fold.assert_near("mu", -0.25, 1e-7);
    assert_eq!(csv.with("x_max", fold.text("x_max")).len(), 3);
}

#[test]
fn a_bifurcation_diagram_of_a_map_has_each_point_of_a_cycle_and_what_is_plotted() {
    let model = "param r = 3.2 in 2.8..3.5\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)";
    let csv = Csv::of(model, Plot::branches("r"));
    let mut sides = [0; 2];
    for row in csv.with("kind", "cycle") {
        if row.number("period") == 2.0 && row.number("r") > 3.01 {
            let points = two_cycle(row.number("r"));
            let side = usize::from(row.number("x") > (points[0] + points[1]) / 2.0);
            row.assert_near("x", points[side], 1e-7);
            sides[side] += 1;
        }
    }
    assert!(sides[0] > 5 && sides[0] == sides[1], "{sides:?}");
    csv.with("end", "edge");

    let plot = |height| Plot::Branches {
        param: "r".to_owned(),
        height,
        seeds: Vec::new(),
    };
    for row in Csv::of(model, plot(Height::Mean)).with("period", "2") {
        row.assert_near("x_mean", 0.5 + 0.5 / row.number("r"), 1e-7);
    }
    for row in Csv::of(model, plot(Height::Multiplier)).with("period", "2") {
        let r = row.number("r");
        row.assert_near("multiplier", (4.0 + 2.0 * r - r * r).abs(), 1e-6);
    }
}

#[test]
fn an_orbit_diagram_has_each_point_of_an_attractor_once() {
    let csv = sweep(Measure::Orbit);
    for column in csv.rows.chunk_by(|a, b| a.text("r") == b.text("r")) {
        let r = column[0].number("r");
        let mut values: Vec<f64> = column.iter().map(|row| row.number("x")).collect();
        values.sort_by(f64::total_cmp);
        let exact = match r {
            ..2.99 => vec![1.0 - 1.0 / r],
            3.01.. => two_cycle(r).to_vec(),
            _ => continue,
        };
        assert_eq!(values.len(), exact.len(), "r = {r}");
        for (value, exact) in values.iter().zip(exact) {
            assert!((value - exact).abs() < 1e-6, "r = {r}: {value}");
        }
    }
}

#[test]
fn sweeps_have_the_amplitude_period_and_exponent_of_a_two_cycle() {
    let beyond_flip = |csv: Csv| csv.rows.into_iter().filter(|row| row.number("r") > 3.3);
    for row in beyond_flip(sweep(Measure::Amplitude)) {
        let [low, high] = two_cycle(row.number("r"));
        row.assert_near("x_amplitude", high - low, 1e-6);
    }
    for row in beyond_flip(sweep(Measure::Lyapunov)) {
        let r = row.number("r");
        row.assert_near("exponent", (4.0 + 2.0 * r - r * r).abs().ln() / 2.0, 1e-2);
    }

    let periods = sweep(Measure::Period);
    assert!(
        periods
            .with("period", "2")
            .iter()
            .all(|row| row.number("r") > 3.0)
    );
    assert_eq!(periods.rows[0].text("period"), "NA");
}

#[test]
fn a_cobweb_has_its_graph_staircase_and_periodic_points() {
    let csv = Csv::of(LOGISTIC, Plot::Cobweb { iterate: 2 });
    let map = |x: f64| 3.2 * x * (1.0 - x);
    for row in [csv.with("layer", "Map²"), csv.with("corner", "map")].concat() {
        row.assert_near("x_after_2", map(map(row.number("x"))), 1e-12);
    }
    csv.with("n", "2")[0].assert_near("x", map(map(0.2)), 1e-12);

    let fixed = csv.with("layer", "Fixed points");
    assert!(fixed.iter().all(|row| row.text("stability") == "unstable"));
    assert!(
        fixed
            .iter()
            .any(|row| (row.number("x") - 0.6875).abs() < 1e-12)
    );
    for row in csv.with("period", "2") {
        let is_high = usize::from(row.number("x") > 0.6875);
        row.assert_near("x", two_cycle(3.2)[is_high], 1e-9);
        assert_eq!(row.text("stability"), "stable");
    }
}

#[test]
fn a_parameter_plane_has_its_cells_and_its_curves() {
    let model = "param r = 3 in 2.6..3.2, k = 1 in 0.9..1.05
init x = 0.2 in 0..1\nnext x = k*r*x*(1 - x)";
    let plane = |colouring| {
        let [x, y] = ["r", "k"].map(str::to_owned);
        Csv::of(model, Plot::Parameters { x, y, colouring })
    };
    let product = |row: &super::Row| row.number("r") * row.number("k");

    let csv = plane(Colouring::Regime);
    assert_eq!(csv.with("layer", "Cells").len(), 64 * 64);
    assert!(
        csv.with("regime", "Equilibrium")
            .iter()
            .all(|row| product(row) < 3.0)
    );
    for row in csv.with("regime", "Cycle") {
        assert!(product(row) > 3.0 && row.text("period") == "2");
    }
    for row in csv.with("layer", "Flip") {
        row.assert_near("k", 3.0 / row.number("r"), 1e-8);
    }

    for row in plane(Colouring::Exponent).with("layer", "Cells") {
        if product(row) < 2.9 {
            row.assert_near("exponent", (product(row) - 2.0).ln(), 1e-2);
        }
    }
}

#[test]
fn a_spectrum_has_the_frequency_and_the_variance_of_a_sine() {
    let csv = Csv::of(
        "init x = 3, v = 0\nx' = v\nv' = -4*x\nhorizon 50",
        Plot::Spectrum,
    );
    let power = |row: &&super::Row| row.number("x_power");
    let step = csv.rows[0].number("frequency");

    let peak = csv.rows.iter().max_by(|a, b| power(a).total_cmp(&power(b)));
    peak.unwrap().assert_near("frequency", 2.0 / TAU, step);
    let variance: f64 = csv.rows.iter().map(|row| power(&row) * step).sum();
    assert!((variance - 4.5).abs() < 1e-3, "{variance}");
}

#[test]
fn a_start_that_does_not_escape_has_no_time() {
    let condition = "x > 1".to_owned();
    let model = "init x = 0.5 in -1..1\nnext x = 2*x\nhorizon 5";
    let csv = Csv::of(model, Plot::Escape { condition });

    assert_eq!(csv.rows.len(), 512);
    for row in csv.with("outcome", "escaped") {
        row.assert_near(
            "escape_time",
            (-row.number("x_start").log2()).floor() + 1.0,
            0.0,
        );
    }
    for row in csv.with("outcome", "not escaped") {
        assert!(row.number("x_start") < 0.0 && row.text("escape_time") == "NA");
    }
}

#[test]
fn the_rows_of_a_season_have_their_generation_and_stage() {
    let model = "init S = 1\nstart N = 3*S\nN' = if t < 1 then 0 else -N\nuntil t >= 2\nnext S = N";
    let csv = Csv::of(model, Plot::Seasons { count: 3 });
    csv.with("generation", "2");
    for row in &csv.rows {
        let generation = row.number("generation");
        let age = row.number("time") - 2.0 * generation;
        let born = 3.0 * (3.0 / 1f64.exp()).powf(generation);
        row.assert_near("N", born * (-(age - 1.0).max(0.0)).exp(), 1e-4);
        row.assert_near("stage", age + 0.5, 0.5 + 1e-6);
    }
}

#[test]
fn a_phase_line_has_its_rates_and_the_stability_of_its_equilibria() {
    let model = "init N = 0.5 in 0..3\nN' = N*(2 - N)";
    let csv = Csv::of(model, Plot::Line);
    for row in csv.with("layer", "Rate") {
        row.assert_near("N_rate", row.number("N") * (2.0 - row.number("N")), 1e-12);
    }
    csv.with("stability", "stable")[0].assert_near("N", 2.0, 1e-9);
    csv.with("stability", "unstable")[0].assert_near("N", 0.0, 1e-9);

    for row in Csv::of(model, Plot::Growth).with("layer", "Rate") {
        row.assert_near("N_growth", 2.0 - row.number("N"), 1e-12);
    }
}

#[test]
fn an_explosion_has_whole_turns_of_its_cycles_at_the_canard_value() {
    let model = "param a = 1 in 0.9..1.1\ninit x = 1 in -3..3, y = 0 in -2..2\nfast x
x' = (y - x^3/3 + x)/0.01\ny' = a - x";
    let plot = Plot::Explosion {
        param: "a".to_owned(),
        amplitude: 0.6,
    };
    let csv = Csv::of(model, plot);

    // The series 1 − ε/8 − 3ε²/32 − 173ε³/1024 − ….
    let canard = 1.0 - 0.01 / 8.0 - 3e-4 / 32.0 - 173e-6 / 1024.0;
    csv.with("layer", "Chosen cycle")[0].assert_near("a", canard, 1e-7);

    let family = csv.with("layer", "Family of cycles");
    let cycles: Vec<_> = family
        .chunk_by(|a, b| a.text("curve") == b.text("curve"))
        .collect();
    assert!(cycles.len() > 5);
    for cycle in cycles {
        let last = cycle[cycle.len() - 1];
        last.assert_near("x", cycle[0].number("x"), 1e-4);
        last.assert_near("t", last.number("period"), 1e-9);
    }
    for row in csv.with("stability", "repelling") {
        assert!(row.number("x").abs() < 1.0 + 1e-6);
    }
}

#[test]
fn neutral_curves_and_their_modes_are_tidy() {
    for id in ["glyzin-4", "glyzin-5a"] {
        let mut scene = presets::scene(id).unwrap();
        let is_wanted = |plot: &Plot| matches!(plot, Plot::Neutral { .. } | Plot::Modes { .. });
        scene.views.retain(|view| is_wanted(&view.plot));
        let figure = picture(&scene).figures.remove(0);
        assert_tidy(&figure);
        assert!(figure.table().unwrap().gaps.is_empty(), "{id}");
    }
}
