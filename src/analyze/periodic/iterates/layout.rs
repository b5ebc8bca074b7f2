//! New equations for a ring: around a rough turn, and around a solution in other units.

use std::sync::Arc;

use super::Iterates;
use super::flight::{Flight, Landing};
use super::step::{Step, Stepping};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::collocation::coordinates::Coordinates;
use crate::analyze::periodic::{Guess, Hold, NO_PERIOD, Varied};
use crate::analyze::starts::which_are_amounts;
use crate::analyze::totals::Totals;
use crate::analyze::{range_of, reach, width};
use crate::language::Time;
use crate::solve::Problem;

/// Of one ring: a year of days, doubled three times.
const MOST_POINTS: usize = 3000;
const TOO_LONG: CycleFailure = CycleFailure::Unsupported("the cycle has too many steps");
/// The solver's. Its tangents lose no digits to differences, so special points get about eight.
const TOLERANCE: f64 = 1e-9;
/// A ring may be one point, so a coordinate's unit is at least this share of its variable…
const LEAST_SWING: f64 = 0.3;
/// …and, where that can be zero, this share of its range.
const LEAST_SHARE: f64 = 0.02;
/// The shares of a rough turn's period by which rounding may misplace a jump, and by which the
/// period itself may be off.
const SAME_TIME: f64 = 1e-9;
const ROUGH_TIME: f64 = 2e-3;

impl Iterates {
    pub fn around(varied: &Varied, rough: &Cycle, hold: Hold) -> Result<Guess, CycleFailure> {
        let mut varied = varied.near(&[rough.value]);
        varied.problem.tolerance = TOLERANCE;
        let problem = &varied.problem;
        let stepping = Stepping::of(problem, rough.period)?;
        let states = points_of(rough, problem, &stepping)?;
        let mut balanced = varied.clone();
        if problem.model().abilities().has_jumps {
            // Any period does, since the rates and the jumps must each keep a total.
            balanced.problem = problem.averaged(1.0);
        }

        let coordinates = coordinates_for(&states, problem, &balanced, &stepping)?;
        let mut unknowns = Vec::new();
        for state in &states {
            let place = coordinates.of_place().iter();
            unknowns.extend(place.map(|coordinate| coordinate.of(state[coordinate.variable])));
        }
        let first_param = unknowns.len();
        unknowns.extend(varied.unknowns(&varied.present_values()));
        let point = Vector::from_vec(unknowns);

        let unscaled = Self {
            count: states.len(),
            weights: Vector::zeros(0),
            varied,
            balanced,
            stepping,
            coordinates,
        };
        let mut directions = vec![unscaled.held(&point, hold)?];
        directions.extend((first_param + 1..point.len()).map(|index| unit(point.len(), index)));
        unscaled.repeated(1, &point, &directions)
    }

    fn held(&self, point: &Vector, hold: Hold) -> Result<Vector, CycleFailure> {
        let n = self.coordinates.present;
        let index = match hold {
            // A ring is not born at a Hopf point, so it has no equilibrium to fall back on.
            Hold::Value | Hold::Amplitude => self.count * n,
            Hold::Variable(variable) => {
                let mut coordinates = self.coordinates.of_place().iter();
                let slot = coordinates.position(|coordinate| coordinate.variable == variable);
                slot.ok_or(CycleFailure::Singular)?
            }
        };
        Ok(unit(point.len(), index))
    }

    /// A point and directions on a ring that holds this many of their turns, in units that suit
    /// the point.
    pub(super) fn repeated(
        &self,
        turns: usize,
        point: &Vector,
        directions: &[Vector],
    ) -> Result<Guess, CycleFailure> {
        let count = turns * self.count;
        if count > MOST_POINTS {
            return Err(TOO_LONG);
        }
        let values = self.varied.values(point);
        let varied = self.varied.near(&values);
        let stepping = self.stepping_at(point)?;
        let coordinates = self.fitted_to(point);
        let ratio = |slot: usize| self.coordinates.all[slot].unit / coordinates.all[slot].unit;
        let moved = |vector: &Vector| {
            let mut unknowns = Vec::new();
            for index in 0..count {
                let place = self.place(vector, index).iter().enumerate();
                unknowns.extend(place.map(|(slot, along)| along * ratio(slot)));
            }
            unknowns.extend(varied.unknowns(&self.varied.values(vector)));
            Vector::from_vec(unknowns)
        };
        let directions = directions.iter().map(moved).collect();
        let point = moved(point);

        let mut weights = vec![1.0 / count as f64; count * coordinates.present];
        weights.resize(point.len(), 1.0);
        let equations = Self {
            balanced: self.balanced.near(&values),
            stepping,
            weights: Vector::from_vec(weights),
            varied,
            coordinates,
            count,
        };
        Ok(Guess {
            equations: Arc::new(equations),
            point,
            directions,
        })
    }

