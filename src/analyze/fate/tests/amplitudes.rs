//! What sweeps measure, against normal forms, above all beside bifurcations.

use super::*;

fn amplitudes(problems: &[Problem], until: f64) -> Vec<Reading> {
    let gauge = Gauge {
        measure: Measure::Amplitude,
        variable: 0,
        until,
    };
    gauge
        .read_all(problems)
        .into_iter()
        .map(Result::unwrap)
        .collect()
}

#[track_caller]
fn decided(reading: &Reading) -> f64 {
    let Reading::Decided(values) = reading else {
        panic!("{reading:?}")
    };
    values[0]
}

#[test]
fn amplitudes_are_exact_on_both_sides_of_a_hopf_point() {
    let values = [-1.0, -1e-2, -1e-4, -1e-6, 1e-5, 1e-3, 0.25, 4.0, 1e4];
    for (reading, value) in amplitudes(&family(HOPF, values), 100.0).iter().zip(values) {
        assert_close(decided(reading), 2.0 * value.max(0.0).sqrt(), 2e-3);
    }
    let circles = of_all(&family(HOPF, [0.25, 4.0, 1e4]), Effort::quick(200.0));
    assert!(circles.into_iter().all(
        |end| matches!(end.unwrap().fate, Fate::Cycle { period } if (period - TAU).abs() < 1e-3)
    ));
}

#[test]
fn a_slow_approach_to_a_cycle_is_not_taken_for_one_to_the_focus_within() {
    // Bautin's normal form, slowed down: the outer cycle has r² = (1 + √(1 + 4μ))/2.
    let text = "param μ = 0\ninit x = 1.6, y = 0\nlet g = 1e-4*(μ + x^2 + y^2 - (x^2 + y^2)^2)\n\
                x' = g*x - y\ny' = g*y + x";
    let values = [-0.24, -0.1, -0.001];
    for (reading, value) in amplitudes(&family(text, values), 100.0).iter().zip(values) {
        assert_close(
            decided(reading),
            2.0 * ((1.0 + (1.0 + 4.0 * value).sqrt()) / 2.0).sqrt(),
            2e-3,
        );
    }
}

#[test]
fn hutchinsons_transient_is_no_amplitude() {
    let values = [1.5, 1.55, 1.57, FRAC_PI_2 - 1e-5, 1.575, 1.58];
    let readings = amplitudes(
        &family("param r = 1\ninit N = 0.5\nN' = r*N*(1 - N(t - 1))", values),
        200.0,
    );
    for (reading, r) in readings.iter().zip(values) {
        // The leading term of the cycle that is born at π/2.
        let amplitude = 2.0 * (40.0 * (r - FRAC_PI_2).max(0.0) / (3.0 * PI - 2.0)).sqrt();
        assert_close(decided(reading), amplitude, 0.01);
    }
}

#[test]
fn sweeps_measure_a_known_cycle() {
    let circle =
        problem("init x = 1, y = 0\nlet g = 4 - x^2 - y^2\nx' = g*x - 2*y\ny' = 2*x + g*y");
    let read = |measure| {
        Gauge {
            measure,
            variable: 0,
            until: 40.0,
        }
        .read_all(std::slice::from_ref(&circle))
        .remove(0)
        .unwrap()
    };
    assert_close(decided(&read(Measure::Amplitude)), 4.0, 1e-8);
    assert_close(decided(&read(Measure::Period)), PI, 1e-7);
    assert_eq!(read(Measure::Orbit).values().len(), 2);
    for extremum in read(Measure::Orbit).values().iter() {
        assert_close(extremum.abs(), 2.0, 1e-8);
    }
}

#[test]
fn the_solvers_ripple_at_rest_is_neither_an_amplitude_nor_a_doubt() {
    // With a switch and without, so one by one and in lanes.
    for catch in ["H*min(1, N)", "H"] {
        let text = format!("param H = 8\ninit N = 80.0001\nN' = N*(1 - N/100)*H/16 - {catch}");
        let problems: Vec<_> = family(&text, (1..30).map(f64::from))
            .iter()
            .map(|one| one.with_tolerance(1e-6))
            .collect();
        assert!(
            amplitudes(&problems, 4000.0)
                .iter()
                .all(|amplitude| decided(amplitude) == 0.0)
        );
        let verdicts = of_all(&problems, Effort::quick(4000.0));
        assert!(
            verdicts
                .into_iter()
                .all(|verdict| verdict.unwrap().fate == Fate::Equilibrium)
        );
    }
}
