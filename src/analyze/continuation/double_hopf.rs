//! Where an equilibrium, as a control parameter rises, first loses stability to two frequencies at once.

use rayon::prelude::*;

use super::loci::{Neutral, in_plane};
use super::normal_form::Expansion;
use super::path::{self, Station, Vector};
use crate::analyze::Outcome;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, Scale, equilibria, extent, width};
use crate::solve::{Complex, Problem};

const COLUMNS: usize = 60;
const ROWS: [f64; 3] = [0.3, 0.55, 0.9];
/// The columns are visited in this many interleaved passes, so that the first curves come early.
const PASSES: usize = 4;
const CONTROL_STEPS: usize = 24;

/// A point at which two pairs of roots are on the axis.
#[derive(Clone, Debug)]
pub struct DoubleHopfPoint {
    pub place: Point,
    pub control: f64,
    /// The lower first.
    pub frequencies: [f64; 2],
    state: Vec<f64>,
}

/// The amplitude equations `ξᵢ' = ξᵢ (Σ growth[i][j] εⱼ + Σ coupling[i][j] ξⱼ²)`, where `ε` are the
/// departures of the control and of the plane's second parameter.
#[derive(Clone, Debug)]
pub struct Amplitudes {
    pub growth: [[f64; 2]; 2],
    pub coupling: [[f64; 2]; 2],
}

#[derive(Clone)]
pub struct NeutralCurve {
    pub points: Vec<Point>,
    /// Where one of the pairs stops crossing the axis as the control rises.
    pub ends: Vec<DoubleHopfPoint>,
    stations: Vec<Station>,
}

/// The control, and the two parameters of the plane, each with its range.
#[derive(Clone)]
pub struct Study {
    pub problem: Problem,
    pub control: (usize, Scale),
    pub axes: [(usize, Scale); 2],
}

impl Study {
    fn curve(&self) -> Neutral {
        let params = vec![self.control, self.axes[0], self.axes[1]];
        Neutral {
            steady: SteadyEquations::new(&self.problem, 1),
            ranges: extent::search_ranges(&self.problem),
            params,
            frequencies: 2,
            real_root: 0.0,
        }
    }

    /// In ascending order of frequency. `publish` sees them each time one is added, with the share done.
    pub fn curves_v2(
        &self,
        publish: &dyn Fn(Vec<NeutralCurve>, f32),
    ) -> Outcome<Vec<NeutralCurve>> {
        if self.problem.model().is_discrete() || !self.problem.model().is_autonomous() {
            return Err(crate::analyze::Error::NoDoubleHopf);
        }
        let (mut curve, mut whole, mut found) =
            (self.curve(), Vec::<Vec<Station>>::new(), Vec::new());
        let lowest = |found: &NeutralCurve| describe(&found.stations[0].point).frequencies[1];
        for stage in 0..ROWS.len() * PASSES {
            let (row, columns) = (
                ROWS[stage % ROWS.len()],
                (stage / ROWS.len()..COLUMNS).step_by(PASSES),
            );
            let places: Vec<Point> = columns
                .map(|column| [(column as f64 + 0.5) / COLUMNS as f64, row])
                .collect();
            let seeds = places
                .par_iter()
                .map_init(|| self.curve(), |curve, &shares| self.seed(curve, shares));
            for seed in seeds.flatten().collect::<Vec<Station>>() {
                self.problem.cancel.check()?;
                if !whole
                    .iter()
                    .any(|stations| path::is_on(&curve, stations, &seed.point))
                    && self.margin(&mut curve, &seed.point) > 0.0
                {
                    let stations = path::follow(&mut curve, &seed, &self.problem.cancel)?;
                    found.push(self.first_instability(&mut curve, &stations, &seed));
                    found.sort_by(|a, b| lowest(a).total_cmp(&lowest(b)));
                    whole.push(stations);
                    publish(found.clone(), stage as f32 / (ROWS.len() * PASSES) as f32);
                }
            }
            self.problem.cancel.check()?;
        }
        Ok(found)
    }

    /// From the first instability at one place of the plane, the nearest point where a second pair joins it.
    fn seed(&self, curve: &mut Neutral, shares: Point) -> Option<Station> {
        let place = [0, 1].map(|axis| self.axes[axis].1.at(shares[axis]));
        (0..2).for_each(|axis| curve.steady.set(self.axes[axis].0, place[axis]));
        curve.steady.set(self.control.0, self.control.1.low);
        let sizes: Vec<f64> = curve.ranges.iter().map(|&range| width(range)).collect();
        let mut state = equilibria::find(&curve.steady.problem, &curve.ranges)
            .ok()?
            .points
            .into_iter()
            .rfind(|point| point.is_stable)?
            .state;
        let (control, roots) = (1..=CONTROL_STEPS)
            .map(|step| self.control.1.at(step as f64 / CONTROL_STEPS as f64))
            .find_map(|control| {
                curve.steady.set(self.control.0, control);
                state = curve.steady.refine(&state, &sizes)?;
                curve
                    .steady
                    .spectrum(&state)
                    .ok()
                    .filter(|roots| roots[0].re > 0.0)
                    .map(|roots| (control, roots))
            })?;
        let mut pairs = roots
            .iter()
            .map(|root| root.im)
            .filter(|&frequency| frequency > 0.0);
        let (first, second) = (pairs.next()?, pairs.next()?);
        let point = Vector::from_vec(
            [
                state,
                vec![
                    first.min(second),
                    first.max(second),
                    control,
                    place[0],
                    place[1],
                ],
            ]
            .concat(),
        );
        let found = path::correct(curve, &point, &path::unit(point.len(), point.len() - 1))?;
        let frequencies = describe(&found.point).frequencies;
        (path::Curve::is_inside(curve, &found.point) && frequencies[1] > 1.001 * frequencies[0])
            .then_some(found)
    }

