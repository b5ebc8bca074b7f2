//! The generation model of two sexes: its presets, and its theorems at random values.

use std::f64::consts::E;

use proptest::prelude::*;

use super::*;
use crate::solve::tests::seeded;

#[test]
fn the_two_sexes_die_out_settle_cycle_and_turn_chaotic() {
    assert_eq!(case("nedorezov-extinction").fate(), Fate::Extinct);
    assert_eq!(case("nedorezov-stable").fate(), Fate::Equilibrium);
    assert_eq!(case("nedorezov-cycle").period(), 2.0);
    assert!(case("nedorezov-chaos").is_chaotic());

    let flip = case("nedorezov-cycle").bifurcation("flip", "m₂", (10.0, 40.0));
    assert_close(flip, 26.30014, 1e-6);

    // When rare, the males' survival sets the slope.
    assert_close(case("nedorezov-male-shortage").image(1e-9), 4e-9 / E, 1e-8);
}

/// The model's parameters. Each pair has a value for each sex.
#[derive(Clone, Copy, Debug)]
struct Parameters {
    m: [f64; 2],
    alpha: [f64; 2],
    beta: [f64; 2],
    gamma: f64,
}

impl Parameters {
    fn case(self) -> Case {
        case("nedorezov-male-shortage")
            .with("m₁", self.m[0])
            .with("m₂", self.m[1])
            .with("α₁", self.alpha[0])
            .with("α₂", self.alpha[1])
            .with("β₁", self.beta[0])
            .with("β₂", self.beta[1])
            .with("γ", self.gamma)
    }
}

prop_compose! {
    fn parameters()(
        m in [2.0..300.0, 2.0..300.0f64],
        alpha in [0.1..0.6, 0.1..0.6f64],
        beta in 1e-3..0.02f64,
        ratio in 0.1..1.0f64,
        gamma in 0.3..3.0f64,
    ) -> Parameters {
        Parameters { m, alpha, beta: [ratio * beta, beta], gamma }
    }
}

/// One of the model's named expressions, at this number of females.
fn formula(case: &Case, name: &str, females: f64) -> f64 {
    let function = case.problem.system.formula(name).unwrap();
    let mut evaluator = function.evaluator(case.problem.values());
    evaluator.scalar(&[0.0, females])
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn either_sex_failing_to_replace_itself_means_extinction(
        mut values in parameters(),
        sex in 0..2usize,
    ) {
        values.m[sex] = 0.9 * values.alpha[sex].exp();
        prop_assert_eq!(values.case().fate(), Fate::Extinct);
    }

    #[test]
    fn seasons_keep_to_the_rectangle_and_the_first_integral(values in parameters()) {
        let case = values.case();
        let settled = Orbit::new(&case.problem, 200.0, 200.0);
        let season = Orbit::seasons(&case.problem, settled.row(0), 1);

        let Parameters { alpha, beta, .. } = values;
        let drift = alpha[0] * beta[1] - alpha[1] * beta[0];
        let integral = |at: usize| {
            let row = season.row(at);
            beta[1] * row[0].ln() - beta[0] * row[1].ln() + drift * season.times[at]
        };
        for at in 0..season.len() {
            prop_assert!((integral(at) - integral(0)).abs() < 1e-9);
        }

        prop_assert!(season.row(0)[0] <= formula(&case, "males", 0.0));
        prop_assert!(season.row(0)[1] <= formula(&case, "females", 0.0));
    }

    #[test]
    fn the_map_lies_between_its_hassell_bounds(values in parameters(), females in 0.1..3000.0f64) {
        let case = values.case();
        let bounds = formula(&case, "lower", females)..formula(&case, "upper", females);
        prop_assert!(bounds.contains(&case.image(females)));
    }

    #[test]
    fn similar_self_regulation_is_always_stable(mut values in parameters(), ratio in 0.52..1.9f64) {
        values.beta[0] = ratio * values.beta[1];
        prop_assert_eq!(values.case().fate(), Fate::Equilibrium);
    }
}
