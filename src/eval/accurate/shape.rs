//! The terms, factors and parts of an expression. Each search is bounded, so that large models stay
//! quick.

use crate::eval::{Graph, Id, Node, Op};

/// Of terms in a sum and of factors in a product. Any others stay together as one.
const MOST_OPERANDS: usize = 24;
/// Of the nodes that [`parts`] lists.
const MOST_PARTS: usize = 60;

/// A term of a sum or a factor of a product.
#[derive(Clone, Copy, PartialEq)]
pub struct Operand {
    pub id: Id,
    /// It is subtracted, or it divides.
    pub is_inverse: bool,
}

impl Operand {
    /// One that is added, or that multiplies.
    pub fn plain(id: Id) -> Self {
        Self {
            id,
            is_inverse: false,
        }
    }
}

pub fn terms(graph: &Graph, sum: Id) -> Vec<Operand> {
    flatten(graph, sum, Op::Add, Op::Sub)
}

/// Up to their signs.
pub fn factors(graph: &Graph, product: Id) -> Vec<Operand> {
    flatten(graph, product, Op::Mul, Op::Div)
}

fn flatten(graph: &Graph, root: Id, operation: Op, inverse: Op) -> Vec<Operand> {
    let mut found = Vec::new();
    let mut pending = vec![Operand::plain(root)];
    while let Some(Operand { id, is_inverse }) = pending.pop() {
        let has_room = found.len() + pending.len() < MOST_OPERANDS;
        match graph.node(id) {
            Node::Op(op, [a, b, _]) if has_room && (op == operation || op == inverse) => {
                pending.push(Operand {
                    id: b,
                    is_inverse: is_inverse != (op == inverse),
                });
                pending.push(Operand { id: a, is_inverse });
            }
            Node::Op(Op::Neg, [a, ..]) => pending.push(Operand {
                id: a,
                is_inverse: is_inverse != (inverse == Op::Sub),
            }),
            _ if let Some(divisor) = graph.unguarded(id) => pending.push(Operand {
                id: divisor,
                is_inverse,
            }),
            _ => found.push(Operand { id, is_inverse }),
        }
    }
    found
}

pub fn total(graph: &mut Graph, terms: impl IntoIterator<Item = Operand>) -> Id {
    let mut sum = Id::ZERO;
    for term in terms {
        let op = if term.is_inverse { Op::Sub } else { Op::Add };
        sum = graph.binary(op, sum, term.id);
    }
    sum
}

pub fn is_arithmetic(op: Op) -> bool {
    matches!(op, Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div)
}

/// Switches and lagged values are not: an expansion takes them as it takes names.
pub fn is_smooth(op: Op) -> bool {
    match op {
        Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div => true,
        Op::Pow | Op::Call(_) | Op::Special(_) => true,
        Op::Less | Op::Equal | Op::Select | Op::Side | Op::Cell | Op::Lag(_) => false,
    }
}

/// `root` and the nodes nearest to it, but for numbers, as far as operations that `enters` accepts
/// lead.
pub fn parts(graph: &Graph, root: Id, enters: fn(Op) -> bool) -> Vec<Id> {
    let mut found = vec![root];
    let mut next = 0;
    while next < found.len() && found.len() < MOST_PARTS {
        if let Node::Op(op, operands) = graph.node(found[next])
            && enters(op)
        {
            for operand in operands.map(|operand| graph.unguarded(operand).unwrap_or(operand)) {
                if graph.value(operand).is_none() && !found.contains(&operand) {
                    found.push(operand);
                }
            }
        }
        next += 1;
    }
    found
}

/// Whether the node is no number, and no operation that `enters` accepts.
pub fn is_atom(graph: &Graph, id: Id, enters: fn(Op) -> bool) -> bool {
    match graph.node(id) {
        Node::Const(_) => false,
        Node::Param(_) | Node::Input(_) => true,
        Node::Op(op, _) => !enters(op),
    }
}
