//! The sawtooth outbreaks and the blowflies.

use super::*;
use crate::analyze::continuation::double_hopf::Study;
use crate::analyze::lyapunov;
use crate::scene::Plot;

#[test]
fn hutchinsons_minima_are_deep_and_the_triangular_ones_are_not() {
    assert!(
        case("perevaryukha2018-5").range(20.0, 50.0).0 < 0.01
            && case("perevaryukha2018-5").period() > 0.0
    );
    assert!(
        case("perevaryukha2018-6").range(40.0, 80.0).0 > 0.1
            && case("perevaryukha2018-6").period() > 0.0
    );
}

#[test]
fn sawtooth_peaks_die_away_return_and_rise() {
    let first = case("perevaryukha2018-7");
    [(6.0, 1700.0), (17.0, 1150.0), (28.0, 800.0)]
        .into_iter()
        .for_each(|(from, peak)| assert_close(first.range(from, from + 11.0).1, peak, 0.06));
    assert!(first.with("N", 150.0).range(0.0, 120.0).1 < 0.3 * 1700.0);
    let second = case("perevaryukha2018-8");
    assert!(second.range(121.0, 160.0).1 > 2.0 * second.range(100.0, 119.0).1);
    assert_eq!(case("perevaryukha2018-9").fate(), Fate::Unbounded);
}

#[test]
fn the_blowflies_exponents_are_as_published() {
    let exponent = |case: Case, r: f64| {
        lyapunov::largest(&case.with("r", r).problem.with_tolerance(1e-7), 3000.0)
            .unwrap()
            .values[0]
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
        assert!(
            (2.0..5.0).contains(&range_of(case(id).orbit().column(0)).1),
            "{id}"
        );
    }
    assert!(
        ["glyzin-9", "glyzin-experiment"]
            .iter()
            .all(|id| case(id).is_chaotic())
    );
    let two_frequencies = lyapunov::spectrum(
        &case("glyzin-adults-larvae").problem.with_tolerance(1e-7),
        1000.0,
    )
    .unwrap();
    assert!(two_frequencies.values[1].abs() < 0.005);
    for id in ["glyzin-12", "glyzin-13", "glyzin-14"] {
        let (low, high) = case(id).range(0.0, 3000.0);
        assert!(high > 20.0 && low < 1e-6, "{id}");
    }
    assert_close(
        case("glyzin-experiment").range(0.0, 46.0 * 5.0).1,
        1498.0 * case("glyzin-9").range(0.0, 5.0).1,
        1e-3,
    );
}

fn study(id: &str) -> Study {
    let (scene, problem) = (presets::scene(id).unwrap(), case(id).problem);
    let (Plot::Neutral { control, x, y } | Plot::Modes { control, x, y, .. }) =
        &scene.views[0].plot
    else {
        panic!("{id}")
    };
    let [control, x, y] = [control, x, y]
        .map(|name| problem.find(name).unwrap())
        .map(|param| (param, scene.full_scale(&problem, param)));
    Study {
        problem,
        control,
        axes: [x, y],
    }
}

#[test]
fn neutral_curves_stay_below_one_unless_larvae_are_slow() {
    let highest = |id: &str| {
        range_of(
            study(id)
                .curves(&|_, _| ())
                .unwrap()
                .iter()
                .flat_map(|curve| &curve.points)
                .map(|point| point[1]),
        )
        .1
    };
    assert!(highest("glyzin-4") < 1.0 && highest("glyzin-6") > 1.0);
}

#[test]
fn the_four_portraits_lie_between_the_published_thresholds() {
    let study = study("glyzin-5a");
    let (_, found) = study
        .amplitudes(
            &study.curves(&|_, _| ()).unwrap()[0],
            study.problem.values()[2],
        )
        .unwrap();
    let ([[a11, a12], [a21, a22]], [[p11, p12], [p21, p22]]) =
        (found.growth, found.coupling.map(|row| row.map(f64::abs)));
    let (first, second) = (p22 * (p11 + p21), p11 * (p22 + p12));
    let thresholds = [
        a11 / a12,
        (a21 * p11 + a11 * p21) / (a22 * p11 + a12 * p21),
        (a11 * first + a21 * second) / (a12 * first + a22 * second),
        (a11 * p22 + a21 * p12) / (a12 * p22 + a22 * p12),
        a21 / a22,
    ];
    thresholds
        .iter()
        .zip([0.012_236, 0.034_220, 0.043_837, 0.079_975, 0.175_968])
        .for_each(|(got, want)| assert!((got - want).abs() < 1e-6, "{got}"));
    for (id, bounds) in ["glyzin-5a", "glyzin-5b", "glyzin-5c", "glyzin-5d"]
        .into_iter()
        .zip(thresholds.windows(2))
    {
        assert!((bounds[0]..bounds[1]).contains(&-presets::scene(id).unwrap().values["α"]));
    }
    // The trace at the two-frequency state: it is unstable in portrait b and stable in portrait c.
    let trace = |slope: f64| {
        let (b1, b2, determinant) = (-a11 - slope * a12, a21 + slope * a22, p11 * p22 - p12 * p21);
        (p11 * (b1 * p22 - b2 * p12) - p22 * (b2 * p11 - b1 * p21)) / determinant
    };
    assert!(trace(-0.04) > 0.0 && trace(-0.05) < 0.0);
}
