//! Removable singularities: a zero of a denominator that the numerator shares is divided out of both.

use super::expansion::{Anchor, Expansion};
use super::shape::{self, is_arithmetic, is_atom, is_smooth};
use crate::eval::{Graph, Id, IdMap, Node, Op};
use crate::language::Builtin::{Ln, Log10};

/// The highest order of a zero that is sought in one factor.
const HIGHEST_ORDER: usize = 4;
const MOST_UNKNOWNS: usize = 4;
const MOST_ROOTS: usize = 12;

/// A denominator is zero where `unknown` has this value.
#[derive(Clone, Copy, PartialEq)]
pub struct Root {
    unknown: Id,
    value: Id,
    /// The value divides by a coefficient that might be zero.
    may_be_infinite: bool,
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

    fn expand(self, graph: &mut Graph) -> Expansion<'_> {
        let step = graph.sub(self.unknown, self.value);
        Expansion::new(
            graph,
            &[Anchor {
                node: self.unknown,
                base: self.value,
                slope: Id::ONE,
            }],
            step,
        )
    }
}

/// A sum or a product without the singularities that can be removed.
pub fn improve(graph: &mut Graph, id: Id, known: &mut Roots) -> Option<Id> {
    if !matches!(
        graph.node(id),
        Node::Op(Op::Add | Op::Sub | Op::Mul | Op::Div, _)
    ) {
        return None;
    }
    let mut roots = Vec::new();
    for part in shape::parts(graph, id, is_arithmetic) {
        if let Node::Op(Op::Div, [_, divisor, _]) = graph.node(part) {
            let divisor = graph.unguarded(divisor).unwrap_or(divisor);
            for root in known
                .entry(divisor)
                .or_insert_with(|| roots_of(graph, divisor))
            {
                if roots.len() < MOST_ROOTS && !roots.contains(root) {
                    roots.push(*root);
                }
            }
        }
    }
    // An orbit can reach those of variables by itself.
    roots.sort_by_key(|root| !graph.varies(root.unknown));
    Some(
        roots
            .into_iter()
            .fold(id, |id, root| remove(graph, id, root).unwrap_or(id)),
    )
}

/// Zeros that the form of `divisor` suggests: where a part of it is 0 or 1, or where a sum inside it vanishes.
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
    let solutions = unknowns
        .into_iter()
        .take(MOST_UNKNOWNS)
        .filter_map(|unknown| {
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
        });
    solutions.min_by_key(|root| root.may_be_infinite)
}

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
        operands
            .iter()
            .filter(|term| expansion.residue(term.id).is_none())
            .count()
            > 1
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

struct Division<'a> {
    expansion: Expansion<'a>,
    root: Root,
    known: IdMap<Factored>,
    is_guarded: bool,
}

impl Division<'_> {
    /// `divisions` have led to `id`.
    fn factor(&mut self, id: Id, divisions: usize) -> Option<Factored> {
        if let Some(&known) = self.known.get(&id) {
            return Some(known);
        }
        let expansion = &mut self.expansion;
        let (vanishes, is_defined) = (expansion.vanishes(id), expansion.residue(id).is_some());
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
                let (a, b) = (self.factor(a, divisions)?, self.factor(b, divisions)?);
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
                let (a, b) = (self.factor(a, divisions)?, self.factor(b, divisions)?);
                let lowest = a.order.min(b.order);
                let (a, b) = (self.restore(a, lowest)?, self.restore(b, lowest)?);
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
