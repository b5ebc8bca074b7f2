//! Newton's method from many seeds, keeping each root once.
//!
//! A model can be any formula, so no method finds all its roots for certain. Newton's method is
//! cheap enough to be tried from hundreds of seeds at every move of a slider.

use std::cmp::Ordering;

use super::caveat::{Caveat, MOST_EQUILIBRIA};
use super::seeds::{self, MANY_VARIABLES};
use super::{Effort, distant};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::tolerance::{ZERO_SHARE, is_near};
use crate::analyze::{Outcome, Range, is_in_ranges, widths};
use crate::format::round_to;

/// Of the roots beyond the ranges, which serve only as hints.
const MOST_OUTSIDE: usize = 30;
/// Only this many roots have seeds put beside them.
const MOST_RESEEDED: usize = 20;
/// The solver's tolerance for the generations on which seeds are first tried.
const ROUGH_TOLERANCE: f64 = 1e-6;
/// The relative error that is allowed for in a simple root.
const SIMPLE_ROOT_ERROR: f64 = 1e-9;
/// A multiple root is located far less sharply. Two results this close are one root if the model is
/// also at rest between them.
const MULTIPLE_ROOT_ERROR: f64 = 1e-3;
/// Where that is tested: off the middle, at which symmetry may put a third root.
const BETWEEN: f64 = 0.43;
/// States are sorted by this many digits, so that rounding errors in one variable do not decide the
/// order in the next.
const SORTED_DIGITS: usize = 9;

/// The equilibria's states alone, in ascending order, and what the list leaves out.
pub fn search(
    steady: &mut SteadyEquations,
    ranges: &[Range],
) -> Outcome<(Vec<Vec<f64>>, Option<Caveat>)> {
    search_with(steady, ranges, &[], Effort::full(&steady.problem))
}

/// [`search`] with this effort, and from the `guesses` too, which may lie beyond the ranges.
pub fn search_with(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    guesses: &[Vec<f64>],
    effort: Effort,
) -> Outcome<(Vec<Vec<f64>>, Option<Caveat>)> {
    let (near, mut hints): (Vec<_>, Vec<_>) = guesses
        .iter()
        .cloned()
        .partition(|guess| is_nearly_inside(guess, ranges));
    let mut seeds = first_seeds(steady, ranges, 1, effort);
    seeds.extend(near);
    let found = search_from(steady, ranges, seeds, effort)?;
    let mut states = found.inside;
    if found.caveat.is_none() {
        hints.extend(found.outside);
        add_distant(steady, ranges, hints, effort, &mut states)?;
    }
    sort(&mut states);
    Ok((states, found.caveat))
}

fn add_distant(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    hints: Vec<Vec<f64>>,
    effort: Effort,
    states: &mut Vec<Vec<f64>>,
) -> Outcome<()> {
    let far = distant::search(steady, ranges, states, hints, effort)?;
    if far.is_empty() || !effort.looks_far {
        states.extend(far);
        return Ok(());
    }

    // They show the scale of a variable that the orbit did not, so others like them are worth a
    // close look.
    let wider = distant::widened(&steady.problem, ranges, &far);
    states.extend(far);
    let seeds = first_seeds(steady, &wider, 1, effort);
    let again = search_from(steady, &wider, seeds, effort)?;
    let hints = [again.inside, again.outside].concat();
    let more = distant::search(steady, &wider, states, hints, effort)?;
    states.extend(more);
    Ok(())
}

pub fn sort(states: &mut [Vec<f64>]) {
    let key =
        |state: &[f64]| -> Vec<f64> { state.iter().map(|&x| round_to(x, SORTED_DIGITS)).collect() };
    states.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
}

#[derive(Default)]
pub struct Found {
    pub inside: Vec<Vec<f64>>,
    /// Some roots beyond the ranges that Newton's method came upon.
    pub outside: Vec<Vec<f64>>,
    pub caveat: Option<Caveat>,
}

