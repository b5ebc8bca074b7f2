//! Canard explosions against published values and series.

use super::*;
use crate::analyze::continuation::explosion::{self, Explosion, NoExplosion};

fn explosion_of(problem: &Problem, name: &str, range: Range) -> Result<Explosion, NoExplosion> {
    explosion::find(problem, problem.find(name).unwrap(), Scale::linear(range)).unwrap()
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
            "param a = 1\ninit y = 0 in -2..2, x = 2 in -3..3\nx' = (y - x^3/3 + x)/{epsilon}\n\
             y' = a - x"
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
        "param μ = 0\ninit x = 1 in -2..2, y = 0 in -2..2\n\
         let g = μ + x^2 + y^2 - (x^2 + y^2)^2\nx' = g*x - y\ny' = x + g*y",
    );
    let diagram = diagram_of(&bautin, "μ", (-1.0, 1.0));
    assert_points(&diagram, &[(CycleFold, -0.25), (Hopf, 0.0)], 1e-8);
    assert_close(diagram.points[0].cycle.as_ref().unwrap().period, TAU, 1e-8);
    assert!(explosion_of(&bautin, "μ", (-1.0, 1.0)).is_err());
}

#[test]
fn cycles_within_an_explosion_are_one_family_and_alternate_beside_it() {
    for epsilon in [0.01, 0.001] {
        let found = explosion_of(&bundled("budworm", &[("ε", epsilon)]), "α", (7.0, 10.0)).unwrap();
        assert!(found.is_unresolved());
        for tenths in -40..=40 {
            let resolution = found.family.resolution(found.value);
            let crossings = found
                .family
                .at(found.value + f64::from(tenths) * 0.1 * resolution);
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
