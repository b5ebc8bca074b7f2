//! Ranges for the sliders that declare none, where twice the value is not the natural one.

use super::Survey;
use crate::analyze::extent::round_up;
use crate::analyze::structure::{Detached, Structure, has_amounts, start_sizes};
use crate::analyze::totals::Totals;
use crate::analyze::{Scale, range_of, reach};
use crate::format::round_to;
use crate::solve::Problem;

/// A positive parameter up to this size is known by its order of magnitude,
const SMALL: f64 = 0.05;
/// and so is one up to this size that sets the pace of a whole variable, as ε does.
const SMALL_FOR_PACE: f64 = 0.2;
/// Its slider reaches at least this factor to each side, but not beyond one.
const LOG_FACTOR: f64 = 30.0;
/// A start this many times below its variable's size is a seed, with a logarithmic slider.
const SEED_FACTOR: f64 = 300.0;
/// Rates that should be in proportion may differ by this share, for rounding.
const ROUNDING: f64 = 1e-9;
/// The solver may take an amount this share of its size below zero.
const UNDERSHOOT: f64 = 1e-14;
/// Each test of a parameter evaluates all rates, so only so many parameters are tested.
const MOST_TESTED: usize = 200;
/// The step by which a parameter at zero is moved, to see how much the rates depend on it.
const PROBING_STEP: f64 = 1e-6;

impl Survey {
    /// The quantities for which a better slider is known, each with its scale.
    pub fn sliders(&self, problem: &Problem) -> Vec<(usize, Scale)> {
        let model = problem.model();
        let totals = Totals::of(problem);
        let are_amounts = self.has_amounts(problem);

        let mut scales = Vec::new();
        for (quantity, declared) in model.quantities.iter().enumerate() {
            if declared.range.is_some() || declared.log {
                continue;
            }
            let scale = match quantity.checked_sub(model.param_count) {
                None => of_parameter(problem, quantity),
                Some(variable) => {
                    let ceiling = totals.ceiling(problem.start(), variable);
                    self.of_start(problem, variable, are_amounts, ceiling)
                }
            };
            let is_usable = |scale: &Scale| (scale.high - scale.low).is_normal();
            scales.extend(scale.filter(is_usable).map(|scale| (quantity, scale)));
        }
        scales
    }

    /// By the form of the equations, or because the orbit moves and stays at zero or above.
    fn has_amounts(&self, problem: &Problem) -> bool {
        let variables = &self.columns[..problem.model().dimension()];
        let moves = variables.iter().any(|own| own.varies);
        let mut sized = variables.iter().zip(start_sizes(problem));
        let keeps_sign = sized.all(|(own, size)| own.visited.0 >= -UNDERSHOOT * size);
        has_amounts(problem) || (moves && keeps_sign)
    }

    fn of_start(
        &self,
        problem: &Problem,
        variable: usize,
        are_amounts: bool,
        ceiling: Option<f64>,
    ) -> Option<Scale> {
        let start = problem.model().variables()[variable].default;
        let visited = self.columns[variable].visited;
        let is_population = Structure::of(problem).is_population[variable];
        let is_amount = start >= 0.0 && (are_amounts || (is_population && visited.0 >= 0.0));

        let mut size = reach(visited).max(2.0 * start.abs());
        if start == 0.0 && (self.is_cut_short || (size == 0.0 && is_amount)) {
            // One that is absent, or yet to arrive, would be about as plentiful as the others.
            size = size.max(start_sizes(problem)[variable]);
        }
        if !size.is_normal() {
            return None;
        }
        let top = match ceiling {
            Some(ceiling) if start == 0.0 && is_amount => round_to(ceiling, 6),
            Some(_) | None => round_up(size),
        };

        Some(if start > 0.0 && is_amount && size > SEED_FACTOR * start {
            Scale::new((decade_below(start / 10.0), top), true)
        } else if is_amount || (start > 0.0 && visited.0 >= 0.0) {
            Scale::linear((0.0, top))
        } else {
            Scale::linear((-top, top))
        })
    }
}

fn of_parameter(problem: &Problem, param: usize) -> Option<Scale> {
    let value = problem.model().quantities[param].default;
    let can_test = param < MOST_TESTED && !problem.model().abilities().has_seasons;
    if value == 0.0 && can_test {
        let top = round_up(size_that_matters(problem, param)?);
        return (top > 1.0).then_some(Scale::linear((-top, top)));
    }

    let is_pace = || can_test && value <= SMALL_FOR_PACE && sets_a_pace(problem, param, value);
    if !(value.is_normal() && value > 0.0 && (value <= SMALL || is_pace())) {
        return None;
    }
    let low = decade_below(value / LOG_FACTOR);
    let high = 1.0 / decade_below(1.0 / (value * LOG_FACTOR));
    Some(Scale::new((low, round_to(high.min(1.0), 1)), true))
}

fn decade_below(value: f64) -> f64 {
    round_to(10f64.powf(value.log10().floor()), 1)
}

/// Whether the parameter is a factor or a divisor of a whole rate.
fn sets_a_pace(problem: &Problem, param: usize, value: f64) -> bool {
    // Each variable gets another share of its size, since rates often vanish at the start.
    let sizes = start_sizes(problem).into_iter().enumerate();
    let state: Vec<f64> = sizes
        .map(|(index, size)| size * (0.6 + 0.3 / (1.7 + index as f64)))
        .collect();
    let (once, _) = changes(&problem.with(param, value), &state);
    let (twice, _) = changes(&problem.with(param, 2.0 * value), &state);
    let mut ratios = once.iter().zip(twice).map(|(once, twice)| twice / once);
    ratios.any(|ratio| (ratio - 2.0).abs() < ROUNDING || (ratio - 0.5).abs() < ROUNDING)
}

/// The value at which a parameter that is zero would weigh as much as the other terms of a rate,
/// if it acts on them in proportion, as an input does.
fn size_that_matters(problem: &Problem, param: usize) -> Option<f64> {
    let (before, gross) = changes(&problem.with(param, 0.0), problem.start());
    let (after, _) = changes(&problem.with(param, PROBING_STEP), problem.start());
    let sizes = (0..before.len()).map(|index| {
        let slope = (after[index] - before[index]) / PROBING_STEP;
        gross[index] / slope.abs()
    });
    let (least, _) = range_of(sizes);
    if !least.is_normal() {
        return None;
    }

    let (far, _) = changes(&problem.with(param, least), problem.start());
    let is_in_proportion = (0..before.len()).all(|index| {
        let foreseen = (after[index] - before[index]) / PROBING_STEP * least;
        (far[index] - before[index] - foreseen).abs() <= foreseen.abs() / 2.0
    });
    is_in_proportion.then_some(least)
}

/// Each variable's rate at a state, with its past at rest, and the size of the terms in each.
fn changes(problem: &Problem, state: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let structure = Structure::of(problem);
    let mut inputs = [&[0.0], state].concat();
    inputs.extend(structure.detached.iter().map(|input| match *input {
        Detached::Lagged(variable) => state[variable],
        Detached::Switch => 1.0,
    }));
    let mut outputs = vec![0.0; 2 * state.len()];
    let mut evaluator = structure.changes.evaluator(problem.values());
    evaluator.eval(&inputs, &mut outputs);
    let gross = outputs.split_off(state.len());
    (outputs, gross)
}
