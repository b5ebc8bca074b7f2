//! For each set of populations, where their growth per head is zero while the others are absent.
//!
//! These points seed the distant search. On the rates per head, Newton's method is not drawn to
//! extinction, and a density that enters linearly is found at once in any unit.

use nalgebra::{DMatrix, DVector};

use crate::analyze::Range;
use crate::analyze::steady::{NewtonFailure, SteadyEquations};
use crate::analyze::structure::Structure;

/// The number of sets doubles with each population.
const MOST_POPULATIONS: usize = 5;
/// First guesses, as shares of the ranges' upper ends.
const LOW_SHARE: f64 = 0.003;
const MIDDLE_SHARE: f64 = 0.03;
const HIGH_SHARE: f64 = 0.3;
/// A guess from a species' highest level at other equilibria, as a share of that level.
const LEVEL_SHARE: f64 = 0.7;
/// Factors on the guess for a species that starts at zero, whose unit may be far smaller.
const SMALLER_UNITS: [f64; 3] = [1e-3, 1e-6, 1e-9];

const MOST_ITERATIONS: usize = 20;
/// The relative step at which a point is good enough to be a seed.
const SEED_TOLERANCE: f64 = 1e-6;
/// In one step a population keeps at least this share of itself, and so stays above zero.
const LEAST_KEPT: f64 = 0.2;

/// `known` are the equilibria that have been found so far.
pub fn seeds(steady: &mut SteadyEquations, ranges: &[Range], known: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let structure = Structure::of(&steady.problem);
    let mut populations = steady.totals.free().to_vec();
    populations.retain(|&variable| structure.is_population[variable]);
    if populations.len() > MOST_POPULATIONS {
        return Vec::new();
    }

    let guesses = guesses(steady.problem.start(), ranges, known);
    let mut found = Vec::new();
    // Each bit of `members` says whether one population is present.
    for members in 1..1usize << populations.len() {
        for guess in &guesses {
            let mut state = guess.clone();
            let mut present = Vec::new();
            for (bit, &variable) in populations.iter().enumerate() {
                if members >> bit & 1 == 1 {
                    present.push(variable);
                } else {
                    state[variable] = 0.0;
                }
            }
            if let Ok(seed) = solve_per_head(steady, state, &present) {
                found.push(seed);
            }
        }
    }
    found
}

fn guesses(start: &[f64], ranges: &[Range], known: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let at_share = |share: f64| -> Vec<f64> { ranges.iter().map(|r| share * r.1).collect() };
    let middle = at_share(MIDDLE_SHARE);

    // The range of a species that the orbit lacks is a blind guess. Its level at other equilibria
    // is a better one.
    let mut by_levels = middle.clone();
    for (variable, guess) in by_levels.iter_mut().enumerate() {
        let level = known
            .iter()
            .map(|state| state[variable])
            .fold(0.0, f64::max);
        if level > 0.0 {
            *guess = LEVEL_SHARE * level;
        }
    }

    let mut guesses = vec![
        at_share(LOW_SHARE),
        middle.clone(),
        at_share(HIGH_SHARE),
        by_levels,
    ];
    if start.contains(&0.0) {
        for factor in SMALLER_UNITS {
            let shrink = |(&x, &start): (&f64, &f64)| if start == 0.0 { factor * x } else { x };
            guesses.push(middle.iter().zip(start).map(shrink).collect());
        }
    }
    guesses
}

/// Newton's method with the equation of each population in `present` divided by that population.
/// Variables at zero stay there.
fn solve_per_head(
    steady: &mut SteadyEquations,
    mut state: Vec<f64>,
    present: &[usize],
) -> Result<Vec<f64>, NewtonFailure> {
    let n = state.len();
    for _ in 0..MOST_ITERATIONS {
        let (residual, jacobian) = steady.evaluate(&state).ok_or(NewtonFailure::Undefined)?;
        let mut matrix = DMatrix::from_column_slice(n, n, jacobian);
        for &variable in present {
            matrix[(variable, variable)] -= residual[variable] / state[variable];
        }
        let step = matrix.lu().solve(&DVector::from_column_slice(residual));
        let step = step.ok_or(NewtonFailure::Singular)?;

        let mut has_converged = true;
        for (variable, x) in state.iter_mut().enumerate() {
            if *x == 0.0 {
                continue;
            }
            has_converged &= step[variable].abs() <= SEED_TOLERANCE * x.abs();
            let mut next = *x - step[variable];
            if present.contains(&variable) {
                next = next.max(LEAST_KEPT * *x);
            }
            *x = next;
        }
        if has_converged {
            return Ok(state);
        }
    }
    Err(NewtonFailure::NotConverged)
}
