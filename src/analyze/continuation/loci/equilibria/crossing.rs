//! The equations of a curve on which two branches cross, as where a symmetry breaks.
//!
//! There one combination of the steady equations, that of the left null vector, has no derivative at
//! all. So it is left out, and its derivatives along the mode and by one parameter must vanish in its
//! place (after Moore, 1980). Only the model's structure keeps the equation itself true, which
//! `is_solved` checks.

use nalgebra::DMatrix;

use super::determinant::Determinant;
use super::equations::{Equations, on_either_side};
use crate::analyze::algebra::{Vector, all_finite, unit};
use crate::analyze::continuation::path::Curve;
use crate::solve::Complex;

/// The equation and the variable in which the left and the right null vector are largest.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub equation: usize,
    variable: usize,
}

impl Equations<'_> {
    /// The adjugate of the steady equations' Jacobian in units of the scales, up to a positive
    /// factor.
    pub fn scaled_adjugate(&mut self, point: &Vector) -> Option<DMatrix<f64>> {
        let scales = self.scales(point);
        let (_, jacobian) = self.steady_parts(point)?;
        let scaled = |row, column, entry| Complex::from(entry * scales[column] / scales[row]);
        let determinant = Determinant::of(&jacobian.map_with_location(scaled))?;
        Some(determinant.adjugate.map(|entry| entry.re))
    }

    pub fn pivot(&mut self, point: &Vector) -> Option<Pivot> {
        let (variable, equation) = self.scaled_adjugate(point)?.iamax_full();
        Some(Pivot { equation, variable })
    }

    /// The derivatives of the steady equations by the two parameters, in units of their scales.
    pub fn by_parameters(&mut self, point: &Vector) -> Option<DMatrix<f64>> {
        let scales = self.scales(point);
        let steps = self.difference_steps(point, self.noise().cbrt());
        let mut columns = Vec::new();
        for index in point.len() - 2..point.len() {
            let step = unit(point.len(), index) * steps[index];
            let (above, _) = self.steady_parts(&(point + &step))?;
            let (below, _) = self.steady_parts(&(point - &step))?;
            columns.push((above - below) * (scales[index] / (2.0 * steps[index])));
        }
        Some(DMatrix::from_columns(&columns))
    }

    pub fn linearize_crossing(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let pivot = self.pivot(point)?;
        let residual = self.crossing_conditions(point, pivot)?;
        let steps = self.difference_steps(point, self.noise().cbrt());
        let mut columns = Vec::new();
        for index in 0..point.len() {
            let at = |moved: &Vector| self.crossing_conditions(moved, pivot);
            let (beside, step) = on_either_side(point, index, steps[index], at)?;
            columns.push((beside - &residual) / step);
        }
        let jacobian = DMatrix::from_columns(&columns);
        if !all_finite(&jacobian) {
            return None;
        }

        // The derivative by a parameter along which the curve runs says nothing new.
        let n = self.dimension();
        let scales = self.scales(point);
        let scaled = jacobian.map_with_location(|_, column, entry| entry * scales[column]);
        let news = |dropped: usize| scaled.clone().remove_row(dropped).transpose().qr().r()[(n, n)];
        let dropped = if news(n).abs() > news(n + 1).abs() {
            n
        } else {
            n + 1
        };
        Some((residual.remove_row(dropped), jacobian.remove_row(dropped)))
    }

    /// The steady equations with the derivative along the mode in the pivot's place, and then the
    /// derivatives by both parameters.
    fn crossing_conditions(&mut self, point: &Vector, pivot: Pivot) -> Option<Vector> {
        let n = self.dimension();
        let (mut conditions, jacobian) = self.steady_parts(point)?;
        let mut regular = jacobian.clone();
        regular.set_column(pivot.variable, &unit(n, pivot.equation));
        let left = regular.transpose().lu().solve(&unit(n, pivot.variable))?;

        conditions[pivot.equation] = left.dot(&jacobian.column(pivot.variable));
        let by_parameters = self.by_parameters(point)?.tr_mul(&left);
        Some(conditions.push(by_parameters[0]).push(by_parameters[1]))
    }
}
