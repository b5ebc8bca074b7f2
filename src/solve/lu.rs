//! LU factorisation in place. nalgebra's allocates at each use, which a solver's step must not.

use nalgebra::ComplexField;

pub type Complex = nalgebra::Complex<f64>;

#[derive(Clone)]
pub struct Lu<T> {
    size: usize,
    /// By rows. The diagonal holds the reciprocals of the pivots.
    entries: Vec<T>,
    pivots: Vec<usize>,
}

impl<T: ComplexField<RealField = f64> + Copy> Lu<T> {
    pub fn new(size: usize) -> Self {
        Self {
            size,
            entries: vec![T::zero(); size * size],
            pivots: vec![0; size],
        }
    }

    /// Factors the matrix `entry(row, column)` with partial pivoting. False if it is singular or
    /// not finite.
    pub fn factor(&mut self, entry: impl Fn(usize, usize) -> T) -> bool {
        // With a constant size the loops unroll, and planar models are the common case.
        if self.size == 2 {
            self.factor_sized(2, entry)
        } else {
            self.factor_sized(self.size, entry)
        }
    }

    #[inline(always)]
    fn factor_sized(&mut self, n: usize, entry: impl Fn(usize, usize) -> T) -> bool {
        for row in 0..n {
            for column in 0..n {
                self.entries[row * n + column] = entry(row, column);
            }
        }

        for k in 0..n {
            let size_at = |row: usize| self.entries[row * n + k].norm1();
            let mut pivot = k;
            for row in k + 1..n {
                if size_at(row) > size_at(pivot) {
                    pivot = row;
                }
            }
            if !size_at(pivot).is_normal() {
                return false;
            }
            self.pivots[k] = pivot;
            if pivot != k {
                for column in 0..n {
                    self.entries.swap(k * n + column, pivot * n + column);
                }
            }

            let (upper, lower) = self.entries.split_at_mut((k + 1) * n);
            let pivot_row = &mut upper[k * n..];
            pivot_row[k] = T::one() / pivot_row[k];
            for row in lower.chunks_exact_mut(n).filter(|row| !row[k].is_zero()) {
                let factor = row[k] * pivot_row[k];
                row[k] = factor;
                for (entry, &above) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                    *entry -= factor * above;
                }
            }
        }
        true
    }

    /// Replaces the right-hand side by the solution.
    #[inline(always)]
    pub fn solve(&self, x: &mut [T]) {
        if self.size == 2 {
            self.solve_sized(2, x)
        } else {
            self.solve_sized(self.size, x)
        }
    }

    #[inline(always)]
    fn solve_sized(&self, n: usize, x: &mut [T]) {
        for (k, &pivot) in self.pivots[..n].iter().enumerate() {
            if pivot != k {
                x.swap(k, pivot);
            }
        }
        for row in 1..n {
            x[row] = (0..row).fold(x[row], |sum, column| {
                sum - self.entries[row * n + column] * x[column]
            });
        }
        for row in (0..n).rev() {
            let sum = (row + 1..n).fold(x[row], |sum, column| {
                sum - self.entries[row * n + column] * x[column]
            });
            x[row] = sum * self.entries[row * n + row];
        }
    }
}
