//! One interface that follows a flow or a map to given times.

use super::solver::slack;
use super::{Map, Outcome, Problem, Solver, Variation};
use crate::limits;

/// Multiples of a step, each the double nearest to its decimal value: 3 × 0.1 is 0.3.
#[derive(Clone, Copy)]
pub struct Grid {
    units: f64,
    units_in_one: f64,
}

impl Grid {
    pub fn new(step: f64) -> Self {
        let scales = (0..16).map(|digits| 10f64.powi(digits));
        let decimal = scales
            .map(|scale| ((step * scale).round(), scale))
            .find(|(units, scale)| *units < 1e7 && units / scale == step);
        let (units, units_in_one) = decimal.unwrap_or((step, 1.0));
        Self {
            units,
            units_in_one,
        }
    }

    pub fn time(&self, index: u64) -> f64 {
        index as f64 * self.units / self.units_in_one
    }
}

pub trait Motion {
    /// Fills `row` with the variables and then the `show`s at `time`, which must not decrease between calls.
    fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()>;
}

/// Follows `problem` no further than `horizon`.
pub fn motion(problem: &Problem, horizon: f64) -> Outcome<Box<dyn Motion>> {
    if !problem.model().is_discrete() {
        return Ok(Box::new(Flowing {
            solver: Solver::new(problem, Variation::default())?,
            horizon,
        }));
    }
    if horizon > limits::STEPS as f64 {
        return Err(format!("a map is limited to {} steps", limits::STEPS).into());
    }
    Ok(Box::new(Stepping {
        map: Map::new(problem),
        number: 0.0,
        state: problem.start().to_vec(),
    }))
}

/// Reads a solution at times that do not decrease.
pub struct Sampler(Box<dyn Motion>);

#[allow(dead_code)]
impl Sampler {
    pub fn new(problem: &Problem, horizon: f64) -> Outcome<Self> {
        motion(problem, horizon).map(Self)
    }

    pub fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()> {
        self.0.observe(time, row)
    }
}

struct Flowing {
    solver: Solver,
    horizon: f64,
}

impl Motion for Flowing {
    fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()> {
        let solver = &mut self.solver;
        solver.dense_after = time;
        while solver.time() < time - slack(time) {
            solver.settle()?;
            solver.step(self.horizon.max(time))?;
        }
        let is_now = solver.time() <= time + slack(time);
        if is_now {
            solver.settle()?;
        }
        solver.observe(if is_now { solver.time() } else { time }, row);
        Ok(())
    }
}

struct Stepping {
    map: Map,
    number: f64,
    state: Vec<f64>,
}

impl Motion for Stepping {
    fn observe(&mut self, time: f64, row: &mut [f64]) -> Outcome<()> {
        while self.number < time.round() {
            self.map.step(self.number, &mut self.state)?;
            self.number += 1.0;
        }
        let (state, shows) = row.split_at_mut(self.state.len());
        state.copy_from_slice(&self.state);
        self.map.shows(self.number, state, shows)
    }
}

/// Gives `sink` the time and the row at each multiple of `step` up to `until`, until it returns false.
pub fn sample(
    problem: &Problem,
    until: f64,
    step: f64,
    mut sink: impl FnMut(f64, &[f64]) -> bool,
) -> Outcome<()> {
    /// The time of a blow-up is known only this well, so a row this close to it may not exist.
    const BLOW_UP_MARGIN: f64 = 1e-7;
    let model = problem.model();
    if !(until >= 0.0 && step > 0.0 && step.is_finite()) {
        return Err("the horizon must not be negative, and the step must be above zero".into());
    } else if model.is_discrete() && step.fract() != 0.0 {
        return Err("the step of a map must be a whole number".into());
    }
    let last = (until / step * (1.0 + 1e-12)).floor();
    if last >= limits::OUTPUT_ROWS {
        return Err(format!(
            "that would be {last:.1e} rows; the limit is {:e}",
            limits::OUTPUT_ROWS
        )
        .into());
    }
    let grid = Grid::new(step);
    let mut motion = motion(problem, grid.time(last as u64))?;
    let mut held = vec![0.0; model.dimension() + model.shows.len()];
    let mut row = held.clone();
    motion.observe(0.0, &mut held)?;
    for index in 1..=last as u64 {
        let earlier = grid.time(index - 1);
        let result = motion.observe(grid.time(index), &mut row);
        let is_doubtful = result.as_ref().is_err_and(|failure| {
            failure.cause == super::Cause::BlowUp
                && index > 1
                && failure
                    .time
                    .is_some_and(|time| time < earlier * (1.0 + BLOW_UP_MARGIN))
        });
        if !is_doubtful && !sink(earlier, &held) {
            return Ok(());
        }
        result?;
        std::mem::swap(&mut held, &mut row);
    }
    sink(grid.time(last as u64), &held);
    Ok(())
}
