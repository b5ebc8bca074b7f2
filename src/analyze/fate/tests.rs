//! Verdicts against linear theory, normal forms and exact solutions, above all beside bifurcations.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::*;
use crate::analyze::attractors::{self, Census};
use crate::analyze::sweep::{Gauge, Measure, Reading};
use crate::analyze::{extent, width};
use crate::solve::ensemble::tests::family;
use crate::solve::tests::{assert_close, bundled, problem};

const LORENZ: &str =
    "init x = 1, y = 1, z = 1\nx' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z";
const HOPF: &str =
    "param μ = 1\ninit x = 0.5, y = 0\nlet g = μ - x^2 - y^2\nx' = g*x - y\ny' = g*y + x";

fn verdict_of(problem: &Problem) -> Verdict {
    of(problem, Effort::thorough(extent::horizon(problem))).unwrap()
}

fn fate_of(text: &str) -> Fate {
    verdict_of(&problem(text)).fate
}

fn census_of(problem: &Problem) -> Census {
    attractors::census(problem, extent::horizon(problem), &[]).unwrap()
}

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
fn fates_are_told_apart() {
    assert_eq!(
        verdict_of(&bundled("budworm", &[("α", 8.1546)])).fate,
        Fate::Equilibrium
    );
    assert!(
        matches!(verdict_of(&bundled("budworm", &[])).fate, Fate::Cycle { period } if (period - 14.10083).abs() < 1e-4)
    );
    assert!(matches!(fate_of(LORENZ), Fate::Chaotic { .. }));
    assert!(matches!(
        verdict_of(&bundled("hutchinson", &[("r", 5.0)])).fate,
        Fate::Cycle { .. }
    ));
    assert_eq!(
        fate_of("init x = 0.3\nnext x = 3.5*x*(1 - x)"),
        Fate::Cycle { period: 4.0 }
    );
    let harvested = fate_of("init N = 0.1\nN' = N*(1 - N)\nevery 1: N = N/2");
    assert!(matches!(harvested, Fate::Cycle { period } if (period - 1.0).abs() < 1e-9));
    assert_eq!(
        fate_of("init x = 0\nx' = sin(t) + sin(sqrt(2)*t) - x"),
        Fate::QuasiPeriodic
    );
    assert_eq!(
        fate_of("init x = 0.3, y = 0.3\nnext x = 2.1*x*(1 - y), y = x"),
        Fate::QuasiPeriodic
    );
    assert_eq!(
        fate_of("init N = 0.1\nN' = N*(N - 0.2)*(1 - N)"),
        Fate::Extinct
    );
    assert_eq!(fate_of("init N = 1\nnext N = 0.9*N"), Fate::Extinct);
    assert_eq!(
        fate_of("init N = 1\nN' = N*(2*sin(t) - 0.1)"),
        Fate::Extinct
    );
    for rate in ["1", "x", "x^2"] {
        assert_eq!(
            fate_of(&format!("init x = 1\nx' = {rate}")),
            Fate::Unbounded
        );
    }
}

#[test]
fn what_cannot_be_known_is_undecided() {
    let heteroclinic = "init x = 0.6, y = 0.5, z = 0.1\nx' = x*(1 - x - 0.8*y - 1.3*z)\ny' = y*(1 - 1.3*x - y - 0.8*z)
z' = z*(1 - 0.8*x - 1.3*y - z)";
    assert_eq!(fate_of(heteroclinic), Fate::Undecided(Doubt::Unsettled));
    // The host could always come back, but not from a number that has been rounded to zero.
    assert_eq!(
        fate_of("init N = 0.5\nnext N = N*exp(12*(1 - N))"),
        Fate::Undecided(Doubt::Underflow)
    );
    let at_explosion = bundled("budworm", &[("ε", 0.001), ("α", 7.839_167_375_853_83)]);
    assert_eq!(
        of_plotted(&at_explosion, 100.0, 100.0).unwrap().fate,
        Fate::Undecided(Doubt::Rounding)
    );
}

#[test]
fn a_pause_or_a_slow_start_is_not_the_end() {
    let end = |text: &str| of(&problem(text), Effort::thorough(10.0)).unwrap();
    assert_close(
        end("init N = 1\nN' = 1e-4*N*(1 - N/1e9)").state[0],
        1e9,
        1e-9,
    );
    // Past the ghost of a fold, off a saddle, and after a late change.
    assert_close(
        end("init x = 0\nx' = (1e-10 + (x - 1)^2)*(3 - x)").state[0],
        3.0,
        1e-9,
    );
    assert_close(
        end("init x = 1, y = 1e-40\nx' = x*(1 - x - 2*y)\ny' = 0.01*y*(2 - x - y)").state[1],
        2.0,
        1e-9,
    );
    assert_close(
        end("init x = 1\nx' = 1 + step(t - 100) - x").state[0],
        2.0,
        1e-6,
    );
    // The threshold lies a hair below where the voltage would come to rest.
    let firing = end("init v = 0\nv' = 1.0001 - v\nwhen v > 1: v = 0").fate;
    assert!(matches!(firing, Fate::Cycle { period } if (period - 10_001f64.ln()).abs() < 1e-4));
}

