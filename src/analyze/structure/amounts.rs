//! Whether a model's variables are amounts of something, so that negative values mean nothing.
//!
//! Searches and axes then keep to values of zero and above. Nothing in the language declares this,
//! so it is judged from the form of the equations and from samples of them.

use super::{Structure, start_sizes};
use crate::analyze::field::right_hand_side;
use crate::analyze::totals::Totals;
use crate::language::Time;
use crate::solve::Problem;

const SAMPLES_PER_VARIABLE: usize = 24;
/// But each variable gets at least one.
const MOST_SAMPLES: usize = 200;
/// The ratio of the largest sampled value to the smallest. The start lies midway.
const SPREAD: f64 = 1e6;
/// The factors on the start are drawn from this many, which saves a power for each value.
const FACTORS: usize = 32;
/// A forced model is sampled up to this time.
const LAST_TIME: f64 = 100.0;

/// Amounts start at zero or above, and no rate takes one below zero. `x' = 1 + x - x^3` passes that
/// test too, so the model must also have a population, a saturating term or a conserved total.
pub fn has_amounts(problem: &Problem) -> bool {
    problem.start().iter().all(|&x| x >= 0.0)
        && has_terms_of_amounts(problem)
        && stays_nonnegative(problem)
}

fn has_terms_of_amounts(problem: &Problem) -> bool {
    let structure = Structure::of(problem);
    structure.is_population.contains(&true)
        || structure.has_saturation
        || Totals::of(problem).shared().next().is_some()
}

/// Samples the rates where one variable is zero, or a map's next values anywhere.
fn stays_nonnegative(problem: &Problem) -> bool {
    let Some(function) = right_hand_side(problem) else {
        return true;
    };
    let time = problem.model().time();
    let sizes = start_sizes(problem);
    let n = sizes.len();
    let mut evaluator = function.evaluator(problem.values());
    let mut random = fastrand::Rng::with_seed(1);
    let factors: [f64; FACTORS] = std::array::from_fn(|_| SPREAD.powf(random.f64() - 0.5));

    let mut inputs = vec![0.0; 1 + n];
    let mut outputs = vec![0.0; n];
    for sample in 0..(SAMPLES_PER_VARIABLE * n).min(MOST_SAMPLES.max(n)) {
        let variable = sample % n;
        inputs[0] = LAST_TIME * random.f64();
        for (input, size) in inputs[1..].iter_mut().zip(&sizes) {
            *input = size * factors[random.usize(..FACTORS)];
        }
        match time {
            // A flow can get below zero only by passing through it.
            Time::Continuous => inputs[1 + variable] = 0.0,
            Time::Discrete => {}
        }
        evaluator.eval(&inputs, &mut outputs);
        if outputs[variable] < 0.0 {
            return false;
        }
    }
    true
}
