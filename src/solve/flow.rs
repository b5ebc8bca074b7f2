//! The continuous part of a model, compiled for the solver.
//!
//! Lags and switches become inputs. The solver holds each switch fixed through a step, so every step
//! integrates a smooth system, and it watches the switch's argument to find where the step must end.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Problem;
use super::fused::Recipe;
use crate::eval::{Equations, Function, Graph, Id, Node, Op};
use crate::language::{Kind, Model, Trigger};

/// Which form of a model's flow to compile.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub struct Variation {
    /// Copies of the variational equations. In a generation, copy `j` is the derivative by variable `j`.
    pub tangents: usize,
    /// Adds a last component, the integral of the divergence.
    pub divergence: bool,
    pub backward: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    Side,
    Cell,
    /// A side whose argument is `direction*(t - c)`: its time is known beforehand.
    Timed {
        direction: f64,
    },
}

/// A time at which lagged values are read.
pub struct Clock {
    /// The watch that gives the time, unless the lag is constant.
    pub watch: Option<usize>,
    /// Pairs of a place in the inputs and the component that fills it.
    pub reads: Vec<(usize, usize)>,
}

pub struct Reset {
    pub trigger: Trigger,
    pub variables: Vec<usize>,
    pub values: Function,
    pub slopes: Function,
}

/// Places in the inputs that all of a flow's functions share. Time is at 0 and the components follow.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub lagged: usize,
    /// Rates of the lagged values, which the tangent of a varying lag needs.
    pub lagged_rates: usize,
    /// A direction for the `slopes` functions: of time, the variables, the lagged values, the held variables.
    pub direction: usize,
    pub modes: usize,
}

#[derive(Default)]
pub struct Flow {
    /// The number of flowing variables, of all components, and of variables that a generation holds constant.
    pub size: usize,
    pub width: usize,
    pub held: usize,
    pub tangents: usize,
    pub layout: Layout,
    /// Variables that are a factor of their own rate. `rates` gives their growth per head.
    pub logarithmic: Vec<usize>,
    pub rates: Function,
    /// What `rates` is made from, for other ways to compile it.
    pub graph: Graph,
    pub rate_terms: Vec<Id>,
    pub recipe: Option<Recipe>,
    pub gross_rates: Function,
    /// See `noise::compile`.
    pub rate_errors: OnceLock<Function>,
    pub starts: Function,
    /// The components before time 0, then the variables' rates there.
    pub history: Function,
    pub has_history: Vec<bool>,
    pub clocks: Vec<Clock>,
    /// The clock and the variable of each lagged value.
    pub lags: Vec<(usize, usize)>,
    /// How many times the clocks must be read for lags inside lags to settle.
    pub clock_rounds: usize,
    pub switches: Vec<Switch>,
    pub switch_terms: Vec<Id>,
    /// The argument of each switch, then the time of each varying clock.
    pub watches: Function,
    pub watch_slopes: Function,
    /// The lag of each clock, the time of each switch and of each event, and when the history jumps.
    pub times: Function,
    /// Whether each event's condition holds, then whether the season is over.
    pub conditions: Function,
    pub resets: Vec<Reset>,
    pub shows: Function,
    pub next: Function,
    pub next_slopes: Function,
    pub uses_time: bool,
    /// The flow is plain enough that its populations may start out as themselves; see `Stepper::take_logarithms`.
    pub may_be_direct: bool,
}

impl Flow {
    pub fn of(problem: &Problem, variation: Variation) -> Arc<Self> {
        problem.system.derived(variation, |equations| {
            Self::new(problem.model(), equations, variation)
        })
    }

    fn new(model: &Model, mut equations: Equations, variation: Variation) -> Self {
        let held = if model.kind == Kind::Generation {
            model.dimension()
        } else {
            0
        };
        let size = model.dimension() + model.seasonal.len() - held;
        let tangents = variation.tangents;
        let width = size * (1 + tangents) + usize::from(variation.divergence);
        let mut parts = Parts::lower(model, &mut equations, held..held + size);
        let mut builder = Builder {
            graph: equations.graph,
            flow: Flow {
                size,
                width,
                held,
                tangents,
                ..Flow::default()
            },
            held: Vec::new(),
            clock_times: Vec::new(),
            arguments: Vec::new(),
        };
        builder.held = (0..held)
            .map(|index| builder.graph.param(model.param_count + index))
            .collect();
        builder.replace_lags(&mut parts);
        builder.replace_switches(&mut parts);
        if variation.backward {
            parts.rates = parts
                .rates
                .iter()
                .map(|&rate| builder.graph.neg(rate))
                .collect();
        }
        builder.compile_schedule(model, &parts);
        builder.compile_rates(&parts, variation.divergence);
        builder.compile_resets(model, &parts);
        let may_be_direct = variation == Variation::default() && model.is_plain_flow();
        Flow {
            graph: builder.graph,
            switch_terms: builder.arguments,
            may_be_direct,
            ..builder.flow
        }
    }

