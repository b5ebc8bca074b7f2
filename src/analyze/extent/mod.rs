//! Ranges and times for a model that states none.
//!
//! What is searched comes from a short trial orbit: ranges here, and time in `horizon`. The commands
//! depend on these. What is shown is chosen apart from them:
//!
//! | Module | Job |
//! |---|---|
//! | `series` | One variable against time: its peaks, its attractor, its runaway |
//! | `shown` | How much of it an axis shows |
//! | `framing` | The axes of a view of the states |
//! | `sizes` | Which variables can share an axis |
//! | `survey` | A first look at a model, for its views, their length of time, and its sliders |

pub mod framing;
mod horizon;
mod series;
mod shown;
mod sizes;
mod survey;

pub use self::horizon::{horizon, last_event};
pub use self::series::Series;
pub use self::shown::{DWARFING_IN_PLANE, DWARFING_IN_TIME, Omission, Shown};
pub use self::sizes::{is_flattened, is_nearly_level, joined, like_sizes};
pub use self::survey::{Course, READABLE_STEPS, Survey};
use super::structure::{Structure, has_amounts};
use super::totals::Totals;
use super::{Range, range_of, reach};
use crate::format::round_to;
use crate::language::{Model, Time};
use crate::solve::{self, Problem, RunOptions};

/// An orbit that is still climbing this many times above its start has run away. A plot shows most
/// of such a climb, but as a scale for equilibria it is useless much sooner.
const PLOTTED_RUNAWAY: f64 = 1e8;
const SEARCHED_RUNAWAY: f64 = 1e2;
/// It is still climbing if it has grown by this factor in the last quarter of its steps.
const CLIMBING: f64 = 1.05;
/// Of an orbit that runs away, the range covers this many times the start.
const RANGE_OF_RUNAWAY: f64 = 10.0;
/// A plotted range is this multiple of what the orbit reaches, and a searched one this multiple of
/// that.
const PLOTTED_ROOM: f64 = 1.5;
const SEARCHED_ROOM: f64 = 3.0;
/// A model without units has its equilibria within this distance of zero, however small its orbit
/// is…
const USUAL_REACH: f64 = 10.0;
/// …but an orbit this many times smaller is taken to be in small units.
const SMALL_UNITS: f64 = 100.0;
/// The trial runs on every change of a slider, so it is rough and short.
const TRIAL_TOLERANCE: f64 = 1e-5;
const TRIAL_STEPS: usize = 400;
const TRIAL_ITERATES: usize = 50;
/// Leaves room to widen a range without overflow.
const LARGEST_ROUND_NUMBER: f64 = 1e300;

/// Where each variable is of interest: its declared range, or else the surroundings of a trial
/// orbit.
pub fn variable_ranges(problem: &Problem) -> Vec<Range> {
    ranges_around(problem, PLOTTED_RUNAWAY)
}

/// Where equilibria are sought most closely. Without a declared range that is well beyond the
/// orbit, up to what a conserved total allows, and below zero unless the variable is an amount.
pub fn search_ranges(problem: &Problem) -> Vec<Range> {
    let model = problem.model();
    if let Some(declared) = all_declared(model) {
        return declared;
    }
    let structure = Structure::of(problem);
    let totals = Totals::of(problem);
    let has_amounts = has_amounts(problem);

    let around = ranges_around(problem, SEARCHED_RUNAWAY);
    declared_or(model, |variable| {
        let (low, high) = around[variable];
        if has_amounts && let Some(ceiling) = totals.ceiling(problem.start(), variable) {
            return (0.0, ceiling);
        }
        let reach = (SEARCHED_ROOM * high).max(USUAL_REACH.min(SMALL_UNITS * high));
        let is_amount = has_amounts && !model.abilities().has_seasons;
        let keeps_sign = structure.is_population[variable] && populations_keep_sign(model);
        if is_amount || (keeps_sign && low >= 0.0) {
            (0.0, reach)
        } else {
            (-reach, reach)
        }
    })
}

/// A factor of its own rate keeps its sign. A factor of its own next value need not.
fn populations_keep_sign(model: &Model) -> bool {
    match model.time() {
        Time::Continuous => true,
        Time::Discrete => model.abilities().has_seasons,
    }
}

fn all_declared(model: &Model) -> Option<Vec<Range>> {
    model
        .variables()
        .iter()
        .map(|variable| variable.range)
        .collect()
}

fn declared_or(model: &Model, otherwise: impl Fn(usize) -> Range) -> Vec<Range> {
    let variables = model.variables().iter().enumerate();
    variables
        .map(|(index, variable)| variable.range.unwrap_or_else(|| otherwise(index)))
        .collect()
}

fn ranges_around(problem: &Problem, runaway: f64) -> Vec<Range> {
    if let Some(declared) = all_declared(problem.model()) {
        return declared;
    }
    let rows = trial_orbit(problem);
    let totals = Totals::of(problem);
    let are_shares = totals.shared().next().is_some() && has_amounts(problem);

    declared_or(problem.model(), |variable| {
        let values: Vec<f64> = rows.iter().map(|row| row[variable]).collect();
        let (low, high) = range_before_runaway(&values, runaway);
        let reach = round_up(PLOTTED_ROOM * reach((low, high)));
        if are_shares && let Some(ceiling) = totals.ceiling(problem.start(), variable) {
            let top = if high > 0.0 {
                reach.min(ceiling)
            } else {
                ceiling
            };
            return (0.0, top);
        }
        if low < 0.0 || high == 0.0 {
            (-reach, reach)
        } else {
            (0.0, reach)
        }
    })
}

/// The start, and the row after each step until the orbit fails or has used its few steps.
fn trial_orbit(problem: &Problem) -> Vec<Vec<f64>> {
    let model = problem.model();
    let until = model.time().floor(horizon(problem));
    let most_steps = match model.time() {
        Time::Continuous => TRIAL_STEPS,
        Time::Discrete => TRIAL_ITERATES,
    };

    let mut rows = vec![problem.start().to_vec()];
    let rough = problem.with_tolerance(TRIAL_TOLERANCE);
    let Ok(mut system) = solve::start(&rough, RunOptions::until(until)) else {
        return rows;
    };
    while rows.len() <= most_steps && system.time() < until {
        let mut row = vec![0.0; model.dimension() + model.shows.len()];
        if system.advance(until).is_err() || system.observe(system.time(), &mut row).is_err() {
            break;
        }
        rows.push(row);
    }
    rows
}

/// The range of zero and of one variable's values, without the climb of an orbit that runs away.
fn range_before_runaway(values: &[f64], runaway: f64) -> Range {
    let start = values[0].abs().max(1.0);
    let last = values[values.len() - 1].abs();
    let earlier = values[(values.len() - 1) * 3 / 4].abs();
    let is_climbing = last > CLIMBING * earlier && values.iter().all(|value| value.abs() <= last);
    let runs_away = last > runaway * start && is_climbing;

    let is_kept = |value: &f64| !runs_away || value.abs() <= RANGE_OF_RUNAWAY * start;
    range_of(values.iter().copied().filter(is_kept).chain([0.0]))
}

/// The next of 1, 1.5, 2, 3, 4, 5, 6, 8 times a power of ten.
pub fn round_up(value: f64) -> f64 {
    if !value.is_normal() {
        return 1.0;
    }
    let power = 10f64.powf(value.log10().floor());
    let mut factors = [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0].into_iter();
    let factor = factors
        .find(|factor| factor * power >= value)
        .unwrap_or(10.0);
    round_to(factor * power, 2).min(LARGEST_ROUND_NUMBER)
}
