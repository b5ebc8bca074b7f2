//! The equilibria and periodic points of a picture's setting.

use std::hash::Hash;

use super::context::Context;
use super::error::JobError;
use super::input::{Float, ProblemInput};
use super::ranges::search_ranges;
use super::request::{Progress, Request, SlowRequest};
use super::result::{Latest, Shared};
use crate::analyze::equilibria::{Equilibria, find, find_periodic};
use crate::analyze::{Range, Scale};
use crate::language::Model;
use crate::solve::Cancel;

/// With more variables than this, the search is too slow for each frame of a drag.
const MOST_QUICK_VARIABLES: usize = 4;
/// An axis widens the search only if it passes a range by more than this share of its own width,
/// so that a view's usual margins need no search of their own.
const AXIS_SLACK: f64 = 0.1;
/// Seasons are integrated no more tightly than this during the search.
const TIGHTEST_TOLERANCE: f64 = 1e-8;

/// Those within the variables' ranges.
pub fn equilibria(context: &Context) -> Latest<Equilibria> {
    search(context, None, &[])
}

/// Also those within the axes, each with its variable, of the view at this index.
pub fn equilibria_in_view(
    context: &Context,
    view: usize,
    axes: &[(usize, Scale)],
) -> Latest<Equilibria> {
    search(context, Some(view), axes)
}

/// Whether each picture waits for them.
pub(super) fn are_quick(model: &Model) -> bool {
    model.dimension() <= MOST_QUICK_VARIABLES && !model.abilities().has_seasons
}

fn search(context: &Context, view: Option<usize>, axes: &[(usize, Scale)]) -> Latest<Equilibria> {
    let model = context.model();
    if !model.abilities().has_equilibria {
        return Latest::NONE;
    }

    let mut ranges = Vec::clone(&search_ranges(context));
    // A search that a view has widened is that view's own, since another may widen it otherwise.
    let mut owner = None;
    for &(variable, scale) in axes {
        let (low, high) = ranges[variable];
        let slack = AXIS_SLACK * (scale.high - scale.low);
        if scale.low < low - slack || scale.high > high + slack {
            ranges[variable] = (low.min(scale.low), high.max(scale.high));
            owner = view;
        }
    }

    let request = FindEquilibria {
        problem: context.parameters(),
        ranges: RangesInput::new(&ranges),
    };
    if !are_quick(model) {
        return context.slow_for(owner, request);
    }

    let mut latest = Latest::NONE;
    match &*context.quick(request) {
        Ok(found) => latest.value = Some(found.clone()),
        Err(error) if error.is_cancelled() => {}
        Err(error) => latest.fault = Some(error.clone()),
    }
    latest
}

/// The points of a map's cycles of this period.
pub fn periodic_points(context: &Context, period: usize) -> Latest<Equilibria> {
    context.slow(FindPeriodicPoints {
        problem: context.parameters(),
        ranges: RangesInput::new(&search_ranges(context)),
        period,
    })
}

#[derive(Hash)]
struct RangesInput(Vec<[Float; 2]>);

impl RangesInput {
    fn new(ranges: &[Range]) -> Self {
        let ends = ranges.iter().map(|&(low, high)| [Float(low), Float(high)]);
        Self(ends.collect())
    }

    fn to_ranges(&self) -> Vec<Range> {
        self.0.iter().map(|[low, high]| (low.0, high.0)).collect()
    }
}

/// Quick or slow, by the size of the model.
#[derive(Hash)]
struct FindEquilibria {
    problem: ProblemInput,
    ranges: RangesInput,
}

impl FindEquilibria {
    fn find(&self, cancel: &Cancel) -> Result<Equilibria, JobError> {
        let problem = self.problem.with_cancel(cancel);
        let problem = problem.with_tolerance(problem.tolerance.max(TIGHTEST_TOLERANCE));
        Ok(find(&problem, &self.ranges.to_ranges())?)
    }
}

impl Request for FindEquilibria {
    type Output = Result<Shared<Equilibria>, JobError>;

    fn compute(&self, cancel: &Cancel) -> Self::Output {
        self.find(cancel).map(Shared::new)
    }
}

impl SlowRequest for FindEquilibria {
    type Output = Equilibria;

    fn run(&self, progress: &Progress<Equilibria>) -> Result<Equilibria, JobError> {
        self.find(progress.cancel)
    }
}

#[derive(Hash)]
struct FindPeriodicPoints {
    problem: ProblemInput,
    ranges: RangesInput,
    period: usize,
}

impl SlowRequest for FindPeriodicPoints {
    type Output = Equilibria;

    fn subject(&self) -> impl Hash {
        self.period
    }

    fn run(&self, progress: &Progress<Equilibria>) -> Result<Equilibria, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let ranges = self.ranges.to_ranges();
        Ok(find_periodic(&problem, &ranges, self.period)?)
    }
}
