//! A flow from time zero to the end of its forcing's period, or to its next event.
//!
//! The solver's tangents pass through switches and events by the saltation rule, so the derivatives
//! are as exact as the flight.

use nalgebra::DMatrix;

use super::step::Image;
use super::trail::Trail;
use crate::analyze::algebra::unit;
use crate::analyze::cycle::CycleFailure;
use crate::solve::{DynamicalSystem, Problem, Solver, Variation};

/// A flight runs this share beyond its period, so that rounding cannot lose an event at the end.
const OVERRUN: f64 = 1e-12;
/// For one flight. A diagram takes some thousands of those.
const MOST_STEPS: u64 = 20_000;
/// The time to an event is unknown, so steps are given this limit, or twice the time so far…
const FIRST_LIMIT: f64 = 1e3;
/// …and an orbit that has none by this time has come to rest.
const LONGEST_WAIT: f64 = 1e12;

#[derive(Clone, Copy)]
pub enum Landing {
    After(f64),
    AtEvent,
}

pub struct Flight {
    problem: Problem,
    landing: Landing,
    /// The parameters, then the start.
    values: Vec<f64>,
    /// Each is made when it is first needed.
    plain: Option<Solver>,
    with_tangents: Option<Solver>,
}

impl Flight {
    pub fn new(problem: &Problem, landing: Landing) -> Self {
        Self {
            problem: problem.clone(),
            landing,
            values: problem.values().to_vec(),
            plain: None,
            with_tangents: None,
        }
    }

    pub fn bind(&mut self, values: &[f64]) {
        self.values.copy_from_slice(values);
    }

    pub fn next(&mut self, state: &[f64]) -> Result<Vec<f64>, CycleFailure> {
        Ok(self.land(state)?.1)
    }

    /// The time that the flight takes, and the state at its end.
    pub fn land(&mut self, state: &[f64]) -> Result<(f64, Vec<f64>), CycleFailure> {
        self.start_from(state);
        let solver = self.plain.get_or_insert_with(|| solver(&self.problem, 0));
        solver.start(&self.values)?;
        fly(solver, self.landing, None)?;
        Ok((solver.time(), solver.state()))
    }

    pub fn image(
        &mut self,
        state: &[f64],
        trail: Option<&mut Trail>,
    ) -> Result<Image, CycleFailure> {
        let n = state.len();
        self.start_from(state);
        let solver = self
            .with_tangents
            .get_or_insert_with(|| solver(&self.problem, n));
        solver.start(&self.values)?;
        for tangent in 0..n {
            solver.add_to_tangent(tangent, unit(n, tangent).as_slice());
        }
        fly(solver, self.landing, trail)?;

        match self.landing {
            Landing::After(_) => {}
            Landing::AtEvent => solver.align_tangents_with_event(),
        }
        let mut jacobian = DMatrix::zeros(n, n);
        solver.read_tangents(jacobian.as_mut_slice());
        Ok(Image {
            state: solver.state(),
            jacobian,
        })
    }

    fn start_from(&mut self, state: &[f64]) {
        let first = self.values.len() - state.len();
        self.values[first..].copy_from_slice(state);
    }
}

fn solver(problem: &Problem, tangents: usize) -> Solver {
    let variation = Variation {
        tangents,
        ..Variation::default()
    };
    let mut solver = Solver::idle(problem, variation);
    solver.most_steps = MOST_STEPS;
    solver
}

fn fly(
    solver: &mut Solver,
    landing: Landing,
    mut trail: Option<&mut Trail>,
) -> Result<(), CycleFailure> {
    solver.dense_after = if trail.is_some() { 0.0 } else { f64::INFINITY };
    loop {
        let (end, limit) = match landing {
            Landing::After(period) => (period, period * (1.0 + OVERRUN)),
            Landing::AtEvent => (f64::INFINITY, FIRST_LIMIT.max(2.0 * solver.time())),
        };
        match (solver.step(limit), landing) {
            (Ok(_), _) => {}
            (Err(failure), _) if !failure.is_out_of_steps() => return Err(failure.into()),
            (Err(_), Landing::After(_)) => return Err(CycleFailure::OutOfSteps),
            (Err(_), Landing::AtEvent) => return Err(NO_EVENT),
        }
        if let Some(trail) = &mut trail {
            trail.add_step(solver, end);
        }
        let has_fired = solver.settle()?.fired;
        if has_fired && let Some(trail) = &mut trail {
            trail.push(solver.time().min(end), &solver.state());
        }

        match landing {
            Landing::After(_) if solver.time() >= limit => return Ok(()),
            Landing::AtEvent if has_fired => return Ok(()),
            Landing::AtEvent if solver.time() > LONGEST_WAIT => return Err(NO_EVENT),
            Landing::After(_) | Landing::AtEvent => {}
        }
    }
}

const NO_EVENT: CycleFailure = CycleFailure::Unsupported(
    "the orbit meets no event, and a model with `when` has its cycles followed only from event to \
     event",
);
