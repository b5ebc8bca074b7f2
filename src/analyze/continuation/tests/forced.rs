//! Cycles of forced and pulsed flows, and of those with events, against closed forms.

use super::*;
use crate::solve::bracket_root;

fn cycles(diagram: &Diagram) -> Vec<&Cycle> {
    let all = diagram.families.iter().flat_map(|family| &family.cycles);
    let all: Vec<&Cycle> = all.collect();
    assert!(all.len() > 10, "{:?}", diagram.caveats);
    all
}

#[test]
fn a_resonance_is_followed_as_the_period_changes() {
    let spring = "param w = 1\ninit x = 0, v = 0\nx' = v\nv' = cos(w*t) - x - 0.2*v";
    let diagram = diagram_of(&problem(spring), "w", (0.5, 2.0));
    assert_eq!(diagram.families.len(), 1);
    for cycle in cycles(&diagram) {
        let w = cycle.value;
        assert_close(cycle.period, TAU / w, 1e-5);
        assert_close(cycle.ranges[0].1, 1.0 / (1.0 - w * w).hypot(0.2 * w), 1e-4);
        assert_close(cycle.growth(), -0.1 * cycle.period, 1e-4);
    }
}

#[test]
fn each_equilibrium_has_a_response_from_where_the_forcing_is_zero() {
    let wells = "param F = 0\ninit x = 1, v = 0\nx' = v\nv' = x - x^3 - 0.3*v + F*cos(3*t)";
    let diagram = diagram_of(&problem(wells), "F", (0.0, 0.5));
    let mut starts = Vec::new();
    for family in &diagram.families {
        assert_eq!(family.ends, [Ending::Edge, Ending::Edge]);
        let ends = [&family.cycles[0], family.last()];
        let unforced = ends.into_iter().find(|cycle| cycle.value == 0.0).unwrap();
        starts.push((unforced.means[0].round() as i32, unforced.is_stable()));
    }
    starts.sort_unstable();
    assert_eq!(starts, [(-1, true), (0, false), (1, true)]);
}

/// A population can grow from zero once its mean growth per head is positive.
#[test]
fn a_seasonal_population_leaves_the_cycle_on_which_it_is_zero() {
    for season in ["sin(t)^2", "(if mod(t, 3) < 0.75 then 2 else 0)"] {
        let model = format!("param r = 0.5\ninit x = 0.5\nx' = x*(r + {season} - x)");
        let diagram = diagram_of(&problem(&model), "r", (-1.0, 1.0));
        assert_points(&diagram, &[(CycleBranch, -0.5)], 1e-7);
        assert_eq!(diagram.families.len(), 2);
        for cycle in cycles(&diagram)
            .iter()
            .filter(|cycle| cycle.means[0] > 0.01)
        {
            assert_close(cycle.means[0], cycle.value + 0.5, 1e-3);
        }
    }
}

#[test]
fn a_pulsed_cycle_starts_after_its_jump_and_ends_with_it() {
    let harvest = "param T = 1\ninit x = 0.5\nx' = x*(1 - x)\nevery T: x = x/2\nat 0.1: x = 9";
    let diagram = diagram_of(&problem(harvest), "T", (0.3, 2.0));
    assert_points(&diagram, &[(CycleBranch, 2f64.ln())], 1e-7);
    for cycle in cycles(&diagram)
        .iter()
        .filter(|cycle| cycle.means[0] > 0.01)
    {
        let decay = (-cycle.value).exp();
        let after = (0.5 - decay) / (1.0 - decay);
        assert_close(cycle.start()[0], after, 1e-4);
        assert_close(cycle.ranges[0].1, 2.0 * after, 1e-4);
        assert_close(cycle.multipliers[0].value.re, 2.0 * decay, 1e-5);
        assert_eq!(cycle.times[cycle.times.len() - 2], cycle.period);
    }
}

/// The disease can invade while the mean of the susceptibles is above γ/β.
#[test]
fn pulses_of_vaccine_keep_their_total_and_end_a_disease() {
    let model = "param p = 0.3\ninit S = 0.9, I = 0.1, R = 0\nS' = R/2 - 4*S*I\nI' = 4*S*I - 2*I\n\
                 R' = 2*I - R/2\nevery 1: S = (1 - p)*S, R = R + p*S";
    let decay = (-0.5_f64).exp();
    let excess = |p: f64| 0.5 - 2.0 * (1.0 - decay) * p / (1.0 - (1.0 - p) * decay);
    let (threshold, _) = bracket_root(excess, (0.0, excess(0.0)), (1.0, excess(1.0)), 1e-14);

    let diagram = diagram_of(&problem(model), "p", (0.1, 0.8));
    assert_points(&diagram, &[(CycleBranch, threshold)], 1e-7);
    for state in cycles(&diagram).into_iter().flat_map(Cycle::states) {
        assert_close(state.iter().sum(), 1.0, 1e-8);
    }
}

#[test]
fn an_invader_may_grow_by_more_than_any_number() {
    let model = "param g = 1000\ninit x = 1, y = 0\nx' = 1 - x\ny' = g*y\nevery 1: x = 0";
    let diagram = diagram_of(&problem(model), "g", (750.0, 760.0));
    let all = cycles(&diagram);
    let without: Vec<_> = all.iter().filter(|cycle| cycle.means[1] == 0.0).collect();
    assert!(without.len() > 10);
    for cycle in without {
        assert_close(cycle.growth(), cycle.value, 1e-5);
    }
}

/// An offset in w shrinks by e^(−T) in each turn.
#[test]
fn a_neuron_fires_with_its_exact_period() {
    let neuron =
        "param I = 2\ninit v = 0, w = 1\nv' = I - v\nw' = -w\nwhen v > 1: v = 0, w = w + 1";
    let diagram = diagram_of(&problem(neuron), "I", (1.2, 3.0));
    for cycle in cycles(&diagram) {
        assert_close(cycle.period, (cycle.value / (cycle.value - 1.0)).ln(), 1e-4);
        assert_eq!(cycle.multipliers.len(), 1);
        assert_close(cycle.growth(), -cycle.period, 1e-7);
    }
}

#[test]
fn what_cannot_be_followed_is_refused_with_the_reason() {
    for (lines, words) in [
        ("x' = sin(t^2) - a*x", "`period 1`"),
        ("x' = sin(t) - a*x\nperiod 6", "but after 6.283185"),
        ("x' = -a*x(t - 1)\nevery 1: x = 1", "lags and events"),
    ] {
        let problem = problem(&format!("param a = 1\ninit x = 1\n{lines}"));
        let refusal = diagram(&problem, 0, Scale::linear((0.5, 1.0)))
            .err()
            .unwrap();
        assert!(refusal.to_string().contains(words), "{refusal}");
    }
}

#[test]
fn a_diagram_says_when_it_has_only_equilibria() {
    for lines in [
        "x' = -a*x(t - 1)\nwhen x > 2: x = 1",
        "x' = -a*x\nwhen t > 5: x = 1",
    ] {
        let problem = problem(&format!("param a = 1\ninit x = 1\n{lines}"));
        let diagram = diagram_of(&problem, "a", (0.5, 1.0));
        assert_eq!(diagram.branches.len(), 1);
        assert!(matches!(
            diagram.caveats[..],
            [Caveat::CyclesNotFollowed { .. }]
        ));
    }
}
