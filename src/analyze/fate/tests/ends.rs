//! The kind of end, against linear theory and exact solutions.

use super::*;

#[test]
fn fates_are_told_apart() {
    assert_eq!(
        verdict_of(&bundled("budworm", &[("α", 8.1546)])).fate,
        Fate::Equilibrium
    );
    let period = verdict_of(&bundled("budworm", &[])).period().unwrap();
    assert!((period - 14.10083).abs() < 1e-4);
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
    let heteroclinic = "init x = 0.6, y = 0.5, z = 0.1\nx' = x*(1 - x - 0.8*y - 1.3*z)\n\
                        y' = y*(1 - 1.3*x - y - 0.8*z)\n\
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
