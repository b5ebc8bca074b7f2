//! The delay equations of Nicholson's blowflies.

use super::*;
use crate::analyze::continuation::double_hopf::Study;
use crate::analyze::lyapunov;
use crate::scene::Plot;

#[test]
fn the_blowflies_exponents_are_as_published() {
    let exponent = |case: Case, r: f64| {
        let problem = case.with("r", r).problem.with_tolerance(1e-7);
        lyapunov::largest(&problem, 3000.0).unwrap().values[0]
    };
    for (id, r, wanted) in [
        ("glyzin-7", 12.0, 0.0),
        ("glyzin-7", 12.5, 0.16),
        ("glyzin-7", 12.8, 0.25),
        ("glyzin-8", 8.8, 0.0),
        ("glyzin-8", 9.6, 0.45),
    ] {
        assert!((exponent(case(id), r) - wanted).abs() < 0.05, "{id} at {r}");
    }
    assert!(exponent(case("glyzin-7").with("switch", 1.0), 12.5).abs() < 0.01);
}

#[test]
fn the_blowflies_peaks_are_irregular_and_at_last_burst() {
    for id in ["glyzin-9", "glyzin-10", "glyzin-11"] {
        let (_, peak) = range_of(case(id).orbit().column(0));
        assert!((2.0..5.0).contains(&peak), "{id}");
    }
    for id in ["glyzin-9", "glyzin-experiment"] {
        assert!(case(id).is_chaotic(), "{id}");
    }
    for id in ["glyzin-12", "glyzin-13", "glyzin-14"] {
        let (trough, peak) = case(id).range(0.0, 3000.0);
        assert!(peak > 20.0 && trough < 1e-6, "{id}");
    }
}

#[test]
fn adults_and_larvae_have_two_frequencies() {
    let problem = case("glyzin-adults-larvae").problem.with_tolerance(1e-7);
    let exponents = lyapunov::spectrum(&problem, 1000.0).unwrap();
    assert!(exponents.values[1].abs() < 0.005);
}

#[test]
fn the_experiment_is_the_scaled_model_in_other_units() {
    let in_flies = case("glyzin-experiment").peak(0.0, 46.0 * 5.0);
    let scaled = case("glyzin-9").peak(0.0, 5.0);
    assert_close(in_flies, 1498.0 * scaled, 1e-3);
}

/// The study that a preset's first view shows.
fn study(id: &str) -> Study {
    let scene = presets::scene(id).unwrap();
    let problem = problem_of(&scene);
    let (Plot::Neutral { control, x, y } | Plot::Modes { control, x, y, .. }) =
        &scene.views[0].plot
    else {
        panic!("{id}")
    };
    let axis = |name: &str| {
        let param = problem.find(name).unwrap();
        (param, scene.full_scale(&problem, param))
    };
    Study {
        control: axis(control),
        axes: [axis(x), axis(y)],
        problem,
    }
}

#[test]
fn neutral_curves_stay_below_one_unless_larvae_are_slow() {
    let highest = |id: &str| {
        let curves = study(id).curves(&|_, _| ()).unwrap();
        let points = curves.iter().flat_map(|curve| &curve.points);
        range_of(points.map(|point| point[1])).1
    };
    assert!(highest("glyzin-4") < 1.0);
    assert!(highest("glyzin-6") > 1.0);
}

#[test]
fn the_four_portraits_lie_between_the_published_thresholds() {
    let study = study("glyzin-5a");
    let curves = study.curves(&|_, _| ()).unwrap();
    let (_, found) = study
        .amplitudes(&curves[0], study.problem.values()[2])
        .unwrap();
    let [[a11, a12], [a21, a22]] = found.growth;
    let [[p11, p12], [p21, p22]] = found.coupling.map(|row| row.map(f64::abs));

    let first = p22 * (p11 + p21);
    let second = p11 * (p22 + p12);
    let thresholds = [
        a11 / a12,
        (a21 * p11 + a11 * p21) / (a22 * p11 + a12 * p21),
        (a11 * first + a21 * second) / (a12 * first + a22 * second),
        (a11 * p22 + a21 * p12) / (a12 * p22 + a22 * p12),
        a21 / a22,
    ];
    let published = [0.012_236, 0.034_220, 0.043_837, 0.079_975, 0.175_968];
    for (got, want) in thresholds.iter().zip(published) {
        assert!((got - want).abs() < 1e-6, "{got}");
    }

    let portraits = ["glyzin-5a", "glyzin-5b", "glyzin-5c", "glyzin-5d"];
    for (id, bounds) in portraits.into_iter().zip(thresholds.windows(2)) {
        let slope = presets::scene(id).unwrap().values["α"];
        assert!((bounds[0]..bounds[1]).contains(&-slope), "{id}");
    }

    // The trace at the two-frequency state: it is unstable in portrait b and stable in portrait c.
    let trace = |slope: f64| {
        let b1 = -a11 - slope * a12;
        let b2 = a21 + slope * a22;
        let determinant = p11 * p22 - p12 * p21;
        (p11 * (b1 * p22 - b2 * p12) - p22 * (b2 * p11 - b1 * p21)) / determinant
    };
    assert!(trace(-0.04) > 0.0);
    assert!(trace(-0.05) < 0.0);
}
