//! The points that one orbit leaves on a cut, gathered a few at a time.

use std::collections::VecDeque;

use super::Cut;
use super::crossings::Crossings;
use crate::analyze::fate::{self, Effort};
use crate::analyze::{Range, extent, width};
use crate::language::Term;
use crate::solve::{Failure, Outcome, Problem};

/// Besides those within the horizon, this share of the points is taken for a transient.
const TRANSIENT_SHARE: f64 = 0.15;
/// An orbit is given up once it has not crossed for this many horizons.
const PATIENCE: f64 = 20.0;
/// The most points of a cycle that is known for one.
const LONGEST_CYCLE: usize = 64;
/// Two states are the same if they agree to this share.
const SAME_STATE: f64 = 1e-7;

/// Why no more points come.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// They repeat, and the trace holds one round of them.
    Repeats,
    /// The orbit comes to rest, so that any crossings are a transient.
    Rest,
    /// None was found between these elapsed times.
    NoCrossing {
        since: f64,
        until: f64,
    },
    /// The orbit has used up its steps.
    Spent,
    Failed(Failure),
}

#[derive(Clone, Default)]
pub struct Trace {
    /// The elapsed time and the coordinates of each point.
    pub points: Vec<(f64, Vec<f64>)>,
    /// What each coordinate covers along the orbit.
    pub ranges: Vec<Range>,
    /// `None` while more can be had.
    pub ending: Option<Ending>,
}

pub struct Tracer {
    /// `None` once the trace has ended.
    crossings: Option<Crossings>,
    patience: f64,
    dimension: usize,
    /// The latest rows of variables and coordinates, the newest first.
    recent: VecDeque<Vec<f64>>,
    /// With its transient.
    gathered: Trace,
}

impl Tracer {
    /// Runs the orbit until `horizon` after its last timed event. Like [`Self::gather`], it fails only if it is cancelled.
    pub fn new(
        problem: &Problem,
        cut: &Cut,
        coordinates: &[Term],
        horizon: f64,
        most_steps: u64,
    ) -> Outcome<Self> {
        let mut tracer = Self {
            crossings: None,
            patience: PATIENCE * horizon,
            dimension: problem.model().dimension(),
            recent: VecDeque::new(),
            gathered: Trace::default(),
        };
        let is_surface = matches!(cut, Cut::Surface(..));
        if is_surface && fate::of(problem, Effort::quick(horizon))?.is_at_rest() {
            tracer.gathered.ending = Some(Ending::Rest);
            return Ok(tracer);
        }
        let from = extent::last_event(problem) + horizon;
        match Crossings::new(problem, cut, coordinates, from, most_steps) {
            Ok(crossings) => tracer.crossings = Some(crossings),
            Err(failure) => tracer.gathered.ending = Some(tracer.ending_of(failure)?),
        }
        Ok(tracer)
    }

    pub fn has_ended(&self) -> bool {
        self.crossings.is_none()
    }

    /// Goes on until there are `count` points, with those of the transient.
    pub fn gather(&mut self, count: usize) -> Outcome<()> {
        let Some(mut crossings) = self.crossings.take() else {
            return Ok(());
        };
        while self.gathered.ending.is_none() && self.gathered.points.len() < count {
            self.gathered.ending = self.add_point(&mut crossings)?;
        }
        self.gathered.ranges = crossings.ranges()[self.dimension..].to_vec();
        if self.gathered.ending.is_none() {
            self.crossings = Some(crossings);
        }
        Ok(())
    }

    /// Without the transient.
    pub fn trace(&self) -> Trace {
        let mut trace = self.gathered.clone();
        let count = trace.points.len();
        let transient = match trace.ending {
            Some(Ending::Repeats) => 0,
            // The orbit has gone elsewhere.
            Some(Ending::NoCrossing { .. }) => count,
            Some(Ending::Rest | Ending::Spent | Ending::Failed(_)) | None => {
                (TRANSIENT_SHARE * count as f64) as usize
            }
        };
        trace.points.drain(..transient);
        trace
    }

    fn add_point(&mut self, crossings: &mut Crossings) -> Outcome<Option<Ending>> {
        let since = crossings.time();
        let crossing = match crossings.next_within(self.patience) {
            Ok(Some(crossing)) => crossing,
            Ok(None) => {
                let until = crossings.time();
                return Ok(Some(Ending::NoCrossing { since, until }));
            }
            Err(failure) => return self.ending_of(failure).map(Some),
        };
        let coordinates = crossing.row[self.dimension..].to_vec();
        self.gathered.points.push((crossing.time, coordinates));
        self.recent.push_front(crossing.row);
        self.recent.truncate(3 * LONGEST_CYCLE);

        let Some(length) = self.cycle_length(crossings.ranges()) else {
            return Ok(None);
        };
        let points = &mut self.gathered.points;
        points.drain(..points.len() - length);
        Ok(Some(Ending::Repeats))
    }

    /// The fewest points that have come round twice running. One return could be chance.
    fn cycle_length(&self, ranges: &[Range]) -> Option<usize> {
        let recent = &self.recent;
        let repeats = |length: usize| {
            (0..2 * length).all(|age| is_same(&recent[age], &recent[age + length], ranges))
        };
        let length = (1..=recent.len() / 3).find(|&length| repeats(length))?;

        // Points that close in from alternate sides repeat after two steps sooner than after one.
        let nearly_repeats = |shorter: usize| {
            let pairs = recent[0].iter().zip(&recent[shorter]).zip(ranges);
            let mut gaps = pairs.map(|((a, b), &range)| ((a - b).abs(), width(range)));
            gaps.all(|(gap, swing)| gap <= SAME_STATE.sqrt() * swing)
        };
        let is_settling = length.is_multiple_of(2) && nearly_repeats(length / 2);
        (!is_settling).then_some(length)
    }

    fn ending_of(&self, failure: Failure) -> Outcome<Ending> {
        if failure.is_cancelled() {
            Err(failure)
        } else if failure.is_out_of_steps() && !self.gathered.points.is_empty() {
            Ok(Ending::Spent)
        } else {
            Ok(Ending::Failed(failure))
        }
    }
}

/// A value that is tiny beside its range must not be growing steadily, as an invader does.
fn is_same(later: &[f64], earlier: &[f64], ranges: &[Range]) -> bool {
    let mut columns = later.iter().zip(earlier).zip(ranges);
    columns.all(|((later, earlier), &range)| {
        let changes_sign = range.0 < 0.0 && range.1 > 0.0;
        let mut size = later.abs();
        if changes_sign || size <= earlier.abs() {
            size = size.max(width(range));
        }
        (later - earlier).abs() <= SAME_STATE * size
    })
}
