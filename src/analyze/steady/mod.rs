//! The equations of an equilibrium or a periodic point, the same for flows, delay equations and
//! maps. `newton` solves them, and `spectrum` linearises them at a solution.
//!
//! The equation of each total's pivot follows from the others. In its place stands the total
//! itself, at its start.

mod newton;
mod spectrum;

use std::sync::Arc;

use nalgebra::DMatrix;

pub use self::newton::NewtonFailure;
use super::algebra::all_finite;
use super::field::Field;
use super::tolerance::NOISE_MARGIN;
use super::totals::Totals;
use crate::eval::Evaluator;
use crate::language::Time;
use crate::solve::{Failure, Lu, Map, Problem};

/// A residual this small beside the terms that make it up is rounding.
const ROUNDING: f64 = 1e-13;
/// The relative error that a state may have from rounding alone.
const STATE_ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The error of a whole season, as a multiple of the solver's tolerance for one step.
const SEASON_ERROR: f64 = 300.0;
/// Each step of a map is taken to magnify rounding by this much, for up to so many steps.
const MAGNIFICATION: f64 = 4.0;
const MOST_MAGNIFYING_STEPS: usize = 10;

/// What must vanish: a flow's rates, or a map's change over `period` steps.
enum Law {
    Rates(Rates),
    Map { map: Box<Map>, period: usize },
}

/// The functions of a [`Field`], bound to the parameters' values.
struct Rates {
    field: Arc<Field>,
    with_jacobian: Evaluator,
    gross: Evaluator,
    linear_parts: Evaluator,
}

impl Rates {
    fn new(problem: &Problem) -> Self {
        let field = Field::of(problem);
        Self {
            with_jacobian: field.with_jacobian.evaluator(problem.values()),
            gross: field.gross_rates.evaluator(problem.values()),
            linear_parts: field.linear_parts.evaluator(problem.values()),
            field,
        }
    }

    fn bind(&mut self, values: &[f64]) {
        self.with_jacobian.bind(values);
        self.gross.bind(values);
        self.linear_parts.bind(values);
    }
}

pub struct SteadyEquations {
    pub problem: Problem,
    law: Law,
    pub totals: Totals,
    /// Time, which stays zero, and then the state.
    inputs: Vec<f64>,
    /// The residual, then its Jacobian by columns.
    outputs: Vec<f64>,
    /// The state that a map's `outputs` belong to. A generation is too costly to run twice.
    evaluated: Vec<f64>,
    /// The size of the terms in each equation.
    term_sizes: Vec<f64>,
    /// Newton's last step, which is to be subtracted from the state.
    step: Vec<f64>,
    lu: Lu<f64>,
}

impl SteadyEquations {
    /// For a map, the points that return after `period` steps.
    pub fn new(problem: &Problem, period: usize) -> Self {
        let n = problem.model().dimension();
        let law = match problem.model().time() {
            Time::Continuous => Law::Rates(Rates::new(problem)),
            Time::Discrete => Law::Map {
                map: Box::new(Map::new(problem)),
                period,
            },
        };
        Self {
            problem: problem.clone(),
            law,
            totals: Totals::of(problem),
            inputs: vec![0.0; 1 + n],
            outputs: vec![0.0; n + n * n],
            evaluated: Vec::new(),
            term_sizes: vec![0.0; n],
            step: vec![0.0; n],
            lu: Lu::new(n),
        }
    }

    pub fn time(&self) -> Time {
        match self.law {
            Law::Rates(_) => Time::Continuous,
            Law::Map { .. } => Time::Discrete,
        }
    }

    /// The relative error in a residual.
    pub fn noise(&self) -> f64 {
        match self.law {
            Law::Rates(_) => ROUNDING,
            Law::Map { period, .. } => Self::noise_of(&self.problem, period),
        }
    }

    /// The relative error in `period` steps of a map.
    pub fn noise_of(problem: &Problem, period: usize) -> f64 {
        if problem.model().abilities().has_seasons {
            SEASON_ERROR * problem.tolerance * period as f64
        } else {
            ROUNDING * MAGNIFICATION.powi(period.min(MOST_MAGNIFYING_STEPS) as i32)
        }
    }

