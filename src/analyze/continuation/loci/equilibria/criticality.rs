//! Whether what is born along a path is stable, and the points at which that changes.
//!
//! The cubic coefficient also changes its sign through a pole, as at a zero-Hopf point. So it is
//! taken just before and after each point that is known already, and a zero must be one.

use super::equations::Equations;
use super::mode::Mode;
use super::roots::zero_of;
use super::traced::{Event, share_of_step};
use crate::analyze::Outcome;
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Criticality;
use crate::analyze::continuation::loci::Codim2;
use crate::analyze::continuation::normal_form::{self, Coefficient};
use crate::analyze::continuation::path::{self, Curve, PathPoint};
use crate::language::Time;

/// Beside a special point or an end, the coefficient is taken this share of the step away.
const CLEARANCE: f64 = 0.01;

/// The criticality at places along a path, each a step and the share of it added together.
pub struct Criticalities(Vec<(f64, Criticality)>);

impl Criticalities {
    /// That of the stretch between two places with no change between them.
    pub fn between(&self, from: f64, to: f64) -> Option<Criticality> {
        let gap = |place: f64| (place - (from + to) / 2.0).abs();
        let nearest = self.0.iter().min_by(|a, b| gap(a.0).total_cmp(&gap(b.0)));
        Some(nearest?.1)
    }
}

/// A point of the path at which the coefficient is taken.
struct Station {
    step: usize,
    share: f64,
    at: PathPoint,
}

/// Adds the changes to `events`.
pub fn along(
    equations: &mut Equations,
    points: &[PathPoint],
    events: &mut Vec<Event>,
) -> Outcome<Criticalities> {
    let kind = match (equations.mode, equations.time()) {
        (Mode::Monotone, _) => return Ok(Criticalities(Vec::new())),
        (Mode::Alternating, _) => Codim2::GeneralizedFlip,
        (Mode::Pair, Time::Continuous) => Codim2::Bautin,
        (Mode::Pair, Time::Discrete) => Codim2::Chenciner,
    };
    let stations = stations(equations, points, events);
    let mut coefficients = Vec::new();
    for station in &stations {
        equations.plane.problem.cancel.check()?;
        coefficients.push(coefficient(equations, &station.at.point));
    }
    let criticalities = judge(&coefficients);

    for (pair, sides) in stations.windows(2).zip(criticalities.windows(2)) {
        let changes = sides.contains(&Criticality::Subcritical)
            && sides.contains(&Criticality::Supercritical);
        let value =
            |equations: &mut Equations, at: &Vector| Some(coefficient(equations, at)?.value);
        if changes && let Some(point) = zero_of(equations, [&pair[0].at, &pair[1].at], 0.0, value) {
            events.push(Event::new(kind, pair[0].step, point));
        }
    }
    let places = stations.iter().map(|at| at.step as f64 + at.share);
    Ok(Criticalities(places.zip(criticalities).collect()))
}

fn coefficient(equations: &mut Equations, point: &Vector) -> Option<Coefficient> {
    let state = equations.state(point);
    let root = equations.root(point);
    let scales = equations.scales(point);
    let steady = equations.steady_at(point);
    normal_form::cubic_coefficient(steady, state, root, scales.as_slice()).ok()
}

/// A coefficient that cannot be told from zero keeps its sign if its neighbours' are clear and
/// opposite, since it is then beside a simple zero.
fn judge(coefficients: &[Option<Coefficient>]) -> Vec<Criticality> {
    let own = |coefficient: &Option<Coefficient>| {
        coefficient.map_or(Criticality::Undetermined, Coefficient::criticality)
    };
    let mut criticalities: Vec<Criticality> = coefficients.iter().map(own).collect();
    let runs = criticalities.chunk_by(|a, b| a == b);
    let runs: Vec<(Criticality, usize)> = runs.map(|run| (run[0], run.len())).collect();

    let mut start = 0;
    for around in runs.windows(3) {
        start += around[0].1;
        let sides = [around[0].0, around[2].0];
        let is_at_zero = around[1].0 == Criticality::Degenerate
            && sides.contains(&Criticality::Subcritical)
            && sides.contains(&Criticality::Supercritical);
        if is_at_zero {
            for index in start..start + around[1].1 {
                let is_positive = coefficients[index].is_some_and(|own| own.value > 0.0);
                criticalities[index] = if is_positive {
                    Criticality::Subcritical
                } else {
                    Criticality::Supercritical
                };
            }
        }
    }
    criticalities
}

/// The path's inner points, and points beside its ends and its events. In order.
fn stations(equations: &mut Equations, points: &[PathPoint], events: &[Event]) -> Vec<Station> {
    let steps = points.len() - 1;
    let mut stations = Vec::new();
    for (step, at) in points.iter().enumerate().take(steps).skip(1) {
        let at = at.clone();
        stations.push(Station {
            step,
            share: 0.0,
            at,
        });
    }

    let mut beside = vec![(0, CLEARANCE), (steps - 1, 1.0 - CLEARANCE)];
    for event in events {
        let share = share_of_step(equations, points, event.step, &event.point);
        beside.extend([share - CLEARANCE, share + CLEARANCE].map(|share| (event.step, share)));
    }
    for (step, share) in beside {
        if 0.0 < share && share < 1.0 {
            stations.extend(station(equations, points, step, share));
        }
    }
    stations.sort_by(|a, b| a.step.cmp(&b.step).then(a.share.total_cmp(&b.share)));
    stations
}

fn station(
    equations: &mut Equations,
    points: &[PathPoint],
    step: usize,
    share: f64,
) -> Option<Station> {
    let chord = &points[step + 1].point - &points[step].point;
    let guess = &points[step].point + &chord * share;
    let at = path::correct(equations, &guess, &chord).ok()?;
    let scales = equations.scales(&guess);
    let length = |vector: &Vector| vector.component_div(&scales).norm();
    let has_strayed = length(&(&at.point - &guess)) > length(&chord) * share.min(1.0 - share);
    (!has_strayed).then_some(Station { step, share, at })
}
