//! A rough orbit that goes on until its course is plain, within a fixed amount of work. The work is
//! counted in steps and not in seconds, so that a model opens alike on every machine.

use super::tally::{Tally, have_swung_enough};
use crate::analyze::extent::last_event;
use crate::analyze::extent::series::Series;
use crate::analyze::{reach, width};
use crate::language::Time;
use crate::solve::{self, DynamicalSystem, Outcome, Problem, RunOptions};

const TOLERANCE: f64 = 1e-7;
/// A step costs this much, and a tenth of the square of the number of variables.
const WORK_OF_STEP: usize = 100;
const MOST_WORK: usize = 1_500_000;
const LEAST_STEPS: usize = 400;
const MOST_ITERATES: usize = 2000;
/// Each of these is a whole season.
const MOST_GENERATIONS: usize = 100;
const SAMPLES_IN_STEP: usize = 4;
/// No first picture shows more, and a model may have thousands.
const MOST_SHOWS: usize = 8;
/// Steps end by this multiple of the time so far, or by this time, which keeps the samples dense
/// enough to tell when the orbit came to rest.
const MOST_TIME_GROWTH: f64 = 1.3;
const FIRST_LIMIT: f64 = 0.01;
const LONGEST: f64 = 1e12;
/// The trial ends at this multiple of the largest start, which no population reaches,
const MOST_GROWTH: f64 = 1e30;
/// and when nothing has moved by this share of its range while the time grew by this factor.
const STILL_SHARE: f64 = 1e-4;
const STILL_FOR: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// It has shown enough.
    Plain,
    OutOfWork,
    Failed,
}

pub struct Trial {
    /// The variables and then the first `show`s.
    pub columns: Vec<Series>,
    pub dimension: usize,
    pub time: f64,
    pub end: End,
    /// Room for all that is observed at one time.
    row: Vec<f64>,
}

impl Trial {
    /// Follows the orbit to `until`, if that is given and the work allows.
    pub fn follow(problem: &Problem, until: Option<f64>) -> Self {
        let model = problem.model();
        let kept_shows = model.shows.len().min(MOST_SHOWS);
        let mut trial = Self {
            columns: vec![Series::default(); model.dimension() + kept_shows],
            dimension: model.dimension(),
            row: vec![0.0; model.dimension() + model.shows.len()],
            time: 0.0,
            end: End::Failed,
        };
        let rough = problem.as_run().with_tolerance(TOLERANCE);
        trial.end = trial.run(&rough, until).unwrap_or(End::Failed);
        trial
    }

    pub fn variables(&self) -> &[Series] {
        &self.columns[..self.dimension]
    }

    fn run(&mut self, problem: &Problem, until: Option<f64>) -> Outcome<End> {
        let abilities = problem.model().abilities();
        let mut system = solve::start(problem, RunOptions::default())?;
        let mut tallies = vec![Tally::new(); self.dimension];
        self.sample(&mut *system, 0.0, &mut tallies)?;

        let last = abilities.time.floor(until.unwrap_or(LONGEST));
        let largest_start = problem.start().iter().fold(1.0, |a, x| x.abs().max(a));
        let mut next_look = STILL_FOR * last_event(problem).max(1.0);
        for _ in 0..most_steps(problem) {
            let has_left = |tally: &Tally| reach(tally.range()) > MOST_GROWTH * largest_start;
            if self.time >= last || tallies.iter().any(has_left) {
                return Ok(End::Plain);
            }
            if until.is_none() && have_swung_enough(&tallies) {
                return Ok(End::Plain);
            }
            // A forcing may set in at any time.
            if until.is_none() && abilities.has_equilibria && self.time >= next_look {
                if self.variables().iter().all(is_still) {
                    return Ok(End::Plain);
                }
                next_look = 2.0 * self.time;
            }

            let limit = match abilities.time {
                Time::Continuous => (MOST_TIME_GROWTH * self.time).max(FIRST_LIMIT),
                Time::Discrete => self.time + 1.0,
            };
            problem.cancel.check()?;
            self.step(&mut *system, limit.min(last), &mut tallies)?;
        }
        Ok(End::OutOfWork)
    }

    fn step(
        &mut self,
        system: &mut dyn DynamicalSystem,
        limit: f64,
        tallies: &mut [Tally],
    ) -> Outcome<()> {
        let from = system.time();
        system.step(limit)?;
        let to = system.time();
        if system.as_continuous().is_some() {
            for part in 1..SAMPLES_IN_STEP {
                let time = from + (to - from) * part as f64 / SAMPLES_IN_STEP as f64;
                self.sample(system, time, tallies)?;
            }
        }
        self.sample(system, to, tallies)?;
        if system.settle()?.fired {
            self.sample(system, to, tallies)?;
        }
        Ok(())
    }

    fn sample(
        &mut self,
        system: &mut dyn DynamicalSystem,
        time: f64,
        tallies: &mut [Tally],
    ) -> Outcome<()> {
        system.observe(time, &mut self.row)?;
        for (series, &value) in self.columns.iter_mut().zip(&self.row) {
            series.push(time, value);
        }
        for (tally, &value) in tallies.iter_mut().zip(&self.row) {
            tally.add(time, value);
        }
        self.time = time;
        Ok(())
    }
}

fn most_steps(problem: &Problem) -> usize {
    let model = problem.model();
    let abilities = model.abilities();
    let columns = model.dimension() + model.shows.len();
    let affordable = (MOST_WORK / (WORK_OF_STEP + columns * columns / 10)).max(LEAST_STEPS);
    match abilities.time {
        Time::Continuous => affordable,
        Time::Discrete if abilities.has_seasons => MOST_GENERATIONS,
        Time::Discrete => affordable.min(MOST_ITERATES),
    }
}

/// A variable that has not moved at all may only be slow, and a rare one may be on the rise.
fn is_still(series: &Series) -> bool {
    /// The factor by which a rare variable must have grown in the second half of the time.
    const RISE: f64 = 1.01;

    let whole = series.range();
    let late = series.range_of_part(1.0 / STILL_FOR, 1.0);
    let latest = series.range_of_part(0.5, 1.0);
    let is_rare_and_rising = latest.0 > 0.0 && latest.0 > late.0 && latest.1 > RISE * latest.0;
    width(late) <= STILL_SHARE * width(whole) && !is_rare_and_rising
}
