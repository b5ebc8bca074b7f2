//! The coordinates in which a cycle is solved. A point in them is a *place*.
//!
//! A population is measured by its logarithm, which keeps a deep trough as accurate as a peak. The
//! pivot of a conserved total is left out, since it would make the equations singular. So is a
//! variable that stays zero, or they would be singular where it can first invade.

use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::field::Field;
use crate::analyze::periodic::Varied;
use crate::analyze::totals::Totals;
use crate::analyze::{Range, reach, width};
use crate::solve::Problem;

/// A coordinate's unit is at least this share of what it would be if it swung as widely as the
/// widest.
const LEAST_SHARE: f64 = 0.05;
/// A variable near zero counts as this large, as a share of its range.
const LEAST_SIZE: f64 = 1e-4;
/// One of either sign may rest at zero, so on a cycle that can stand still it counts as this share
/// of its range, times the least amplitude.
const LEAST_SIGNED_SIZE: f64 = 0.1;
/// To see whether a variable stays zero, the others, the parameters and the time are moved by about
/// this share.
const NUDGE: f64 = 0.0137;

/// The rates or the next state, from the parameters' values and a state.
type Law<'a> = &'a mut dyn FnMut(&[f64], &[f64]) -> Vec<f64>;

#[derive(Clone, Copy)]
pub struct Coordinate {
    pub variable: usize,
    pub is_logarithmic: bool,
    /// The variable, or its logarithm, is this times the coordinate.
    pub unit: f64,
}

impl Coordinate {
    pub fn value(&self, coordinate: f64) -> f64 {
        let measure = coordinate * self.unit;
        if self.is_logarithmic {
            measure.exp()
        } else {
            measure
        }
    }

    /// The inverse of [`Self::value`].
    pub fn of(&self, value: f64) -> f64 {
        let measure = if self.is_logarithmic {
            value.max(f64::MIN_POSITIVE).ln()
        } else {
            value
        };
        measure / self.unit
    }
}

#[derive(Clone)]
pub struct Coordinates {
    pub totals: Totals,
    /// First those of a place. Then the absent variables, of which the populations come last.
    pub all: Vec<Coordinate>,
    /// The length of a place.
    pub present: usize,
}

impl Coordinates {
    /// For a flow, with units of 1. `is_per_head` tells which variables are factors of their rates,
    /// which with lags is more than being so at rest.
    pub fn new(problem: &Problem, rough: &Cycle, is_per_head: &[bool]) -> Self {
        let field = Field::of(problem);
        let is_population = |index: usize| field.is_population[index] && is_per_head[index];
        let is_population: Vec<bool> = (0..is_per_head.len()).map(is_population).collect();
        let mut rates = |values: &[f64], state: &[f64]| {
            let inputs = [&[NUDGE * rough.period], state].concat();
            let mut outputs = vec![0.0; state.len()];
            field.rates.evaluator(values).eval(&inputs, &mut outputs);
            outputs
        };
        let totals = Totals::of(problem);
        Self::given(problem, rough, totals, &is_population, &mut rates)
    }

    /// The same for any kind of model.
    pub fn given(
        problem: &Problem,
        rough: &Cycle,
        totals: Totals,
        is_population: &[bool],
        law: Law,
    ) -> Self {
        let mut absent = absent_variables(problem, &totals, rough, law);
        absent.sort_by_key(|&variable| is_population[variable]);

        let mut variables = totals.free().to_vec();
        variables.retain(|variable| !absent.contains(variable));
        let present = variables.len();
        variables.extend(absent);
        let coordinate = |variable: usize| {
            let (low, high) = rough.ranges[variable];
            Coordinate {
                variable,
                is_logarithmic: is_population[variable] && low >= 0.0 && high > 0.0,
                unit: 1.0,
            }
        };
        Self {
            all: variables.into_iter().map(coordinate).collect(),
            totals,
            present,
        }
    }

    pub fn of_place(&self) -> &[Coordinate] {
        &self.all[..self.present]
    }

    /// The same with each unit near its coordinate's swing. `swings` are in the present units, and
    /// `ranges` are the variables'. A cycle counts as at least `least_amplitude` of its own size.
    pub fn fitted(&self, swings: &[Range], ranges: &[Range], least_amplitude: f64) -> Self {
        let size = |coordinate: &Coordinate, swing: Range| {
            let range = width(ranges[coordinate.variable]);
            if coordinate.is_logarithmic {
                1.0
            } else {
                let is_signed = ranges[coordinate.variable].0 < 0.0;
                let least = if is_signed {
                    LEAST_SIZE.max(LEAST_SIGNED_SIZE * least_amplitude)
                } else {
                    LEAST_SIZE
                };
                (reach(swing) * coordinate.unit).clamp(least * range, range)
            }
        };
        let mut amplitude = least_amplitude;
        for (coordinate, &swing) in self.all.iter().zip(swings) {
            amplitude = amplitude.max(width(swing) * coordinate.unit / size(coordinate, swing));
        }

        let mut fitted = self.clone();
        for (index, coordinate) in fitted.all.iter_mut().enumerate() {
            coordinate.unit = match swings.get(index) {
                Some(&swing) => {
                    let least = LEAST_SHARE * amplitude.min(1.0) * size(coordinate, swing);
                    least.max(width(swing) * coordinate.unit)
                }
                None => width(ranges[coordinate.variable]),
            };
        }
        fitted
    }
}

/// A problem with its totals, at one set of parameters.
pub struct Bound {
    pub problem: Problem,
    pub totals: Totals,
}

impl Bound {
    pub fn new(
        varied: &Varied,
        coordinates: &Coordinates,
        values: &[f64],
    ) -> Result<Self, CycleFailure> {
        let problem = varied.problem_at(values);
        let mut totals = coordinates.totals.clone();
        totals.follow(&problem);
        if totals.free() != coordinates.totals.free() {
            return Err(CycleFailure::TotalsChange);
        }
        Ok(Self { problem, totals })
    }

    /// The pivot of one total, given the free variables of `state`.
    pub fn pivot(&self, total: usize, state: &[f64]) -> f64 {
        let total = &self.totals.all()[total];
        let others = total
            .others
            .iter()
            .map(|&(variable, weight)| weight * state[variable]);
        total.value(self.problem.start()) - others.sum::<f64>()
    }
}

/// The free variables that are zero on the turn, and stay so whatever the others do.
fn absent_variables(problem: &Problem, totals: &Totals, rough: &Cycle, law: Law) -> Vec<usize> {
    let is_zero = |variable: &usize| rough.ranges[*variable] == (0.0, 0.0);
    let mut absent: Vec<usize> = totals.free().iter().copied().filter(is_zero).collect();
    let nudged = |index: usize, x: f64| {
        let size = if x == 0.0 { 1.0 } else { x };
        x + size * NUDGE / (1 + index) as f64
    };
    let values = problem.values().iter().enumerate();
    let values: Vec<f64> = values.map(|(index, &x)| nudged(index, x)).collect();

    loop {
        let free = totals.free().iter().map(|&variable| {
            if absent.contains(&variable) {
                0.0
            } else {
                nudged(variable, rough.start()[variable])
            }
        });
        let outputs = law(&values, &totals.state(problem.start(), free));

        let count = absent.len();
        absent.retain(|&variable| outputs[variable] == 0.0);
        if absent.len() == count {
            return absent;
        }
    }
}
