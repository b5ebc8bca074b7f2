//! The largest eigenvalues of a linear operator, by Arnoldi's method in Ruhe's banded form.
//!
//! A monodromy operator is compact: its eigenvalues crowd toward zero, so a small basis holds the
//! large ones. The basis grows until they have settled.

use nalgebra::DMatrix;

use super::hessenberg;
use crate::analyze::SpectrumError;
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::cycle::CycleFailure;
use crate::solve::{Cancel, Complex};

/// The sizes of the basis at which the eigenvalues are taken.
const SIZES: [usize; 10] = [8, 12, 17, 24, 34, 48, 68, 100, 150, 220];
/// This many are wanted inside the unit circle, besides all outside it.
const INSIDE: usize = 6;
/// An eigenvalue has settled if it moves by less than this from one size to the next, and is then
/// far more accurate. The bound is that at the unit circle, and is wider further in.
const SETTLED: f64 = 1e-6;
const WIDEST: f64 = 1e-3;
/// A smaller one is left out if it has not settled.
const SMALL: f64 = 0.1;
/// An image is within the basis if less than this share of it is not.
const WITHIN: f64 = 1e-14;

pub struct Arnoldi<'a> {
    apply: &'a dyn Fn(&Vector) -> Vector,
    /// Orthonormal. The first `left_out` are projected out of the operator.
    basis: Vec<Vector>,
    left_out: usize,
    starts: usize,
    /// In terms of the others, the images of the first few of those.
    images: Vec<Vec<f64>>,
    /// The length of the longest image.
    norm: f64,
}

impl<'a> Arnoldi<'a> {
    /// For vectors of this length, across the orthonormal `left_out`. An eigenvalue is found up to
    /// as many times as there are `starts`.
    pub fn new(
        apply: &'a dyn Fn(&Vector) -> Vector,
        length: usize,
        left_out: Vec<Vector>,
        starts: usize,
    ) -> Self {
        /// The sines of its multiples share no symmetry with a model.
        const GOLDEN_ANGLE: f64 = 2.399;

        let mut arnoldi = Self {
            apply,
            left_out: left_out.len(),
            basis: left_out,
            starts,
            images: Vec::new(),
            norm: 0.0,
        };
        for start in 1..=starts {
            let uneven = |index: usize| (GOLDEN_ANGLE * ((start + index).pow(2) as f64)).sin();
            arnoldi.absorb(Vector::from_fn(length, |index, _| uneven(index)));
        }
        arnoldi
    }

    /// The error that rounding leaves in an eigenvalue.
    pub fn rounding(&self) -> f64 {
        WITHIN * self.norm
    }

    /// Largest first: all outside the unit circle, and the next few.
    pub fn leading(&mut self, cancel: &Cancel) -> Result<Vec<Complex>, CycleFailure> {
        let mut before = Vec::new();
        for size in SIZES {
            cancel.check()?;
            let is_exact = !self.grow_to(size);
            let values = self.eigenvalues()?;
            let outside = values.partition_point(|&value| modulus(value) > 1.0);
            let wanted = whole_pairs(&values, outside + INSIDE);
            let has_settled = |value: &&Complex| is_exact || self.has_settled(**value, &before);
            let settled = wanted.iter().take_while(has_settled).count();
            let is_enough = match wanted.get(settled) {
                Some(&next) => settled > 0 && modulus(next) < SMALL,
                None => true,
            };
            if is_enough {
                return Ok(whole_pairs(wanted, settled).to_vec());
            }
            before = values;
        }
        Err(SpectrumError::NotConverged.into())
    }

    fn has_settled(&self, value: Complex, before: &[Complex]) -> bool {
        let size = modulus(value);
        let allowed = (SETTLED * size.max(size.powi(-6))).min(WIDEST * size.max(1.0));
        let is_same = |&other: &Complex| modulus(value - other) < allowed + self.rounding();
        before.iter().any(is_same)
    }

    /// False if the basis holds its own images before then.
    fn grow_to(&mut self, size: usize) -> bool {
        while self.images.len() < size {
            let Some(vector) = self.basis.get(self.left_out + self.images.len()) else {
                return false;
            };
            let image = (self.apply)(vector);
            self.norm = self.norm.max(image.norm());
            let parts = self.absorb(image);
            self.images.push(parts);
        }
        true
    }

    /// Extends the basis so that it holds a vector, and gives the vector in it.
    fn absorb(&mut self, mut vector: Vector) -> Vec<f64> {
        let length = vector.norm();
        let mut parts = vec![0.0; self.basis.len()];
        // Gram and Schmidt's method leaves it orthogonal to rounding only the second time.
        for _ in 0..2 {
            for (part, direction) in parts.iter_mut().zip(&self.basis) {
                let along = direction.dot(&vector);
                vector.axpy(-along, direction, 1.0);
                *part += along;
            }
        }
        let rest = vector.norm();
        if rest > WITHIN * length && self.basis.len() < vector.len() {
            parts.push(rest);
            self.basis.push(vector / rest);
        }
        parts.split_off(self.left_out)
    }

    /// Of the operator within the basis, largest first.
    fn eigenvalues(&self) -> Result<Vec<Complex>, SpectrumError> {
        let size = self.images.len();
        let entry = |row: usize, column: usize| *self.images[column].get(row).unwrap_or(&0.0);
        let mut matrix = DMatrix::from_fn(size, size, entry);
        // Each further start adds a diagonal below.
        if self.starts > 1 {
            matrix = matrix.hessenberg().unpack_h();
        }
        let mut values = hessenberg::eigenvalues(matrix)?;
        values.sort_by(|&a, &b| modulus(b).total_cmp(&modulus(a)));
        Ok(values)
    }
}

/// The first `count` of sorted values, and the partner of the last if that is half a pair.
fn whole_pairs(values: &[Complex], count: usize) -> &[Complex] {
    let first = values.iter().take(count);
    let halves = first.filter(|value| value.im != 0.0).count();
    &values[..values.len().min(count + halves % 2)]
}
