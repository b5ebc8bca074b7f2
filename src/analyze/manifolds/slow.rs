//! The slow manifolds for ε > 0.
//!
//! Each is an orbit from an arc of the critical manifold, followed in the direction of time in
//! which the arc attracts. It is soon exponentially close to the manifold, and unlike a series in ε
//! it goes on past the fold, where canards are decided.

use super::orbit::{self, Choice};
use super::{Arc, CriticalManifold, FastSlow};
use crate::analyze::Point;
use crate::analyze::plane::Plane;
use crate::solve::Problem;

const MOST_ARCS: usize = 12;
/// An orbit starts this many points in from the end of an arc.
const INSET: usize = 3;
/// Arcs with fewer points have no room for a start at each end.
const LEAST_POINTS: usize = 9;
/// Near a fold an orbit takes long to reach the manifold, so it starts one such part further in.
const FOLD_PARTS: usize = 8;
/// An orbit is drawn once its distance from the manifold has shrunk by e to this power…
const SETTLED: f64 = 3.0;
/// …until it is this far from its arc, as a share of the view…
const DEPARTURE: f64 = 0.1;
/// …or has come back along the arc by more than this many points.
const MOST_RETREAT: usize = 3;

pub fn slow(problem: &Problem, plane: Plane, critical: &CriticalManifold, fast: usize) -> Vec<Arc> {
    let mut flow = FastSlow::new(problem, plane, fast);
    let long_arcs = critical
        .arcs
        .iter()
        .filter(|arc| arc.points.len() >= LEAST_POINTS);
    let mut manifolds = Vec::new();
    for arc in long_arcs.take(MOST_ARCS) {
        for end in [0, arc.points.len() - 1] {
            let is_fold = critical.folds.contains(&arc.points[end]);
            if let Some(start) = start_near(&mut flow, arc, end, is_fold) {
                manifolds.push(Arc {
                    points: follow(problem, &mut flow, arc, end, start),
                    attracts: arc.attracts,
                });
            }
        }
    }
    manifolds
}

/// A point of the arc near the one at the index `end`, if the orbit heads inward from there.
fn start_near(flow: &mut FastSlow, arc: &Arc, end: usize, is_fold: bool) -> Option<Point> {
    let mut inset = INSET;
    if is_fold {
        inset += (arc.points.len() - 1) / FOLD_PARTS;
    }
    let start = arc.points[end.abs_diff(inset)];
    let next = arc.points[end.abs_diff(inset + 1)];

    let slow_axis = flow.slow_axis();
    let drift = flow.at(start).slow;
    let drifts_inward = drift * (next[slow_axis] - start[slow_axis]) > 0.0;
    // A repelling arc is followed backward in time.
    (drift != 0.0 && drifts_inward == arc.attracts).then_some(start)
}

fn follow(
    problem: &Problem,
    flow: &mut FastSlow,
    arc: &Arc,
    end: usize,
    start: Point,
) -> Vec<Point> {
    let plane = flow.plane;
    let attraction = flow.at(start).slope.abs();
    let mut farthest = 0;
    let mut choose = |time: f64, point: Point| {
        let gaps = arc
            .points
            .iter()
            .map(|&on_arc| plane.distance(point, on_arc));
        let nearest = gaps.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let (index, gap) = nearest.unwrap_or_default();
        let progress = index.abs_diff(end);
        farthest = progress.max(farthest);

        if gap > DEPARTURE || progress + MOST_RETREAT < farthest {
            Choice::Stop
        } else if time * attraction < SETTLED {
            Choice::Skip
        } else {
            Choice::Keep
        }
    };
    let state = plane.state(problem, start);
    orbit::follow(problem, plane, &state, !arc.attracts, &mut choose)
}
