//! A problem whose last few unknowns are parameters.

use crate::analyze::algebra::Vector;
use crate::analyze::{Range, Scale};
use crate::solve::Problem;

/// A parameter's unit, as a share of its range. In the length of a step it counts as much as a
/// cycle's whole swing.
const UNIT_SHARE: f64 = 0.25;

#[derive(Clone)]
pub struct Varied {
    /// At the values near which cycles are sought.
    pub problem: Problem,
    /// Each free parameter, with its range.
    pub params: Vec<(usize, Scale)>,
    /// Of the variables.
    pub ranges: Vec<Range>,
}

impl Varied {
    /// The same, for cycles near other values of the parameters.
    pub fn near(&self, values: &[f64]) -> Self {
        Self {
            problem: self.problem_at(values),
            ..self.clone()
        }
    }

    pub fn problem_at(&self, values: &[f64]) -> Problem {
        let mut problem = self.problem.clone();
        for (&(param, _), &value) in self.params.iter().zip(values) {
            problem.set(param, value);
        }
        problem
    }

    pub fn present_values(&self) -> Vec<f64> {
        let value = |&(param, _): &(usize, Scale)| self.problem.values()[param];
        self.params.iter().map(value).collect()
    }

    /// The width of a parameter's range, by its place among the free ones.
    pub fn width(&self, index: usize) -> f64 {
        let (param, scale) = self.params[index];
        scale.width_at(self.problem.values()[param])
    }

    /// An unknown is a parameter's value in this unit.
    pub fn unit(&self, index: usize) -> f64 {
        UNIT_SHARE * self.width(index)
    }

    /// The parameters' part of a point or a direction, in their own units.
    pub fn values(&self, unknowns: &Vector) -> Vec<f64> {
        let first = unknowns.len() - self.params.len();
        let value = |index: usize| unknowns[first + index] * self.unit(index);
        (0..self.params.len()).map(value).collect()
    }

    /// The inverse of [`Self::values`].
    pub fn unknowns(&self, values: &[f64]) -> Vec<f64> {
        let unknown = |(index, value): (usize, &f64)| value / self.unit(index);
        values.iter().enumerate().map(unknown).collect()
    }
}
