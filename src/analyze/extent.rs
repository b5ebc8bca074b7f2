//! Sensible ranges and horizons for a model that states none.

use super::structure::{Structure, has_amounts};
use super::totals::Totals;
use super::{Range, range_of, width};
use crate::language::{Kind, Trigger};
use crate::solve::{Problem, Solver, Variation, motion};

/// An orbit that is still climbing this many times above its start has run away. A plot shows most of such a climb,
/// but as a scale for equilibria it is useless much sooner.
const PLOTTED_RUNAWAY: f64 = 1e8;
const SEARCHED_RUNAWAY: f64 = 1e2;

/// Where each variable is of interest: its declared range, or else the surroundings of a trial orbit.
pub fn variable_ranges(problem: &Problem) -> Vec<Range> {
    ranges_around(problem, PLOTTED_RUNAWAY)
}

fn ranges_around(problem: &Problem, runaway: f64) -> Vec<Range> {
    let variables = problem.model().variables();
    if let Some(declared) = variables.iter().map(|variable| variable.range).collect() {
        return declared;
    }
    let reached = trial_ranges(problem, runaway);
    let totals = Totals::of(problem);
    let are_shares = totals.shared().next().is_some() && has_amounts(problem);
    let around = |(variable, (low, high)): (usize, Range)| {
        let reach = round_up(1.5 * low.abs().max(high.abs()));
        match totals.ceiling(problem.start(), variable) {
            Some(ceiling) if are_shares => (
                0.0,
                if high > 0.0 {
                    reach.min(ceiling)
                } else {
                    ceiling
                },
            ),
            _ => (
                if low < 0.0 || high == 0.0 {
                    -reach
                } else {
                    0.0
                },
                reach,
            ),
        }
    };
    let ranges = reached.into_iter().enumerate().map(around);
    ranges
        .zip(variables)
        .map(|(range, variable)| variable.range.unwrap_or(range))
        .collect()
}

/// Where equilibria are sought most closely. Without a declared range that is well beyond the orbit, up to what a
/// conserved total allows, and below zero unless the variable is an amount.
pub fn search_ranges(problem: &Problem) -> Vec<Range> {
    /// A model without units has its equilibria within this distance of zero, however small its orbit is…
    const USUAL_REACH: f64 = 10.0;
    /// …but an orbit this many times smaller is taken to be in small units.
    const SMALL_UNITS: f64 = 100.0;
    let variables = problem.model().variables();
    if let Some(declared) = variables.iter().map(|variable| variable.range).collect() {
        return declared;
    }
    let (structure, totals, has_amounts) = (
        Structure::of(problem),
        Totals::of(problem),
        has_amounts(problem),
    );
    // A factor of its own rate keeps its sign. A factor of its own next value need not.
    let keeps_sign =
        |variable: usize| structure.is_population[variable] && problem.model().kind != Kind::Map;
    let search = |(variable, (low, high)): (usize, Range)| {
        let reach = (3.0 * high).max(USUAL_REACH.min(SMALL_UNITS * high));
        match totals.ceiling(problem.start(), variable) {
            Some(ceiling) if has_amounts => (0.0, ceiling),
            _ if has_amounts && problem.model().kind != Kind::Generation => (0.0, reach),
            _ if keeps_sign(variable) && low >= 0.0 => (0.0, reach),
            _ => (-reach, reach),
        }
    };
    let ranges = ranges_around(problem, SEARCHED_RUNAWAY)
        .into_iter()
        .enumerate()
        .map(search);
    ranges
        .zip(variables)
        .map(|(range, variable)| variable.range.unwrap_or(range))
        .collect()
}

/// The ranges that the orbit covers before it fails, runs away or uses its small share of steps.
fn trial_ranges(problem: &Problem, runaway: f64) -> Vec<Range> {
    const STEPS: usize = 400;
    let rough = problem.with_tolerance(1e-5);
    let mut states = vec![problem.start().to_vec()];
    let until = horizon(problem);
    if problem.model().is_discrete() {
        let mut row = vec![0.0; problem.start().len() + problem.model().shows.len()];
        if let Ok(mut motion) = motion(&rough, until) {
            states.extend((1..=(until as usize).min(50)).map_while(|number| {
                motion
                    .observe(number as f64, &mut row)
                    .ok()
                    .map(|()| row.clone())
            }));
        }
    } else if let Ok(mut solver) = Solver::new(&rough, Variation::default()) {
        states.extend((0..STEPS).map_while(|_| {
            (solver.time() < until && solver.advance(until).is_ok()).then(|| solver.state())
        }));
    }
    let range = |variable: usize| {
        let values = || states.iter().map(|state| state[variable]);
        let (start, last) = (
            states[0][variable].abs().max(1.0),
            states[states.len() - 1][variable].abs(),
        );
        let earlier = states[(states.len() - 1) * 3 / 4][variable].abs();
        let is_climbing = last > 1.05 * earlier && values().all(|value| value.abs() <= last);
        let runs_away = last > runaway * start && is_climbing;
        range_of(
            values()
                .filter(|value| !runs_away || value.abs() <= 10.0 * start)
                .chain([0.0]),
        )
    };
    (0..problem.start().len()).map(range).collect()
}

