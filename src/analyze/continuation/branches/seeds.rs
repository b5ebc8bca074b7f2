//! The equilibria at a number of values of the parameter. An isolated branch is found if it spans
//! one of these values.
//!
//! One root of a branch is enough, so the values share the work of a few whole searches. Each draws
//! other random points, and hands its roots on to the next.

use rayon::prelude::*;

use crate::analyze::algebra::Vector;
use crate::analyze::continuation::{Seed, Setting};
use crate::analyze::equilibria::{self, Effort};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, Range, extent, fate, range_of, width};

/// Between the values: usually, and where a search is costly.
const INTERVALS: usize = 40;
const FEW_INTERVALS: usize = 8;
/// With more variables a search counts as costly.
const MOST_CHEAP_VARIABLES: usize = 8;
/// In intervals. They keep the values off round numbers, at which a model is often degenerate.
const OFFSET: f64 = 0.0137;
const EXTRA_LENGTH: f64 = 0.0291;
/// At one value in this many the search bisects boxes, and looks beside the roots and far away.
const CLOSE_LOOK_INTERVAL: usize = 10;
const BOXES: usize = 24;
const HALVINGS: usize = 8;
/// Each value takes one in this many of a whole search's random points, within these limits.
const SHARING: usize = 10;
const FEWEST_SCATTERED: usize = 12;
const MOST_SCATTERED: usize = 48;
/// With more equilibria at one value their basins are small, and a second search takes this many
/// times the points.
const MOST_IN_PLAIN_MODEL: usize = 5;
const MORE_SCATTERED: usize = 3;

/// Of the values.
#[derive(Clone, Copy)]
pub enum Spacing {
    Fine,
    Coarse,
}

/// For each value, its equilibria as points of a branch.
#[derive(Clone)]
pub struct Seeds(Vec<Vec<Vector>>);

impl Seeds {
    pub fn find(setting: &Setting, spacing: Spacing) -> Outcome<Self> {
        let has_seasons = setting.problem.model().abilities().has_seasons;
        let is_costly = has_seasons || setting.ranges.len() > MOST_CHEAP_VARIABLES;
        let intervals = match spacing {
            Spacing::Fine if is_costly => FEW_INTERVALS,
            Spacing::Fine => INTERVALS,
            Spacing::Coarse if is_costly => FEW_INTERVALS / 2,
            Spacing::Coarse => CLOSE_LOOK_INTERVAL,
        };
        if has_seasons {
            // Each step of Newton's method integrates a season, and the seeds are few already.
            let search = |value: f64| {
                let mut steady = SteadyEquations::new(&setting.problem, 1);
                equilibria_at(setting, &mut steady, value)
            };
            let by_value = values(setting, intervals).into_par_iter().map(search);
            return Ok(Self(by_value.collect::<Outcome<_>>()?));
        }

        let mut steady = SteadyEquations::new(&setting.problem, 1);
        let mut by_value = Vec::new();
        let mut states = Vec::new();
        for (index, value) in values(setting, intervals).into_iter().enumerate() {
            steady.set(setting.param, value);
            let effort = shared_effort(setting, index);
            (states, _) = equilibria::search_with(&mut steady, &setting.ranges, &states, effort)?;
            if states.len() > MOST_IN_PLAIN_MODEL {
                let is_whole = effort.looks_far || is_costly;
                let effort = effort_among_many(setting, effort, is_whole);
                (states, _) =
                    equilibria::search_with(&mut steady, &setting.ranges, &states, effort)?;
            }
            by_value.push(as_points(&states, value));
        }
        Ok(Self(by_value))
    }

    /// The one that Newton's method finds from the model's start.
    pub fn beside_start(setting: &Setting) -> Option<Self> {
        let problem = &setting.problem;
        let mut steady = SteadyEquations::new(problem, 1);
        let state = steady.refine(problem.start(), &setting.sizes()).ok()?;
        Some(Self(vec![as_points(
            &[state],
            problem.values()[setting.param],
        )]))
    }

    /// One more, at a value of its own.
    pub fn add(&mut self, point: Vector) {
        self.0.push(vec![point]);
    }

