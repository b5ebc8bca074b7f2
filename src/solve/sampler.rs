//! A solution at given times, for tables, fits and spectra.

use super::failure::Reason;
use super::{DynamicalSystem, Failure, Grid, Outcome, Problem, RunOptions, start};
use crate::language::Time;
use crate::limits;

/// The time of a blow-up is known only to this share, so a row that close to it may not exist.
const BLOW_UP_MARGIN: f64 = 1e-7;
/// A horizon that rounding leaves this share short of a multiple of the step still gets that row.
const LAST_ROW_MARGIN: f64 = 1e-12;

/// Reads a solution at times that do not decrease.
pub struct Sampler {
    system: Box<dyn DynamicalSystem>,
    time: Time,
    horizon: f64,
}

impl Sampler {
    /// Follows `problem` no further than `horizon`, unless a later time is asked for.
    pub fn new(problem: &Problem, horizon: f64) -> Outcome<Self> {
        Ok(Self {
            system: start(problem, RunOptions::until(horizon))?,
            time: problem.model().time(),
            horizon,
        })
    }

    /// Fills `row` with the variables and then the `show`s, at the nearest time that has a state.
    pub fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()> {
        let nearest = match self.time {
            Time::Continuous => time,
            Time::Discrete => time.round(),
        };
        self.system.sample(nearest, self.horizon, row)
    }
}

/// Gives `sink` the time and the row at each multiple of `step` up to `until`, until it returns
/// false.
pub fn sample(
    problem: &Problem,
    until: f64,
    step: f64,
    mut sink: impl FnMut(f64, &[f64]) -> bool,
) -> Outcome<()> {
    let model = problem.model();
    let last = last_index(model.time(), until, step)?;
    let grid = Grid::new(step);
    let mut sampler = Sampler::new(problem, grid.time(last))?;

    // Each row is held back until the next shows that it is not at the very time of a blow-up.
    let mut held = vec![0.0; model.dimension() + model.shows.len()];
    let mut row = held.clone();
    sampler.observe(0.0, &mut held)?;
    for index in 1..=last {
        let held_time = grid.time(index - 1);
        let result = sampler.observe(grid.time(index), &mut row);
        let is_doubtful = match &result {
            Ok(()) => false,
            Err(failure) => index > 1 && blows_up_by(failure, held_time),
        };
        if !is_doubtful && !sink(held_time, &held) {
            return Ok(());
        }
        result?;
        std::mem::swap(&mut held, &mut row);
    }
    sink(grid.time(last), &held);
    Ok(())
}

/// How many whole steps fit before `until`.
fn last_index(time: Time, until: f64, step: f64) -> Result<u64, Reason> {
    if !(until >= 0.0 && step > 0.0 && step.is_finite()) {
        return Err(Reason::BadGrid);
    }
    if !time.contains(step) {
        return Err(Reason::FractionalStep);
    }
    let last = (until / step * (1.0 + LAST_ROW_MARGIN)).floor();
    if last >= limits::OUTPUT_ROWS {
        return Err(Reason::TooManyRows { rows: last });
    }
    Ok(last as u64)
}

fn blows_up_by(failure: &Failure, time: f64) -> bool {
    let latest = time * (1.0 + BLOW_UP_MARGIN);
    failure.is_blow_up() && failure.time().is_some_and(|end| end < latest)
}
