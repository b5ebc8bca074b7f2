//! Equilibria far from the orbit, in variables that declare no range.
//!
//! A range that is guessed from one orbit says little about them: prey held down by a predator
//! never comes near its carrying capacity. Without this search, what is found would depend on the
//! units. It is Newton's method from a few seeds over many orders of magnitude, with the length of
//! its steps scaled to the point that it has reached.

use super::{Effort, communities, seeds};
use crate::analyze::steady::{NewtonFailure, SteadyEquations};
use crate::analyze::structure::has_amounts;
use crate::analyze::tolerance::{ZERO_SHARE, is_near};
use crate::analyze::totals::Slice;
use crate::analyze::{Outcome, Range, is_in_ranges, reach, widen, width};
use crate::solve::Problem;

/// How many orders of magnitude beyond a range are searched.
const DECADES: f64 = 6.0;
const SEEDS_PER_VARIABLE: usize = 12;
const MOST_VARIABLES: usize = 8;
/// More than this are the endless equilibria of an angle or a continuum, of which the ranges show
/// enough.
const MOST_DISTANT: usize = 8;
/// A range that holds a distant value reaches this many times as far.
const ROOM: f64 = 3.0;
/// Roots that differ by less than this share are one.
const SAME_ROOT: f64 = 1e-6;

/// The ranges with room for these equilibria, in the variables that declare none.
pub fn widened(problem: &Problem, ranges: &[Range], states: &[Vec<f64>]) -> Vec<Range> {
    let mut ranges = ranges.to_vec();
    for variable in open_variables(problem) {
        for state in states {
            ranges[variable] = widen(ranges[variable], ROOM * state[variable]);
        }
    }
    ranges
}

/// Those that are not among `known`, from the `hints` and from seeds of its own.
pub fn search(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    known: &[Vec<f64>],
    hints: Vec<Vec<f64>>,
    effort: Effort,
) -> Outcome<Vec<Vec<f64>>> {
    let problem = &steady.problem;
    let is_costly = problem.model().abilities().has_seasons || ranges.len() > MOST_VARIABLES;
    if is_costly || open_variables(problem).is_empty() {
        return Ok(Vec::new());
    }
    let bounds = bounds(problem, ranges);

    let mut seeds = hints;
    if effort.looks_far {
        seeds.extend(communities::seeds(steady, ranges, known));
        if let [range] = *ranges {
            seeds.extend(scan(&steady.problem, range, bounds[0]));
        } else {
            seeds.extend(scattered(ranges, &bounds, effort.draw));
        }
    } else {
        seeds.retain(|hint| is_in_ranges(hint, &bounds));
    }

    let mut found: Vec<Vec<f64>> = Vec::new();
    for seed in seeds {
        steady.problem.cancel.check()?;
        let Ok(state) = converge(steady, seed, ranges) else {
            continue;
        };
        let sizes = sizes_at(&state, ranges);
        let is_same = |other: &Vec<f64>| is_near(other, &state, &sizes, SAME_ROOT);
        let is_new = !known.iter().chain(&found).any(is_same);
        if is_new && is_in_ranges(&state, &bounds) && is_isolated(steady, &state, &sizes) {
            found.push(state);
        }
        if found.len() > MOST_DISTANT {
            return Ok(Vec::new());
        }
    }
    Ok(found)
}

/// The variables that declare no range.
fn open_variables(problem: &Problem) -> Vec<usize> {
    let variables = problem.model().variables();
    (0..variables.len())
        .filter(|&variable| variables[variable].range.is_none())
        .collect()
}

/// How far the search goes in each variable.
fn bounds(problem: &Problem, ranges: &[Range]) -> Vec<Range> {
    let has_amounts = has_amounts(problem);
    let mut bounds = ranges.to_vec();
    for variable in open_variables(problem) {
        let (low, _) = ranges[variable];
        let far = reach(ranges[variable]) * 10f64.powf(DECADES);
        let can_be_negative = low < 0.0 && !has_amounts;
        bounds[variable] = (if can_be_negative { -far } else { low }, far);
    }
    bounds
}

