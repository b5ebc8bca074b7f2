//! Curves on which a model with a slow manifold has its canard explosion.
//!
//! An explosion has no equation to continue, so each point is a search of its own along one axis,
//! across the curve. A curve starts beside a Hopf curve, and goes on in the direction of its last
//! step.

use super::{Loci, Locus, LocusEnd, LocusKind, LocusSample, Plane, PlaneCaveat, Publish};
use crate::analyze::continuation::explosion::{self, Reason};
use crate::analyze::continuation::{Bifurcation, Ending, Loss};
use crate::analyze::{Outcome, Point};

/// As shares of the box: long, since a search follows a whole family of stiff cycles. The shortest
/// is how closely an end within the box is found.
const LONGEST_STEP: f64 = 0.2;
const FIRST_STEP: f64 = LONGEST_STEP / 2.0;
const SHORTEST_STEP: f64 = LONGEST_STEP / 4.0;
/// A point further from where it was expected than this share of the step needs a shorter step, or
/// is on another curve.
const LARGEST_CORRECTION: f64 = 0.3;
/// In each direction.
const MOST_SEARCHES: usize = 24;
const MOST_CURVES: usize = 4;
/// A first point within this share of the box from a curve is on it.
const SAME_CURVE: f64 = 0.02;
/// A seed within this share of the box from the explosion of its own Hopf curve is not tried.
const BESIDE_CURVE: f64 = 0.2;
/// Along a Hopf curve, a first point is sought at these shares of its samples. One that bends back
/// can have an explosion on each side.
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
    let all = seeds(plane, loci);
    if all.len() > MOST_CURVES {
        loci.add_caveat(PlaneCaveat::TooManyExplosions { limit: MOST_CURVES });
    }
    for seeds in all.into_iter().take(MOST_CURVES) {
        let earlier = loci.curves.len();
        let mut undecided = None;
        for (guess, heading) in seeds {
            if passes(plane, &loci.curves[earlier..], guess, BESIDE_CURVE) {
                continue;
            }
            match search(plane, guess, across(heading))? {
                Found::At(first) if !passes(plane, &loci.curves, first, SAME_CURVE) => {
                    let watch = |part: Locus| {
                        let mut stage = loci.clone();
                        stage.curves.push(part);
                        publish(&stage);
                    };
                    let curve = curve_through(plane, first, heading, &watch)?;
                    loci.curves.push(curve);
                    publish(loci);
                }
                Found::Undecided => undecided = Some(guess),
                Found::At(_) | Found::Outside(_) | Found::Nothing => {}
            }
        }
        if let Some(guess) = undecided
            && loci.curves.len() == earlier
        {
            loci.add_caveat(PlaneCaveat::NotStarted {
                kind: LocusKind::Explosion,
                at: plane.named(place_at(plane, guess)),
                reason: Loss::ExplosionUndecided,
            });
        }
    }
    Ok(())
}

/// Whether an explosion among these curves comes within this distance of a place.
fn passes(plane: &Plane, curves: &[Locus], shares: Point, distance: f64) -> bool {
    let place = place_at(plane, shares);
    curves.iter().any(|curve| {
        curve.kind == LocusKind::Explosion && plane.distance_to(&curve.samples, place) < distance
    })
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

/// `watch` sees it as it grows, with ends that mean nothing yet.
fn curve_through(
    plane: &Plane,
    first: Point,
    heading: Point,
    watch: &dyn Fn(Locus),
) -> Outcome<Locus> {
    let joined = |backward: &[Point], forward: &[Point], ends: [LocusEnd; 2]| {
        let points = backward.iter().rev().chain(&forward[1..]);
        let sample = |&shares: &Point| LocusSample {
            place: place_at(plane, shares),
            ..LocusSample::default()
        };
        Locus {
            kind: LocusKind::Explosion,
            samples: points.map(sample).collect(),
            ends,
        }
    };
    let show = |backward: &[Point], forward: &[Point]| {
        watch(joined(
            backward,
            forward,
            [Ending::Edge.into(), Ending::Edge.into()],
        ));
    };

    let (forward, last_end) = follow(plane, first, heading, &|part| show(&[first], part))?;
    let (backward, first_end) = if last_end == Ending::Closed.into() {
        (vec![first], last_end.clone())
    } else {
        let back = heading.map(|share| -share);
        follow(plane, first, back, &|part| show(part, &forward))?
    };
    Ok(joined(&backward, &forward, [first_end, last_end]))
}

/// The curve from its first point in one direction.
fn follow(
    plane: &Plane,
    first: Point,
    mut heading: Point,
    watch: &dyn Fn(&[Point]),
) -> Outcome<(Vec<Point>, LocusEnd)> {
    let mut points = vec![first];
    let mut step = FIRST_STEP;
    // What stopped one step most likely lies just ahead, so none is longer after it.
    let mut has_failed = false;
    for _ in 0..MOST_SEARCHES {
        let last = points[points.len() - 1];
        let guess = [0, 1].map(|axis| last[axis] + heading[axis] * step / length(heading));
        let found = next_point(plane, last, guess, across(heading))?;
        // The first direction is only that of the Hopf curve.
        let slack = if points.len() == 1 {
            FIRST_STEP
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
                watch(&points);
                heading = difference(next, last);
                if !has_failed {
                    step = (2.0 * step).min(LONGEST_STEP);
                }
            }
            _ if step > SHORTEST_STEP => {
                step /= 2.0;
                has_failed = true;
            }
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
    let exit = |axis: usize| {
        let run = guess[axis] - last[axis];
        if run == 0.0 {
            f64::INFINITY
        } else {
            (guess[axis].clamp(0.0, 1.0) - last[axis]) / run
        }
    };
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
