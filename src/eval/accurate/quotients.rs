//! Removable singularities: a zero of a denominator that the numerator shares is divided out of
//! both.

use super::expansion::Expansion;
use super::roots::{Root, Roots, roots_within};
use super::shape;
use crate::eval::{Graph, Id, IdMap, Node, Op};

/// The highest order of a zero that is sought in one factor.
const HIGHEST_ORDER: usize = 4;

/// A sum or a product without the singularities that can be removed.
pub fn improve(graph: &mut Graph, id: Id, known: &mut Roots) -> Option<Id> {
    if !matches!(
        graph.node(id),
        Node::Op(Op::Add | Op::Sub | Op::Mul | Op::Div, _)
    ) {
        return None;
    }
    let mut improved = id;
    for root in roots_within(graph, id, known) {
        improved = remove(graph, improved, root).unwrap_or(improved);
    }
    Some(improved)
}

/// `id` without its singularity at `root`, if it has one there that can be removed.
fn remove(graph: &mut Graph, id: Id, root: Root) -> Option<Id> {
    let is_sum = matches!(graph.node(id), Node::Op(Op::Add | Op::Sub, _));
    let operands = if is_sum {
        shape::terms(graph, id)
    } else {
        shape::factors(graph, id)
    };
    let is_variable = graph.varies(root.unknown);
    let mut expansion = root.expand(graph);
    let may_cancel = if is_sum {
        let poles = operands
            .iter()
            .filter(|term| expansion.residue(term.id).is_none());
        poles.count() > 1
    } else {
        is_variable
            || operands
                .iter()
                .any(|factor| !factor.is_inverse && expansion.vanishes(factor.id))
    };
    if !may_cancel || expansion.residue(id).is_some() {
        return None;
    }

    let mut division = Division {
        expansion,
        root,
        known: IdMap::default(),
        is_guarded: false,
    };
    let factored = division.factor(id, 0)?;
    // XPPAUT's users count on `x/x` being 0 at 0, and beside 0 it is accurate as it stands.
    let is_meant = division.is_guarded && root.value == Id::ZERO && division.expansion.is_linear();
    if factored.order < 0 || is_meant {
        return None;
    }
    let regular = division.restore(factored, 0)?;
    Some(division.expansion.choose(regular, id))
}

/// `rest*(unknown - value)^order`, where `rest` is neither zero nor infinite at the root.
#[derive(Clone, Copy)]
struct Factored {
    order: i32,
    rest: Id,
}

/// Divides expressions by the distance from one root.
struct Division<'a> {
    expansion: Expansion<'a>,
    root: Root,
    known: IdMap<Factored>,
    /// A divisor under `division guarded` has been met.
    is_guarded: bool,
}

impl Division<'_> {
    /// `divisions` have led to `id`.
    fn factor(&mut self, id: Id, divisions: usize) -> Option<Factored> {
        if let Some(&known) = self.known.get(&id) {
            return Some(known);
        }
        let expansion = &mut self.expansion;
        let vanishes = expansion.vanishes(id);
        let is_defined = expansion.residue(id).is_some();
        let factored = match expansion.graph.node(id) {
            _ if !expansion.moves(id) || (is_defined && !vanishes) => {
                Factored { order: 0, rest: id }
            }
            _ if divisions > HIGHEST_ORDER => return None,
            _ if let Some(divisor) = expansion.graph.unguarded(id) => {
                self.is_guarded = true;
                let Factored { order, rest } = self.factor(divisor, divisions)?;
                Factored {
                    order,
                    rest: self.expansion.graph.guarded(rest),
                }
            }
            Node::Op(op @ (Op::Neg | Op::Mul | Op::Div), [a, b, _]) => {
                let a = self.factor(a, divisions)?;
                let b = self.factor(b, divisions)?;
                let order = if op == Op::Div {
                    a.order.checked_sub(b.order)
                } else {
                    a.order.checked_add(b.order)
                };
                Factored {
                    order: order?,
                    rest: self.expansion.graph.binary(op, a.rest, b.rest),
                }
            }
            _ if vanishes => {
                let slope = expansion.slope(id)?;
                let Factored { order, rest } = self.factor(slope, divisions + 1)?;
                Factored {
                    order: order.checked_add(1)?,
                    rest,
                }
            }
            Node::Op(op @ (Op::Add | Op::Sub), [a, b, _]) => {
                let a = self.factor(a, divisions)?;
                let b = self.factor(b, divisions)?;
                let lowest = a.order.min(b.order);
                let a = self.restore(a, lowest)?;
                let b = self.restore(b, lowest)?;
                let sum = self.expansion.graph.binary(op, a, b);
                let Factored { order, rest } = self.factor(sum, divisions + 1)?;
                Factored {
                    order: order.checked_add(lowest)?,
                    rest,
                }
            }
            _ => return None,
        };
        self.known.insert(id, factored);
        Some(factored)
    }

    /// Multiplies out all but `left` powers of the distance from the root.
    fn restore(&mut self, factored: Factored, left: i32) -> Option<Id> {
        if factored.order != left && self.root.may_be_infinite {
            return None;
        }
        let graph = &mut *self.expansion.graph;
        let distance = graph.sub(self.root.unknown, self.root.value);
        let exponent = graph.constant(f64::from(factored.order) - f64::from(left));
        let power = graph.binary(Op::Pow, distance, exponent);
        Some(graph.mul(factored.rest, power))
    }
}
