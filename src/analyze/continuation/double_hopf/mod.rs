//! Where an equilibrium, as a control parameter rises, first loses stability to two frequencies at
//! once.
//!
//! Such points form curves in a plane of two further parameters. `seeds` finds points of them from
//! a grid, and they are continued with both pairs of roots held on the axis. `onset` keeps the
//! stretch on which they are the first instability, and `amplitudes` gives the normal form at one
//! point. `failure` says why a point was not found.

mod amplitudes;
mod failure;
mod onset;
mod seeds;

pub use self::amplitudes::Amplitudes;
use self::failure::DoubleHopfFailure;
use super::neutral::{NeutralEquations, in_plane};
use super::path::{self, Path, PathPoint};
use crate::analyze::algebra::Vector;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Error, Outcome, Point, Scale, extent};
use crate::language::Time;
use crate::solve::Problem;

/// A point at which two pairs of roots are on the axis.
#[derive(Clone, Debug)]
pub struct DoubleHopfPoint {
    pub place: Point,
    pub control: f64,
    /// The lower first.
    pub frequencies: [f64; 2],
}

impl DoubleHopfPoint {
    fn new(curve: &NeutralEquations, point: &Vector) -> Self {
        let unknowns = curve.split(point);
        Self {
            place: [unknowns.values[1], unknowns.values[2]],
            control: unknowns.values[0],
            frequencies: [unknowns.frequencies[0], unknowns.frequencies[1]],
        }
    }
}

#[derive(Clone)]
pub struct NeutralCurve {
    /// In the plane.
    pub points: Vec<Point>,
    /// Where one of the pairs stops crossing the axis as the control rises.
    pub ends: Vec<DoubleHopfPoint>,
    /// The same points with all their unknowns.
    solutions: Vec<PathPoint>,
}

impl NeutralCurve {
    fn new(solutions: Vec<PathPoint>, ends: Vec<DoubleHopfPoint>) -> Self {
        Self {
            points: solutions.iter().map(in_plane).collect(),
            ends,
            solutions,
        }
    }

    /// The higher frequency at its first point, by which curves are put in order.
    fn frequency(&self, curve: &NeutralEquations) -> f64 {
        curve.split(&self.solutions[0].point).frequencies[1]
    }
}

/// The control, and the two parameters of the plane, each with its range.
#[derive(Clone)]
pub struct Study {
    pub problem: Problem,
    pub control: (usize, Scale),
    pub axes: [(usize, Scale); 2],
}

impl Study {
    /// In ascending order of frequency. `publish` sees them each time one is added, with the share
    /// done.
    pub fn curves(&self, publish: &dyn Fn(Vec<NeutralCurve>, f32)) -> Outcome<Vec<NeutralCurve>> {
        let abilities = self.problem.model().abilities();
        let has_hopf_points = abilities.has_equilibria && abilities.time == Time::Continuous;
        if !has_hopf_points {
            return Err(Error::NoDoubleHopf);
        }

        let cancel = &self.problem.cancel;
        let mut curve = self.equations();
        let mut paths: Vec<Path> = Vec::new();
        let mut found: Vec<NeutralCurve> = Vec::new();
        for stage in 0..seeds::STAGES {
            for seed in self.seeds(stage) {
                cancel.check()?;
                let is_new = !paths
                    .iter()
                    .any(|path| path.passes_through(&curve, &seed.point));
                if is_new && self.onset_margin(&mut curve, &seed.point) > 0.0 {
                    let path = path::follow(&mut curve, &seed, cancel)?;
                    found.push(self.stretch_of_onset(&mut curve, &path.points, &seed));
                    found.sort_by(|a, b| a.frequency(&curve).total_cmp(&b.frequency(&curve)));
                    paths.push(path);
                    publish(found.clone(), stage as f32 / seeds::STAGES as f32);
                }
            }
            cancel.check()?;
        }
        Ok(found)
    }

    /// Their parameters are the control and then the plane's.
    fn equations(&self) -> NeutralEquations {
        NeutralEquations {
            steady: SteadyEquations::new(&self.problem, 1),
            ranges: extent::search_ranges(&self.problem),
            params: vec![self.control, self.axes[0], self.axes[1]],
        }
    }
}
