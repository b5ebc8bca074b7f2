//! An orbit as a curve in a view, cheap enough to be drawn anew at every move of a slider.

use crate::analyze::plane::Plane;
use crate::analyze::{Point, Scale};
use crate::solve::{Problem, Solver, Variation};

/// Pictures need no more.
const TOLERANCE: f64 = 1e-7;
const MOST_STEPS: usize = 400;
const POINTS_PER_STEP: usize = 5;
/// The solver needs an end. Only an orbit that has come to rest takes steps long enough to get
/// here.
const LAST_TIME: f64 = 1e9;
/// An orbit may leave the view and come back. It is followed this many widths beyond the view, or
/// this many beyond a declared range if that is further.
const BEYOND_VIEW: f64 = 2.0;
const BEYOND_RANGE: f64 = 0.5;

/// What to do with a point of the orbit.
pub enum Choice {
    Skip,
    Keep,
    Stop,
}

/// The points that `choose` keeps, given each with its time. The orbit also ends where it fails,
/// goes far from the view or runs out of steps: a picture shows it as far as it got.
pub fn follow(
    problem: &Problem,
    plane: Plane,
    start: &[f64],
    backward: bool,
    choose: &mut dyn FnMut(f64, Point) -> Choice,
) -> Vec<Point> {
    let variation = Variation {
        backward,
        ..Variation::default()
    };
    let from_start = problem.with_start(start).with_tolerance(TOLERANCE);
    let Ok(mut solver) = Solver::new(&from_start, variation) else {
        return Vec::new();
    };
    let [across, up] = [0, 1].map(|axis| surroundings(problem, plane, axis));
    let is_near_view = |[x, y]: Point| across.contains(x) && up.contains(y);

    let mut points = Vec::new();
    for _ in 0..MOST_STEPS {
        if solver.time() >= LAST_TIME || solver.step(LAST_TIME).is_err() {
            break;
        }
        let span = Scale::linear((solver.step_start(), solver.time()));
        for index in 1..=POINTS_PER_STEP {
            let time = span.at(index as f64 / POINTS_PER_STEP as f64);
            let point = plane.axes.map(|variable| solver.value_at(variable, time));
            match choose(time, point) {
                Choice::Skip => {}
                Choice::Keep if is_near_view(point) => points.push(point),
                Choice::Keep | Choice::Stop => return points,
            }
        }
        if solver.settle().is_err() {
            break;
        }
    }
    points
}

fn surroundings(problem: &Problem, plane: Plane, axis: usize) -> Scale {
    let mut near = Scale::linear(plane.view[axis].padded(BEYOND_VIEW).range());
    if let Some(range) = problem.model().variables()[plane.axes[axis]].range {
        let declared = Scale::linear(range).padded(BEYOND_RANGE);
        near.low = near.low.min(declared.low);
        near.high = near.high.max(declared.high);
    }
    near
}
