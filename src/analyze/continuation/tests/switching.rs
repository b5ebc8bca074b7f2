//! Finding every family of cycles, each once: by orbits, and by switching at bifurcations.

use super::*;

/// A rotation in the plane, whose squared radius `R` grows at twice this rate.
fn rotation(rate: &str) -> String {
    format!(
        "param p = 0\ninit x = 0.1, y = 0\nlet R = x^2 + y^2\nlet g = {rate}\n\
         x' = g*x - y\ny' = g*y + x"
    )
}

fn roessler(z: &str) -> Problem {
    problem(&format!(
        "param c = 5.7\ninit x = 1, y = 1, z = 0.1\n\
         x' = -y - {z}\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)"
    ))
}

fn values_of(diagram: &Diagram, kind: Bifurcation) -> Vec<f64> {
    let points = diagram.points.iter().filter(|point| point.kind == kind);
    points.map(|point| point.value).collect()
}

/// In ascending order of the first variable's maximum.
fn cycles_at(diagram: &Diagram, value: f64) -> Vec<Cycle> {
    let families = diagram.families.iter();
    let mut cycles: Vec<Cycle> = families.flat_map(|own| own.at(value).cycles).collect();
    cycles.sort_by(|a, b| a.ranges[0].1.total_cmp(&b.ranges[0].1));
    cycles
}

#[test]
fn an_isola_of_a_twentieth_of_the_range_is_found_wherever_it_lies() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..6 {
        let middle = 0.05 + 0.9 * random.f64();
        let rate = format!("0.2*(1 - ((p - {middle})/0.025)^2) - (R - 1)^2");
        let diagram = diagram_of(&problem(&rotation(&rate)), "p", (0.0, 1.0));
        let folds = [(CycleFold, middle - 0.025), (CycleFold, middle + 0.025)];
        assert_points(&diagram, &folds, 1e-7);
        assert_eq!(diagram.families.len(), 1);
        assert_eq!(diagram.families[0].ends, [Ending::Closed, Ending::Closed]);
    }
}

#[test]
fn nested_cycles_that_no_hopf_point_bears_are_found_stable_or_not() {
    let text = rotation("-0.02*(R - p)*(R - 4)*(R - 9)");
    let cycles = cycles_at(&diagram_of(&problem(&text), "p", (0.5, 2.0)), 1.0);
    let stabilities: Vec<bool> = cycles.iter().map(Cycle::is_stable).collect();
    assert_eq!(stabilities, [true, false, true]);
    for (cycle, radius) in cycles.iter().zip([1.0, 2.0, 3.0]) {
        assert_close(cycle.ranges[0].1, radius, 1e-4);
    }
}

#[test]
fn closed_orbits_around_a_centre_give_no_family_and_no_caveat() {
    let text = "param a = 1\ninit x = 10, y = 5\nx' = a*x - 0.1*x*y\ny' = 0.075*x*y - 1.5*y";
    let diagram = diagram_of(&problem(text), "a", (0.5, 2.0));
    assert!(diagram.families.is_empty());
    assert_eq!(diagram.caveats, []);
}

#[test]
fn saddle_cycles_from_a_hopf_point_outside_the_range_come_into_it() {
    let text = rotation("p + R") + "\ninit z = 0\nz' = R - z";
    let cycles = cycles_at(&diagram_of(&problem(&text), "p", (-1.0, -0.1)), -0.25);
    assert_eq!(cycles.len(), 1);
    assert_close(cycles[0].ranges[0].1, 0.5, 1e-4);
    assert!(!cycles[0].is_stable());
}

#[test]
fn the_window_of_period_three_is_found_with_its_cascade_and_no_cycle_goes_round_twice() {
    let logistic = problem("param r = 3\ninit x = 0.3\nnext x = r*x*(1 - x)");
    let diagram = diagram_of(&logistic, "r", (3.7, 3.9));
    let has = |kind: Bifurcation, value: f64| {
        let values = values_of(&diagram, kind);
        values
            .iter()
            .filter(|&own| (own - value).abs() < 1e-6)
            .count()
            == 1
    };
    assert!(has(CycleFold, 1.0 + 8f64.sqrt()));
    assert!(has(Flip, 3.841_499_0) && has(Flip, 3.847_610_7));
    for cycle in cycles_at(&diagram, 3.89) {
        let points: Vec<f64> = cycle.states().map(|state| state[0]).collect();
        let repeats_after = |shift: usize| {
            let mut pairs = points.iter().zip(&points[shift..]);
            pairs.all(|(a, b)| (a - b).abs() < 1e-6)
        };
        assert!(!(1..=points.len() / 2).any(repeats_after), "{points:?}");
    }
    assert!(diagram.caveats.len() <= 3, "{:?}", diagram.caveats);
}

/// The values are AUTO's.
#[test]
fn a_cascade_is_followed_through_three_flips() {
    let flips = [2.832_445_03, 3.837_358_17, 4.124_214_74].map(|value| (Flip, value));
    let diagram = diagram_of(&roessler("z"), "c", (2.5, 4.15));
    assert_points(&diagram, &flips, 1e-6);
    assert_eq!(cycles_at(&diagram, 4.14).len(), 4);
}