/// The next of 1, 1.5, 2, 3, 4, 5, 6, 8 times a power of ten.
pub fn round_up(value: f64) -> f64 {
    if !value.is_normal() {
        return 1.0;
    }
    let power = 10f64.powf(value.log10().floor());
    let factor = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0]
        .into_iter()
        .find(|factor| factor * power >= value)
        .unwrap_or(10.0);
    crate::format::round_to(factor * power, 2).min(1e300)
}

/// The latest time at which an `at` event fires.
pub fn last_event(problem: &Problem) -> f64 {
    let model = problem.model();
    let calculate = model.calculator(problem.values());
    let timed = model
        .events
        .iter()
        .filter(|event| event.trigger == Trigger::At && model.kind == Kind::Flow);
    range_of(timed.map(|event| model.clock.elapsed(calculate(&event.term))))
        .1
        .max(0.0)
}

/// The model's own horizon, or one long enough for a dozen swings or for the orbit to settle.
pub fn horizon(problem: &Problem) -> f64 {
    let model = problem.model();
    if model.is_discrete() {
        return model.horizon.unwrap_or(50.0);
    }
    // From the declared values, so that the axis does not jump as a slider moves.
    model.horizon.unwrap_or_else(|| {
        *problem.system.derived("horizon", |_| {
            natural_horizon(&Problem::new(&problem.system))
        })
    })
}

fn natural_horizon(problem: &Problem) -> f64 {
    const USUAL: f64 = 100.0;
    const TURNS: usize = 24;
    const LONGEST: f64 = 1e6;
    let Ok(mut solver) = Solver::new(&problem.with_tolerance(1e-6), Variation::default()) else {
        return USUAL;
    };
    let mut trail = vec![(0.0, solver.state())];
    let mut ranges: Vec<Range> = solver
        .state()
        .into_iter()
        .map(|value| (value, value))
        .collect();
    let (mut turns, mut extremes) = (vec![0; ranges.len()], solver.state());
    let mut is_rising: Vec<bool> = (0..ranges.len())
        .map(|variable| solver.trend(variable) > 0.0)
        .collect();
    let most_steps = 400_000 / (100 + problem.start().len());
    while trail.len() < most_steps && solver.time() < LONGEST && !turns.contains(&TURNS) {
        // The cap keeps the samples dense enough to tell when the orbit came to rest.
        if solver.advance((1.3 * solver.time()).max(0.01)).is_err() {
            break;
        }
        let state = solver.state();
        for (variable, &value) in state.iter().enumerate() {
            ranges[variable] = super::widen(ranges[variable], value);
            let gain = if is_rising[variable] {
                value - extremes[variable]
            } else {
                extremes[variable] - value
            };
            let has_turned = gain < -0.02 * width(ranges[variable]);
            turns[variable] += usize::from(has_turned);
            is_rising[variable] ^= has_turned;
            extremes[variable] = if has_turned || gain > 0.0 {
                value
            } else {
                extremes[variable]
            };
        }
        trail.push((solver.time(), state));
    }
    let (end, last) = &trail[trail.len() - 1];
    let is_far = |state: &[f64]| {
        state
            .iter()
            .zip(last)
            .zip(&ranges)
            .any(|((x, last), &range)| (x - last).abs() > 0.01 * width(range))
    };
    let active = trail
        .iter()
        .rfind(|(_, state)| is_far(state))
        .map_or(0.0, |(time, _)| *time);
    let starts = &trail[0].1;
    let has_grown = |state: &[f64]| {
        state
            .iter()
            .zip(starts)
            .any(|(x, start)| x.abs() > 100.0 * start.abs().max(1.0))
    };
    let natural = match trail.iter().find(|(_, state)| has_grown(state)) {
        _ if turns.contains(&TURNS) => *end,
        Some((time, _)) if last.iter().any(|x| x.abs() > 1e20) => *time,
        _ if active == 0.0 || active > 0.5 * LONGEST => USUAL,
        _ => (1.5 * active).min(*end),
    };
    round_up(natural.max(1.5 * last_event(problem)))
}
