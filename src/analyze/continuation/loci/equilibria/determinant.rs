//! A determinant with its derivatives, in a unit in which neither overflows.
//!
//! By Jacobi's formula the derivative is the trace of the adjugate times the matrix's own, so one
//! factorisation serves for all unknowns. Unlike a bordered system it needs no vectors to be carried
//! along the curve, and no scaling of rows or columns changes Newton's steps.

use nalgebra::{DMatrix, Dyn, LU};

use crate::analyze::algebra::modulus;
use crate::solve::Complex;

/// A matrix with a pivot of exactly zero is shifted by this share of its largest entry…
const SHIFT: f64 = 1e-14;
/// …or, if it is all zero, by this much.
const LEAST_SHIFT: f64 = 1e-60;

/// The unit is positive, and makes the adjugate's largest entry 1.
pub struct Determinant {
    pub value: Complex,
    /// For a singular matrix, its right null vector times its left one.
    pub adjugate: DMatrix<Complex>,
    log_unit: f64,
}

impl Determinant {
    /// `None` if an entry is not finite.
    pub fn of(matrix: &DMatrix<Complex>) -> Option<Self> {
        if let Some(determinant) = Self::of_regular(matrix.clone()) {
            return Some(determinant);
        }
        let n = matrix.nrows();
        let shift = (SHIFT * largest(matrix)).max(LEAST_SHIFT);
        let shifted = matrix + DMatrix::from_diagonal_element(n, n, Complex::from(shift));
        Some(Self {
            value: Complex::default(),
            ..Self::of_regular(shifted)?
        })
    }

    fn of_regular(matrix: DMatrix<Complex>) -> Option<Self> {
        let lu = matrix.lu();
        let inverse = lu.try_inverse()?;
        if !inverse.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        let (phase, log_size) = polar(&lu);
        let size = largest(&inverse);
        let value = phase / size;
        Some(Self {
            value,
            adjugate: inverse * value,
            log_unit: log_size + size.ln(),
        })
    }

    /// The determinant of another matrix, in the same unit.
    pub fn of_other(&self, matrix: DMatrix<Complex>) -> Complex {
        let (phase, log_size) = polar(&matrix.lu());
        phase * (log_size - self.log_unit).exp()
    }

    /// Its change, to first order, as the matrix changes by this much.
    pub fn change(&self, by: &DMatrix<Complex>) -> Complex {
        self.adjugate.tr_dot(by)
    }
}

fn largest(matrix: &DMatrix<Complex>) -> f64 {
    let sizes = matrix.iter().map(|entry| entry.re.abs() + entry.im.abs());
    sizes.fold(0.0, f64::max)
}

/// The phase of a determinant, and the logarithm of its modulus.
fn polar(lu: &LU<Complex, Dyn, Dyn>) -> (Complex, f64) {
    let mut phase = Complex::from(lu.p().determinant::<f64>());
    let mut log_size = 0.0;
    for &pivot in &lu.u().diagonal() {
        let size = modulus(pivot);
        if size > 0.0 {
            phase *= pivot / size;
        }
        log_size += size.ln();
    }
    (phase, log_size)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::assert_close;

    #[test]
    fn newtons_step_is_right_where_the_determinant_itself_overflows_or_underflows() {
        for rate in [1e-30, 1e30] {
            let entry = |row: usize, column: usize| match (row, column) {
                (0, 0) => Complex::from(0.25 * rate),
                _ if row <= column => Complex::from(rate),
                _ => Complex::default(),
            };
            let determinant = Determinant::of(&DMatrix::from_fn(50, 50, entry)).unwrap();
            let mut by = DMatrix::zeros(50, 50);
            by[(0, 0)] = Complex::from(rate);
            assert_close(
                determinant.value.re / determinant.change(&by).re,
                0.25,
                1e-12,
            );
        }
    }
}
