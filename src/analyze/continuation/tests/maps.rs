//! Cycles of maps and of generation models, against closed forms and published values.

use super::*;

const LOGISTIC: &str = "param r = 3.2\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)\n";

fn cycles_of(diagram: &Diagram, period: f64) -> Vec<&Cycle> {
    let cycles = diagram.families.iter().flat_map(|family| &family.cycles);
    let found: Vec<&Cycle> = cycles.filter(|cycle| cycle.period == period).collect();
    assert!(!found.is_empty(), "no cycle of period {period}");
    found
}

/// The values of the bifurcations of one kind on cycles of one period.
fn values_on(diagram: &Diagram, kind: Bifurcation, period: f64) -> Vec<f64> {
    let has_period = |cycle: &Cycle| cycle.period == period;
    let points = diagram.points.iter().filter(|point| point.kind == kind);
    points
        .filter(|point| point.cycle.as_ref().is_some_and(has_period))
        .map(|point| point.value)
        .collect()
}

/// Where `s` times the geometric mean of the logistic map's two-cycle is 1. The product of its
/// points is (r + 1)/r².
fn where_mean_is_reciprocal_of(s: f64) -> f64 {
    s * (s + (s * s + 4.0).sqrt()) / 2.0
}

#[test]
fn the_logistic_map_doubles_where_it_is_known_to() {
    let diagram = diagram_of(&problem(LOGISTIC), "r", (2.5, 3.566));
    let flips = [3.0, 1.0 + 6f64.sqrt(), 3.544_090_359_6, 3.564_407_266_1];
    assert_points(&diagram, &flips.map(|value| (Flip, value)), 1e-8);
    assert!(diagram.caveats.is_empty(), "{:?}", diagram.caveats);

    let periods: Vec<f64> = diagram.families.iter().map(|f| f.last().period).collect();
    assert_eq!(periods, [2.0, 4.0, 8.0, 16.0]);
    for cycle in cycles_of(&diagram, 2.0) {
        let r = cycle.value;
        let high = (r + 1.0 + ((r - 3.0) * (r + 1.0)).max(0.0).sqrt()) / (2.0 * r);
        assert_close(cycle.ranges[0].1, high, 1e-5);
        assert!((cycle.multipliers[0].value.re - (4.0 + 2.0 * r - r * r)).abs() < 1e-5);
    }
}

#[test]
fn a_conserved_total_changes_no_bifurcation() {
    let closed = "param r = 3.2\ninit x = 0.3, z = 0.7\nnext x = r*x*z, z = x + z - r*x*z";
    let diagram = diagram_of(&problem(closed), "r", (2.5, 3.5));
    assert_points(&diagram, &[(Flip, 3.0), (Flip, 1.0 + 6f64.sqrt())], 1e-8);
    for state in cycles_of(&diagram, 4.0).into_iter().flat_map(Cycle::states) {
        assert_close(state[0] + state[1], 1.0, 1e-12);
    }
}

#[test]
fn a_species_invades_a_two_cycle_where_its_mean_growth_is_one() {
    let model = format!("{LOGISTIC}init y = 0 in 0..1\nnext y = 1.56*x*y/(1 + y)");
    let diagram = diagram_of(&problem(&model), "r", (2.9, 3.4));
    let invasions = values_on(&diagram, CycleBranch, 2.0);
    assert_eq!(invasions.len(), 1, "{invasions:?}");
    assert_close(invasions[0], where_mean_is_reciprocal_of(1.56), 1e-8);

    let has_invader = |cycle: &&Cycle| cycle.ranges[1].0 > 1e-3;
    let invaded = cycles_of(&diagram, 2.0).into_iter().find(has_invader);
    assert!(invaded.unwrap().value < invasions[0]);
}

#[test]
fn a_two_cycle_gives_way_to_a_torus() {
    let turning =
        "init u = 0.1, v = 0\nnext u = 1.56*x*(0.6*u - 0.8*v), v = 1.56*x*(0.8*u + 0.6*v)";
    let diagram = diagram_of(&problem(&format!("{LOGISTIC}{turning}")), "r", (2.9, 3.4));
    let tori = values_on(&diagram, NeimarkSacker, 2.0);
    assert_eq!(tori.len(), 1, "{tori:?}");
    assert_close(tori[0], where_mean_is_reciprocal_of(1.56), 1e-8);
}

#[test]
fn a_two_cycle_between_two_flips_is_followed_once() {
    let bubble = "param p = 0\ninit x = 0.3 in 0..1\nnext x = (3.25 - p^2)*x*(1 - x)";
    let diagram = diagram_of(&problem(bubble), "p", (-1.0, 1.0));
    assert_points(&diagram, &[(Flip, -0.5), (Flip, 0.5)], 1e-8);
    assert_eq!(diagram.families.len(), 1);
    assert_eq!(
        diagram.families[0].ends,
        [Ending::OnBranch, Ending::OnBranch]
    );
}

#[test]
fn the_origin_doubles_like_any_fixed_point() {
    let odd = "param a = 0.5\ninit x = 0.1 in -2..2\nnext x = -a*x + x^3";
    let diagram = diagram_of(&problem(odd), "a", (0.5, 1.5));
    for cycle in cycles_of(&diagram, 2.0) {
        assert!((cycle.ranges[0].1.powi(2) - (cycle.value - 1.0)).abs() < 1e-6);
    }
}

/// The points of Ricker's two-cycle add up to 2.
#[test]
fn a_trough_of_thirteen_orders_keeps_its_digits() {
    let ricker = "param r = 2\ninit x = 0.5\nnext x = x*exp(r*(1 - x))";
    let diagram = diagram_of(&problem(ricker), "r", (1.5, 30.0));
    let cycles = cycles_of(&diagram, 2.0);
    let deepest = cycles.iter().find(|cycle| cycle.value == 30.0).unwrap();
    let logarithm = deepest.ranges[0].0.ln();
    assert!((logarithm - (2f64.ln() - 30.0)).abs() < 1e-4, "{logarithm}");
}

#[test]
fn a_generation_model_doubles_as_the_map_that_it_amounts_to() {
    let ricker = "param r = 2\ninit x = 0.5 in 0..5\nstart N = x\nN' = -x*N\nuntil t >= 1\n\
                  next x = exp(r)*N";
    let diagram = diagram_of(&problem(ricker), "r", (1.5, 2.6));
    assert_points(&diagram, &[(Flip, 2.0), (Flip, 2.526_467_725_7)], 1e-7);
}

/// The reciprocal of the population obeys a linear map.
#[test]
fn a_forced_map_has_cycles_in_step_with_its_forcing() {
    let model = "param r = 1\ninit x = 1\nlet R = if mod(t, 2) == 0 then r else r/4\n\
                 next x = R*x/(1 + x)";
    let diagram = diagram_of(&problem(model), "r", (1.0, 4.0));
    assert_points(&diagram, &[(CycleBranch, 2.0)], 1e-8);
    let cycles = cycles_of(&diagram, 2.0);
    let alive: Vec<_> = cycles
        .iter()
        .filter(|cycle| cycle.start()[0] > 0.01)
        .collect();
    assert!(alive.len() > 10);
    for cycle in alive {
        let r = cycle.value;
        assert_close(cycle.start()[0], (r * r / 4.0 - 1.0) / (1.0 + r), 1e-4);
    }
}
