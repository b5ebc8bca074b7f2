//! The linear collocation equations of one interval, which give its later nodes from other nodes.
//!
//! Equations run by point and then coordinate, and unknowns by node and then coordinate. The
//! unknowns of earlier turns have negative numbers.

use std::ops::Range;

use nalgebra::DMatrix;

use super::past::DelayedRates;
use crate::analyze::algebra::{all_finite, subtract_multiple};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::collocation::basis::{Factors, Point};
use crate::analyze::periodic::collocation::mesh::Mesh;

/// Where a value is read: an interval, and a factor for each of its nodes.
pub struct Reading {
    pub interval: isize,
    pub factors: Factors,
}

impl Reading {
    /// Within the one turn of a closed profile.
    pub fn at(mesh: &Mesh, phase: f64) -> Self {
        let (interval, place) = mesh.find(phase);
        Self {
            interval: interval as isize,
            factors: mesh.basis.values(place),
        }
    }
}

/// An unknown that is not one of the interval's later nodes, on the right side of an equation.
pub struct Term {
    pub equation: usize,
    pub unknown: isize,
    pub factor: f64,
}

pub struct Step {
    interval: isize,
    degree: usize,
    length: f64,
    /// The coordinates that take part.
    slots: Range<usize>,
    /// The matrix of the later nodes, and once it is factored its inverse.
    own: DMatrix<f64>,
    pub terms: Vec<Term>,
    /// On the right side too: a column for each further unknown.
    pub by_extra: DMatrix<f64>,
}

impl Step {
    pub fn new(mesh: &Mesh, interval: usize, slots: Range<usize>, extras: usize) -> Self {
        let degree = mesh.basis.degree;
        let size = degree * slots.len();
        Self {
            interval: interval as isize,
            degree,
            length: mesh.length(interval),
            slots,
            own: DMatrix::zeros(size, size),
            terms: Vec::with_capacity(size * (degree + 2)),
            by_extra: DMatrix::zeros(size, extras),
        }
    }

    /// The number of equations.
    pub fn size(&self) -> usize {
        self.own.nrows()
    }

    /// Sets the equations at the point with this index, at which `rates` are linearised.
    /// `readings` has one for each lagged value.
    pub fn set(&mut self, index: usize, point: &Point, rates: &DelayedRates, readings: &[Reading]) {
        let slots = self.slots.clone();
        for (coordinate, slot) in slots.clone().enumerate() {
            let equation = index * slots.len() + coordinate;
            self.add(equation, coordinate, -1.0, (self.interval, &point.slopes));
            for (other, slope) in rates.by_place(slot)[slots.clone()].iter().enumerate() {
                let present = (self.interval, &point.values);
                self.add(equation, other, self.length * slope, present);
            }
            for ((slope, gradient), reading) in rates.by_past(slot).zip(readings) {
                for (other, share) in gradient[slots.clone()].iter().enumerate() {
                    let past = (reading.interval, &reading.factors);
                    self.add(equation, other, self.length * slope * share, past);
                }
            }
            for extra in 0..self.by_extra.ncols() {
                self.by_extra[(equation, extra)] = self.length * rates.by_extra(slot, extra);
            }
        }
    }

    /// Adds a multiple of one coordinate, read in any interval, to the right side of an equation.
    fn add(
        &mut self,
        equation: usize,
        coordinate: usize,
        multiple: f64,
        (interval, factors): (isize, &Factors),
    ) {
        if multiple == 0.0 {
            return;
        }
        let n = self.slots.len();
        for (node, factor) in factors[..=self.degree].iter().enumerate() {
            if interval == self.interval && node > 0 {
                self.own[(equation, (node - 1) * n + coordinate)] -= multiple * factor;
            } else {
                self.terms.push(Term {
                    equation,
                    unknown: interval * self.size() as isize + (node * n + coordinate) as isize,
                    factor: multiple * factor,
                });
            }
        }
    }

    /// Once all equations are set.
    pub fn factored(mut self) -> Result<Self, CycleFailure> {
        if !all_finite(&self.own) || !all_finite(self.terms.iter().map(|term| &term.factor)) {
            return Err(CycleFailure::RatesNotFinite);
        }
        if self.own.try_inverse_mut() {
            Ok(self)
        } else {
            Err(CycleFailure::Singular)
        }
    }

    /// The later nodes. `right` is the right side but for the terms, and is used up.
    pub fn solve(&self, right: &mut [f64], known: impl Fn(isize) -> f64, later: &mut [f64]) {
        for term in &self.terms {
            right[term.equation] += term.factor * known(term.unknown);
        }
        later.fill(0.0);
        for (index, value) in right.iter().enumerate() {
            subtract_multiple(later, -value, &self.own.as_slice()[index * self.size()..]);
        }
    }

    /// The same for many whole right sides. Each is a row, and so is its solution.
    pub fn solve_rows(&self, rights: &DMatrix<f64>) -> DMatrix<f64> {
        rights * self.own.transpose()
    }
}
