//! The linear collocation equations of one interval, solved for its later nodes in terms of its
//! first node and of some further unknowns.
//!
//! Rows and columns run by coordinate and then by point or node. A model whose variables meet only
//! their neighbours then has a band, and the elimination keeps within it.

use super::basis::Point;
use crate::analyze::periodic::cyclic::{dot, take_multiple};

/// Up to this many equations a band saves less than it costs.
const MOST_WITHOUT_BAND: usize = 16;

pub struct Interval {
    degree: usize,
    /// The number of equations, and that of the first node's coordinates and the further unknowns.
    size: usize,
    knowns: usize,
    /// Each row has the matrix and then the knowns' columns. They become the LU factors, with the
    /// reciprocals of the pivots, and how each later node moves with the knowns.
    rows: Vec<f64>,
    order: Vec<RowOrder>,
}

#[derive(Clone, Copy, Default)]
struct RowOrder {
    /// The row that was swapped with this one for its pivot.
    swap: usize,
    /// Where the part of the matrix ends that is not zero.
    end: usize,
}

impl Interval {
    pub fn new(degree: usize, n: usize, extras: usize) -> Self {
        let size = degree * n;
        let knowns = n + extras;
        Self {
            degree,
            size,
            knowns,
            rows: vec![0.0; size * (size + knowns)],
            order: vec![RowOrder::default(); size],
        }
    }

    /// Sets the equation of one coordinate at the point with this index. Its velocity has these
    /// slopes by the coordinates and by the further unknowns, and the interval has this length.
    #[inline]
    pub fn set(
        &mut self,
        coordinate: usize,
        at: (usize, &Point),
        length: f64,
        by_place: &[f64],
        by_extra: &[f64],
    ) {
        // With a constant degree the loops unroll.
        match self.degree {
            4 => self.set_sized(4, coordinate, at, length, by_place),
            degree => self.set_sized(degree, coordinate, at, length, by_place),
        }
        let end = (coordinate * self.degree + at.0 + 1) * (self.size + self.knowns);
        let extras = &mut self.rows[end - by_extra.len()..end];
        for index in 0..by_extra.len() {
            extras[index] = length * by_extra[index];
        }
    }

    #[inline(always)]
    fn set_sized(
        &mut self,
        m: usize,
        coordinate: usize,
        (index, point): (usize, &Point),
        length: f64,
        by_place: &[f64],
    ) {
        let row = coordinate * m + index;
        let width = self.size + self.knowns;
        let (entries, response) = self.rows[row * width..][..width].split_at_mut(self.size);
        let mut last = coordinate;
        for other in 0..by_place.len() {
            let slope = length * by_place[other];
            let nodes = &mut entries[other * m..][..m];
            for (node, entry) in nodes.iter_mut().enumerate() {
                *entry = -slope * point.values[node + 1];
            }
            response[other] = slope * point.values[0];
            if slope != 0.0 && other > last {
                last = other;
            }
        }
        take_multiple(
            &mut entries[coordinate * m..][..m],
            -1.0,
            &point.slopes[1..],
        );
        response[coordinate] -= point.slopes[0];
        self.order[row].end = (last + 1) * m;
    }

    /// Gaussian elimination with partial pivoting, once all rows are set. False if they are
    /// singular or not finite.
    pub fn factor(&mut self) -> bool {
        // With constant sizes the loops unroll. These are of two to four variables.
        match (self.size, self.knowns) {
            (8, 4) => self.factor_sized(8, 4),
            (12, 3) => self.factor_sized(12, 3),
            (12, 5) => self.factor_sized(12, 5),
            (16, 4) => self.factor_sized(16, 4),
            (16, 6) => self.factor_sized(16, 6),
            (size, knowns) => self.factor_sized(size, knowns),
        }
    }

    #[inline(always)]
    fn factor_sized(&mut self, size: usize, knowns: usize) -> bool {
        let width = size + knowns;
        let rows = &mut self.rows[..size * width];
        let order = &mut self.order[..size];
        let end_of = |order: &RowOrder| {
            if size <= MOST_WITHOUT_BAND {
                size
            } else {
                order.end
            }
        };

        for k in 0..size {
            let mut pivot = k;
            let mut largest = 0.0;
            for row in k..size {
                if rows[row * width + k].abs() > largest {
                    pivot = row;
                    largest = rows[row * width + k].abs();
                }
            }
            if !largest.is_normal() {
                return false;
            }
            let (upper, lower) = rows[k * width..].split_at_mut(width);
            if pivot != k {
                upper.swap_with_slice(&mut lower[(pivot - k - 1) * width..][..width]);
                order.swap(k, pivot);
            }
            order[k].swap = pivot;

            let end = end_of(&order[k]);
            upper[k] = 1.0 / upper[k];
            for below in k + 1..size {
                let row = &mut lower[(below - k - 1) * width..][..width];
                if row[k] != 0.0 {
                    let factor = row[k] * upper[k];
                    row[k] = factor;
                    take_multiple(&mut row[k + 1..end], factor, &upper[k + 1..end]);
                    take_multiple(&mut row[size..], factor, &upper[size..]);
                    order[below].end = order[below].end.max(end);
                }
            }
        }

        for k in (0..size).rev() {
            let (own, later) = rows[k * width..].split_at_mut(width);
            let (entries, response) = own.split_at_mut(size);
            for column in k + 1..end_of(&order[k]) {
                take_multiple(
                    response,
                    entries[column],
                    &later[(column - k - 1) * width + size..],
                );
            }
            for value in response {
                *value *= entries[k];
            }
        }
        true
    }

    /// Replaces the right side by the later nodes that it gives while the knowns are zero.
    pub fn solve(&self, values: &mut [f64]) {
        match self.size {
            8 => self.solve_sized(8, values),
            12 => self.solve_sized(12, values),
            size => self.solve_sized(size, values),
        }
    }

    #[inline(always)]
    fn solve_sized(&self, size: usize, values: &mut [f64]) {
        let values = &mut values[..size];
        let entries = |row: usize| &self.rows[row * (size + self.knowns)..][..size];
        for row in 0..size {
            values.swap(row, self.order[row].swap);
        }
        for row in 1..size {
            values[row] -= dot(&entries(row)[..row], values);
        }
        for row in (0..size).rev() {
            let later = dot(&entries(row)[row + 1..], &values[row + 1..]);
            values[row] = (values[row] - later) * entries(row)[row];
        }
    }

    /// The place of a coordinate of a later node in what [`Self::solve`] gives.
    #[inline]
    pub fn place(&self, coordinate: usize, node: usize) -> usize {
        coordinate * self.degree + node - 1
    }

    /// How a coordinate of a later node moves with the first node and the further unknowns.
    #[inline]
    pub fn response(&self, coordinate: usize, node: usize) -> &[f64] {
        let row = self.place(coordinate, node);
        &self.rows[row * (self.size + self.knowns) + self.size..][..self.knowns]
    }
}