    /// How fast the real part of each neutral pair grows with a parameter.
    fn growth(&self, curve: &mut Neutral, point: &Vector, param: usize) -> Option<[f64; 2]> {
        let (state, frequencies) = curve.apply(point);
        let sizes: Vec<f64> = curve.ranges.iter().map(|&range| width(range)).collect();
        let value = curve.steady.problem.values()[param];
        let step = 1e-5 * value.abs().max(1e-3);
        let mut real_parts = |value: f64| {
            curve.steady.set(param, value);
            let moved = curve.steady.refine(state, &sizes)?;
            let linear = curve.steady.linearization(&moved).ok()?;
            Some([
                linear.polish(Complex::new(0.0, frequencies[0])).ok()?.re,
                linear.polish(Complex::new(0.0, frequencies[1])).ok()?.re,
            ])
        };
        let (above, below) = (real_parts(value + step)?, real_parts(value - step)?);
        Some([0, 1].map(|mode| (above[mode] - below[mode]) / (2.0 * step)))
    }

    /// Positive while both pairs cross rightward with the control and every other root is stable.
    fn margin(&self, curve: &mut Neutral, point: &Vector) -> f64 {
        let (state, _) = curve.apply(point);
        let others = curve
            .steady
            .spectrum(state)
            .ok()
            .map_or(-1.0, |roots| match roots[0].re {
                ..1e-7 => roots.get(4).map_or(1.0, |root| -root.re),
                unstable => -unstable,
            });
        self.growth(curve, point, self.control.0)
            .map_or(-1.0, |[first, second]| first.min(second).min(others))
    }

    /// The stretch of a curve around `seed` on which it is the first instability.
    fn first_instability(
        &self,
        curve: &mut Neutral,
        stations: &[Station],
        seed: &Station,
    ) -> NeutralCurve {
        let middle = stations
            .iter()
            .position(|station| station.point == seed.point)
            .unwrap_or(0);
        let before = (0..middle).rfind(|&at| self.margin(curve, &stations[at].point) <= 0.0);
        let after =
            (middle..stations.len()).find(|&at| self.margin(curve, &stations[at].point) <= 0.0);
        let mut kept =
            stations[before.map_or(0, |at| at + 1)..after.unwrap_or(stations.len())].to_vec();
        let mut ends = Vec::new();
        for (at, is_first) in [
            (before, true),
            (after.map(|at| at.saturating_sub(1)), false),
        ] {
            let Some(at) = at else { continue };
            let point = path::locate(curve, &stations[at], &stations[at + 1], |curve, point| {
                self.margin(curve, point)
            });
            ends.push(describe(&point));
            kept.insert(
                if is_first { 0 } else { kept.len() },
                Station {
                    point,
                    tangent: stations[at].tangent.clone(),
                },
            );
        }
        NeutralCurve {
            points: in_plane(&kept),
            ends,
            stations: kept,
        }
    }

    /// The point of a curve at which the plane's first parameter has this value, with its amplitude equations.
    pub fn amplitudes(
        &self,
        on: &NeutralCurve,
        value: f64,
    ) -> Option<(DoubleHopfPoint, Amplitudes)> {
        let mut curve = self.curve();
        let offset = |point: &Vector| point[point.len() - 2] - value;
        let pair = on
            .stations
            .windows(2)
            .find(|pair| offset(&pair[0].point) * offset(&pair[1].point) <= 0.0)?;
        let point = path::locate(&mut curve, &pair[0], &pair[1], |_, point| offset(point));
        let (by_control, by_second) = (
            self.growth(&mut curve, &point, self.control.0)?,
            self.growth(&mut curve, &point, self.axes[1].0)?,
        );
        let double = describe(&point);
        curve.apply(&point);
        let mut expansion = Expansion::new(&mut curve.steady, &double.state)?;
        let mut row = |on: f64| {
            Some([
                expansion.coupling(on, double.frequencies[0])?.0,
                expansion.coupling(on, double.frequencies[1])?.0,
            ])
        };
        let coupling = [row(double.frequencies[0])?, row(double.frequencies[1])?];
        Some((
            double,
            Amplitudes {
                growth: [0, 1].map(|mode| [by_control[mode], by_second[mode]]),
                coupling,
            },
        ))
    }
}

fn describe(point: &Vector) -> DoubleHopfPoint {
    let (state, rest) = point.as_slice().split_at(point.len() - 5);
    DoubleHopfPoint {
        place: [rest[3], rest[4]],
        control: rest[2],
        frequencies: [rest[0], rest[1]],
        state: state.to_vec(),
    }
}
