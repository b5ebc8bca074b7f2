//! All in a model that may depend on time in the long run, and the periods that its form shows.

use std::sync::Arc;

use super::course::{Course, Repeats};
use crate::eval::{Equations, Id, Node, Op};
use crate::language::{Model, Time, Trigger};
use crate::solve::Problem;

pub struct Terms {
    pub time: Time,
    /// Each after its operands, whose places here go with it.
    nodes: Vec<(Node, [usize; 3])>,
    roots: Roots<usize>,
}

pub struct Roots<T> {
    /// The rates, or a map's next values.
    pub laws: Vec<T>,
    /// The conditions and the right sides of the events that recur.
    pub events: Vec<T>,
    /// Of each `every`.
    intervals: Vec<T>,
    stated: Option<T>,
}

/// The terms at one set of parameters.
pub struct Reading {
    time: Time,
    laws: Repeats,
    events: Repeats,
    /// Probes could miss a pulse that `mod` or `floor` cuts out, and do not see a lag change.
    can_be_probed: bool,
    pub intervals: Vec<f64>,
    pub stated: Option<f64>,
}

impl Roots<Id> {
    pub fn of(model: &Model, equations: &mut Equations) -> Self {
        let laws = model.rates.iter().chain(&model.next);
        let mut roots = Self {
            laws: laws.map(|(_, law)| equations.term(law)).collect(),
            events: Vec::new(),
            intervals: Vec::new(),
            stated: model.period.as_ref().map(|term| equations.term(term)),
        };
        for event in &model.events {
            match event.trigger {
                Trigger::At => continue,
                Trigger::When => roots.events.push(equations.term(&event.term)),
                Trigger::Every => roots.intervals.push(equations.term(&event.term)),
            }
            for (_, value) in &event.assignments {
                roots.events.push(equations.term(value));
            }
        }
        roots
    }
}

impl Terms {
    pub fn of(problem: &Problem) -> Arc<Self> {
        let build = |equations| Self::new(problem.model(), equations);
        problem.system.derived((), build)
    }

    fn new(model: &Model, mut equations: Equations) -> Self {
        let roots = Roots::of(model, &mut equations);
        let mut nodes = Vec::new();
        let mut places = |ids: &[Id]| {
            equations.graph.fold(ids, |graph, id, operands| {
                nodes.push((graph.node(id), operands));
                nodes.len() - 1
            })
        };
        // The laws come first, so that `read` can tell which nodes are theirs.
        let roots = Roots {
            laws: places(&roots.laws),
            events: places(&roots.events),
            intervals: places(&roots.intervals),
            stated: places(roots.stated.as_slice()).pop(),
        };
        Self {
            time: model.time(),
            nodes,
            roots,
        }
    }

    pub fn read(&self, values: &[f64]) -> Reading {
        let mut courses: Vec<Course> = Vec::with_capacity(self.nodes.len());
        for &(node, operands) in &self.nodes {
            courses.push(match node {
                Node::Const(bits) => Course::Constant(f64::from_bits(bits)),
                Node::Param(index) => Course::Constant(values[index]),
                Node::Input(0) => Course::TIME,
                Node::Input(_) => Course::STATE,
                Node::Op(op, _) => Course::of(op, operands.map(|place| courses[place])),
            });
        }

        let repeats = |places: &[usize]| {
            let each = places.iter().map(|&place| courses[place].repeats());
            each.fold(Repeats::Always, Repeats::and)
        };
        let hides_from_probes = |place: usize| {
            matches!(self.nodes[place].0, Node::Op(Op::Cell | Op::Lag(_), _))
                && courses[place].rest() != Repeats::Always
        };
        let nodes_of_laws = self.roots.laws.iter().max().map_or(0, |last| last + 1);
        let value = |&place: &usize| courses[place].value();
        Reading {
            time: self.time,
            laws: repeats(&self.roots.laws),
            events: repeats(&self.roots.events),
            can_be_probed: !(0..nodes_of_laws).any(hides_from_probes),
            intervals: self.roots.intervals.iter().map(value).collect(),
            stated: self.roots.stated.as_ref().map(value),
        }
    }
}

impl Reading {
    /// That of the rates, if probes can tell whether half of it would do.
    pub fn probed_period(&self) -> Option<f64> {
        match self.time {
            Time::Continuous if self.can_be_probed => self.laws.period(),
            Time::Continuous | Time::Discrete => None,
        }
    }

    /// Of the whole model, with that of its laws halved or not.
    pub fn period(&self, is_halved: bool) -> Option<f64> {
        let laws = match self.laws {
            Repeats::After(whole) if is_halved => Repeats::After(whole / 2.0),
            laws => laws,
        };
        let pulses = self.intervals.iter().copied().map(Repeats::After);
        let all = pulses.fold(laws.and(self.events), Repeats::and);
        match self.time {
            Time::Continuous => all.period(),
            Time::Discrete if all == Repeats::Always => None,
            Time::Discrete => all.and(Repeats::After(1.0)).period().map(f64::round),
        }
    }
}
