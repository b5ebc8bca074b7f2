//! The one interface for stepping a model, whatever its kind.
//!
//! Flows and delay equations implement it with a [`Solver`], and maps and generation models with
//! [`Iterates`]. A new kind of model implements [`DynamicalSystem`], gets an arm in [`start`], and
//! adds a case to `tests/conformance.rs`.

use super::map::{Iterates, check_iterate_count};
use super::{Outcome, Problem, Solver, Variation};
use crate::language::Time;
use crate::limits;

/// Times this close, relative to their size, are the same time that rounding has split.
const SAME_TIME: f64 = 8.0 * f64::EPSILON;

/// How far another time may be from this one and still count as the same.
pub fn slack(time: f64) -> f64 {
    SAME_TIME * time.abs()
}

/// Why a step ended where it did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    /// The step has its full length.
    FullStep,
    /// It reached the limit that it was given.
    Limit,
    /// An event, a switch or a jump in the past is due, possibly at the limit too.
    /// [`DynamicalSystem::settle`] must come before the next step.
    Event,
}

/// What happened at the end of a step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settled {
    /// An event assigned to variables.
    pub fired: bool,
    /// A switch changed its mode.
    pub switched: bool,
    /// The `until` condition of a season holds.
    pub ended: bool,
}

/// A model's state, moving forward in time from 0.
pub trait DynamicalSystem {
    /// The number of variables.
    fn size(&self) -> usize;

    fn time(&self) -> f64;

    /// Copies the variables as they are now.
    fn read_state(&self, state: &mut [f64]);

    /// Returns to time 0 with these parameters and starts, and forgets the earlier run.
    fn restart(&mut self, values: &[f64]) -> Outcome<()>;

    /// Takes one step, which ends at `limit` at the latest. The limit is a later time at which the
    /// model has a state. If the step ends on an event, the state is that before the event.
    fn step(&mut self, limit: f64) -> Outcome<StopReason>;

    /// Applies the event on which the last step ended, if there is one.
    fn settle(&mut self) -> Outcome<Settled> {
        Ok(Settled::default())
    }

    /// Fills `row` with the variables and then the `show`s. `time` is now, or for a
    /// [`ContinuousSystem`] any time in the last step.
    fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()>;

    /// The same system, if it has states between the ends of its steps.
    fn as_continuous(&mut self) -> Option<&mut dyn ContinuousSystem> {
        None
    }

    fn state(&self) -> Vec<f64> {
        let mut state = vec![0.0; self.size()];
        self.read_state(&mut state);
        state
    }

    /// [`Self::step`] and then [`Self::settle`].
    fn advance(&mut self, limit: f64) -> Outcome<Settled> {
        self.step(limit)?;
        self.settle()
    }

    /// Steps on as far as needed, and observes `time` after any event there. Steps may run on up
    /// to `horizon`, so that the times which are asked for do not change the solution.
    fn sample(&mut self, time: f64, horizon: f64, row: &mut [f64]) -> Outcome<()> {
        if let Some(flow) = self.as_continuous() {
            flow.interpolate_from(time);
        }
        while self.time() < time - slack(time) {
            self.settle()?;
            self.step(horizon.max(time))?;
        }

        if self.time() <= time + slack(time) {
            self.settle()?;
            self.observe(self.time(), row)
        } else {
            self.observe(time, row)
        }
    }
}

/// A system with dense output: it has a state at every time in its last step.
pub trait ContinuousSystem: DynamicalSystem {
    /// When the last step began.
    fn step_start(&self) -> f64;

    /// Says that steps which end before `time` need no dense output, which makes them cheaper.
    fn interpolate_from(&mut self, time: f64);

    /// Runs on to `time` without dense output, and applies any event there.
    fn skip_to(&mut self, time: f64) -> Outcome<()>;

    /// A variable now.
    fn value(&self, variable: usize) -> f64;

    /// A variable at a time in the last step.
    fn value_at(&self, variable: usize, time: f64) -> f64;

    /// [`DynamicalSystem::observe`], which for such a system cannot fail.
    fn row_at(&mut self, time: f64, row: &mut [f64]);

    /// A variable's rate now, up to a positive factor. Its sign survives where the variable
    /// underflows.
    fn trend(&self, variable: usize) -> f64;

    /// Like [`Self::trend`], at a time in the last step.
    fn trend_at(&self, variable: usize, time: f64) -> f64;

    /// `None` unless the variable is a factor of its own rate.
    fn growth_per_head(&self, variable: usize) -> Option<f64>;

    /// How far back the rates have read so far; zero without lags.
    fn longest_lag(&self) -> f64;
}

/// How a system is to be run.
#[derive(Clone, Copy)]
pub struct RunOptions {
    /// How far it will be followed, if that is known. A map that would need too many steps is then
    /// refused at once.
    pub horizon: Option<f64>,
    /// The limit on steps, for a system that chooses their lengths.
    pub most_steps: u64,
    /// Reverses the rates of a flow.
    pub is_backward: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            horizon: None,
            most_steps: limits::STEPS,
            is_backward: false,
        }
    }
}

impl RunOptions {
    pub fn until(horizon: f64) -> Self {
        Self {
            horizon: Some(horizon),
            ..Self::default()
        }
    }
}

/// The problem's system at time 0.
pub fn start(problem: &Problem, options: RunOptions) -> Outcome<Box<dyn DynamicalSystem>> {
    let mut system: Box<dyn DynamicalSystem> = match problem.model().time() {
        Time::Continuous => {
            let variation = Variation {
                backward: options.is_backward,
                ..Variation::default()
            };
            let mut solver = Solver::idle(problem, variation);
            solver.most_steps = options.most_steps;
            Box::new(solver)
        }
        Time::Discrete => {
            if let Some(horizon) = options.horizon {
                check_iterate_count(horizon)?;
            }
            Box::new(Iterates::new(problem))
        }
    };
    system.restart(problem.values())?;
    Ok(system)
}