    pub fn all(&self) -> impl Iterator<Item = &Vector> {
        self.0.iter().flatten()
    }

    /// The lower quartile of a variable's size, among the equilibria at which it is not zero.
    /// Infinite if there are none.
    pub fn small_size(&self, variable: usize, range: Range) -> f64 {
        /// Below this share of its range, a value is a zero with its error.
        const ZERO: f64 = 1e-9;

        let mut sizes: Vec<f64> = self.all().map(|point| point[variable].abs()).collect();
        sizes.retain(|&size| size > ZERO * width(range));
        sizes.sort_by(f64::total_cmp);
        sizes.get(sizes.len() / 4).copied().unwrap_or(f64::INFINITY)
    }

    /// The ranges, with room for the equilibria beyond them at this share of the values.
    pub fn widen(&self, ranges: &[Range], share: f64) -> Vec<Range> {
        /// A widened range reaches this many times as far as those equilibria.
        const ROOM: f64 = 3.0;
        /// An equilibrium that is beyond by less than this share lies on the edge.
        const SLACK: f64 = 1e-6;

        let mut ranges = ranges.to_vec();
        for (variable, range) in ranges.iter_mut().enumerate() {
            let extent =
                |points: &Vec<Vector>| range_of(points.iter().map(|point| point[variable]));
            let extents = self.0.iter().map(extent);
            let lowest = -quantile(extents.clone().map(|(low, _)| -low).collect(), share);
            let highest = quantile(extents.map(|(_, high)| high).collect(), share);

            let slack = SLACK * width(*range);
            if lowest < range.0 - slack {
                range.0 = (ROOM * lowest).min(lowest / ROOM);
            }
            if highest > range.1 + slack {
                range.1 = (ROOM * highest).max(highest / ROOM);
            }
        }
        ranges
    }
}

/// The equilibria at one value, as points of a branch.
pub fn equilibria_at(
    setting: &Setting,
    steady: &mut SteadyEquations,
    value: f64,
) -> Outcome<Vec<Vector>> {
    steady.set(setting.param, value);
    let (states, _) = equilibria::search(steady, &setting.ranges)?;
    Ok(as_points(&states, value))
}

/// The equilibrium at which the orbit from a start of the user's comes to rest, if it does.
pub fn resting_point(setting: &Setting, seed: &Seed) -> Outcome<Option<Vector>> {
    let problem = setting.problem_at(seed.value).with_start(&seed.start);
    let verdict = fate::of(&problem, fate::Effort::thorough(extent::horizon(&problem)))?;
    Ok(verdict
        .is_at_rest()
        .then(|| Vector::from_vec(verdict.state).push(seed.value)))
}

fn as_points(states: &[Vec<f64>], value: f64) -> Vec<Vector> {
    let point = |state: &Vec<f64>| Vector::from_column_slice(state).push(value);
    states.iter().map(point).collect()
}

fn values(setting: &Setting, intervals: usize) -> Vec<f64> {
    let share = |index: usize| (index as f64 + OFFSET) / (intervals as f64 + EXTRA_LENGTH);
    (0..=intervals)
        .map(|index| setting.scale.at(share(index)))
        .collect()
}

/// The part of the search that falls to the value with this index.
fn shared_effort(setting: &Setting, index: usize) -> Effort {
    let full = Effort::full(&setting.problem);
    let looks_closely = index.is_multiple_of(CLOSE_LOOK_INTERVAL);
    let share = (full.scattered / SHARING).clamp(FEWEST_SCATTERED, MOST_SCATTERED);
    Effort {
        boxes: if looks_closely { BOXES } else { 0 },
        halvings: HALVINGS,
        scattered: share.min(full.scattered),
        draw: full.draw + index as u64,
        looks_beside: looks_closely && full.looks_beside,
        looks_far: looks_closely,
    }
}

/// The second search at a value with many equilibria, after one with the effort `first`.
fn effort_among_many(setting: &Setting, first: Effort, is_whole: bool) -> Effort {
    if is_whole {
        return Effort::full(&setting.problem);
    }
    Effort {
        scattered: MORE_SCATTERED * first.scattered,
        draw: !first.draw,
        ..first
    }
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(share * (values.len() - 1) as f64) as usize]
}
