//! The verdict for a cycle of a given count: as the last returns show it, or polished by Newton's
//! method. This is where the cycles of flows and of maps differ.

use std::sync::Arc;

use super::nearby::own_equations;
use super::periodic::Search;
use super::{CycleStability, Fate, Verdict};
use crate::analyze::algebra::modulus;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::tolerance::is_near;
use crate::analyze::{cycle, range_of};
use crate::language::Time;
use crate::solve::Map;

/// An iterate is back at its start within this many times the error of a step, or this share of
/// the variables' sizes.
const RETURN_IN_NOISE: f64 = 30.0;
const TIGHTEST_RETURN: f64 = 1e-8;
/// A multiplier whose logarithm is below this is 1, but for rounding.
const NEUTRAL_GROWTH: f64 = 1e-9;

pub struct Polished {
    pub verdict: Verdict,
    /// The rate at which an offset from the cycle grows, in the direction that time is followed.
    pub rate: f64,
}

impl Search<'_> {
    /// The last period as it was seen.
    pub(super) fn as_seen(&self, count: usize) -> Verdict {
        let returns = &self.record.returns;
        let last_period = returns.len() - count..returns.len();
        let points = last_period.map(|at| returns.state(at).to_vec()).collect();
        match self.record.time_kind {
            Time::Continuous => self.of_maxima(points),
            Time::Discrete => self.of_iterates(points),
        }
    }

    /// The cycle of `count` returns near the last ones, if Newton's method finds one.
    pub(super) fn polish(&self, count: usize) -> Option<Polished> {
        let returns = &self.record.returns;
        let start = self.record.without_fading(returns.state(returns.len() - 1));
        match self.record.time_kind {
            Time::Continuous => self.polish_by_shooting(&start, count),
            Time::Discrete => self.polish_iterates(&start, count),
        }
    }

    fn of_maxima(&self, points: Vec<Vec<f64>>) -> Verdict {
        let record = self.record;
        let count = points.len();
        let times = &record.returns.times;
        let end = times[times.len() - 1];
        let begin = times[times.len() - 1 - count];
        let in_period = record
            .extrema
            .iter()
            .filter(|&&(time, _)| begin < time && time <= end);
        let extrema: Vec<f64> = in_period.map(|&(_, value)| value).collect();

        let mut ranges = record.window(0).ranges.clone();
        if extrema.len() > count {
            ranges[record.section_variable] = range_of(extrema.iter().copied());
        }
        for (variable, range) in ranges.iter_mut().enumerate() {
            if record.is_fading(variable) {
                *range = (0.0, 0.0);
            }
        }

        let fate = Fate::Cycle {
            period: self.recurrence.period(count),
        };
        let state = highest(&points, record.section_variable);
        Verdict {
            extrema,
            cycle_points: points,
            section_variable: record.section_variable,
            ..Verdict::new(fate, state, ranges)
        }
    }

    fn of_iterates(&self, points: Vec<Vec<f64>>) -> Verdict {
        let values = |variable: usize| points.iter().map(move |state| state[variable]);
        let ranges = (0..self.record.size()).map(values).map(range_of).collect();
        let fate = Fate::Cycle {
            period: points.len() as f64,
        };
        let mut verdict = Verdict::new(fate, highest(&points, 0), ranges);
        if let Some(variable) = self.effort.measured_variable {
            verdict.extrema = values(variable).collect();
        }
        verdict.cycle_points = points;
        verdict
    }

    fn polish_by_shooting(&self, start: &[f64], count: usize) -> Option<Polished> {
        let is_backward = self.effort.is_backward;
        let period = self.recurrence.period(count);
        let cycle = Arc::new(cycle::polish(self.problem, start, period, count, is_backward).ok()?);

        let forward_rate = cycle.growth() / cycle.period;
        let rate = if is_backward {
            -forward_rate
        } else {
            forward_rate
        };
        let mut verdict = Verdict::of_cycle(cycle.clone(), self.record.section_variable);
        if let Some(variable) = self.effort.measured_variable {
            verdict.extrema = cycle.extrema(variable);
        }
        Some(Polished { verdict, rate })
    }

    fn polish_iterates(&self, start: &[f64], count: usize) -> Option<Polished> {
        if !self.problem.model().abilities().has_equilibria {
            return None;
        }
        let mut steady = own_equations(self.problem, self.record, count);
        let state = steady.refine(start, &self.record.units()).ok()?;
        let growth = leading_growth(&mut steady, &state)?;
        let points = self.iterates_until_return(&state, count)?;

        // An absent species has no say in where this orbit ends, but the cycle is no attractor if
        // it could invade.
        let with_invaders = if state.contains(&0.0) {
            let mut with_all = SteadyEquations::new(&self.problem.with_start(&state), count);
            leading_growth(&mut with_all, &state)?
        } else {
            growth
        };
        let mut verdict = self.of_iterates(points);
        verdict.cycle_stability =
            CycleStability::of(with_invaders, with_invaders.abs() < NEUTRAL_GROWTH);
        Some(Polished {
            verdict,
            rate: growth / count as f64,
        })
    }

    /// The points of the cycle through `start`, whose true period may be a divisor of `count`.
    fn iterates_until_return(&self, start: &[f64], count: usize) -> Option<Vec<Vec<f64>>> {
        let units = self.record.units();
        let noise = SteadyEquations::noise_of(self.problem, 1);
        let allowed = (RETURN_IN_NOISE * noise).max(TIGHTEST_RETURN);
        let mut map = Map::new(self.problem);
        let mut state = start.to_vec();
        let mut points = vec![state.clone()];
        while points.len() < count {
            map.step(0.0, &mut state).ok()?;
            if is_near(&state, start, &units, allowed) {
                break;
            }
            points.push(state.clone());
        }
        Some(points)
    }
}

fn highest(points: &[Vec<f64>], variable: usize) -> Vec<f64> {
    let highest = points
        .iter()
        .max_by(|a, b| a[variable].total_cmp(&b[variable]));
    highest.cloned().unwrap_or_default()
}

/// The logarithm of the largest multiplier.
fn leading_growth(steady: &mut SteadyEquations, state: &[f64]) -> Option<f64> {
    let multipliers = steady.spectrum(state).ok()?;
    Some(modulus(*multipliers.first()?).max(f64::MIN_POSITIVE).ln())
}
