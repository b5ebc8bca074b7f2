//! The critical manifold: the nullcline of the fast variable, cut where the fast flow changes from
//! attracting to repelling.
//!
//! Each cut is found by bracketing between two points of the nullcline, with every trial projected
//! back onto it. So a fold is exact, though the nullcline comes from a grid.

use super::{Arc, FastSlow};
use crate::analyze::plane::Plane;
use crate::analyze::{Point, width};
use crate::solve::{Problem, bracket_root};

/// The error in a cut, as a share of the way between two points of the nullcline.
const TOLERANCE: f64 = 1e-9;
/// A derivative has vanished at a cut if it is below this share of its size nearby.
const VANISHED: f64 = 1e-3;
/// Of Newton's method, from a chord that is already close to the nullcline.
const PROJECTION_STEPS: usize = 3;
/// As a share of the view: about a cell of the grid. A longer step would leave this branch.
const LONGEST_PROJECTION: f64 = 0.01;

#[derive(Default)]
pub struct CriticalManifold {
    pub arcs: Vec<Arc>,
    pub folds: Vec<Point>,
}

pub fn critical(problem: &Problem, plane: Plane, fast: usize) -> CriticalManifold {
    let mut flow = FastSlow::new(problem, plane, fast);
    let mut manifold = CriticalManifold::default();
    for nullcline in plane.nullclines(problem, fast) {
        manifold.add(&mut flow, &nullcline);
    }
    manifold
}

impl CriticalManifold {
    fn add(&mut self, flow: &mut FastSlow, nullcline: &[Point]) {
        let mut arc = Arc {
            points: vec![nullcline[0]],
            attracts: flow.at(nullcline[0]).slope < 0.0,
        };
        for pair in nullcline.windows(2) {
            let slope = flow.at(pair[1]).slope;
            let has_sign = slope != 0.0 && slope.is_finite();
            if has_sign && (slope < 0.0) != arc.attracts {
                let cut = cut_between(flow, pair[0], pair[1]);
                if is_fold(flow, cut, pair[0], pair[1]) {
                    self.folds.push(cut);
                }
                let next = Arc {
                    points: vec![cut],
                    attracts: !arc.attracts,
                };
                arc.points.push(cut);
                self.arcs.push(arc);
                arc = next;
            }
            arc.points.push(pair[1]);
        }
        self.arcs.push(arc);
    }
}

/// Where the fast rate's slope changes sign between two points of the nullcline.
fn cut_between(flow: &mut FastSlow, from: Point, to: Point) -> Point {
    let on_chord = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    let near = (0.0, flow.at(from).slope);
    let far = (1.0, flow.at(to).slope);
    let slope = |share: f64| {
        let point = project(flow, on_chord(share));
        flow.at(point).slope
    };
    let (share, _) = bracket_root(slope, near, far, TOLERANCE);
    project(flow, on_chord(share))
}

/// The slope also changes sign at a pole, where it does not vanish, and where two branches cross,
/// where the derivative by the slow variable vanishes too.
fn is_fold(flow: &mut FastSlow, cut: Point, from: Point, to: Point) -> bool {
    let slow_axis = flow.slow_axis();
    let [here, before, after] = [cut, from, to].map(|point| flow.at(point));
    here.slope.abs() <= VANISHED * before.slope.abs().max(after.slope.abs())
        && here.gradient[slow_axis].abs() > VANISHED * before.gradient[slow_axis].abs()
}

/// Moves a point onto the fast nullcline, along the gradient as the view shows it.
fn project(flow: &mut FastSlow, mut point: Point) -> Point {
    let sizes = flow.plane.view.map(|scale| width(scale.range()));
    for _ in 0..PROJECTION_STEPS {
        let rates = flow.at(point);
        let gradient = [0, 1].map(|axis| rates.gradient[axis] * sizes[axis]);
        let step = rates.fast / (gradient[0].powi(2) + gradient[1].powi(2));
        if (step * gradient[0].hypot(gradient[1])).abs() < LONGEST_PROJECTION {
            point = [0, 1].map(|axis| point[axis] - step * gradient[axis] * sizes[axis]);
        }
    }
    point
}
