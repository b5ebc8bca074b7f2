//! What the form of a model's equations tells, whatever its kind and before any orbit is followed.
//!
//! [`Structure`] is read off the expression graph, once for each system. `amounts` judges from it
//! whether negative values mean anything.

mod amounts;

use std::sync::Arc;

pub use self::amounts::has_amounts;
use crate::eval::{Equations, Function, Graph, Id, Node, Op};
use crate::language::{Builtin, Model, Time};
use crate::solve::Problem;

/// An input of [`Structure::changes`] beyond time and the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detached {
    /// A past value of this variable.
    Lagged(usize),
    Switch,
}

pub struct Structure {
    /// Each variable's rate, or its change in one step, and then the size of the terms in each.
    /// Lagged values and switches are inputs of their own, so what holds for all inputs holds on
    /// every branch of every `if`. Empty for a generation model, whose step is no formula.
    pub changes: Function,
    pub detached: Vec<Detached>,
    /// Whether each variable has a rate or a `next`.
    pub moves: Vec<bool>,
    /// Whether each variable is a factor of its own rate or next value.
    pub is_population: Vec<bool>,
    /// Whether the equations can have corners or jumps.
    pub has_switches: bool,
    /// Whether the state is in a divisor or an exponent, as in a saturating response or in density
    /// dependence.
    has_saturation: bool,
}

impl Structure {
    pub fn of(problem: &Problem) -> Arc<Self> {
        let build = |equations| Self::new(problem.model(), equations);
        problem.system.derived((), build)
    }

    fn new(model: &Model, mut equations: Equations) -> Self {
        let n = model.dimension();
        let assignments = match model.time() {
            Time::Continuous => &model.rates,
            Time::Discrete => &model.next,
        };
        let laws = equations.assigned(assignments, 0..n);
        let moves = laws.iter().map(Option::is_some).collect();
        if model.abilities().has_seasons {
            return Self::opaque(moves);
        }

        let graph = &mut equations.graph;
        let mut changes = Vec::new();
        let mut is_population = Vec::new();
        for (law, variable) in laws.into_iter().zip(graph.inputs(1..1 + n)) {
            is_population.push(law.is_some_and(|law| has_factor(graph, law, variable)));
            changes.push(match (law, model.time()) {
                (None, _) => Id::ZERO,
                (Some(rate), Time::Continuous) => rate,
                (Some(next), Time::Discrete) => graph.sub(next, variable),
            });
        }
        let has_saturation = has_saturation(graph, &changes);
        let (changes, detached) = detach(graph, &changes, n);
        let gross = graph.gross(&changes);
        Self {
            changes: Function::new(graph, &[changes, gross].concat()),
            has_switches: detached.contains(&Detached::Switch),
            detached,
            moves,
            is_population,
            has_saturation,
        }
    }

    /// For a step that is no formula: its variables are taken for populations, and it may jump.
    fn opaque(moves: Vec<bool>) -> Self {
        Self {
            changes: Function::default(),
            detached: Vec::new(),
            is_population: vec![true; moves.len()],
            moves,
            has_switches: true,
            has_saturation: false,
        }
    }
}

/// Whether a variable is a factor of a law that is not simply zero.
pub(super) fn has_factor(graph: &mut Graph, law: Id, variable: Id) -> bool {
    law != Id::ZERO && graph.divide_out(law, variable).is_some()
}

fn has_saturation(graph: &Graph, changes: &[Id]) -> bool {
    let saturates = |&id: &Id| match graph.node(id) {
        Node::Op(Op::Div, [_, divisor, _]) => graph.varies(divisor),
        Node::Op(Op::Call(Builtin::Exp), [exponent, ..]) => graph.varies(exponent),
        _ => false,
    };
    graph.reachable(changes).iter().any(saturates)
}

/// Makes each lagged value and each switch an input, after time and the `n` variables.
fn detach(graph: &mut Graph, changes: &[Id], n: usize) -> (Vec<Id>, Vec<Detached>) {
    let mut detached = Vec::new();
    let changes = graph.rewrite(changes, |graph, node| {
        let input = match node {
            Node::Op(Op::Lag(variable), _) => Detached::Lagged(variable as usize),
            Node::Op(Op::Side | Op::Cell, [argument, ..]) if graph.varies(argument) => {
                Detached::Switch
            }
            _ => return None,
        };
        detached.push(input);
        Some(graph.input(n + detached.len()))
    });
    (changes, detached)
}

/// A size for each variable in its own unit: its start, or for a start of zero the largest of the
/// others.
pub fn start_sizes(problem: &Problem) -> Vec<f64> {
    let largest = problem.start().iter().map(|x| x.abs()).fold(0.0, f64::max);
    let stand_in = if largest > 0.0 { largest } else { 1.0 };
    let size = |&x: &f64| if x == 0.0 { stand_in } else { x.abs() };
    problem.start().iter().map(size).collect()
}
