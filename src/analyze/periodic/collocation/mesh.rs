//! One turn, from phase 0 to 1, cut into intervals with a polynomial on each.
//!
//! A mesh is adapted by spreading the error evenly over its intervals (de Boor, 1974). The error
//! comes from the next higher derivative, which shows in how the highest one jumps between
//! neighbours.

use super::basis::{Basis, Factors};
use crate::analyze::cycle::CycleFailure;

/// Few as they are, these resolve the offsets from a cycle that is itself all but constant.
const LEAST_INTERVALS: usize = 8;
/// No stretch gets less than this share of the mean density of intervals.
const LEAST_DENSITY: f64 = 0.1;

#[derive(Clone)]
pub struct Mesh {
    pub basis: &'static Basis,
    /// Where the intervals begin, and then 1.
    pub phases: Vec<f64>,
    /// The limit on the intervals of any mesh that is made from this one.
    pub most: usize,
}

impl Mesh {
    pub fn count(&self) -> usize {
        self.phases.len() - 1
    }

    /// The last node of an interval is the first of the next, and is counted there.
    pub fn node_count(&self) -> usize {
        self.count() * self.basis.degree
    }

    pub fn length(&self, interval: usize) -> f64 {
        self.phases[interval + 1] - self.phases[interval]
    }

    /// The phase at a place within an interval.
    pub fn phase(&self, interval: usize, place: f64) -> f64 {
        self.phases[interval] + place * self.length(interval)
    }

    pub fn node_phase(&self, node: usize) -> f64 {
        let degree = self.basis.degree;
        self.phase(node / degree, self.basis.nodes[node % degree])
    }

    /// That of the next node, which after the last is 1.
    pub fn node_phase_after(&self, node: usize) -> f64 {
        let degree = self.basis.degree;
        self.phase(node / degree, self.basis.nodes[node % degree + 1])
    }

    /// Of each node in an integral over the turn.
    pub fn node_weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.node_count()];
        for interval in 0..self.count() {
            for (index, weight) in self.basis.node_weights.iter().enumerate() {
                weights[self.node(interval, index)] += weight * self.length(interval);
            }
        }
        weights
    }

    /// The number of an interval's node, which for the very last is 0 again.
    pub fn node(&self, interval: usize, index: usize) -> usize {
        let node = interval * self.basis.degree + index;
        if node == self.node_count() { 0 } else { node }
    }

    /// The interval of any phase, and the place within it.
    pub fn find(&self, phase: f64) -> (usize, f64) {
        let phase = phase - phase.floor();
        let after = self.phases.partition_point(|&start| start <= phase);
        let interval = after.clamp(1, self.count()) - 1;
        (
            interval,
            (phase - self.phases[interval]) / self.length(interval),
        )
    }

    /// For two turns.
    pub fn doubled(&self) -> Result<Self, CycleFailure> {
        self.check_count(2 * self.count())?;
        let first = self.phases[..self.count()].iter().map(|phase| phase / 2.0);
        let second = self.phases.iter().map(|phase| (1.0 + phase) / 2.0);
        Ok(Self {
            phases: first.chain(second).collect(),
            ..*self
        })
    }

    /// The mesh that has about this density of intervals on each of the present ones, and at least
    /// a fair number for each of `loops`.
    pub fn with_density(&self, mut density: Vec<f64>, loops: usize) -> Result<Self, CycleFailure> {
        let total = |density: &[f64]| -> f64 {
            let intervals = density.iter().enumerate();
            intervals
                .map(|(interval, density)| density * self.length(interval))
                .sum()
        };
        let least = (LEAST_DENSITY * total(&density)).max((LEAST_INTERVALS * loops) as f64);
        for density in &mut density {
            *density = density.max(least);
        }
        let total = total(&density);
        // With an even number, a cycle whose halves are alike gets a mesh whose halves are too.
        let count = (total / 2.0).round() as usize * 2;
        self.check_count(count)?;

        let mut phases = Vec::with_capacity(count + 1);
        let mut interval = 0;
        let mut passed = 0.0;
        for index in 0..count {
            let wanted = total * index as f64 / count as f64;
            while interval + 1 < self.count()
                && passed + density[interval] * self.length(interval) < wanted
            {
                passed += density[interval] * self.length(interval);
                interval += 1;
            }
            phases.push(self.phases[interval] + (wanted - passed) / density[interval]);
        }
        phases.push(1.0);
        let mut mesh = Self { phases, ..*self };
        mesh.make_halves_equal();
        Ok(mesh)
    }

    /// If they nearly are. A mesh that breaks a cycle's symmetry pulls the branches apart that cross
    /// at a flip, and a family would slip from one to the other.
    fn make_halves_equal(&mut self) {
        /// As a share of an interval.
        const NEARLY: f64 = 0.4;

        let half = self.count() / 2;
        let gaps: Vec<f64> = (0..half)
            .map(|index| self.phases[half + index] - self.phases[index] - 0.5)
            .collect();
        let is_small = |index: usize| {
            let shortest = self.length(half + index).min(self.length(half + index - 1));
            gaps[index].abs() < NEARLY * shortest
        };
        if (0..half).all(is_small) {
            for (index, gap) in gaps.iter().enumerate() {
                self.phases[half + index] -= gap;
            }
        }
    }

    fn check_count(&self, count: usize) -> Result<(), CycleFailure> {
        let limit = self.most;
        if (1..=limit).contains(&count) {
            Ok(())
        } else {
            Err(CycleFailure::MeshTooLarge { limit })
        }
    }
}

