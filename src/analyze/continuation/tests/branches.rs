//! Branches of equilibria and fixed points, and their special points.

use super::*;

#[test]
fn isolated_branches_are_found() {
    let isola = problem("param p = 0\ninit x = 0 in -5..5\nx' = 0.01 - (x - 2)^2 - (p - 1)^2");
    assert_points(
        &diagram_of(&isola, "p", (-2.0, 3.0)),
        &[(Fold, 0.9), (Fold, 1.1)],
        1e-10,
    );
    let ring = problem(
        "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2\n\
         let g = 0.25 - p^2 - (x^2 + y^2 - 1)^2\nx' = g*x - y\ny' = x + g*y",
    );
    assert_points(
        &diagram_of(&ring, "p", (-1.0, 1.0)),
        &[(CycleFold, -0.5), (CycleFold, 0.5)],
        1e-8,
    );
}

#[test]
fn crossings_are_told_apart() {
    let with = |rate: &str| {
        diagram_of(
            &problem(&format!("param p = 0\ninit x = 0 in -3..3\nx' = {rate}")),
            "p",
            (0.0, 2.0),
        )
    };
    assert_points(&with("(p - 1)*x - x^2"), &[(Transcritical, 1.0)], 1e-9);
    assert_points(&with("(p - 1)*x - x^3"), &[(Pitchfork, 1.0)], 1e-9);
    assert_points(&with("(p - 1)^2 - x^2"), &[(Transcritical, 1.0)], 1e-7);
    assert_points(&with("(p - 1)*x - x^5"), &[(Pitchfork, 1.0)], 1e-9);
    assert_points(
        &with("(x - p^2)*(x - 2 + p)"),
        &[(Transcritical, 1.0)],
        1e-7,
    );
    // At a corner two equilibria can vanish together, or one can merely bend.
    assert_points(&with("1 - p - abs(x)"), &[(Fold, 1.0)], 1e-7);
    // The stock below 0.01 exists only while p is between 0.99 and 1.
    let capped = with("x*(1 - x) - p*min(x, 0.01)");
    assert_points(&capped, &[(Fold, 0.99), (Transcritical, 1.0)], 1e-6);
    assert_points(&with("1 - p - abs(x) - 2*x"), &[], 0.0);
}

#[test]
fn a_fold_is_found_where_one_variable_is_zero_all_along() {
    let takens = problem("param a = -0.1\ninit x = 0, y = 0.1\nx' = y\ny' = a - 0.5*x + x^2 - x*y");
    assert_points(
        &equilibria(&takens, 0, Scale::linear((-0.3, 0.1))).unwrap(),
        &[(Hopf, 0.0), (Fold, 0.0625)],
        1e-9,
    );
}

#[test]
fn a_branch_that_runs_to_infinity_has_no_fold_there() {
    let bratu = problem(
        "param a = 0\ninit x = 0, y = 0\nx' = -2*x + y + a*exp(x)\ny' = x - 2*y + a*exp(y)",
    );
    let diagram = diagram_of(&bratu, "a", (0.0, 0.5));
    assert_points(
        &diagram,
        &[(Pitchfork, 3.0 * (-3f64).exp()), (Fold, (-1f64).exp())],
        1e-8,
    );
    assert_eq!(diagram.caveats, []);
    let through_zero = diagram_of(
        &problem("param a = 0.1\ninit x = 0 in -9..200\nx' = a*exp(x) - x"),
        "a",
        (-1.0, 1.0),
    );
    assert_points(&through_zero, &[(Fold, (-1f64).exp())], 1e-8);
    for caveat in through_zero.caveats {
        assert!(!caveat.to_string().contains("stability"), "{caveat}");
    }
}

#[test]
fn a_rate_that_vanishes_as_a_whole_is_no_bifurcation_and_is_mentioned() {
    let prey = "param r = 1\ninit N = 1, P = 0.5\nN' = r*N*(1 - N/3) - N*P/(1 + N)\n\
                P' = 0.01*(N*P/(1 + N) - 0.4*P)";
    let spiral = "param r = 1\ninit x = 1, y = 0\nx' = r*(y - x)\ny' = -r*(x + y^3)";
    for text in [
        "param r = 1\ninit N = 1\nN' = r*N*(1 - N/3)",
        "param r = 1\ninit N = 1\nnext N = N*exp(r*(1 - N))",
        prey,
        spiral,
    ] {
        let diagram = diagram_of(&problem(text), "r", (-1.0, 1.0));
        assert_points(&diagram, &[], 0.0);
        let mut sentences = diagram.caveats.iter().map(Caveat::to_string);
        let is_mentioned = sentences.any(|words| words.starts_with("At r = 0, stability changes"));
        assert!(is_mentioned, "{text}");
    }
    assert_eq!(diagram_of(&problem(prey), "r", (0.0, 2.0)).points.len(), 0);
}

#[test]
fn maps_flip_and_turn() {
    let logistic = problem("param r = 3\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)");
    assert_points(
        &diagram_of(&logistic, "r", (0.0, 4.0)),
        &[(Transcritical, 1.0), (Flip, 3.0)],
        1e-10,
    );
    let delayed =
        problem("param r = 2\ninit x = 0.3 in 0..1, y = 0.3 in 0..1\nnext x = r*x*(1 - y), y = x");
    assert_points(
        &diagram_of(&delayed, "r", (1.5, 2.2)),
        &[(NeimarkSacker, 2.0)],
        1e-10,
    );
}

#[test]
fn hutchinsons_equation_has_its_hopf_points() {
    let diagram = diagram_of(&bundled("hutchinson", &[]), "r", (1.0, 9.0));
    assert_points(
        &diagram,
        &[(Hopf, FRAC_PI_2), (Hopf, 5.0 * FRAC_PI_2)],
        1e-10,
    );
    assert_eq!(
        diagram.points[0].criticality,
        Some(Criticality::Supercritical)
    );
}

#[test]
fn a_branch_that_is_lost_says_why() {
    let text = "param p = 0\ninit x = 1 in -1..9\nx' = 2 + (0.5 - p)^1.5 - x";
    let diagram = diagram_of(&problem(text), "p", (-1.0, 1.0));
    let [Caveat::BranchLost { at, reason }] = &diagram.caveats[..] else {
        panic!("the caveats are {:?}", diagram.caveats);
    };
    assert_close(at.value, 0.5, 1e-6);
    assert_eq!(*reason, path::CorrectorFailure::Undefined.into());
}
