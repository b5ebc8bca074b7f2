//! Orbits in vector lanes against exact solutions.

use std::f64::consts::PI;

use super::*;
use crate::solve::tests::{assert_close, problem};

/// The model with its first parameter at each value.
pub fn family(text: &str, values: impl IntoIterator<Item = f64>) -> Vec<Problem> {
    let problem = problem(text).with_tolerance(LEAST_TOLERANCE);
    values
        .into_iter()
        .map(|value| problem.with(0, value))
        .collect()
}

/// More values than there are lanes, so that lanes are used again.
fn many() -> impl Iterator<Item = f64> {
    (0..3 * LANES).map(|index| 0.5 + index as f64 / LANES as f64)
}

fn summaries(problems: &[Problem], until: f64) -> Vec<Option<Summary>> {
    let mut ends: Vec<_> = problems.iter().map(|_| None).collect();
    follow(problems, false, &mut |index, summary| {
        let stretch = (summary.time < until).then_some(Stretch {
            until,
            extrema_of: Some(0),
        });
        ends[index] = stretch.is_none().then_some(summary);
        stretch
    });
    ends
}

fn finals(problems: &[Problem], until: f64) -> Vec<f64> {
    summaries(problems, until)
        .into_iter()
        .map(|summary| summary.unwrap().state[0])
        .collect()
}

#[test]
fn logistic_growth_a_crash_and_forcing_are_exact() {
    let ends = finals(
        &family("param r = 1\ninit N = 0.01\nN' = r*N*(1 - N)", many()),
        3.0,
    );
    for (r, end) in many().zip(ends) {
        assert_close(end, 1.0 / (1.0 + 99.0 * (-3.0 * r).exp()), 1e-6);
    }
    let ends = finals(
        &family("param r = 1\ninit N = 1\nN' = 40*r*N*(t - 1)", many()),
        1.5,
    );
    for (r, end) in many().zip(ends) {
        assert_close(end, (-15.0 * r).exp(), 1e-6);
    }
}

#[test]
fn each_lane_has_its_own_lag_and_history() {
    // By the method of steps, for x = 1 before time 0.
    let exact = |lag: f64, time: f64| -> f64 {
        let term = |k: i32| {
            (-(time - f64::from(k - 1) * lag).max(0.0)).powi(k)
                / f64::from((1..=k).product::<i32>())
        };
        (0..12).map(term).sum()
    };
    let ends = finals(
        &family("param τ = 1\ninit x = 1\nx' = -x(t - τ)", many()),
        5.0,
    );
    for (lag, end) in many().zip(ends) {
        assert_close(end - exact(lag, 5.0), 0.0, 2e-5);
    }
    // With no past, the population grows freely for one lag and is then held back by what it was.
    let ends = finals(
        &family(
            "param r = 1\ninit N = 0.1\nhistory N = 0\nN' = r*N*(1 - N(t - 1))",
            many(),
        ),
        2.0,
    );
    for (r, end) in many().zip(ends) {
        assert_close(end, 0.1 * (2.0 * r - 0.1 * r.exp_m1()).exp(), 2e-5);
    }
}

#[test]
fn turns_are_located_with_the_whole_state() {
    let problems = family(
        "param w = 1\ninit x = 0, y = 1\nx' = w*y\ny' = -w*x",
        many(),
    );
    for (frequency, summary) in many().zip(summaries(&problems, 20.0)) {
        let turns = summary.unwrap().turns;
        assert_eq!(turns.len(), (20.0 * frequency / PI + 0.5) as usize);
        for (count, turn) in turns.iter().enumerate() {
            assert_close(turn.time, (count as f64 + 0.5) * PI / frequency, 1e-5);
            assert_close(
                turn.state[0],
                if turn.is_maximum { 1.0 } else { -1.0 },
                1e-5,
            );
            assert_close(turn.state[1], 0.0, 1e-4);
        }
    }
}

#[test]
fn no_bit_depends_on_the_other_lanes() {
    let problems = family(
        "param r = 1\ninit N = 0.1\nN' = r*N*(1 - N(t - 1) - 0.2*N(t - 0.3))",
        many(),
    );
    let alone: Vec<f64> = problems
        .chunks(1)
        .flat_map(|one| finals(one, 60.0))
        .collect();
    assert_eq!(finals(&problems, 60.0), alone);
}

#[test]
fn what_is_stiff_undefined_or_unbounded_is_dropped_alone() {
    let kept = |text, values: [f64; 3]| {
        summaries(&family(text, values), 10.0)
            .iter()
            .map(Option::is_some)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        kept(
            "param k = 1\ninit x = 1\nx' = k*(cos(t) - x)",
            [1.0, 1e9, 2.0]
        ),
        [true, false, true]
    );
    assert_eq!(
        kept(
            "param k = 1\ninit x = 1\nx' = k*x^2 + 1e-9",
            [0.01, 1.0, -1.0]
        ),
        [true, false, true]
    );
    assert_eq!(
        kept("param k = 1\ninit x = 1\nx' = sqrt(k)", [1.0, -1.0, 0.0]),
        [true, false, true]
    );
    assert_eq!(
        kept("param k = 1\ninit x = 1\nx' = -x(t - k)", [0.0, -1.0, 1.0]),
        [false, false, true]
    );
}
