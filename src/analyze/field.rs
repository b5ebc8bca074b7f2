//! A flow's rates and their exact derivatives as functions of the state, with every lagged value
//! equal to the present one, as it is at rest.
//!
//! Equilibria, nullclines and normal forms all evaluate these, so a delay equation needs no code of
//! its own there. Each function is built once for a system.

use std::sync::Arc;

use super::structure::has_factor;
use crate::eval::{Equations, Function, Graph, Id, Node, Op};
use crate::language::{Model, Time};
use crate::solve::{Map, Problem};

/// Each function takes the elapsed time and then the variables. An orbit holds the model's own
/// `t`, which `model.clock.elapsed` converts.
pub struct Field {
    pub rates: Function,
    /// The size of the terms in each rate.
    pub gross_rates: Function,
    /// The rates, then their Jacobian by columns.
    pub with_jacobian: Function,
    /// The Jacobian by the present state, a column for each lagged value, then the lags.
    pub linear_parts: Function,
    /// The variable of each lagged value.
    pub lagged: Vec<usize>,
    /// Whether a lag depends on the state.
    pub has_moving_lags: bool,
    /// Whether each variable is a factor of its own rate.
    pub is_population: Vec<bool>,
}

impl Field {
    pub fn of(problem: &Problem) -> Arc<Self> {
        let build = |equations| Self::new(Unrolled::new(problem.model(), equations));
        problem.system.derived((), build)
    }

    fn new(mut unrolled: Unrolled) -> Self {
        let time = unrolled.graph.input(0);
        let mut parts = unrolled.graph.jacobian(&unrolled.rates, &unrolled.leaves);
        // A lag is minus the time that is read at t = 0.
        let times: Vec<Id> = unrolled.lags.iter().map(|&(_, time)| time).collect();
        let times = unrolled.graph.substitute(&times, time, Id::ZERO);
        let has_moving_lags = times.iter().any(|&time| unrolled.graph.varies(time));
        parts.extend(times.into_iter().map(|time| unrolled.graph.neg(time)));
        let parts = unrolled.at_rest(&parts);

        let rates = unrolled.rates_at_rest();
        let variables = &unrolled.leaves[..rates.len()];
        let graph = &mut unrolled.graph;
        let jacobian = graph.jacobian(&rates, variables);
        let gross = graph.gross(&rates);
        let is_population = (0..rates.len())
            .map(|index| has_factor(graph, rates[index], variables[index]))
            .collect();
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
    }

    /// The second or third derivative as a multilinear form. After time, the variables and a gap
    /// for the lagged values, it takes one direction for each order, each over the variables and
    /// then the lagged values.
    pub fn form(problem: &Problem, order: usize) -> Arc<Function> {
        problem.system.derived(("form", order), |equations| {
            let mut unrolled = Unrolled::new(problem.model(), equations);
            let length = unrolled.leaves.len();
            let mut form = unrolled.rates.clone();
            for argument in 1..=order {
                let first = 1 + argument * length;
                let direction = unrolled.graph.inputs(first..first + length);
                let seeds = unrolled.leaves.iter().copied().zip(direction);
                form = unrolled.graph.derive(&form, seeds);
            }
            let form = unrolled.at_rest(&form);
            Function::new(&unrolled.graph, &form)
        })
    }
}

/// A flow's rates at rest or a map's next state, of time and the variables. `None` where a step is
/// no formula.
pub fn right_hand_side(problem: &Problem) -> Option<Function> {
    match problem.model().time() {
        Time::Continuous => Some(Field::of(problem).rates.clone()),
        Time::Discrete => Map::formulas(problem).map(|formulas| formulas.next.clone()),
    }
}

/// The rates with the lagged values still apart, as inputs after the variables.
pub struct Unrolled {
    pub graph: Graph,
    pub rates: Vec<Id>,
    /// The variables, then the lagged values.
    pub leaves: Vec<Id>,
    /// The variable and time of each lagged value.
    pub lags: Vec<(usize, Id)>,
}

impl Unrolled {
    pub fn new(model: &Model, mut equations: Equations) -> Self {
        let n = model.dimension();
        let assigned = equations.assigned(&model.rates, 0..n);
        let rates: Vec<Id> = assigned
            .into_iter()
            .map(Option::unwrap_or_default)
            .collect();

        let mut graph = equations.graph;
        let mut lags = Vec::new();
        let rates = graph.rewrite(&rates, |graph, node| {
            let Node::Op(Op::Lag(variable), [time, ..]) = node else {
                return None;
            };
            lags.push((variable as usize, time));
            Some(graph.input(n + lags.len()))
        });
        Self {
            leaves: graph.inputs(1..1 + n + lags.len()),
            graph,
            rates,
            lags,
        }
    }

    pub fn rates_at_rest(&mut self) -> Vec<Id> {
        self.at_rest(&self.rates.clone())
    }

    /// The same expressions with each lagged value replaced by the present one.
    fn at_rest(&mut self, roots: &[Id]) -> Vec<Id> {
        let first_lagged = 1 + self.rates.len();
        self.graph.rewrite(roots, |graph, node| {
            let Node::Input(input) = node else {
                return None;
            };
            let &(variable, _) = self.lags.get(input.checked_sub(first_lagged)?)?;
            Some(graph.input(1 + variable))
        })
    }
}
