//! Newton's method on the equations of a cycle, and the directions in which their solutions go on.
//!
//! The factors of the Jacobian are kept for as long as the steps shrink fast, since a residual
//! costs far less.

use super::{Guess, Linearized};
use crate::analyze::algebra::{Vector, all_finite, unit};
use crate::analyze::cycle::CycleFailure;

const MOST_ITERATIONS: usize = 16;
const MOST_FACTORISATIONS: usize = 7;
/// The error that is left in an unknown.
const TOLERANCE: f64 = 1e-9;
/// If a step is more than this share of the last, the Jacobian is taken anew.
const SLOW: f64 = 0.2;
/// Steps that no longer shrink are taken for noise if they are below this many tolerances.
const STALL: f64 = 1e3;
/// After a first step no longer than this, the Jacobian is as good as that at the solution.
const SLIGHT_STEP: f64 = 1e-3;
/// A solution is taken to a better mesh if its error is this many times what is aimed at…
const LARGEST_ERROR: f64 = 30.0;
/// …up to this often.
const MOST_ADAPTATIONS: usize = 5;

impl Guess {
    /// The free parameters' values.
    pub fn values(&self) -> Vec<f64> {
        self.equations.varied().values(&self.point)
    }

    /// The same equations and directions at another point.
    pub fn at(&self, point: Vector) -> Self {
        Self {
            equations: self.equations.clone(),
            point,
            directions: self.directions.clone(),
        }
    }

    pub fn adapted(&self, fineness: f64) -> Result<Self, CycleFailure> {
        self.equations
            .adapted(&self.point, &self.directions, fineness)
    }

    /// The solution that lies across the directions from this point, and within `reach` of it.
    pub fn corrected(&self, reach: f64) -> Result<Self, CycleFailure> {
        let equations = &*self.equations;
        let tolerance = TOLERANCE.max(equations.noise());
        let rows = self.rows();
        let mut point = self.point.clone();
        let (mut residual, mut factors) = equations.linearize(&point, &rows)?;
        let mut factorisations = 1;
        let mut last_size = f64::INFINITY;

        for _ in 0..MOST_ITERATIONS {
            equations.varied().problem.cancel.check()?;
            let step = finite(factors.solve(&residual))?;
            point -= &step;
            if equations.norm(&(&point - &self.point)) > reach {
                return Err(CycleFailure::Diverged);
            }

            let size = step.amax();
            if has_converged(size, last_size, tolerance) {
                return Ok(self.at(point));
            }
            if size < SLOW * last_size {
                residual = equations.residual(&point)?;
            } else if factorisations < MOST_FACTORISATIONS {
                (residual, factors) = equations.linearize(&point, &rows)?;
                factorisations += 1;
            } else {
                break;
            }
            last_size = size;
        }
        Err(CycleFailure::NotConverged)
    }

    /// This solution, or the same on a mesh that is fine enough for it.
    pub fn resolved(mut self) -> Result<Self, CycleFailure> {
        for _ in 0..MOST_ADAPTATIONS {
            if self.equations.error(&self.point) <= LARGEST_ERROR {
                return Ok(self);
            }
            self = self.adapted(1.0)?.corrected(1.0)?;
        }
        Err(CycleFailure::NotConverged)
    }

    /// The solution beside this point, with tangents to the solutions as its directions. They are
    /// orthonormal, and each is on the side of the direction that it replaces.
    pub fn with_tangents(&self) -> Result<Self, CycleFailure> {
        let rows = self.rows();
        let (residual, mut factors) = self.equations.linearize(&self.point, &rows)?;
        let step = finite(factors.solve(&residual))?;
        let mut point = &self.point - &step;
        if step.amax() > SLIGHT_STEP {
            point = self.corrected(1.0)?.point;
            (_, factors) = self.equations.linearize(&point, &rows)?;
        }

        let mut directions: Vec<Vector> = Vec::new();
        for row in point.len() - rows.len()..point.len() {
            let tangent = factors.solve(&unit(point.len(), row));
            directions.push(self.orthonormal(tangent, &directions)?);
        }
        Ok(Self {
            equations: self.equations.clone(),
            point,
            directions,
        })
    }

    /// Where another branch crosses at this solution, the unit direction across the held ones in
    /// which the equations are singular. Inverse iteration finds it.
    pub fn crossing_direction(&self) -> Result<Vector, CycleFailure> {
        /// The sines of its multiples share no symmetry with a model.
        const GOLDEN_ANGLE: f64 = 2.399;
        const ITERATIONS: usize = 3;

        let rows = self.rows();
        let (_, factors) = self.equations.linearize(&self.point, &rows)?;
        let length = self.point.len();
        let uneven = |index: usize| (GOLDEN_ANGLE * (index * index) as f64).sin();
        let mut direction = Vector::from_fn(length, |index, _| uneven(index));
        for _ in 0..ITERATIONS {
            direction = self.inverse_iterate(&*factors, direction)?;
        }
        Ok(direction)
    }

    fn inverse_iterate(
        &self,
        factors: &dyn Linearized,
        mut right: Vector,
    ) -> Result<Vector, CycleFailure> {
        let held = self.directions.len();
        right.rows_mut(right.len() - held, held).fill(0.0);
        self.orthonormal(factors.solve(&right), &[])
    }

    /// The unit vector along the part of `vector` that lies across the orthonormal `others`.
    fn orthonormal(&self, mut vector: Vector, others: &[Vector]) -> Result<Vector, CycleFailure> {
        for other in others {
            vector -= other * self.equations.dot(&vector, other);
        }
        let length = self.equations.norm(&vector);
        finite(vector / length)
    }

    /// The conditions that the directions are held.
    fn rows(&self) -> Vec<Vector> {
        let row = |direction: &Vector| direction.component_mul(self.equations.weights());
        self.directions.iter().map(row).collect()
    }
}

fn has_converged(size: f64, last_size: f64, tolerance: f64) -> bool {
    let is_shrinking = size < SLOW * last_size;
    if last_size.is_infinite() {
        size < tolerance
    } else if is_shrinking {
        size * size / last_size < tolerance
    } else {
        size < STALL * tolerance
    }
}

fn finite(vector: Vector) -> Result<Vector, CycleFailure> {
    if all_finite(&vector) {
        Ok(vector)
    } else {
        Err(CycleFailure::Singular)
    }
}
