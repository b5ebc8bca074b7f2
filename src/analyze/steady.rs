//! The equations of an equilibrium or a periodic point, the same for flows, delay equations and maps.
//!
//! The equation of each total's pivot follows from the others. In its place stands the total itself, at its start.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::SpectrumError;
use super::field::Field;
use super::linearization::{Linearization, modulus};
use super::totals::Totals;
use crate::eval::Evaluator;
use crate::language::{Kind, Time};
use crate::solve::{Complex, Lu, Map, Problem};

/// A residual this small beside the terms that make it up is rounding.
const ROUNDING: f64 = 1e-13;
const MOST_ITERATIONS: usize = 80;

// BRIDGE
#[allow(dead_code, unused_imports)]
pub use SteadyEquations as Steady;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NewtonFailure {
    NoProgress,
    NotARoot,
    Cancelled,
}

enum Law {
    Rates {
        field: Arc<Field>,
        with_jacobian: Evaluator,
        gross: Evaluator,
        linear_parts: Evaluator,
    },
    Map {
        map: Box<Map>,
        period: usize,
    },
}

pub struct SteadyEquations {
    pub problem: Problem,
    law: Law,
    pub totals: Totals,
    inputs: Vec<f64>,
    /// The residual, then its Jacobian by columns.
    outputs: Vec<f64>,
    /// The state that `outputs` belong to. A generation is too costly to run twice.
    evaluated: Vec<f64>,
    scratch: Vec<f64>,
    lu: Lu<f64>,
}

impl SteadyEquations {
    /// For a map, the points that return after `period` steps.
    pub fn new(problem: &Problem, period: usize) -> Self {
        let (model, values) = (problem.model(), problem.values());
        let n = model.dimension();
        let law = if model.is_discrete() {
            Law::Map {
                map: Box::new(Map::new(problem)),
                period,
            }
        } else {
            let field = Field::of(problem);
            let [with_jacobian, gross, linear_parts] = [
                &field.with_jacobian,
                &field.gross_rates,
                &field.linear_parts,
            ]
            .map(|f| f.evaluator(values));
            Law::Rates {
                field,
                with_jacobian,
                gross,
                linear_parts,
            }
        };
        let totals = Totals::of(problem);
        let (inputs, outputs, scratch) = (vec![0.0; 1 + n], vec![0.0; n + n * n], vec![0.0; n]);
        Self {
            problem: problem.clone(),
            law,
            totals,
            inputs,
            outputs,
            evaluated: Vec::new(),
            scratch,
            lu: Lu::new(n),
        }
    }

    pub fn time(&self) -> Time {
        self.problem.model().time()
    }

    /// The relative error in a residual.
    pub fn noise(&self) -> f64 {
        match self.law {
            Law::Map { period, .. } => Self::noise_of(&self.problem, period),
            Law::Rates { .. } => ROUNDING,
        }
    }

    /// The relative error in `period` steps of a map.
    pub fn noise_of(problem: &Problem, period: usize) -> f64 {
        match problem.model().kind {
            Kind::Generation => 300.0 * problem.tolerance * period as f64,
            Kind::Map | Kind::Flow => ROUNDING * 4f64.powi(period.min(10) as i32),
        }
    }

    pub fn set(&mut self, quantity: usize, value: f64) {
        self.problem.set(quantity, value);
        self.evaluated.clear();
        self.totals.follow(&self.problem);
        let values = self.problem.values();
        match &mut self.law {
            Law::Map { map, .. } => map.bind(values),
            Law::Rates {
                with_jacobian,
                gross,
                linear_parts,
                ..
            } => [with_jacobian, gross, linear_parts]
                .into_iter()
                .for_each(|f| f.bind(values)),
        }
    }

