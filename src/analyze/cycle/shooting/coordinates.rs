//! Shooting coordinates: the free variables, with each population measured by its logarithm.
//!
//! The logarithm keeps a deep trough as accurate as a peak. The pivot of a conserved total is left
//! out, since it would make the equations singular. A point in these coordinates is a *place*.

use super::Sample;
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::CycleFailure;
use crate::analyze::field::Field;
use crate::analyze::totals::Totals;
use crate::solve::{Problem, Solver};

/// How one free variable is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Linear,
    Logarithmic,
    /// A population at zero. It is measured linearly, so that it can be asked whether it invades.
    Absent,
}

pub struct Coordinates {
    totals: Totals,
    pub measures: Vec<Measure>,
}

impl Coordinates {
    /// `state` shows which populations are present.
    pub fn new(problem: &Problem, state: &[f64]) -> Self {
        let field = Field::of(problem);
        let totals = Totals::of(problem);
        let measure = |&variable: &usize| {
            let is_population = field.is_population[variable];
            if is_population && state[variable] > 0.0 {
                Measure::Logarithmic
            } else if is_population && state[variable] == 0.0 {
                Measure::Absent
            } else {
                Measure::Linear
            }
        };
        Self {
            measures: totals.free().iter().map(measure).collect(),
            totals,
        }
    }

    pub fn dimension(&self) -> usize {
        self.measures.len()
    }

    /// Keeps up with a change of parameters, unless that changes which variables are free.
    pub fn follow(&mut self, problem: &Problem) -> Result<(), CycleFailure> {
        let mut totals = self.totals.clone();
        totals.follow(problem);
        if totals.free() != self.totals.free() {
            return Err(CycleFailure::TotalsChange);
        }
        self.totals = totals;
        Ok(())
    }

    pub fn place(&self, state: &[f64]) -> Vector {
        Vector::from_fn(self.dimension(), |index, _| {
            let x = state[self.totals.free()[index]];
            match self.measures[index] {
                Measure::Linear => x,
                Measure::Logarithmic => x.ln(),
                Measure::Absent => 0.0,
            }
        })
    }

    /// The state at a place, with the totals of `start`.
    pub fn state(&self, start: &[f64], place: &Vector) -> Vec<f64> {
        let value = |(&u, measure): (&f64, &Measure)| match measure {
            Measure::Logarithmic => u.exp(),
            Measure::Linear | Measure::Absent => u,
        };
        let free = place.iter().zip(&self.measures).map(value);
        self.totals.state(start, free)
    }

    /// The same place with the absent populations exactly at zero.
    pub fn without_absent(&self, place: &Vector) -> Vector {
        Vector::from_fn(self.dimension(), |index, _| match self.measures[index] {
            Measure::Absent => 0.0,
            Measure::Linear | Measure::Logarithmic => place[index],
        })
    }
}

/// A solver's last step, seen in shooting coordinates.
pub struct LastStep<'a> {
    pub solver: &'a Solver,
    pub coordinates: &'a Coordinates,
}

impl LastStep<'_> {
    pub fn coordinate(&self, index: usize, time: f64) -> f64 {
        if self.is_logarithmic(index) {
            self.solver.logarithm_at(self.variable(index), time)
        } else {
            self.solver.value_at(self.variable(index), time)
        }
    }

    pub fn place(&self, time: f64) -> Vector {
        let n = self.coordinates.dimension();
        Vector::from_fn(n, |index, _| self.coordinate(index, time))
    }

    /// The solver must track volume.
    pub fn sample(&self, time: f64) -> Sample {
        let place = self.place(time);
        let velocity = Vector::from_fn(place.len(), |index, _| {
            let variable = self.variable(index);
            let trend = self.solver.trend_at(variable, time);
            let is_per_head = self.solver.growth_per_head(variable).is_some();
            if is_per_head && !self.is_logarithmic(index) {
                trend * place[index].abs()
            } else {
                trend
            }
        });
        // A volume in logarithms is the plain one divided by the populations.
        let logarithms: f64 = (0..place.len())
            .filter(|&index| self.is_logarithmic(index))
            .map(|index| place[index])
            .sum();
        Sample {
            time,
            volume: self.solver.value_at(self.solver.size(), time) - logarithms,
            place,
            velocity,
        }
    }

    fn variable(&self, index: usize) -> usize {
        self.coordinates.totals.free()[index]
    }

    fn is_logarithmic(&self, index: usize) -> bool {
        self.coordinates.measures[index] == Measure::Logarithmic
    }
}
