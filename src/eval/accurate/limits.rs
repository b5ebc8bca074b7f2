//! The limits in which terms may cancel, such as `exp(u)` near 1, for `sums` to try.

use super::expansion::Anchor;
use super::shape::{self, Operand, is_atom, is_smooth};
use crate::eval::{Graph, Id, Node, Op, Special};
use crate::language::Builtin::{self, Cos, Cosh, Erf, Erfc, Exp, Sin, Sinh, Sqrt, Tanh};

/// Of each kind, in one sum.
const MOST_LIMITS: usize = 8;

/// The limits worth trying: one factor at its own limit, a name at zero, or all factors that no two
/// terms share at theirs.
pub fn limits(graph: &mut Graph, terms: &[Operand]) -> Vec<Vec<Anchor>> {
    let factors: Vec<Vec<Id>> = terms
        .iter()
        .map(|term| curved_factors(graph, term.id))
        .collect();
    let mut distinct = factors.concat();
    distinct.sort_unstable();
    distinct.dedup();

    let mut limits = Vec::new();
    let mut unshared = Vec::new();
    let mut names = Vec::new();
    for factor in distinct {
        let anchors = anchors_of(graph, factor);
        // Two waves or two sigmoids are seldom at their limits together, and watching for it would
        // slow the rate.
        let may_join = !matches!(
            graph.node(factor),
            Node::Op(Op::Call(Cos | Cosh | Tanh | Erf), _)
        );
        if may_join && factors.iter().filter(|own| own.contains(&factor)).count() == 1 {
            unshared.extend(anchors.first());
        }
        limits.extend(anchors.into_iter().map(|anchor| vec![anchor]));
        let parts = shape::parts(graph, factor, is_smooth);
        names.extend(
            parts
                .into_iter()
                .filter(|&part| is_atom(graph, part, is_smooth)),
        );
    }

    limits.truncate(MOST_LIMITS);
    limits.extend(limits_at_zero(graph, names));
    if unshared.len() > 1 {
        limits.push(unshared);
    }
    limits
}

/// A limit for each name, in which it is zero.
fn limits_at_zero(graph: &Graph, mut names: Vec<Id>) -> Vec<Vec<Anchor>> {
    // Every power and exponential has a parameter at whose zero it is 1. That alone is not worth a
    // slower rate.
    if names.iter().any(|&name| graph.varies(name)) {
        names.retain(|&name| graph.varies(name));
    }
    names.sort_unstable();
    names.dedup();
    names.truncate(MOST_LIMITS);

    let at_zero = |name| Anchor {
        node: name,
        base: Id::ZERO,
        slope: name,
    };
    names.into_iter().map(|name| vec![at_zero(name)]).collect()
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
            let Some(at) = terms.iter().position(|term| term.id == Id::ONE) else {
                return Vec::new();
            };
            let unit = terms.remove(at);
            let base = if unit.is_inverse { -1.0 } else { 1.0 };
            vec![(base, shape::total(graph, terms))]
        }
        Op::Call(Exp) => vec![(1.0, graph.special(Special::ExpM1, u))],
        Op::Special(Special::ExpM1) => vec![(-1.0, graph.call(Exp, u))],
        Op::Call(Cos) => vec![(1.0, half_angle(graph, -2.0, Sin, u))],
        Op::Call(Cosh) => vec![(1.0, half_angle(graph, 2.0, Sinh, u))],
        Op::Call(Tanh | Erf) => [1.0, -1.0]
            .map(|limit| (limit, sigmoid_tail(graph, op, u, limit)))
            .to_vec(),
        Op::Special(Special::Logistic) => {
            let opposite = graph.neg(u);
            let complement = graph.special(Special::Logistic, opposite);
            vec![(1.0, graph.neg(complement))]
        }
        // Without a form of its own, a factor can still cancel where a name in it is zero.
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

/// `scale*sine(u/2)^2`, which is a cosine less 1.
fn half_angle(graph: &mut Graph, scale: f64, sine: Builtin, u: Id) -> Id {
    let half = graph.scale(0.5, u);
    let sine = graph.call(sine, half);
    let square = graph.mul(sine, sine);
    graph.scale(scale, square)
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
