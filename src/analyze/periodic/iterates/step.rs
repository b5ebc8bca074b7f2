//! The step from one point of a ring to the next, at one set of parameters.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::flight::{Flight, Landing};
use super::trail::Trail;
use crate::analyze::cycle::CycleFailure;
use crate::analyze::forcing::{Forcing, ForcingError};
use crate::analyze::periodic::NO_PERIOD;
use crate::eval::{Function, Id};
use crate::language::Time;
use crate::solve::{Map, Problem};

/// What a step is.
#[derive(Clone)]
pub enum Stepping {
    /// A map's own. Its forcing repeats after this many.
    Map { period: usize },
    /// The flow over one period of its forcing.
    Strobe(Forcing),
    /// The flow from just after one event to just after the next, on cycles of about this period.
    Return { period: f64 },
}

impl Stepping {
    pub fn of(problem: &Problem, rough_period: f64) -> Result<Self, CycleFailure> {
        match (problem.model().time(), Forcing::of(problem)) {
            (Time::Discrete, Err(ForcingError::Unforced)) => Ok(Self::Map { period: 1 }),
            (Time::Discrete, Ok(forcing)) => {
                let period = forcing.period(problem.values()).or(Err(NO_PERIOD))?;
                Ok(Self::Map {
                    period: period as usize,
                })
            }
            (Time::Continuous, Err(ForcingError::Unforced)) => Ok(Self::Return {
                period: rough_period,
            }),
            (Time::Continuous, Ok(forcing)) => Ok(Self::Strobe(forcing)),
            (_, Err(_)) => Err(NO_PERIOD),
        }
    }

    /// The number of a ring's points is a multiple of this.
    pub fn least_count(&self) -> usize {
        match *self {
            Self::Map { period } => period,
            Self::Strobe(_) | Self::Return { .. } => 1,
        }
    }
}

pub struct Step {
    problem: Problem,
    engine: Engine,
}

enum Engine {
    Map(Box<Map>),
    Flight(Box<Flight>),
}

/// Where a step ends, and the derivatives of that by where it began.
pub struct Image {
    pub state: Vec<f64>,
    pub jacobian: DMatrix<f64>,
}

impl Step {
    pub fn new(problem: Problem, stepping: &Stepping) -> Result<Self, CycleFailure> {
        let flight = |landing| Engine::Flight(Box::new(Flight::new(&problem, landing)));
        let engine = match stepping {
            Stepping::Map { .. } => Engine::Map(Box::new(Map::new(&problem))),
            Stepping::Strobe(forcing) => {
                let period = forcing.period(problem.values()).or(Err(NO_PERIOD))?;
                flight(Landing::After(period))
            }
            Stepping::Return { period } => flight(Landing::at_event(*period)),
        };
        Ok(Self { problem, engine })
    }

    /// Takes other values of the parameters, but keeps the period.
    pub fn bind(&mut self, values: &[f64]) {
        match &mut self.engine {
            Engine::Map(map) => map.bind(values),
            Engine::Flight(flight) => flight.bind(values),
        }
    }

    /// From the point of this index.
    pub fn next(&mut self, index: usize, state: &[f64]) -> Result<Vec<f64>, CycleFailure> {
        match &mut self.engine {
            Engine::Map(map) => {
                let mut state = state.to_vec();
                map.step(index as f64, &mut state)?;
                Ok(state)
            }
            Engine::Flight(flight) => flight.next(state),
        }
    }

    /// The same with derivatives, at least by the variables that are not `absent`. The way there is
    /// added to `trail`.
    pub fn image(
        &mut self,
        index: usize,
        state: &[f64],
        absent: &[usize],
        trail: Option<&mut Trail>,
    ) -> Result<Image, CycleFailure> {
        match &mut self.engine {
            Engine::Map(map) => {
                let mut jacobian = DMatrix::zeros(state.len(), state.len());
                let mut state = state.to_vec();
                map.step_with_jacobian(index as f64, &mut state, jacobian.as_mut_slice())?;
                if let Some(trail) = trail {
                    trail.push(1.0, &state);
                }
                Ok(Image { state, jacobian })
            }
            Engine::Flight(flight) => flight.image(state, absent, trail),
        }
    }

    /// The Jacobian among the `absent` variables, as a product whose first factor is applied first.
    /// A flight takes it to this tolerance.
    pub fn transverse_factors(
        &mut self,
        index: usize,
        state: &[f64],
        absent: &[usize],
        tolerance: f64,
    ) -> Result<Vec<DMatrix<f64>>, CycleFailure> {
        if let Engine::Flight(flight) = &mut self.engine {
            return flight.transverse_factors(state, absent, tolerance);
        }
        let jacobian = self.image(index, state, absent, None)?.jacobian;
        Ok(vec![jacobian.select_rows(absent).select_columns(absent)])
    }

    /// How far the step from `state`, which ends at `next`, moves with the slight change of
    /// parameters from this one to `beside`. For formulas it is exactly linear in that change.
    pub fn shift_to(
        &self,
        beside: &mut Self,
        index: usize,
        state: &[f64],
        next: &[f64],
    ) -> Result<Vec<f64>, CycleFailure> {
        if !self.problem.model().abilities().is_exact {
            let moved = beside.next(index, state)?;
            return Ok(moved.iter().zip(next).map(|(to, from)| to - from).collect());
        }

        let values = self.problem.values();
        let change = |param: usize| beside.problem.values()[param] - values[param];
        let params = 0..self.problem.model().param_count;
        let moving: Vec<usize> = params.filter(|&param| change(param) != 0.0).collect();
        let mut inputs = [&[index as f64], state].concat();
        inputs.extend(moving.iter().copied().map(change));
        let mut shift = vec![0.0; state.len()];
        let slopes = slopes_by(&self.problem, &moving);
        slopes.evaluator(values).eval(&inputs, &mut shift);
        Ok(shift)
    }
}

/// The derivative of a map's formulas along a direction in these parameters. The direction follows
/// the step's number and the state in its inputs.
fn slopes_by(problem: &Problem, params: &[usize]) -> Arc<Function> {
    let model = problem.model();
    let n = model.dimension();
    let key = ("slopes of a map", params);
    problem.system.derived(key, |mut equations| {
        let next = equations.assigned(&model.next, 0..n);
        let next: Vec<Id> = next.into_iter().map(Option::unwrap_or_default).collect();
        let graph = &mut equations.graph;
        let direction = graph.inputs(1 + n..1 + n + params.len());
        let moving: Vec<Id> = params.iter().map(|&param| graph.param(param)).collect();
        let slopes = graph.derive(&next, moving.into_iter().zip(direction));
        Function::new(graph, &slopes)
    })
}
