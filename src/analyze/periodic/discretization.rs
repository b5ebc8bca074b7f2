//! The interface to the equations of a cycle.
//!
//! A *point* is a vector of unknowns that ends with the free parameters. There are as many more
//! unknowns than equations as there are of those, so a solution is fixed by holding that many
//! directions. Each unknown is in a unit in which 1 is a large change.

use std::sync::Arc;

use super::Varied;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::{Cycle, CycleFailure};

pub trait Discretization: Send + Sync {
    fn varied(&self) -> &Varied;

    /// Of each unknown in the inner product, so that lengths do not depend on the mesh.
    fn weights(&self) -> &Vector;

    /// How many numbers stand for a cycle, as a measure of time and memory.
    fn size(&self) -> usize {
        self.weights().len()
    }

    /// The error that rounding or a solver leaves in an unknown.
    fn noise(&self) -> f64;

    /// The equations' values, and then a zero for each held direction.
    fn residual(&self, point: &Vector) -> Result<Vector, CycleFailure>;

    /// The residual, and the factors of its Jacobian with `rows` added below.
    fn linearize(
        &self,
        point: &Vector,
        rows: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure>;

    /// The cycle of a solution, with its multipliers. Its value is the first parameter's.
    fn cycle(&self, point: &Vector) -> Result<Cycle, CycleFailure>;

    /// The same where the multipliers are not needed. They may be missing.
    fn turn(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        self.cycle(point)
    }

    /// The error of the discretisation at a solution, where 1 is what [`Self::adapted`] aims at.
    fn error(&self, point: &Vector) -> f64;

    /// The same point and directions, with a mesh and units that suit the point. With a `fineness`
    /// of 2 the mesh has twice the usual number of intervals.
    fn adapted(
        &self,
        point: &Vector,
        directions: &[Vector],
        fineness: f64,
    ) -> Result<Guess, CycleFailure>;

    /// The same for the cycle that goes round twice.
    fn doubled(&self, point: &Vector, directions: &[Vector]) -> Result<Guess, CycleFailure>;

    /// The largest difference between the two halves of a turn. It is zero for a cycle that goes
    /// round twice, and infinite where that cannot be.
    fn difference_of_halves(&self, point: &Vector) -> f64;

    /// Whether a step has gone through an equilibrium, and come out on the same cycles half a turn
    /// later.
    fn has_turned_inside_out(&self, from: &Vector, to: &Vector) -> bool;
}

impl dyn Discretization {
    pub fn dot(&self, a: &Vector, b: &Vector) -> f64 {
        let terms = self.weights().iter().zip(a).zip(b);
        terms.map(|((weight, a), b)| weight * a * b).sum()
    }

    pub fn norm(&self, vector: &Vector) -> f64 {
        self.dot(vector, vector).sqrt()
    }
}

/// A factored Jacobian.
pub trait Linearized {
    fn solve(&self, right: &Vector) -> Vector;
}

/// A point at or near a solution, with one direction for each free parameter.
#[derive(Clone)]
pub struct Guess {
    pub equations: Arc<dyn Discretization>,
    pub point: Vector,
    pub directions: Vec<Vector>,
}

/// What stays as it is while a rough turn is corrected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// The first parameter.
    Value,
    /// The size of the swing, so that a small cycle cannot fall back on its equilibrium.
    Amplitude,
    /// This variable at time zero, so that a rare invader cannot vanish.
    Variable(usize),
}
