//! Curves in a plane of two parameters on which an equilibrium has a bifurcation.

use super::branches::{self, is_within, state_scales};
use super::path::{self, Curve, Station, Vector};
use super::{Bifurcation, Setting, local_width};
use crate::analyze::Outcome;
use crate::analyze::algebra::exp;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, Range, Scale};
use crate::solve::{Complex, Problem};

// BRIDGE
#[allow(dead_code, unused_imports)]
pub use crate::analyze::bridges::trace;

const MOST_CURVES: usize = 24;

/// Equilibria with neutral modes. The unknowns are the state, a frequency for each oscillating mode, and the parameters.
pub(super) struct Neutral {
    pub steady: SteadyEquations,
    pub ranges: Vec<Range>,
    pub params: Vec<(usize, Scale)>,
    /// How many oscillating modes are neutral; with none, one real mode is, at `real_root`.
    pub frequencies: usize,
    pub real_root: f64,
}

impl Neutral {
    /// Sets the parameters and returns the state and the frequencies.
    pub fn apply<'p>(&mut self, point: &'p Vector) -> (&'p [f64], &'p [f64]) {
        let (state, rest) = point.as_slice().split_at(self.ranges.len());
        let (frequencies, values) = rest.split_at(self.frequencies);
        self.params
            .iter()
            .zip(values)
            .for_each(|(&(param, _), &value)| self.steady.set(param, value));
        (state, frequencies)
    }
}

impl Curve for Neutral {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let (state, frequencies) = self.apply(point);
        let mut residual = self.steady.evaluate(state)?.0.to_vec();
        let linear = self.steady.linearization(state).ok()?;
        for &frequency in frequencies {
            let root = Complex::new(0.0, frequency);
            let determinant = linear
                .characteristic(if self.steady.is_map() {
                    exp(root)
                } else {
                    root
                })
                .determinant();
            // Dividing by the frequency removes the false solution at zero.
            residual.extend([determinant.re, determinant.im / frequency]);
        }
        residual.extend(frequencies.is_empty().then(|| {
            linear
                .characteristic(self.real_root.into())
                .determinant()
                .re
        }));
        Some(Vector::from_vec(residual))
    }

    fn scales(&self, point: &Vector) -> Vector {
        let (frequencies, values) =
            point.as_slice()[self.ranges.len()..].split_at(self.frequencies);
        let by_params = self
            .params
            .iter()
            .zip(values)
            .map(|(&(_, scale), &value)| local_width(scale, value));
        Vector::from_iterator(
            point.len(),
            state_scales(point.as_slice(), &self.ranges)
                .chain(frequencies.iter().map(|frequency| 12.0 * frequency.abs()))
                .chain(by_params),
        )
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        let (frequencies, values) =
            point.as_slice()[self.ranges.len()..].split_at(self.frequencies);
        let turns = frequencies.iter().all(|&frequency| {
            frequency > 1e-5 && (!self.steady.is_map() || frequency < std::f64::consts::PI - 1e-3)
        });
        turns
            && is_within(point.as_slice(), &self.ranges)
            && self
                .params
                .iter()
                .zip(values)
                .all(|((_, scale), &value)| scale.contains(value))
    }
}

/// The last two unknowns of each station.
pub(super) fn in_plane(stations: &[Station]) -> Vec<Point> {
    stations
        .iter()
        .map(|Station { point, .. }| [point[point.len() - 2], point[point.len() - 1]])
        .collect()
}

/// The curves that cross any of a few lines through the plane.
pub fn trace_v2(
    problem: &Problem,
    axes: [(usize, Scale); 2],
) -> Outcome<Vec<(Bifurcation, Vec<Point>)>> {
    let mut found: Vec<(Bifurcation, Vec<Station>)> = Vec::new();
    for (share, along) in [(0.5, 1), (0.5, 0), (0.1, 1), (0.1, 0), (0.9, 1), (0.9, 0)] {
        let (held, held_value) = (axes[1 - along].0, axes[1 - along].1.at(share));
        let setting = Setting::new(
            &problem.with(held, held_value),
            axes[along].0,
            axes[along].1,
        )?;
        let diagram = branches::trace(&setting)?;
        for special in &diagram.points {
            let oscillates = matches!(special.kind, Bifurcation::Hopf | Bifurcation::NeimarkSacker);
            let steady = SteadyEquations::new(&setting.problem, 1);
            let real_root = if special.kind == Bifurcation::Flip {
                -1.0
            } else {
                f64::from(steady.is_map())
            };
            let mut curve = Neutral {
                steady,
                ranges: diagram.ranges.clone(),
                params: axes.to_vec(),
                frequencies: usize::from(oscillates),
                real_root,
            };
            let values = if along == 0 {
                [special.value, held_value]
            } else {
                [held_value, special.value]
            };
            let point = Vector::from_vec(
                special
                    .state
                    .iter()
                    .copied()
                    .chain(oscillates.then_some(special.frequency))
                    .chain(values)
                    .collect(),
            );
            let is_known = found.iter().any(|(kind, stations)| {
                *kind == special.kind && path::is_on(&curve, stations, &point)
            });
            let mut crossing = Crossing {
                curve: &mut curve,
                pinned: Vec::new(),
            };
            if matches!(
                special.kind,
                Bifurcation::Transcritical | Bifurcation::Pitchfork
            ) {
                let free = crossing.curve.steady.totals.free();
                let is_absent =
                    |variable: &usize| special.state[*variable] == 0.0 && free.contains(variable);
                crossing.pinned = (0..special.state.len()).filter(is_absent).collect();
            }
            if !is_known
                && found.len() < MOST_CURVES
                && let Some(start) = path::correct(
                    &mut crossing,
                    &point,
                    &path::unit(point.len(), point.len() - 1 - along),
                )
            {
                found.push((
                    special.kind,
                    path::follow(&mut crossing, &start, &problem.cancel)?,
                ));
            }
        }
    }
    Ok(found
        .into_iter()
        .map(|(kind, stations)| (kind, in_plane(&stations)))
        .collect())
}

/// Where two branches cross the equations are singular, unless the absent species are pinned at zero.
struct Crossing<'a> {
    curve: &'a mut Neutral,
    pinned: Vec<usize>,
}

impl Curve for Crossing<'_> {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        let mut residual = self.curve.residual(point)?;
        self.pinned
            .iter()
            .for_each(|&variable| residual[variable] = point[variable]);
        Some(residual)
    }

    fn scales(&self, point: &Vector) -> Vector {
        self.curve.scales(point)
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        self.curve.is_inside(point)
    }
}
