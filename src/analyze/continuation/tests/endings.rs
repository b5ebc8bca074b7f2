//! How branches of equilibria and families of cycles end.

use super::*;

/// The kind and the value of each end, with the lower value first, of the branches in order of those.
fn ends_of(rates: &str, range: Range) -> Vec<[(&'static str, f64); 2]> {
    let problem = problem(&format!("param p = 0\n{rates}"));
    let diagram = equilibria(&problem, 0, Scale::linear(range)).unwrap();
    let ends = |branch: &Branch| {
        let rounded = |side: usize| (branch.end_samples()[side].value * 1e6).round() / 1e6;
        let mut ends = [0, 1].map(|side| (branch.ends[side].id(), rounded(side)));
        ends.sort_by(|a, b| a.1.total_cmp(&b.1));
        ends
    };
    let mut all: Vec<_> = diagram.branches.iter().map(ends).collect();
    all.sort_by(|a, b| a[0].1.total_cmp(&b[0].1));
    all
}

fn connections(diagram: &Diagram) -> Diagram {
    let mut connections = diagram.clone();
    connections
        .points
        .retain(|point| point.kind.is_connection());
    connections
}

#[test]
fn a_branch_ends_on_an_edge_on_another_branch_or_at_a_corner() {
    assert_eq!(
        ends_of("init x = 0 in -1..1\nx' = 2*p - x", (0.0, 1.0)),
        [[("edge", 0.0), ("out-of-range", 0.5)]]
    );
    assert_eq!(
        ends_of("init x = 1 in 0..3\nx' = x*(p - 0.3 - x)", (0.0, 1.0)),
        [
            [("edge", 0.0), ("edge", 1.0)],
            [("branch", 0.3), ("edge", 1.0)]
        ]
    );
    assert_eq!(
        ends_of("init x = 0 in -3..3\nx' = 0.7 - p - abs(x)", (0.0, 1.0)),
        [[("edge", 0.0), ("corner", 0.7)]; 2]
    );
    assert_eq!(
        ends_of(
            "init x = 1 in -1..9\nx' = 2 + (0.5 - p)^1.5 - x",
            (0.0, 1.0)
        ),
        [[("edge", 0.0), ("lost", 0.5)]]
    );
}

#[test]
fn a_branch_that_leaves_the_range_and_returns_is_cut_on_its_edges() {
    let circle = problem("param p = 0\ninit x = 0 in -2..2\nx' = 1 - p^2 - x^2");
    // The fold at 1 is in the range, just beyond it, and far beyond it.
    for (range, parts) in [
        ((-0.5, 2.0), 1),
        ((-0.5, 0.999_99), 2),
        ((0.6, 0.600_001), 2),
    ] {
        let diagram = equilibria(&circle, 0, Scale::linear(range)).unwrap();
        assert_eq!(diagram.branches.len(), parts);
        for branch in &diagram.branches {
            assert_eq!(branch.ends, [Ending::Edge, Ending::Edge]);
            for end in branch.end_samples() {
                assert!(end.value == range.0 || end.value == range.1);
                assert_close(end.state[0].abs(), (1.0 - end.value.powi(2)).sqrt(), 1e-7);
                assert_eq!(end.is_stable, end.state[0] > 0.0);
            }
        }
    }
}

#[test]
fn saddle_loops_of_either_sign_are_located() {
    // Sandstede's model. At p = 1 the leaf y² = x²(1 - x) is invariant, and its saddle's trace is 2a.
    for a in [-0.3, 0.3] {
        let text = format!(
            "param p = 1\ninit x = 0.6, y = 0.1\nlet a = {a}\n\
             x' = a*x + y - a*x^2 + (p - 1)*x*(2 - 3*x)\n\
             y' = x + a*y - 1.5*x^2 - 1.5*a*x*y - 2*(p - 1)*y"
        );
        let diagram = diagram_of(&problem(&text), "p", (0.9, 1.13));
        assert_points(&connections(&diagram), &[(Homoclinic, 1.0)], 2e-7);
        let family = &diagram.families[0];
        assert_eq!(family.ends, [Ending::Hopf, Ending::Homoclinic]);
        assert!(
            family
                .cycles
                .iter()
                .all(|cycle| cycle.is_stable() == (a < 0.0))
        );
        assert_eq!(family.marked().count(), 0);
    }
}

#[test]
fn a_delay_equation_has_its_saddle_loop() {
    // Sandstede's model, with a lagged term that is zero on the leaf.
    let text = "param p = 1\ninit x = 0.6 in -0.5..1.5, y = 0.1 in -1..1\n\
                let off = x(t - 1)^2*(1 - x(t - 1)) - y(t - 1)^2\n\
                x' = y - 0.3*x*(1 - x) + (p - 1)*x*(2 - 3*x) + 0.1*off\n\
                y' = x - 0.3*y - 1.5*x^2 + 0.45*x*y - 2*(p - 1)*y";
    let diagram = diagram_of(&problem(text), "p", (0.9, 1.13));
    assert_points(&connections(&diagram), &[(Homoclinic, 1.0)], 2e-7);
}

#[test]
fn three_families_end_on_a_figure_of_eight() {
    // At p = 1 the lemniscate y² = x²(1 - x²) is invariant.
    let text = "param p = 1\ninit x = 0.6, y = 0.1\nx' = y - 0.2*x*(1 - x^2)\n\
                y' = x - 2*x^3 - 0.2*y*(1 - 2*x^2) + (p - 1)*y";
    let diagram = diagram_of(&problem(text), "p", (0.7, 1.2));
    let ends_there = |family: &&Family| family.ends.contains(&Ending::Homoclinic);
    assert_eq!(diagram.families.iter().filter(ends_there).count(), 3);
    let points = connections(&diagram).points;
    assert!(!points.is_empty());
    for point in points {
        assert_close(point.value, 1.0, 2e-7);
    }
}

#[test]
fn cycles_end_on_several_saddles() {
    // The value is from SciPy's DOP853, by matching the separatrices of the two saddles.
    let allee = "param m = 0.7\ninit x = 0.8, y = 0.1\n\
                 x' = x*(x - 0.2)*(1 - x) - x*y\ny' = y*(x - m)";
    let diagram = diagram_of(&problem(allee), "m", (0.1, 1.1));
    assert_points(
        &connections(&diagram),
        &[(Heteroclinic, 0.538_415_98)],
        2e-7,
    );

    // May and Leonard's ring of saddles is neutral at 0.8 + b = 2, whatever c is. With c = 0 all its
    // cycles are there too.
    for c in [0.0, 0.2] {
        let text = format!(
            "param b = 1.1\ninit x = 0.6, y = 0.5, z = 0.1\n\
             x' = x*(1 - x - 0.8*y - b*z + {c}*y*z)\n\
             y' = y*(1 - b*x - y - 0.8*z + {c}*z*x)\n\
             z' = z*(1 - 0.8*x - b*y - z + {c}*x*y)"
        );
        let diagram = diagram_of(&problem(&text), "b", (1.05, 1.5));
        assert_points(&connections(&diagram), &[(Heteroclinic, 1.2)], 1e-6);
    }
}

#[test]
fn a_fold_appears_on_the_cycle() {
    // On the unit circle the angle turns at the rate p - cos θ, or p - cos 2θ with two folds at once.
    for turning in ["p - x", "p - x^2 + y^2"] {
        let text = format!(
            "param p = 2\ninit x = 1, y = 0\nlet g = 1 - x^2 - y^2\nlet w = {turning}\n\
             x' = g*x - w*y\ny' = g*y + w*x"
        );
        let diagram = diagram_of(&problem(&text), "p", (0.5, 2.0));
        assert_points(&connections(&diagram), &[(Snic, 1.0)], 1e-9);
    }
}

#[test]
fn a_saddle_loop_close_to_a_fold_is_told_from_a_fold_on_the_cycle() {
    // Morris and Lecar's fold is at 39.963153. The loop is from SciPy, by matching separatrices.
    for (rate, wanted) in [
        (0.19, (Snic, 39.963_153)),
        (0.195, (Homoclinic, 39.960_511)),
    ] {
        let text = format!(
            "param I = 60\ninit V = -40 in -80..60, w = 0.1 in 0..1\n\
             V' = (I - 2*(V + 60) - 8*w*(V + 84) - 2*(1 + tanh((V + 1.2)/18))*(V - 120))/20\n\
             w' = {rate}*((1 + tanh((V - 12)/17.4))/2 - w)*cosh((V - 12)/34.8)"
        );
        let diagram = diagram_of(&problem(&text), "I", (-20.0, 150.0));
        assert_points(&connections(&diagram), &[wanted], 2e-7);
    }
}

#[test]
fn a_loop_to_a_saddle_focus_is_located() {
    // Arneodo's equation. The value is from SciPy, by the side on which the separatrix leaves again.
    let text =
        "param c = 0.5\ninit x = 0.6, y = 0, z = 0\nx' = y\ny' = z\nz' = c*x - x^2 - y/2 - z";
    let diagram = diagram_of(&problem(text), "c", (0.3, 1.0));
    assert_points(&connections(&diagram), &[(Homoclinic, 0.964_149_43)], 1e-6);
}

#[test]
fn a_cycle_that_only_passes_a_saddle_goes_on() {
    let text = "param K = 2, d = 0.4\ninit N = 1, P = 1\n\
                N' = N*(1 - N/K) - N*P/(1 + N)\nP' = N*P/(1 + N) - d*P";
    let diagram = diagram_of(&problem(text), "K", (1.0, 60.0));
    assert_points(&diagram, &[(Hopf, 7.0 / 3.0)], 1e-9);
    assert_eq!(diagram.families[0].last().value, 60.0);

    // The period grows without bound as the predator ceases to die.
    let diagram = diagram_of(&problem(text), "d", (0.0, 0.5));
    assert_points(&diagram, &[(Hopf, 1.0 / 3.0)], 1e-9);
    assert_eq!(diagram.families[0].ends, [Ending::Hopf, Ending::Edge]);
}

#[test]
fn a_hopf_point_that_only_the_cycles_find_is_added() {
    let text = "param p = 0.5\ninit x = 1.5 in 1.2..3, y = 0 in -2..2\n\
                let g = p - 0.1 - (x - 1)^2 - y^2\nx' = g*(x - 1) - y\ny' = g*y + x - 1";
    let diagram = diagram_of(&problem(text), "p", (-1.0, 1.0));
    assert_points(&diagram, &[(Hopf, 0.1)], 1e-9);
    assert!(diagram.families[0].ends.contains(&Ending::Hopf));
    assert_eq!(diagram.branches.len(), 1);
}

#[test]
fn small_cycles_are_followed_from_one_hopf_point_to_the_next() {
    let text = "param p = 0\ninit x = 0 in -1..1, y = 0 in -1..1\n\
                let g = (p - 0.3)*(0.301 - p) - (x - 0.5)^2 - y^2\n\
                x' = g*(x - 0.5) - y\ny' = g*y + x - 0.5";
    let diagram = diagram_of(&problem(text), "p", (0.0, 1.0));
    let [family] = &diagram.families[..] else {
        panic!("there are {} families", diagram.families.len());
    };
    assert_eq!(family.ends, [Ending::Hopf, Ending::Hopf]);
    assert_close(family.last().value, 0.301, 1e-4);
}
