//! The maxima and minima of one variable, located on the dense output as sign changes of its rate.

use super::{Error, Outcome, widen};
use crate::language::sign;
use crate::solve::ensemble::{Stretch, Summary, TurningPoint};
use crate::solve::{self, ContinuousSystem, Problem, RunOptions, StopReason, bracket_root};

/// A long step may hold more than one extremum, so the rate is read at this many times in it.
const PARTS_OF_STEP: usize = 3;
/// An extremum is located to this share of its step.
const TIME_ACCURACY: f64 = 1e-10;
const MOST_EXTREMA: usize = 1_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Extremum {
    pub time: f64,
    pub value: f64,
    pub is_maximum: bool,
}

/// Follows the direction of one variable from step to step.
pub struct Tracker {
    variable: usize,
    /// The sign of the latest movement.
    direction: f64,
}

impl Tracker {
    pub fn new(flow: &dyn ContinuousSystem, variable: usize) -> Self {
        let direction = sign(flow.trend(variable));
        Self {
            variable,
            direction,
        }
    }

    /// Reports the extrema within the last step.
    pub fn scan(
        &mut self,
        flow: &(impl ContinuousSystem + ?Sized),
        mut report: impl FnMut(Extremum),
    ) {
        let variable = self.variable;
        let start = flow.step_start();
        let length = flow.time() - start;
        let trend = |time: f64| flow.trend_at(variable, time);

        let mut earlier = start;
        for part in 1..=PARTS_OF_STEP {
            let later = start + length * part as f64 / PARTS_OF_STEP as f64;
            let movement = trend(later);
            if self.turns(movement) {
                let near = (earlier, trend(earlier));
                let (time, _) =
                    bracket_root(trend, near, (later, movement), TIME_ACCURACY * length);
                report(Extremum {
                    time,
                    value: flow.value_at(variable, time),
                    is_maximum: movement < 0.0,
                });
            }
            earlier = later;
        }
    }

    /// Takes a step and settles it. The two sides of a jump can be extrema too.
    fn advance(
        &mut self,
        flow: &mut dyn ContinuousSystem,
        limit: f64,
        mut report: impl FnMut(&dyn ContinuousSystem, Extremum),
    ) -> solve::Outcome<()> {
        let stop = flow.step(limit)?;
        self.scan(flow, |extremum| report(flow, extremum));
        if stop != StopReason::Event {
            return Ok(());
        }

        let time = flow.time();
        let before = flow.value(self.variable);
        let settled = flow.settle()?;
        if !settled.fired && !settled.switched {
            return Ok(());
        }
        let after = flow.value(self.variable);
        for (value, movement) in [(before, after - before), (after, flow.trend(self.variable))] {
            if self.turns(movement) {
                report(
                    flow,
                    Extremum {
                        time,
                        value,
                        is_maximum: movement < 0.0,
                    },
                );
            }
        }
        Ok(())
    }

    /// Notes a movement, and says whether it reverses the direction.
    fn turns(&mut self, movement: f64) -> bool {
        let reverses = movement * self.direction < 0.0;
        if movement != 0.0 {
            self.direction = movement.signum();
        }
        reverses
    }
}

/// Follows one stretch, as an ensemble does for each of its orbits.
pub fn follow(flow: &mut dyn ContinuousSystem, stretch: Stretch) -> solve::Outcome<Summary> {
    let variable = stretch.extrema_of.unwrap_or(0);
    let mut tracker = Tracker::new(flow, variable);
    let mut state = flow.state();
    let mut ranges: Vec<_> = state.iter().map(|&x| (x, x)).collect();
    let mut turns = Vec::new();
    while flow.time() < stretch.until {
        tracker.advance(flow, stretch.until, |flow, extremum| {
            turns.push(with_state(flow, variable, extremum));
        })?;
        flow.read_state(&mut state);
        for (range, &x) in ranges.iter_mut().zip(&state) {
            *range = widen(*range, x);
        }
    }

    Ok(Summary {
        time: flow.time(),
        growths: (0..state.len())
            .map(|variable| flow.growth_per_head(variable))
            .collect(),
        state,
        ranges,
        turns,
        longest_lag: flow.longest_lag(),
        log_tangent: 0.0,
    })
}

/// An extremum of `variable` in the last step, with all the variables at that moment.
fn with_state(flow: &dyn ContinuousSystem, variable: usize, extremum: Extremum) -> TurningPoint {
    let Extremum {
        time,
        value,
        is_maximum,
    } = extremum;
    // The dense output ends before a jump.
    let is_now = time == flow.time() && value == flow.value(variable);
    let state = if is_now {
        flow.state()
    } else {
        (0..flow.size())
            .map(|other| flow.value_at(other, time))
            .collect()
    };
    TurningPoint {
        time,
        is_maximum,
        state,
    }
}

/// The extrema between two times, and the values at those two times.
pub fn between(
    problem: &Problem,
    variable: usize,
    from: f64,
    until: f64,
) -> Outcome<(Vec<Extremum>, [f64; 2])> {
    let mut system = solve::start(problem, RunOptions::default())?;
    let Some(flow) = system.as_continuous() else {
        // With no states between its steps, it has no extrema there.
        return Ok((Vec::new(), [problem.start()[variable]; 2]));
    };
    flow.skip_to(from)?;
    let first = flow.value(variable);

    let mut tracker = Tracker::new(flow, variable);
    let mut found = Vec::new();
    while flow.time() < until {
        tracker.advance(flow, until, |_, extremum| found.push(extremum))?;
        if found.len() > MOST_EXTREMA {
            return Err(Error::TooManyExtrema {
                limit: MOST_EXTREMA,
            });
        }
    }
    Ok((found, [first, flow.value(variable)]))
}
