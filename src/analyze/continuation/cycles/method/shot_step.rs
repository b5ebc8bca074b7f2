//! A step along a family by shooting: a prediction along the tangent, and its correction.
//!
//! The corrector is Broyden's method. A Jacobian costs one orbit for each unknown, and its rank-one
//! updates cost none.

use nalgebra::DMatrix;

use crate::analyze::algebra::{Vector, unit};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::cycle::shooting::{Layout, Shooter, Solution};

const MOST_ITERATIONS: usize = 14;
/// A correction beyond this share of the step's length may be on its way to another family.
const LARGEST_CORRECTION: f64 = 0.6;
/// However short the step, the correction may be this many times the noise.
const NOISY_CORRECTION: f64 = 100.0;

/// Which way a family is being followed.
pub enum Orientation {
    /// Toward a displacement of the first anchor and of the parameter.
    Toward { displacement: Vector, by_value: f64 },
    /// In the plane the anchors jump from cycle to cycle, but the sign of this determinant stays.
    Determinant(f64),
}

/// The way from one cycle to the next. It is kept, so that cycles between them can be found.
#[derive(Clone)]
pub struct Step {
    pub layout: Layout,
    /// The Jacobian, bordered by the direction.
    pub matrix: DMatrix<f64>,
    /// A unit vector of unknowns.
    direction: Vector,
}

impl Step {
    /// In a given direction, which the correction then holds fixed.
    pub fn along(
        shooter: &mut Shooter,
        layout: Layout,
        direction: Vector,
    ) -> Result<Self, CycleFailure> {
        let last = layout.unknowns() - 1;
        let jacobian = shooter.jacobian(&layout, &Vector::zeros(layout.unknowns()))?;
        let mut matrix = jacobian.insert_row(last, 0.0);
        matrix.set_row(last, &direction.transpose());
        Ok(Self {
            layout,
            matrix,
            direction,
        })
    }

    /// Along the family's tangent.
    pub fn tangent(
        shooter: &mut Shooter,
        layout: Layout,
        orientation: &Orientation,
    ) -> Result<Self, CycleFailure> {
        /// Any border gives the tangent, unless it is at right angles to it. This number makes one
        /// that is in no special direction.
        const UNEVEN: f64 = 1.3;

        let border = match orientation {
            Orientation::Toward {
                displacement,
                by_value,
            } => layout.direction(displacement, *by_value),
            Orientation::Determinant(_) => {
                Vector::from_fn(layout.unknowns(), |row, _| 1.0 / (UNEVEN + row as f64))
            }
        };
        let mut step = Self::along(shooter, layout, border)?;

        let last = step.direction.len() - 1;
        let tangent = solve(&step.matrix, &unit(last + 1, last))?.try_normalize(0.0);
        step.set_direction(tangent.ok_or(CycleFailure::Singular)?);
        if let Orientation::Determinant(determinant) = orientation
            && determinant * step.matrix.determinant() < 0.0
        {
            step.reverse();
        }
        Ok(step)
    }

    /// The orientation in which the next step goes on from this one.
    pub fn orientation(&self, is_planar: bool) -> Orientation {
        if is_planar {
            Orientation::Determinant(self.matrix.determinant())
        } else {
            Orientation::Toward {
                displacement: self.layout.displacement(0, &self.direction),
                by_value: self.by_value() * self.layout.value_scale,
            }
        }
    }

    pub fn reverse(&mut self) {
        self.set_direction(-&self.direction);
    }

    /// The parameter's part of the direction.
    pub fn by_value(&self) -> f64 {
        self.direction[self.direction.len() - 1]
    }

    /// The cycle this far along.
    pub fn cycle_at(&self, shooter: &mut Shooter, length: f64) -> Result<Solution, CycleFailure> {
        let largest_correction = if length == 0.0 {
            // A family's first cycle may lie up to its own extent from the rough turn.
            1.0
        } else {
            LARGEST_CORRECTION * length.abs() + NOISY_CORRECTION * self.layout.noise
        };
        let guess = &self.direction * length;
        let mut matrix = self.matrix.clone();
        let mut unknowns = guess.clone();
        let mut residual = shooter.residual(&self.layout, &unknowns)?.push(0.0);

        for _ in 0..MOST_ITERATIONS {
            let change = -solve(&matrix, &residual)?;
            unknowns += &change;
            if (&unknowns - &guess).amax() > largest_correction {
                return Err(CycleFailure::Diverged);
            }
            if residual.amax() < self.layout.noise {
                return shooter.solution(&self.layout, &unknowns);
            }
            residual = shooter.residual(&self.layout, &unknowns)?.push(0.0);
            broyden_update(&mut matrix, &change, &residual);
        }
        Err(CycleFailure::NotConverged)
    }

    fn set_direction(&mut self, direction: Vector) {
        self.matrix
            .set_row(direction.len() - 1, &direction.transpose());
        self.direction = direction;
    }
}

fn solve(matrix: &DMatrix<f64>, right: &Vector) -> Result<Vector, CycleFailure> {
    matrix
        .clone()
        .lu()
        .solve(right)
        .ok_or(CycleFailure::Singular)
}

/// `residual` is what is left after a whole step of `change`. The update is weighted by each
/// unknown's effect, or the parameter's tiny changes would never correct its column.
fn broyden_update(matrix: &mut DMatrix<f64>, change: &Vector, residual: &Vector) {
    let weights = Vector::from_fn(change.len(), |column, _| {
        change[column] * matrix.column(column).norm_squared()
    });
    *matrix += residual * weights.transpose() / weights.dot(change);
}
