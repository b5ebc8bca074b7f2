//! The stepping interface for maps and generation models: a [`Map`] with a state and a count.

use super::Map;
use crate::limits;
use crate::solve::failure::Reason;
use crate::solve::{DynamicalSystem, Outcome, Problem, StopReason};

/// Refuses a run of more steps than the limit.
pub fn check_iterate_count(count: f64) -> Outcome<()> {
    if count > limits::STEPS as f64 {
        return Err(Reason::TooManyIterates.into());
    }
    Ok(())
}

pub struct Iterates {
    map: Map,
    number: f64,
    state: Vec<f64>,
}

impl Iterates {
    pub fn new(problem: &Problem) -> Self {
        Self {
            map: Map::new(problem),
            number: 0.0,
            state: problem.start().to_vec(),
        }
    }
}

impl DynamicalSystem for Iterates {
    fn size(&self) -> usize {
        self.state.len()
    }

    fn time(&self) -> f64 {
        self.number
    }

    fn read_state(&self, state: &mut [f64]) {
        state.copy_from_slice(&self.state);
    }

    fn restart(&mut self, values: &[f64]) -> Outcome<()> {
        let first_start = values.len() - self.state.len();
        self.map.bind(values);
        self.number = 0.0;
        self.state.copy_from_slice(&values[first_start..]);
        Ok(())
    }

    #[inline]
    fn step(&mut self, limit: f64) -> Outcome<StopReason> {
        self.map.step(self.number, &mut self.state)?;
        self.number += 1.0;
        if self.number >= limit {
            Ok(StopReason::Limit)
        } else {
            Ok(StopReason::FullStep)
        }
    }

    fn observe(&mut self, _now: f64, row: &mut [f64]) -> Outcome<()> {
        let (state, shows) = row.split_at_mut(self.state.len());
        state.copy_from_slice(&self.state);
        self.map.shows(self.number, state, shows)
    }
}
