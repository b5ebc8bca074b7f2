//! A point that lies on a curve, from which that curve is followed.

use super::domain::Domain;
use super::equations::Equations;
use super::mode::Mode;
use super::traced::share_of_step;
use crate::analyze::Point;
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::Bifurcation;
use crate::analyze::continuation::loci::Plane;
use crate::analyze::continuation::path::{self, CorrectorFailure, Curve, Path, PathPoint};
use crate::language::Time;

/// A lead is all but on its curve. A correction beyond this share of the scales has found another.
const LARGEST_CORRECTION: f64 = 2e-3;
/// Two solutions are one within this share of the scales.
const SAME_POINT: f64 = 1e-5;
/// Below this a Jacobian's square is a zero with its error, as that of a triangular one is.
const LEAST_SQUARED_RATE: f64 = 1e-9;

pub struct Lead {
    pub kind: Bifurcation,
    pub mode: Mode,
    pub state: Vec<f64>,
    /// Of a pair.
    pub split: f64,
    pub place: Point,
    pub domain: Domain,
}

impl Lead {
    pub fn unknowns(&self) -> Vector {
        let mut unknowns = self.state.clone();
        if self.mode == Mode::Pair {
            unknowns.push(self.split);
        }
        unknowns.extend(self.place);
        Vector::from_vec(unknowns)
    }

    pub fn equations<'a>(&self, plane: &'a Plane) -> Equations<'a> {
        let mut equations = Equations::new(plane, self.kind, self.mode, self.domain.clone());
        let point = self.unknowns();
        equations.absent = equations.absent_at(&point);
        if matches!(
            self.kind,
            Bifurcation::Transcritical | Bifurcation::Pitchfork
        ) {
            equations.is_crossing = !is_invasion(&mut equations, &point);
        }
        if equations.is_crossing {
            equations.absent.clear();
        }
        if self.mode == Mode::Pair && equations.time() == Time::Continuous {
            self.scale_split(&mut equations);
        }
        equations
    }

    /// A flow's split has the unit of a squared rate. Its scale is its value, or how much it changes
    /// across the box if that is more, as it is at a Bogdanov–Takens point.
    fn scale_split(&self, equations: &mut Equations) {
        let n = self.state.len();
        let point = self.unknowns();
        equations.split_scale = self.split;
        if self.split == 0.0 {
            equations.split_scale = squared_rate(equations, &point);
        }
        if let Ok(start) = self.start(equations) {
            let mut others = start.tangent.component_div(&equations.scales(&point));
            others[n] = 0.0;
            let change = start.tangent[n].abs() / others.norm();
            if change.is_normal() {
                equations.split_scale = self.split.max(change);
            }
        }
    }

    /// The curve's point nearest to the lead. Its direction is unknown, so each parameter is held in
    /// turn, and at last the unknown before them.
    pub fn start(&self, equations: &mut Equations) -> Result<PathPoint, CorrectorFailure> {
        let guess = self.unknowns();
        let scales = equations.scales(&guess);
        let mut failure = CorrectorFailure::Diverged;
        for held in (guess.len() - 3..guess.len()).rev() {
            match path::correct(equations, &guess, &unit(guess.len(), held)) {
                Ok(start) => {
                    let correction = (&start.point - &guess).component_div(&scales);
                    if correction.amax() < LARGEST_CORRECTION {
                        return Ok(start);
                    }
                }
                Err(reason) => failure = reason,
            }
        }
        Err(failure)
    }
}

/// Whether the neutral mode is that of absent species. An infinite slope, as that of N ln N, can only
/// be theirs.
fn is_invasion(equations: &mut Equations, point: &Vector) -> bool {
    match equations.pivot(point) {
        Some(pivot) => equations.absent.contains(&pivot.equation),
        None => !equations.absent.is_empty(),
    }
}

/// The size of the Jacobian's square, which no change of the variables' units alters.
fn squared_rate(equations: &mut Equations, point: &Vector) -> f64 {
    let size = match equations.steady_parts(point) {
        Some((_, jacobian)) => jacobian.abs().tr_dot(&jacobian.abs()),
        None => 0.0,
    };
    if size > LEAST_SQUARED_RATE { size } else { 1.0 }
}

impl Equations<'_> {
    /// Whether a path of these equations passes through this solution.
    pub fn is_on(&mut self, path: &Path, point: &Vector) -> bool {
        let scales = self.scales(point);
        let length = |vector: &Vector| vector.component_div(&scales).norm();
        for (step, ends) in path.points.windows(2).enumerate() {
            let chord = length(&(&ends[1].point - &ends[0].point));
            let distance = |end: &PathPoint| length(&(&end.point - point));
            if distance(&ends[0]).max(distance(&ends[1])) > chord + SAME_POINT {
                continue;
            }
            let wanted = share_of_step(self, &path.points, step, point);
            let excess = |equations: &mut Self, at: &Vector| {
                share_of_step(equations, &path.points, step, at) - wanted
            };
            let nearest = path::locate(self, &ends[0], &ends[1], excess);
            if length(&(nearest - point)) < SAME_POINT {
                return true;
            }
        }
        false
    }
}
