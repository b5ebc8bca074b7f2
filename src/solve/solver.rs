//! Follows a flow through time, one step at a time.

use std::sync::Arc;

use super::diagnosis::{Progress, STEPS_PER_REVIEW};
use super::events::{Events, Settled};
use super::flow::{Flow, Variation};
use super::past::evaluate;
use super::rates::Rates;
use super::stepper::Stepper;
use super::switches::{Crossing, Watcher};
use super::{Cancel, Cause, Failure, Outcome, Problem};
use crate::eval::Evaluator;
use crate::language::Model;
use crate::limits;

/// Times this close, relative to their size, are the same time that rounding has split.
const SAME_TIME: f64 = 8.0 * f64::EPSILON;
/// A rate that names `t` can hold a smooth pulse that no error estimate sees from afar.
pub const LEAST_FORCED_STEPS: f64 = 200.0;

pub fn slack(time: f64) -> f64 {
    SAME_TIME * time.abs()
}

/// Call [`Solver::step`], read the step's dense output if needed, then [`Solver::settle`].
pub struct Solver {
    pub(super) flow: Arc<Flow>,
    pub(super) model: Arc<Model>,
    pub(super) rates: Rates,
    pub(super) stepper: Stepper,
    pub(super) watcher: Watcher,
    pub(super) events: Events,
    /// Why the last step ended where it did, until that is dealt with.
    pub(super) pending: Option<Crossing>,
    pub(super) scratch: Vec<f64>,
    /// How far the time of the event at hand moves along each tangent.
    pub(super) shifts: Vec<f64>,
    /// Steps that end before this time need no dense output.
    pub dense_after: f64,
    pub most_steps: u64,
    step_start: f64,
    steps: u64,
    pub(super) longest_varying_lag: f64,
    pub(super) progress: Progress,
    /// Why the solution goes no further than the last step.
    pub(super) end: Option<Failure>,
    /// The parameters, then the starts.
    pub(super) values: Vec<f64>,
    starts: Evaluator,
    times: Evaluator,
    shows: Evaluator,
    cancel: Cancel,
}

impl Solver {
    /// A solver that has yet to [`Self::start`].
    pub fn idle(problem: &Problem, variation: Variation) -> Self {
        let model = problem.system.model.clone();
        let flow = Flow::of(problem, variation);
        Self {
            rates: Rates::new(flow.clone()),
            stepper: Stepper::new(&flow, problem.tolerance.clamp(1e-14, 1e-2)),
            watcher: Watcher::new(&flow),
            events: Events::new(&flow),
            pending: None,
            scratch: vec![0.0; flow.width],
            shifts: vec![0.0; flow.tangents],
            dense_after: 0.0,
            most_steps: limits::STEPS,
            step_start: 0.0,
            steps: 0,
            longest_varying_lag: 0.0,
            progress: Progress::default(),
            end: None,
            values: problem.values().to_vec(),
            starts: flow.starts.unbound(),
            times: flow.times.unbound(),
            shows: flow.shows.unbound(),
            cancel: problem.cancel.clone(),
            flow,
            model,
        }
    }

    pub fn new(problem: &Problem, variation: Variation) -> Outcome<Self> {
        let mut solver = Self::idle(problem, variation);
        solver.start(problem.values())?;
        Ok(solver)
    }

    /// Returns to time 0 with these parameters and starts. Allocates nothing.
    pub fn start(&mut self, values: &[f64]) -> Outcome<Settled> {
        self.rates.bind(values);
        self.watcher.bind(values);
        self.shows.bind(values);
        self.times.bind(values);
        self.times.eval(&[], &mut self.rates.times);
        self.starts.bind(values);
        self.starts.eval(&[], &mut self.rates.past.starts);
        self.stepper.reset(&mut self.rates, values);
        (
            self.steps,
            self.step_start,
            self.longest_varying_lag,
            self.pending,
        ) = (0, 0.0, 0.0, None);
        self.progress = Progress::default();
        self.end = None;
        values.clone_into(&mut self.values);
        for component in 0..self.flow.width {
            let value = self.rates.past.starts[component];
            self.set(component, value)?;
        }
        if !self.flow.clocks.is_empty() {
            self.mark_history_breaks()?;
        }
        self.begin_events(values)
    }