    /// Gives a parameter or a start another value.
    pub fn set(&mut self, quantity: usize, value: f64) {
        self.problem.set(quantity, value);
        self.evaluated.clear();
        self.totals.follow(&self.problem);
        match &mut self.law {
            Law::Rates(rates) => rates.bind(self.problem.values()),
            Law::Map { map, .. } => map.bind(self.problem.values()),
        }
    }

    /// The residual and its Jacobian by columns. `None` where the residual is not defined.
    pub fn evaluate(&mut self, state: &[f64]) -> Option<(&[f64], &[f64])> {
        match &mut self.law {
            Law::Rates(rates) => {
                self.inputs[1..].copy_from_slice(state);
                rates.with_jacobian.eval(&self.inputs, &mut self.outputs);
            }
            Law::Map { .. } if self.evaluated == state => {}
            Law::Map { map, period } => {
                self.evaluated.clear();
                evaluate_map(map, *period, state, &mut self.outputs).ok()?;
                self.evaluated.extend_from_slice(state);
            }
        }
        self.replace_pivot_equations(state);

        let (residual, jacobian) = self.outputs.split_at(state.len());
        all_finite(residual).then_some((residual, jacobian))
    }

    fn replace_pivot_equations(&mut self, state: &[f64]) {
        let n = state.len();
        let (residual, jacobian) = self.outputs.split_at_mut(n);
        for total in self.totals.all() {
            let row = total.pivot;
            residual[row] = total.value(self.problem.start()) - total.value(state);
            for column in 0..n {
                jacobian[column * n + row] = 0.0;
            }
            for (column, weight) in total.terms() {
                jacobian[column * n + row] = -weight;
            }
        }
    }

    /// Whether the residual at `state` is no more than its own error.
    pub fn is_at_rest(&mut self, state: &[f64]) -> bool {
        // Rounding the state itself moves the residual, as it does sin(x) at x = π.
        self.residual_is_within(state, self.noise(), |column| STATE_ROUNDING * state[column])
    }

    /// Whether the residual is less than moving the state by `slack` would make it.
    pub fn is_nearly_at_rest(&mut self, state: &[f64], slack: &[f64]) -> bool {
        self.residual_is_within(state, NOISE_MARGIN * self.noise(), |column| slack[column])
    }

    /// `noise` is the relative error of the terms, and `slack` the error of each variable.
    fn residual_is_within(
        &mut self,
        state: &[f64],
        noise: f64,
        slack: impl Fn(usize) -> f64,
    ) -> bool {
        if self.evaluate(state).is_none() {
            return false;
        }
        self.measure_terms(state);

        let n = state.len();
        let (residual, jacobian) = self.outputs.split_at(n);
        (0..n).all(|row| {
            let by_state: f64 = (0..n)
                .map(|column| (jacobian[column * n + row] * slack(column)).abs())
                .filter(|change| change.is_finite())
                .sum();
            residual[row].abs() <= noise * self.term_sizes[row] + by_state
        })
    }

    /// Fills `term_sizes` for the state that was last evaluated.
    fn measure_terms(&mut self, state: &[f64]) {
        match &mut self.law {
            Law::Rates(rates) => rates.gross.eval(&self.inputs, &mut self.term_sizes),
            Law::Map { .. } => {
                for (size, x) in self.term_sizes.iter_mut().zip(state) {
                    *size = x.abs();
                }
            }
        }
        for total in self.totals.all() {
            self.term_sizes[total.pivot] = total.gross(state);
        }
    }
}

/// Writes the change over `period` steps, and then its Jacobian by the chain rule.
fn evaluate_map(
    map: &mut Map,
    period: usize,
    state: &[f64],
    outputs: &mut [f64],
) -> Result<(), Failure> {
    let n = state.len();
    let (image, jacobian) = outputs.split_at_mut(n);
    image.copy_from_slice(state);
    map.step_with_jacobian(0.0, image, jacobian)?;
    for _ in 1..period {
        let earlier = DMatrix::from_column_slice(n, n, jacobian);
        map.step_with_jacobian(0.0, image, jacobian)?;
        let product = DMatrix::from_column_slice(n, n, jacobian) * earlier;
        jacobian.copy_from_slice(product.as_slice());
    }

    for variable in 0..n {
        image[variable] -= state[variable];
        jacobian[variable * (n + 1)] -= 1.0;
    }
    Ok(())
}