/// z stays positive, so the switch changes only the method.
#[test]
fn a_model_with_a_switch_has_its_doubled_cycles_too() {
    let diagram = diagram_of(&roessler("abs(z)"), "c", (2.0, 3.0));
    assert_points(&diagram, &[(Flip, 2.832_445_03)], 1e-5);
    assert_eq!(cycles_at(&diagram, 2.95).len(), 2);
    assert_eq!(cycles_at(&diagram, 2.5).len(), 1);
}

#[test]
fn doubled_cycles_that_join_two_flips_are_one_family() {
    let bubble = problem("param p = 0\ninit x = 0.3\nnext x = (3.2 - p^2)*x*(1 - x)");
    let diagram = diagram_of(&bubble, "p", (-1.0, 1.0));
    let flip = 0.2f64.sqrt();
    assert_points(&diagram, &[(Flip, -flip), (Flip, flip)], 1e-8);
    assert_eq!(diagram.families.len(), 1);
    assert_eq!(
        diagram.families[0].ends,
        [Ending::OnBranch, Ending::OnBranch]
    );
}

/// The value is AUTO's.
#[test]
fn a_broken_symmetry_gives_both_mirror_images_and_one_point() {
    let lorenz = problem(
        "param r = 350\ninit x = 1, y = 1, z = 300\n\
         x' = 10*(y - x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z",
    );
    // The first orbits find a lopsided cycle in the one range, and the symmetric one in the other.
    for range in [(240.0, 315.0), (311.0, 380.0)] {
        let diagram = diagram_of(&lorenz, "r", range);
        assert_points(&diagram, &[(CycleBranch, 312.973_533)], 1e-6);
        let [left, middle, right] = &cycles_at(&diagram, 311.5)[..] else {
            panic!("there should be three cycles");
        };
        assert!(left.is_stable() && !middle.is_stable() && right.is_stable());
        assert_close(-left.ranges[0].0, right.ranges[0].1, 1e-4);
    }
}

#[test]
fn an_invasion_is_found_from_either_side() {
    // On the unit circle x² averages 1/2, and v averages p less that.
    let text = rotation("1 - R") + "\ninit v = 0\nv' = v*(p - x^2 - v)";
    for range in [(0.0, 0.6), (0.49, 2.0)] {
        let diagram = diagram_of(&problem(&text), "p", range);
        assert_eq!(values_of(&diagram, CycleBranch).len(), 1);
        assert_close(values_of(&diagram, CycleBranch)[0], 0.5, 1e-7);
        let mut means: Vec<f64> = (cycles_at(&diagram, 0.55).iter())
            .map(|cycle| cycle.means[2])
            .collect();
        means.sort_by(f64::total_cmp);
        assert_eq!(means.len(), 2);
        assert_eq!(means[0], 0.0);
        assert_close(means[1], 0.05, 1e-3);
    }
}

#[test]
fn a_seasonal_disease_invades_where_its_mean_growth_is_zero() {
    let text = "param b = 1\ninit S = 1, I = 0\nlet new = b*(1 + 0.3*cos(2*pi*t))*S*I\n\
                S' = 0.5*(1 - S) - new\nI' = new - 2*I";
    let diagram = diagram_of(&problem(text), "b", (1.0, 4.0));
    assert_points(&diagram, &[(CycleBranch, 2.0)], 1e-7);
    assert_eq!(cycles_at(&diagram, 3.0).len(), 2);
}

fn seeded(problem: &Problem, range: Range, seeds: &[(f64, &[f64])]) -> Diagram {
    let seed = |&(value, start): &(f64, &[f64])| Seed {
        value,
        start: start.to_vec(),
    };
    let seeds: Vec<Seed> = seeds.iter().map(seed).collect();
    diagram_in_stages(problem, 0, Scale::linear(range), &seeds, &|_| ()).unwrap()
}

#[test]
fn a_seed_adds_an_isola_too_narrow_for_the_search_once() {
    let isola = problem(&rotation("0.2/(1 + ((p - 0.3)/0.001)^2) - 0.1 - (R - 1)^2"));
    assert!(diagram_of(&isola, "p", (0.0, 1.0)).families.is_empty());

    let seeds: [(f64, &[f64]); 2] = [(0.3, &[1.5, 0.0]), (0.3005, &[0.0, 1.2])];
    let diagram = seeded(&isola, (0.0, 1.0), &seeds);
    assert_points(&diagram, &[(CycleFold, 0.299), (CycleFold, 0.301)], 1e-7);
    assert_eq!(diagram.seeded, [(0, Seeded::New), (1, Seeded::Known)]);
}

#[test]
fn a_seed_in_chaos_says_so() {
    let logistic = problem("param r = 3\ninit x = 0.3\nnext x = r*x*(1 - x)");
    let diagram = seeded(&logistic, (3.8, 4.0), &[(3.99, &[0.3])]);
    let [(0, Seeded::Nowhere(caveat))] = &diagram.seeded[..] else {
        panic!("{:?}", diagram.seeded);
    };
    assert!(caveat.to_string().contains("chaotic"), "{caveat}");
}
