//! How long to follow a model that states no horizon: a trial orbit shows when it has swung a dozen
//! times, settled or run away.

use super::round_up;
use crate::analyze::{Range, range_of, widen, width};
use crate::language::{Time, Trigger};
use crate::solve::{self, ContinuousSystem, Problem, RunOptions};

const USUAL_STEPS: f64 = 50.0;
/// For a flow whose trial orbit suggests nothing better.
const USUAL_TIME: f64 = 100.0;
const TRIAL_TOLERANCE: f64 = 1e-6;
/// The trial ends after this many maxima and minima of one variable, or at this time.
const ENOUGH_TURNS: usize = 24;
const LONGEST: f64 = 1e6;
/// Its work: a step costs one unit for each variable, and a fixed number more.
const MOST_WORK: usize = 400_000;
const WORK_OF_STEP: usize = 100;
/// Its steps end by this multiple of the time so far, or by this time. That keeps the samples dense
/// enough to tell when the orbit came to rest.
const MOST_TIME_GROWTH: f64 = 1.3;
const FIRST_LIMIT: f64 = 0.01;
/// A variable has turned once it has gone back by this share of its range.
const LEAST_TURN: f64 = 0.02;
/// Within this share of its range from its last value, a variable looks at rest.
const AT_REST: f64 = 0.01;
/// An orbit that ends beyond this size has run away. It is shown until it has grown by this factor.
const RUNAWAY_SIZE: f64 = 1e20;
const SHOWN_GROWTH: f64 = 100.0;
/// The horizon is this multiple of the time of the last activity, so that the end can be seen.
const ROOM_AFTER: f64 = 1.5;

/// The model's own horizon, or one long enough for a dozen swings or for the orbit to settle.
pub fn horizon(problem: &Problem) -> f64 {
    let model = problem.model();
    if let Some(declared) = model.horizon {
        return declared;
    }
    match model.time() {
        Time::Discrete => USUAL_STEPS,
        Time::Continuous => {
            // From the declared values, so that the axis does not jump as a slider moves.
            let system = &problem.system;
            *system.derived("horizon", |_| natural_horizon(&Problem::new(system)))
        }
    }
}

/// The latest time at which an `at` event of a flow fires, or zero.
pub fn last_event(problem: &Problem) -> f64 {
    let model = problem.model();
    let calculate = model.calculator(problem.values());
    let timed = model
        .events
        .iter()
        .filter(|event| event.trigger == Trigger::At);
    let (_, latest) = range_of(timed.map(|event| model.clock.elapsed(calculate(&event.term))));
    latest.max(0.0)
}

fn natural_horizon(problem: &Problem) -> f64 {
    let rough = problem.with_tolerance(TRIAL_TOLERANCE);
    let Ok(mut system) = solve::start(&rough, RunOptions::default()) else {
        return USUAL_TIME;
    };
    let Some(flow) = system.as_continuous() else {
        return USUAL_TIME;
    };
    let natural = Trial::follow(flow).horizon();
    round_up(natural.max(ROOM_AFTER * last_event(problem)))
}

struct Trial {
    /// The time and the state, at the start and after each step.
    samples: Vec<(f64, Vec<f64>)>,
    swings: Vec<Swings>,
}

impl Trial {
    fn follow(flow: &mut dyn ContinuousSystem) -> Self {
        let swings_of = |variable| Swings::new(flow.value(variable), flow.trend(variable) > 0.0);
        let mut trial = Self {
            samples: vec![(0.0, flow.state())],
            swings: (0..flow.size()).map(swings_of).collect(),
        };

        let most_steps = MOST_WORK / (WORK_OF_STEP + flow.size());
        while trial.samples.len() < most_steps && flow.time() < LONGEST && !trial.has_swung_enough()
        {
            let limit = (MOST_TIME_GROWTH * flow.time()).max(FIRST_LIMIT);
            if flow.advance(limit).is_err() {
                break;
            }
            let state = flow.state();
            for (swings, &value) in trial.swings.iter_mut().zip(&state) {
                swings.add(value);
            }
            trial.samples.push((flow.time(), state));
        }
        trial
    }

    fn has_swung_enough(&self) -> bool {
        self.swings
            .iter()
            .any(|swings| swings.turns == ENOUGH_TURNS)
    }

    fn horizon(&self) -> f64 {
        let (end, last) = &self.samples[self.samples.len() - 1];
        if self.has_swung_enough() {
            return *end;
        }
        if last.iter().any(|x| x.abs() > RUNAWAY_SIZE)
            && let Some(time) = self.time_of_growth()
        {
            return time;
        }

        let active = self.last_time_far_from(last);
        if active == 0.0 || active > LONGEST / 2.0 {
            USUAL_TIME
        } else {
            (ROOM_AFTER * active).min(*end)
        }
    }

    /// When a variable has first grown by [`SHOWN_GROWTH`].
    fn time_of_growth(&self) -> Option<f64> {
        let (_, starts) = &self.samples[0];
        let has_grown = |(x, start): (&f64, &f64)| x.abs() > SHOWN_GROWTH * start.abs().max(1.0);
        let mut samples = self.samples.iter();
        let (time, _) = samples.find(|(_, state)| state.iter().zip(starts).any(has_grown))?;
        Some(*time)
    }

    fn last_time_far_from(&self, last: &[f64]) -> f64 {
        for (time, state) in self.samples.iter().rev() {
            for (variable, swings) in self.swings.iter().enumerate() {
                if (state[variable] - last[variable]).abs() > AT_REST * width(swings.range) {
                    return *time;
                }
            }
        }
        0.0
    }
}

/// Counts the maxima and minima of one variable that the eye would see.
struct Swings {
    range: Range,
    turns: usize,
    is_rising: bool,
    /// The farthest that it has gone in its present direction.
    extreme: f64,
}

impl Swings {
    fn new(start: f64, is_rising: bool) -> Self {
        Self {
            range: (start, start),
            turns: 0,
            is_rising,
            extreme: start,
        }
    }

    fn add(&mut self, value: f64) {
        self.range = widen(self.range, value);
        let gain = if self.is_rising {
            value - self.extreme
        } else {
            self.extreme - value
        };
        if gain < -LEAST_TURN * width(self.range) {
            self.turns += 1;
            self.is_rising = !self.is_rising;
            self.extreme = value;
        } else if gain > 0.0 {
            self.extreme = value;
        }
    }
}
