//! The normal matrix JᵀJ of a fit, scaled to a unit diagonal so that nothing depends on the units
//! of the free values.

use nalgebra::DMatrix;

use crate::analyze::algebra::Vector;

/// The length of a column of zeros. Its square is still a normal number.
const LEAST_LENGTH: f64 = 1e-150;
/// A smaller eigenvalue is noise from the differences: the data do not determine that direction.
const LEAST_EIGENVALUE: f64 = 1e-11;
/// A value with a larger component than this in such a direction is not determined either.
const LEAST_COMPONENT: f64 = 1e-3;
/// A bound is needed, because the iteration would never end on a matrix that has overflowed.
const ITERATIONS_PER_ROW: usize = 1000;

pub struct NormalMatrix {
    scaled: DMatrix<f64>,
    /// Of the Jacobian's columns, by which it is scaled.
    pub lengths: Vector,
}

impl NormalMatrix {
    pub fn new(jacobian: &DMatrix<f64>) -> Self {
        let normal = jacobian.tr_mul(jacobian);
        let lengths = normal
            .diagonal()
            .map(|square| square.sqrt().max(LEAST_LENGTH));
        Self {
            scaled: normal.component_div(&(&lengths * lengths.transpose())),
            lengths,
        }
    }

    /// Solves the scaled system with `damping` added to its diagonal, unless that is singular.
    pub fn solve_damped(&self, damping: f64, right: &Vector) -> Option<Vector> {
        let n = self.lengths.len();
        let damped = &self.scaled + DMatrix::from_diagonal_element(n, n, damping);
        damped.lu().solve(right)
    }

    /// From the diagonal of the inverse, given the residuals' variance. The inverse is taken by
    /// eigenvectors, so that a singular matrix spoils only the errors of undetermined values.
    pub fn standard_errors(self, variance: f64) -> Vec<f64> {
        let n = self.lengths.len();
        let Some(eigen) = self
            .scaled
            .try_symmetric_eigen(f64::EPSILON, ITERATIONS_PER_ROW * n)
        else {
            return vec![f64::INFINITY; n];
        };
        let error = |row: usize| {
            let term = |k: usize| inverse_term(eigen.eigenvalues[k], eigen.eigenvectors[(row, k)]);
            let inverse: f64 = (0..n).map(term).sum();
            if inverse.is_finite() {
                (variance * inverse).sqrt() / self.lengths[row]
            } else {
                inverse
            }
        };
        (0..n).map(error).collect()
    }
}

/// What one eigenvector, with this component, adds to a diagonal entry of the inverse.
fn inverse_term(eigenvalue: f64, component: f64) -> f64 {
    if eigenvalue >= LEAST_EIGENVALUE {
        component * component / eigenvalue
    } else if component.abs() > LEAST_COMPONENT {
        f64::INFINITY
    } else {
        0.0
    }
}
