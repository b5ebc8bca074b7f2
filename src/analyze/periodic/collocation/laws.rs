//! A flow's rates and their exact derivatives, compiled once for a system and its free parameters.
//!
//! A population's law is its growth per head, which stays accurate where the population underflows.

use std::sync::Arc;

use crate::analyze::field::Unrolled;
use crate::analyze::periodic::Varied;
use crate::eval::{Function, Graph, Id};

/// What a law is differentiated by.
#[derive(Clone, Copy)]
pub enum Leaf {
    /// Its logarithm, at a fixed phase.
    Period,
    Variable(usize),
    /// By its place in [`Laws::lags`].
    Lagged(usize),
    /// By its place in [`Laws::moving`].
    Param(usize),
}

/// A lagged value: its variable, and the time at which that is read.
pub struct Lag {
    pub variable: usize,
    pub time: Function,
}

/// Each function takes the time, the variables, the lagged values, and the slopes of those in time.
pub struct Laws {
    pub plain: Function,
    /// The laws, and then the derivatives that `entries` lists.
    pub with_derivatives: Function,
    /// The variable and the leaf of each derivative that is not simply zero.
    pub entries: Vec<(usize, Leaf)>,
    pub is_per_head: Vec<bool>,
    /// The free parameters, and the tied ones that may follow them.
    pub moving: Vec<usize>,
    /// Each time depends on no lagged value but those before it.
    pub lags: Vec<Lag>,
}

impl Laws {
    pub fn of(varied: &Varied) -> Arc<Self> {
        let problem = &varied.problem;
        let is_free = |param: usize| varied.params.iter().any(|&(free, _)| free == param);
        let params = 0..problem.model().param_count;
        let moving: Vec<usize> = params
            .filter(|&param| is_free(param) || problem.is_tied(param))
            .collect();
        problem.system.derived(&moving, |equations| {
            Self::new(Unrolled::new(problem.model(), equations), moving.clone())
        })
    }

    fn new(unrolled: Unrolled, moving: Vec<usize>) -> Self {
        let Unrolled {
            mut graph,
            rates,
            leaves: variables,
            lags,
        } = unrolled;
        let mut laws = Vec::new();
        let mut is_per_head = Vec::new();
        for (&rate, &variable) in rates.iter().zip(&variables) {
            let per_head = graph.divide_out(rate, variable);
            is_per_head.push(per_head.is_some());
            laws.push(per_head.unwrap_or(rate));
        }

        let (variables, lagged) = variables.split_at(rates.len());
        let mut leaves = vec![(Leaf::Period, graph.input(0))];
        leaves.extend((0..).map(Leaf::Variable).zip(variables.iter().copied()));
        leaves.extend((0..).map(Leaf::Lagged).zip(lagged.iter().copied()));
        for (index, &param) in moving.iter().enumerate() {
            leaves.push((Leaf::Param(index), graph.param(param)));
        }
        let first_slope = 1 + variables.len() + lagged.len();
        let past = |(index, &(_, time)): (usize, &(usize, Id))| Past {
            time,
            value: lagged[index],
            slope: graph.input(first_slope + index),
        };
        let past: Vec<Past> = lags.iter().enumerate().map(past).collect();

        let mut outputs = laws.clone();
        let mut entries = Vec::new();
        for (leaf, id) in leaves {
            let seeds = seeds(&mut graph, leaf, id, &past);
            for (variable, derivative) in graph.derive(&laws, seeds).into_iter().enumerate() {
                if derivative != Id::ZERO {
                    entries.push((variable, leaf));
                    outputs.push(derivative);
                }
            }
        }
        let lag = |(variable, time)| Lag {
            variable,
            time: Function::new(&graph, &[time]),
        };
        Self {
            plain: Function::new(&graph, &laws),
            with_derivatives: Function::new(&graph, &outputs),
            entries,
            is_per_head,
            moving,
            lags: lags.into_iter().map(lag).collect(),
        }
    }
}

/// A lagged value in the graph.
struct Past {
    time: Id,
    value: Id,
    slope: Id,
}

/// How the inputs move with a leaf. A lagged value slides along the profile as its phase moves.
fn seeds(graph: &mut Graph, leaf: Leaf, id: Id, past: &[Past]) -> Vec<(Id, Id)> {
    let stretches_time = matches!(leaf, Leaf::Period);
    let mut seeds = vec![(id, if stretches_time { id } else { Id::ONE })];
    for lagged in past.iter().filter(|lagged| lagged.value != id) {
        let mut shift = graph.derive(&[lagged.time], seeds.iter().copied())[0];
        if stretches_time {
            shift = graph.sub(shift, lagged.time);
        }
        seeds.push((lagged.value, graph.mul(lagged.slope, shift)));
    }
    seeds
}