#[test]
fn an_end_that_rounding_only_delays_is_still_decided() {
    let beside_focus =
        problem("init x = 1.000000000001, y = 3\nx' = 1 - 4*x + x^2*y\ny' = 3*x - x^2*y");
    let verdict = of_plotted(&beside_focus, 100.0, 100.0).unwrap();
    // The Brusselator's period at a = 1, b = 3.
    assert!(
        matches!(verdict.fate, Fate::Cycle { period } if (period - 7.1569).abs() < 1e-3),
        "{:?}",
        verdict.fate
    );
}

#[test]
fn an_absent_species_stays_absent() {
    let verdict = verdict_of(&problem(
        "init N = 0.1, P = 0\nN' = N*(1 - N/3) - N*P\nP' = P*(N - 1)",
    ));
    assert_eq!(
        (verdict.fate, verdict.state),
        (Fate::Equilibrium, vec![3.0, 0.0])
    );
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
    let text = "param μ = 0\ninit x = 1.6, y = 0\nlet g = 1e-4*(μ + x^2 + y^2 - (x^2 + y^2)^2)\nx' = g*x - y\ny' = g*y + x";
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
fn maps_are_judged_by_their_multipliers_beside_a_flip() {
    let second = 1.0 + 6f64.sqrt();
    for (r, period) in [
        (2.9999, 1.0),
        (3.0001, 2.0),
        (second - 1e-4, 2.0),
        (second + 1e-4, 4.0),
    ] {
        let fate = of(
            &problem(&format!("init x = 0.3\nnext x = {r}*x*(1 - x)")),
            Effort::quick(50.0),
        )
        .unwrap()
        .fate;
        assert_eq!(
            fate,
            if period == 1.0 {
                Fate::Equilibrium
            } else {
                Fate::Cycle { period }
            },
            "r = {r}"
        );
    }
}

#[test]
fn a_slow_spiral_of_a_map_is_no_cycle() {
    // The delayed logistic map is stable up to r = 2, where it turns by a sixth in each step.
    for r in [1.99, 1.999, 1.9999] {
        let spiral = problem(&format!(
            "init x = 0.45, y = 0.5\nnext x = {r}*x*(1 - y), y = x"
        ));
        assert_eq!(
            of(&spiral, Effort::quick(50.0)).unwrap().fate,
            Fate::Equilibrium,
            "r = {r}"
        );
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
    read(Measure::Orbit)
        .values()
        .iter()
        .for_each(|extremum| assert_close(extremum.abs(), 2.0, 1e-8));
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

#[test]
fn each_attractor_is_counted_once() {
    let budworm = census_of(&bundled("budworm", &[]));
    assert_eq!((budworm.attractors.len(), budworm.repellers.len()), (2, 1));
    let kinds = |text: &str| -> Vec<String> {
        let name = |attractor: &Verdict| {
            format!("{:?}", attractor.fate)
                .split(' ')
                .next()
                .unwrap()
                .to_owned()
        };
        census_of(&problem(text))
            .attractors
            .iter()
            .map(name)
            .collect()
    };
    let slow_predator =
        "init N = 1, P = 0.5\nN' = N*(1 - N/3) - N*P/(1 + N)\nP' = 0.01*(N*P/(1 + N) - 0.4*P)";
    assert_eq!(kinds(slow_predator), ["Cycle"]);
    assert_eq!(kinds(&slow_predator.replace("P = 0.5", "P = 0")), ["Cycle"]);
    assert_eq!(kinds(LORENZ), ["Chaotic"]);
    assert_eq!(
        kinds("init x = 0.2\nnext x = x*exp(3*(1 - x))"),
        ["Chaotic"]
    );
    assert_eq!(
        kinds("init N = 10\nN' = N*(1 - N/100)\nevery 1: N = N/2"),
        ["Cycle"]
    );
    assert_eq!(
        kinds(&LORENZ.replace("28", "24.5")),
        ["Equilibrium", "Equilibrium", "Chaotic"]
    );
    assert_eq!(kinds("init N = 0.5\nN' = 1.8*N*(1 - N(t - 1))"), ["Cycle"]);
    assert_eq!(kinds("init x = 1\nx' = -x^3"), ["Extinct"]);
    assert_eq!(
        kinds("init N = 0.1\nN' = N*(1 + 0.5*sin(t) - N)"),
        ["Cycle"]
    );
}

#[test]
fn cycles_of_one_period_are_told_apart() {
    let rings = "init x = 0.5, y = 0\nlet s = x^2 + y^2\nlet g = (1 - s)*(s - 2)*(s - 4)/10\nx' = g*x - y\ny' = g*y + x";
    let census = census_of(&problem(rings));
    assert_eq!(census.attractors.len(), 2);
    for (attractor, diameter) in census.attractors.iter().zip([2.0, 4.0]) {
        assert_close(width(attractor.ranges[0]), diameter, 1e-8);
    }
}

#[test]
fn neutral_orbits_are_no_attractors() {
    let lotka_volterra = "init x = 1, y = 2\nx' = x - x*y\ny' = x*y - y";
    assert_eq!(verdict_of(&problem(lotka_volterra)).pull, Pull::Neutral);
    let epidemic = "init S = 762, I = 1\nS' = -1.5*S*I/763\nI' = 1.5*S*I/763 - 0.5*I";
    for text in [
        lotka_volterra,
        epidemic,
        "init x = 1, v = 0\nx' = v\nv' = sin(sqrt(2)*t) - x",
    ] {
        let census = census_of(&problem(text));
        assert!(census.attractors.is_empty() && census.has_neutral, "{text}");
    }
}
