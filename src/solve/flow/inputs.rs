//! Puts inputs in place of a flow's lagged values and switches, and lays the inputs out.

use super::parts::Parts;
use super::{Builder, Lag, Layout, Switch};
use crate::eval::{Graph, Id, Node, Op};

impl Builder {
    /// Also turns the held variables into parameters.
    pub(super) fn replace_lags(&mut self, parts: &mut Parts) {
        let mut lists = [
            &mut parts.rates,
            &mut parts.conditions,
            &mut parts.assignments,
            &mut parts.starts,
            &mut parts.history,
            &mut parts.shows,
            &mut parts.next,
        ];
        let held = &self.held;
        let lagged = 1 + self.flow.width;
        rewrite_all(&mut self.graph, &mut lists, |graph, node| match node {
            Node::Input(place @ 1..) if place <= held.len() => Some(held[place - 1]),
            Node::Input(place @ 1..) => Some(graph.input(place - held.len())),
            Node::Op(Op::Lag(variable), [time, ..]) => {
                let Some(flowing) = (variable as usize).checked_sub(held.len()) else {
                    return Some(held[variable as usize]);
                };
                let lag = Lag {
                    clock: position_or_push(&mut self.clock_times, time),
                    variable: flowing,
                };
                Some(graph.input(lagged + position_or_push(&mut self.flow.lags, lag)))
            }
            _ => None,
        });

        let flow = &mut self.flow;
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
        let is_nested = |time: &&Id| self.graph.uses(**time, is_lagged);
        flow.clock_rounds = 1 + self.clock_times.iter().filter(is_nested).count();
    }

    pub(super) fn replace_switches(&mut self, parts: &mut Parts) {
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
            let switch = match self.affine_in_time(argument) {
                _ if op == Op::Cell => Switch::Cell,
                Some((direction, _)) => Switch::Timed { direction },
                None => Switch::Side,
            };
            self.flow.switches.push(switch);
            self.flow.switch_terms.push(argument);
        }
    }

    /// The direction and `c`, if `id` is `±(t - c)` with `c` made of parameters alone.
    pub(super) fn affine_in_time(&mut self, id: Id) -> Option<(f64, Id)> {
        let graph = &mut self.graph;
        let time = graph.input(0);
        let held: Vec<Node> = self.held.iter().map(|&id| graph.node(id)).collect();
        let depends_on_state = |node| match node {
            Node::Input(1..) => true,
            Node::Op(Op::Side | Op::Cell, [argument, ..]) => graph.varies(argument),
            _ => held.contains(&node),
        };
        if graph.uses(id, depends_on_state) {
            return None;
        }

        let slope = graph.derive(&[id], [(time, Id::ONE)])[0];
        let direction = graph.value(slope)?;
        if direction.abs() != 1.0 {
            return None;
        }
        let at_zero = graph.substitute(&[id], time, Id::ZERO)[0];
        let offset = if direction > 0.0 {
            graph.neg(at_zero)
        } else {
            at_zero
        };
        Some((direction, offset))
    }

    /// The time at which `id` is zero, if it is linear in time and depends on no other input.
    pub(super) fn zero_in_time(&mut self, id: Id) -> Option<Id> {
        let graph = &mut self.graph;
        let time = graph.input(0);
        let slope = graph.derive(&[id], [(time, Id::ONE)])[0];
        let at_zero = graph.substitute(&[id], time, Id::ZERO)[0];
        if slope == Id::ZERO || graph.varies(slope) || graph.varies(at_zero) {
            return None;
        }
        let opposite = graph.neg(at_zero);
        Some(graph.div(opposite, slope))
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
    let places = lists.iter_mut().flat_map(|list| list.iter_mut());
    for (id, new) in places.zip(rewritten) {
        *id = new;
    }
}

fn position_or_push<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    if let Some(position) = list.iter().position(|known| *known == item) {
        return position;
    }
    list.push(item);
    list.len() - 1
}
