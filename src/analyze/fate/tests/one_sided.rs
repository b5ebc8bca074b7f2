//! Equilibria whose stability the linear terms leave open. Statements are parted by semicolons.

use super::*;
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Plot, Scene};

fn model(text: &str) -> Problem {
    problem(&text.replace("; ", "\n"))
}

/// The first variable of each attractor.
#[track_caller]
fn assert_attractors(text: &str, want: &[f64]) {
    let attractors = census_of(&model(text)).attractors;
    let got: Vec<f64> = attractors.iter().map(|end| end.state[0]).collect();
    assert_eq!(got.len(), want.len(), "{text}: {got:?}");
    for (got, want) in got.iter().zip(want) {
        assert!((got - want).abs() < 1e-4, "{text}: {got}");
    }
}

const SADDLE_NODES: &str = "init x = 0.5, y = 0.5; x' = 1 - x - y; y' = 1 - cos(x + 2*y)";
const HARVEST_AT_FOLD: &str = "init N = 80; N' = N*(1 - N/100) - 25";

#[test]
fn an_equilibrium_that_attracts_from_one_side_is_no_attractor() {
    for text in [
        SADDLE_NODES,
        HARVEST_AT_FOLD,
        "init x = 1 in -2..2; x' = -x^2",
        "init x = -1; x' = x^2",
        "init x = 0.5; next x = x - x^2",
        "init x = 0.5; next x = x^2 + 0.25",
        "init x = 1 in -2..2; x' = -x*x(t - 0.5)",
        "init x = 1 in -2..2, y = 1; x' = -x^2; y' = x - y",
    ] {
        assert_attractors(text, &[]);
    }
}

#[test]
fn the_attractor_beyond_a_one_sided_equilibrium_stands_alone() {
    assert_attractors("init N = 80; N' = N*(1 - N/100) - 25*min(1, N)", &[0.0]);
    assert_attractors("init N = 3; N' = -N*(N - 1)^2", &[0.0]);
    assert_attractors("init x = -1 in -2..2; x' = x^2*(1 - x)", &[1.0]);
}

#[test]
fn a_degenerate_equilibrium_that_attracts_from_all_sides_counts() {
    for text in [
        "init x = 1 in -2..2; x' = -x^3",
        "init x = 1, y = 0; x' = -y - x*(x^2 + y^2); y' = x - y*(x^2 + y^2)",
        "init x = 1 in -2..2, y = 1; x' = -x^3; y' = x - y",
    ] {
        assert_attractors(text, &[0.0]);
    }
    assert_attractors("init x = 0.3; next x = 3*x*(1 - x)", &[2.0 / 3.0]);
    // The threshold lies nearer than a neighbour usually does.
    assert_attractors("init x = 0.002 in -2..2; x' = 1e4*x^3*(200*x - 1)", &[0.0]);
}

#[test]
fn extinction_counts_if_it_attracts_every_state_that_can_occur() {
    for text in [
        "init x = 1; x' = -x^2",
        "init x = 0.5 in 0..1; next x = x - x^2",
        "init x = 1; next x = x/(1 + x)",
        "init x = 1, y = 1; x' = -x*(x + y); y' = -y",
    ] {
        assert_attractors(text, &[0.0]);
    }
    // The predator just fails to invade.
    assert_attractors(
        "init N = 0.5, P = 0.5; N' = N*(1 - N - P); P' = P*(N - 1)",
        &[1.0],
    );
}

#[test]
fn an_orbit_that_ends_on_a_one_sided_equilibrium_is_still_said_to() {
    let harvested = verdict_of(&model(HARVEST_AT_FOLD));
    assert_eq!(harvested.fate, Fate::Equilibrium);
    assert_close(harvested.state[0], 50.0, 1e-6);

    let verdict = verdict_of(&model(SADDLE_NODES));
    assert_eq!(verdict.fate, Fate::Equilibrium);
    assert_close(verdict.state[1], TAU - 1.0, 1e-4);
}

#[test]
fn the_status_sentence_names_the_end_and_counts_no_attractors() {
    let scene = Scene {
        views: vec![Plot::Time.into()],
        ..Scene::of_model("", &SADDLE_NODES.replace("; ", "\n"))
    };
    let Problem { system, cancel, .. } = model(SADDLE_NODES);
    let picture = Renderer::default().render(&scene, &system, RenderOptions::default(), &cancel);

    let status = picture.unwrap().status;
    assert!(status.contains("orbit settles at x = "), "{status}");
    assert!(!status.contains("coexist"), "{status}");
}
