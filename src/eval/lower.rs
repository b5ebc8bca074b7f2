//! Writes a model's terms into a graph. Functions are written out, and comparisons become switches.

use std::sync::Arc;

use super::accurate::Rewriter;
use super::{Graph, Id, Node, Op};
use crate::language::{Assignment, Clock, Model, Operator, Symbol, Term};

/// A graph in which input 0 is elapsed time, input `1 + i` is variable `i`, and the model's `let`s
/// are ready.
#[derive(Clone)]
pub struct Equations {
    pub graph: Graph,
    model: Arc<Model>,
    /// As they were typed, since a `let` may hold half of what cancels.
    lets: Vec<Id>,
    rewriter: Rewriter,
}

impl Equations {
    pub fn new(model: &Arc<Model>) -> Self {
        let lets = vec![Id::ZERO; model.definitions.len()];
        let mut equations = Self {
            graph: Graph::default(),
            model: model.clone(),
            lets,
            rewriter: Rewriter::default(),
        };
        for &index in &model.definition_order {
            let definition = &model.definitions[index];
            if definition.arguments.is_none() {
                equations.lets[index] = equations.lower(&definition.body, &[]);
            }
        }

        // Every copy will ask for these, and finds them rewritten.
        for (_, term) in model.rates.iter().chain(&model.next) {
            equations.term(term);
        }
        equations
    }

    /// The term in a form that keeps its digits.
    pub fn term(&mut self, term: &Term) -> Id {
        let typed = self.lower(term, &[]);
        self.rewriter.rewrite(&mut self.graph, typed)
    }

    /// For each variable in `variables`, what `assignments` give it, if anything.
    pub fn assigned(
        &mut self,
        assignments: &[Assignment],
        variables: std::ops::Range<usize>,
    ) -> Vec<Option<Id>> {
        let mut ids = vec![None; variables.len()];
        for (variable, term) in assignments {
            ids[variable - variables.start] = Some(self.term(term));
        }
        ids
    }

    /// The elapsed time at which `t` has the value `time`.
    pub fn elapsed(&mut self, time: Id) -> Id {
        let clock = self.model.clock;
        if clock == Clock::default() {
            return time;
        }
        let origin = self.graph.constant(clock.origin);
        if clock.is_backward {
            self.graph.sub(origin, time)
        } else {
            self.graph.sub(time, origin)
        }
    }

    /// The term as it was typed.
    pub(super) fn lower(&mut self, term: &Term, arguments: &[Id]) -> Id {
        let given: Vec<Id> = term
            .children()
            .iter()
            .map(|child| self.lower(child, arguments))
            .collect();
        let graph = &mut self.graph;
        match *term {
            Term::Number(value) => graph.constant(value),
            Term::Symbol(Symbol::Time) => time(graph, self.model.clock),
            Term::Symbol(Symbol::Variable(index)) => graph.input(1 + index),
            Term::Symbol(Symbol::Param(index)) => graph.param(index),
            Term::Symbol(Symbol::Definition(index)) => self.lets[index],
            Term::Symbol(Symbol::Argument(index)) => arguments[index],
            Term::Lagged(index, _) => {
                let elapsed = self.elapsed(given[0]);
                self.graph.unary(Op::Lag(index as u32), elapsed)
            }
            Term::Builtin(builtin, _) => graph.builtin(builtin, &given),
            Term::Call(index, _) => self.inline(index, &given),
            Term::Negate(_) => graph.neg(given[0]),
            Term::Not(_) => graph.not(given[0]),
            Term::If(_) => graph.select(given[0], given[1], given[2]),
            Term::Binary(Operator::Divide, _) if self.model.guarded_division => {
                let divisor = graph.guarded(given[1]);
                graph.div(given[0], divisor)
            }
            Term::Binary(operator, _) => graph.operator(operator, given[0], given[1]),
        }
    }

    fn inline(&mut self, function: usize, given: &[Id]) -> Id {
        let body = &self.model.clone().definitions[function].body;
        let are_numbers = given.iter().all(|&id| self.graph.value(id).is_some());
        if !are_numbers {
            return self.lower(body, given);
        }

        // Numbers would be folded before anything could be rewritten, so names stand in for them
        // first: parameters with the last indices, which no model has.
        let names: Vec<Id> = (0..given.len())
            .map(|place| self.graph.param(usize::MAX - place))
            .collect();
        let general = self.lower(body, &names);
        let general = self.rewriter.rewrite(&mut self.graph, general);
        self.graph.rewrite(&[general], |_, node| match node {
            Node::Param(index) => given.get(usize::MAX - index).copied(),
            Node::Const(_) | Node::Input(_) | Node::Op(..) => None,
        })[0]
    }
}

/// The model's `t`.
fn time(graph: &mut Graph, clock: Clock) -> Id {
    let elapsed = graph.input(0);
    if clock == Clock::default() {
        return elapsed;
    }
    let origin = graph.constant(clock.origin);
    if clock.is_backward {
        graph.sub(origin, elapsed)
    } else {
        graph.add(origin, elapsed)
    }
}
