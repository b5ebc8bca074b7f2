//! A cycle on a curve, with the curve's direction there, and the way from it to another.
//!
//! The surface of cycles has two tangents. The gradient of the test, by differences along them, gives
//! one *along* the curve and one *across* it. A step goes along, and the secant method then moves
//! across until the test is met. Each of its trials is an ordinary solve for a cycle.

use super::condition::Condition;
use crate::analyze::Point;
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::Guess;

/// The step of the differences, unless the equations are noisy.
const DIFFERENCE_STEP: f64 = 1e-5;
/// A correction beyond this share of a step's length may be on its way to another curve.
const LARGEST_CORRECTION: f64 = 0.6;
/// However short the step, the correction may be this large: a new mesh moves the solution.
const MESH_CORRECTION: f64 = 1e-3;
const MOST_SECANT_STEPS: usize = 7;

/// How near to the curve a cycle is brought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Near enough for the gradient to give its place.
    Usual,
    /// Onto it, and on a finer mesh.
    Sharp,
}

#[derive(Clone)]
pub struct Station {
    /// Its directions are orthonormal: along the curve, and up the gradient of the test.
    pub solution: Guess,
    pub condition: Condition,
    pub cycle: Cycle,
    /// Where the test is zero.
    pub place: Point,
    /// The length of the gradient.
    pub slope: f64,
    /// How far across the test is at its level.
    offset: f64,
}

/// A station that was reached from another.
pub struct Step {
    pub to: Station,
    pub length: f64,
    /// How far it lies from the tangent, as a share of that length.
    pub bend: f64,
}

impl Station {
    /// At a solution beside the curve. It heads to the side of the first direction.
    pub fn at(
        guess: &Guess,
        condition: Condition,
        precision: Precision,
    ) -> Result<Self, CycleFailure> {
        let mut solution = match precision {
            Precision::Usual => guess.adapted(1.0)?.with_tangents()?,
            Precision::Sharp => guess.adapted(2.0)?.corrected(1.0)?.with_tangents()?,
        };
        let cycle = cycle_at(&solution, condition)?;
        let condition = condition.near(&cycle);
        let test = condition.test(&cycle).ok_or(CycleFailure::Diverged)?;

        let distance = DIFFERENCE_STEP.max(solution.equations.noise().sqrt());
        let slope_along = |direction: &Vector| {
            let beside = solution.at(&solution.point + direction * distance);
            Ok::<_, CycleFailure>((test_at(&beside, condition)? - test) / distance)
        };
        let [first, second] = [&solution.directions[0], &solution.directions[1]];
        let gradient = [slope_along(first)?, slope_along(second)?];
        let slope = gradient[0].hypot(gradient[1]);
        if !slope.is_normal() {
            return Err(CycleFailure::Singular);
        }
        let along = (first * gradient[1] - second * gradient[0]) / slope.copysign(gradient[1]);
        let across = (first * gradient[0] + second * gradient[1]) / slope;

        let place = in_plane(&solution, &(&solution.point - &across * (test / slope)));
        solution.directions = vec![along, across];
        Ok(Self {
            solution,
            condition,
            cycle,
            place,
            slope,
            offset: (condition.level() - test) / slope,
        })
    }

    pub fn reversed(mut self) -> Self {
        self.solution.directions[0].neg_mut();
        self
    }

    /// A measure of the work that it takes.
    pub fn size(&self) -> usize {
        self.solution.equations.size()
    }

    /// The change of the parameters with the length along the curve.
    pub fn velocity(&self) -> Point {
        in_plane(&self.solution, &self.solution.directions[0])
    }

    /// The same in shares of the box's sides.
    pub fn heading(&self) -> Point {
        self.in_shares(self.velocity())
    }

    /// The area in the box, in shares, of a unit square on the surface. It is zero at a fold.
    pub fn projected_area(&self) -> f64 {
        let along = self.heading();
        let across = self.in_shares(in_plane(&self.solution, &self.solution.directions[1]));
        (along[0] * across[1] - along[1] * across[0]).abs()
    }

    /// How the other parameter changes with the test while this one is held.
    pub fn drift(&self, held: usize) -> f64 {
        in_plane(&self.solution, &self.across_holding(held))[1 - held] / self.slope
    }

    /// The axis along which the curve mostly runs.
    pub fn main_axis(&self) -> usize {
        let heading = self.heading();
        usize::from(heading[1].abs() > heading[0].abs())
    }

    /// The station this far along.
    pub fn step(&self, length: f64, precision: Precision) -> Result<Step, CycleFailure> {
        let [along, across] = [&self.solution.directions[0], &self.solution.directions[1]];
        let predicted = &self.solution.point + along * length + across * self.offset;
        self.arrive(
            &self.solution.at(predicted),
            self.condition,
            length,
            precision,
        )
    }

    /// The nearest station of a condition that differs a little from this one's.
    pub fn step_across(&self, condition: Condition) -> Result<Step, CycleFailure> {
        let across = &self.solution.directions[1];
        let predicted = &self.solution.point + across * self.offset_of(condition)?;
        self.arrive(
            &self.solution.at(predicted),
            condition,
            0.0,
            Precision::Usual,
        )
    }

    /// Whether a move across can leave this parameter alone, as it cannot in a corner of the curve.
    pub fn can_hold(&self, axis: usize) -> bool {
        /// The length of that move, where the shortest is 1.
        const LONGEST: f64 = 1.2;

        self.solution.equations.norm(&self.across_holding(axis)) < LONGEST
    }

