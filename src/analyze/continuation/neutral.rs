//! The equations of a flow's equilibrium with several neutral pairs, which `double_hopf` continues.
//!
//! Each pair adds the condition that the characteristic matrix is singular at its root. The
//! determinant needs no eigenvectors as unknowns, and is the same with lags and without.

use super::branches::{SCALE_PER_VALUE, is_within, state_scales};
use super::path::{Curve, PathPoint};
use crate::analyze::algebra::Vector;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, Range, Scale};
use crate::solve::Complex;

/// Below this frequency a pair has met on the real axis, and its curve ends.
const LEAST_FREQUENCY: f64 = 1e-5;

/// The unknowns are the state, the frequencies and then the parameters.
pub struct NeutralEquations {
    pub steady: SteadyEquations,
    pub ranges: Vec<Range>,
    pub params: Vec<(usize, Scale)>,
}

/// The parts of a point.
pub struct Unknowns<'a> {
    pub state: &'a [f64],
    pub frequencies: &'a [f64],
    pub values: &'a [f64],
}

impl NeutralEquations {
    pub fn split<'a>(&self, point: &'a Vector) -> Unknowns<'a> {
        let (state, rest) = point.as_slice().split_at(self.ranges.len());
        let (frequencies, values) = rest.split_at(rest.len() - self.params.len());
        Unknowns {
            state,
            frequencies,
            values,
        }
    }

    /// Sets the parameters to a point's values, and returns its parts.
    pub fn apply<'a>(&mut self, point: &'a Vector) -> Unknowns<'a> {
        let unknowns = self.split(point);
        for (&(param, _), &value) in self.params.iter().zip(unknowns.values) {
            self.steady.set(param, value);
        }
        unknowns
    }
}

impl Curve for NeutralEquations {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let unknowns = self.apply(point);
        let mut residual = self.steady.evaluate(unknowns.state)?.0.to_vec();
        let linear = self.steady.linearization(unknowns.state).ok()?;
        for &frequency in unknowns.frequencies {
            let root = Complex::new(0.0, frequency);
            let value = linear.characteristic(root).determinant();
            // Dividing by the frequency removes the false solution at zero.
            residual.extend([value.re, value.im / frequency]);
        }
        Some(Vector::from_vec(residual))
    }

    fn scales(&self, point: &Vector) -> Vector {
        let unknowns = self.split(point);
        let mut scales = Vec::with_capacity(point.len());
        scales.extend(state_scales(unknowns.state, &self.ranges));
        for frequency in unknowns.frequencies {
            scales.push(SCALE_PER_VALUE * frequency.abs());
        }
        for (&(_, scale), &value) in self.params.iter().zip(unknowns.values) {
            scales.push(scale.width_at(value));
        }
        Vector::from_vec(scales)
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        let unknowns = self.split(point);
        let mut params = self.params.iter().zip(unknowns.values);
        is_within(unknowns.state, &self.ranges)
            && unknowns
                .frequencies
                .iter()
                .all(|&frequency| frequency > LEAST_FREQUENCY)
            && params.all(|((_, scale), &value)| scale.contains(value))
    }
}

/// The last two parameters of a point.
pub fn in_plane(on_path: &PathPoint) -> Point {
    let point = &on_path.point;
    [point[point.len() - 2], point[point.len() - 1]]
}
