//! Cancellation: terms that are equal and opposite in some limit are replaced by their distances from it.

use std::f64::consts::LOG10_E;

use super::expansion::{Anchor, Expansion};
use super::residue::Residue;
use super::shape::{self, Operand, is_atom, is_smooth};
use crate::eval::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::*;

/// Of each kind, in one sum.
const MOST_LIMITS: usize = 8;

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
            Some(at) => drop(terms.remove(at)),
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

fn logarithm(graph: &mut Graph, id: Id, argument: Id, scale: f64) -> Option<Id> {
    let is_sum = matches!(graph.node(argument), Node::Op(Op::Add | Op::Sub, _));
    limits(
        graph,
        &[Operand {
            id: argument,
            is_inverse: false,
        }],
    )
    .into_iter()
    .find_map(|anchors| {
        let mut expansion = Expansion::new(graph, &anchors, Id::ONE);
        if expansion.residue(argument) != Some(Residue::ONE) {
            return None;
        }
        let excess = expansion.slope(argument)?;
        // Only `1 + u` has lost nothing of `u` where it is itself small.
        if !is_sum || expansion.anchor(argument).is_none() {
            expansion.require_near(excess);
        }
        let natural = expansion.graph.special(Special::Ln1p, excess);
        let expanded = expansion.graph.scale(scale, natural);
        Some(expansion.choose(expanded, id))
    })
}

/// The terms, with a group that cancels in this limit joined into one.
fn cancel(graph: &mut Graph, terms: &[Operand], anchors: &[Anchor]) -> Option<Vec<Operand>> {
    let mut expansion = Expansion::new(graph, anchors, Id::ONE);
    let group = cancelling_group(&mut expansion, terms)?;
    let changes = group.iter().map(|&at| {
        Some(Operand {
            id: expansion.slope(terms[at].id)?,
            ..terms[at]
        })
    });
    let changes: Vec<Operand> = changes.collect::<Option<_>>()?;
    expansion.note_sum(changes.iter().map(|change| change.id));
    let typed = shape::total(expansion.graph, group.iter().map(|&at| terms[at]));
    let expanded = shape::total(expansion.graph, changes);
    let joined = Operand {
        id: expansion.choose(expanded, typed),
        is_inverse: false,
    };
    let others = (0..terms.len())
        .filter(|at| !group.contains(at))
        .map(|at| terms[at]);
    Some(std::iter::once(joined).chain(others).collect())
}

