//! A bifurcation of a cycle through which a curve runs, and the first station on that curve.

use super::condition::Condition;
use super::station::{Precision, Station};
use crate::analyze::Point;
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::loci::Plane;
use crate::analyze::continuation::{Bifurcation, Loss};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::{self, Guess, Hold, Varied};

/// A first cycle may lie this far from its samples, in swings.
const FIRST_CORRECTION: f64 = 3.0;
/// The first station lies at most this share of the box from its seed.
const BESIDE_SEED: f64 = 5e-3;

pub struct Seed {
    pub kind: Bifurcation,
    pub place: Point,
    /// At the bifurcation.
    pub cycle: Cycle,
    pub origin: Origin,
}

pub enum Origin {
    /// A line along this axis. The search for the curve starts from one of its cycles, whose value
    /// is that of the line's parameter.
    Line { along: usize, from: Cycle },
    /// Another curve.
    Curve(Guess),
}

impl Seed {
    pub fn station(&self, plane: &Plane) -> Result<Station, Loss> {
        let condition = Condition::of(self.kind, &self.cycle).ok_or(Loss::WrongCycle)?;
        let solution = match &self.origin {
            Origin::Line { along, from } => self.solve(plane, *along, from)?,
            Origin::Curve(solution) => solution.clone(),
        };
        let beside = Station::at(&solution, condition, Precision::Usual)?;
        let station = beside.step(0.0, Precision::Usual)?.to;
        if plane.distance(self.place, station.place) > BESIDE_SEED {
            return Err(Loss::WrongCycle);
        }
        Ok(station)
    }

    /// The cycle's equations with both parameters free, solved on the line.
    fn solve(&self, plane: &Plane, along: usize, from: &Cycle) -> Result<Guess, CycleFailure> {
        let mut place = self.place;
        place[along] = from.value;
        let varied = Varied {
            problem: plane.problem_at(place),
            params: plane.axes.to_vec(),
            ranges: plane.ranges.clone(),
        };
        let mut rough = from.clone();
        rough.value = place[0];

        // At a fold and beside a connection the line's parameter does not tell the cycles apart.
        let mut guess = periodic::discretize(&varied, &rough, Hold::Value)?;
        if self.kind == Bifurcation::CycleFold {
            guess.directions[along] = guess.crossing_direction()?;
        } else if self.kind.is_connection() {
            guess.directions[along] = slower(&varied, &rough, &guess)?;
        }
        let solution = guess.corrected(FIRST_CORRECTION)?.resolved()?;
        solution.adapted(1.0)?.corrected(1.0)
    }
}

/// The direction in which only the period grows.
fn slower(varied: &Varied, rough: &Cycle, guess: &Guess) -> Result<Vector, CycleFailure> {
    // A power of two leaves the phases, and so the mesh, as they are.
    let times = rough.times.iter().map(|time| 2.0 * time).collect();
    let states = rough.states().flatten().copied().collect();
    let slow = Cycle::new(rough.time, rough.value, times, states);
    let slow = periodic::discretize(varied, &slow, Hold::Value)?;
    if slow.point.len() != guess.point.len() {
        return Err(CycleFailure::Singular);
    }
    Ok(slow.point - &guess.point)
}
