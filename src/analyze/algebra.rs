//! Dense linear algebra for the analyses: eigenvalues and null vectors, with guards for the
//! matrices on which nalgebra's routines fail or never end.

use nalgebra::{DMatrix, DVector, Schur};

use super::SpectrumError;
use super::tolerance::TINY;
use crate::solve::Complex;

/// Dense eigenvalue work beyond this size takes seconds.
pub const LARGEST_MATRIX: usize = 420;
/// The sines of its multiples never repeat, so a vector of them shares no symmetry with a model.
const GOLDEN_ANGLE: f64 = 2.399;
/// An entry this small beside 1 counts as zero, so that its square cannot underflow.
const NEGLIGIBLE: f64 = 1e-100;

pub type Vector = DVector<f64>;

/// The unit vector along one axis.
pub fn unit(length: usize, index: usize) -> Vector {
    Vector::from_fn(length, |row, _| f64::from(row == index))
}

pub fn modulus(z: Complex) -> f64 {
    z.re.hypot(z.im)
}

pub fn exp(z: Complex) -> Complex {
    let (sine, cosine) = z.im.sin_cos();
    Complex::new(cosine, sine) * z.re.exp()
}

pub fn all_finite<'a>(values: impl IntoIterator<Item = &'a f64>) -> bool {
    values.into_iter().all(|value| value.is_finite())
}

/// `values -= factor * other`.
pub fn subtract_multiple(values: &mut [f64], factor: f64, other: &[f64]) {
    for (value, entry) in values.iter_mut().zip(other) {
        *value -= factor * entry;
    }
}

/// Householder's reflection in the plane with this unit normal.
pub fn reflection(normal: &Vector) -> DMatrix<f64> {
    DMatrix::identity(normal.len(), normal.len()) - 2.0 * normal * normal.transpose()
}

/// In no order. Triangular and 2×2 matrices have formulas, which keep the small eigenvalues of a
/// stiff model; all others take the QR algorithm.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Result<Vec<Complex>, SpectrumError> {
    let n = matrix.nrows();
    if !all_finite(matrix) {
        return Err(SpectrumError::NotFinite);
    }
    if n > LARGEST_MATRIX {
        let limit = LARGEST_MATRIX;
        return Err(SpectrumError::TooManyVariables { limit });
    }

    let is_triangular = (0..n).all(|row| (0..row).all(|column| matrix[(row, column)] == 0.0));
    if is_triangular {
        Ok((0..n).map(|row| matrix[(row, row)].into()).collect())
    } else if n == 2 {
        Ok(eigenvalues_in_plane(matrix))
    } else {
        eigenvalues_by_qr(matrix)
    }
}

fn eigenvalues_in_plane(matrix: &DMatrix<f64>) -> Vec<Complex> {
    let half_trace = (matrix[(0, 0)] + matrix[(1, 1)]) / 2.0;
    let half_gap = (matrix[(0, 0)] - matrix[(1, 1)]) / 2.0;
    let discriminant = half_gap * half_gap + matrix[(0, 1)] * matrix[(1, 0)];
    let root = discriminant.abs().sqrt();
    if discriminant < 0.0 {
        let upper = Complex::new(half_trace, root);
        return vec![upper, upper.conj()];
    }

    // The small eigenvalue comes from the determinant, because a difference would lose it.
    let large = half_trace + root.copysign(half_trace);
    let small = if large == 0.0 {
        0.0
    } else {
        matrix.determinant() / large
    };
    vec![large.into(), small.into()]
}

/// The QR iteration can cycle on a symmetric pattern. Each further attempt therefore shifts the
/// matrix, reflects it and loosens the test of convergence.
fn eigenvalues_by_qr(matrix: &DMatrix<f64>) -> Result<Vec<Complex>, SpectrumError> {
    const ATTEMPTS: i32 = 4;
    /// Per attempt, as a share of the largest entry. Any number that is not round would do.
    const SHIFT: f64 = 0.37;
    /// Per attempt, the factor on the tolerance.
    const LOOSENING: f64 = 8.0;
    const ITERATIONS_PER_ROW: usize = 60;

    let n = matrix.nrows();
    let (mut similar, unit) = balanced(matrix)?;
    for attempt in 0..ATTEMPTS {
        let shift = f64::from(attempt) * SHIFT * similar.amax();
        let shifted = &similar + DMatrix::from_diagonal_element(n, n, shift);
        let tolerance = f64::EPSILON * LOOSENING.powi(attempt);
        if let Some(schur) = Schur::try_new(shifted, tolerance, ITERATIONS_PER_ROW * n) {
            let restore = |value: &Complex| (value - shift) * unit;
            let values: Vec<Complex> = schur.complex_eigenvalues().iter().map(restore).collect();
            if values.iter().all(|value| value.is_finite()) {
                return Ok(values);
            }
        }

        let normal = Vector::from_fn(n, |row, _| ((row + 1) as f64 * GOLDEN_ANGLE).sin());
        let reflection = reflection(&normal.normalize());
        similar = &reflection * similar * &reflection;
    }
    Err(SpectrumError::NotConverged)
}

/// A similar matrix with rows and columns of like size (Parlett and Reinsch), in units of the
/// returned number.
pub fn balanced(matrix: &DMatrix<f64>) -> Result<(DMatrix<f64>, f64), SpectrumError> {
    /// Up to here the next power of two is sure to be finite.
    const LARGEST_ENTRY: f64 = 1e300;

    let is_unusable = |entry: &f64| entry.is_nan() || entry.abs() > LARGEST_ENTRY;
    if matrix.iter().any(is_unusable) {
        return Err(SpectrumError::NotFinite);
    }

    // nalgebra's balancing never ends if a square overflows or underflows. A power of two scales
    // exactly.
    let unit = matrix.amax().max(TINY).log2().ceil().exp2();
    let mut scaled = matrix / unit;
    for entry in scaled.iter_mut() {
        if entry.abs() < NEGLIGIBLE {
            *entry = 0.0;
        }
    }
    nalgebra::linalg::balancing::balance_parlett_reinsch(&mut scaled);
    Ok((scaled, unit))
}

/// A unit vector that a singular matrix sends to zero. Inverse iteration needs one factorisation,
/// and on a matrix that is only nearly singular it gives the direction that shrinks most.
pub fn null_vector(matrix: &DMatrix<Complex>) -> Option<DVector<Complex>> {
    /// Just above rounding, as a share of the largest entry. It keeps the pivots from being zero.
    const SHIFT: f64 = 1e-14;
    const ITERATIONS: usize = 3;

    let n = matrix.nrows();
    let sizes = matrix.iter().map(|&entry| modulus(entry));
    let shift = SHIFT * sizes.fold(NEGLIGIBLE, f64::max);
    let lu = (matrix + DMatrix::from_diagonal_element(n, n, Complex::from(shift))).lu();

    let mut vector = DVector::from_fn(n, |row, _| {
        Complex::from(1.0 + (row as f64 * GOLDEN_ANGLE).sin() / 2.0)
    });
    for _ in 0..ITERATIONS {
        vector = lu.solve(&vector)?.try_normalize(0.0)?;
    }
    Some(vector)
}