/// A closed curve on a mesh.
#[derive(Clone, Copy)]
pub struct Profile<'a> {
    pub mesh: &'a Mesh,
    /// The number of coordinates.
    pub n: usize,
    /// By node and then coordinate.
    pub values: &'a [f64],
}

impl Profile<'_> {
    pub fn node(&self, node: usize) -> &[f64] {
        &self.values[node * self.n..][..self.n]
    }

    /// The sum of an interval's nodes, each times its factor.
    #[inline]
    pub fn combine(&self, interval: usize, factors: &Factors, sum: &mut [f64]) {
        let n = self.n;
        let degree = self.mesh.basis.degree;
        let own = &self.values[interval * degree * n..][..degree * n];
        let last = self.node(self.mesh.node(interval, degree));
        for coordinate in 0..n {
            let mut value = factors[degree] * last[coordinate];
            for node in 0..degree {
                value += factors[node] * own[node * n + coordinate];
            }
            sum[coordinate] = value;
        }
    }

    /// The point at any phase.
    pub fn at(&self, phase: f64, point: &mut [f64]) {
        let (interval, place) = self.mesh.find(phase);
        self.combine(interval, &self.mesh.basis.values(place), point);
    }

    /// For each interval, how many per turn it would take to keep the error there within
    /// `tolerances`, which has one for each coordinate.
    pub fn density(&self, tolerances: &[f64]) -> Vec<f64> {
        let Self { mesh, n, .. } = *self;
        let degree = mesh.basis.degree;
        let count = mesh.count();
        let mut leading = vec![0.0; count * n];
        for interval in 0..count {
            let coefficients = &mut leading[interval * n..][..n];
            self.combine(interval, &mesh.basis.leading, coefficients);
            let power = mesh.length(interval).powi(degree as i32);
            for (coefficient, tolerance) in coefficients.iter_mut().zip(tolerances) {
                *coefficient /= power * tolerance;
            }
        }

        let constant = error_constant(degree);
        let density_after = |interval: usize| {
            let next = (interval + 1) % count;
            let jump =
                |index: usize| (leading[next * n + index] - leading[interval * n + index]).abs();
            let distance = (mesh.length(interval) + mesh.length(next)) / 2.0;
            let slope = (0..n).map(jump).fold(0.0, f64::max) / distance;
            (constant * slope).powf(1.0 / (degree + 1) as f64)
        };
        let at_ends: Vec<f64> = (0..count).map(density_after).collect();
        let within =
            |interval: usize| (at_ends[interval] + at_ends[(interval + count - 1) % count]) / 2.0;
        (0..count).map(within).collect()
    }
}

/// The error of collocation within an interval of length 1, if the leading coefficient has a slope
/// of 1. It is the largest integral of the polynomial whose roots are the Gauss points.
fn error_constant(degree: usize) -> f64 {
    let share = |order: usize| order as f64 / (degree + order) as f64;
    0.4 * (1..=degree).map(share).product::<f64>() / (2 * degree + 1) as f64
}
