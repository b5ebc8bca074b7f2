//! The linear system at an equilibrium, and the roots of its characteristic equation.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector, Schur};

use super::SpectrumError;
use crate::solve::{Complex, Lu};

/// Chebyshev points on the past; they resolve the roots of low frequency, wherever their real part lies.
const PAST_POINTS: usize = 12;
const MOST_AXIS_SEEDS: f64 = 2000.0;
/// Dense eigenvalue work beyond this size takes seconds.
const LARGEST_MATRIX: usize = 420;
const ROOTS_KEPT: usize = 24;

pub type Vector = DVector<f64>;

pub fn unit(length: usize, index: usize) -> Vector {
    Vector::from_fn(length, |row, _| f64::from(row == index))
}

/// `x' = present x + Σ matrix x(t - lag)`, or a map's Jacobian.
pub struct Linearization {
    pub present: DMatrix<f64>,
    pub lagged: Vec<(f64, DMatrix<f64>)>,
}

pub fn eigenvalues(matrix: &DMatrix<f64>) -> Result<Vec<Complex>, SpectrumError> {
    let n = matrix.nrows();
    if matrix.iter().any(|entry| !entry.is_finite()) {
        return Err(SpectrumError::NotFinite);
    } else if n > LARGEST_MATRIX {
        return Err(SpectrumError::TooManyVariables {
            limit: LARGEST_MATRIX,
        });
    } else if n < 2 || (0..n).all(|row| (0..row).all(|column| matrix[(row, column)] == 0.0)) {
        return Ok(matrix
            .diagonal()
            .iter()
            .map(|&entry| entry.into())
            .collect());
    } else if n == 2 {
        let (half_trace, half_gap) = (
            (matrix[(0, 0)] + matrix[(1, 1)]) / 2.0,
            (matrix[(0, 0)] - matrix[(1, 1)]) / 2.0,
        );
        let discriminant = half_gap * half_gap + matrix[(0, 1)] * matrix[(1, 0)];
        let root = discriminant.abs().sqrt();
        // The small eigenvalue comes from the determinant, because a difference would lose it in a stiff model.
        let large = half_trace + root.copysign(half_trace);
        let small = if large == 0.0 {
            0.0
        } else {
            matrix.determinant() / large
        };
        let pair = [
            Complex::new(half_trace, root),
            Complex::new(half_trace, -root),
        ];
        return Ok(if discriminant < 0.0 {
            pair.to_vec()
        } else {
            vec![large.into(), small.into()]
        });
    }
    let (mut balanced, unit) = balanced(matrix)?;
    for attempt in 0..4 {
        // The QR iteration can cycle on a symmetric pattern; a shift and a looser test break the cycle.
        let shift = f64::from(attempt) * 0.37 * balanced.amax();
        let shifted = &balanced + DMatrix::from_diagonal_element(n, n, shift);
        if let Some(schur) = Schur::try_new(shifted, f64::EPSILON * 8f64.powi(attempt), 60 * n) {
            let values: Vec<Complex> = schur
                .complex_eigenvalues()
                .iter()
                .map(|value| (value - shift) * unit)
                .collect();
            if values.iter().all(|value| value.is_finite()) {
                return Ok(values);
            }
        }
        let mirror = DVector::from_fn(n, |row, _| ((row + 1) as f64 * 2.399).sin()).normalize();
        let reflection = DMatrix::identity(n, n) - 2.0 * &mirror * mirror.transpose();
        balanced = &reflection * balanced * &reflection;
    }
    Err(SpectrumError::NotConverged)
}

/// A similar matrix with rows and columns of like size, in units of the returned number.
fn balanced(matrix: &DMatrix<f64>) -> Result<(DMatrix<f64>, f64), SpectrumError> {
    if matrix
        .iter()
        .any(|entry| entry.is_nan() || entry.abs() > 1e300)
    {
        return Err(SpectrumError::NotFinite);
    }
    // nalgebra's balancing never ends if a square overflows or underflows. A power of two scales exactly.
    let unit = matrix.amax().max(1e-300).log2().ceil().exp2();
    let mut scaled = matrix.map(|entry| {
        if (entry / unit).abs() < 1e-100 {
            0.0
        } else {
            entry / unit
        }
    });
    nalgebra::linalg::balancing::balance_parlett_reinsch(&mut scaled);
    Ok((scaled, unit))
}