/// The places of terms whose bases add up to zero: any two, or a run of them.
fn cancelling_group(expansion: &mut Expansion, terms: &[Operand]) -> Option<Vec<usize>> {
    let signed = terms.iter().enumerate().filter_map(|(at, term)| {
        let base = expansion
            .residue(term.id)
            .filter(|&base| base != Residue::ZERO)?;
        Some((
            at,
            if term.is_inverse {
                base.negated()
            } else {
                base
            },
            expansion.moves(term.id),
        ))
    });
    let bases: Vec<(usize, Residue, bool)> = signed.collect();
    for (first, &(start, start_base, start_moves)) in bases.iter().enumerate() {
        let (mut run, mut total, mut any_moves) = (vec![start], start_base, start_moves);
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

/// The limits worth trying: one factor at its own limit, a name at zero, or all factors that no two terms share at theirs.
fn limits(graph: &mut Graph, terms: &[Operand]) -> Vec<Vec<Anchor>> {
    let factors: Vec<Vec<Id>> = terms
        .iter()
        .map(|term| curved_factors(graph, term.id))
        .collect();
    let mut distinct = factors.concat();
    distinct.sort_unstable();
    distinct.dedup();
    let (mut limits, mut unshared, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for factor in distinct {
        let anchors = anchors_of(graph, factor);
        // Two waves or two sigmoids are seldom at their limits together, and watching for it would slow the rate.
        let may_join = !matches!(
            graph.node(factor),
            Node::Op(Op::Call(Cos | Cosh | Tanh | Erf), _)
        );
        if may_join && factors.iter().filter(|own| own.contains(&factor)).count() == 1 {
            unshared.extend(anchors.first());
        }
        limits.extend(anchors.into_iter().map(|anchor| vec![anchor]));
        names.extend(
            shape::parts(graph, factor, is_smooth)
                .into_iter()
                .filter(|&part| is_atom(graph, part, is_smooth)),
        );
    }
    limits.truncate(MOST_LIMITS);
    // Every power and exponential has a parameter at whose zero it is 1. That alone is not worth a slower rate.
    if names.iter().any(|&name| graph.varies(name)) {
        names.retain(|&name| graph.varies(name));
    }
    names.sort_unstable();
    names.dedup();
    limits.extend(names.into_iter().take(MOST_LIMITS).map(|name| {
        vec![Anchor {
            node: name,
            base: Id::ZERO,
            slope: name,
        }]
    }));
    if unshared.len() > 1 {
        limits.push(unshared);
    }
    limits
}

/// The sums and functions among a term's factors, and among those of the bases of its powers.
fn curved_factors(graph: &Graph, term: Id) -> Vec<Id> {
    let factors_of = |product| {
        shape::factors(graph, product)
            .into_iter()
            .map(|factor| factor.id)
    };
    let mut found = Vec::new();
    for factor in factors_of(term) {
        found.push(factor);
        if let Node::Op(Op::Pow | Op::Call(Sqrt), [base, ..]) = graph.node(factor) {
            found.extend(factors_of(base));
        }
    }
    found.retain(|&factor| matches!(graph.node(factor), Node::Op(op, _) if is_smooth(op)));
    found
}

/// The ways to write a factor as ±1 plus something that can be small.
fn anchors_of(graph: &mut Graph, factor: Id) -> Vec<Anchor> {
    let Node::Op(op, [u, ..]) = graph.node(factor) else {
        return Vec::new();
    };
    let ways = match op {
        Op::Add | Op::Sub => {
            let mut terms = shape::terms(graph, factor);
            let unit = terms
                .iter()
                .position(|term| term.id == Id::ONE)
                .map(|at| terms.remove(at));
            unit.map(|unit| {
                (
                    if unit.is_inverse { -1.0 } else { 1.0 },
                    shape::total(graph, terms),
                )
            })
            .into_iter()
            .collect()
        }
        Op::Call(Exp) => vec![(1.0, graph.special(Special::ExpM1, u))],
        Op::Special(Special::ExpM1) => vec![(-1.0, graph.call(Exp, u))],
        Op::Call(Cos | Cosh) => {
            let (sine, scale) = if op == Op::Call(Cos) {
                (Sin, -2.0)
            } else {
                (Sinh, 2.0)
            };
            let half = graph.scale(0.5, u);
            let sine = graph.call(sine, half);
            let square = graph.mul(sine, sine);
            vec![(1.0, graph.scale(scale, square))]
        }
        Op::Call(Tanh | Erf) => [1.0, -1.0]
            .map(|limit| (limit, sigmoid_tail(graph, op, u, limit)))
            .to_vec(),
        Op::Special(Special::Logistic) => {
            let opposite = graph.neg(u);
            let complement = graph.special(Special::Logistic, opposite);
            vec![(1.0, graph.neg(complement))]
        }
        _ => Vec::new(),
    };
    ways.into_iter()
        .map(|(base, slope)| Anchor {
            node: factor,
            base: graph.constant(base),
            slope,
        })
        .collect()
}

/// `tanh(u)` or `erf(u)`, less its limit of 1 or -1.
fn sigmoid_tail(graph: &mut Graph, op: Op, u: Id, limit: f64) -> Id {
    if op == Op::Call(Erf) {
        let outward = graph.scale(limit, u);
        let tail = graph.call(Erfc, outward);
        return graph.scale(-limit, tail);
    }
    let inward = graph.scale(-2.0 * limit, u);
    let tail = graph.special(Special::Logistic, inward);
    graph.scale(-2.0 * limit, tail)
}
