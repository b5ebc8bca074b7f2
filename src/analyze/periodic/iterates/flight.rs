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
/// An orbit that has met no event in this many periods has left the cycle.
const PATIENCE: f64 = 3.0;
/// In so few steps no two tangents turn parallel.
const STEPS_PER_FACTOR: u32 = 4;

#[derive(Clone, Copy)]
pub enum Landing {
    After(f64),
    /// At the next event, if that comes within this time.
    AtEvent(f64),
}

impl Landing {
    /// For a cycle of about this period.
    pub fn at_event(period: f64) -> Self {
        Self::AtEvent(PATIENCE * period)
    }

    /// Infinite if it is not known beforehand.
    fn time(self) -> f64 {
        match self {
            Self::After(period) => period,
            Self::AtEvent(_) => f64::INFINITY,
        }
    }
}

/// What a flight's solver has just done.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Moment {
    /// Any event at the end of the step is still to come.
    Stepped,
    Fired,
    Settled,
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
        launch(solver, &self.values, &[])?;
        fly(solver, self.landing, &mut |_, _| ())?;
        Ok((solver.time(), solver.state()))
    }

    /// The Jacobian's columns for the `absent` variables, which are the same in each call, are left
    /// zero. An invader may grow beyond any number.
    pub fn image(
        &mut self,
        state: &[f64],
        absent: &[usize],
        mut trail: Option<&mut Trail>,
    ) -> Result<Image, CycleFailure> {
        let n = state.len();
        let moved: Vec<usize> = (0..n).filter(|index| !absent.contains(index)).collect();
        self.start_from(state);
        let solver = self
            .with_tangents
            .get_or_insert_with(|| solver(&self.problem, moved.len()));
        launch(solver, &self.values, &moved)?;
        if trail.is_some() {
            solver.dense_after = 0.0;
        }
        let end = self.landing.time();
        fly(
            solver,
            self.landing,
            &mut |solver, moment| match (&mut trail, moment) {
                (Some(trail), Moment::Stepped) => trail.add_step(solver, end),
                (Some(trail), Moment::Fired) => trail.push(solver.time().min(end), &solver.state()),
                (None, _) | (_, Moment::Settled) => {}
            },
        )?;

        let mut jacobian = DMatrix::zeros(n, n);
        let tangents = tangents(solver, moved.len());
        for (&variable, tangent) in moved.iter().zip(tangents.column_iter()) {
            jacobian.set_column(variable, &tangent);
        }
        Ok(Image {
            state: solver.state(),
            jacobian,
        })
    }

    /// The Jacobian of the `absent` variables by themselves, as a product whose first factor is
    /// applied first. The tangents are kept orthonormal on the way, so that none overflows and the
    /// fastest does not swamp the rest.
    pub fn transverse_factors(
        &mut self,
        state: &[f64],
        absent: &[usize],
        tolerance: f64,
    ) -> Result<Vec<DMatrix<f64>>, CycleFailure> {
        self.start_from(state);
        let mut solver = solver(&self.problem.with_tolerance(tolerance), absent.len());
        launch(&mut solver, &self.values, absent)?;
        let block = |solver: &mut Solver| tangents(solver, absent.len()).select_rows(absent);

        let mut factors = Vec::new();
        let mut steps = 0_u32;
        fly(&mut solver, self.landing, &mut |solver, moment| {
            steps += u32::from(moment == Moment::Settled);
            if steps == STEPS_PER_FACTOR {
                steps = 0;
                let triangle = block(solver).qr().r();
                if triangle.diagonal().iter().all(|growth| growth.is_normal()) {
                    solver.divide_tangents(triangle.as_slice());
                    factors.push(triangle);
                }
            }
        })?;
        factors.push(block(&mut solver));
        Ok(factors)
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

/// Starts without dense output, and with a tangent along each of these variables.
fn launch(solver: &mut Solver, values: &[f64], moved: &[usize]) -> Result<(), CycleFailure> {
    solver.dense_after = f64::INFINITY;
    solver.start(values)?;
    for (tangent, &variable) in moved.iter().enumerate() {
        solver.add_to_tangent(tangent, unit(solver.size(), variable).as_slice());
    }
    Ok(())
}

/// As columns.
fn tangents(solver: &mut Solver, count: usize) -> DMatrix<f64> {
    let mut tangents = DMatrix::zeros(solver.size(), count);
    solver.read_tangents(tangents.as_mut_slice());
    tangents
}

fn fly(
    solver: &mut Solver,
    landing: Landing,
    watch: &mut dyn FnMut(&mut Solver, Moment),
) -> Result<(), CycleFailure> {
    let limit = match landing {
        Landing::After(period) => period * (1.0 + OVERRUN),
        Landing::AtEvent(wait) => wait,
    };
    while solver.time() < limit {
        solver.step(limit)?;
        watch(solver, Moment::Stepped);
        let has_fired = solver.settle()?.fired;
        if has_fired {
            watch(solver, Moment::Fired);
        }
        if has_fired && matches!(landing, Landing::AtEvent(_)) {
            solver.align_tangents_with_event();
            return Ok(());
        }
        watch(solver, Moment::Settled);
    }
    match landing {
        Landing::After(_) => Ok(()),
        Landing::AtEvent(_) => Err(NO_EVENT),
    }
}

const NO_EVENT: CycleFailure = CycleFailure::Unsupported(
    "the orbit meets no event, and with `when` cycles are followed from event to event",
);