/// The widths of ranges that would hold `state`.
fn sizes_at(state: &[f64], ranges: &[Range]) -> Vec<f64> {
    let size = |(x, &range): (&f64, &Range)| width(range).max(ROOM * x.abs());
    state.iter().zip(ranges).map(size).collect()
}

/// Newton's method in rounds, each of which takes its sizes from where it starts.
fn converge(
    steady: &mut SteadyEquations,
    mut state: Vec<f64>,
    ranges: &[Range],
) -> Result<Vec<f64>, NewtonFailure> {
    const ROUNDS: usize = 4;

    for _ in 0..ROUNDS {
        let sizes = sizes_at(&state, ranges);
        match steady.refine(&state, &sizes) {
            // Again at its own sizes, which decide what is rounded to zero.
            Ok(root) => return steady.refine(&root, &sizes_at(&root, ranges)),
            Err(_) => state = steady.newton_image(&state, &sizes)?,
        }
    }
    Err(NewtonFailure::NotConverged)
}

/// Far out, a rate can vanish by underflow or be lost in rounding. A true root draws Newton's
/// method back to itself.
fn is_isolated(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
    /// Each variable in turn is moved by this share of itself…
    const DISPLACEMENT: f64 = 1e-3;
    /// …and must come back to within this share.
    const RETURN: f64 = 1e-7;

    // A range can be far too wide to show whether the steps are still shrinking.
    let mut own_sizes = sizes.to_vec();
    let nonzero: Vec<usize> = (0..state.len()).filter(|&at| state[at] != 0.0).collect();
    for &variable in &nonzero {
        own_sizes[variable] = state[variable].abs().max(ZERO_SHARE * sizes[variable]);
    }

    nonzero.into_iter().all(|variable| {
        let mut beside = state.to_vec();
        beside[variable] *= 1.0 + DISPLACEMENT;
        let back = steady.refine(&beside, &own_sizes);
        back.is_ok_and(|back| is_near(&back, state, sizes, RETURN))
    })
}

/// Seeded points spread over the orders of magnitude, many with variables at zero.
fn scattered(ranges: &[Range], bounds: &[Range], draw: u64) -> Vec<Vec<f64>> {
    let mut random = fastrand::Rng::with_seed(draw + 1);
    let mut coordinate = |(&range, &bound): (&Range, &Range)| {
        let is_negative = bound.0 < 0.0 && random.bool();
        let sign = if is_negative { -1.0 } else { 1.0 };
        let value = match random.u8(0..4) {
            0 => 0.0,
            1 => range.0 + width(range) * random.f64(),
            _ => sign * reach(range) * 10f64.powf(DECADES * random.f64().powi(2)),
        };
        value.clamp(bound.0, bound.1)
    };
    (0..SEEDS_PER_VARIABLE * ranges.len())
        .map(|_| ranges.iter().zip(bounds).map(&mut coordinate).collect())
        .collect()
}

/// With one variable: the changes of sign on a geometric grid, outward from each end of the range.
fn scan(problem: &Problem, range: Range, bound: Range) -> Vec<Vec<f64>> {
    const INTERVALS: u32 = 240;

    let slice = Slice::held(problem.start(), &[0]);
    let mut found = Vec::new();
    for (near, far) in [(range.0, bound.0), (range.1, bound.1)] {
        if near == far {
            continue;
        }
        let xs: Vec<f64> = (0..=INTERVALS)
            .map(|at| near * (far / near).powf(f64::from(at) / f64::from(INTERVALS)))
            .collect();
        let residuals = seeds::residuals_along(problem, &slice, 1, &xs);
        for (pair, &x) in residuals.windows(2).zip(&xs) {
            if pair[0] * pair[1] < 0.0 || pair[0] == 0.0 {
                found.push(vec![x]);
            }
        }
    }
    found
}
