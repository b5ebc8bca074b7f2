//! Makes a flow's functions: its schedule, its rates with their variational equations, and its
//! events.

use super::parts::Parts;
use super::{Builder, Clock, Read, Reset};
use crate::eval::{Function, Graph, Id, Node, Op};
use crate::language::Model;
use crate::solve::stepper::Recipe;

impl Builder {
    /// The clocks, and the functions that say when a step must end.
    pub(super) fn compile_schedule(&mut self, model: &Model, parts: &Parts) {
        let mut watches = self.flow.switch_terms.clone();
        let mut times = Vec::new();
        for (clock, time) in self.clock_times.clone().into_iter().enumerate() {
            let watch = match self.affine_in_time(time) {
                Some((direction, lag)) if direction > 0.0 => {
                    times.push(lag);
                    None
                }
                _ => {
                    times.push(Id::ZERO);
                    watches.push(time);
                    Some(watches.len() - 1)
                }
            };
            let reads = self.reads_of(clock);
            self.flow.clocks.push(Clock { watch, reads });
        }

        for argument in self.flow.switch_terms.clone() {
            let affine = self.affine_in_time(argument);
            times.push(affine.map_or(Id::ZERO, |(_, time)| time));
        }
        times.extend(&parts.event_times);
        if model.abilities().uses_lags {
            for id in self.graph.reachable(&parts.history) {
                if let Node::Op(Op::Side, [argument, ..]) = self.graph.node(id) {
                    times.extend(self.zero_in_time(argument));
                }
            }
        }

        self.flow.times = Function::new(&self.graph, &times);
        self.flow.conditions = Function::new(&self.graph, &parts.conditions);
        (self.flow.watches, self.flow.watch_slopes) = self.with_slopes(&watches);
    }

    /// What a clock reads: each of its variables, and the same in every tangent.
    fn reads_of(&self, clock: usize) -> Vec<Read> {
        let flow = &self.flow;
        let mut reads = Vec::new();
        for (index, lag) in flow.lags.iter().enumerate() {
            if lag.clock == clock {
                reads.extend((0..=flow.tangents).map(|block| Read {
                    input: flow.layout.lagged + block * flow.lags.len() + index,
                    component: block * flow.size + lag.variable,
                }));
            }
        }
        reads
    }

    /// The rates, starts and history of all components.
    pub(super) fn compile_rates(&mut self, parts: &Parts, has_divergence: bool) {
        let mut rates = parts.rates.clone();
        let mut starts = parts.starts.clone();
        let mut history = parts.history.clone();
        for block in 1..=self.flow.tangents {
            let seeds = self.tangent_seeds(block);
            rates.extend(self.graph.derive(&parts.rates, seeds.iter().copied()));
            starts.extend(self.graph.derive(&parts.starts, seeds.iter().copied()));
            history.extend(self.graph.derive(&parts.history, seeds));
        }

        let flow = &mut self.flow;
        let graph = &mut self.graph;
        let variables = graph.inputs(1..1 + flow.size);
        flow.has_history = parts.has_history.repeat(1 + flow.tangents);
        if has_divergence {
            rates.push(divergence(graph, &parts.rates, &variables));
            starts.push(Id::ZERO);
            history.push(Id::ZERO);
            flow.has_history.push(false);
        }
        let time = graph.input(0);
        history.extend(graph.derive(&parts.history, [(time, Id::ONE)]));

        let mut gross = graph.gross(&rates);
        for (index, &variable) in variables.iter().enumerate() {
            if let Some(per_head) = graph.divide_out(rates[index], variable)
                && per_head != Id::ZERO
            {
                flow.logarithmic.push(index);
                rates[index] = per_head;
                gross[index] = Id::ZERO;
            }
        }
        for rate in &mut rates {
            *rate = without_final_division(graph, *rate);
        }

        flow.uses_time = graph.reachable(&rates).contains(&time);
        flow.rates = Function::new(graph, &rates);
        flow.recipe = Recipe::new(flow);
        flow.rate_terms = rates;
        flow.gross_rates = Function::new(graph, &gross);
        flow.starts = Function::new(graph, &starts);
        flow.history = Function::new(graph, &history);
    }

    /// The seeds that carry the variables along tangent `block`, counted from 1.
    fn tangent_seeds(&mut self, block: usize) -> Vec<(Id, Id)> {
        let flow = &self.flow;
        let graph = &mut self.graph;
        let mut seeds: Vec<_> = (1..=flow.size)
            .map(|place| (graph.input(place), graph.input(place + block * flow.size)))
            .collect();
        if let Some(&held) = self.held.get(block - 1) {
            seeds.push((held, Id::ONE));
        }

        let lagged = flow.layout.lagged;
        for (index, lag) in flow.lags.iter().enumerate() {
            // A lag that moves with the state reads the past at a shifted time.
            let shift = graph.derive(&[self.clock_times[lag.clock]], seeds.iter().copied())[0];
            let rate = graph.input(flow.layout.lagged_rates + index);
            let tangent = graph.input(lagged + block * flow.lags.len() + index);
            let drift = graph.mul(rate, shift);
            seeds.push((graph.input(lagged + index), graph.add(tangent, drift)));
        }
        seeds
    }

    /// The events, the `show`s and the next generation.
    pub(super) fn compile_resets(&mut self, model: &Model, parts: &Parts) {
        let mut remaining = &parts.assignments[..];
        for event in &model.events {
            let (own, rest) = remaining.split_at(event.assignments.len());
            remaining = rest;
            let (values, slopes) = self.with_slopes(own);
            let assignments = event.assignments.iter();
            let variables = assignments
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

    /// A function, and its derivative in the direction that the inputs give.
    fn with_slopes(&mut self, outputs: &[Id]) -> (Function, Function) {
        let layout = self.flow.layout;
        let graph = &mut self.graph;
        let mut moving = graph.inputs(0..1 + self.flow.size);
        moving.extend(graph.inputs(layout.lagged..layout.lagged + self.flow.lags.len()));
        moving.extend(&self.held);

        let direction = graph.inputs(layout.direction..layout.modes);
        let slopes = graph.derive(outputs, moving.into_iter().zip(direction));
        (Function::new(graph, outputs), Function::new(graph, &slopes))
    }
}

fn divergence(graph: &mut Graph, rates: &[Id], variables: &[Id]) -> Id {
    let mut sum = Id::ZERO;
    for (&rate, &variable) in rates.iter().zip(variables) {
        let term = graph.derive(&[rate], [(variable, Id::ONE)])[0];
        sum = graph.add(sum, term);
    }
    sum
}

/// Every stage would wait for the division by a time scale; a product takes a quarter as long.
fn without_final_division(graph: &mut Graph, rate: Id) -> Id {
    if let Node::Op(Op::Div, [change, scale, _]) = graph.node(rate)
        && graph.varies(change)
        && !graph.varies(scale)
    {
        let pace = graph.div(Id::ONE, scale);
        return graph.mul(change, pace);
    }
    rate
}
