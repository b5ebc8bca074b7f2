//! The linear system at a solution of the steady equations, over the free variables, and its roots.

use nalgebra::DMatrix;

use super::{Law, Rates, SteadyEquations};
use crate::analyze::algebra::all_finite;
use crate::analyze::linearization::Linearization;
use crate::analyze::tolerance::TINY;
use crate::analyze::totals::Totals;
use crate::analyze::{SpectrumError, modes};
use crate::solve::Complex;

impl SteadyEquations {
    /// Eigenvalues, multipliers or rightmost roots, the most unstable first.
    pub fn spectrum(&mut self, state: &[f64]) -> Result<Vec<Complex>, SpectrumError> {
        let mut roots = self.linearization(state)?.roots()?;
        roots.sort_by(|&a, &b| {
            let by_growth = self.growth(b).total_cmp(&self.growth(a));
            by_growth.then(b.im.total_cmp(&a.im))
        });
        Ok(roots)
    }

    /// How fast a mode grows: negative when it is stable.
    pub fn growth(&self, root: Complex) -> f64 {
        modes::growth(self.time(), root)
    }

    pub fn linearization(&mut self, state: &[f64]) -> Result<Linearization, SpectrumError> {
        match &mut self.law {
            Law::Rates(rates) => {
                self.inputs[1..].copy_from_slice(state);
                Ok(rates.linearize(&mut self.inputs, &self.totals))
            }
            Law::Map { .. } => self.linearize_map(state),
        }
    }

    fn linearize_map(&mut self, state: &[f64]) -> Result<Linearization, SpectrumError> {
        self.evaluate(state).ok_or(SpectrumError::MapUndefined)?;
        let n = state.len();
        // The residual's Jacobian is the map's less the identity.
        let jacobian = &self.outputs[n..];
        let entry = |row, column| jacobian[column * n + row] + f64::from(row == column);
        Ok(Linearization {
            present: self.totals.reduce(entry),
            lagged: Vec::new(),
        })
    }
}

impl Rates {
    /// `inputs` are time and then the state.
    fn linearize(&mut self, inputs: &mut [f64], totals: &Totals) -> Linearization {
        let n = inputs.len() - 1;
        let parts = self.evaluate_linear_parts(inputs);
        let (present, rest) = parts.split_at(n * n);
        let (columns, lags) = rest.split_at(n * self.field.lagged.len());

        // Lagged values with the same lag share a matrix.
        let mut lagged: Vec<(f64, DMatrix<f64>)> = Vec::new();
        for (index, (&variable, &lag)) in self.field.lagged.iter().zip(lags).enumerate() {
            let matrix = totals.reduce(|row, column| {
                if column == variable {
                    columns[index * n + row]
                } else {
                    0.0
                }
            });
            if let Some((_, known)) = lagged.iter_mut().find(|(known, _)| *known == lag) {
                *known += matrix;
            } else if matrix.iter().any(|&entry| entry != 0.0) || lag < 0.0 {
                // A negative lag is kept even if it has no effect, so that it is reported.
                lagged.push((lag, matrix));
            }
        }
        Linearization {
            present: totals.reduce(|row, column| present[column * n + row]),
            lagged,
        }
    }

    fn evaluate_linear_parts(&mut self, inputs: &mut [f64]) -> Vec<f64> {
        let mut parts = vec![0.0; self.field.linear_parts.output_count()];
        self.linear_parts.eval(inputs, &mut parts);
        if !all_finite(&parts) {
            // At zero a slope can be 0·∞, as that of N ln N or N^(4/3) is. Its limit is what
            // counts.
            for x in &mut inputs[1..] {
                if *x == 0.0 {
                    *x = TINY;
                }
            }
            self.linear_parts.eval(inputs, &mut parts);
        }
        parts
    }
}
