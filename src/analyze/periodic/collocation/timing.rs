//! The one equation that goes with the unknown period.

use super::mesh::Profile;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::CycleFailure;
use crate::analyze::forcing::Forcing;
use crate::analyze::periodic::{NO_PERIOD, Varied};

/// The forcing's period is differentiated by a difference over this share of a parameter's unit.
const DIFFERENCE_STEP: f64 = 1e-6;

#[derive(Clone)]
pub enum Timing {
    /// Any shift in time is a solution too. The one nearest to a reference is taken: its offset
    /// lies across the reference's own velocity. That keeps sharp fronts where the mesh is fine.
    Free { velocity: Vector, level: f64 },
    /// The period is a whole multiple of the forcing's.
    Forced { turns: usize, forcing: Forcing },
}

impl Timing {
    /// `reference` is the profile of a point with `length` unknowns.
    pub fn free(reference: Profile, length: usize) -> Self {
        let Profile { mesh, n, .. } = reference;
        let mut velocity = Vector::zeros(length);
        let mut slope = vec![0.0; n];
        for interval in 0..mesh.count() {
            for (index, factors) in mesh.basis.node_slopes.iter().enumerate() {
                reference.combine(interval, factors, &mut slope);
                let first = mesh.node(interval, index) * n;
                for (coordinate, slope) in slope.iter().enumerate() {
                    velocity[first + coordinate] += mesh.basis.node_weights[index] * slope;
                }
            }
        }
        let terms = velocity.iter().zip(reference.values);
        Self::Free {
            level: terms.map(|(velocity, value)| velocity * value).sum(),
            velocity,
        }
    }

    /// For a cycle of about this period.
    pub fn forced(varied: &Varied, rough_period: f64) -> Result<Self, CycleFailure> {
        let forcing = Forcing::of(&varied.problem).or(Err(NO_PERIOD))?;
        let period = period_at(&forcing, varied, &varied.present_values())?;
        Ok(Self::Forced {
            turns: ((rough_period / period).round() as usize).max(1),
            forcing,
        })
    }

    /// Of the forcing within the cycle, or 1 if there is none.
    pub fn turns(&self) -> usize {
        match *self {
            Self::Free { .. } => 1,
            Self::Forced { turns, .. } => turns,
        }
    }

    /// For a forced cycle that goes round this often.
    pub fn repeated(&self, times: usize) -> Self {
        let mut repeated = self.clone();
        if let Self::Forced { turns, .. } = &mut repeated {
            *turns *= times;
        }
        repeated
    }

    /// The equation's value at a point.
    pub fn residual(&self, varied: &Varied, point: &Vector) -> Result<f64, CycleFailure> {
        match self {
            Self::Free { velocity, level } => Ok(velocity.dot(point) - level),
            Self::Forced { turns, forcing } => {
                let period = period_at(forcing, varied, &varied.values(point))?;
                Ok(point[point.len() - varied.params.len() - 1] - (*turns as f64 * period).ln())
            }
        }
    }

    /// Its derivatives.
    pub fn row(&self, varied: &Varied, point: &Vector) -> Result<Vector, CycleFailure> {
        let forcing = match self {
            Self::Free { velocity, .. } => return Ok(velocity.clone()),
            Self::Forced { forcing, .. } => forcing,
        };
        let first = point.len() - varied.params.len();
        let mut row = Vector::zeros(point.len());
        row[first - 1] = 1.0;
        let values = varied.values(point);
        let here = period_at(forcing, varied, &values)?;
        for index in 0..values.len() {
            let mut beside = values.clone();
            beside[index] += DIFFERENCE_STEP * varied.unit(index);
            row[first + index] =
                (here / period_at(forcing, varied, &beside)?).ln() / DIFFERENCE_STEP;
        }
        Ok(row)
    }
}

/// `values` are the free parameters'.
fn period_at(forcing: &Forcing, varied: &Varied, values: &[f64]) -> Result<f64, CycleFailure> {
    let problem = varied.problem_at(values);
    forcing.period(problem.values()).or(Err(NO_PERIOD))
}
