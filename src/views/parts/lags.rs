//! The lag at which a view looks into a variable's past.

use crate::analyze::field::Field;
use crate::solve::Problem;

/// A model without a lag of its own is shown with one that goes this many times into its horizon.
const LAGS_IN_HORIZON: f64 = 100.0;

/// The model's shortest lag, at its start.
pub fn usual(problem: &Problem, horizon: f64) -> f64 {
    let shortest = at_start(problem).into_iter().reduce(f64::min);
    shortest.unwrap_or(horizon / LAGS_IN_HORIZON)
}

/// Zero if it has none.
pub fn longest(problem: &Problem) -> f64 {
    at_start(problem).into_iter().fold(0.0, f64::max)
}

/// Those above zero.
fn at_start(problem: &Problem) -> Vec<f64> {
    let field = Field::of(problem);
    let time_and_state = [&[0.0], problem.start()].concat();
    let mut outputs = vec![0.0; field.linear_parts.output_count()];
    let mut evaluator = field.linear_parts.evaluator(problem.values());
    evaluator.eval(&time_and_state, &mut outputs);

    // The lags are the last of the outputs.
    let lags = &outputs[outputs.len() - field.lagged.len()..];
    lags.iter().copied().filter(|&lag| lag > 0.0).collect()
}
