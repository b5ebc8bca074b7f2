//! Curves on which a model with a slow manifold has its canard explosion.
//!
//! An explosion has no equation to continue, so each point is a search of its own along one axis,
//! across the curve. A curve starts beside a Hopf curve, and goes on in the direction of its last
//! step.

use super::{Loci, Locus, LocusEnd, LocusKind, LocusSample, Plane, PlaneCaveat, Publish};
use crate::analyze::continuation::explosion::{self, Reason};
use crate::analyze::continuation::{Bifurcation, Ending, Loss};
use crate::analyze::{Outcome, Point};

/// As shares of the box. The shortest is how closely an end within the box is found.
const LONGEST_STEP: f64 = 0.09;
const FIRST_STEP: f64 = LONGEST_STEP / 4.0;
const SHORTEST_STEP: f64 = LONGEST_STEP / 10.0;
/// A point further from where it was expected than this share of the step needs a shorter step, or
/// is on another curve.
const LARGEST_CORRECTION: f64 = 0.3;
/// In each direction.
const MOST_SEARCHES: usize = 60;
const MOST_CURVES: usize = 4;
/// A first point within this share of the box from a curve is on it.
const SAME_CURVE: f64 = 0.01;
/// Along a Hopf curve, a first point is sought at these shares of its samples in turn.
const SEED_SHARES: [f64; 3] = [0.5, 0.1, 0.9];

/// The outcome of one search. Places here are in shares of the box.
enum Found {
    At(Point),
    Outside(Point),
    Nothing,
    Undecided,
}

/// A place, and the direction in which the curve is expected to pass it.
type Seed = (Point, Point);

pub fn add_curves(plane: &Plane, loci: &mut Loci, publish: Publish) -> Outcome<()> {
    if !plane.problem.model().abilities().has_slow_manifold {
        return Ok(());
    }
    for seeds in seeds(plane, loci).into_iter().take(MOST_CURVES) {
        let mut undecided = None;
        for (guess, heading) in seeds {
            match search(plane, guess, across(heading))? {
                Found::At(first) => {
                    add_curve(plane, loci, first, heading)?;
                    publish(loci);
                    undecided = None;
                    break;
                }
                Found::Undecided => undecided = Some(guess),
                Found::Outside(_) | Found::Nothing => {}
            }
        }
        if let Some(guess) = undecided {
            loci.add_caveat(PlaneCaveat::NotStarted {
                kind: LocusKind::Explosion,
                at: plane.named(place_at(plane, guess)),
                reason: Loss::ExplosionUndecided,
            });
        }
    }
    Ok(())
}

/// For each curve that there may be, the seeds to try. A magnified box can hold an explosion without
/// its Hopf curve.
fn seeds(plane: &Plane, loci: &Loci) -> Vec<Vec<Seed>> {
    let shares = |sample: &LocusSample| [0, 1].map(|at| plane.axes[at].1.share(sample.place[at]));
    let mut all = Vec::new();
    for curve in &loci.curves {
        if curve.kind == LocusKind::Bifurcation(Bifurcation::Hopf) {
            let seed = |share: f64| {
                let index = (share * (curve.samples.len() - 1) as f64) as usize;
                let [from, to] = [index, index + 1].map(|index| shares(&curve.samples[index]));
                (from, difference(to, from))
            };
            all.push(SEED_SHARES.map(seed).to_vec());
        }
    }
    if all.is_empty() {
        all.push(vec![([0.5; 2], [1.0, 0.0]), ([0.5; 2], [0.0, 1.0])]);
    }
    all
}

fn add_curve(plane: &Plane, loci: &mut Loci, first: Point, heading: Point) -> Outcome<()> {
    let passes = |curve: &Locus| {
        curve.kind == LocusKind::Explosion
            && plane.distance_to(&curve.samples, place_at(plane, first)) < SAME_CURVE
    };
    if loci.curves.iter().any(passes) {
        return Ok(());
    }
    let (forward, last_end) = follow(plane, first, heading)?;
    let (mut points, first_end) = if last_end == Ending::Closed.into() {
        (vec![first], last_end.clone())
    } else {
        let onward = forward
            .get(1)
            .map_or(heading, |&next| difference(next, first));
        follow(plane, first, onward.map(|share| -share))?
    };
    points.reverse();
    points.extend(&forward[1..]);

    let sample = |shares: Point| LocusSample {
        place: place_at(plane, shares),
        ..LocusSample::default()
    };
    loci.curves.push(Locus {
        kind: LocusKind::Explosion,
        samples: points.into_iter().map(sample).collect(),
        ends: [first_end, last_end],
    });
    Ok(())
}

