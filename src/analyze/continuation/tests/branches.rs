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
        &equilibria(&logistic, 0, Scale::linear((0.0, 4.0))).unwrap(),
        &[(Transcritical, 1.0), (Flip, 3.0)],
        1e-10,
    );
    let delayed =
        problem("param r = 2\ninit x = 0.3 in 0..1, y = 0.3 in 0..1\nnext x = r*x*(1 - y), y = x");
    assert_points(
        &equilibria(&delayed, 0, Scale::linear((1.5, 2.2))).unwrap(),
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

fn equilibria_of(text: &str, range: Range) -> Diagram {
    equilibria(&problem(text), 0, Scale::linear(range)).unwrap()
}

#[test]
fn close_pairs_of_points_do_not_cancel() {
    let mut random = fastrand::Rng::with_seed(4);
    for gap in [1e-2, 1e-3, 1e-4] {
        for _ in 0..4 {
            let low = 0.1 + 0.8 * random.f64();
            let high = low + gap;
            let head = format!("param p = 0\nlet g = (p - {low})*({high} - p)\n");
            // The slow variable's mode is nearer to neutral than the pair's, but for a short stretch.
            let hopf = "init x = 0, y = 0, z = 0\nx' = g*x - y - x^3\ny' = x + g*y\nz' = -1e-6*z";
            let found = equilibria_of(&(head.clone() + hopf), (0.0, 1.0));
            assert_points(&found, &[(Hopf, low), (Hopf, high)], 1e-8);

            let found = equilibria_of(&(head + "init x = 0.5\nnext x = -(1 + g)*x"), (0.0, 1.0));
            assert_points(&found, &[(Flip, low), (Flip, high)], 1e-8);

            // The folds are `gap` apart in x, and far less in p.
            let [middle, half] = [low + gap / 2.0, gap / 2.0];
            let folds = format!(
                "param p = 0\ninit x = 0 in 0..1\nlet u = x - {middle}\n\
                 x' = p - 0.5 - u^3 + 3*{half}^2*u"
            );
            let found = equilibria_of(&folds, (0.0, 1.0));
            let depth = 2.0 * half.powi(3);
            assert_points(&found, &[(Fold, 0.5 - depth), (Fold, 0.5 + depth)], 1e-12);
            assert_close(found.points[0].state[0], high, 1e-8);
            assert_close(found.points[1].state[0], low, 1e-8);
        }
    }
}

#[test]
fn modes_that_cross_in_opposite_directions_do_not_cancel() {
    let text = "param p = 0\ninit x = 0, y = 0, u = 0, v = 0\n\
                x' = (0.5 - p)*x - y\ny' = x + (0.5 - p)*y\n\
                u' = 3*(p - 0.5001)*u - 2*v\nv' = 2*u + 3*(p - 0.5001)*v";
    let found = equilibria_of(text, (0.0, 1.0));
    assert_points(&found, &[(Hopf, 0.5), (Hopf, 0.5001)], 1e-10);

    // Beside a Bogdanov–Takens point the Hopf point is at 0, and the fold at b²/4.
    let takens = "param a = 0\ninit x = 0, y = 0.1\nx' = y\ny' = a - 1 - 0.002*x + x^2 - x*y";
    let found = equilibria_of(takens, (0.5, 1.3));
    assert_points(&found, &[(Hopf, 1.0), (Fold, 1.000_001)], 1e-10);
}

#[test]
fn a_crossing_branch_that_no_seed_finds_is_followed() {
    // Each is a narrow loop between two of the values that are searched.
    let head = "param p = 0\ninit x = 0 in -1..1\nlet u = (p - 0.512)/0.005\n";
    let with = |rate: &str| equilibria_of(&format!("{head}x' = {rate}"), (0.0, 1.0));

    let symmetric = with("x*(1 - u^2 - 4*x^2)");
    assert_points(&symmetric, &[(Pitchfork, 0.507), (Pitchfork, 0.517)], 1e-9);
    assert_eq!(symmetric.branches.len(), 2);
    assert_eq!(symmetric.branches[1].ends, [Ending::Closed, Ending::Closed]);

    let shifted = with("x*(1 - u^2 - (2*x - 0.6)^2)");
    let wanted = [
        (Fold, 0.507),
        (Transcritical, 0.508),
        (Transcritical, 0.516),
        (Fold, 0.517),
    ];
    assert_points(&shifted, &wanted, 1e-9);
    let on = |point| shifted.branch_of(point);
    let branches: Vec<_> = shifted.points.iter().map(on).collect();
    assert_eq!(branches, [1, 0, 0, 1].map(Some));
}

#[test]
fn a_start_of_the_users_leads_to_its_branch() {
    let text = "param p = 0\ninit x = 0 in -1..3\nx' = -x*((x - 2)^2 + (200*(p - 0.512))^2 - 0.25)";
    let seeds = [0.0, 2.2].map(|x| Seed {
        value: 0.512,
        start: vec![x],
    });
    let setting = Setting::new(&problem(text), 0, Scale::linear((0.0, 1.0))).unwrap();
    let found = super::super::branches::trace_in_stages(&setting, &seeds, &|_| ()).unwrap();
    assert_eq!(found.seeded, [(0, Seeded::Known), (1, Seeded::New)]);
    let wanted = [(Fold, 0.5095), (Fold, 0.5145)];
    assert_points(&found.cut_to(setting.asked), &wanted, 1e-9);
}

#[test]
fn a_lag_that_grows_brings_every_hopf_point() {
    // The roots of λ = -1 - 3 exp(-λτ) cross with the frequency √8.
    let found = equilibria_of(
        "param τ = 1\ninit x = 1\nx' = -x - 3*x(t - τ) - x^3",
        (0.0, 30.0),
    );
    let lag = |turns: u32| ((-1f64 / 3.0).acos() + TAU * f64::from(turns)) / 8f64.sqrt();
    let wanted: Vec<_> = (0..14).map(|turns| (Hopf, lag(turns))).collect();
    assert_points(&found, &wanted, 1e-9);
    assert_eq!(found.branches[0].samples[0].value, 0.0);
}

#[test]
fn a_crossing_in_a_shortened_step_is_no_jump() {
    let text = "param a = 0\ninit x = 0 in -0.1..0.1, y = 0 in -0.1..0.1\n\
                next x = y, y = a*y - 0.9937*x - 0.01*x^2";
    let found = equilibria_of(text, (-2.5, 2.5));
    assert_points(&found, &[(Flip, -1.9937), (Transcritical, 1.9937)], 1e-9);
    assert_eq!(found.caveats, []);
}
