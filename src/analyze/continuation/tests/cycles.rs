//! Families of cycles: their special points, and how they end.

use super::*;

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
    assert_eq!(
        diagram.points[2].criticality,
        Some(Criticality::Subcritical)
    );
    assert_close(
        diagram.points[0].cycle.as_ref().unwrap().period,
        16.8212,
        1e-4,
    );
    assert_eq!(diagram.families.len(), 1);
    assert_eq!(diagram.caveats, []);
    let coexisting = diagram.families[0].at(8.1565).cycles;
    assert_eq!(
        coexisting.iter().map(Cycle::is_stable).collect::<Vec<_>>(),
        [false, true]
    );
    assert_close(coexisting[1].period, 14.10083, 1e-6);
    assert_close(coexisting[1].ranges[0].1, 3.064_717, 1e-6);
}

#[test]
fn enrichment_destabilises_predator_and_prey() {
    let text = "param K = 2\ninit N = 1 in 0..12, P = 1 in 0..12\n\
                N' = N*(1 - N/K) - N*P/(1 + N)\nP' = N*P/(1 + N) - 0.4*P";
    let diagram = diagram_of(&problem(text), "K", (0.2, 10.0));
    assert_points(
        &diagram,
        &[(Transcritical, 2.0 / 3.0), (Hopf, 7.0 / 3.0)],
        1e-9,
    );
    assert_eq!(
        diagram.points[1].criticality,
        Some(Criticality::Supercritical)
    );
    assert_eq!(diagram.families[0].ends, [Ending::Hopf, Ending::Edge]);
}

#[test]
fn cycles_stop_at_a_homoclinic_orbit() {
    // Strogatz, Nonlinear Dynamics and Chaos, section 8.4: the cycle meets the saddle at μ ≈
    // -0.8645.
    let diagram = diagram_of(
        &problem(
            "param μ = -1\ninit x = 1 in -1..2, y = 0 in -1..1\nx' = y\ny' = μ*y + x - x^2 + x*y",
        ),
        "μ",
        (-1.2, -0.5),
    );
    assert_points(&diagram, &[(Hopf, -1.0), (Homoclinic, -0.8645)], 1e-4);
    assert_eq!(diagram.families[0].ends[1], Ending::Homoclinic);
}

#[test]
fn lorenz_and_roessler_have_their_published_points() {
    let lorenz = "param ρ = 28\ninit x = 1 in -30..30, y = 1 in -30..30, z = 1 in 0..60\n\
                  x' = 10*(y - x)\ny' = x*(ρ - z) - y\nz' = x*y - 8/3*z";
    let diagram = diagram_of(&problem(lorenz), "ρ", (0.0, 30.0));
    assert_points(
        &diagram,
        &[
            (Pitchfork, 1.0),
            (Homoclinic, 13.926_557),
            (Hopf, 470.0 / 19.0),
            (Hopf, 470.0 / 19.0),
        ],
        1e-6,
    );
    assert_eq!(
        diagram.points[3].criticality,
        Some(Criticality::Subcritical)
    );
    let roessler = problem(
        "param c = 2\ninit x = 1 in -10..10, y = 1 in -10..10, z = 0 in -1..12\nx' = -y - z\n\
         y' = x + 0.2*y\nz' = 0.2 + z*(x - c)",
    );
    assert_points(
        &diagram_of(&roessler, "c", (2.0, 3.5)),
        &[(Flip, 2.832_45)],
        1e-4,
    );
}

#[test]
fn a_family_that_is_lost_says_why() {
    // The cycles have the radius √p, and the rates are not defined beyond p = 1/2.
    let text = "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2\n\
                let g = (p - x^2 - y^2)*(1 + sqrt(0.5 - p))\nx' = g*x - y\ny' = x + g*y";
    let diagram = diagram_of(&problem(text), "p", (-0.3, 1.0));
    let family = &diagram.families[0];
    assert_close(family.last().value, 0.5, 1e-2);
    let Ending::Lost(loss) = &family.ends[1] else {
        panic!("the family ends with {:?}", family.ends[1]);
    };
    let tells =
        |caveat: &Caveat| matches!(caveat, Caveat::CyclesLost { reason, .. } if reason == loss);
    assert!(diagram.caveats.iter().any(tells));
}