/// The curve from its first point in one direction.
fn follow(plane: &Plane, first: Point, mut heading: Point) -> Outcome<(Vec<Point>, LocusEnd)> {
    let mut points = vec![first];
    let mut step = FIRST_STEP;
    for _ in 0..MOST_SEARCHES {
        let last = points[points.len() - 1];
        let guess = [0, 1].map(|axis| last[axis] + heading[axis] * step / length(heading));
        let found = next_point(plane, last, guess, across(heading))?;
        // The first direction is only that of the Hopf curve.
        let slack = if points.len() == 1 {
            LONGEST_STEP
        } else {
            LARGEST_CORRECTION * step
        };

        match found {
            Found::At(next) if has_reached_edge(next) && is_within(last, next, 2.0 * step) => {
                points.push(next);
                return Ok((points, Ending::Edge.into()));
            }
            Found::At(next) if is_within(guess, next, slack) => {
                points.push(next);
                if is_within(first, next, step / 2.0) && points.len() > 3 {
                    points.push(first);
                    return Ok((points, Ending::Closed.into()));
                }
                heading = difference(next, last);
                step = (2.0 * step).min(LONGEST_STEP);
            }
            _ if step > SHORTEST_STEP => step /= 2.0,
            Found::Nothing => return Ok((points, LocusEnd::Gradual)),
            Found::Undecided => return Ok((points, Ending::Lost(Loss::ExplosionUndecided).into())),
            Found::At(_) | Found::Outside(_) => {
                return Ok((points, Ending::Lost(Loss::TooAbrupt).into()));
            }
        }
    }
    Ok((points, Ending::Lost(Loss::TooManyPoints).into()))
}

/// The point near `guess`, or on the edge if the curve leaves the box before.
fn next_point(plane: &Plane, last: Point, mut guess: Point, axis: usize) -> Outcome<Found> {
    if !has_reached_edge(guess) {
        match search(plane, guess, axis)? {
            Found::Outside(beyond) => guess = beyond,
            found => return Ok(found),
        }
    }
    let exit =
        |axis: usize| (guess[axis].clamp(0.0, 1.0) - last[axis]) / (guess[axis] - last[axis]);
    let held = usize::from(exit(1) < exit(0));
    let mut on_edge = [0, 1].map(|axis| last[axis] + exit(held) * (guess[axis] - last[axis]));
    on_edge[held] = guess[held].clamp(0.0, 1.0);
    search(plane, on_edge, 1 - held)
}

/// The explosion along an axis whose Hopf point is nearest to `guess`.
fn search(plane: &Plane, guess: Point, axis: usize) -> Outcome<Found> {
    let (param, scale) = plane.axes[axis];
    let problem = plane.problem_at(place_at(plane, guess));
    let outcome = explosion::find(&problem, param, scale);
    problem.cancel.check()?;

    let at = |value: f64| {
        let mut shares = guess;
        shares[axis] = scale.share(value);
        shares
    };
    Ok(match outcome {
        Ok(Ok(explosion)) => Found::At(at(explosion.value)),
        Ok(Err(absence)) => match absence.reason {
            Reason::OutOfRange { value } => Found::Outside(at(value)),
            Reason::NoHopfPoint | Reason::Gradual { .. } => Found::Nothing,
        },
        Err(_) => Found::Undecided,
    })
}

fn place_at(plane: &Plane, shares: Point) -> Point {
    [0, 1].map(|axis| plane.axes[axis].1.at(shares[axis]))
}

/// The axis that crosses this direction more steeply.
fn across(heading: Point) -> usize {
    usize::from(heading[0].abs() >= heading[1].abs())
}

fn has_reached_edge(shares: Point) -> bool {
    shares.iter().any(|&share| share <= 0.0 || share >= 1.0)
}

fn difference(to: Point, from: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn length(vector: Point) -> f64 {
    vector[0].hypot(vector[1])
}

fn is_within(a: Point, b: Point, distance: f64) -> bool {
    length(difference(a, b)) <= distance
}
