//! Equilibria far from the orbit, in variables that declare no range.
//!
//! A range that is guessed from one orbit says little about them: prey held down by a predator never comes near its
//! carrying capacity. Without this search, what is found would depend on the units.

use nalgebra::{DMatrix, DVector};

use super::is_near;
use crate::analyze::Outcome;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::structure::{Structure, has_amounts};
use crate::analyze::totals::Slice;
use crate::analyze::{Range, curve, reach, widen, width};
use crate::language::Kind;
use crate::solve::Problem;

/// How many orders of magnitude beyond a range are searched.
const DECADES: f64 = 6.0;
const SEEDS_PER_VARIABLE: usize = 12;
const MOST_VARIABLES: usize = 8;
/// More than this are the endless equilibria of an angle or a continuum, of which the ranges show enough.
const MOST_DISTANT: usize = 8;
/// Each round of Newton's method takes its sizes from where the last one ended.
const ROUNDS: usize = 4;

/// The ranges with room for these equilibria, in the variables that declare none.
pub fn widened(problem: &Problem, ranges: &[Range], states: &[Vec<f64>]) -> Vec<Range> {
    let widened =
        |(variable, &range): (usize, &Range)| match problem.model().variables()[variable].range {
            Some(_) => range,
            None => states
                .iter()
                .map(|state| 3.0 * state[variable])
                .fold(range, widen),
        };
    ranges.iter().enumerate().map(widened).collect()
}

/// Those that are not among `known`, from the `hints` and from seeds of its own.
pub fn search(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    known: &[Vec<f64>],
    hints: Vec<Vec<f64>>,
) -> Outcome<Vec<Vec<f64>>> {
    let problem = steady.problem.clone();
    let model = problem.model();
    let is_open: Vec<bool> = model
        .variables()
        .iter()
        .map(|variable| variable.range.is_none())
        .collect();
    if !is_open.contains(&true) || model.kind == Kind::Generation || ranges.len() > MOST_VARIABLES {
        return Ok(Vec::new());
    }
    let is_amount = has_amounts(&problem);
    let widened = |(&(low, high), &is_open): (&Range, &bool)| {
        let far = reach((low, high)) * 10f64.powf(DECADES);
        match is_open {
            false => (low, high),
            true if low < 0.0 && !is_amount => (-far, far),
            true => (low, far),
        }
    };
    let bounds: Vec<Range> = ranges.iter().zip(&is_open).map(widened).collect();
    let is_within = |state: &[f64], ranges: &[Range]| {
        state
            .iter()
            .zip(ranges)
            .all(|(x, r)| (r.0..=r.1).contains(x))
    };
    let mut found: Vec<Vec<f64>> = Vec::new();
    let seeds = [
        hints,
        communities(steady, ranges, known),
        seeds(steady, ranges, &bounds),
    ]
    .concat();
    for seed in seeds {
        problem.cancel.check()?;
        let Some(state) = converge(steady, seed, ranges) else {
            continue;
        };
        let sizes = sizes_at(&state, ranges);
        let is_new = !known
            .iter()
            .chain(&found)
            .any(|other| is_near(other, &state, &sizes, 1e-6));
        if is_new && is_within(&state, &bounds) && is_isolated(steady, &state, &sizes) {
            found.push(state);
        }
        if found.len() > MOST_DISTANT {
            return Ok(Vec::new());
        }
    }
    Ok(found)
}

fn sizes_at(state: &[f64], ranges: &[Range]) -> Vec<f64> {
    state
        .iter()
        .zip(ranges)
        .map(|(x, &range)| width(range).max(3.0 * x.abs()))
        .collect()
}

fn converge(
    steady: &mut SteadyEquations,
    mut state: Vec<f64>,
    ranges: &[Range],
) -> Option<Vec<f64>> {
    for _ in 0..ROUNDS {
        let sizes = sizes_at(&state, ranges);
        if let Some(root) = steady.refine(&state, &sizes) {
            // Again at its own sizes, which decide what is rounded to zero.
            return steady.refine(&root, &sizes_at(&root, ranges));
        }
        state = steady.newton_image(&state, &sizes)?;
    }
    None
}

/// Far out, a rate can vanish by underflow or be lost in rounding. A true root draws Newton's method back to itself.
fn is_isolated(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
    // Its own sizes, for a range can be far too wide to show whether the steps are still shrinking.
    let own: Vec<f64> = state
        .iter()
        .zip(sizes)
        .map(|(&x, &size)| {
            if x == 0.0 {
                size
            } else {
                x.abs().max(1e-12 * size)
            }
        })
        .collect();
    (0..state.len())
        .filter(|&variable| state[variable] != 0.0)
        .all(|variable| {
            let mut beside = state.to_vec();
            beside[variable] *= 1.0 + 1e-3;
            steady
                .refine(&beside, &own)
                .is_some_and(|back| is_near(&back, state, sizes, 1e-7))
        })
}

