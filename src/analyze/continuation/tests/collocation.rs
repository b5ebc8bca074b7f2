//! Stiff and unstable cycles of flows, and their multipliers.

use super::*;
use crate::analyze::cycle::Multiplier;

fn values_of(diagram: &Diagram, kind: Bifurcation) -> Vec<f64> {
    let points = diagram.points.iter().filter(|point| point.kind == kind);
    points.map(|point| point.value).collect()
}

/// A circle of radius √p with offsets that grow at these rates, in variables that all act on one
/// another. Its multipliers have the logarithms −4πp and 2π times each rate.
fn circle_with_offsets(rates: &[f64]) -> Problem {
    let n = 2 + rates.len();
    // A reflection mixes the plain coordinates u into the variables x, and back.
    let mixed = |name: char, row: usize| {
        let all: Vec<String> = (0..n).map(|index| format!("{name}{index}")).collect();
        format!("{name}{row} - 2/{n}*({})", all.join(" + "))
    };
    let mut text =
        "param p = 0.5\nlet g = p - u0^2 - u1^2\nlet f0 = g*u0 - u1\nlet f1 = g*u1 + u0\n"
            .to_owned();
    for (index, rate) in (2..).zip(rates) {
        text += &format!("let f{index} = {rate}*(u{index} - u0*u1) + f0*u1 + u0*f1\n");
    }
    for row in 0..n {
        let (plain, rate) = (mixed('x', row), mixed('f', row));
        text += &format!("init x{row} = 0.1 in -2..2\nlet u{row} = {plain}\nx{row}' = {rate}\n");
    }
    problem(&text)
}

#[test]
fn multipliers_keep_their_digits_over_hundreds_of_orders() {
    let rates = [9.0, -0.3, -25.0, -70.0];
    let diagram = diagram_of(&circle_with_offsets(&rates), "p", (-0.1, 0.4));
    let family = &diagram.families[0];
    assert_eq!(family.ends, [Ending::Hopf, Ending::Edge]);
    for cycle in &family.cycles {
        let mut wanted = rates.map(|rate| TAU * rate).to_vec();
        wanted.push(-2.0 * TAU * cycle.value);
        wanted.sort_by(|a, b| b.total_cmp(a));
        for (found, wanted) in cycle.multipliers.iter().zip(wanted) {
            let error = (found.log_modulus - wanted).abs();
            // The fastest decay is only just resolved.
            let share = if wanted < -400.0 { 2e-3 } else { 3e-5 };
            let allowed = 1e-5 + share * wanted.abs();
            assert!(error < allowed, "{found:?} against {wanted}");
        }
        assert_close(cycle.period, TAU, 1e-6);
    }
}

#[test]
fn a_follower_of_a_canard_changes_no_stability() {
    let text = "param a = 0.99\ninit x = 1, y = 0, z = 1\nx' = (y - x^3/3 + x)/0.01\ny' = a - x\nz' = x - z";
    let diagram = diagram_of(&problem(text), "a", (0.9, 1.1));
    assert_points(&diagram, &[(Hopf, 1.0)], 1e-9);
    let family = &diagram.families[0];
    assert_eq!(family.ends, [Ending::Hopf, Ending::Edge]);
    for cycle in &family.cycles {
        assert!(cycle.is_stable());
        let is_followers =
            |multiplier: &Multiplier| (multiplier.log_modulus + cycle.period).abs() < 1e-9;
        assert!(cycle.multipliers.iter().any(is_followers));
    }
}

/// Rinzel and Miller, Math. Biosci. 49 (1980), found them. The digits are AUTO's.
#[test]
fn the_squid_axon_has_three_folds_of_cycles() {
    let text = "param I = 0\ninit V = -65 in -90..50, m = 0.05 in 0..1, h = 0.6 in 0..1, n = 0.32 in 0..1\n\
        V' = I - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)\n\
        m' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m\n\
        h' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))\n\
        n' = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n";
    let diagram = diagram_of(&problem(text), "I", (0.0, 200.0));
    let family = &diagram.families[0];
    assert_eq!(family.ends, [Ending::Hopf, Ending::Hopf]);
    let folds = family.marked().filter(|&(kind, _)| kind == CycleFold);
    let folds: Vec<f64> = folds.map(|(_, cycle)| cycle.value).collect();
    assert_eq!(folds.len(), 3);
    for (found, wanted) in folds
        .into_iter()
        .zip([7.846_247_12, 7.921_685_49, 6.264_221_28])
    {
        assert_close(found, wanted, 1e-8);
    }
}

