//! Cancellation: terms that are equal and opposite in some limit are replaced by their distances
//! from it.

use std::f64::consts::LOG10_E;

use super::expansion::{Anchor, Expansion};
use super::limits::limits;
use super::residue::Residue;
use super::shape::{self, Operand};
use crate::eval::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::{Ln, Log10};

/// A sum or a logarithm in a form that keeps its relative accuracy near zero.
pub fn improve(graph: &mut Graph, id: Id) -> Option<Id> {
    match graph.node(id) {
        Node::Op(Op::Add | Op::Sub, _) => sum(graph, id),
        Node::Op(Op::Call(Ln), [argument, ..]) => logarithm(graph, id, argument, 1.0),
        Node::Op(Op::Call(Log10), [argument, ..]) => logarithm(graph, id, argument, LOG10_E),
        _ => None,
    }
}

fn sum(graph: &mut Graph, id: Id) -> Option<Id> {
    let typed = shape::terms(graph, id);
    let mut terms: Vec<Operand> = Vec::new();
    for &term in &typed {
        let opposite = Operand {
            is_inverse: !term.is_inverse,
            ..term
        };
        match terms.iter().position(|&earlier| earlier == opposite) {
            Some(at) => {
                terms.remove(at);
            }
            None => terms.push(term),
        }
    }

    for anchors in limits(graph, &terms) {
        while let Some(fewer) = cancel(graph, &terms, &anchors) {
            terms = fewer;
        }
    }
    (terms.len() < typed.len()).then(|| shape::total(graph, terms))
}

/// `id`, which is `scale*ln(argument)`, by `ln(1 + u)` in a limit in which the argument is 1.
fn logarithm(graph: &mut Graph, id: Id, argument: Id, scale: f64) -> Option<Id> {
    let is_sum = matches!(graph.node(argument), Node::Op(Op::Add | Op::Sub, _));
    for anchors in limits(graph, &[Operand::plain(argument)]) {
        let mut expansion = Expansion::new(graph, &anchors, Id::ONE);
        if expansion.residue(argument) != Some(Residue::ONE) {
            continue;
        }
        let Some(excess) = expansion.slope(argument) else {
            continue;
        };

        // Only `1 + u` has lost nothing of `u` where it is itself small.
        if !is_sum || expansion.anchor(argument).is_none() {
            expansion.require_near(excess);
        }
        let natural = expansion.graph.special(Special::Ln1p, excess);
        let expanded = expansion.graph.scale(scale, natural);
        return Some(expansion.choose(expanded, id));
    }
    None
}

/// The terms, with a group that cancels in this limit joined into one.
fn cancel(graph: &mut Graph, terms: &[Operand], anchors: &[Anchor]) -> Option<Vec<Operand>> {
    let mut expansion = Expansion::new(graph, anchors, Id::ONE);
    let group = cancelling_group(&mut expansion, terms)?;
    let mut changes = Vec::new();
    for &at in &group {
        let id = expansion.slope(terms[at].id)?;
        changes.push(Operand { id, ..terms[at] });
    }
    expansion.note_sum(changes.iter().map(|change| change.id));

    let typed = shape::total(expansion.graph, group.iter().map(|&at| terms[at]));
    let expanded = shape::total(expansion.graph, changes);
    let joined = Operand::plain(expansion.choose(expanded, typed));
    let others = (0..terms.len())
        .filter(|at| !group.contains(at))
        .map(|at| terms[at]);
    Some(std::iter::once(joined).chain(others).collect())
}

/// The places of terms whose bases add up to zero: any two, or a run of them.
fn cancelling_group(expansion: &mut Expansion, terms: &[Operand]) -> Option<Vec<usize>> {
    // The place, the signed base, and whether it moves, of each term whose base is not zero.
    let mut bases = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        if let Some(base) = expansion.residue(term.id)
            && base != Residue::ZERO
        {
            let signed = if term.is_inverse {
                base.negated()
            } else {
                base
            };
            bases.push((at, signed, expansion.moves(term.id)));
        }
    }

    for (first, &(start, start_base, start_moves)) in bases.iter().enumerate() {
        let mut run = vec![start];
        let mut total = start_base;
        let mut any_moves = start_moves;
        for &(at, base, moves) in &bases[first + 1..] {
            if start_base.plus(base) == Residue::ZERO && (start_moves || moves) {
                return Some(vec![start, at]);
            }
            run.push(at);
            total = total.plus(base);
            any_moves |= moves;
            if total == Residue::ZERO && any_moves {
                return Some(run);
            }
        }
    }
    None
}
