//! The curves that organise a planar flow: critical and slow manifolds, and the separatrices of saddles.

use super::algebra::null_vector;
use super::equilibria::Equilibrium;
use super::field::Field;
use super::plane::{Plane, Probe};
use super::steady::SteadyEquations;
use super::{Point, Scale};
use crate::solve::{Problem, Solver, Variation, bracket_root};

/// Pictures need no more; it keeps these curves cheap enough to follow a slider.
const TOLERANCE: f64 = 1e-7;
/// A slow manifold is drawn until it is this far from its arc, as a share of the view.
const DEPARTURE: f64 = 0.1;

/// A stretch of the critical manifold between folds.
pub struct Arc {
    pub points: Vec<Point>,
    pub attracts: bool,
}

#[derive(Default)]
pub struct CriticalManifold {
    pub arcs: Vec<Arc>,
    pub folds: Vec<Point>,
}

/// The nullcline of the fast variable, cut where the fast flow changes from attracting to repelling.
pub fn critical(problem: &Problem, plane: Plane, fast: usize) -> CriticalManifold {
    let n = problem.model().dimension();
    let mut probe = plane.probe(problem, &Field::of(problem).with_jacobian);
    let slope = |probe: &mut Probe, point: Point| probe.at(point)[n + fast * (n + 1)];
    let mut manifold = CriticalManifold::default();
    for curve in plane.nullclines(problem, fast) {
        let mut arc = Arc {
            points: vec![curve[0]],
            attracts: slope(&mut probe, curve[0]) < 0.0,
        };
        for pair in curve.windows(2) {
            let (before, after) = (slope(&mut probe, pair[0]), slope(&mut probe, pair[1]));
            if (after < 0.0) != arc.attracts && after != 0.0 && after.is_finite() {
                let mut on_curve = |share: f64| {
                    let point = project(
                        &mut probe,
                        plane,
                        fast,
                        n,
                        [0, 1].map(|axis| pair[0][axis] + share * (pair[1][axis] - pair[0][axis])),
                    );
                    (point, slope(&mut probe, point))
                };
                let share =
                    bracket_root(|share| on_curve(share).1, (0.0, before), (1.0, after), 1e-9).0;
                let (fold, there) = on_curve(share);
                // The slope also changes sign at a pole, and where two branches cross.
                let by_slow =
                    probe.at(fold)[n + plane.axes[usize::from(plane.axes[0] == fast)] * n + fast];
                let by_slow_before = probe.at(pair[0])
                    [n + plane.axes[usize::from(plane.axes[0] == fast)] * n + fast];
                if there.abs() <= 1e-3 * before.abs().max(after.abs())
                    && by_slow.abs() > 1e-3 * by_slow_before.abs()
                {
                    manifold.folds.push(fold);
                }
                arc.points.push(fold);
                let next = Arc {
                    points: vec![fold],
                    attracts: !arc.attracts,
                };
                manifold.arcs.push(std::mem::replace(&mut arc, next));
            }
            arc.points.push(pair[1]);
        }
        manifold.arcs.push(arc);
    }
    manifold
}

/// Moves a point onto the fast nullcline, along the gradient.
fn project(probe: &mut Probe, plane: Plane, fast: usize, n: usize, mut point: Point) -> Point {
    let sizes = plane.view.map(|scale| scale.high - scale.low);
    for _ in 0..3 {
        let outputs = probe.at(point);
        let gradient = [0, 1].map(|axis| outputs[n + plane.axes[axis] * n + fast] * sizes[axis]);
        let step = outputs[fast] / (gradient[0].powi(2) + gradient[1].powi(2));
        if (step * gradient[0].hypot(gradient[1])).abs() < 0.01 {
            point = [0, 1].map(|axis| point[axis] - step * gradient[axis] * sizes[axis]);
        }
    }
    point
}

