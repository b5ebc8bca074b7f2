//! The fields that each analysis prints, on models whose answers are known.

use std::f64::consts::TAU;

use crate::folder::{Folder, assert_near};

fn logistic_map() -> Folder {
    let model = "param r = 2.5\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)";
    Folder::with("map.model", model)
}

#[test]
fn a_fixed_point_has_its_state_type_and_multiplier() {
    let fixed = &logistic_map().json("equilibria map.model")[1];
    assert_eq!(fixed["stable"], true);
    assert_eq!(fixed["type"], "stable node");
    assert_near(&fixed["state"]["x"], 0.6, 1e-14);
    assert_near(&fixed["eigenvalues"][0]["re"], -0.5, 1e-14);
}

#[test]
fn the_exponent_at_a_fixed_point_is_that_of_its_multiplier() {
    let found = logistic_map().json("lyapunov map.model");
    assert_near(&found["exponents"][0], 0.5f64.ln(), 1e-9);
}

#[test]
fn a_bifurcation_has_its_kind_and_value() {
    let found = logistic_map().json("branches map.model --param r --range 2..3.3");
    let flip = &found["points"][0];
    assert_eq!(flip["kind"], "flip");
    assert_near(&flip["value"], 3.0, 1e-9);
}

#[test]
fn the_budworms_explosion_is_located() {
    let found = Folder::empty().json("explosion troshkina-3 --param alpha --range 7..10");
    assert_near(&found["value"], 8.155_929_956, 1e-9);
}

#[test]
fn a_sweep_has_a_row_for_each_value() {
    let line = "sweep map.model --param r --range 2.8..3.5 --points 3 --measure period";
    let run = logistic_map().succeed(line);
    assert_eq!(run.out, "r,period\n2.8,NaN\n3.15,2\n3.5,4\n");
}

#[test]
fn a_sweep_marks_what_is_undecided() {
    // May and Leonard's three competitors are stable for 0.8 + b < 2, and beyond that never settle.
    let model = "param b = 1.3\n\
                 init x = 0.6, y = 0.5, z = 0.1\n\
                 x' = x*(1 - x - 0.8*y - b*z)\n\
                 y' = y*(1 - b*x - y - 0.8*z)\n\
                 z' = z*(1 - 0.8*x - b*y - z)";
    let line = "sweep three.model --param b --range 1.1..1.3 --points 2 --measure amplitude";
    let run = Folder::with("three.model", model).succeed(line);
    assert_eq!(run.out, "b,amplitude\n1.1,0\n1.3,NaN\n");
    assert!(run.err.contains("undecided at b = 1.3"), "{}", run.err);
}

#[test]
fn each_attractor_is_listed_once() {
    let model = "init x = 1, y = 0\n\
                 let g = (x^2 + y^2 - 1)*(4 - x^2 - y^2)/4\n\
                 x' = g*x - y\n\
                 y' = g*y + x";
    let found = Folder::with("rings.model", model).json("attractors rings.model --set x=1.5");
    assert_eq!(found.as_array().unwrap().len(), 2);

    assert_eq!(found[0]["kind"], "equilibrium");
    assert!(found[0]["period"].is_null());

    assert_eq!(found[1]["kind"], "cycle");
    assert_near(&found[1]["period"], TAU, 1e-8);
    assert_near(&found[1]["state"]["x"], 2.0, 1e-8);
}

#[test]
fn a_curve_has_its_kind_and_its_ends_and_a_cusp_its_place() {
    let model = "param a = 0, b = 0\ninit x = 0 in -3..3\nx' = a + (b - 1)*x - x^3";
    let folder = Folder::with("cusp.model", model);
    let found = folder.json("curves cusp.model --x a --x-range -3..3 --y b --y-range 0..4");
    assert_eq!(found["points"][0]["kind"], "cusp");
    assert_near(&found["points"][0]["x"], 0.0, 1e-9);
    assert_near(&found["points"][0]["y"], 1.0, 1e-9);

    let fold = &found["curves"][0];
    assert_eq!(fold["kind"], "fold");
    assert_eq!(fold["points"][0]["y"], 4.0);
    assert_eq!(fold["ends"][0]["kind"], "edge");
    assert_eq!(fold["ends"][0]["x"], fold["points"][0]["x"]);

    let twice = "curves cusp.model --x a --x-range 0..1 --y a --y-range 0..1";
    folder.fail(twice, "two different parameters");
}