    /// The residual and then its Jacobian by columns, if the residual is finite.
    pub fn evaluate(&mut self, state: &[f64]) -> Option<(&[f64], &[f64])> {
        let n = state.len();
        let (residual, jacobian) = self.outputs.split_at_mut(n);
        match &mut self.law {
            Law::Rates { with_jacobian, .. } => {
                self.inputs[1..].copy_from_slice(state);
                with_jacobian.eval(&self.inputs, &mut self.outputs);
            }
            Law::Map { .. } if self.evaluated == state => {}
            Law::Map { map, period } => {
                self.evaluated.clear();
                residual.copy_from_slice(state);
                map.step_with_jacobian(0.0, residual, jacobian).ok()?;
                for _ in 1..*period {
                    let earlier = DMatrix::from_column_slice(n, n, jacobian);
                    map.step_with_jacobian(0.0, residual, jacobian).ok()?;
                    let product = DMatrix::from_column_slice(n, n, jacobian) * earlier;
                    jacobian.copy_from_slice(product.as_slice());
                }
                for variable in 0..n {
                    residual[variable] -= state[variable];
                    jacobian[variable * (n + 1)] -= 1.0;
                }
                self.evaluated.extend_from_slice(state);
            }
        }
        for total in self.totals.all() {
            let row = total.pivot;
            self.outputs[row] = total.value(self.problem.start()) - total.value(state);
            self.outputs[n + row..]
                .iter_mut()
                .step_by(n)
                .for_each(|entry| *entry = 0.0);
            total
                .terms()
                .for_each(|(column, weight)| self.outputs[n + column * n + row] = -weight);
        }
        let (residual, jacobian) = self.outputs.split_at(n);
        residual
            .iter()
            .all(|value| value.is_finite())
            .then_some((residual, jacobian))
    }

    /// Whether the residual at `state` is no more than its own error.
    pub fn is_at_rest(&mut self, state: &[f64]) -> bool {
        // Rounding the state itself moves the residual, as it does sin(x) at x = π.
        let rounding = |column: usize| 8.0 * f64::EPSILON * state[column];
        self.evaluate(state).is_some() && self.residual_is_within(state, self.noise(), rounding)
    }

    /// Whether the residual is less than moving the state by `slack` would make it.
    pub fn is_nearly_at_rest(&mut self, state: &[f64], slack: &[f64]) -> bool {
        self.evaluate(state).is_some()
            && self.residual_is_within(state, 1e3 * self.noise(), |column| slack[column])
    }

    fn residual_is_within(
        &mut self,
        state: &[f64],
        noise: f64,
        slack: impl Fn(usize) -> f64,
    ) -> bool {
        let n = state.len();
        match &mut self.law {
            Law::Rates { gross, .. } => gross.eval(&self.inputs, &mut self.scratch),
            Law::Map { .. } => self
                .scratch
                .iter_mut()
                .zip(state)
                .for_each(|(size, x)| *size = x.abs()),
        }
        for total in self.totals.all() {
            self.scratch[total.pivot] = total.gross(state);
        }
        (0..n).all(|row| {
            let by_state = (0..n)
                .map(|column| (self.outputs[n + column * n + row] * slack(column)).abs())
                .filter(|x| x.is_finite());
            self.outputs[row].abs() <= noise * self.scratch[row] + by_state.sum::<f64>()
        })
    }

    /// Leaves Newton's step in `scratch`; the shortest one where equilibria are not isolated.
    fn newton_step(&mut self, sizes: &[f64]) -> Option<()> {
        let n = sizes.len();
        let (residual, jacobian) = self.outputs.split_at(n);
        self.scratch.copy_from_slice(residual);
        if self.lu.factor(|row, column| jacobian[column * n + row]) {
            self.lu.solve(&mut self.scratch);
        } else if n <= 50 && jacobian.iter().all(|entry| entry.is_finite()) {
            let scaled = DMatrix::from_fn(n, n, |row, column| {
                jacobian[column * n + row] * sizes[column]
            });
            let cutoff = 1e-12 * scaled.amax();
            let step = scaled
                .try_svd(true, true, f64::EPSILON, 200)?
                .solve(&DVector::from_column_slice(residual), cutoff)
                .ok()?;
            self.scratch
                .iter_mut()
                .zip(step.iter().zip(sizes))
                .for_each(|(entry, (step, size))| *entry = step * size);
        } else {
            return None;
        }
        self.scratch
            .iter()
            .all(|step| step.is_finite())
            .then_some(())
    }

    /// Where one step of Newton's method leads.
    pub fn newton_image(&mut self, state: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        self.evaluate(state)?;
        self.newton_step(sizes)?;
        Some(
            state
                .iter()
                .zip(&self.scratch)
                .map(|(x, step)| x - step)
                .collect(),
        )
    }