pub fn modulus(z: Complex) -> f64 {
    z.re.hypot(z.im)
}

pub fn exp(z: Complex) -> Complex {
    let (sine, cosine) = z.im.sin_cos();
    Complex::new(cosine, sine) * z.re.exp()
}

/// A unit vector that a singular matrix sends to zero, by inverse iteration.
pub fn null_vector(matrix: &DMatrix<Complex>) -> Option<DVector<Complex>> {
    let n = matrix.nrows();
    let nudge = 1e-14
        * matrix
            .iter()
            .fold(1e-100, |largest: f64, &entry| largest.max(modulus(entry)));
    let lu = (matrix + DMatrix::from_diagonal_element(n, n, Complex::from(nudge))).lu();
    let start = DVector::from_fn(n, |row, _| {
        Complex::from(1.0 + (row as f64 * 2.399).sin() / 2.0)
    });
    (0..3).try_fold(start, |vector, _| lu.solve(&vector)?.try_normalize(0.0))
}

impl Linearization {
    fn size(&self) -> usize {
        self.present.nrows()
    }

    /// The characteristic matrix `λ - present - Σ matrix exp(-λ lag)`.
    pub fn characteristic(&self, root: Complex) -> DMatrix<Complex> {
        let undelayed = DMatrix::from_diagonal_element(self.size(), self.size(), root)
            - self.present.map(Complex::from);
        self.lagged.iter().fold(undelayed, |sum, (lag, matrix)| {
            sum - matrix.map(Complex::from) * exp(-root * lag)
        })
    }

    pub fn characteristic_slope(&self, root: Complex) -> DMatrix<Complex> {
        let identity = DMatrix::identity(self.size(), self.size());
        self.lagged.iter().fold(identity, |sum, (lag, matrix)| {
            sum + matrix.map(Complex::from) * (exp(-root * lag) * lag)
        })
    }

    /// Newton's method on the determinant, by Jacobi's formula.
    pub fn polish(&self, mut root: Complex) -> Option<Complex> {
        let n = self.size();
        let (mut lu, mut column, mut factors) = (
            Lu::<Complex>::new(n),
            vec![Complex::default(); n],
            Vec::new(),
        );
        let unit = |row: usize, column: usize| f64::from(row == column);
        for iteration in 0..60 {
            factors.clear();
            factors.extend(self.lagged.iter().map(|(lag, _)| exp(-root * lag)));
            let delayed = |row, column, weight: fn(f64) -> f64| -> Complex {
                self.lagged
                    .iter()
                    .zip(&factors)
                    .map(|((lag, matrix), factor)| factor * (weight(*lag) * matrix[(row, column)]))
                    .sum()
            };
            if !lu.factor(|row, column| {
                root * unit(row, column)
                    - self.present[(row, column)]
                    - delayed(row, column, |_| 1.0)
            }) {
                return factors
                    .iter()
                    .all(|factor| modulus(*factor) < 1e100)
                    .then_some(root);
            }
            let mut trace = Complex::default();
            for at in 0..n {
                column
                    .iter_mut()
                    .enumerate()
                    .for_each(|(row, entry)| *entry = delayed(row, at, |lag| lag) + unit(row, at));
                lu.solve(&mut column);
                trace += column[at];
            }
            let step = trace.inv();
            root -= step;
            // A multiple root converges slowly, and only to the square root of rounding.
            if modulus(step)
                <= if iteration < 40 { 1e-12 } else { 1e-7 } * modulus(root)
                    + 1e-15 / self.longest_lag().max(1e-3)
            {
                return Some(root);
            }
        }
        None
    }

    fn longest_lag(&self) -> f64 {
        self.lagged
            .iter()
            .fold(0.0, |longest, (lag, _)| lag.max(longest))
    }