    pub fn has_fixed_lags(&self) -> bool {
        self.clocks.iter().all(|clock| clock.watch.is_none())
    }

    /// Where the entries of each kind start in the outputs of `times`.
    pub fn switch_times(&self) -> usize {
        self.clocks.len()
    }

    pub fn event_times(&self) -> usize {
        self.switch_times() + self.switches.len()
    }

    pub fn history_jumps(&self) -> usize {
        self.event_times() + self.resets.len()
    }
}

/// The model's expressions, by role.
struct Parts {
    rates: Vec<Id>,
    conditions: Vec<Id>,
    event_times: Vec<Id>,
    assignments: Vec<Id>,
    starts: Vec<Id>,
    history: Vec<Id>,
    has_history: Vec<bool>,
    shows: Vec<Id>,
    next: Vec<Id>,
}

impl Parts {
    fn lower(model: &Model, equations: &mut Equations, flowing: Range<usize>) -> Self {
        let history = equations.assigned(&model.history, flowing.clone());
        let mut triggers = |when: bool| -> Vec<Id> {
            let wanted = model
                .events
                .iter()
                .map(|event| ((event.trigger == Trigger::When) == when).then_some(&event.term));
            wanted
                .map(|term| term.map_or(Id::ZERO, |term| equations.term(term)))
                .collect()
        };
        let (mut conditions, mut event_times) = (triggers(true), triggers(false));
        for (time, event) in event_times.iter_mut().zip(&model.events) {
            if event.trigger == Trigger::At {
                *time = equations.elapsed(*time);
            }
        }
        conditions.push(
            model
                .until
                .as_ref()
                .map_or(Id::ZERO, |term| equations.term(term)),
        );
        let next = equations.assigned(&model.next, 0..flowing.start);
        Self {
            rates: equations
                .assigned(&model.rates, flowing.clone())
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect(),
            conditions,
            event_times,
            assignments: model
                .events
                .iter()
                .flat_map(|event| &event.assignments)
                .map(|(_, term)| equations.term(term))
                .collect(),
            starts: match model.kind {
                Kind::Generation => model
                    .seasonal
                    .iter()
                    .map(|(_, term)| equations.term(term))
                    .collect(),
                _ => flowing
                    .map(|index| equations.graph.param(model.param_count + index))
                    .collect(),
            },
            has_history: history.iter().map(Option::is_some).collect(),
            history: history.into_iter().map(Option::unwrap_or_default).collect(),
            shows: model
                .shown()
                .map(|show| equations.term(&show.body))
                .collect(),
            next: next
                .into_iter()
                .enumerate()
                .map(|(index, id)| id.unwrap_or(equations.graph.input(1 + index)))
                .collect(),
        }
    }
}

/// Rewrites several lists as one, so that what they share is replaced once.
fn rewrite_all(
    graph: &mut Graph,
    lists: &mut [&mut Vec<Id>],
    replace: impl FnMut(&mut Graph, Node) -> Option<Id>,
) {
    let roots: Vec<Id> = lists.iter().flat_map(|list| list.iter().copied()).collect();
    let rewritten = graph.rewrite(&roots, replace);
    lists
        .iter_mut()
        .flat_map(|list| list.iter_mut())
        .zip(rewritten)
        .for_each(|(id, new)| *id = new);
}

fn position_or_push<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter()
        .position(|known| *known == item)
        .unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
}

struct Builder {
    graph: Graph,
    flow: Flow,
    /// Held variables are parameters of the season, so that terms made from them are hoisted.
    held: Vec<Id>,
    clock_times: Vec<Id>,
    arguments: Vec<Id>,
}

impl Builder {
    fn replace_lags(&mut self, parts: &mut Parts) {
        let Parts {
            rates,
            conditions,
            assignments,
            starts,
            history,
            shows,
            next,
            ..
        } = parts;
        let mut lists = [rates, conditions, assignments, starts, history, shows, next];
        let Self {
            graph,
            flow,
            held,
            clock_times,
            ..
        } = self;
        let lagged = 1 + flow.width;
        rewrite_all(graph, &mut lists, |graph, node| match node {
            Node::Input(place @ 1..) => Some(
                held.get(place - 1)
                    .copied()
                    .unwrap_or_else(|| graph.input(place - held.len())),
            ),
            Node::Op(Op::Lag(variable), [time, ..]) => {
                Some(held.get(variable as usize).copied().unwrap_or_else(|| {
                    let lag = (
                        position_or_push(clock_times, time),
                        variable as usize - held.len(),
                    );
                    graph.input(lagged + position_or_push(&mut flow.lags, lag))
                }))
            }
            _ => None,
        });
        let count = flow.lags.len();
        let lagged_rates = lagged + count * (1 + flow.tangents);
        let direction = lagged_rates + count;
        flow.layout = Layout {
            lagged,
            lagged_rates,
            direction,
            modes: direction + 1 + flow.size + count + flow.held,
        };
        let is_lagged = |node| matches!(node, Node::Input(place) if place >= lagged);
        flow.clock_rounds = 1 + clock_times
            .iter()
            .filter(|&&time| graph.uses(time, is_lagged))
            .count();
    }

