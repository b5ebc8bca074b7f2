//! Equilibria beyond the orbit, and the cycles of maps, against closed forms and published counts.

use super::*;
use crate::analyze::extent::search_ranges;
use crate::analyze::tests::equilibria_of;
use crate::solve::tests::{assert_close, problem, state_at};

fn cycles(text: &str, period: usize) -> Equilibria {
    let problem = problem(text);
    find_periodic(&problem, &search_ranges(&problem), period).unwrap()
}

#[test]
fn a_carrying_capacity_is_found_far_beyond_the_orbit_and_in_any_unit() {
    for unit in [1e-9, 1.0, 1e9] {
        let text = format!(
            "init N = {unit}, P = {unit}\nN' = N*(1 - N/(5000*{unit}) - P/{unit})\n\
             P' = P*(N/{unit} - 1)"
        );
        let points = equilibria_of(&problem(&text)).points;
        assert_eq!(points.len(), 3);
        assert_close(points[2].state[0], 5000.0 * unit, 1e-12);
    }
}

#[test]
fn amounts_have_no_negative_equilibria_but_other_variables_do() {
    let chemostat = "init S = 1, X = 1\nS' = 2*(1 - S) - X*S/(1 + S)\nX' = X*S/(1 + S) - 2*X";
    assert_eq!(equilibria_of(&problem(chemostat)).points.len(), 1);
    assert_eq!(
        equilibria_of(&problem("init x = 1\nx' = 0.1 + x - x^3"))
            .points
            .len(),
        3
    );
    // An angle has equilibria without end, and a rate that underflows has none.
    assert_eq!(
        equilibria_of(&problem("init x = 1\nx' = sin(x)"))
            .points
            .len(),
        9
    );
    assert_eq!(
        equilibria_of(&problem("init x = 1\nx' = (1 - x)*exp(-x^2)"))
            .points
            .len(),
        1
    );
}

#[test]
fn many_degenerate_equilibria_are_no_continuum() {
    let found = equilibria_of(&problem(
        "init x = 0 in -20..20, y = 0 in -1..1\nx' = 1 - cos(x)\ny' = -y",
    ));
    assert_eq!((found.points.len(), found.caveat), (7, None));
}

#[test]
fn cycles_come_whole() {
    let ricker = "init x = 0.5\nnext x = x*exp(3.15*(1 - x))";
    for text in [ricker.to_owned(), ricker.replace("0.5", "0.5 in 0..2")] {
        let points = cycles(&text, 3).points;
        assert_eq!(points.len(), 6);
        for point in &points {
            let image = state_at(&problem(ricker).with_start(&point.state), 1.0).unwrap()[0];
            assert!(
                points
                    .iter()
                    .any(|other| (other.state[0] / image - 1.0).abs() < 1e-9)
            );
        }
    }
}

#[test]
fn all_cycles_are_found() {
    // The full logistic map has one cycle for each binary necklace.
    for (period, count) in [(2, 1), (3, 2), (4, 3), (5, 6), (6, 9), (7, 18), (8, 30)] {
        assert_eq!(
            cycles("init x = 0.3 in 0..1\nnext x = 4*x*(1 - x)", period)
                .points
                .len(),
            period * count
        );
    }
    // Hénon's counts are those of Biham and Wenzel.
    let henon = "init x = 0.1, y = 0.1\nnext x = 1 + y - 1.4*x^2, y = 0.3*x";
    for (period, count) in [
        (2, 1),
        (3, 0),
        (4, 1),
        (5, 0),
        (6, 2),
        (7, 4),
        (8, 7),
        (9, 6),
        (10, 10),
        (11, 14),
        (12, 19),
    ] {
        let found = cycles(henon, period);
        assert_eq!(
            (found.points.len(), found.caveat),
            (period * count, None),
            "period {period}"
        );
    }
    assert_eq!(
        cycles("init x = 0.3 in 0..1\nnext x = 4*x*(1 - x)", 12).caveat,
        Some(Caveat::TooMany)
    );
}
