//! A flow's rates and their derivatives as functions of the state, with every lagged value equal to the present one.

use std::sync::Arc;

use crate::eval::{Equations, Function, Graph, Id, Node, Op};
use crate::language::Model;
use crate::solve::Problem;

/// Each function takes time and then the variables.
pub struct Field {
    pub rates: Function,
    pub gross_rates: Function,
    /// The rates, then their Jacobian by columns.
    pub with_jacobian: Function,
    /// The Jacobian by the present state, a column for each lagged value, then the lags.
    pub linear_parts: Function,
    /// The variable of each lagged value.
    pub lagged: Vec<usize>,
    pub has_moving_lags: bool,
    /// Whether each variable is a factor of its own rate.
    pub is_population: Vec<bool>,
}

/// The rates with the lagged values still apart, as inputs after the variables.
pub struct Unrolled {
    pub graph: Graph,
    rates: Vec<Id>,
    /// The variables, then the lagged values.
    leaves: Vec<Id>,
    /// The variable and time of each lagged value.
    lags: Vec<(usize, Id)>,
}

impl Unrolled {
    pub fn new(model: &Model, mut equations: Equations) -> Self {
        let n = model.dimension();
        let rates: Vec<Id> = equations
            .assigned(&model.rates, 0..n)
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect();
        let mut graph = equations.graph;
        let mut lags = Vec::new();
        let rates = graph.rewrite(&rates, |graph, node| match node {
            Node::Op(Op::Lag(variable), [time, ..]) => {
                lags.push((variable as usize, time));
                Some(graph.input(n + lags.len()))
            }
            _ => None,
        });
        Self {
            leaves: graph.inputs(1..1 + n + lags.len()),
            graph,
            rates,
            lags,
        }
    }

    fn at_rest(&mut self, roots: &[Id]) -> Vec<Id> {
        let first_lagged = 1 + self.rates.len();
        self.graph.rewrite(roots, |graph, node| match node {
            Node::Input(place) => place
                .checked_sub(first_lagged)
                .and_then(|lag| self.lags.get(lag))
                .map(|lag| graph.input(1 + lag.0)),
            _ => None,
        })
    }

    pub fn rates_at_rest(&mut self) -> Vec<Id> {
        self.at_rest(&self.rates.clone())
    }
}

impl Field {
    pub fn of(problem: &Problem) -> Arc<Self> {
        problem.system.derived((), |equations| {
            let mut unrolled = Unrolled::new(problem.model(), equations);
            let variables = unrolled.leaves[..unrolled.rates.len()].to_vec();
            let time = unrolled.graph.input(0);
            let mut parts = unrolled.graph.jacobian(&unrolled.rates, &unrolled.leaves);
            let times: Vec<Id> = unrolled.lags.iter().map(|&(_, time)| time).collect();
            let times = unrolled.graph.substitute(&times, time, Id::ZERO);
            let has_moving_lags = times.iter().any(|&time| unrolled.graph.varies(time));
            parts.extend(times.into_iter().map(|time| unrolled.graph.neg(time)));
            let (parts, rates) = (unrolled.at_rest(&parts), unrolled.rates_at_rest());
            let graph = &mut unrolled.graph;
            let (jacobian, gross) = (graph.jacobian(&rates, &variables), graph.gross(&rates));
            let is_population = |(&rate, &variable): (&Id, &Id)| {
                rate != Id::ZERO && graph.divide_out(rate, variable).is_some()
            };
            let is_population = rates.iter().zip(&variables).map(is_population).collect();
            Self {
                rates: Function::new(graph, &rates),
                gross_rates: Function::new(graph, &gross),
                with_jacobian: Function::new(graph, &[rates, jacobian].concat()),
                linear_parts: Function::new(graph, &parts),
                lagged: unrolled
                    .lags
                    .iter()
                    .map(|&(variable, _)| variable)
                    .collect(),
                has_moving_lags,
                is_population,
            }
        })
    }

    /// The second or third derivative as a multilinear form. After time, the variables and a gap for the lagged
    /// values, it takes one direction for each order, each over the variables and then the lagged values.
    pub fn form(problem: &Problem, order: usize) -> Arc<Function> {
        problem.system.derived(("form", order), |equations| {
            let mut unrolled = Unrolled::new(problem.model(), equations);
            let length = unrolled.leaves.len();
            let mut form = unrolled.rates.clone();
            for direction in 1..=order {
                let seeds = unrolled
                    .graph
                    .inputs(1 + direction * length..1 + (direction + 1) * length);
                form = unrolled
                    .graph
                    .derive(&form, unrolled.leaves.iter().copied().zip(seeds));
            }
            let form = unrolled.at_rest(&form);
            Function::new(&unrolled.graph, &form)
        })
    }
}
