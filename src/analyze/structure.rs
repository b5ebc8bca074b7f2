//! What the form of a model's equations tells, whatever its kind and before any orbit is followed.

use std::sync::Arc;

use super::field::Field;
use crate::eval::{Equations, Function, Id, Node, Op};
use crate::language::{Builtin, Kind, Model};
use crate::solve::{Map, Problem};

/// An input of [`Structure::changes`] beyond time and the variables.
#[derive(Clone, Copy)]
pub enum Detached {
    /// A past value of this variable.
    Lagged(usize),
    Switch,
}

pub struct Structure {
    /// Each variable's rate, or its change in one step, and then the size of the terms in each. Lagged values and
    /// switches are inputs of their own, so what holds for all inputs holds on every branch of every `if`.
    /// Empty for a generation model, whose step is no formula.
    pub changes: Function,
    pub detached: Vec<Detached>,
    /// Whether each variable has a rate or a `next`.
    pub moves: Vec<bool>,
    /// Whether each variable is a factor of its own rate or next value.
    pub is_population: Vec<bool>,
    /// Whether the equations can have corners or jumps.
    pub has_switches: bool,
    /// Whether the state is in a divisor or an exponent, as in a saturating response or in density dependence.
    has_saturation: bool,
}

impl Structure {
    pub fn of(problem: &Problem) -> Arc<Self> {
        problem
            .system
            .derived((), |equations| Self::new(problem.model(), equations))
    }

    fn new(model: &Model, mut equations: Equations) -> Self {
        let n = model.dimension();
        let laws = if model.is_discrete() {
            &model.next
        } else {
            &model.rates
        };
        let laws = equations.assigned(laws, 0..n);
        let moves = laws.iter().map(Option::is_some).collect();
        if model.kind == Kind::Generation {
            let (changes, detached) = Default::default();
            return Self {
                changes,
                detached,
                moves,
                is_population: vec![true; n],
                has_switches: true,
                has_saturation: false,
            };
        }
        let graph = &mut equations.graph;
        let variables = graph.inputs(1..1 + n);
        let mut changes = Vec::new();
        let mut is_population = Vec::new();
        for (law, &variable) in laws.into_iter().zip(&variables) {
            is_population.push(
                law.is_some_and(|law| law != Id::ZERO && graph.divide_out(law, variable).is_some()),
            );
            changes.push(match law {
                Some(next) if model.is_discrete() => graph.sub(next, variable),
                Some(rate) => rate,
                None => Id::ZERO,
            });
        }
        let saturates = |&id: &Id| match graph.node(id) {
            Node::Op(Op::Div, [_, inner, _]) | Node::Op(Op::Call(Builtin::Exp), [inner, ..]) => {
                graph.varies(inner)
            }
            _ => false,
        };
        let has_saturation = graph.reachable(&changes).iter().any(saturates);
        let mut detached = Vec::new();
        let changes = graph.rewrite(&changes, |graph, node| {
            match node {
                Node::Op(Op::Lag(variable), _) => {
                    detached.push(Detached::Lagged(variable as usize))
                }
                Node::Op(Op::Side | Op::Cell, [argument, ..]) if graph.varies(argument) => {
                    detached.push(Detached::Switch)
                }
                _ => return None,
            }
            Some(graph.input(n + detached.len()))
        });
        let gross = graph.gross(&changes);
        Self {
            changes: Function::new(graph, &[changes, gross].concat()),
            has_switches: detached
                .iter()
                .any(|input| matches!(input, Detached::Switch)),
            detached,
            moves,
            is_population,
            has_saturation,
        }
    }
}

/// A size for each variable in its own unit: its start, or for a start of zero the largest of the others.
pub fn start_sizes(problem: &Problem) -> Vec<f64> {
    let largest = problem
        .start()
        .iter()
        .fold(0.0, |largest: f64, x| largest.max(x.abs()));
    let stand_in = if largest > 0.0 { largest } else { 1.0 };
    problem
        .start()
        .iter()
        .map(|&x| if x == 0.0 { stand_in } else { x.abs() })
        .collect()
}

/// Whether the variables are amounts of something, so that negative values mean nothing.
///
/// They start at zero or above and no rate takes one below zero. `x' = 1 + x - x^3` passes that test too, so the
/// model must also look the part: it has a population, a saturating term or a conserved total.
pub fn has_amounts(problem: &Problem) -> bool {
    let structure = Structure::of(problem);
    let looks_the_part = || {
        structure.is_population.contains(&true)
            || structure.has_saturation
            || super::totals::Totals::of(problem).shared().next().is_some()
    };
    problem.start().iter().all(|&x| x >= 0.0) && looks_the_part() && stays_nonnegative(problem)
}

/// Samples the rates where one variable is zero, or a map's next values, over six orders of magnitude.
fn stays_nonnegative(problem: &Problem) -> bool {
    const SAMPLES_PER_VARIABLE: usize = 24;
    const MOST_SAMPLES: usize = 200;
    let is_flow = !problem.model().is_discrete();
    let function = match Map::formulas(problem) {
        Some(formulas) => formulas.next.clone(),
        None if is_flow => Field::of(problem).rates.clone(),
        None => return true,
    };
    let sizes = start_sizes(problem);
    let n = sizes.len();
    let mut evaluator = function.evaluator(problem.values());
    let mut random = fastrand::Rng::with_seed(1);
    let factors: [f64; 32] = std::array::from_fn(|_| 1e6f64.powf(random.f64() - 0.5));
    let mut inputs = vec![0.0; 1 + n];
    let mut outputs = vec![0.0; n];
    (0..(SAMPLES_PER_VARIABLE * n).min(MOST_SAMPLES.max(n))).all(|sample| {
        let variable = sample % n;
        inputs[0] = 100.0 * random.f64();
        for (input, size) in inputs[1..].iter_mut().zip(&sizes) {
            *input = size * factors[random.usize(..factors.len())];
        }
        if is_flow {
            inputs[1 + variable] = 0.0;
        }
        evaluator.eval(&inputs, &mut outputs);
        outputs[variable] >= 0.0 || outputs[variable].is_nan()
    })
}
