//! The standard course, against the textbooks.

use std::f64::consts::{E, FRAC_PI_2, LN_2};

use super::*;

#[test]
fn single_populations_follow_their_closed_forms() {
    let at = |id: &str| crate::solve::tests::state_at(&case(id).problem, 6.0).unwrap()[0];
    assert_close(at("exponential"), 10.0 * 0.6f64.exp(), 1e-9);
    assert_close(at("verhulst"), 100.0 / (1.0 + 19.0 * E.powi(-3)), 1e-9);
    assert_close(at("gompertz"), 100.0 * 0.05f64.powf(E.powi(-3)), 1e-9);
    assert_close(at("beverton-holt"), 100.0 / (1.0 + 19.0 / 64.0), 1e-12);
    case("allee").settles_at(&[100.0]);
    assert_eq!(case("allee").with("N", 19.0).fate(), Fate::Extinct);
    case("levins").settles_at(&[0.6]);
    assert_close(case("harvest").point("fold", "H", (5.0, 16.0)), 12.5, 1e-10);
    assert_close(
        case("ludwig").point("fold", "r", (0.45, 0.8)),
        0.559_525_012_4,
        1e-9,
    );
    assert_close(
        case("food-limited").point("hopf", "r", (1.0, 3.0)),
        1.3 * FRAC_PI_2,
        1e-9,
    );
    // The Euler–Lotka equation.
    let growth = case("stages").equilibria()[0].roots[0].re;
    assert_close(growth.powi(2) * (growth - 0.7), 2.0 * 0.4 * 0.5, 1e-10);
}

#[test]
fn competition_has_four_outcomes() {
    let with = |first, second| case("competition").with("a₁₂", first).with("a₂₁", second);
    with(0.5, 0.6).settles_at(&[50.0 / 0.7, 40.0 / 0.7]);
    with(0.5, 1.4).settles_at(&[100.0, 0.0]);
    with(1.4, 0.6).settles_at(&[0.0, 100.0]);
    with(1.4, 1.5).with("N₁", 60.0).settles_at(&[100.0, 0.0]);
    with(1.4, 1.5).with("N₂", 60.0).settles_at(&[0.0, 100.0]);
}

#[test]
fn consumers_and_resources_do_as_taught() {
    let orbit = case("lotka-volterra").orbit();
    let conserved = |row: &[f64]| 0.025 * (row[0] + row[1]) - 0.8 * row[0].ln() - 0.5 * row[1].ln();
    (0..orbit.len())
        .for_each(|at| assert_close(conserved(orbit.row(at)), conserved(&[30.0, 4.0]), 1e-8));
    assert_close(
        case("rosenzweig-macarthur").point("hopf", "K", (1.0, 4.0)),
        7.0 / 3.0,
        1e-9,
    );
    case("chemostat").settles_at(&[2.0, 4.0]);
    assert_close(
        case("chemostat").point("transcritical", "D", (0.3, 1.2)),
        10.0 / 12.0,
        1e-9,
    );
    case("sir").settles_at(&[1.0 / 3.0, 0.02 * 2.0 / 1.5]);
    assert!(case("food-chain").is_chaotic() && case("food-chain").with("b₁", 2.2).period() > 0.0);
    let outer = case("nicholson-bailey").equilibria().pop().unwrap();
    assert_close(outer.state[1], LN_2 / 0.05, 1e-10);
    assert_close(outer.roots[0].norm_sqr(), 2.0 * LN_2, 1e-10);
}

#[test]
fn maps_flip_where_their_slope_is_minus_one() {
    assert_close(
        case("logistic-map").point("flip", "r", (2.5, 4.0)),
        3.0,
        1e-10,
    );
    assert_close(case("ricker").point("flip", "r", (1.0, 3.0)), 2.0, 1e-10);
    assert_close(
        case("ricker-harvest").point("flip", "q", (0.1, 0.9)),
        1.0 - 1.0 / E,
        1e-10,
    );
    assert_close(
        case("hassell").point("flip", "R", (2.0, 50.0)),
        (5.0f64 / 3.0).powi(5),
        1e-10,
    );
}

#[test]
fn the_classic_canards_lie_where_theory_puts_them() {
    let find = |id: &str, range| {
        continuation::explosion::find(&case(id).problem, 0, Scale::linear(range))
            .unwrap()
            .unwrap()
            .value
    };
    assert_close(
        find("van-der-pol", (0.9, 1.1)),
        1.0 - 0.01 / 8.0 - 3e-4 / 32.0,
        3e-7,
    );
    // The model is symmetric about I = a/b, and so are its two explosions.
    assert_close(
        find("fitzhugh-nagumo", (0.0, 0.8)) + find("fitzhugh-nagumo", (1.0, 2.0)),
        2.0 * 0.7 / 0.8,
        1e-8,
    );
}
