//! One number, or one column of an orbit diagram, for each value of a parameter.
//!
//! A sweep measures what the judge of the long run (`fate`) says that the orbit ends on, so a slow
//! transient beside a bifurcation is not taken for an amplitude.

use serde::{Deserialize, Serialize};

use super::fate::{self, Effort, Fate, Verdict};
use super::{Error, Outcome, lyapunov, width};
use crate::eval::Function;
use crate::language::Time;
use crate::solve::{self, Problem, Sampler, ensemble};

/// An orbit's first chance to be judged comes this many doublings before the length that was asked
/// for.
const EARLY_DOUBLINGS: usize = 3;
/// Few orbits need these, and those are the ones beside a bifurcation.
const EXTRA_WINDOWS: usize = 6;
const MOST_ITERATES: f64 = 2e6;
/// The condition for an escape is tested this many times along a flow.
const ESCAPE_SAMPLES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
pub enum Measure {
    /// Each iterate or extremum
    Orbit,
    /// The largest value less the smallest
    Amplitude,
    /// The period of the cycle, if the orbit settles on one
    Period,
    /// The largest Lyapunov exponent
    Lyapunov,
}

impl Measure {
    pub fn name(self) -> &'static str {
        match self {
            Measure::Orbit => "orbit",
            Measure::Amplitude => "amplitude",
            Measure::Period => "period",
            Measure::Lyapunov => "lyapunov",
        }
    }
}

/// A measure of one variable on what the orbit ends on.
#[derive(Clone, Copy)]
pub struct Gauge {
    pub measure: Measure,
    pub variable: usize,
    /// How long an irregular orbit runs; its second half is measured. Others run until they are
    /// decided.
    pub until: f64,
}

/// What a [`Gauge`] gives for one orbit.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// No values if the orbit has no such measure, as an equilibrium has no period.
    Decided(Vec<f64>),
    /// The measure of the last stretch that was followed, which may be a transient.
    Undecided(Vec<f64>),
    Unbounded,
}

impl Reading {
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Decided(values) | Self::Undecided(values) => values,
            Self::Unbounded => &[],
        }
    }

    /// With no more than the last `count` values.
    pub fn latest(mut self, count: usize) -> Self {
        if let Self::Decided(values) | Self::Undecided(values) = &mut self {
            *values = values[values.len().saturating_sub(count)..].to_vec();
        }
        self
    }
}

impl Gauge {
    /// How many problems [`Self::read_all`] should get at once, at the least.
    pub fn batch(&self, problem: &Problem) -> usize {
        ensemble::batch(problem)
    }

    /// The readings for problems of one model.
    pub fn read_all(&self, problems: &[Problem]) -> Vec<Outcome<Reading>> {
        let Some(first) = problems.first() else {
            return Vec::new();
        };
        if self.measure == Measure::Lyapunov {
            let exponents = lyapunov::largest_of_all(problems, self.until).into_iter();
            return exponents
                .map(|exponent| Ok(Reading::Decided(vec![exponent?])))
                .collect();
        }
        let time = first.model().time();
        if let Err(error) = self.check_length(time) {
            return vec![Err(error); problems.len()];
        }

        let effort = Effort {
            first_end: self.until / f64::from(1 << EARLY_DOUBLINGS),
            regular_windows: EARLY_DOUBLINGS,
            extra_windows: EXTRA_WINDOWS,
            measured_variable: Some(self.variable),
            ..Effort::quick(self.until)
        };
        let verdicts = fate::of_all(problems, effort).into_iter();
        verdicts.map(|verdict| self.read(verdict?, time)).collect()
    }

    fn check_length(&self, time: Time) -> Outcome<()> {
        match time {
            Time::Discrete if self.until > MOST_ITERATES => Err(Error::SweepTooLong {
                limit: MOST_ITERATES,
            }),
            Time::Discrete | Time::Continuous => Ok(()),
        }
    }

    fn read(&self, verdict: Verdict, time: Time) -> Outcome<Reading> {
        if let Fate::Failed(failure) = verdict.fate {
            return Err(failure.into());
        }
        if verdict.fate == Fate::Unbounded {
            let is_cut_short = verdict.time < self.until && self.measure != Measure::Period;
            return if is_cut_short {
                Err(Error::Unbounded)
            } else {
                Ok(Reading::Unbounded)
            };
        }

        let values = match self.measure {
            Measure::Orbit => self.column(&verdict, time),
            Measure::Amplitude => vec![width(verdict.ranges[self.variable])],
            Measure::Period => Vec::from_iter(verdict.period()),
            Measure::Lyapunov => Vec::new(),
        };
        if matches!(verdict.fate, Fate::Undecided(_)) {
            Ok(Reading::Undecided(values))
        } else {
            Ok(Reading::Decided(values))
        }
    }

    /// A flow's extrema, or as many iterates as the second half of the run has, so that every
    /// column of a diagram has the same weight.
    fn column(&self, verdict: &Verdict, time: Time) -> Vec<f64> {
        match time {
            Time::Continuous => verdict.extrema.clone(),
            Time::Discrete => {
                let total = (self.until as usize).max(1);
                let count = total - total / 2;
                let latest = &verdict.extrema[verdict.extrema.len().saturating_sub(count)..];
                latest.iter().copied().cycle().take(count).collect()
            }
        }
    }
}

/// The number of steps, or the time, until `condition` first holds; `None` if it does not by
/// `until`.
pub fn escape_time(
    problem: &Problem,
    condition: &Function,
    until: f64,
) -> solve::Outcome<Option<f64>> {
    let model = problem.model();
    let mut sampler = Sampler::new(problem, until)?;
    let mut holds = condition.evaluator(problem.values());
    let mut inputs = vec![0.0; 1 + model.dimension() + model.shows.len()];
    for time in times_to_test(model.time(), until) {
        inputs[0] = time;
        sampler.observe(time, &mut inputs[1..])?;
        if holds.scalar(&inputs) != 0.0 {
            return Ok(Some(time));
        }
    }
    Ok(None)
}

/// Evenly spaced times of a flow, or every step of a map.
fn times_to_test(time: Time, until: f64) -> impl Iterator<Item = f64> {
    let last = match time {
        Time::Continuous => ESCAPE_SAMPLES,
        Time::Discrete => until as usize,
    };
    (0..=last).map(move |index| match time {
        Time::Continuous => until * index as f64 / last as f64,
        Time::Discrete => index as f64,
    })
}
