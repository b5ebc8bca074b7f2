//! Pseudo-arclength continuation of a curve given by one equation fewer than it has unknowns.
//!
//! Each step goes along the tangent and is corrected across it, so a fold is a point like any
//! other. `curve` is what a caller implements, `corrector` brings a point onto it, this file takes
//! the steps, and `locate` finds points between them.

mod corrector;
mod curve;
mod locate;

pub use self::corrector::{CorrectorFailure, correct};
pub use self::curve::Curve;
pub use self::locate::{locate, locate_crossing, turning_point, within_step};
use crate::analyze::Outcome;
use crate::analyze::algebra::Vector;
use crate::analyze::tolerance::TINY;
use crate::solve::Cancel;

/// As a share of the scales.
const LONGEST_STEP: f64 = 0.012;
const FIRST_STEP: f64 = LONGEST_STEP / 4.0;
const SHORTEST_STEP: f64 = 1e-8;
/// A step that succeeds makes the next this much longer. One that fails is halved.
const STEP_GROWTH: f64 = 1.5;
/// In each direction.
const MOST_POINTS: usize = 4000;
/// A correction beyond this share of the step may have landed on another curve.
const LARGEST_CORRECTION: f64 = 0.15;
/// The cosine of the largest turn in one step.
const LEAST_ALIGNMENT: f64 = 0.99;
/// A path of no more points is still beside its start, and cannot have come round to it.
const POINTS_BESIDE_START: usize = 5;
/// A point is on a step if it is within this share of the chord's length from the chord: twice what
/// the largest turn makes the curve bulge…
const CHORD_SLACK: f64 = 0.04;
/// …or, for the shortest steps, within this share of the scales.
const LEAST_SLACK: f64 = 1e-9;

/// A solution, with the curve's direction there.
#[derive(Clone)]
pub struct PathPoint {
    pub point: Vector,
    pub tangent: Vector,
}

impl PathPoint {
    fn reversed(self) -> Self {
        Self {
            point: self.point,
            tangent: -self.tangent,
        }
    }
}

/// Why a path goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Its last point is outside the region of interest.
    Outside,
    /// It has come round to its start.
    Closed,
    TooManyPoints,
    /// Even the shortest step failed, and for this reason.
    Stuck(CorrectorFailure),
}

pub struct Path {
    /// Never empty. The tangents point from the first to the last.
    pub points: Vec<PathPoint>,
    /// At the first point, and at the last.
    pub ends: [End; 2],
}

impl Path {
    pub fn first(&self) -> &PathPoint {
        &self.points[0]
    }

    pub fn last(&self) -> &PathPoint {
        &self.points[self.points.len() - 1]
    }

    /// Whether the path passes through this solution of the same curve.
    pub fn passes_through(&self, curve: &dyn Curve, point: &Vector) -> bool {
        /// A cheap first test: the last unknown is within this share of its scale.
        const NEARBY: f64 = 3.0 * LONGEST_STEP;

        let scales = curve.scales(point);
        let last = point.len() - 1;
        self.points.windows(2).any(|pair| {
            let is_nearby = (pair[0].point[last] - point[last]).abs() <= NEARBY * scales[last];
            is_nearby && is_on_chord(point, &pair[0].point, &pair[1].point, &scales)
        })
    }
}

/// The curve through `start`, in both directions.
pub fn follow(curve: &mut dyn Curve, start: &PathPoint, cancel: &Cancel) -> Outcome<Path> {
    let (forward, last_end) = follow_one_way(curve, start.clone(), cancel)?;
    if last_end == End::Closed {
        return Ok(Path {
            points: forward,
            ends: [End::Closed; 2],
        });
    }

    let (backward, first_end) = follow_one_way(curve, start.clone().reversed(), cancel)?;
    let before_start = backward.into_iter().skip(1).rev().map(PathPoint::reversed);
    Ok(Path {
        points: before_start.chain(forward).collect(),
        ends: [first_end, last_end],
    })
}

fn follow_one_way(
    curve: &mut dyn Curve,
    start: PathPoint,
    cancel: &Cancel,
) -> Outcome<(Vec<PathPoint>, End)> {
    let mut points = vec![start];
    let mut length = FIRST_STEP;
    while points.len() < MOST_POINTS {
        cancel.check()?;
        let last = &points[points.len() - 1];
        let scales = curve.scales(&last.point);
        let next = match step(curve, last, &scales, length) {
            Ok(next) => next,
            Err(failure) => {
                length /= 2.0;
                if length <= SHORTEST_STEP {
                    return Ok((points, End::Stuck(failure)));
                }
                continue;
            }
        };

        if points.len() > POINTS_BESIDE_START
            && is_on_chord(&points[0].point, &last.point, &next.point, &scales)
        {
            points.push(points[0].clone());
            return Ok((points, End::Closed));
        }
        let is_inside = curve.is_inside(&next.point);
        points.push(next);
        if !is_inside {
            return Ok((points, End::Outside));
        }
        length = (STEP_GROWTH * length).min(LONGEST_STEP);
    }
    Ok((points, End::TooManyPoints))
}

/// Predicts along the tangent and corrects. `length` is a share of the scales.
fn step(
    curve: &mut dyn Curve,
    from: &PathPoint,
    scales: &Vector,
    length: f64,
) -> Result<PathPoint, CorrectorFailure> {
    let heading = |at: &PathPoint| at.tangent.component_div(scales).normalize();
    let old_heading = heading(from);
    let guess = &from.point + (&old_heading * length).component_mul(scales);
    let next = correct(curve, &guess, &from.tangent)?;

    let correction = (&next.point - &guess).component_div(scales).norm();
    let alignment = heading(&next).dot(&old_heading);
    if correction < LARGEST_CORRECTION * length && alignment > LEAST_ALIGNMENT {
        Ok(next)
    } else {
        Err(CorrectorFailure::SharpTurn)
    }
}

fn is_on_chord(point: &Vector, from: &Vector, to: &Vector, scales: &Vector) -> bool {
    let length = (to - from).component_div(scales).norm();
    distance_to_chord(point, from, to, scales) <= CHORD_SLACK * length + LEAST_SLACK
}

/// As a share of the scales. The chord may be a single point.
pub fn distance_to_chord(point: &Vector, from: &Vector, to: &Vector, scales: &Vector) -> f64 {
    let chord = (to - from).component_div(scales);
    let offset = (point - from).component_div(scales);
    let along = offset.dot(&chord) / chord.norm_squared().max(TINY);
    (offset - chord * along.clamp(0.0, 1.0)).norm()
}
