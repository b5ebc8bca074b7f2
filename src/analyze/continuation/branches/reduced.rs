//! The Lyapunov–Schmidt function g(s, p) at an equilibrium with a zero root: what is left of the
//! equations at a distance s along the mode, once all other directions are solved for.
//!
//! At a fold g is about p + s², at a transcritical point ps + s², and at a pitchfork ps + s³. If
//! g(s, 0) is zero for all s, there is a whole curve of equilibria, and no bifurcation. Its terms
//! come from differences, so the same tests serve for flows, maps and generations.

use nalgebra::DMatrix;

use super::curve::EquilibriumCurve;
use super::state_of;
use crate::analyze::algebra::{Vector, all_finite, null_vector};
use crate::analyze::continuation::path::Curve;
use crate::analyze::steady::NewtonFailure;
use crate::analyze::tolerance::NOISE_MARGIN;
use crate::solve::Complex;

/// Both s and p are in units of the branch's scales. A test fails where g could not be computed.
pub struct Reduced<'a, 'b> {
    curve: &'a mut EquilibriumCurve<'b>,
    point: &'a Vector,
    scales: Vector,
    /// The neutral mode, and the combination of equations that does not see it.
    right: Vector,
    left: Vector,
}

impl<'a, 'b> Reduced<'a, 'b> {
    pub fn new(
        curve: &'a mut EquilibriumCurve<'b>,
        point: &'a Vector,
    ) -> Result<Self, NewtonFailure> {
        let scales = curve.scales(point);
        let (_, jacobian) = scaled_equations(curve, point, &scales)?;
        Ok(Self {
            left: real_null_vector(&jacobian.transpose())?,
            right: real_null_vector(&jacobian)?,
            curve,
            point,
            scales,
        })
    }

    /// g(s, p), by Newton's method on `residual = g·left` within the plane across the mode.
    fn at(&mut self, s: f64, p: f64) -> Result<f64, NewtonFailure> {
        const MOST_ITERATIONS: usize = 12;
        /// The last step is no longer than this, unless the noise is larger.
        const TOLERANCE: f64 = 1e-9;

        let n = self.right.len();
        let tolerance = (NOISE_MARGIN * self.curve.steady.noise()).max(TOLERANCE);
        let mut offset = &self.right * s;
        for _ in 0..MOST_ITERATIONS {
            let moved = self.point + offset.push(p).component_mul(&self.scales);
            let (residual, jacobian) = scaled_equations(self.curve, &moved, &self.scales)?;
            if residual.amax() == 0.0 {
                return Ok(0.0);
            }

            let mut bordered = jacobian.insert_row(n, 0.0).insert_column(n, 0.0);
            for index in 0..n {
                bordered[(index, n)] = self.left[index];
                bordered[(n, index)] = self.right[index];
            }
            let solution = bordered.lu().solve(&residual.push(0.0));
            let solution = solution.ok_or(NewtonFailure::Singular)?;
            let step = solution.rows(0, n);
            if step.amax() <= tolerance {
                return Ok(solution[n]);
            }
            offset -= step;
        }
        Err(NewtonFailure::NotConverged)
    }

    /// Whether g(s, 0) is nothing beside what a small change of the parameter makes of it.
    pub fn is_flat(&mut self) -> bool {
        /// Near and far, since s⁵ and higher powers are nothing too when they are near.
        const DISTANCES: [f64; 6] = [0.01, -0.01, 0.1, -0.1, 0.5, -0.5];
        /// Far out, Newton's method can land on another curve, and a switch can end this one on one
        /// side. So this many flat places are enough.
        const ENOUGH: usize = 3;

        let answers: Vec<bool> = DISTANCES
            .iter()
            .filter_map(|&s| self.is_flat_at(s).ok())
            .collect();
        let flat = answers.iter().filter(|&&is_flat| is_flat).count();
        flat > 0 && (flat == answers.len() || flat >= ENOUGH)
    }

