//! Follows a flow or a delay equation through time, one step at a time.
//!
//! The [`Stepper`] takes smooth steps. The [`Solver`] ends them wherever the model is not smooth,
//! and deals with what happens there.
//!
//! | Module | Job |
//! |---|---|
//! | `interface` | The stepping interface |
//! | `watcher` | Finds the first switch that flips in a step |
//! | `events`, `switches` | Fire events, and choose the modes of switches |
//! | `lags` | Checks lags, and tracks the jumps that they meet |
//! | `tangents` | Carries tangent vectors through events, and rescales them |
//! | `diagnosis` | Says why a solution cannot go on |

mod diagnosis;
mod events;
mod interface;
mod lags;
mod switches;
mod tangents;
mod watcher;

use std::sync::Arc;

use self::diagnosis::{Progress, STEPS_PER_REVIEW};
use self::events::Events;
use self::watcher::{Crossing, Watcher};
use super::dynamics::slack;
use super::failure::Reason;
use super::flow::{Flow, Variation};
use super::past::{derivative, evaluate};
use super::rates::Rates;
use super::stepper::{LOOSEST_TOLERANCE, Stepper, TIGHTEST_TOLERANCE};
use super::{Cancel, Failure, Outcome, Problem, Settled, StopReason};
use crate::eval::Evaluator;
use crate::language::Model;
use crate::limits;

/// A rate that names `t` can hold a smooth pulse that no error estimate sees from afar.
pub const LEAST_FORCED_STEPS: f64 = 200.0;
/// Cancellation and the limits are checked this often, because a small flow's step is very cheap…
const STEPS_PER_CHECK: u64 = 32;
/// …and at every step if there are more components than this.
const MOST_CHEAP_COMPONENTS: usize = 32;

/// Call [`Solver::step`], read the step's dense output if needed, then [`Solver::settle`].
///
/// Its *components* are the variables, then any tangents, then the integral of the divergence.
pub struct Solver {
    /// Steps that end before this time need no dense output.
    pub dense_after: f64,
    pub most_steps: u64,
    pub(super) flow: Arc<Flow>,
    pub(super) rates: Rates,
    model: Arc<Model>,
    stepper: Stepper,
    watcher: Watcher,
    events: Events,
    /// Why the last step ended where it did, until that is dealt with.
    pending: Option<Crossing>,
    scratch: Vec<f64>,
    /// How far the time of the event at hand moves along each tangent.
    shifts: Vec<f64>,
    step_start: f64,
    steps: u64,
    longest_varying_lag: f64,
    progress: Progress,
    /// Why the solution goes no further than the last step.
    end: Option<Failure>,
    /// The parameters, then the starts.
    values: Vec<f64>,
    starts: Evaluator,
    times: Evaluator,
    shows: Evaluator,
    cancel: Cancel,
}

impl Solver {
    /// A solver that has yet to [`Self::start`].
    pub fn idle(problem: &Problem, variation: Variation) -> Self {
        let flow = Flow::of(problem, variation);
        let tolerance = problem
            .tolerance
            .clamp(TIGHTEST_TOLERANCE, LOOSEST_TOLERANCE);
        Self {
            dense_after: 0.0,
            most_steps: limits::STEPS,
            rates: Rates::new(flow.clone()),
            model: problem.system.model.clone(),
            stepper: Stepper::new(&flow, tolerance),
            watcher: Watcher::new(&flow),
            events: Events::new(&flow),
            pending: None,
            scratch: vec![0.0; flow.width],
            shifts: vec![0.0; flow.tangents],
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
        }
    }

    pub fn new(problem: &Problem, variation: Variation) -> Outcome<Self> {
        let mut solver = Self::idle(problem, variation);
        solver.start(problem.values())?;
        Ok(solver)
    }

    /// Returns to time 0 with these parameters and starts. Allocates nothing.
    pub fn start(&mut self, values: &[f64]) -> Outcome<Settled> {
        values.clone_into(&mut self.values);
        self.rates.bind(values);
        self.watcher.bind(values);
        self.shows.bind(values);
        self.times.bind(values);
        self.times.eval(&[], &mut self.rates.times);
        self.starts.bind(values);
        self.starts.eval(&[], &mut self.rates.past.starts);

        self.stepper.reset(&mut self.rates, values);
        self.steps = 0;
        self.step_start = 0.0;
        self.longest_varying_lag = 0.0;
        self.pending = None;
        self.progress = Progress::default();
        self.end = None;

        for component in 0..self.flow.width {
            self.set(component, self.rates.past.starts[component])?;
        }
        if !self.flow.clocks.is_empty() {
            self.mark_history_breaks()?;
        }
        self.begin_events(values)
    }