/// For each set of populations, where their growth per head is zero while the others are absent. Per head, Newton's
/// method is not drawn to extinction, and a density that enters linearly is found at once in any unit.
fn communities(
    steady: &mut SteadyEquations,
    ranges: &[Range],
    known: &[Vec<f64>],
) -> Vec<Vec<f64>> {
    const MOST_POPULATIONS: usize = 5;
    let is_population = Structure::of(&steady.problem).is_population.clone();
    let populations: Vec<usize> = steady
        .totals
        .free()
        .iter()
        .copied()
        .filter(|&at| is_population[at])
        .collect();
    if populations.len() > MOST_POPULATIONS {
        return Vec::new();
    }
    let mut guesses = [0.003, 0.03, 0.3]
        .map(|share| {
            ranges
                .iter()
                .map(|range| share * range.1)
                .collect::<Vec<f64>>()
        })
        .to_vec();
    // The range of a species that the orbit lacks is a blind guess. Its level at other equilibria is a better one, and
    // its unit may be far smaller.
    let level = |at: usize| {
        known
            .iter()
            .map(|state| state[at])
            .filter(|&x| x > 0.0)
            .reduce(f64::max)
    };
    guesses.push(
        (0..ranges.len())
            .map(|at| level(at).map_or(guesses[1][at], |level| 0.7 * level))
            .collect(),
    );
    let start = steady.problem.start();
    for factor in [1e-3, 1e-6, 1e-9]
        .into_iter()
        .filter(|_| start.contains(&0.0))
    {
        let smaller =
            |(&guess, &start): (&f64, &f64)| if start == 0.0 { factor * guess } else { guess };
        guesses.push(guesses[1].iter().zip(start).map(smaller).collect());
    }
    let mut found = Vec::new();
    for members in 1..1usize << populations.len() {
        for guess in &guesses {
            let mut state = guess.clone();
            let (present, absent): (Vec<_>, Vec<_>) =
                (0..populations.len()).partition(|rank| members >> rank & 1 == 1);
            absent
                .iter()
                .for_each(|&rank| state[populations[rank]] = 0.0);
            let present: Vec<usize> = present.iter().map(|&rank| populations[rank]).collect();
            found.extend(solve_per_head(steady, state, &present));
        }
    }
    found
}

fn solve_per_head(
    steady: &mut SteadyEquations,
    mut state: Vec<f64>,
    present: &[usize],
) -> Option<Vec<f64>> {
    const MOST_ITERATIONS: usize = 20;
    let n = state.len();
    for _ in 0..MOST_ITERATIONS {
        let (residual, jacobian) = steady.evaluate(&state)?;
        let mut matrix = DMatrix::from_column_slice(n, n, jacobian);
        present
            .iter()
            .for_each(|&at| matrix[(at, at)] -= residual[at] / state[at]);
        let step = matrix.lu().solve(&DVector::from_column_slice(residual))?;
        let mut has_arrived = true;
        for (at, x) in state.iter_mut().enumerate().filter(|(_, x)| **x != 0.0) {
            has_arrived &= step[at].abs() <= 1e-6 * x.abs();
            // A population stays above zero.
            *x = if present.contains(&at) {
                (*x - step[at]).max(0.2 * *x)
            } else {
                *x - step[at]
            };
        }
        if has_arrived {
            return Some(state);
        }
    }
    None
}

/// Seeded points spread over the orders of magnitude, many with variables at zero. With one variable, a scan.
fn seeds(steady: &SteadyEquations, ranges: &[Range], bounds: &[Range]) -> Vec<Vec<f64>> {
    if let ([range], [bound]) = (ranges, bounds) {
        return scan(steady, *range, *bound);
    }
    let mut random = fastrand::Rng::with_seed(2);
    let mut coordinate = |(&range, &bound): (&Range, &Range)| {
        let sign = if bound.0 < 0.0 && random.bool() {
            -1.0
        } else {
            1.0
        };
        let value = match random.u8(0..4) {
            0 => 0.0,
            1 => range.0 + width(range) * random.f64(),
            _ => sign * reach(range) * 10f64.powf(DECADES * random.f64().powi(2)),
        };
        value.clamp(bound.0, bound.1)
    };
    let count = SEEDS_PER_VARIABLE * ranges.len();
    (0..count)
        .map(|_| ranges.iter().zip(bounds).map(&mut coordinate).collect())
        .collect()
}

fn scan(steady: &SteadyEquations, range: Range, bound: Range) -> Vec<Vec<f64>> {
    const POINTS: u32 = 240;
    let problem = &steady.problem;
    let slice = Slice::held(problem.start(), &[0]);
    let mut seeds = Vec::new();
    for (near, far) in [(range.0, bound.0), (range.1, bound.1)] {
        if near == far {
            continue;
        }
        let xs: Vec<f64> = (0..=POINTS)
            .map(|at| near * (far / near).powf(f64::from(at) / f64::from(POINTS)))
            .collect();
        let residuals = if steady.is_map() {
            curve::images(problem, &slice, 1, &xs)
                .iter()
                .zip(&xs)
                .map(|(image, x)| image - x)
                .collect()
        } else {
            curve::rates(problem, &slice, &xs)
        };
        let crossings = residuals
            .windows(2)
            .zip(&xs)
            .filter(|(pair, _)| pair[0] * pair[1] < 0.0 || pair[0] == 0.0);
        seeds.extend(crossings.map(|(_, &x)| vec![x]));
    }
    seeds
}
