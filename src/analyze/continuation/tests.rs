//! Bifurcations against closed forms and published values.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Bifurcation::*;
use super::*;
use crate::solve::tests::{assert_close, bundled, problem};

fn diagram_of(problem: &Problem, name: &str, range: Range) -> Diagram {
    diagram(
        problem,
        problem.find(name).unwrap(),
        Scale::linear(range),
        |_| {},
    )
    .unwrap()
}

#[track_caller]
fn assert_points(diagram: &Diagram, wanted: &[(Bifurcation, f64)], relative: f64) {
    let found: Vec<_> = diagram
        .points
        .iter()
        .map(|point| (point.kind, point.value))
        .collect();
    assert!(
        found
            .iter()
            .map(|point| point.0)
            .eq(wanted.iter().map(|point| point.0)),
        "{found:?}"
    );
    found
        .iter()
        .zip(wanted)
        .for_each(|(found, wanted)| assert_close(found.1, wanted.1, relative));
}

fn explosion_of(
    problem: &Problem,
    name: &str,
    range: Range,
) -> Result<explosion::Explosion, String> {
    explosion::find(problem, problem.find(name).unwrap(), Scale::linear(range)).unwrap()
}

#[test]
fn the_budworm_has_its_published_points() {
    let diagram = diagram_of(&bundled("budworm", &[]), "α", (7.0, 10.0));
    assert_points(
        &diagram,
        &[
            (CycleFold, 8.155_929_956),
            (Fold, 8.199_025_673),
            (Hopf, 8.286_460_785),
            (Fold, 8.463_331_193),
        ],
        1e-9,
    );
    assert_eq!(diagram.points[2].criticality, Some("subcritical"));
    assert_close(
        diagram.points[0].cycle.as_ref().unwrap().period,
        16.8212,
        1e-4,
    );
    assert_eq!((diagram.families.len(), &diagram.caveats), (1, &Vec::new()));
    let coexisting = diagram.families[0].at(8.1565).cycles;
    assert_eq!(
        coexisting.iter().map(Cycle::is_stable).collect::<Vec<_>>(),
        [false, true]
    );
    assert_close(coexisting[1].period, 14.10083, 1e-6);
    assert_close(coexisting[1].ranges[0].1, 3.064_717, 1e-6);
}

#[test]
fn the_budworm_explodes_at_the_published_values() {
    for (epsilon, value) in [
        (0.1, 8.155_929_956),
        (0.01, 7.872_658_142),
        (0.001, 7.839_167_376),
    ] {
        let found = explosion_of(&bundled("budworm", &[("ε", epsilon)]), "α", (7.0, 10.0)).unwrap();
        assert_close(found.value, value, 2e-10);
        assert!(found.low <= found.value && found.value <= found.high);
    }
    assert!(explosion_of(&bundled("budworm", &[]), "α", (2.0, 5.0)).is_err());
    assert!(explosion_of(&bundled("budworm", &[]), "α", (8.1559, 8.156)).is_ok());
}

#[test]
fn van_der_pols_canard_follows_its_series() {
    for epsilon in [0.02, 1e-3, 1e-4, 1e-5f64] {
        let text = format!(
            "param a = 1\ninit y = 0 in -2..2, x = 2 in -3..3\nx' = (y - x^3/3 + x)/{epsilon}\ny' = a - x"
        );
        let found = explosion_of(&problem(&text), "a", (0.9, 1.1)).unwrap();
        let series =
            1.0 - epsilon / 8.0 - 3.0 * epsilon.powi(2) / 32.0 - 173.0 * epsilon.powi(3) / 1024.0;
        assert_close(found.value, series, epsilon.powi(4) + 1e-10);
        assert_eq!(found.variable, 1);
        assert_close(found.amplitude(&found.cycle_at(0.5)), 2.0, 0.03);
    }
}

#[test]
fn a_fold_of_cycles_is_not_an_explosion() {
    let bautin = problem(
        "param μ = 0\ninit x = 1 in -2..2, y = 0 in -2..2\nlet g = μ + x^2 + y^2 - (x^2 + y^2)^2\nx' = g*x - y\ny' = x + g*y",
    );
    let diagram = diagram_of(&bautin, "μ", (-1.0, 1.0));
    assert_points(&diagram, &[(CycleFold, -0.25), (Hopf, 0.0)], 1e-8);
    assert_close(diagram.points[0].cycle.as_ref().unwrap().period, TAU, 1e-8);
    assert!(explosion_of(&bautin, "μ", (-1.0, 1.0)).is_err());
}

