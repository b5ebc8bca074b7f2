//! The zeros of denominators that their form suggests, for `quotients` to try.

use super::expansion::{Anchor, Expansion};
use super::shape::{self, is_arithmetic, is_atom, is_smooth};
use crate::eval::{Graph, Id, IdMap, Node, Op};
use crate::language::Builtin::{Ln, Log10};

/// The names that one sum is solved for, and the roots that are tried in one expression. Both are
/// bounded so that large models stay quick.
const MOST_UNKNOWNS: usize = 4;
const MOST_ROOTS: usize = 12;

/// A denominator is zero where `unknown` has this value.
#[derive(Clone, Copy, PartialEq)]
pub struct Root {
    pub unknown: Id,
    pub value: Id,
    /// The value divides by a coefficient that might be zero.
    pub may_be_infinite: bool,
}

/// Those of each denominator.
pub type Roots = IdMap<Vec<Root>>;

impl Root {
    fn at(unknown: Id, value: Id) -> Self {
        Self {
            unknown,
            value,
            may_be_infinite: false,
        }
    }

    pub fn expand(self, graph: &mut Graph) -> Expansion<'_> {
        let step = graph.sub(self.unknown, self.value);
        let anchor = Anchor {
            node: self.unknown,
            base: self.value,
            slope: Id::ONE,
        };
        Expansion::new(graph, &[anchor], step)
    }
}

/// The zeros of the denominators in a sum or a product.
pub fn roots_within(graph: &mut Graph, id: Id, known: &mut Roots) -> Vec<Root> {
    let mut roots = Vec::new();
    for part in shape::parts(graph, id, is_arithmetic) {
        let Node::Op(Op::Div, [_, divisor, _]) = graph.node(part) else {
            continue;
        };
        let divisor = graph.unguarded(divisor).unwrap_or(divisor);
        let own = known
            .entry(divisor)
            .or_insert_with(|| roots_of(graph, divisor));
        for root in own {
            if roots.len() < MOST_ROOTS && !roots.contains(root) {
                roots.push(*root);
            }
        }
    }
    // An orbit can reach those of variables by itself.
    roots.sort_by_key(|root| !graph.varies(root.unknown));
    roots
}

/// Zeros that the form of `divisor` suggests: where a part of it is 0 or 1, or where a sum inside
/// it vanishes.
fn roots_of(graph: &mut Graph, divisor: Id) -> Vec<Root> {
    let mut roots = Vec::new();
    // From the inside out, since a name is shared with more numerators than a function of it is.
    for part in shape::parts(graph, divisor, is_smooth).into_iter().rev() {
        match graph.node(part) {
            Node::Op(Op::Add | Op::Sub, _) => roots.extend(solve(graph, part)),
            Node::Op(Op::Call(Ln | Log10), [ratio, ..])
                if let Node::Op(Op::Div, [a, b, _]) = graph.node(ratio) =>
            {
                let difference = graph.sub(a, graph.unguarded(b).unwrap_or(b));
                roots.extend(solve(graph, difference));
            }
            _ if is_atom(graph, part, is_arithmetic) => {
                roots.extend([Id::ZERO, Id::ONE].map(|value| Root::at(part, value)));
            }
            _ => {}
        }
    }
    roots.retain(|root| root.expand(graph).vanishes(divisor));
    roots
}

/// The zero of a sum, as the value of something in which it is linear.
fn solve(graph: &mut Graph, sum: Id) -> Option<Root> {
    let mut unknowns = shape::parts(graph, sum, is_arithmetic);
    unknowns.retain(|&part| is_atom(graph, part, is_arithmetic));
    unknowns.sort_by_key(|&unknown| !graph.varies(unknown));
    unknowns
        .into_iter()
        .take(MOST_UNKNOWNS)
        .filter_map(|unknown| solve_for(graph, sum, unknown))
        .min_by_key(|root| root.may_be_infinite)
}

/// `None` unless the sum is linear in `unknown`.
fn solve_for(graph: &mut Graph, sum: Id, unknown: Id) -> Option<Root> {
    let mut expansion = Root::at(unknown, Id::ZERO).expand(graph);
    let coefficient = expansion.slope(sum)?;
    if expansion.moves(coefficient) || expansion.vanishes(coefficient) {
        return None;
    }

    let rest = expansion.base(sum);
    let opposite = graph.neg(rest);
    let value = graph.div(opposite, coefficient);
    Some(Root {
        unknown,
        value,
        may_be_infinite: value != Id::ZERO && graph.value(coefficient).is_none(),
    })
}
