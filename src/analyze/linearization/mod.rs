//! The linear system at an equilibrium, and the roots of its characteristic equation.
//!
//! `steady` builds it. Without lags the roots are eigenvalues. With lags there are infinitely
//! many, and `delay` finds the rightmost, partly from the matrix of `generator`.

mod delay;
mod generator;

use nalgebra::DMatrix;

use super::SpectrumError;
use super::algebra::{eigenvalues, exp};
use crate::solve::Complex;

/// `x' = present x + Σ matrix x(t - lag)`, or a map's Jacobian.
pub struct Linearization {
    pub present: DMatrix<f64>,
    /// Each lag with its matrix.
    pub lagged: Vec<(f64, DMatrix<f64>)>,
}

impl Linearization {
    /// Every eigenvalue, or with lags the rightmost roots. In no order.
    pub fn roots(&self) -> Result<Vec<Complex>, SpectrumError> {
        let reads_future = |(lag, _): &(f64, _)| *lag < 0.0 || lag.is_nan();
        if self.lagged.iter().any(reads_future) {
            Err(SpectrumError::NegativeLag)
        } else if self.longest_lag() == 0.0 {
            eigenvalues(&self.without_lags())
        } else {
            self.rightmost_roots()
        }
    }

    /// The characteristic matrix `λ - present - Σ matrix exp(-λ lag)`.
    pub fn characteristic(&self, root: Complex) -> DMatrix<Complex> {
        let n = self.size();
        let mut sum = DMatrix::from_diagonal_element(n, n, root) - self.present.map(Complex::from);
        for (lag, matrix) in &self.lagged {
            sum -= matrix.map(Complex::from) * exp(-root * lag);
        }
        sum
    }

    /// The derivative of [`Self::characteristic`] by the root.
    pub fn characteristic_slope(&self, root: Complex) -> DMatrix<Complex> {
        let mut sum = DMatrix::identity(self.size(), self.size());
        for (lag, matrix) in &self.lagged {
            sum += matrix.map(Complex::from) * (exp(-root * lag) * lag);
        }
        sum
    }

    fn size(&self) -> usize {
        self.present.nrows()
    }

    fn longest_lag(&self) -> f64 {
        self.lagged.iter().map(|(lag, _)| *lag).fold(0.0, f64::max)
    }

    /// The Jacobian that the system would have if every lag were zero.
    fn without_lags(&self) -> DMatrix<f64> {
        let mut sum = self.present.clone();
        for (_, matrix) in &self.lagged {
            sum += matrix;
        }
        sum
    }
}
