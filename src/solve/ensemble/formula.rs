//! A flow's rates with each population as its logarithm, in the state, in the past and in the
//! tangent.
//!
//! The tangent of a logarithm does not shrink with its population in a crash, so it needs no
//! shorter steps there.

use std::sync::Arc;

use crate::eval::{Function, Node};
use crate::language::{Builtin, Time};
use crate::solve::flow::Flow;
use crate::solve::rates::LEAST_LOGARITHM;
use crate::solve::{Problem, Variation};

/// More would not keep the lanes in cache.
const MOST_OPERATIONS: usize = 2000;

/// The inputs of `rates` are the time, the components, and for each lag its value and its tangent.
pub struct Formula {
    pub flow: Arc<Flow>,
    pub rates: Function,
    /// The number of variables.
    pub size: usize,
    /// The number of components: the variables and then any tangent.
    pub width: usize,
    pub is_population: Vec<bool>,
}

impl Formula {
    /// `None` unless the model is a small flow without switches, events or varying lags.
    pub fn of(problem: &Problem, has_tangent: bool) -> Option<Arc<Self>> {
        let flow = match problem.model().time() {
            Time::Continuous => Flow::of(problem, Variation::default()),
            Time::Discrete => return None,
        };
        let is_smooth = flow.switches.is_empty() && flow.resets.is_empty();
        if !is_smooth || !flow.has_fixed_lags() || flow.rates.cost() > MOST_OPERATIONS {
            return None;
        }
        let build = |_| Self::new(flow, has_tangent);
        Some(problem.system.derived(has_tangent, build))
    }

    fn new(flow: Arc<Flow>, has_tangent: bool) -> Self {
        let mut graph = flow.graph.clone();
        let size = flow.size;
        let width = if has_tangent { 2 * size } else { size };
        let is_population: Vec<bool> = (0..size)
            .map(|variable| flow.logarithmic.contains(&variable))
            .collect();

        let mut seeds = Vec::new();
        let mut rates = graph.rewrite(&flow.rate_terms, |graph, node| {
            let Node::Input(at @ 1..) = node else {
                return None;
            };
            let (variable, place, tangent) = match at.checked_sub(flow.layout.lagged) {
                Some(lag) => (
                    flow.lags[lag].variable,
                    1 + width + 2 * lag,
                    2 + width + 2 * lag,
                ),
                None => (at - 1, at, at + size),
            };
            let input = graph.input(place);
            seeds.push((input, graph.input(tangent)));
            Some(if is_population[variable] {
                graph.call(Builtin::Exp, input)
            } else {
                input
            })
        });
        if has_tangent {
            rates.extend(graph.derive(&rates, seeds));
        }

        Self {
            rates: Function::new(&graph, &rates),
            size,
            width,
            is_population,
            flow,
        }
    }

    pub fn encode(&self, variable: usize, value: f64) -> f64 {
        if self.is_population[variable] {
            value.ln()
        } else {
            value
        }
    }

    pub fn decode(&self, variable: usize, u: f64) -> f64 {
        if self.is_population[variable] {
            u.exp()
        } else {
            u
        }
    }

    /// The least value at which a variable enters the rates.
    pub fn floor(&self, component: usize) -> f64 {
        if self.is_population.get(component) == Some(&true) {
            LEAST_LOGARITHM
        } else {
            f64::MIN
        }
    }
}
