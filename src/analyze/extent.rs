//! Sensible ranges and horizons for a model that states none.

use super::field::Field;
use super::{Range, range_of, width};
use crate::language::{Kind, Trigger};
use crate::solve::{Problem, Solver, Variation, motion};

/// Where each variable is of interest: its declared range, or else the surroundings of a trial orbit.
pub fn variable_ranges(problem: &Problem) -> Vec<Range> {
    let variables = problem.model().variables();
    if let Some(declared) = variables.iter().map(|variable| variable.range).collect() {
        return declared;
    }
    let reached = trial_ranges(problem);
    let around = |(low, high): Range| {
        let reach = round_up(1.5 * low.abs().max(high.abs()));
        (if low < 0.0 || high == 0.0 { -reach } else { 0.0 }, reach)
    };
    variables.iter().zip(reached).map(|(variable, reached)| variable.range.unwrap_or_else(|| around(reached))).collect()
}

/// Where equilibria are sought: without a declared range, well beyond the orbit, and below zero unless it is a population.
pub fn search_ranges(problem: &Problem) -> Vec<Range> {
    let model = problem.model();
    let is_population = |variable: usize| {
        model.kind == Kind::Generation || (model.kind == Kind::Flow && Field::of(problem).is_population[variable])
    };
    let search = |(variable, range): (usize, Range)| {
        let reach = (3.0 * range.1).max(10.0);
        model.variables()[variable]
            .range
            .unwrap_or((if range.0 >= 0.0 && is_population(variable) { 0.0 } else { -reach }, reach))
    };
    variable_ranges(problem).into_iter().enumerate().map(search).collect()
}

/// The ranges that the orbit covers before it fails, runs away or uses its small share of steps.
fn trial_ranges(problem: &Problem) -> Vec<Range> {
    const STEPS: usize = 400;
    let rough = problem.with_tolerance(1e-5);
    let mut states = vec![problem.start().to_vec()];
    let until = horizon(problem);
    if problem.model().is_discrete() {
        let mut row = vec![0.0; problem.start().len() + problem.model().shows.len()];
        if let Ok(mut motion) = motion(&rough, until) {
            states.extend(
                (1..=(until as usize).min(50))
                    .map_while(|number| motion.observe(number as f64, &mut row).ok().map(|()| row.clone())),
            );
        }
    } else if let Ok(mut solver) = Solver::new(&rough, Variation::default()) {
        states.extend(
            (0..STEPS).map_while(|_| (solver.time() < until && solver.advance(until).is_ok()).then(|| solver.state())),
        );
    }
    let range = |variable: usize| {
        let values = || states.iter().map(|state| state[variable]);
        let (start, last) = (states[0][variable].abs().max(1.0), states[states.len() - 1][variable].abs());
        let runs_away = last > 1e8 * start && values().all(|value| value.abs() <= last);
        range_of(values().filter(|value| !runs_away || value.abs() <= 10.0 * start).chain([0.0]))
    };
    (0..problem.start().len()).map(range).collect()
}

/// The next of 1, 1.5, 2, 3, 4, 5, 6, 8 times a power of ten.
pub fn round_up(value: f64) -> f64 {
    if !value.is_normal() {
        return 1.0;
    }
    let power = 10f64.powf(value.log10().floor());
    let factor =
        [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0].into_iter().find(|factor| factor * power >= value).unwrap_or(10.0);
    crate::format::round_to(factor * power, 2).min(1e300)
}

/// The latest time at which an `at` event fires.
pub fn last_event(problem: &Problem) -> f64 {
    let model = problem.model();
    let calculate = model.calculator(problem.values());
    let timed = model.events.iter().filter(|event| event.trigger == Trigger::At && model.kind == Kind::Flow);
    range_of(timed.map(|event| calculate(&event.term))).1.max(0.0)
}

/// The model's own horizon, or one long enough for a dozen swings or for the orbit to settle.
pub fn horizon(problem: &Problem) -> f64 {
    let model = problem.model();
    if model.is_discrete() {
        return model.horizon.unwrap_or(50.0);
    }
    // From the declared values, so that the axis does not jump as a slider moves.
    model
        .horizon
        .unwrap_or_else(|| *problem.system.derived("horizon", |_| natural_horizon(&Problem::new(&problem.system))))
}

fn natural_horizon(problem: &Problem) -> f64 {
    const USUAL: f64 = 100.0;
    const TURNS: usize = 24;
    const LONGEST: f64 = 1e6;
    let Ok(mut solver) = Solver::new(&problem.with_tolerance(1e-6), Variation::default()) else { return USUAL };
    let mut trail = vec![(0.0, solver.state())];
    let mut ranges: Vec<Range> = solver.state().into_iter().map(|value| (value, value)).collect();
    let (mut turns, mut extremes) = (vec![0; ranges.len()], solver.state());
    let mut is_rising: Vec<bool> = (0..ranges.len()).map(|variable| solver.trend(variable) > 0.0).collect();
    let most_steps = 400_000 / (100 + problem.start().len());
    while trail.len() < most_steps && solver.time() < LONGEST && !turns.contains(&TURNS) {
        // The cap keeps the samples dense enough to tell when the orbit came to rest.
        if solver.advance((1.3 * solver.time()).max(0.01)).is_err() {
            break;
        }
        let state = solver.state();
        for (variable, &value) in state.iter().enumerate() {
            ranges[variable] = super::widen(ranges[variable], value);
            let gain = if is_rising[variable] { value - extremes[variable] } else { extremes[variable] - value };
            let has_turned = gain < -0.02 * width(ranges[variable]);
            turns[variable] += usize::from(has_turned);
            is_rising[variable] ^= has_turned;
            extremes[variable] = if has_turned || gain > 0.0 { value } else { extremes[variable] };
        }
        trail.push((solver.time(), state));
    }
    let (end, last) = &trail[trail.len() - 1];
    let is_far = |state: &[f64]| {
        state.iter().zip(last).zip(&ranges).any(|((x, last), &range)| (x - last).abs() > 0.01 * width(range))
    };
    let active = trail.iter().rfind(|(_, state)| is_far(state)).map_or(0.0, |(time, _)| *time);
    let starts = &trail[0].1;
    let has_grown = |state: &[f64]| state.iter().zip(starts).any(|(x, start)| x.abs() > 100.0 * start.abs().max(1.0));
    let natural = match trail.iter().find(|(_, state)| has_grown(state)) {
        _ if turns.contains(&TURNS) => *end,
        Some((time, _)) if last.iter().any(|x| x.abs() > 1e20) => *time,
        _ if active == 0.0 || active > 0.5 * LONGEST => USUAL,
        _ => (1.5 * active).min(*end),
    };
    round_up(natural.max(1.5 * last_event(problem)))
}
