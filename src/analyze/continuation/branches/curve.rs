//! The equilibria as a curve in the state and the parameter, with the scales on which it is
//! followed.

use nalgebra::DMatrix;

use super::seeds::Seeds;
use super::{state_of, value_of};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Setting;
use crate::analyze::continuation::path::Curve;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Range, reach, width};

/// The scale of a small quantity is this many times its value, so that one step changes it by at
/// most about a seventh. Branches at different orders of magnitude then stay apart.
pub const SCALE_PER_VALUE: f64 = 12.0;
/// The scale of a variable near zero, as a share of its range…
const LEAST_SCALE: f64 = 0.02;
/// …or this many times the size of its small equilibria, if that is less. A range can be far wider
/// than the equilibria in it, and steps on its scale would then jump across a fold.
const SCALE_PER_SMALL_SIZE: f64 = 4.0;
/// Beyond its range a variable's scale grows this fast, so that a branch reaches far in few steps.
const GROWTH_BEYOND: f64 = 4.0;
/// Stands in for a slope that is infinite at zero, as in N ln N, and still pins the state there.
const INFINITE_SLOPE: f64 = 1e30;
/// A point is a solution if moving it by this share of the scales could account for its residual.
const SOLUTION_ERROR: f64 = 1e-7;
/// A state on the edge of a range counts as within it, up to this share of the range.
const EDGE_SLACK: f64 = 1e-10;

/// The unknowns are the state and then the parameter.
pub struct EquilibriumCurve<'a> {
    pub setting: &'a Setting,
    pub steady: SteadyEquations,
    /// The ranges, widened to hold the equilibria that were found beyond them.
    pub bounds: Vec<Range>,
    /// The scale of each variable near zero.
    least_scales: Vec<f64>,
}

impl<'a> EquilibriumCurve<'a> {
    pub fn new(setting: &'a Setting, seeds: &Seeds) -> Self {
        let least_scale = |(variable, &range): (usize, &Range)| {
            let by_equilibria = SCALE_PER_SMALL_SIZE * seeds.small_size(variable, range);
            (LEAST_SCALE * width(range)).min(by_equilibria)
        };
        Self {
            setting,
            steady: SteadyEquations::new(&setting.problem, 1),
            bounds: seeds.widen(&setting.ranges, 1.0),
            least_scales: setting.ranges.iter().enumerate().map(least_scale).collect(),
        }
    }

    /// The steady equations at a point's value of the parameter.
    pub fn steady_at(&mut self, point: &Vector) -> &mut SteadyEquations {
        self.steady.set(self.setting.param, value_of(point));
        &mut self.steady
    }

    /// Whether each evaluation integrates a season, so that none is spent on refinements.
    fn is_costly(&self) -> bool {
        self.setting.problem.model().abilities().has_seasons
    }

    fn derivative_by_param(&mut self, point: &Vector, residual: &Vector) -> Option<Vector> {
        let last = point.len() - 1;
        // Where two branches cross, the error of a one-sided difference would turn the tangent.
        if !self.is_costly()
            && let Some(central) = self.central_difference(point, last)
        {
            return Some(central);
        }
        self.one_sided_difference(point, residual, last)
    }
}

impl Curve for EquilibriumCurve<'_> {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let (residual, _) = self.steady_at(point).evaluate(state_of(point))?;
        Some(Vector::from_column_slice(residual))
    }

    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let n = point.len() - 1;
        let (residual, by_state) = self.steady_at(point).evaluate(state_of(point))?;
        let residual = Vector::from_column_slice(residual);
        let mut jacobian = DMatrix::from_column_slice(n, n, by_state).insert_column(n, 0.0);
        for entry in jacobian.iter_mut() {
            if !entry.is_finite() {
                *entry = INFINITE_SLOPE;
            }
        }
        jacobian.set_column(n, &self.derivative_by_param(point, &residual)?);
        Some((residual, jacobian))
    }

    fn scales(&self, point: &Vector) -> Vector {
        Vector::from_fn(point.len(), |index, _| {
            match self.setting.ranges.get(index) {
                Some(&range) => state_scale(point[index], range, self.least_scales[index]),
                None => self.setting.width_at(value_of(point)),
            }
        })
    }

    /// On the way to infinity the parameter can get smaller than any step, and still matter.
    fn is_solved(&mut self, point: &Vector) -> bool {
        if self.is_costly() {
            return true;
        }
        let slack = self.scales(point) * SOLUTION_ERROR;
        self.steady_at(point)
            .is_nearly_at_rest(state_of(point), slack.as_slice())
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        is_within(state_of(point), &self.bounds) && self.setting.scale.contains(value_of(point))
    }
}

fn state_scale(x: f64, range: Range, least: f64) -> f64 {
    let beyond = (x.abs() - reach(range)).max(0.0);
    (SCALE_PER_VALUE * x.abs()).clamp(least, width(range) + GROWTH_BEYOND * beyond)
}

/// The variables' scales where only their ranges are known.
pub fn state_scales(state: &[f64], ranges: &[Range]) -> impl Iterator<Item = f64> {
    let scale = |(&x, &range): (&f64, &Range)| state_scale(x, range, LEAST_SCALE * width(range));
    state.iter().zip(ranges).map(scale)
}

/// Whether a state is in the ranges, or beyond them only by its error.
pub fn is_within(state: &[f64], ranges: &[Range]) -> bool {
    state.iter().zip(ranges).all(|(&x, &range)| {
        let slack = EDGE_SLACK * width(range);
        x >= range.0 - slack && x <= range.1 + slack
    })
}
