//! One number, or one column of an orbit diagram, for each value of a parameter.

use serde::{Deserialize, Serialize};

use super::fate::{self, Effort, Fate, Verdict};
use super::{Error, Outcome};
use super::{lyapunov, width};
use crate::solve::{Problem, ensemble};

/// An orbit's first chance to be judged comes this many doublings before the length that was asked for.
const EARLY_DOUBLINGS: usize = 3;
const MOST_ITERATES: f64 = 2e6;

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
    /// How long an irregular orbit runs; its second half is measured. Others run until they are decided.
    pub until: f64,
}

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
    pub fn read_all_v2(&self, problems: &[Problem]) -> Vec<Outcome<Reading>> {
        if self.measure == Measure::Lyapunov {
            let exponents = lyapunov::largest_of_all_v2(problems, self.until);
            return exponents
                .into_iter()
                .map(|exponent| Ok(Reading::Decided(vec![exponent?])))
                .collect();
        }
        let is_map = problems.iter().any(|problem| problem.model().is_discrete());
        if is_map && self.until > MOST_ITERATES {
            return vec![
                Err(Error::SweepTooLong {
                    limit: MOST_ITERATES
                });
                problems.len()
            ];
        }
        let effort = Effort {
            horizon: self.until / f64::from(1 << EARLY_DOUBLINGS),
            doublings: EARLY_DOUBLINGS,
            // Few orbits need it, and those are the ones beside a bifurcation.
            patience: 6,
            variable: Some(self.variable),
            ..Effort::quick(self.until)
        };
        fate::of_all(problems, effort)
            .into_iter()
            .map(|verdict| self.read(verdict?, is_map))
            .collect()
    }

    fn read(&self, verdict: Verdict, is_map: bool) -> Outcome<Reading> {
        let values = match (self.measure, &verdict.fate) {
            (_, Fate::Failed(message)) => return Err(Error::Solve(message.as_str().into())),
            (_, Fate::Unbounded)
                if verdict.time < self.until && self.measure != Measure::Period =>
            {
                return Err(Error::Unbounded);
            }
            (_, Fate::Unbounded) => return Ok(Reading::Unbounded),
            (Measure::Period, Fate::Cycle { period }) => vec![*period],
            (Measure::Period | Measure::Lyapunov, _) => Vec::new(),
            (Measure::Amplitude, _) => vec![width(verdict.ranges[self.variable])],
            (Measure::Orbit, _) if is_map => self.iterates(&verdict),
            (Measure::Orbit, _) => verdict.extrema.clone(),
        };
        Ok(if matches!(verdict.fate, Fate::Undecided(_)) {
            Reading::Undecided(values)
        } else {
            Reading::Decided(values)
        })
    }

    /// As many as the second half of the run has, so that every column of a diagram has the same weight.
    fn iterates(&self, verdict: &Verdict) -> Vec<f64> {
        let total = (self.until as usize).max(1);
        let count = total - total / 2;
        verdict
            .extrema
            .iter()
            .skip(verdict.extrema.len().saturating_sub(count))
            .copied()
            .cycle()
            .take(count)
            .collect()
    }
}

/// The number of steps, or the time, until `condition` first holds; `None` if it does not by `until`.
pub fn escape_time(
    problem: &Problem,
    condition: &crate::eval::Function,
    until: f64,
) -> crate::solve::Outcome<Option<f64>> {
    let model = problem.model();
    let (mut motion, mut holds) = (
        crate::solve::motion(problem, until)?,
        condition.evaluator(problem.values()),
    );
    let mut inputs = vec![0.0; 1 + model.dimension() + model.shows.len()];
    let samples = if model.is_discrete() {
        until as usize
    } else {
        2000
    };
    for index in 0..=samples {
        inputs[0] = if model.is_discrete() {
            index as f64
        } else {
            until * index as f64 / samples as f64
        };
        motion.observe(inputs[0], &mut inputs[1..])?;
        if holds.scalar(&inputs) != 0.0 {
            return Ok(Some(inputs[0]));
        }
    }
    Ok(None)
}

// BRIDGE
#[allow(dead_code)]
impl Gauge {
    pub fn read_all(&self, problems: &[Problem]) -> Vec<crate::solve::Outcome<Reading>> {
        self.read_all_v2(problems)
            .into_iter()
            .map(|each| Ok(each?))
            .collect()
    }
}
