//! The two sexes and the psyllids.

use proptest::prelude::*;

use super::*;
use crate::analyze::totals::Slice;
use crate::analyze::{curve, sweep};
use crate::solve::tests::seeded;

fn image(case: &Case, x: f64) -> f64 {
    curve::images(
        &case.problem,
        &Slice::held(case.problem.start(), &[0]),
        1,
        &[x],
    )[0]
}

fn formula(case: &Case, text: &str, females: f64) -> f64 {
    case.problem
        .system
        .formula(text)
        .unwrap()
        .evaluator(case.problem.values())
        .scalar(&[0.0, females])
}

#[test]
fn the_two_sexes_die_out_settle_cycle_and_turn_chaotic() {
    assert_eq!(
        (
            case("nedorezov-extinction").fate(),
            case("nedorezov-stable").fate(),
            case("nedorezov-cycle").period()
        ),
        (Fate::Extinct, Fate::Equilibrium, 2.0)
    );
    assert_close(
        case("nedorezov-cycle").point("flip", "m₂", (10.0, 40.0)),
        26.30014,
        1e-6,
    );
    assert!(case("nedorezov-chaos").is_chaotic());
    // When rare, the males' survival sets the slope.
    assert_close(
        image(&case("nedorezov-male-shortage"), 1e-9),
        4e-9 / std::f64::consts::E,
        1e-8,
    );
}

#[test]
fn the_psyllid_map_has_its_thresholds_and_its_mean_wait() {
    let map = case("perevaryukha2016-thresholds");
    let points = map.equilibria();
    assert_eq!(points.len(), 5);
    for (point, (state, slope)) in points[1..].iter().zip([
        (7414.06, 1.312),
        (343_224.0, -2.578),
        (1_096_933.0, 3.569),
        (5_998_429.0, 0.148),
    ]) {
        assert_close(point.state[0], state, 2e-6);
        assert_close(point.roots[0].re, slope, 4e-3);
    }
    let erupts = map.problem.system.formula("S > 1.1e6").unwrap();
    let waits: Vec<f64> = (0..300)
        .filter_map(|step| {
            sweep::escape_time(
                &map.with("S", 1e5 + 3e3 * f64::from(step))
                    .problem
                    .with_tolerance(1e-6),
                &erupts,
                600.0,
            )
            .unwrap()
        })
        .collect();
    assert_close(waits.iter().sum::<f64>() / waits.len() as f64, 38.0, 0.2);
    assert_eq!(
        [0.012, 0.0268, 0.027].map(|harshness| case("perevaryukha2016-2")
            .with("c₂", harshness)
            .equilibria()
            .len()),
        [3, 3, 5]
    );
}

#[test]
fn a_psyllid_outbreak_erupts_and_crashes() {
    let outbreaks = |id: &str| {
        case(id)
            .orbit()
            .column(0)
            .zip(0..)
            .filter(|(adults, _)| *adults > 1.1e6)
            .map(|(_, number)| number)
            .collect::<Vec<u32>>()
    };
    for id in ["perevaryukha2016-3", "perevaryukha2018-1"] {
        assert_eq!(outbreaks(id), (15..=23).collect::<Vec<_>>());
        assert_close(case(id).orbit().row(25)[0], 88_426.5, 1e-3);
    }
    assert_eq!(
        outbreaks("perevaryukha2018-2")
            .windows(2)
            .find(|pair| pair[1] > pair[0] + 1)
            .map(|pair| pair[1]),
        Some(32)
    );
    assert!((case("perevaryukha2016-2").point("fold", "c₂", (0.02, 0.04)) - 0.0269).abs() < 5e-5);
    assert_eq!(case("perevaryukha2016-extinction").fate(), Fate::Extinct);
    assert_eq!(case("perevaryukha2016-1").period(), 4.0);
}

#[test]
fn one_stage_has_a_maximum_only_if_crowding_is_fixed() {
    let (frozen, printed) = (
        case("perevaryukha2016-one-stage"),
        case("perevaryukha2016-one-stage").with("τ", 45.0),
    );
    assert_close(image(&frozen, 741_097.0), 3.2039e7, 5e-5);
    assert!(image(&frozen, 735_000.0).max(image(&frozen, 747_000.0)) < image(&frozen, 741_097.0));
    assert!(
        [1e5, 1e6, 1e7, 1e8]
            .map(|adults| image(&printed, adults))
            .is_sorted()
    );
}

prop_compose! {
    fn two_sexes()(m in [2.0..300.0, 2.0..300.0f64], alpha in [0.1..0.6, 0.1..0.6f64], beta in 1e-3..0.02f64, ratio in 0.1..1.0f64, gamma in 0.3..3.0f64) -> [f64; 7] {
        [m[0], m[1], alpha[0], alpha[1], ratio * beta, beta, gamma]
    }
}

fn case_of(values: [f64; 7]) -> Case {
    ["m₁", "m₂", "α₁", "α₂", "β₁", "β₂", "γ"]
        .into_iter()
        .zip(values)
        .fold(case("nedorezov-male-shortage"), |case, (name, value)| {
            case.with(name, value)
        })
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn either_sex_failing_to_replace_itself_means_extinction(mut values in two_sexes(), sex in 0..2usize) {
        values[sex] = 0.9 * values[2 + sex].exp();
        prop_assert_eq!(case_of(values).fate(), Fate::Extinct);
    }

    #[test]
    fn seasons_keep_to_the_rectangle_and_the_first_integral(values in two_sexes()) {
        let (case, [_, _, alpha_1, alpha_2, beta_1, beta_2, _]) = (case_of(values), values);
        let season = Orbit::seasons(&case.problem, Orbit::new(&case.problem, 200.0, 200.0).row(0), 1);
        let integral = |at: usize| beta_2 * season.row(at)[0].ln() - beta_1 * season.row(at)[1].ln() + (alpha_1 * beta_2 - alpha_2 * beta_1) * season.times[at];
        prop_assert!((0..season.len()).all(|at| (integral(at) - integral(0)).abs() < 1e-9));
        prop_assert!(season.row(0)[0] <= formula(&case, "males", 0.0) && season.row(0)[1] <= formula(&case, "females", 0.0));
    }

    #[test]
    fn the_map_lies_between_its_hassell_bounds(values in two_sexes(), females in 0.1..3000.0f64) {
        let case = case_of(values);
        prop_assert!((formula(&case, "lower", females)..formula(&case, "upper", females)).contains(&image(&case, females)));
    }

    #[test]
    fn similar_self_regulation_is_always_stable(mut values in two_sexes(), ratio in 0.52..1.9f64) {
        values[4] = ratio * values[5];
        prop_assert_eq!(case_of(values).fate(), Fate::Equilibrium);
    }
}
