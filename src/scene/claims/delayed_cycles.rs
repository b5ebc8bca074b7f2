//! The cycles in the diagrams of delay equations, against closed forms and against orbits.

use std::f64::consts::FRAC_PI_2;

use super::*;
use crate::analyze::continuation::{Bifurcation, Diagram, Ending};
use crate::scene::Plot;

/// The one that a preset shows.
fn diagram(id: &str) -> Diagram {
    let scene = presets::scene(id).unwrap();
    let problem = problem_of(&scene);
    let shown = scene.views.iter().find_map(|view| match &view.plot {
        Plot::Branches { param, .. } => problem.find(param).ok(),
        _ => None,
    });
    let param = shown.unwrap();
    continuation::diagram(&problem, param, scene.scale(&problem, param)).unwrap()
}

fn values(diagram: &Diagram, kind: Bifurcation) -> Vec<f64> {
    let points = diagram.points.iter().filter(|point| point.kind == kind);
    points.map(|point| point.value).collect()
}

#[test]
fn each_single_lag_has_one_family_of_the_cycles_that_orbits_reach() {
    for (id, name, end) in [
        ("perevaryukha2018-5", "r", Ending::Edge),
        ("perevaryukha2018-6", "τ", Ending::Edge),
        ("food-limited", "j", Ending::Edge),
        ("nicholson", "δ", Ending::Hopf),
    ] {
        let diagram = diagram(id);
        let [family] = &diagram.families[..] else {
            panic!("{id}")
        };
        assert_eq!(family.ends, [Ending::Hopf, end], "{id}");
        assert!(family.cycles.iter().all(|cycle| cycle.is_stable()), "{id}");
        let middle = &family.cycles[family.cycles.len() / 2];
        let period = case(id).with(name, middle.value).period();
        assert_close(middle.period, period, 1e-3);
    }
}

#[test]
fn hutchinsons_peaks_grow_exponentially_from_the_hopf_point() {
    let diagram = diagram("perevaryukha2018-5");
    assert_close(values(&diagram, Bifurcation::Hopf)[0], FRAC_PI_2, 1e-9);
    let last = diagram.families[0].cycles.last().unwrap();
    assert_close(last.ranges[0].1, 100.0 * (last.value - 1.0).exp(), 0.01);
}

#[test]
fn the_blowflies_go_from_a_cycle_through_a_torus_to_chaos() {
    let diagram = diagram("glyzin-route");
    let hopf = values(&diagram, Bifurcation::Hopf)[0];
    let torus = values(&diagram, Bifurcation::NeimarkSacker)[0];
    assert_close(hopf, 8.68, 1e-3);
    assert_close(torus, 10.86, 1e-3);

    let at = |r: f64| case("glyzin-route").with("r", r);
    assert_eq!(at(hopf - 0.2).fate(), Fate::Equilibrium);
    assert!(at(torus - 0.2).period() < 1.0);
    assert!(matches!(at(torus + 0.2).fate(), Fate::QuasiPeriodic));
    assert!(at(12.5).is_chaotic());

    // The bounds are from the trapezoidal rule, started on a tall peak.
    let flips = values(&diagram, Bifurcation::Flip);
    assert!((8.41..8.42).contains(&values(&diagram, Bifurcation::CycleFold)[0]));
    assert!((9.41..9.44).contains(&flips[0]));
    assert!((9.68..9.70).contains(&flips[1]));
    let feigenbaum = (flips[1] - flips[0]) / (flips[2] - flips[1]);
    assert_close(feigenbaum, 4.669, 0.02);
}