#[test]
fn isolated_branches_are_found() {
    let isola = problem("param p = 0\ninit x = 0 in -5..5\nx' = 0.01 - (x - 2)^2 - (p - 1)^2");
    assert_points(
        &diagram_of(&isola, "p", (-2.0, 3.0)),
        &[(Fold, 0.9), (Fold, 1.1)],
        1e-10,
    );
    let ring = problem(
        "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2\nlet g = 0.25 - p^2 - (x^2 + y^2 - 1)^2\nx' = g*x - y\ny' = x + g*y",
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
        &diagram_of(&takens, "a", (-0.3, 0.1)),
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
    assert_eq!(diagram.caveats, [""; 0]);
    let through_zero = diagram_of(
        &problem("param a = 0.1\ninit x = 0 in -9..200\nx' = a*exp(x) - x"),
        "a",
        (-1.0, 1.0),
    );
    assert_points(&through_zero, &[(Fold, (-1f64).exp())], 1e-8);
    assert!(
        through_zero
            .caveats
            .iter()
            .all(|caveat| !caveat.contains("stability")),
        "{:?}",
        through_zero.caveats
    );
}

#[test]
fn a_rate_that_vanishes_as_a_whole_is_no_bifurcation_and_is_mentioned() {
    let prey = "param r = 1\ninit N = 1, P = 0.5\nN' = r*N*(1 - N/3) - N*P/(1 + N)\nP' = 0.01*(N*P/(1 + N) - 0.4*P)";
    let spiral = "param r = 1\ninit x = 1, y = 0\nx' = r*(y - x)\ny' = -r*(x + y^3)";
    for text in [
        "param r = 1\ninit N = 1\nN' = r*N*(1 - N/3)",
        "param r = 1\ninit N = 1\nnext N = N*exp(r*(1 - N))",
        prey,
        spiral,
    ] {
        let diagram = diagram_of(&problem(text), "r", (-1.0, 1.0));
        assert_points(&diagram, &[], 0.0);
        assert!(
            diagram
                .caveats
                .iter()
                .any(|caveat| caveat.starts_with("At r = 0, stability changes")),
            "{text}"
        );
    }
    assert_eq!(diagram_of(&problem(prey), "r", (0.0, 2.0)).points.len(), 0);
}

#[test]
fn cycles_within_an_explosion_are_one_family_and_alternate_beside_it() {
    for epsilon in [0.01, 0.001] {
        let found = explosion_of(&bundled("budworm", &[("ε", epsilon)]), "α", (7.0, 10.0)).unwrap();
        assert!(found.is_unresolved());
        for tenths in -40..=40 {
            let crossings = found
                .family
                .at(found.value + f64::from(tenths) * 0.1 * found.family.resolution(found.value));
            let stabilities: Vec<bool> = crossings.cycles.iter().map(Cycle::is_stable).collect();
            let wanted: &[bool] = if tenths > 0 && crossings.unresolved.is_empty() {
                &[false, true]
            } else {
                &[]
            };
            assert_eq!(stabilities, wanted, "ε = {epsilon}, {tenths} tenths");
        }
    }
}

#[test]
fn enrichment_destabilises_predator_and_prey() {
    let text = "param K = 2\ninit N = 1 in 0..12, P = 1 in 0..12\nN' = N*(1 - N/K) - N*P/(1 + N)\nP' = N*P/(1 + N) - 0.4*P";
    let diagram = diagram_of(&problem(text), "K", (0.2, 10.0));
    assert_points(
        &diagram,
        &[(Transcritical, 2.0 / 3.0), (Hopf, 7.0 / 3.0)],
        1e-9,
    );
    assert_eq!(
        (diagram.points[1].criticality, diagram.families[0].ending),
        (Some("supercritical"), Ending::LeavesRange)
    );
}

#[test]
fn cycles_stop_at_a_homoclinic_orbit() {
    // Strogatz, Nonlinear Dynamics and Chaos, section 8.4: the cycle meets the saddle at μ ≈ -0.8645.
    let diagram = diagram_of(
        &problem(
            "param μ = -1\ninit x = 1 in -1..2, y = 0 in -1..1\nx' = y\ny' = μ*y + x - x^2 + x*y",
        ),
        "μ",
        (-1.2, -0.5),
    );
    assert_points(&diagram, &[(Hopf, -1.0)], 1e-9);
    assert_eq!(diagram.families[0].ending, Ending::Homoclinic);
    assert_close(
        diagram.families[0].cycles.last().unwrap().value,
        -0.8645,
        1e-4,
    );
}

#[test]
fn lorenz_and_roessler_have_their_published_points() {
    let lorenz = "param ρ = 28\ninit x = 1 in -30..30, y = 1 in -30..30, z = 1 in 0..60\nx' = 10*(y - x)\ny' = x*(ρ - z) - y\nz' = x*y - 8/3*z";
    let diagram = diagram_of(&problem(lorenz), "ρ", (0.0, 30.0));
    assert_points(
        &diagram,
        &[(Pitchfork, 1.0), (Hopf, 470.0 / 19.0), (Hopf, 470.0 / 19.0)],
        1e-9,
    );
    assert_eq!(diagram.points[1].criticality, Some("subcritical"));
    assert_close(
        diagram.families[0].cycles.last().unwrap().value,
        13.926,
        2e-3,
    );
    let roessler = problem(
        "param c = 2\ninit x = 1 in -10..10, y = 1 in -10..10, z = 0 in -1..12\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)",
    );
    assert_points(
        &diagram_of(&roessler, "c", (2.0, 3.5)),
        &[(Flip, 2.832_45)],
        1e-4,
    );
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
    assert_eq!(diagram.points[0].criticality, Some("supercritical"));
}

#[test]
fn curves_in_two_parameters_lie_on_their_closed_forms() {
    let cusp = problem("param a = 0, b = 1\ninit x = 0 in -3..3\nx' = a + b*x - x^3");
    let curves = loci::trace(
        &cusp,
        [
            (0, Scale::linear((-2.0, 2.1))),
            (1, Scale::linear((-1.0, 3.0))),
        ],
    )
    .unwrap();
    assert_eq!((curves.len(), curves[0].0), (1, Fold));
    curves[0]
        .1
        .iter()
        .for_each(|&[a, b]| assert_close(27.0 * a * a - 4.0 * b.powi(3), 0.0, 1e-7));
    let lagged = bundled("hutchinson", &[]);
    let curves = loci::trace(
        &lagged,
        [
            (0, Scale::linear((0.5, 3.0))),
            (2, Scale::linear((0.2, 2.0))),
        ],
    )
    .unwrap();
    assert_eq!((curves.len(), curves[0].0), (1, Hopf));
    curves[0]
        .1
        .iter()
        .for_each(|&[r, lag]| assert_close(r * lag, FRAC_PI_2, 1e-8));
}

#[test]
fn glyzins_table_and_normal_form_come_out_of_the_model() {
    let problem = bundled("two-lag", &[]);
    let over = |name: &str, range| (problem.find(name).unwrap(), Scale::linear(range));
    let study = double_hopf::Study {
        control: over("r", (1.0, 40.0)),
        axes: [over("h", (0.03, 0.25)), over("a", (0.0, 1.0))],
        problem: problem.clone(),
    };
    let curves = study.curves(&|_, _| ()).unwrap();
    let table = [
        [0.186_828_2, 0.340_093_9, 8.783_220, 6.836_907, 9.978_500],
        [0.106_858_3, 0.197_511_8, 14.909_343, 13.129_008, 16.270_601],
        [0.074_852_7, 0.138_877_3, 21.131_068, 19.414_375, 22.555_968],
        [0.057_603_3, 0.107_032_3, 27.381_222, 25.698_415, 28.840_007],
    ];
    for (index, row) in table.into_iter().enumerate() {
        let end = &curves[index].ends[0];
        [
            end.place[0],
            end.place[1],
            end.control,
            end.frequencies[0],
            end.frequencies[1],
        ]
        .into_iter()
        .zip(row)
        .for_each(|(got, want)| assert_close(got, want, 1e-6));
    }
    let (double, amplitudes) = study.amplitudes(&curves[0], 0.152 / 0.848).unwrap();
    let got = [[double.place[1], double.control], double.frequencies]
        .into_iter()
        .chain(amplitudes.growth)
        .chain(amplitudes.coupling)
        .flatten();
    let want = [
        0.398_980_2,
        8.138_960,
        6.578_260,
        10.265_681,
        0.025_581_0,
        2.090_592,
        0.316_578_8,
        1.799_066,
        0.130_648_4,
        0.353_289_6,
        -0.724_944_6,
        -0.430_837_0,
    ];
    got.zip(want)
        .for_each(|(got, want)| assert_close(got, want, 2e-6));
}
