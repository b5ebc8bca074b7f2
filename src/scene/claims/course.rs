//! The standard course, against the textbooks.

use std::f64::consts::{E, FRAC_PI_2, LN_2};

use super::*;
use crate::analyze::continuation::explosion;
use crate::solve::tests::state_at;

#[test]
fn single_populations_follow_their_closed_forms() {
    let at = |id: &str| state_at(&case(id).problem, 6.0).unwrap()[0];
    assert_close(at("exponential"), 10.0 * 0.6f64.exp(), 1e-9);
    assert_close(at("verhulst"), 100.0 / (1.0 + 19.0 * E.powi(-3)), 1e-9);
    assert_close(at("gompertz"), 100.0 * 0.05f64.powf(E.powi(-3)), 1e-9);
    assert_close(at("beverton-holt"), 100.0 / (1.0 + 19.0 / 64.0), 1e-12);

    case("allee").assert_settles_at(&[100.0]);
    assert_eq!(case("allee").with("N", 19.0).fate(), Fate::Extinct);
    case("levins").assert_settles_at(&[0.6]);
}

#[test]
fn single_populations_have_their_thresholds() {
    let fold = case("harvest").bifurcation("fold", "H", (5.0, 16.0));
    assert_close(fold, 12.5, 1e-10);
    let fold = case("ludwig").bifurcation("fold", "r", (0.45, 0.8));
    assert_close(fold, 0.559_525_012_4, 1e-9);
    let hopf = case("food-limited").bifurcation("hopf", "r", (1.0, 3.0));
    assert_close(hopf, 1.3 * FRAC_PI_2, 1e-9);
}

#[test]
fn stages_grow_as_the_euler_lotka_equation_says() {
    let growth = case("stages").equilibria()[0].roots[0].re;
    assert_close(growth.powi(2) * (growth - 0.7), 2.0 * 0.4 * 0.5, 1e-10);
}

#[test]
fn competition_has_four_outcomes() {
    let with = |first, second| case("competition").with("a₁₂", first).with("a₂₁", second);
    with(0.5, 0.6).assert_settles_at(&[50.0 / 0.7, 40.0 / 0.7]);
    with(0.5, 1.4).assert_settles_at(&[100.0, 0.0]);
    with(1.4, 0.6).assert_settles_at(&[0.0, 100.0]);

    let bistable = with(1.4, 1.5);
    bistable.with("N₁", 60.0).assert_settles_at(&[100.0, 0.0]);
    bistable.with("N₂", 60.0).assert_settles_at(&[0.0, 100.0]);
}

#[test]
fn lotka_and_volterra_keep_their_first_integral() {
    let orbit = case("lotka-volterra").orbit();
    let conserved = |row: &[f64]| 0.025 * (row[0] + row[1]) - 0.8 * row[0].ln() - 0.5 * row[1].ln();
    for at in 0..orbit.len() {
        assert_close(conserved(orbit.row(at)), conserved(&[30.0, 4.0]), 1e-8);
    }
}

#[test]
fn consumers_and_resources_do_as_taught() {
    let enrichment = case("rosenzweig-macarthur").bifurcation("hopf", "K", (1.0, 4.0));
    assert_close(enrichment, 7.0 / 3.0, 1e-9);

    case("chemostat").assert_settles_at(&[2.0, 4.0]);
    let washout = case("chemostat").bifurcation("transcritical", "D", (0.3, 1.2));
    assert_close(washout, 10.0 / 12.0, 1e-9);

    case("sir").assert_settles_at(&[1.0 / 3.0, 0.02 * 2.0 / 1.5]);

    assert!(case("food-chain").is_chaotic());
    assert!(case("food-chain").with("b₁", 2.2).period() > 0.0);

    let outer = case("nicholson-bailey").equilibria().pop().unwrap();
    assert_close(outer.state[1], LN_2 / 0.05, 1e-10);
    assert_close(outer.roots[0].norm_sqr(), 2.0 * LN_2, 1e-10);
}

#[test]
fn maps_flip_where_their_slope_is_minus_one() {
    for (id, param, range, wanted) in [
        ("logistic-map", "r", (2.5, 4.0), 3.0),
        ("ricker", "r", (1.0, 3.0), 2.0),
        ("ricker-harvest", "q", (0.1, 0.9), 1.0 - 1.0 / E),
        ("hassell", "R", (2.0, 50.0), (5.0f64 / 3.0).powi(5)),
    ] {
        assert_close(case(id).bifurcation("flip", param, range), wanted, 1e-10);
    }
}

#[test]
fn the_classic_canards_lie_where_theory_puts_them() {
    let find = |id: &str, range| {
        let search = explosion::find(&case(id).problem, 0, Scale::linear(range));
        search.unwrap().unwrap().value
    };
    let expansion = 1.0 - 0.01 / 8.0 - 3e-4 / 32.0;
    assert_close(find("van-der-pol", (0.9, 1.1)), expansion, 3e-7);

    // The model is symmetric about I = a/b, and so are its two explosions.
    let first = find("fitzhugh-nagumo", (0.0, 0.8));
    let second = find("fitzhugh-nagumo", (1.0, 2.0));
    assert_close(first + second, 2.0 * 0.7 / 0.8, 1e-8);
}