    fn is_flat_at(&mut self, s: f64) -> Result<bool, NewtonFailure> {
        /// The change of the parameter, and the share of its effect that counts as nothing.
        const SHIFT: f64 = 1e-2;
        const NOTHING: f64 = 1e-8;

        let here = self.at(s, 0.0)?;
        let beside = self.at(s, SHIFT).or_else(|_| self.at(s, -SHIFT))?;
        Ok(here.abs() <= NOTHING * beside.abs())
    }

    /// Whether g has a term in p alone. Where two branches cross, it has none beside ps and p², and
    /// its slope in p passes through zero close by: along the mode, or along p itself.
    pub fn has_parameter_term(&mut self) -> Result<bool, NewtonFailure> {
        /// How close by that zero is looked for.
        const NEAR_IN_S: f64 = 1e-3;
        const NEAR_IN_P: f64 = 0.01 * NEAR_IN_S;
        /// The slope is clear of zero if it is more than this share of its change nearby.
        const CLEAR: f64 = 0.25;
        /// The step of a difference in p, unless the noise asks for a longer one.
        const LEAST_STEP: f64 = 1e-6;

        let step = self.curve.steady.noise().sqrt().max(LEAST_STEP);
        let mut slope = |s: f64, p: f64| -> Result<f64, NewtonFailure> {
            Ok(self.at(s, p + step)? - self.at(s, p - step)?)
        };
        let here = slope(0.0, 0.0)?;
        let change_in_s = slope(NEAR_IN_S, 0.0)? - slope(-NEAR_IN_S, 0.0)?;
        let change_in_p = slope(0.0, NEAR_IN_P)? - slope(0.0, -NEAR_IN_P)?;

        let is_clear_of = |change: f64| here.abs() > CLEAR * change.abs();
        Ok(is_clear_of(change_in_s) && is_clear_of(change_in_p))
    }

    /// Whether g(s, 0) has no term in s² beside that in s³.
    pub fn is_odd(&mut self) -> Result<bool, NewtonFailure> {
        /// Of the differences in s.
        const STEP: f64 = 1e-2;
        /// A quadratic term below this share of the cubic is the differences' error.
        const NOTHING: f64 = 1e-4;

        let middle = self.at(0.0, 0.0)?;
        let mut even_and_odd = |s: f64| -> Result<(f64, f64), NewtonFailure> {
            let after = self.at(s, 0.0)?;
            let before = self.at(-s, 0.0)?;
            let even = (after + before - 2.0 * middle) / (2.0 * s * s);
            let odd = (after - before) / (2.0 * s);
            Ok((even, odd))
        };
        let (even_near, odd_near) = even_and_odd(STEP)?;
        let (even_far, odd_far) = even_and_odd(2.0 * STEP)?;

        // Richardson's extrapolation takes out the terms in s⁴ and in s.
        let quadratic = (4.0 * even_near - even_far) / 3.0;
        let cubic = (odd_far - odd_near) / (3.0 * STEP * STEP);
        Ok(quadratic.abs() <= NOTHING * cubic.abs())
    }
}

/// The residual and its Jacobian by the state, in units of the scales, if they are finite.
fn scaled_equations(
    curve: &mut EquilibriumCurve,
    point: &Vector,
    scales: &Vector,
) -> Result<(Vector, DMatrix<f64>), NewtonFailure> {
    let n = point.len() - 1;
    let evaluated = curve.steady_at(point).evaluate(state_of(point));
    let (residual, entries) = evaluated.ok_or(NewtonFailure::Undefined)?;
    let residual = Vector::from_fn(n, |row, _| residual[row] / scales[row]);
    let jacobian = DMatrix::from_fn(n, n, |row, column| {
        entries[column * n + row] * scales[column] / scales[row]
    });
    if !all_finite(&jacobian) {
        return Err(NewtonFailure::Undefined);
    }
    Ok((residual, jacobian))
}

fn real_null_vector(matrix: &DMatrix<f64>) -> Result<Vector, NewtonFailure> {
    let vector = null_vector(&matrix.map(Complex::from)).ok_or(NewtonFailure::Singular)?;
    Ok(vector.map(|entry| entry.re))
}