/// `period` is that of `steady`.
pub fn search_within(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    period: usize,
) -> Outcome<Found> {
    let effort = Effort::full(&steady.problem);
    let seeds = first_seeds(steady, ranges, period, effort);
    search_from(steady, ranges, seeds, effort)
}

/// The last seed is tried first.
fn search_from(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    mut seeds: Vec<Vec<f64>>,
    effort: Effort,
) -> Outcome<Found> {
    let sizes = widths(ranges);
    let mut found = Found::default();
    if ranges.len() > MANY_VARIABLES {
        found.caveat = Some(Caveat::ManyVariables);
    }

    while let Some(seed) = seeds.pop() {
        steady.problem.cancel.check()?;
        let Ok(mut state) = steady.refine(&seed, &sizes) else {
            continue;
        };
        let mut is_inside = is_nearly_inside(&state, ranges);
        if let Some(exact) = with_exact_zeros(steady, &state, &sizes) {
            is_inside |= is_in_ranges(&exact, ranges);
            state = exact;
        }

        if !is_inside {
            let has_room = found.outside.len() < MOST_OUTSIDE;
            if has_room && !is_among(&found.outside, &state, steady, &sizes) {
                found.outside.push(state);
            }
            continue;
        }
        if is_among(&found.inside, &state, steady, &sizes) {
            continue;
        }
        if found.inside.len() == MOST_EQUILIBRIA {
            found.caveat = Some(Caveat::TooMany);
            break;
        }
        if effort.looks_beside && found.inside.len() < MOST_RESEEDED {
            seeds.extend(seeds::beside(steady, &state, &sizes));
        }
        found.inside.push(state);
    }
    Ok(found)
}

fn first_seeds(
    steady: &SteadyEquations,
    ranges: &[Range],
    period: usize,
    effort: Effort,
) -> Vec<Vec<f64>> {
    let problem = &steady.problem;
    let seeds = if let [variable] = *steady.totals.free() {
        seeds::along_line(steady, ranges[variable], period)
    } else {
        let mut seeds = seeds::in_boxes(problem, ranges, effort);
        seeds.extend(seeds::scattered(problem, ranges, effort));
        seeds
    };

    if problem.model().abilities().has_seasons && problem.tolerance < ROUGH_TOLERANCE {
        // Most of Newton's steps, and all of those from hopeless seeds, can be taken on cheap
        // generations.
        let mut rough = SteadyEquations::new(&problem.with_tolerance(ROUGH_TOLERANCE), period);
        let sizes = widths(ranges);
        let refine = |seed: &Vec<f64>| rough.refine(seed, &sizes).ok();
        return seeds.iter().filter_map(refine).collect();
    }
    seeds
}

/// A root on the edge of a range counts, on whichever side its error puts it.
fn is_nearly_inside(state: &[f64], ranges: &[Range]) -> bool {
    state.iter().zip(ranges).all(|(&x, &(low, high))| {
        x >= low - SIMPLE_ROOT_ERROR * low.abs() && x <= high + SIMPLE_ROOT_ERROR * high.abs()
    })
}

/// The root with its tiny values set to zero, if it has any and is then still a root.
fn with_exact_zeros(
    steady: &mut SteadyEquations,
    state: &[f64],
    sizes: &[f64],
) -> Option<Vec<f64>> {
    let mut exact = state.to_vec();
    for (x, size) in exact.iter_mut().zip(sizes) {
        if x.abs() < ZERO_SHARE * size {
            *x = 0.0;
        }
    }
    (exact != state && steady.is_at_rest(&exact)).then_some(exact)
}

fn is_among(
    known: &[Vec<f64>],
    state: &[f64],
    steady: &mut SteadyEquations,
    sizes: &[f64],
) -> bool {
    for other in known {
        if is_near(other, state, sizes, SIMPLE_ROOT_ERROR) {
            return true;
        }
        if is_near(other, state, sizes, MULTIPLE_ROOT_ERROR) {
            let pairs = other.iter().zip(state);
            let between: Vec<f64> = pairs.map(|(a, b)| a + BETWEEN * (b - a)).collect();
            if steady.is_at_rest(&between) {
                return true;
            }
        }
    }
    false
}
