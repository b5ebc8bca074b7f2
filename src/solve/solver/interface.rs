//! The stepping interface for flows and delay equations.
//!
//! Shooting and the variational equations need tangents too, so they hold a [`Solver`] itself. What
//! they share with the interface is passed on to the solver's own method of the same name.

use super::Solver;
use crate::solve::{ContinuousSystem, DynamicalSystem, Outcome, Settled, StopReason};

impl DynamicalSystem for Solver {
    fn size(&self) -> usize {
        Solver::size(self)
    }

    fn time(&self) -> f64 {
        Solver::time(self)
    }

    #[inline]
    fn read_state(&self, state: &mut [f64]) {
        for (variable, value) in state.iter_mut().enumerate() {
            *value = Solver::value(self, variable);
        }
    }

    fn restart(&mut self, values: &[f64]) -> Outcome<()> {
        self.start(values)?;
        Ok(())
    }

    fn step(&mut self, limit: f64) -> Outcome<StopReason> {
        Solver::step(self, limit)
    }

    #[inline]
    fn settle(&mut self) -> Outcome<Settled> {
        Solver::settle(self)
    }

    #[inline]
    fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()> {
        self.row_at(time, row);
        Ok(())
    }

    #[inline]
    fn as_continuous(&mut self) -> Option<&mut dyn ContinuousSystem> {
        Some(self)
    }
}

impl ContinuousSystem for Solver {
    fn step_start(&self) -> f64 {
        Solver::step_start(self)
    }

    #[inline]
    fn interpolate_from(&mut self, time: f64) {
        self.dense_after = time;
    }

    fn skip_to(&mut self, time: f64) -> Outcome<()> {
        Solver::skip_to(self, time)
    }

    fn value(&self, variable: usize) -> f64 {
        Solver::value(self, variable)
    }

    fn value_at(&self, variable: usize, time: f64) -> f64 {
        Solver::value_at(self, variable, time)
    }

    #[inline]
    fn row_at(&mut self, time: f64, row: &mut [f64]) {
        let (state, shows) = row.split_at_mut(self.flow.size);
        if time == Solver::time(self) {
            self.read_state(state);
        } else {
            let (segment, pieces) = self.rates.past.latest();
            let theta = segment.theta(time);
            for (value, piece) in state.iter_mut().zip(pieces) {
                *value = piece.value(theta);
            }
        }

        if !shows.is_empty() {
            self.rates.inputs[0] = time;
            self.rates.inputs[1..=state.len()].copy_from_slice(state);
            self.rates.load_lags(|past, _, time| past.find(time));
            self.shows.eval(&self.rates.inputs, shows);
        }
    }

    fn trend(&self, variable: usize) -> f64 {
        let sign = self.rates.scales[variable].map_or(1.0, f64::signum);
        self.stepper.step.start_rates[variable] * sign
    }

    fn trend_at(&self, variable: usize, time: f64) -> f64 {
        Solver::trend_at(self, variable, time)
    }

    fn growth_per_head(&self, variable: usize) -> Option<f64> {
        Solver::growth_per_head(self, variable)
    }

    fn longest_lag(&self) -> f64 {
        Solver::longest_lag(self)
    }
}
