//! The budworm and its canard.

use super::*;

#[test]
fn the_budworm_figures_have_their_published_cycles() {
    assert_eq!(case("troshkina-2").fate(), Fate::Equilibrium);
    for (id, period, low, high) in [
        ("troshkina-3", 14.10083, 0.517_341, 3.064_717),
        ("troshkina-4", 7.749_368, 0.415_707, 4.187_873),
    ] {
        let range = case(id).verdict().ranges[0];
        assert_close(case(id).period(), period, 2e-6);
        assert_close(range.0, low, 2e-6);
        assert_close(range.1, high, 2e-6);
    }
    assert_close(case("budworm-dimensional").period() * 0.15, 7.749_368, 1e-6);
}

#[test]
fn the_budworms_hopf_point_moves_with_the_ratio_of_time_scales() {
    let hopf = case("troshkina-explosion").bifurcation("hopf", "α", (7.8, 8.0));
    assert_close(hopf, 7.892_141_7, 1e-8);

    let stiffer = case("troshkina-parameter-plane").with("ε", 0.001);
    let hopf = stiffer.bifurcation("hopf", "α", (7.8, 7.9));
    assert_close(hopf, 7.841_172_1, 1e-8);
}

#[test]
fn a_canard_lingers_on_the_repelling_arc_that_a_relaxation_cycle_leaps() {
    let share_on_arc = |id: &str| {
        let orbit = case(id).orbit();
        let samples = (0..3000).map(|step| orbit.at(0, f64::from(step) / 100.0).unwrap());
        let on_arc = samples.filter(|budworms| (1.25..2.2).contains(budworms));
        on_arc.count() as f64 / 3000.0
    };
    assert!(share_on_arc("troshkina-1a") < 0.06);
    assert!(share_on_arc("troshkina-1b") > 0.1);
    assert!(case("troshkina-1b").period() > 0.0);
}
