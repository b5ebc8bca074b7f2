//! The generation models of psyllid outbreaks.

use super::*;
use crate::analyze::sweep;

#[test]
fn the_psyllid_map_has_its_thresholds() {
    let points = case("perevaryukha2016-thresholds").equilibria();
    let wanted = [
        (7414.06, 1.312),
        (343_224.0, -2.578),
        (1_096_933.0, 3.569),
        (5_998_429.0, 0.148),
    ];
    assert_eq!(points.len(), 5);
    for (point, (state, slope)) in points[1..].iter().zip(wanted) {
        assert_close(point.state[0], state, 2e-6);
        assert_close(point.roots[0].re, slope, 4e-3);
    }
}

#[test]
fn an_outbreak_has_its_mean_wait() {
    let map = case("perevaryukha2016-thresholds");
    let erupts = map.problem.system.formula("S > 1.1e6").unwrap();
    let mut waits = Vec::new();
    for step in 0..300 {
        let start = 1e5 + 3e3 * f64::from(step);
        let problem = map.with("S", start).problem.with_tolerance(1e-6);
        if let Some(wait) = sweep::escape_time(&problem, &erupts, 600.0).unwrap() {
            waits.push(wait);
        }
    }
    assert_close(waits.iter().sum::<f64>() / waits.len() as f64, 38.0, 0.2);
}

#[test]
fn two_fixed_points_appear_at_a_fold() {
    let map = case("perevaryukha2016-2");
    let count = |harshness: f64| map.with("c₂", harshness).equilibria().len();
    assert_eq!([0.012, 0.0268, 0.027].map(count), [3, 3, 5]);

    let fold = map.bifurcation("fold", "c₂", (0.02, 0.04));
    assert!((fold - 0.0269).abs() < 5e-5);
}

/// The numbers of the generations that are in outbreak.
fn outbreaks(id: &str) -> Vec<u32> {
    let orbit = case(id).orbit();
    let mut numbers = Vec::new();
    for (adults, number) in orbit.column(0).zip(0..) {
        if adults > 1.1e6 {
            numbers.push(number);
        }
    }
    numbers
}

#[test]
fn a_psyllid_outbreak_erupts_and_crashes() {
    for id in ["perevaryukha2016-3", "perevaryukha2018-1"] {
        assert_eq!(outbreaks(id), Vec::from_iter(15..=23));
        assert_close(case(id).orbit().row(25)[0], 88_426.5, 1e-3);
    }

    let repeated = outbreaks("perevaryukha2018-2");
    let first_gap = repeated.windows(2).find(|pair| pair[1] > pair[0] + 1);
    assert_eq!(first_gap.unwrap()[1], 32);

    assert_eq!(case("perevaryukha2016-extinction").fate(), Fate::Extinct);
    assert_eq!(case("perevaryukha2016-1").period(), 4.0);
}

#[test]
fn one_stage_has_a_maximum_only_if_crowding_is_fixed() {
    let frozen = case("perevaryukha2016-one-stage");
    let maximum = frozen.image(741_097.0);
    assert_close(maximum, 3.2039e7, 5e-5);
    assert!(frozen.image(735_000.0) < maximum);
    assert!(frozen.image(747_000.0) < maximum);

    let printed = frozen.with("τ", 45.0);
    let images = [1e5, 1e6, 1e7, 1e8].map(|adults| printed.image(adults));
    assert!(images.is_sorted());
}
