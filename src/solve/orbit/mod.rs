//! A solution kept for drawing. `recorder` chooses its points.

mod recorder;

use self::recorder::Recorder;
use super::{Failure, Problem};
use crate::language::Clock;

/// A time this share beyond the last point is that point's time, but for rounding.
const END_MARGIN: f64 = 1e-12;

/// Points close enough that straight lines between them look smooth, or a map's iterates.
#[derive(Clone, Default)]
pub struct Orbit {
    /// A time appears twice where the state jumps.
    pub times: Vec<f64>,
    /// For each time, the variables and then the `show`s.
    rows: Vec<f64>,
    width: usize,
    /// When events fired.
    pub events: Vec<f64>,
    /// When switches flipped.
    pub switches: Vec<f64>,
    /// When each season began, for an orbit of joined seasons.
    pub births: Vec<f64>,
    /// Why the orbit stops early.
    pub failure: Option<Failure>,
}

impl Orbit {
    /// The stretch from `from` to `until`. On failure it keeps the part computed.
    pub fn new(problem: &Problem, from: f64, until: f64) -> Self {
        let model = problem.model();
        let mut recorder = Recorder::new(model.dimension() + model.shows.len(), model.clock);
        let outcome = recorder.record(problem, from, until);
        recorder.finish(outcome)
    }

    /// The stretch of a run between two elapsed times. Its times are the model's own `t`, and
    /// ascend.
    pub fn of_run(problem: &Problem, from: f64, until: f64) -> Self {
        let clock = problem.model().run_clock();
        Self::new(&problem.as_run(), from, until).on_clock(clock)
    }

    /// The orbit that leads to the start of a reversible flow, for a time of `length` or from the
    /// last row that `is_wanted`. Its times are the model's own `t`, and ascend.
    pub fn past(problem: &Problem, length: f64, is_wanted: &dyn Fn(&[f64]) -> bool) -> Self {
        let reversed = problem.reversed();
        let model = reversed.model();
        let mut recorder = Recorder::new(model.dimension() + model.shows.len(), model.clock);
        let outcome = recorder.record_while(&reversed, length, is_wanted);
        recorder.finish(outcome).on_clock(model.clock)
    }

    /// From elapsed times to those of a clock, in ascending order.
    fn on_clock(mut self, clock: Clock) -> Self {
        for times in [&mut self.times, &mut self.events, &mut self.switches] {
            for time in times.iter_mut() {
                *time = clock.time(*time);
            }
            if clock.is_backward {
                times.reverse();
            }
        }
        if clock.is_backward {
            let reversed = self.rows.rchunks(self.width.max(1));
            self.rows = reversed.flatten().copied().collect();
        }
        self
    }

    /// The flowing variables of a generation model through `count` seasons from `state`, joined
    /// end to end.
    pub fn seasons(problem: &Problem, state: &[f64], count: usize) -> Self {
        let model = problem.model();
        let mut recorder = Recorder::new(model.seasonal.len() + model.shows.len(), model.clock);
        let outcome = recorder.record_seasons(problem, state, count);
        recorder.finish(outcome)
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn row(&self, index: usize) -> &[f64] {
        &self.rows[index * self.width..][..self.width]
    }

    pub fn column(&self, column: usize) -> impl ExactSizeIterator<Item = f64> + Clone + '_ {
        (0..self.len()).map(move |index| self.rows[index * self.width + column])
    }

    /// A column between its points, or `None` outside the orbit.
    pub fn at(&self, column: usize, time: f64) -> Option<f64> {
        let after = self.times.partition_point(|&known| known <= time);
        let before = after.checked_sub(1)?;
        let early = self.times[before];
        let value = self.row(before)[column];

        let Some(late) = self.times.get(after) else {
            return (time <= early + END_MARGIN * early.abs()).then_some(value);
        };
        Some(value + (self.row(after)[column] - value) * (time - early) / (late - early))
    }
}
