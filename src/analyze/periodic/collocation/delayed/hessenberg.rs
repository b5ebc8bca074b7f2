//! The eigenvalues of a Hessenberg matrix, by Francis's QR steps with two shifts (Golub and Van Loan,
//! Matrix Computations, section 7.5).
//!
//! nalgebra always builds the whole Schur form and its vectors, which takes several times as long.

use nalgebra::DMatrix;

use crate::analyze::SpectrumError;
use crate::analyze::algebra;
use crate::solve::Complex;

/// For one eigenvalue or pair. Two or three are usual.
const MOST_STEPS: usize = 30;

/// In no order.
pub fn eigenvalues(mut matrix: DMatrix<f64>) -> Result<Vec<Complex>, SpectrumError> {
    let negligible = f64::EPSILON * matrix.amax();
    let mut values = Vec::with_capacity(matrix.nrows());
    let mut end = matrix.nrows();
    let mut steps = 0;
    while end > 0 {
        let is_split = |&row: &usize| matrix[(row, row - 1)].abs() <= negligible;
        let start = (1..end).rev().find(is_split).unwrap_or(0);
        let size = end - start;
        if size > 2 && steps < MOST_STEPS {
            step(&mut matrix, start, end);
            steps += 1;
        } else {
            let block = matrix.view((start, start), (size, size));
            values.extend(algebra::eigenvalues(&block.into_owned())?);
            end = start;
            steps = 0;
        }
    }
    Ok(values)
}

/// On the block between two rows, with the eigenvalues of its last corner as the shifts.
fn step(matrix: &mut DMatrix<f64>, start: usize, end: usize) {
    let corner = matrix.fixed_view::<2, 2>(end - 2, end - 2).into_owned();
    let top = matrix.fixed_view::<3, 2>(start, start).into_owned();
    let mut bulge = top * top.fixed_view::<2, 1>(0, 0) - top.column(0) * corner.trace();
    bulge[0] += corner.determinant();
    reflect(matrix, bulge.into(), start, (start, end));

    for row in start + 1..end - 1 {
        if row + 2 < end {
            let bulge = [0, 1, 2].map(|below| matrix[(row + below, row - 1)]);
            reflect(matrix, bulge, row, (start, end));
            matrix[(row + 2, row - 1)] = 0.0;
        } else {
            let bulge = [0, 1].map(|below| matrix[(row + below, row - 1)]);
            reflect(matrix, bulge, row, (start, end));
        }
        matrix[(row + 1, row - 1)] = 0.0;
    }
}

/// Reflects the rows and the columns from `first` on, so that `bulge` comes to lie along its first
/// axis.
fn reflect<const N: usize>(
    matrix: &mut DMatrix<f64>,
    bulge: [f64; N],
    first: usize,
    (start, end): (usize, usize),
) {
    let length = bulge.iter().map(|x| x * x).sum::<f64>().sqrt();
    let scale = 1.0 / (length * (length + bulge[0].abs()));
    if !scale.is_finite() {
        return;
    }
    let mut normal = bulge;
    normal[0] += length.copysign(bulge[0]);
    let scaled = normal.map(|x| scale * x);

    let height = matrix.nrows();
    let entries = matrix.as_mut_slice();
    let columns = entries.chunks_exact_mut(height).take(end);
    for column in columns.skip(first.saturating_sub(1).max(start)) {
        let part = &mut column[first..first + N];
        let mut along = 0.0;
        for index in 0..N {
            along += normal[index] * part[index];
        }
        for index in 0..N {
            part[index] -= along * scaled[index];
        }
    }

    let rows = start..end.min(first + N + 1);
    let mut columns = entries[first * height..].chunks_exact_mut(height);
    let parts: [&mut [f64]; N] =
        std::array::from_fn(|_| &mut columns.next().unwrap_or_default()[rows.clone()]);
    #[expect(
        clippy::needless_range_loop,
        reason = "it runs down all columns at once"
    )]
    for row in 0..rows.len() {
        let mut along = 0.0;
        for index in 0..N {
            along += normal[index] * parts[index][row];
        }
        for index in 0..N {
            parts[index][row] -= along * scaled[index];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analyze::algebra::modulus;

    #[test]
    fn the_eigenvalues_are_those_of_the_schur_form() {
        let mut random = fastrand::Rng::with_seed(5);
        let draw = |size: usize| DMatrix::from_fn(size, size, |_, _| random.f64() - 0.5);
        let mut matrices = [1, 2, 3, 4, 9, 30].map(draw).to_vec();
        // The shifts make no progress on a ring.
        let ring = |row: usize, column: usize| f64::from(row == (column + 1) % 5);
        matrices.push(DMatrix::from_fn(5, 5, ring));

        for matrix in matrices {
            let wanted = algebra::eigenvalues(&matrix).unwrap();
            let found = eigenvalues(matrix.hessenberg().unpack_h()).unwrap();
            assert_eq!(found.len(), wanted.len());
            for value in wanted {
                assert!(found.iter().any(|other| modulus(other - value) < 1e-11));
            }
        }
    }
}
