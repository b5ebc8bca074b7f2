//! A flow's rates and their exact derivatives, compiled once for a system and its free parameters.
//!
//! A population's law is its growth per head, which stays accurate where the population underflows.

use std::sync::Arc;

use crate::analyze::field::Unrolled;
use crate::analyze::periodic::Varied;
use crate::eval::{Function, Id};

/// What a law is differentiated by.
#[derive(Clone, Copy)]
pub enum Leaf {
    Time,
    Variable(usize),
    /// By its place in [`Laws::moving`].
    Param(usize),
}

/// Each function takes the time and then the variables.
pub struct Laws {
    pub plain: Function,
    /// The laws, and then the derivatives that `entries` lists.
    pub with_derivatives: Function,
    /// The variable and the leaf of each derivative that is not simply zero.
    pub entries: Vec<(usize, Leaf)>,
    pub is_per_head: Vec<bool>,
    /// The free parameters, and the tied ones that may follow them.
    pub moving: Vec<usize>,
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
            ..
        } = unrolled;
        let mut laws = Vec::new();
        let mut is_per_head = Vec::new();
        for (&rate, &variable) in rates.iter().zip(&variables) {
            let per_head = graph.divide_out(rate, variable);
            is_per_head.push(per_head.is_some());
            laws.push(per_head.unwrap_or(rate));
        }

        let mut leaves = vec![(Leaf::Time, graph.input(0))];
        leaves.extend(
            (0..rates.len()).map(|variable| (Leaf::Variable(variable), variables[variable])),
        );
        for (index, &param) in moving.iter().enumerate() {
            leaves.push((Leaf::Param(index), graph.param(param)));
        }
        let mut outputs = laws.clone();
        let mut entries = Vec::new();
        for (leaf, id) in leaves {
            for (variable, derivative) in
                graph.derive(&laws, [(id, Id::ONE)]).into_iter().enumerate()
            {
                if derivative != Id::ZERO {
                    entries.push((variable, leaf));
                    outputs.push(derivative);
                }
            }
        }
        Self {
            plain: Function::new(&graph, &laws),
            with_derivatives: Function::new(&graph, &outputs),
            entries,
            is_per_head,
            moving,
        }
    }
}
