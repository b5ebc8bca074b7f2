//! The compiled formulas of a plain map, and many of its orbits at once in vector lanes.

use std::sync::Arc;

use crate::eval::{Equations, Flaw, Function, Graph, Id, LANES, Lane, Lanes, Trace};
use crate::language::Model;
use crate::solve::Problem;
use crate::solve::failure::{Names, Origin};

/// Functions of the step's number and then the variables.
pub struct Formulas {
    pub next: Function,
    /// The next state, then the Jacobian by columns.
    pub with_jacobian: Function,
    pub(super) shows: Function,
    /// What `next` is made from, to trace a failure in.
    graph: Graph,
    next_terms: Vec<Id>,
}

impl Formulas {
    /// `None` unless the model is a plain map.
    pub(super) fn of(problem: &Problem) -> Option<Arc<Self>> {
        let model = problem.model();
        if !model.abilities().is_exact {
            return None;
        }
        let build = |equations| Self::new(model, equations);
        Some(problem.system.derived((), build))
    }

    fn new(model: &Model, mut equations: Equations) -> Self {
        let variables = equations.graph.inputs(1..1 + model.dimension());
        let assigned = equations.assigned(&model.next, 0..variables.len());
        let next: Vec<Id> = assigned
            .into_iter()
            .zip(&variables)
            .map(|(next, &unchanged)| next.unwrap_or(unchanged))
            .collect();
        let shows: Vec<Id> = model
            .shown()
            .map(|show| equations.term(&show.body))
            .collect();

        let graph = &mut equations.graph;
        let jacobian = graph.jacobian(&next, &variables);
        Self {
            next: Function::new(graph, &next),
            with_jacobian: Function::new(graph, &[&next[..], &jacobian].concat()),
            shows: Function::new(graph, &shows),
            graph: equations.graph,
            next_terms: next,
        }
    }

    /// Why a variable's next value is not finite, unless it merely overflows.
    pub(super) fn trace(
        &self,
        model: &Model,
        variable: usize,
        values: &[f64],
        inputs: &[f64],
    ) -> Option<Origin> {
        let term = self.next_terms[variable];
        let fault = Trace::new(&self.graph, &[term], values, inputs).fault(term)?;
        if fault.flaw == Flaw::Overflow {
            return None;
        }
        Some(Origin::Operation {
            flaw: fault.flaw,
            operands: Names::of(model, &self.graph, fault.culprit, &|input| Some(input - 1)),
        })
    }
}

/// Orbits of a plain map, one in each vector lane. Failures show only as values that are not
/// finite.
pub struct MapLanes {
    next: Lanes,
    /// The step's number, then the state.
    inputs: Vec<Lane>,
    outputs: Vec<Lane>,
}

impl MapLanes {
    /// Every lane has the problem's parameters. `None` for a generation model.
    pub fn new(problem: &Problem) -> Option<Self> {
        let size = problem.start().len();
        Some(Self {
            next: Formulas::of(problem)?.next.lanes(problem.values()),
            inputs: vec![[0.0; LANES]; 1 + size],
            outputs: vec![[0.0; LANES]; size],
        })
    }

    pub fn state(&mut self) -> &mut [Lane] {
        &mut self.inputs[1..]
    }

    pub fn step(&mut self, number: usize) {
        self.inputs[0] = [number as f64; LANES];
        self.next.eval(&self.inputs, &mut self.outputs);
        self.inputs[1..].copy_from_slice(&self.outputs);
    }
}
