//! The equations of an equilibrium with neutral modes, which `loci` and `double_hopf` continue.
//!
//! Each mode adds the condition that the characteristic matrix is singular at its root. The
//! determinant needs no eigenvectors as unknowns, and is the same for flows, lags and maps.

use std::f64::consts::PI;

use super::branches::{SCALE_PER_VALUE, is_within, state_scales};
use super::path::{Curve, PathPoint};
use crate::analyze::algebra::Vector;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, Range, Scale, modes};
use crate::language::Time;
use crate::solve::Complex;

/// Below this frequency a pair has met on the real axis, and its curve ends.
const LEAST_FREQUENCY: f64 = 1e-5;
/// A map's pair also meets at -1. Its curve ends this far before a frequency of π.
const FLIP_CLEARANCE: f64 = 1e-3;

#[derive(Clone, Copy)]
pub enum NeutralModes {
    /// One, with this real root.
    Real(f64),
    /// One or more pairs, each with its frequency as an unknown.
    Pairs,
}

/// The unknowns are the state, the frequencies and then the parameters.
pub struct NeutralEquations {
    pub steady: SteadyEquations,
    pub ranges: Vec<Range>,
    pub params: Vec<(usize, Scale)>,
    pub modes: NeutralModes,
    /// Variables whose equations are replaced by their being zero. Where two branches cross the
    /// equations are singular, unless the absent species are pinned like this.
    pub pinned: Vec<usize>,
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

    /// Whether a pair with this frequency is still off the real axis.
    fn oscillates(&self, frequency: f64) -> bool {
        let highest = match self.steady.time() {
            Time::Continuous => f64::INFINITY,
            Time::Discrete => PI - FLIP_CLEARANCE,
        };
        LEAST_FREQUENCY < frequency && frequency < highest
    }
}

impl Curve for NeutralEquations {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let unknowns = self.apply(point);
        let mut residual = self.steady.evaluate(unknowns.state)?.0.to_vec();
        for &variable in &self.pinned {
            residual[variable] = point[variable];
        }

        let linear = self.steady.linearization(unknowns.state).ok()?;
        let determinant = |root: Complex| linear.characteristic(root).determinant();
        match self.modes {
            NeutralModes::Real(root) => residual.push(determinant(root.into()).re),
            NeutralModes::Pairs => {
                for &frequency in unknowns.frequencies {
                    let value = determinant(modes::neutral_root(self.steady.time(), frequency));
                    // Dividing by the frequency removes the false solution at zero.
                    residual.extend([value.re, value.im / frequency]);
                }
            }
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
                .all(|&frequency| self.oscillates(frequency))
            && params.all(|((_, scale), &value)| scale.contains(value))
    }
}

/// The last two parameters of a point.
pub fn in_plane(on_path: &PathPoint) -> Point {
    let point = &on_path.point;
    [point[point.len() - 2], point[point.len() - 1]]
}