    fn replace_switches(&mut self, parts: &mut Parts) {
        let modes = self.flow.layout.modes;
        let mut found = Vec::new();
        let mut lists = [
            &mut parts.rates,
            &mut parts.conditions,
            &mut self.clock_times,
        ];
        rewrite_all(&mut self.graph, &mut lists, |graph, node| match node {
            Node::Op(op @ (Op::Side | Op::Cell), [argument, ..]) if graph.varies(argument) => {
                found.push((op, argument));
                Some(graph.input(modes + found.len() - 1))
            }
            _ => None,
        });
        for (op, argument) in found {
            self.arguments.push(argument);
            let timed = self
                .affine_in_time(argument)
                .map(|(direction, _)| Switch::Timed { direction });
            self.flow.switches.push(if op == Op::Cell {
                Switch::Cell
            } else {
                timed.unwrap_or(Switch::Side)
            });
        }
    }

    /// The direction and `c`, if `id` is `±(t - c)` with `c` made of parameters alone.
    fn affine_in_time(&mut self, id: Id) -> Option<(f64, Id)> {
        let (time, graph) = (self.graph.input(0), &mut self.graph);
        let held: Vec<Node> = self.held.iter().map(|&id| graph.node(id)).collect();
        let is_switch = |node| matches!(node, Node::Op(Op::Side | Op::Cell, [argument, ..]) if graph.varies(argument));
        if graph.uses(id, |node| {
            matches!(node, Node::Input(1..)) || held.contains(&node) || is_switch(node)
        }) {
            return None;
        }
        let slope = graph.derive(&[id], [(time, Id::ONE)])[0];
        let direction = graph.value(slope).filter(|slope| slope.abs() == 1.0)?;
        let at_zero = graph.substitute(&[id], time, Id::ZERO)[0];
        Some((
            direction,
            if direction > 0.0 {
                graph.neg(at_zero)
            } else {
                at_zero
            },
        ))
    }

    /// The time at which `id` is zero, if it is linear in time and depends on no other input.
    fn zero_in_time(&mut self, id: Id) -> Option<Id> {
        let (time, graph) = (self.graph.input(0), &mut self.graph);
        let slope = graph.derive(&[id], [(time, Id::ONE)])[0];
        let at_zero = graph.substitute(&[id], time, Id::ZERO)[0];
        if slope == Id::ZERO || graph.varies(slope) || graph.varies(at_zero) {
            return None;
        }
        let opposite = graph.neg(at_zero);
        Some(graph.div(opposite, slope))
    }

    fn compile_schedule(&mut self, model: &Model, parts: &Parts) {
        let mut watches = self.arguments.clone();
        let mut times = Vec::new();
        let Layout { lagged, .. } = self.flow.layout;
        for (clock, time) in self.clock_times.clone().into_iter().enumerate() {
            let lag = self
                .affine_in_time(time)
                .filter(|&(direction, _)| direction > 0.0)
                .map(|(_, lag)| lag);
            times.push(lag.unwrap_or_default());
            let Flow {
                lags,
                size,
                tangents,
                ..
            } = &self.flow;
            let reads = lags
                .iter()
                .enumerate()
                .filter(|(_, lag)| lag.0 == clock)
                .flat_map(|(index, &(_, variable))| {
                    (0..=*tangents).map(move |block| {
                        (lagged + block * lags.len() + index, block * size + variable)
                    })
                });
            let clock = Clock {
                watch: lag.is_none().then_some(watches.len()),
                reads: reads.collect(),
            };
            watches.extend(clock.watch.map(|_| time));
            self.flow.clocks.push(clock);
        }
        for argument in self.arguments.clone() {
            times.push(self.affine_in_time(argument).unwrap_or_default().1);
        }
        times.extend(&parts.event_times);
        for id in self
            .graph
            .reachable(if model.has_lags { &parts.history } else { &[] })
        {
            if let Node::Op(Op::Side, [argument, ..]) = self.graph.node(id) {
                times.extend(self.zero_in_time(argument));
            }
        }
        self.flow.times = Function::new(&self.graph, &times);
        self.flow.conditions = Function::new(&self.graph, &parts.conditions);
        (self.flow.watches, self.flow.watch_slopes) = self.with_slopes(&watches);
    }

