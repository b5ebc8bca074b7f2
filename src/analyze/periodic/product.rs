//! The eigenvalues of a product of matrices, each to its own relative accuracy.
//!
//! The product itself would lose all that are 1e-16 below the largest. So a basis is carried through
//! the factors and made orthonormal after each, which is the periodic QR algorithm without shifts.
//! That leads to the periodic Schur form: groups of eigenvalues of unlike size come apart within a
//! few rounds, and only the small product within each group is ever formed.

use std::ops::Range;

use nalgebra::DMatrix;

use crate::analyze::algebra::eigenvalues;
use crate::analyze::cycle::Multiplier;
use crate::analyze::tolerance::TINY;
use crate::analyze::{SpectrumError, range_of, width};

const MOST_ROUNDS: usize = 30;
/// Two groups are apart once the basis mixes them by less than this in a round.
const APART: f64 = 1e-10;
/// The logarithms within a group may span this much. Its least eigenvalue then keeps ten digits.
const WIDEST_GROUP: f64 = 14.0;

/// Largest first. The factors are square, and the first is applied first.
pub fn multipliers(factors: &[DMatrix<f64>]) -> Result<Vec<Multiplier>, SpectrumError> {
    let n = factors[0].nrows();
    let mut round = Round::through(factors, DMatrix::identity(n, n));
    for _ in 1..MOST_ROUNDS {
        if round
            .groups()
            .iter()
            .all(|group| round.span(group) <= WIDEST_GROUP)
        {
            break;
        }
        round = Round::through(factors, round.basis);
    }

    let mut multipliers = Vec::with_capacity(n);
    for group in round.groups() {
        multipliers.extend(round.multipliers(&group)?);
    }
    Multiplier::sort(&mut multipliers);
    Ok(multipliers)
}

/// In the basis at its start, the product is `closing` times the triangles.
struct Round {
    triangles: Vec<DMatrix<f64>>,
    closing: DMatrix<f64>,
    /// At its end.
    basis: DMatrix<f64>,
}

impl Round {
    fn through(factors: &[DMatrix<f64>], start: DMatrix<f64>) -> Self {
        let mut basis = start.clone();
        let mut triangles = Vec::with_capacity(factors.len());
        for factor in factors {
            let (orthogonal, triangle) = (factor * &basis).qr().unpack();
            basis = orthogonal;
            triangles.push(triangle);
        }
        Self {
            triangles,
            closing: start.tr_mul(&basis),
            basis,
        }
    }

    fn groups(&self) -> Vec<Range<usize>> {
        let n = self.closing.nrows();
        let mut groups = Vec::new();
        let mut start = 0;
        for end in 1..=n {
            if end == n || self.closing.view((end, 0), (n - end, end)).amax() < APART {
                groups.push(start..end);
                start = end;
            }
        }
        groups
    }

    /// Of the logarithms of the growth along the group's directions.
    fn span(&self, group: &Range<usize>) -> f64 {
        let growth = |index: usize| {
            let entries = self
                .triangles
                .iter()
                .map(|triangle| triangle[(index, index)]);
            entries.map(|entry| entry.abs().max(TINY).ln()).sum::<f64>()
        };
        width(range_of(group.clone().map(growth)))
    }

    fn multipliers(&self, group: &Range<usize>) -> Result<Vec<Multiplier>, SpectrumError> {
        let corner = (group.start, group.start);
        let shape = (group.len(), group.len());
        let mut product = DMatrix::identity(group.len(), group.len());
        let mut exponent = 0.0;
        for factor in self.triangles.iter().chain([&self.closing]) {
            product = factor.view(corner, shape) * product;
            let size = product.amax().max(TINY);
            product /= size;
            exponent += size.ln();
        }
        let scaled = |value| Multiplier::scaled(value, exponent);
        Ok(eigenvalues(&product)?.into_iter().map(scaled).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eigenvalues_thousands_of_orders_apart_keep_their_digits() {
        const COUNT: usize = 301;
        let (sine, cosine) = 0.01_f64.sin_cos();
        let mut step = DMatrix::from_diagonal(&vec![20.0, cosine, cosine, -0.9, 1e-4].into());
        step[(1, 2)] = -sine;
        step[(2, 1)] = sine;
        step[(0, 3)] = 3.0;

        let mut random = fastrand::Rng::with_seed(3);
        let mut basis = || DMatrix::from_fn(5, 5, |_, _| random.f64() - 0.5).qr().q();
        let bases: Vec<_> = (0..COUNT).map(|_| basis()).collect();
        let factor = |index: usize| &bases[(index + 1) % COUNT] * &step * bases[index].transpose();
        let found = multipliers(&(0..COUNT).map(factor).collect::<Vec<_>>()).unwrap();

        for (found, modulus) in found.iter().zip([20.0_f64, 1.0, 1.0, 0.9, 1e-4]) {
            assert!((found.log_modulus - COUNT as f64 * modulus.ln()).abs() < 1e-8);
        }
        assert!((found[1].value.im - 3.01_f64.sin()).abs() < 1e-10);
        assert!(found[3].value.re < 0.0);
    }
}
