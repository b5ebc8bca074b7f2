//! Writes a model's terms into a graph.

use std::sync::Arc;

use super::accurate::Rewriter;
use super::{Graph, Id, Node, Op};
use crate::language::{Assignment, Builtin, Clock, Model, Operator, Symbol, Term};

/// A graph in which input 0 is elapsed time, input `1 + i` is variable `i`, and the model's `let`s are ready.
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
        for &index in model
            .definition_order
            .iter()
            .filter(|&&index| model.definitions[index].arguments.is_none())
        {
            equations.lets[index] = equations.lower(&model.definitions[index].body, &[]);
        }
        // Every copy will ask for these, and finds them rewritten.
        for (_, term) in model.rates.iter().chain(&model.next) {
            equations.term(term);
        }
        equations
    }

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
            Term::Builtin(builtin, _) => call(graph, builtin, &given),
            Term::Call(index, _) => self.inline(index, &given),
            Term::Negate(_) => graph.neg(given[0]),
            Term::Not(_) => not(graph, given[0]),
            Term::If(_) => graph.select(given[0], given[1], given[2]),
            Term::Binary(Operator::Divide, _) if self.model.guarded_division => {
                let divisor = graph.guarded(given[1]);
                graph.div(given[0], divisor)
            }
            Term::Binary(operator, _) => binary(graph, operator, given[0], given[1]),
        }
    }

    fn inline(&mut self, function: usize, given: &[Id]) -> Id {
        let body = &self.model.clone().definitions[function].body;
        if given
            .iter()
            .any(|&argument| self.graph.value(argument).is_none())
        {
            return self.lower(body, given);
        }
        // Numbers would be folded before anything could be rewritten, so names stand in for them first.
        let names: Vec<Id> = (0..given.len())
            .map(|place| self.graph.param(usize::MAX - place))
            .collect();
        let general = self.lower(body, &names);
        let general = self.rewriter.rewrite(&mut self.graph, general);
        self.graph.rewrite(&[general], |_, node| match node {
            Node::Param(index) => given.get(usize::MAX - index).copied(),
            _ => None,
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

fn not(graph: &mut Graph, a: Id) -> Id {
    graph.binary(Op::Equal, a, Id::ZERO)
}

fn binary(graph: &mut Graph, operator: Operator, a: Id, b: Id) -> Id {
    let negated = |graph: &mut Graph, opposite| {
        let holds = binary(graph, opposite, a, b);
        not(graph, holds)
    };
    match operator {
        Operator::Add => graph.add(a, b),
        Operator::Subtract => graph.sub(a, b),
        Operator::Multiply => graph.mul(a, b),
        Operator::Divide => graph.div(a, b),
        Operator::Power => graph.binary(Op::Pow, a, b),
        Operator::Less | Operator::Greater | Operator::Equal => {
            // One order of subtraction, so that all comparisons of a with b share a switch.
            let difference = graph.sub(a.max(b), a.min(b));
            let side = graph.unary(Op::Side, difference);
            match operator {
                Operator::Equal => not(graph, side),
                _ if (operator == Operator::Less) == (a > b) => {
                    graph.binary(Op::Less, side, Id::ZERO)
                }
                _ => graph.binary(Op::Less, Id::ZERO, side),
            }
        }
        Operator::LessOrEqual => negated(graph, Operator::Greater),
        Operator::GreaterOrEqual => negated(graph, Operator::Less),
        Operator::NotEqual => negated(graph, Operator::Equal),
        Operator::And | Operator::Or => {
            let second = graph.select(b, Id::ONE, Id::ZERO);
            if operator == Operator::And {
                graph.select(a, second, Id::ZERO)
            } else {
                graph.select(a, Id::ONE, second)
            }
        }
    }
}

fn call(graph: &mut Graph, builtin: Builtin, given: &[Id]) -> Id {
    let a = given[0];
    match builtin {
        Builtin::Sign => graph.unary(Op::Side, a),
        Builtin::Floor => graph.unary(Op::Cell, a),
        Builtin::Step => binary(graph, Operator::GreaterOrEqual, a, Id::ZERO),
        Builtin::Abs => {
            let (is_negative, opposite) =
                (binary(graph, Operator::Less, a, Id::ZERO), graph.neg(a));
            graph.select(is_negative, opposite, a)
        }
        Builtin::Ceil => {
            let opposite = graph.neg(a);
            let floor = graph.unary(Op::Cell, opposite);
            graph.sub(Id::ZERO, floor)
        }
        Builtin::Mod => {
            let ratio = graph.div(a, given[1]);
            let whole = graph.unary(Op::Cell, ratio);
            let taken = graph.mul(given[1], whole);
            graph.sub(a, taken)
        }
        Builtin::Min | Builtin::Max => given[1..].iter().fold(a, |best, &other| {
            let beats = if builtin == Builtin::Min {
                Operator::Less
            } else {
                Operator::Greater
            };
            let wins = binary(graph, beats, other, best);
            graph.select(wins, other, best)
        }),
        _ => graph.binary(
            Op::Call(builtin),
            a,
            given.get(1).copied().unwrap_or(Id::ZERO),
        ),
    }
}