    /// The station at which one parameter has this value. Its `condition` may differ a little from
    /// this one's.
    pub fn step_to(
        &self,
        (axis, value): (usize, f64),
        condition: Condition,
        precision: Precision,
    ) -> Result<Step, CycleFailure> {
        let solution = &self.solution;
        let length = (value - solution.values()[axis]) / self.velocity()[axis];
        let across = self.across_holding(axis);
        let offset = self.offset_of(condition)?;
        let predicted = Guess {
            equations: solution.equations.clone(),
            point: &solution.point + &solution.directions[0] * length + &across * offset,
            directions: vec![unit(solution.point.len(), self.index_of(axis)), across],
        };
        let mut step = self.arrive(&predicted, condition, length, precision)?;
        step.to.place = step.to.place_at(axis, value);
        Ok(step)
    }

    /// The point of the tangent at which one parameter has this value.
    pub fn place_at(&self, axis: usize, value: f64) -> Point {
        let velocity = self.velocity();
        let mut place = [value; 2];
        let shift = (value - self.place[axis]) * velocity[1 - axis] / velocity[axis];
        place[1 - axis] = self.place[1 - axis] + shift;
        place
    }

    /// The same where the test is at its level, and not zero.
    pub fn place_at_level(&self, axis: usize, value: f64) -> Point {
        let mut place = self.place_at(axis, value);
        place[1 - axis] += self.condition.level() * self.drift(axis);
        place
    }

    /// The station that lies across from a predicted point, along its second direction.
    fn arrive(
        &self,
        predicted: &Guess,
        condition: Condition,
        length: f64,
        precision: Precision,
    ) -> Result<Step, CycleFailure> {
        /// The last move across, which is not checked, as a share of the way and outright.
        const USUAL_SHARE: f64 = 0.01;
        const SHARP: f64 = 1e-6;

        let equations = &*self.solution.equations;
        let way = equations.norm(&(&predicted.point - &self.solution.point));
        let reach = LARGEST_CORRECTION * way + MESH_CORRECTION;
        let tolerance = match precision {
            Precision::Usual => SHARP.max(USUAL_SHARE * way),
            Precision::Sharp => SHARP,
        };
        let point = meet(predicted, condition, self.slope, reach, tolerance)?;
        if equations.has_turned_inside_out(&self.solution.point, &point) {
            return Err(CycleFailure::Vanished);
        }

        let bend = equations.norm(&(&point - &predicted.point)) / (way + MESH_CORRECTION);
        let to = Self::at(&self.solution.at(point).resolved()?, condition, precision)?;
        if to.offset.abs() > reach {
            return Err(CycleFailure::TooSensitive);
        }
        Ok(Step { to, length, bend })
    }

    fn offset_of(&self, condition: Condition) -> Result<f64, CycleFailure> {
        let test = condition.test(&self.cycle).ok_or(CycleFailure::Diverged)?;
        Ok((condition.level() - test) / self.slope)
    }

    /// The tangent that changes the test as the one across does, and leaves one parameter alone.
    fn across_holding(&self, axis: usize) -> Vector {
        let [along, across] = [&self.solution.directions[0], &self.solution.directions[1]];
        let index = self.index_of(axis);
        across - along * (across[index] / along[index])
    }

    /// Of a parameter among the unknowns.
    fn index_of(&self, axis: usize) -> usize {
        self.solution.point.len() - 2 + axis
    }

    fn in_shares(&self, change: Point) -> Point {
        let varied = self.solution.equations.varied();
        [0, 1].map(|axis| change[axis] / varied.width(axis))
    }
}

/// The point at which the test is at its level, by secant steps along the second direction. `slope`
/// is the test's, roughly.
fn meet(
    predicted: &Guess,
    condition: Condition,
    mut slope: f64,
    reach: f64,
    tolerance: f64,
) -> Result<Vector, CycleFailure> {
    let across = &predicted.directions[1];
    let mut point = predicted.point.clone();
    let mut moved = 0.0;
    let mut last: Option<(f64, f64)> = None;
    for _ in 0..MOST_SECANT_STEPS {
        let solution = predicted.at(point).corrected(reach)?;
        let excess = test_at(&solution, condition)? - condition.level();
        if let Some((last_shift, last_excess)) = last {
            slope = (excess - last_excess) / last_shift;
        }
        let shift = -excess / slope;
        moved += shift;
        if moved.is_nan() || moved.abs() > reach {
            return Err(CycleFailure::Diverged);
        }
        point = solution.point + across * shift;
        if shift.abs() < tolerance {
            return Ok(point);
        }
        last = Some((shift, excess));
    }
    Err(CycleFailure::NotConverged)
}

fn cycle_at(solution: &Guess, condition: Condition) -> Result<Cycle, CycleFailure> {
    match condition {
        Condition::Real(_) | Condition::Pair { .. } => solution.equations.cycle(&solution.point),
        Condition::Period(_) => solution.equations.turn(&solution.point),
    }
}

fn test_at(solution: &Guess, condition: Condition) -> Result<f64, CycleFailure> {
    let test = condition.test(&cycle_at(solution, condition)?);
    test.ok_or(CycleFailure::Diverged)
}

/// The parameters' part of a point or a direction.
fn in_plane(solution: &Guess, unknowns: &Vector) -> Point {
    let values = solution.equations.varied().values(unknowns);
    [values[0], values[1]]
}