    /// Newton's method from `guess`. `sizes` are the widths of the variables' ranges.
    pub fn refine_v2(&mut self, guess: &[f64], sizes: &[f64]) -> Result<Vec<f64>, NewtonFailure> {
        let (mut state, mut earlier) = (guess.to_vec(), guess.to_vec());
        let (mut last_length, mut setbacks) = (f64::INFINITY, 0);
        for _ in 0..MOST_ITERATIONS {
            if self.evaluate(&state).is_none() {
                state
                    .iter_mut()
                    .zip(&earlier)
                    .for_each(|(x, earlier)| *x = (*x + earlier) / 2.0);
                setbacks += 1;
            } else if self.newton_step(sizes).is_some() {
                let length = self
                    .scratch
                    .iter()
                    .zip(sizes)
                    .fold(0.0, |length: f64, (step, size)| {
                        length.max((step / size).abs())
                    });
                let closeness = (self.noise() / 100.0).max(f64::EPSILON);
                let has_arrived = self
                    .scratch
                    .iter()
                    .zip(&state)
                    .all(|(step, x)| step.abs() <= closeness * x.abs());
                setbacks += usize::from(length > 0.95 * last_length);
                if has_arrived || (length > 0.95 * last_length && length < 1e-4) {
                    break;
                }
                earlier.copy_from_slice(&state);
                for (((x, step), size), residual) in state
                    .iter_mut()
                    .zip(&self.scratch)
                    .zip(sizes)
                    .zip(&self.outputs)
                {
                    let next = *x - step / length.max(1.0);
                    // Newton only approaches an exact zero, and rounding can move it off one. A true root this small
                    // is still found from beside it.
                    let belongs_at_zero =
                        next.abs() < 0.8 * x.abs() || (*x == 0.0 && *residual == 0.0);
                    *x = if next.abs() < 1e-12 * size && belongs_at_zero {
                        0.0
                    } else {
                        next
                    };
                }
                last_length = length;
            } else {
                break;
            }
            if setbacks > 8 {
                return Err(NewtonFailure::NoProgress);
            }
            if self.problem.cancel.is_due() {
                return Err(NewtonFailure::Cancelled);
            }
        }
        if self.is_at_rest(&state) {
            Ok(state)
        } else {
            Err(NewtonFailure::NotARoot)
        }
    }

    /// Over the free variables only.
    pub fn linearization(&mut self, state: &[f64]) -> Result<Linearization, SpectrumError> {
        let n = state.len();
        let Law::Rates {
            field,
            linear_parts,
            ..
        } = &mut self.law
        else {
            self.evaluate(state).ok_or(SpectrumError::MapUndefined)?;
            let entry = |row: usize, column: usize| {
                self.outputs[n + column * n + row] + f64::from(row == column)
            };
            return Ok(Linearization {
                present: self.totals.reduce(entry),
                lagged: Vec::new(),
            });
        };
        let mut parts = vec![0.0; field.linear_parts.output_count()];
        self.inputs[1..].copy_from_slice(state);
        linear_parts.eval(&self.inputs, &mut parts);
        if parts.iter().any(|part| !part.is_finite()) {
            // At zero a slope can be 0·∞, as that of N ln N or N^(4/3) is; its limit is what counts.
            self.inputs[1..]
                .iter_mut()
                .filter(|x| **x == 0.0)
                .for_each(|x| *x = 1e-300);
            linear_parts.eval(&self.inputs, &mut parts);
        }
        let (columns, lags) = parts.split_at(n * (n + field.lagged.len()));
        let mut lagged: Vec<(f64, DMatrix<f64>)> = Vec::new();
        for (index, (&variable, &lag)) in field.lagged.iter().zip(lags).enumerate() {
            let entry = |row: usize, column: usize| {
                if column == variable {
                    columns[(n + index) * n + row]
                } else {
                    0.0
                }
            };
            let matrix = self.totals.reduce(entry);
            match lagged.iter_mut().find(|(known, _)| *known == lag) {
                Some((_, known)) => *known += matrix,
                None if matrix.iter().any(|&entry| entry != 0.0) || lag < 0.0 => {
                    lagged.push((lag, matrix))
                }
                None => {}
            }
        }
        Ok(Linearization {
            present: self.totals.reduce(|row, column| columns[column * n + row]),
            lagged,
        })
    }

    /// How fast a mode grows: negative when it is stable.
    pub fn growth(&self, root: Complex) -> f64 {
        if self.is_map() {
            modulus(root) - 1.0
        } else {
            root.re
        }
    }

    /// Eigenvalues, multipliers or rightmost roots, the most unstable first.
    pub fn spectrum(&mut self, state: &[f64]) -> Result<Vec<Complex>, SpectrumError> {
        let mut roots = self.linearization(state)?.roots()?;
        roots.sort_by(|&a, &b| {
            self.growth(b)
                .total_cmp(&self.growth(a))
                .then(b.im.total_cmp(&a.im))
        });
        Ok(roots)
    }
}