    /// A function, and its derivative in the direction that the inputs give.
    fn with_slopes(&mut self, outputs: &[Id]) -> (Function, Function) {
        let Layout {
            lagged,
            direction,
            modes,
            ..
        } = self.flow.layout;
        let graph = &mut self.graph;
        let moving = [
            graph.inputs(0..1 + self.flow.size),
            graph.inputs(lagged..lagged + self.flow.lags.len()),
            self.held.clone(),
        ];
        let seeds = moving
            .concat()
            .into_iter()
            .zip(graph.inputs(direction..modes));
        let slopes = graph.derive(outputs, seeds);
        (Function::new(graph, outputs), Function::new(graph, &slopes))
    }

    /// The seeds that carry the variables along tangent `block`, counted from 1.
    fn tangent_seeds(&mut self, block: usize) -> Vec<(Id, Id)> {
        let (flow, graph) = (&self.flow, &mut self.graph);
        let Layout {
            lagged,
            lagged_rates,
            ..
        } = flow.layout;
        let mut seeds: Vec<_> = (1..=flow.size)
            .map(|place| (graph.input(place), graph.input(place + block * flow.size)))
            .collect();
        seeds.extend(self.held.get(block - 1).map(|&held| (held, Id::ONE)));
        for (index, &(clock, _)) in flow.lags.iter().enumerate() {
            // A lag that moves with the state reads the past at a shifted time.
            let shift = graph.derive(&[self.clock_times[clock]], seeds.iter().copied())[0];
            let (rate, tangent) = (
                graph.input(lagged_rates + index),
                graph.input(lagged + block * flow.lags.len() + index),
            );
            let drift = graph.mul(rate, shift);
            seeds.push((graph.input(lagged + index), graph.add(tangent, drift)));
        }
        seeds
    }

    fn compile_rates(&mut self, parts: &Parts, divergence: bool) {
        let (mut rates, mut starts, mut history) = (
            parts.rates.clone(),
            parts.starts.clone(),
            parts.history.clone(),
        );
        for block in 1..=self.flow.tangents {
            let seeds = self.tangent_seeds(block);
            rates.extend(self.graph.derive(&parts.rates, seeds.iter().copied()));
            starts.extend(self.graph.derive(&parts.starts, seeds.iter().copied()));
            history.extend(self.graph.derive(&parts.history, seeds));
        }
        let (flow, graph) = (&mut self.flow, &mut self.graph);
        let variables = graph.inputs(1..1 + flow.size);
        flow.has_history = parts.has_history.repeat(1 + flow.tangents);
        if divergence {
            let sum =
                variables
                    .iter()
                    .zip(&parts.rates)
                    .fold(Id::ZERO, |sum, (&variable, &rate)| {
                        let term = graph.derive(&[rate], [(variable, Id::ONE)])[0];
                        graph.add(sum, term)
                    });
            rates.push(sum);
            starts.push(Id::ZERO);
            history.push(Id::ZERO);
            flow.has_history.push(false);
        }
        let time = graph.input(0);
        history.extend(graph.derive(&parts.history, [(time, Id::ONE)]));
        let mut gross = graph.gross(&rates);
        for (index, &variable) in variables.iter().enumerate() {
            if let Some(per_capita) = graph
                .divide_out(rates[index], variable)
                .filter(|&rate| rate != Id::ZERO)
            {
                flow.logarithmic.push(index);
                (rates[index], gross[index]) = (per_capita, Id::ZERO);
            }
        }
        for rate in &mut rates {
            // Every stage would wait for the division by a time scale; a product takes a quarter as long.
            if let Node::Op(Op::Div, [change, scale, _]) = graph.node(*rate)
                && graph.varies(change)
                && !graph.varies(scale)
            {
                let pace = graph.div(Id::ONE, scale);
                *rate = graph.mul(change, pace);
            }
        }
        flow.uses_time = graph.reachable(&rates).contains(&time);
        flow.rates = Function::new(graph, &rates);
        (flow.recipe, flow.rate_terms) = (Recipe::new(flow), rates);
        flow.gross_rates = Function::new(graph, &gross);
        flow.starts = Function::new(graph, &starts);
        flow.history = Function::new(graph, &history);
    }

    fn compile_resets(&mut self, model: &Model, parts: &Parts) {
        let mut remaining = &parts.assignments[..];
        for event in &model.events {
            let (own, rest) = remaining.split_at(event.assignments.len());
            remaining = rest;
            let (values, slopes) = self.with_slopes(own);
            let variables = event
                .assignments
                .iter()
                .map(|(variable, _)| variable - self.flow.held)
                .collect();
            self.flow.resets.push(Reset {
                trigger: event.trigger,
                variables,
                values,
                slopes,
            });
        }
        self.flow.shows = Function::new(&self.graph, &parts.shows);
        (self.flow.next, self.flow.next_slopes) = self.with_slopes(&parts.next);
    }
}