    pub(super) fn set(&mut self, component: usize, value: f64) -> Outcome<()> {
        if !value.is_finite() {
            let cause = if value.is_nan() {
                Cause::Other
            } else {
                Cause::BlowUp
            };
            return Err(
                Failure::new(cause, format!("{} is set to {value}", self.name(component)))
                    .at(self.time(), self.model.clock),
            );
        }
        self.stepper.set(&mut self.rates, component, value);
        Ok(())
    }

    pub(super) fn name(&self, component: usize) -> String {
        let name = self
            .model
            .variable_name(self.flow.held + component % self.flow.size);
        if component < self.flow.size {
            name.to_owned()
        } else {
            format!("the sensitivity of {name}")
        }
    }

    pub fn time(&self) -> f64 {
        self.stepper.step.time
    }

    /// When the last step began.
    pub fn step_start(&self) -> f64 {
        self.step_start
    }

    pub fn size(&self) -> usize {
        self.flow.size
    }

    /// Whether the flow has events or switches, where volumes can jump.
    pub fn can_jump(&self) -> bool {
        !self.flow.resets.is_empty() || !self.flow.switches.is_empty()
    }

    /// `None` unless the variable is a factor of its own rate.
    pub fn growth_per_head(&self, variable: usize) -> Option<f64> {
        let step = &self.stepper.step;
        let heads = if self.rates.is_direct {
            step.start[variable]
        } else {
            1.0
        };
        self.flow
            .logarithmic
            .contains(&variable)
            .then(|| step.start_rates[variable] / heads)
    }

    pub fn longest_lag(&self) -> f64 {
        self.rates.times[..self.flow.clocks.len()]
            .iter()
            .fold(self.longest_varying_lag, |longest, &lag| longest.max(lag))
    }

    /// Rules out the stiff method, which damps fast decay instead of following it.
    pub fn stay_explicit(&mut self) {
        self.stepper.may_be_implicit = false;
    }

    /// A component now.
    pub fn value(&self, component: usize) -> f64 {
        self.rates
            .decode(component, self.stepper.step.start[component])
    }

    pub fn state(&self) -> Vec<f64> {
        (0..self.flow.size)
            .map(|variable| self.value(variable))
            .collect()
    }

    /// A variable's rate now, up to a positive factor: its sign survives where the variable underflows.
    pub fn trend(&self, variable: usize) -> f64 {
        self.stepper.step.start_rates[variable]
            * self.rates.scales[variable].map_or(1.0, f64::signum)
    }

    /// A component at a time within the last step.
    #[inline]
    pub fn value_at(&self, component: usize, time: f64) -> f64 {
        let (segment, pieces) = self.rates.past.latest();
        pieces[component].value(segment.theta(time))
    }

    /// The logarithm of [`Self::value_at`]. A population's is read without a detour through `exp`.
    #[inline]
    pub fn logarithm_at(&self, component: usize, time: f64) -> f64 {
        let (segment, pieces) = self.rates.past.latest();
        let value = evaluate(&pieces[component].polynomial, segment.theta(time));
        pieces[component]
            .scale
            .map_or_else(|| value.ln(), |scale| scale.ln() + value)
    }

    /// Like [`Self::trend`], at a time within the last step.
    pub fn trend_at(&self, variable: usize, time: f64) -> f64 {
        let (segment, pieces) = self.rates.past.latest();
        super::past::derivative(&pieces[variable].polynomial, segment.theta(time))
            * segment.inverse_step
            * pieces[variable].scale.map_or(1.0, f64::signum)
    }

