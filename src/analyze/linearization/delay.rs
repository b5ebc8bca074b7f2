//! The rightmost characteristic roots of a delay equation.
//!
//! Newton's method polishes two sets of seeds. The collocated generator gives the roots of low
//! frequency. Seeds along the imaginary axis, up to a bound on unstable roots, give those of high
//! frequency, for which a collocation would need a very large matrix.

use std::f64::consts::PI;

use super::Linearization;
use crate::analyze::SpectrumError;
use crate::analyze::algebra::{balanced, eigenvalues, exp, modulus};
use crate::solve::{Complex, Lu};

const MOST_AXIS_SEEDS: f64 = 2000.0;
/// Seeds beyond the bound on unstable roots, for the stable roots that come next.
const SPARE_AXIS_SEEDS: f64 = 12.0;
/// If the rightmost root lies beyond this share of the seeds, one further right may lie past them.
const TRUSTED_SHARE: f64 = 0.8;
/// Roots in the upper half-plane that are kept: this many, or the unstable ones and some more.
const LEAST_KEPT: usize = 12;
const STABLE_KEPT: usize = 2;

const MOST_ITERATIONS: usize = 60;
/// After this many iterations a root is taken to be multiple.
const SIMPLE_ROOT_ITERATIONS: usize = 40;
/// The relative error of a root. A multiple one is found only to the square root of rounding.
const SIMPLE_ROOT_ERROR: f64 = 1e-12;
const MULTIPLE_ROOT_ERROR: f64 = 1e-7;
/// The error of a root at zero, where a relative one means nothing, in units of 1/lag.
const ZERO_ROOT_ERROR: f64 = 1e-15;
/// Keeps that unit finite as the lags go to zero.
const LEAST_LAG: f64 = 1e-3;
/// Roots are one if they differ by this share, which is well above their error…
const SAME_ROOT: f64 = 1e-6;
/// …or near zero by this much, in units of 1/lag.
const SAME_ZERO_ROOT: f64 = 1e-12;
/// A characteristic matrix with an `exp(-λ lag)` this large is singular only by overflow.
const OVERFLOWING_FACTOR: f64 = 1e100;

impl Linearization {
    pub(super) fn rightmost_roots(&self) -> Result<Vec<Complex>, SpectrumError> {
        let mut upper = self.distinct_roots(self.seeds()?);
        upper.sort_by(|a, b| b.re.total_cmp(&a.re));

        let trusted = TRUSTED_SHARE * MOST_AXIS_SEEDS * PI / self.longest_lag();
        if upper.first().is_none_or(|first| first.im > trusted) {
            return Err(SpectrumError::RootsNotFound);
        }
        let unstable = upper.iter().filter(|root| root.re >= 0.0).count();
        upper.truncate(LEAST_KEPT.max(unstable + STABLE_KEPT));

        let mut roots = Vec::new();
        for root in upper {
            roots.push(root);
            if root.im > 0.0 {
                roots.push(root.conj());
            }
        }
        Ok(roots)
    }

    /// In the upper half-plane only, since the roots come in conjugate pairs.
    fn seeds(&self) -> Result<Vec<Complex>, SpectrumError> {
        let longest = self.longest_lag();
        let count = self.bound_on_unstable_roots()? * longest / PI + SPARE_AXIS_SEEDS;

        let mut seeds = eigenvalues(&self.without_lags())?;
        seeds.extend(eigenvalues(&self.present)?);
        seeds.extend(eigenvalues(&self.generator())?);
        seeds.retain(|seed| seed.im >= 0.0);
        for k in 0..count.min(MOST_AXIS_SEEDS) as usize {
            seeds.push(Complex::new(0.0, (k as f64 + 0.5) * PI / longest));
        }
        Ok(seeds)
    }

    /// No root with a positive real part has a larger modulus than this norm of the matrices.
    fn bound_on_unstable_roots(&self) -> Result<f64, SpectrumError> {
        let mut sizes = self.present.abs();
        for (_, matrix) in &self.lagged {
            sizes += matrix.abs();
        }
        let (sizes, unit) = balanced(&sizes)?;
        Ok(unit * sizes.column_sum().max())
    }

    /// The roots that the seeds lead to, each once and in the upper half-plane.
    fn distinct_roots(&self, seeds: Vec<Complex>) -> Vec<Complex> {
        let mut roots: Vec<Complex> = Vec::new();
        for seed in seeds {
            let Ok(mut root) = self.polish(seed) else {
                continue;
            };
            let is_real = root.im.abs() < MULTIPLE_ROOT_ERROR * modulus(root);
            root.im = if is_real { 0.0 } else { root.im.abs() };

            let least_gap = SAME_ROOT * modulus(root) + SAME_ZERO_ROOT / self.longest_lag();
            if roots.iter().all(|&known| modulus(known - root) > least_gap) {
                roots.push(root);
            }
        }
        roots
    }

    /// Newton's method on the determinant of the characteristic matrix Δ. By Jacobi's formula the
    /// step is 1/trace(Δ⁻¹Δ'), so the determinant itself is never formed.
    pub fn polish(&self, mut root: Complex) -> Result<Complex, SpectrumError> {
        let n = self.size();
        let mut lu = Lu::<Complex>::new(n);
        let mut solution = vec![Complex::default(); n];
        let mut factors = Vec::new();
        let identity = |row: usize, column: usize| f64::from(row == column);
        let least_error = ZERO_ROOT_ERROR / self.longest_lag().max(LEAST_LAG);

        for iteration in 0..MOST_ITERATIONS {
            factors.clear();
            factors.extend(self.lagged.iter().map(|(lag, _)| exp(-root * lag)));

            let characteristic = |row: usize, column: usize| {
                root * identity(row, column)
                    - self.present[(row, column)]
                    - self.lagged_entry((row, column), &factors, |_| 1.0)
            };
            if !lu.factor(characteristic) {
                if factors.iter().all(|&z| modulus(z) < OVERFLOWING_FACTOR) {
                    return Ok(root);
                }
                break;
            }

            let mut trace = Complex::default();
            for column in 0..n {
                for (row, entry) in solution.iter_mut().enumerate() {
                    let lagged = self.lagged_entry((row, column), &factors, |lag| lag);
                    *entry = lagged + identity(row, column);
                }
                lu.solve(&mut solution);
                trace += solution[column];
            }
            let step = trace.inv();
            root -= step;

            let error = if iteration < SIMPLE_ROOT_ITERATIONS {
                SIMPLE_ROOT_ERROR
            } else {
                MULTIPLE_ROOT_ERROR
            };
            if modulus(step) <= error * modulus(root) + least_error {
                return Ok(root);
            }
        }
        Err(SpectrumError::RootsNotFound)
    }

    /// One entry of `Σ factor weight(lag) matrix`, with a factor for each lag.
    fn lagged_entry(
        &self,
        entry: (usize, usize),
        factors: &[Complex],
        weight: impl Fn(f64) -> f64,
    ) -> Complex {
        let terms = self.lagged.iter().zip(factors);
        terms
            .map(|((lag, matrix), factor)| factor * (weight(*lag) * matrix[entry]))
            .sum()
    }
}
