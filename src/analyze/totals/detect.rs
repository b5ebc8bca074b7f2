//! Finds the totals: weights under which the variables' changes add up to zero in every state.
//!
//! This is identity testing. The changes are sampled at seeded states, a total is a linear
//! dependence among them, and each candidate must then cancel to rounding at every sample. Unlike a
//! comparison of terms, that does not care how the user has bracketed or factored the rates.

use super::Total;
use super::dependence::dependences;
use super::samples::{self, Sample};
use crate::analyze::algebra::LARGEST_MATRIX;
use crate::analyze::structure::Structure;
use crate::solve::Problem;

/// The work grows with the cube of this, as that for eigenvalues does.
const MOST_VARIABLES: usize = LARGEST_MATRIX;
/// Up to here the search is repeated at every move of a slider.
const MOST_CHEAP_VARIABLES: usize = 12;
/// Beyond those that the variables need, against dependences that hold by chance.
const SPARE_SAMPLES: usize = 10;
/// Enough to show that known totals hold at other values of the parameters.
const CHECKING_SAMPLES: usize = 4;

/// The totals at the model's declared values.
struct Declared(Vec<Total>);

pub fn find(problem: &Problem) -> Vec<Total> {
    let model = problem.model();
    if !model.abilities().has_seasons && model.dimension() <= MOST_CHEAP_VARIABLES {
        return search(problem);
    }

    // The search is too costly to repeat. Totals that hold only at special values are missed.
    let at_declared_values = |_| Declared(search(&Problem::new(&problem.system)));
    let declared = problem.system.derived((), at_declared_values);
    if declared.0.is_empty() || still_hold(problem, &declared.0) {
        declared.0.clone()
    } else {
        search(problem)
    }
}

pub fn still_hold(problem: &Problem, totals: &[Total]) -> bool {
    let samples = samples::draw(problem, CHECKING_SAMPLES);
    let noise = samples::noise(problem);
    totals.iter().all(|total| cancels(total, &samples, noise))
}

fn cancels(total: &Total, samples: &[Sample], noise: f64) -> bool {
    samples
        .iter()
        .all(|sample| total.value(&sample.changes).abs() <= noise * total.gross(&sample.gross))
}

fn search(problem: &Problem) -> Vec<Total> {
    let order = moving_variables(problem);
    if !(2..=MOST_VARIABLES).contains(&order.len()) {
        return Vec::new();
    }
    let samples = samples::draw(problem, 2 * order.len() + SPARE_SAMPLES);
    if samples.len() < order.len() + SPARE_SAMPLES / 2 {
        return Vec::new();
    }

    let noise = samples::noise(problem);
    let mut totals = dependences(&samples, &order, noise);
    totals.retain(|total| cancels(total, &samples, noise));
    if problem.model().abilities().has_seasons {
        // A season's switches cannot be detached, so a variable may merely have had no occasion to
        // change.
        totals.retain(|total| !total.others.is_empty());
    }
    // Where nothing moves at all, every state is an equilibrium, and the search for those says so.
    if totals.len() == order.len() {
        totals.clear();
    }
    totals
}

/// With the best pivots last. A pivot is computed as a difference, so it should be large, and no
/// population that may get rare.
fn moving_variables(problem: &Problem) -> Vec<usize> {
    let structure = Structure::of(problem);
    let size = |variable: usize| problem.start()[variable].abs();
    let mut variables: Vec<usize> = (0..structure.moves.len()).collect();
    variables.retain(|&variable| structure.moves[variable]);
    variables.sort_by(|&a, &b| {
        let populations_first = structure.is_population[b].cmp(&structure.is_population[a]);
        populations_first.then(size(a).total_cmp(&size(b)))
    });
    variables
}
