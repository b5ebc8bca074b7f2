//! A matrix whose eigenvalues approximate the characteristic roots of a delay equation.
//!
//! It is the generator of the solution semigroup, collocated at Chebyshev points on the past
//! (Breda, Maset and Vermiglio). A few points resolve the roots of low frequency, wherever their
//! real part lies.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::Linearization;

const MOST_POINTS: usize = 12;
const LEAST_POINTS: usize = 3;
/// A model with many variables gets fewer points, so that the eigenvalues stay cheap.
const PREFERRED_ROWS: usize = 100;

/// Chebyshev points from the present back to the longest lag.
struct Mesh(Vec<f64>);

impl Mesh {
    fn new(count: usize, longest: f64) -> Self {
        let point = |j: usize| longest / 2.0 * ((PI * j as f64 / (count - 1) as f64).cos() - 1.0);
        Self((0..count).map(point).collect())
    }

    fn others(&self, j: usize) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |&k| k != j)
    }

    /// Lagrange's polynomial of point `j`, at `time`.
    fn basis(&self, j: usize, time: f64) -> f64 {
        let factor = |k: usize| (time - self.0[k]) / (self.0[j] - self.0[k]);
        self.others(j).map(factor).product()
    }

    /// The slope of that polynomial at point `i`.
    fn slope(&self, i: usize, j: usize) -> f64 {
        if i == j {
            -self.others(i).map(|k| self.slope(i, k)).sum::<f64>()
        } else {
            self.barycentric_weight(j) / self.barycentric_weight(i) / (self.0[i] - self.0[j])
        }
    }

    fn barycentric_weight(&self, j: usize) -> f64 {
        let sign = if j.is_multiple_of(2) { 1.0 } else { -1.0 };
        let is_end = j == 0 || j == self.0.len() - 1;
        if is_end { sign / 2.0 } else { sign }
    }
}

impl Linearization {
    /// The first row of blocks is the delay equation. The others differentiate the past.
    pub(super) fn generator(&self) -> DMatrix<f64> {
        let n = self.size();
        let count = (PREFERRED_ROWS / n).clamp(LEAST_POINTS, MOST_POINTS);
        let mesh = Mesh::new(count, self.longest_lag());

        let mut generator = DMatrix::zeros(n * count, n * count);
        generator.view_mut((0, 0), (n, n)).copy_from(&self.present);
        for j in 0..count {
            let mut block = generator.view_mut((0, n * j), (n, n));
            for (lag, matrix) in &self.lagged {
                block += matrix * mesh.basis(j, -lag);
            }
            for i in 1..count {
                let mut block = generator.view_mut((n * i, n * j), (n, n));
                block.fill_diagonal(mesh.slope(i, j));
            }
        }
        generator
    }
}