    /// Every eigenvalue, or with lags the rightmost roots. In no order.
    pub fn roots(&self) -> Result<Vec<Complex>, SpectrumError> {
        let longest = self.longest_lag();
        let undelayed = self
            .lagged
            .iter()
            .fold(self.present.clone(), |sum, (_, matrix)| sum + matrix);
        if self
            .lagged
            .iter()
            .any(|(lag, _)| *lag < 0.0 || lag.is_nan())
        {
            return Err(SpectrumError::NegativeLag);
        } else if longest == 0.0 {
            return eigenvalues(&undelayed);
        }
        // No root with a positive real part is larger than this.
        let (sizes, unit) = balanced(
            &self
                .lagged
                .iter()
                .fold(self.present.abs(), |sum, (_, matrix)| sum + matrix.abs()),
        )?;
        let seed_count = unit * sizes.column_sum().max() * longest / PI + 12.0;
        let on_axis = (0..seed_count.min(MOST_AXIS_SEEDS) as usize)
            .map(|k| Complex::new(0.0, (k as f64 + 0.5) * PI / longest));
        let mut seeds = eigenvalues(&undelayed)?;
        seeds.extend(eigenvalues(&self.present)?);
        seeds.extend(eigenvalues(&self.generator(longest))?);
        let mut roots: Vec<Complex> = Vec::new();
        for root in seeds
            .into_iter()
            .filter(|seed| seed.im >= 0.0)
            .chain(on_axis)
            .filter_map(|seed| self.polish(seed))
        {
            let root = Complex::new(
                root.re,
                if root.im.abs() < 1e-7 * modulus(root) {
                    0.0
                } else {
                    root.im.abs()
                },
            );
            if roots
                .iter()
                .all(|&known| modulus(known - root) > 1e-6 * modulus(root) + 1e-12 / longest)
            {
                roots.push(root);
            }
        }
        roots.sort_by(|a, b| b.re.total_cmp(&a.re));
        if roots
            .first()
            .is_none_or(|first| first.im > 0.8 * MOST_AXIS_SEEDS * PI / longest)
        {
            return Err(SpectrumError::RootsNotFound);
        }
        roots
            .truncate((ROOTS_KEPT / 2).max(roots.iter().filter(|root| root.re >= 0.0).count() + 2));
        Ok(roots
            .into_iter()
            .flat_map(|root| [Some(root), (root.im > 0.0).then(|| root.conj())])
            .flatten()
            .collect())
    }

    /// The generator of the solution semigroup, collocated on the past (Breda, Maset and Vermiglio).
    fn generator(&self, longest: f64) -> DMatrix<f64> {
        let n = self.size();
        let count = PAST_POINTS.min(100 / n).max(3);
        let point = |j: usize| longest / 2.0 * ((PI * j as f64 / (count - 1) as f64).cos() - 1.0);
        let points: Vec<f64> = (0..count).map(point).collect();
        let others = |j: usize| (0..count).filter(move |&k| k != j);
        let basis = |j: usize, x: f64| {
            others(j)
                .map(|k| (x - points[k]) / (points[j] - points[k]))
                .product::<f64>()
        };
        let weight = |j: usize| {
            (if j.is_multiple_of(2) { 1.0 } else { -1.0 })
                * if j == 0 || j == count - 1 { 0.5 } else { 1.0 }
        };
        let slope = |i: usize, j: usize| weight(j) / weight(i) / (points[i] - points[j]);
        let mut generator = DMatrix::zeros(n * count, n * count);
        for j in 0..count {
            let first = if j == 0 {
                self.present.clone()
            } else {
                DMatrix::zeros(n, n)
            };
            let block = self
                .lagged
                .iter()
                .fold(first, |sum, (lag, matrix)| sum + matrix * basis(j, -lag));
            generator.view_mut((0, n * j), (n, n)).copy_from(&block);
            for i in 1..count {
                let entry = if i == j {
                    -others(i).map(|k| slope(i, k)).sum::<f64>()
                } else {
                    slope(i, j)
                };
                generator
                    .view_mut((n * i, n * j), (n, n))
                    .fill_diagonal(entry);
            }
        }
        generator
    }
}
