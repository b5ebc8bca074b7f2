//! The linear collocation equations of one interval, solved for its later nodes in terms of its
//! first node and of some further unknowns.
//!
//! Rows and columns run by coordinate and then by point or node. A model whose variables meet only
//! their neighbours then has a band, and the elimination keeps within it.

use super::basis::Point;
use crate::analyze::algebra::subtract_multiple;
use crate::analyze::periodic::cyclic::dot;

pub struct Interval {
    degree: usize,
    /// The number of equations, and that of the first node's coordinates and the further unknowns.
    size: usize,
    knowns: usize,
    /// By rows: the matrix, and then its LU factors with the reciprocals of the pivots.
    entries: Vec<f64>,
    /// For each row, the row that took its place, and the end of the part that is not zero.
    swaps: Vec<usize>,
    ends: Vec<usize>,
    /// By rows: how each later node moves with the knowns.
    response: Vec<f64>,
}

impl Interval {
    pub fn new(degree: usize, n: usize, extras: usize) -> Self {
        let size = degree * n;
        Self {
            degree,
            size,
            knowns: n + extras,
            entries: vec![0.0; size * size],
            swaps: vec![0; size],
            ends: vec![0; size],
            response: vec![0.0; size * (n + extras)],
        }
    }

    /// Sets the equation of one coordinate at the point with this index. Its velocity has these
    /// slopes by the coordinates and by the further unknowns, and the interval has this length.
    pub fn set(
        &mut self,
        coordinate: usize,
        (index, point): (usize, &Point),
        length: f64,
        by_place: &[f64],
        by_extra: &[f64],
    ) {
        let m = self.degree;
        let row = coordinate * m + index;
        let entries = &mut self.entries[row * self.size..][..self.size];
        let response = &mut self.response[row * self.knowns..][..self.knowns];
        let mut last = coordinate;
        for (other, &slope) in by_place.iter().enumerate() {
            let slope = length * slope;
            for (entry, value) in entries[other * m..][..m].iter_mut().zip(&point.values[1..]) {
                *entry = -slope * value;
            }
            response[other] = slope * point.values[0];
            if slope != 0.0 {
                last = last.max(other);
            }
        }
        for (entry, slope) in entries[coordinate * m..][..m]
            .iter_mut()
            .zip(&point.slopes[1..])
        {
            *entry += slope;
        }
        response[coordinate] -= point.slopes[0];
        for (entry, slope) in response[by_place.len()..].iter_mut().zip(by_extra) {
            *entry = length * slope;
        }
        self.ends[row] = (last + 1) * m;
    }

    /// Gaussian elimination with partial pivoting, once all rows are set. False if they are
    /// singular or not finite.
    pub fn factor(&mut self) -> bool {
        let Self { size, knowns, .. } = *self;
        for k in 0..size {
            let mut pivot = k;
            let mut largest = 0.0;
            for row in k..size {
                let entry = self.entries[row * size + k].abs();
                if entry > largest {
                    pivot = row;
                    largest = entry;
                }
            }
            if !largest.is_normal() {
                return false;
            }
            self.swaps[k] = pivot;
            if pivot != k {
                swap_rows(&mut self.entries, size, k, pivot);
                swap_rows(&mut self.response, knowns, k, pivot);
                self.ends.swap(k, pivot);
            }
            self.eliminate_below(k);
        }

        for row in (0..size).rev() {
            let entries = &self.entries[row * size..][..self.ends[row]];
            let (own, later) = self.response[row * knowns..].split_at_mut(knowns);
            for (&entry, known) in entries[row + 1..].iter().zip(later.chunks_exact(knowns)) {
                subtract_multiple(own, entry, known);
            }
            for value in own {
                *value *= entries[row];
            }
        }
        true
    }

    fn eliminate_below(&mut self, k: usize) {
        let Self { size, knowns, .. } = *self;
        let end = self.ends[k];
        let (upper, lower) = self.entries[k * size..].split_at_mut(size);
        let (known, others) = self.response[k * knowns..].split_at_mut(knowns);
        upper[k] = 1.0 / upper[k];
        let rows = lower
            .chunks_exact_mut(size)
            .zip(others.chunks_exact_mut(knowns));
        for ((row, response), own_end) in rows.zip(&mut self.ends[k + 1..]) {
            if row[k] != 0.0 {
                let factor = row[k] * upper[k];
                row[k] = factor;
                subtract_multiple(&mut row[k + 1..end], factor, &upper[k + 1..end]);
                subtract_multiple(response, factor, known);
                *own_end = end.max(*own_end);
            }
        }
    }

    /// Replaces the right side by the later nodes that it gives while the knowns are zero.
    pub fn solve(&self, values: &mut [f64]) {
        let size = self.size;
        for (row, &other) in self.swaps.iter().enumerate() {
            values.swap(row, other);
        }
        for row in 1..size {
            values[row] -= dot(&self.entries[row * size..][..row], values);
        }
        for row in (0..size).rev() {
            let entries = &self.entries[row * size..][..self.ends[row]];
            values[row] =
                (values[row] - dot(&entries[row + 1..], &values[row + 1..])) * entries[row];
        }
    }

    /// The place of a coordinate of a later node in what [`Self::solve`] gives.
    pub fn place(&self, coordinate: usize, node: usize) -> usize {
        coordinate * self.degree + node - 1
    }

    /// How a coordinate of a later node moves with the first node and the further unknowns.
    pub fn response(&self, coordinate: usize, node: usize) -> &[f64] {
        &self.response[self.place(coordinate, node) * self.knowns..][..self.knowns]
    }
}

fn swap_rows(matrix: &mut [f64], width: usize, upper: usize, lower: usize) {
    let (above, below) = matrix.split_at_mut(lower * width);
    above[upper * width..][..width].swap_with_slice(&mut below[..width]);
}
