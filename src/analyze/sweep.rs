//! One number, or one column of an orbit diagram, for each value of a parameter.

use serde::{Deserialize, Serialize};

use super::fate::{self, Destiny, Effort, Fate};
use super::{extrema, lyapunov, range_of, width};
use crate::eval::LANES;
use crate::solve::ensemble::{self, Leg};
use crate::solve::{Map, MapLanes, Outcome, Problem};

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

/// A measure of one variable. The first half of the horizon is left out as a transient.
#[derive(Clone, Copy)]
pub struct Gauge {
    pub measure: Measure,
    pub variable: usize,
    pub until: f64,
}

impl Gauge {
    /// How many problems [`Self::read_all`] should get at once, at the least.
    pub fn batch(&self, problem: &Problem) -> usize {
        let is_iterated =
            matches!(self.measure, Measure::Orbit | Measure::Amplitude) && Map::formulas(problem).is_some();
        if is_iterated { LANES } else { ensemble::batch(problem) }
    }

    /// The readings for problems of one model. An orbit without a period has no reading of it.
    pub fn read_all(&self, problems: &[Problem]) -> Vec<Outcome<Vec<f64>>> {
        match self.measure {
            Measure::Lyapunov => {
                lyapunov::largest_of_all(problems, self.until).into_iter().map(|exponent| Ok(vec![exponent?])).collect()
            }
            Measure::Period => {
                let period = |destiny: Outcome<Destiny>| match destiny?.fate {
                    Fate::Cycle { period } => Ok(vec![period]),
                    Fate::Failed(message) => Err(message.into()),
                    _ => Ok(Vec::new()),
                };
                let effort = Effort { doublings: 3, ..Effort::quick(self.until) };
                fate::of_all(problems, effort).into_iter().map(period).collect()
            }
            _ if problems.iter().any(|problem| problem.model().is_discrete()) => {
                problems.chunks(LANES).flat_map(|problems| self.of_maps(problems)).collect()
            }
            _ => self.of_flows(problems),
        }
    }

    fn of_maps(&self, problems: &[Problem]) -> Vec<Outcome<Vec<f64>>> {
        let mut in_lanes = self.iterates_in_lanes(problems).into_iter().flatten();
        let read = |problem: &Problem| match in_lanes.next() {
            Some(column) if column.iter().all(|value| value.is_finite()) => Ok(self.summarize(column)),
            // One at a time, a failure gets its explanation.
            _ => Ok(self.summarize(self.iterates(problem)?)),
        };
        problems.iter().map(read).collect()
    }

    fn of_flows(&self, problems: &[Problem]) -> Vec<Outcome<Vec<f64>>> {
        let (variable, from) = (self.variable, self.until / 2.0);
        let (mut firsts, mut in_lanes) = (vec![0.0; problems.len()], vec![None; problems.len()]);
        ensemble::follow(problems, false, |index, passage| {
            if passage.time >= self.until {
                let extrema: Vec<f64> = passage.turns.iter().map(|turn| turn.state[variable]).collect();
                in_lanes[index] = Some((extrema, [firsts[index], passage.state[variable]]));
                return None;
            }
            firsts[index] = passage.state[variable];
            let is_transient = passage.time < from;
            Some(Leg {
                until: if is_transient { from } else { self.until },
                probe: (!is_transient).then_some(variable),
            })
        });
        let read = |(problem, found): (&Problem, Option<_>)| {
            let (mut values, ends): (Vec<f64>, [f64; 2]) = match found {
                Some(found) => found,
                None => extrema::between(problem, variable, from, self.until)
                    .map(|(found, ends)| (found.iter().map(|extremum| extremum.value).collect(), ends))?,
            };
            // At rest, explicit steps grow to their limit of stability and ripple there.
            let is_ripple =
                width(range_of(values.iter().copied().chain(ends))) <= 1e3 * problem.tolerance * ends[1].abs();
            match self.measure {
                _ if is_ripple => values = vec![ends[1]],
                Measure::Amplitude => values.extend(ends),
                _ if values.is_empty() => values = vec![ends[1]],
                _ => {}
            }
            Ok(self.summarize(values))
        };
        problems.iter().zip(in_lanes).map(read).collect()
    }

    fn summarize(&self, values: Vec<f64>) -> Vec<f64> {
        if self.measure == Measure::Amplitude { vec![width(range_of(values))] } else { values }
    }

    /// The number of iterates and of those that are left out.
    fn counts(&self) -> Outcome<(usize, usize)> {
        const MOST: f64 = 2e6;
        if self.until > MOST {
            Err(format!("an orbit diagram is limited to {MOST:e} steps").into())
        } else {
            Ok(((self.until as usize).max(1), self.until as usize / 2))
        }
    }

    fn iterates(&self, problem: &Problem) -> Outcome<Vec<f64>> {
        let (total, skipped) = self.counts()?;
        let (mut map, mut state, mut values) = (Map::new(problem), problem.start().to_vec(), Vec::with_capacity(total));
        let (mut landmark, mut landmark_number) = (state.clone(), 0);
        while values.len() < total {
            map.step(values.len() as f64, &mut state)?;
            values.push(state[self.variable]);
            // Brent's cycle detection: once the state returns, the rest is known without computing it.
            let has_returned = state.iter().zip(&landmark).all(|(a, b)| (a - b).abs() <= 1e-13 * a.abs());
            if has_returned && problem.model().is_autonomous() {
                let period = values.len() - landmark_number;
                (values.len()..total).for_each(|number| values.push(values[number - period]));
            } else if values.len() % 32 == 0 {
                (landmark, landmark_number) = (state.clone(), values.len());
            }
        }
        Ok(values.split_off(skipped))
    }

    fn iterates_in_lanes(&self, problems: &[Problem]) -> Option<Vec<Vec<f64>>> {
        let ((total, skipped), first) = (self.counts().ok()?, &problems[0]);
        let mut lanes = MapLanes::new(first)?;
        problems.iter().enumerate().for_each(|(lane, problem)| lanes.bind(lane, problem));
        let mut columns = vec![Vec::with_capacity(total - skipped); problems.len()];
        for number in 0..total {
            if number % 1024 == 0 {
                first.cancel.check().ok()?;
            }
            lanes.step(number);
            if number >= skipped {
                columns.iter_mut().zip(lanes.state()[self.variable]).for_each(|(column, value)| column.push(value));
            }
        }
        Some(columns)
    }
}

/// The number of steps, or the time, until `condition` first holds; `None` if it does not by `until`.
pub fn escape_time(problem: &Problem, condition: &crate::eval::Function, until: f64) -> Outcome<Option<f64>> {
    let model = problem.model();
    let (mut motion, mut holds) = (crate::solve::motion(problem, until)?, condition.evaluator(problem.values()));
    let mut inputs = vec![0.0; 1 + model.dimension() + model.shows.len()];
    let samples = if model.is_discrete() { until as usize } else { 2000 };
    for index in 0..=samples {
        inputs[0] = if model.is_discrete() { index as f64 } else { until * index as f64 / samples as f64 };
        motion.observe(inputs[0], &mut inputs[1..])?;
        if holds.scalar(&inputs) != 0.0 {
            return Ok(Some(inputs[0]));
        }
    }
    Ok(None)
}
