//! The maxima and minima of one variable along a flow, located on the dense output.

use super::widen;
use crate::solve::ensemble::{Leg, Passage, Turn};
use crate::solve::{Outcome, Problem, Solver, Variation, bracket_root};

#[derive(Clone, Copy, Debug)]
pub struct Extremum {
    pub time: f64,
    pub value: f64,
    pub is_maximum: bool,
}

pub struct Tracker {
    variable: usize,
    /// The sign of the latest movement.
    direction: f64,
}

impl Tracker {
    pub fn new(solver: &Solver, variable: usize) -> Self {
        Self {
            variable,
            direction: crate::language::sign(solver.trend(variable)),
        }
    }

    /// Whether a movement reverses the direction; if so, whether that makes a maximum.
    fn turn(&mut self, movement: f64) -> Option<bool> {
        let reverses = movement * self.direction < 0.0;
        if movement != 0.0 {
            self.direction = movement.signum();
        }
        reverses.then_some(movement < 0.0)
    }

    /// Reports the turns within the solver's last step.
    pub fn scan(&mut self, solver: &Solver, mut report: impl FnMut(Extremum)) {
        const PARTS: usize = 3;
        let (start, length, variable) = (
            solver.step_start(),
            solver.time() - solver.step_start(),
            self.variable,
        );
        let trend = |time: f64| solver.trend_at(variable, time);
        let mut earlier = start;
        for later in (1..=PARTS).map(|part| start + length * part as f64 / PARTS as f64) {
            let movement = trend(later);
            if let Some(is_maximum) = self.turn(movement) {
                let time = bracket_root(
                    trend,
                    (earlier, trend(earlier)),
                    (later, movement),
                    1e-10 * length,
                )
                .0;
                report(Extremum {
                    time,
                    value: solver.value_at(variable, time),
                    is_maximum,
                });
            }
            earlier = later;
        }
    }

    /// Takes a step and settles it. The two sides of a jump can be extrema too.
    pub fn advance(
        &mut self,
        solver: &mut Solver,
        limit: f64,
        mut report: impl FnMut(&Solver, Extremum),
    ) -> Outcome<()> {
        solver.step(limit)?;
        self.scan(solver, |extremum| report(solver, extremum));
        let (time, before) = (solver.time(), solver.value(self.variable));
        let settled = solver.settle()?;
        if settled.fired || settled.switched {
            let after = solver.value(self.variable);
            for (value, movement) in [
                (before, after - before),
                (after, solver.trend(self.variable)),
            ] {
                self.turn(movement).into_iter().for_each(|is_maximum| {
                    report(
                        solver,
                        Extremum {
                            time,
                            value,
                            is_maximum,
                        },
                    )
                });
            }
        }
        Ok(())
    }
}

/// Follows one leg, as an ensemble does for each of its orbits.
pub fn pass(solver: &mut Solver, leg: Leg) -> Outcome<Passage> {
    let (variables, mut turns) = (0..solver.size(), Vec::new());
    let mut ranges: Vec<_> = solver.state().into_iter().map(|x| (x, x)).collect();
    let probe = leg.probe.unwrap_or(0);
    let mut tracker = Tracker::new(solver, probe);
    while solver.time() < leg.until {
        tracker.advance(
            solver,
            leg.until,
            |solver,
             Extremum {
                 time,
                 value,
                 is_maximum,
             }| {
                // The dense output ends before a jump.
                let is_now = time == solver.time() && value == solver.value(probe);
                let state = if is_now {
                    solver.state()
                } else {
                    variables
                        .clone()
                        .map(|at| solver.value_at(at, time))
                        .collect()
                };
                turns.push(Turn {
                    time,
                    is_maximum,
                    state,
                });
            },
        )?;
        ranges
            .iter_mut()
            .enumerate()
            .for_each(|(variable, range)| *range = widen(*range, solver.value(variable)));
    }
    let growths = variables
        .map(|variable| solver.growth_per_head(variable))
        .collect();
    let (time, state, longest_lag) = (solver.time(), solver.state(), solver.longest_lag());
    Ok(Passage {
        time,
        state,
        growths,
        ranges,
        turns,
        longest_lag,
        stretch: 0.0,
    })
}

/// The extrema between two times, and the values at those two times.
pub fn between_v2(
    problem: &Problem,
    variable: usize,
    from: f64,
    until: f64,
) -> super::Outcome<(Vec<Extremum>, [f64; 2])> {
    const MOST: usize = 1_000_000;
    let mut solver = Solver::new(problem, Variation::default())?;
    solver.skip_to(from)?;
    let (first, mut tracker, mut found) = (
        solver.value(variable),
        Tracker::new(&solver, variable),
        Vec::new(),
    );
    while solver.time() < until {
        tracker.advance(&mut solver, until, |_, extremum| found.push(extremum))?;
        if found.len() > MOST {
            return Err(super::Error::TooManyExtrema { limit: MOST });
        }
    }
    Ok((found, [first, solver.value(variable)]))
}

// BRIDGE
#[allow(dead_code)]
pub fn between(
    problem: &Problem,
    variable: usize,
    from: f64,
    until: f64,
) -> crate::solve::Outcome<(Vec<Extremum>, [f64; 2])> {
    Ok(between_v2(problem, variable, from, until)?)
}