    /// The variables and then the `show`s, now or at a time within the last step.
    #[inline]
    pub fn observe(&mut self, time: f64, row: &mut [f64]) {
        let (state, shows) = row.split_at_mut(self.flow.size);
        if time == self.time() {
            state
                .iter_mut()
                .enumerate()
                .for_each(|(variable, value)| *value = self.value(variable));
        } else {
            let (segment, pieces) = self.rates.past.latest();
            let theta = segment.theta(time);
            state
                .iter_mut()
                .zip(pieces)
                .for_each(|(value, piece)| *value = piece.value(theta));
        }
        if !shows.is_empty() {
            self.rates.inputs[0] = time;
            self.rates.inputs[1..=state.len()].copy_from_slice(state);
            self.rates.load_lags(|past, _, time| past.find(time));
            self.shows.eval(&self.rates.inputs, shows);
        }
    }

    /// Takes one step, which ends at `limit`, at the next switch or event, or sooner.
    pub fn step(&mut self, limit: f64) -> Outcome<()> {
        if let Some(failure) = &self.end {
            return Err(failure.clone());
        }
        let start = self.time();
        self.steps += 1;
        if self.steps.is_multiple_of(32) || self.flow.width > 32 {
            self.check_resources(limit)?;
        }
        let scheduled = self.next_scheduled();
        let is_scheduled = scheduled <= limit + slack(limit);
        let stop = if scheduled >= limit - slack(limit) {
            limit
        } else {
            scheduled
        };
        let needs_past = !self.flow.clocks.is_empty() || self.watcher.is_needed;
        let dense_after = if needs_past { 0.0 } else { self.dense_after };
        let longest = if self.flow.uses_time {
            limit / LEAST_FORCED_STEPS
        } else {
            f64::INFINITY
        };
        if self
            .stepper
            .advance(&mut self.rates, stop, longest, dense_after)
            .is_err()
        {
            return Err(self.explain_stall().at(start, self.model.clock));
        }
        self.step_start = start;
        self.pending = (is_scheduled && self.time() == stop).then_some(Crossing::Scheduled);
        if self.watcher.is_needed
            && let Some((time, crossing)) = self.watcher.first_crossing(&mut self.rates)
        {
            self.pending = Some(crossing);
            self.cut_step(time);
        }
        self.check_varying_lags()
    }

    pub(super) fn cut_step(&mut self, time: f64) {
        let (segment, pieces) = self.rates.past.latest();
        let step = &mut self.stepper.step;
        step.start
            .iter_mut()
            .zip(pieces)
            .for_each(|(u, piece)| *u = evaluate(&piece.polynomial, segment.theta(time)));
        step.time = time;
        self.rates
            .past
            .segments
            .last_mut()
            .into_iter()
            .for_each(|segment| segment.end = time);
        self.stepper.resume(&mut self.rates);
    }

    /// [`Self::step`] and [`Self::settle`].
    pub fn advance(&mut self, limit: f64) -> Outcome<Settled> {
        self.step(limit)?;
        self.settle()
    }

    /// Runs on to `time` without dense output.
    pub fn skip_to(&mut self, time: f64) -> Outcome<()> {
        let dense_after = std::mem::replace(&mut self.dense_after, f64::INFINITY);
        while self.time() < time {
            self.advance(time)?;
        }
        self.dense_after = dense_after;
        Ok(())
    }

    fn check_resources(&mut self, limit: f64) -> Outcome<()> {
        self.cancel.check()?;
        if self.steps >= self.most_steps {
            return Err(Failure::new(
                Cause::OutOfSteps,
                format!("the limit of {} steps was used up", self.most_steps),
            )
            .at(self.time(), self.model.clock));
        }
        if self.steps.is_multiple_of(STEPS_PER_REVIEW) {
            self.review_progress(limit)?;
        }
        if self.flow.clocks.is_empty() {
            Ok(())
        } else {
            self.forget_unreachable()
        }
    }
}