/// The slow manifolds for ε > 0: each arc's own orbit, followed in the direction of time in which the arc attracts.
pub fn slow(problem: &Problem, plane: Plane, critical: &CriticalManifold, fast: usize) -> Vec<Arc> {
    let slow_axis = usize::from(plane.axes[0] == fast);
    let mut probe = plane.probe(problem, &Field::of(problem).with_jacobian);
    let mut manifolds = Vec::new();
    for arc in critical
        .arcs
        .iter()
        .filter(|arc| arc.points.len() > 8)
        .take(12)
    {
        let last = arc.points.len() - 1;
        for (end, first, inward) in [(0, 3, 4), (last, last - 3, last - 4)] {
            let is_fold = critical.folds.contains(&arc.points[end]);
            // Near a fold the orbit takes long to reach the manifold, so it starts well inside.
            let shift = |index: usize| {
                if !is_fold {
                    index
                } else if end == 0 {
                    index + last / 8
                } else {
                    index - last / 8
                }
            };
            let (start, next) = (arc.points[shift(first)], arc.points[shift(inward)]);
            let outputs = probe.at(start);
            let (drift, pull) = (outputs[plane.axes[slow_axis]], outputs[2 + fast * 3].abs());
            let heads_inward = (drift * (next[slow_axis] - start[slow_axis]) > 0.0) == arc.attracts;
            if !heads_inward || drift == 0.0 {
                continue;
            }
            let mut farthest = 0;
            let path = trace(
                problem,
                plane,
                &plane.state(problem, start),
                !arc.attracts,
                |time, point| {
                    let gaps = arc.points.iter().enumerate().map(|(index, &on_arc)| {
                        (plane.distance(point, on_arc), index.abs_diff(end))
                    });
                    let (gap, progress) =
                        gaps.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
                    farthest = progress.max(farthest);
                    if gap > DEPARTURE || progress + 3 < farthest {
                        Verdict::Stop
                    } else if time * pull < 3.0 {
                        Verdict::Skip
                    } else {
                        Verdict::Keep
                    }
                },
            );
            manifolds.push(Arc {
                points: path,
                attracts: arc.attracts,
            });
        }
    }
    manifolds
}

/// The orbits that leave a saddle, and in the plane those that enter it, which `attracts` marks.
pub fn separatrices(problem: &Problem, plane: Plane, saddle: &Equilibrium) -> Vec<Arc> {
    let n = saddle.state.len();
    let mut steady = SteadyEquations::new(problem, 1);
    let Ok(linear) = steady.linearization(&saddle.state) else {
        return Vec::new();
    };
    let mut curves = Vec::new();
    for &root in saddle.roots.iter().filter(|root| root.im == 0.0) {
        let is_alone = saddle
            .roots
            .iter()
            .filter(|other| (other.re > 0.0) == (root.re > 0.0))
            .count()
            == 1;
        let Some(direction) = null_vector(&linear.characteristic(root)).filter(|_| is_alone) else {
            continue;
        };
        let direction = steady.totals.direction(direction.as_slice());
        let reach = (0..2)
            .map(|axis| {
                direction[plane.axes[axis]].re.abs()
                    / (plane.view[axis].high - plane.view[axis].low)
            })
            .fold(1e-9, f64::max);
        for side in [1e-5, -1e-5] {
            let start: Vec<f64> = (0..n)
                .map(|index| saddle.state[index] + side * direction[index].re / reach)
                .collect();
            let (mut length, mut previous) = (0.0, plane.axes.map(|axis| start[axis]));
            let points = trace(problem, plane, &start, root.re < 0.0, |_, point| {
                length += plane
                    .distance(std::mem::replace(&mut previous, point), point)
                    .min(0.1);
                if length > 5.0 {
                    Verdict::Stop
                } else {
                    Verdict::Keep
                }
            });
            curves.push(Arc {
                points,
                attracts: root.re < 0.0,
            });
        }
    }
    curves
}

enum Verdict {
    Skip,
    Keep,
    Stop,
}

/// An orbit, for as long as `judge` and a small budget of steps allow and it stays near the view.
fn trace(
    problem: &Problem,
    plane: Plane,
    start: &[f64],
    backward: bool,
    mut judge: impl FnMut(f64, Point) -> Verdict,
) -> Vec<Point> {
    const MOST_STEPS: usize = 400;
    const POINTS_PER_STEP: usize = 5;
    let variation = Variation {
        backward,
        ..Variation::default()
    };
    let mut points = Vec::new();
    let Ok(mut solver) = Solver::new(
        &problem.with_start(start).with_tolerance(TOLERANCE),
        variation,
    ) else {
        return points;
    };
    let surroundings = |axis: usize| {
        let near = plane.view[axis].part(-2.0, 3.0);
        let declared = problem.model().variables()[plane.axes[axis]]
            .range
            .map_or(near, |range| Scale::linear(range).part(-0.5, 1.5));
        Scale::linear((near.low.min(declared.low), near.high.max(declared.high)))
    };
    let surroundings = [surroundings(0), surroundings(1)];
    for _ in 0..MOST_STEPS {
        if solver.time() >= 1e9 || solver.step(1e9).is_err() {
            break;
        }
        let span = Scale::linear((solver.step_start(), solver.time()));
        for time in
            (1..=POINTS_PER_STEP).map(|index| span.at(index as f64 / POINTS_PER_STEP as f64))
        {
            let point = plane.axes.map(|axis| solver.value_at(axis, time));
            match judge(time, point) {
                Verdict::Skip => {}
                Verdict::Keep
                    if surroundings[0].contains(point[0]) && surroundings[1].contains(point[1]) =>
                {
                    points.push(point)
                }
                Verdict::Keep | Verdict::Stop => return points,
            }
        }
        if solver.settle().is_err() {
            break;
        }
    }
    points
}