/// The cycles have p = s³ − 3δ²s with s = r² − 1, so the folds are at ±2δ³, however close.
#[test]
fn two_folds_of_cycles_do_not_cancel_within_a_step() {
    for delta in [0.2_f64, 0.05, 0.02] {
        let text = format!(
            "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2\nlet s = x^2 + y^2 - 1\n\
             let g = p - s^3 + 3*{delta}^2*s\nx' = g*x - y\ny' = g*y + x"
        );
        let folds = values_of(&diagram_of(&problem(&text), "p", (-1.5, 1.0)), CycleFold);
        assert_eq!(folds.len(), 2, "δ = {delta}");
        assert!((folds[0] + 2.0 * delta.powi(3)).abs() < 1e-8);
        assert!((folds[1] - 2.0 * delta.powi(3)).abs() < 1e-8);
    }
}

/// A pair of offsets grows at the rate δ² − (p − c)², so it is unstable only within δ of c.
#[test]
fn a_brief_loss_of_stability_is_not_stepped_over() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..4 {
        let centre = 0.3 + 0.6 * random.f64();
        let delta = 0.001 + 0.003 * random.f64();
        let text = format!(
            "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2, u = 0 in -1..1, v = 0 in -1..1\n\
             let g = p - x^2 - y^2\nlet h = {delta}^2 - (x^2 + y^2 - {centre})^2 - u^2 - v^2\n\
             x' = g*x - y\ny' = g*y + x\nu' = h*u - 0.37*v\nv' = h*v + 0.37*u"
        );
        let points = values_of(
            &diagram_of(&problem(&text), "p", (-0.1, 1.0)),
            NeimarkSacker,
        );
        assert_eq!(points.len(), 2, "{centre} ± {delta}");
        assert_close(points[0], centre - delta, 1e-5);
        assert_close(points[1], centre + delta, 1e-5);
    }
}

/// The variables of a chain follow the circle's first, each with a delay, and act back on none.
#[test]
fn cycles_are_followed_in_fifty_variables() {
    let mut text = "param p = 0\ninit x = 1 in -2..2, z0 = 0 in -2..2\nlet g = p - x^2 - z0^2\n\
                    x' = g*x - z0\nz0' = g*z0 + x\n"
        .to_owned();
    for link in 1..49 {
        text += &format!(
            "init z{link} = 0 in -2..2\nz{link}' = 10*(z{} - z{link})\n",
            link - 1
        );
    }
    let diagram = diagram_of(&problem(&text), "p", (-0.1, 0.25));
    let last = diagram.families[0].last();
    assert_eq!(last.multipliers.len(), 49);
    // Each link passes on the share 10/|10 + i| of the amplitude.
    assert_close(last.ranges[49].1, 0.5 * (100.0_f64 / 101.0).powi(24), 1e-5);
}

#[test]
fn a_family_reaches_the_edge_of_a_wide_logarithmic_range() {
    let text = "param p = 1\ninit x = 1 in -4..4, y = 0 in -4..4\nlet g = ln(p/0.002) - x^2 - y^2\n\
                x' = g*x - y\ny' = g*y + x";
    let found = diagram(&problem(text), 0, Scale::new((1e-3, 1e3), true)).unwrap();
    assert_eq!(found.families.len(), 1);
    let last = found.families[0].last();
    assert_eq!(last.value, 1e3);
    assert_close(last.ranges[0].1, 5e5_f64.ln().sqrt(), 1e-5);
}

/// On the circle of radius √p, a rare species grows at the rate p less its own threshold.
#[test]
fn two_species_that_invade_close_together_each_get_their_family() {
    let text = "param p = 0\ninit x = 1 in -2..2, y = 0 in -2..2, a = 0 in 0..1, b = 0 in 0..1\n\
                let r = x^2 + y^2\nx' = (p - r)*x - y\ny' = (p - r)*y + x\n\
                a' = a*(r - 0.5 - a - 2*b)\nb' = b*(r - 0.501 - b - 2*a)";
    let diagram = diagram_of(&problem(text), "p", (-0.1, 1.0));
    for (invader, other, threshold) in [(2, 3, 0.5), (3, 2, 0.501)] {
        let is_alone = |cycle: &&Cycle| cycle.means[invader] > 0.0 && cycle.means[other] == 0.0;
        let mut lasts = diagram.families.iter().map(Family::last);
        assert_close(
            lasts.find(is_alone).unwrap().means[invader],
            1.0 - threshold,
            1e-6,
        );
    }
}

/// Hindmarsh and Rose's neuron. The values are AUTO's.
#[test]
fn a_family_that_folds_for_ever_leaves_work_for_the_others() {
    let text = "param I = 4\ninit x = -1, y = -5, z = 3\nx' = y - x^3 + 3*x^2 - z + I\n\
                y' = 1 - 5*x^2 - y\nz' = 0.006*(4*(x + 1.6) - z)";
    let diagram = diagram_of(&problem(text), "I", (3.3, 30.0));
    assert_eq!(diagram.families[0].ends[1], Ending::Lost(Loss::Snakes));
    let flips = values_of(&diagram, Flip);
    for wanted in [3.494_254_765, 3.421_228_688] {
        assert!(
            flips.iter().any(|flip| (flip / wanted - 1.0).abs() < 1e-6),
            "{flips:?}"
        );
    }
}
