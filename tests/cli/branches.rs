//! What `branches` says of the ends of its branches, and of its gaps.

use crate::folder::{Folder, assert_near};

#[test]
fn each_branch_says_how_it_ends() {
    // The rate is not defined beyond p = 1, and the fold is at p = 1/4.
    let model = "param p = 0.5\ninit x = 0 in -2..2\nx' = (p - 0.25 - x^2)*(1 + (1 - p)^1.5)";
    let found =
        Folder::with("fold.model", model).json("branches fold.model --param p --range 0..2");
    assert_eq!(found["points"][0]["kind"], "fold");
    assert_eq!(found["points"][0]["branch"], 0);
    for end in found["branches"][0]["ends"].as_array().unwrap() {
        assert_eq!(end["kind"], "lost");
        assert_eq!(end["reason"], "the equations are not defined beyond");
        assert_near(&end["value"], 1.0, 1e-6);
    }
    let caveat =
        "At p = 1, a branch of equilibria is lost, because the equations are not defined beyond.";
    assert_eq!(found["caveats"].as_array().unwrap()[..], [caveat]);
}

#[test]
fn a_maps_cycles_have_their_period_and_their_ends() {
    let model = "param r = 2.5\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)";
    let found =
        Folder::with("map.model", model).json("branches map.model --param r --range 2..3.3");
    let branches = found["branches"].as_array().unwrap();
    let doubled = &branches[branches.len() - 1];
    assert_eq!(doubled["kind"], "cycle");
    assert_near(&doubled["points"][0]["period"], 2.0, 1e-15);
    assert_eq!(doubled["ends"][0]["kind"], "branch");
    assert_eq!(doubled["ends"][1]["kind"], "edge");
    assert_near(&doubled["ends"][1]["value"], 3.3, 1e-15);
}