    /// Takes one step, which ends at `limit`, at the next switch or event, or sooner.
    pub fn step(&mut self, limit: f64) -> Outcome<StopReason> {
        if let Some(failure) = &self.end {
            return Err(failure.clone());
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_CHECK) || self.flow.width > MOST_CHEAP_COMPONENTS {
            self.check_resources(limit)?;
        }

        let start = self.time();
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
        let advanced = self
            .stepper
            .advance(&mut self.rates, stop, longest, dense_after);
        if advanced.is_err() {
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
        self.check_varying_lags()?;

        Ok(if self.pending.is_some() {
            StopReason::Event
        } else if self.time() >= limit {
            StopReason::Limit
        } else {
            StopReason::FullStep
        })
    }

    /// Runs on to `time` without dense output.
    pub fn skip_to(&mut self, time: f64) -> Outcome<()> {
        let dense_after = std::mem::replace(&mut self.dense_after, f64::INFINITY);
        while self.time() < time {
            self.step(time)?;
            self.settle()?;
        }
        self.dense_after = dense_after;
        Ok(())
    }

    /// Rules out the stiff method, which damps fast decay instead of following it.
    pub fn stay_explicit(&mut self) {
        self.stepper.may_be_implicit = false;
    }

    pub fn time(&self) -> f64 {
        self.stepper.step.time
    }

    /// When the last step began.
    pub fn step_start(&self) -> f64 {
        self.step_start
    }

    /// The number of variables.
    pub fn size(&self) -> usize {
        self.flow.size
    }

    /// Whether the flow has events or switches, where volumes can jump.
    pub fn can_jump(&self) -> bool {
        !self.flow.resets.is_empty() || !self.flow.switches.is_empty()
    }

    pub fn longest_lag(&self) -> f64 {
        let fixed_lags = &self.rates.times[..self.flow.clocks.len()];
        fixed_lags
            .iter()
            .copied()
            .fold(self.longest_varying_lag, f64::max)
    }

    /// A component now.
    pub fn value(&self, component: usize) -> f64 {
        self.rates
            .decode(component, self.stepper.step.start[component])
    }

    /// `None` unless the variable is a factor of its own rate.
    pub fn growth_per_head(&self, variable: usize) -> Option<f64> {
        if !self.flow.logarithmic.contains(&variable) {
            return None;
        }
        let step = &self.stepper.step;
        let heads = if self.rates.is_direct {
            step.start[variable]
        } else {
            1.0
        };
        Some(step.start_rates[variable] / heads)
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
        let piece = &pieces[component];
        let value = evaluate(&piece.polynomial, segment.theta(time));
        match piece.scale {
            Some(scale) => scale.ln() + value,
            None => value.ln(),
        }
    }

    /// A variable's rate at a time within the last step, up to a positive factor.
    pub fn trend_at(&self, variable: usize, time: f64) -> f64 {
        let (segment, pieces) = self.rates.past.latest();
        let piece = &pieces[variable];
        let rate = derivative(&piece.polynomial, segment.theta(time)) * segment.inverse_step;
        rate * piece.scale.map_or(1.0, f64::signum)
    }

    #[cold]
    pub(super) fn fail_now(&self, reason: Reason) -> Failure {
        reason.at(self.time(), self.model.clock)
    }

    fn set(&mut self, component: usize, value: f64) -> Outcome<()> {
        if value.is_finite() {
            self.stepper.set(&mut self.rates, component, value);
            return Ok(());
        }
        let name = self.name(component);
        let reason = if value.is_nan() {
            Reason::SetToNan { name }
        } else {
            Reason::SetToInfinity { name, value }
        };
        Err(self.fail_now(reason))
    }

    /// Moves the end of the last step back to `time`.
    fn cut_step(&mut self, time: f64) {
        let step = &mut self.stepper.step;
        self.rates.past.read_latest(time, &mut step.start);
        step.time = time;
        if let Some(segment) = self.rates.past.segments.last_mut() {
            segment.end = time;
        }
        self.stepper.resume(&mut self.rates);
    }

    fn check_resources(&mut self, limit: f64) -> Outcome<()> {
        self.cancel.check()?;
        if self.steps >= self.most_steps {
            return Err(self.fail_now(Reason::OutOfSteps {
                limit: self.most_steps,
            }));
        }
        if self.steps.is_multiple_of(STEPS_PER_REVIEW) {
            self.review_progress(limit)?;
        }
        if !self.flow.clocks.is_empty() {
            self.forget_unreachable()?;
        }
        Ok(())
    }
}
