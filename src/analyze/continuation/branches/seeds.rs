//! The equilibria at a number of values of the parameter. An isolated branch is found if it spans
//! one of these values.

use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Setting;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, Range, equilibria, range_of, width};

/// Between the values: usually, and where a search is costly.
const INTERVALS: u32 = 40;
const FEW_INTERVALS: u32 = 8;
/// With more variables a search counts as costly.
const MOST_CHEAP_VARIABLES: usize = 8;
/// In intervals. They keep the values off round numbers, at which a model is often degenerate.
const OFFSET: f64 = 0.0137;
const EXTRA_LENGTH: f64 = 0.0291;

/// For each value, its equilibria as points of a branch.
pub struct Seeds(Vec<Vec<Vector>>);

impl Seeds {
    pub fn find(setting: &Setting, steady: &mut SteadyEquations) -> Outcome<Self> {
        let has_seasons = setting.problem.model().abilities().has_seasons;
        let is_costly = has_seasons || setting.ranges.len() > MOST_CHEAP_VARIABLES;
        let intervals = if is_costly { FEW_INTERVALS } else { INTERVALS };

        let mut by_value = Vec::new();
        for index in 0..=intervals {
            let share = (f64::from(index) + OFFSET) / (f64::from(intervals) + EXTRA_LENGTH);
            by_value.push(equilibria_at(setting, steady, setting.scale.at(share))?);
        }
        Ok(Self(by_value))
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
                range.0 = ROOM * lowest;
            }
            if highest > range.1 + slack {
                range.1 = ROOM * highest;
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
    let point = |state| Vector::from_vec(state).push(value);
    Ok(states.into_iter().map(point).collect())
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(share * (values.len() - 1) as f64) as usize]
}