    /// With the period of this point, where that is no parameter's to say.
    fn stepping_at(&self, point: &Vector) -> Result<Stepping, CycleFailure> {
        let Stepping::Return { period } = self.stepping else {
            return Ok(self.stepping.clone());
        };
        let values = self.varied.values(point);
        let bound = self.stage(&values)?.bound;
        let mut flight = Flight::new(&self.varied.problem_at(&values), Landing::at_event(period));
        let mut period = 0.0;
        for index in 0..self.count {
            period += flight
                .land(&self.state(&bound, self.place(point, index)))?
                .0;
        }
        Ok(Stepping::Return { period })
    }

    /// With each unit near its coordinate's swing.
    fn fitted_to(&self, point: &Vector) -> Coordinates {
        let mut fitted = self.coordinates.clone();
        for (slot, coordinate) in fitted.all[..fitted.present].iter_mut().enumerate() {
            let range = width(self.varied.ranges[coordinate.variable]);
            let measure = |index: usize| self.place(point, index)[slot] * coordinate.unit;
            let swing = range_of((0..self.count).map(measure));
            let least = if coordinate.is_logarithmic {
                LEAST_SWING
            } else {
                (LEAST_SWING * reach(swing)).max(LEAST_SHARE * range)
            };
            coordinate.unit = width(swing).max(least);
        }
        fitted
    }
}

/// The states at which the steps of a rough turn begin. There is at least one.
fn points_of(
    rough: &Cycle,
    problem: &Problem,
    stepping: &Stepping,
) -> Result<Vec<Vec<f64>>, CycleFailure> {
    let length = match stepping {
        Stepping::Map { .. } => 1.0,
        Stepping::Strobe(forcing) => forcing.period(problem.values()).or(Err(NO_PERIOD))?,
        Stepping::Return { period } => return states_after_events(rough, problem, *period),
    };
    let count = ((rough.period / length).round() as usize).max(1);
    if count > MOST_POINTS {
        return Err(TOO_LONG);
    }
    if !count.is_multiple_of(stepping.least_count()) {
        return Err(CycleFailure::Unsupported(
            "the cycle does not keep step with the forcing",
        ));
    }
    let state = |index: usize| state_after(rough, rough.period * index as f64 / count as f64);
    Ok((0..count).map(state).collect())
}

/// After any jump at this time, by a straight line between the samples.
fn state_after(rough: &Cycle, time: f64) -> Vec<f64> {
    let slack = SAME_TIME * rough.period;
    let after = rough.times.partition_point(|&known| known <= time + slack);
    let mut states = rough.states().skip(after - 1);
    let from = states.next().unwrap_or_default();
    let elapsed = time - rough.times[after - 1];
    match states.next() {
        Some(to) if elapsed > slack => {
            let share = elapsed / (rough.times[after] - rough.times[after - 1]);
            let between = |(from, to): (&f64, &f64)| from + share * (to - from);
            from.iter().zip(to).map(between).collect()
        }
        Some(_) | None => from.to_vec(),
    }
}

/// Those of the orbit from a rough turn's start, for one period from its first event.
fn states_after_events(
    rough: &Cycle,
    problem: &Problem,
    period: f64,
) -> Result<Vec<Vec<f64>>, CycleFailure> {
    let mut flight = Flight::new(problem, Landing::at_event(period));
    let mut state = flight.next(rough.start())?;
    let mut states = Vec::new();
    let mut elapsed = 0.0;
    while elapsed < (1.0 - ROUGH_TIME) * period {
        if states.len() == MOST_POINTS {
            return Err(TOO_LONG);
        }
        let (duration, next) = flight.land(&state)?;
        elapsed += duration;
        states.push(std::mem::replace(&mut state, next));
    }
    if elapsed > (1.0 + ROUGH_TIME) * period {
        return Err(CycleFailure::MissedSection);
    }
    Ok(states)
}

/// An amount that is above zero at every point is measured by its logarithm.
fn coordinates_for(
    states: &[Vec<f64>],
    problem: &Problem,
    balanced: &Varied,
    stepping: &Stepping,
) -> Result<Coordinates, CycleFailure> {
    let times = (0..=states.len()).map(|index| index as f64).collect();
    let closed = [states, &states[..1]].concat().concat();
    let ring = Cycle::new(Time::Discrete, 0.0, times, closed);
    let mut is_logarithmic = which_are_amounts(&balanced.problem, &balanced.ranges);
    for (is_logarithmic, &(low, _)) in is_logarithmic.iter_mut().zip(&ring.ranges) {
        *is_logarithmic &= low > 0.0;
    }

    let mut step = Step::new(problem.clone(), stepping)?;
    // What stays zero in each step of a forced map's period stays so for good.
    let mut law = |values: &[f64], state: &[f64]| {
        step.bind(values);
        let mut sizes = vec![0.0; state.len()];
        for index in 0..stepping.least_count() {
            let unknown = |_| vec![f64::NAN; state.len()];
            let next = step.next(index, state).unwrap_or_else(unknown);
            for (size, value) in sizes.iter_mut().zip(next) {
                *size += value.abs();
            }
        }
        sizes
    };
    let totals = Totals::of(&balanced.problem);
    Ok(Coordinates::given(
        problem,
        &ring,
        totals,
        &is_logarithmic,
        &mut law,
    ))
}
