//! Writes an expression as `base + slope*step`, exactly, with a slope in which nothing cancels.
//!
//! The base is its value where some of its parts, the anchors, have given values. `slope.rs` has
//! the rules for the slope. With a step of 1 it is the plain difference.

use super::residue::Residue;
use super::shape;
use crate::eval::{Graph, Id, IdMap, Node, Op};
use crate::language::Builtin::Abs;

/// What lies deeper in an expression is taken as a name. That can miss a zero, but never invents
/// one.
const DEEPEST: usize = 40;
const MOST_READINGS: usize = 2000;
/// Arguments that move less than this are near their bases. Beyond it the typed form loses few
/// digits.
const NEAR: f64 = 1.0 / 64.0;

/// A node that equals `base + slope*step`.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub node: Id,
    pub base: Id,
    pub slope: Id,
}

#[derive(Clone, Copy)]
struct Reading {
    /// Of the base; `None` if that is undefined.
    residue: Option<Residue>,
    /// Whether the node depends on an anchor.
    moves: bool,
}

pub struct Expansion<'a> {
    pub graph: &'a mut Graph,
    pub step: Id,
    readings: IdMap<Reading>,
    anchors: Vec<Anchor>,
    bases: IdMap<Id>,
    slopes: IdMap<Id>,
    /// How far the arguments of the functions that were expanded lie from their bases, each in its
    /// natural unit.
    pub distances: Vec<Id>,
    /// Far from the base the slopes may overflow, cancel or be undefined.
    pub is_local: bool,
}

impl<'a> Expansion<'a> {
    pub fn new(graph: &'a mut Graph, anchors: &[Anchor], step: Id) -> Self {
        let mut expansion = Self {
            graph,
            step,
            readings: IdMap::default(),
            anchors: anchors.to_vec(),
            bases: IdMap::default(),
            slopes: IdMap::default(),
            distances: Vec::new(),
            is_local: false,
        };

        // The anchors' bases are read before any node counts as an anchor.
        let residues: Vec<_> = anchors
            .iter()
            .map(|anchor| expansion.residue(anchor.base))
            .collect();
        expansion.readings.clear();
        for (anchor, residue) in anchors.iter().zip(residues) {
            let reading = Reading {
                residue,
                moves: true,
            };
            expansion.readings.insert(anchor.node, reading);
        }
        expansion
    }

    fn read(&mut self, id: Id, depth: usize) -> Reading {
        if let Some(&known) = self.readings.get(&id) {
            return known;
        }
        let has_room = depth < DEEPEST && self.readings.len() < MOST_READINGS;
        let reading = match self.graph.node(id) {
            Node::Const(bits) => Reading {
                residue: Residue::of_number(f64::from_bits(bits)),
                moves: false,
            },
            _ if let Some(divisor) = self.graph.unguarded(id) => self.read(divisor, depth),
            Node::Op(op, [a, b, _]) if has_room && shape::is_smooth(op) => {
                let a = self.read(a, depth + 1);
                let b = self.read(b, depth + 1);
                let residue = match (a.residue, b.residue) {
                    (Some(a), Some(b)) => Residue::apply(op, a, b),
                    _ => None,
                };
                Reading {
                    residue,
                    moves: a.moves || b.moves,
                }
            }
            _ => Reading {
                residue: Some(Residue::random(id)),
                moves: false,
            },
        };
        self.readings.insert(id, reading);
        reading
    }

    /// Of the base; `None` if that is undefined.
    pub fn residue(&mut self, id: Id) -> Option<Residue> {
        self.read(id, 0).residue
    }

    pub fn vanishes(&mut self, id: Id) -> bool {
        self.residue(id) == Some(Residue::ZERO)
    }

    pub fn moves(&mut self, id: Id) -> bool {
        self.read(id, 0).moves
    }

    pub fn anchor(&self, id: Id) -> Option<Anchor> {
        self.anchors
            .iter()
            .copied()
            .find(|anchor| anchor.node == id)
    }

    pub fn base(&mut self, id: Id) -> Id {
        if let Some(&known) = self.bases.get(&id) {
            return known;
        }
        let base = match (self.residue(id), self.graph.node(id)) {
            _ if !self.moves(id) => id,
            _ if let Some(anchor) = self.anchor(id) => anchor.base,
            (Some(Residue::ZERO), _) => Id::ZERO,
            (Some(Residue::ONE), _) => Id::ONE,
            (_, Node::Op(op, operands)) => {
                let operands = operands.map(|operand| self.base(operand));
                self.graph.op(op, operands)
            }
            _ => id,
        };
        self.bases.insert(id, base);
        base
    }

    /// `None` where the expression is not smooth at its base.
    pub fn slope(&mut self, id: Id) -> Option<Id> {
        if let Some(&known) = self.slopes.get(&id) {
            return Some(known);
        }
        self.residue(id)?;
        let slope = match self.graph.node(id) {
            _ if !self.moves(id) => Id::ZERO,
            _ if self.step == Id::ONE && self.vanishes(id) => id,
            _ if let Some(anchor) = self.anchor(id) => {
                if self.step == Id::ONE {
                    self.distances.push(anchor.slope);
                }
                anchor.slope
            }
            _ if let Some(divisor) = self.graph.unguarded(id) => self.slope(divisor)?,
            Node::Op(op, [a, b, _]) => self.chain_rule(id, op, a, b)?,
            _ => return None,
        };
        self.slopes.insert(id, slope);
        Some(slope)
    }

    /// The node less its base.
    pub fn change(&mut self, id: Id) -> Option<Id> {
        if self.vanishes(id) {
            return Some(id);
        }
        let slope = self.slope(id)?;
        Some(self.graph.mul(slope, self.step))
    }

    /// The change as a share of the base. The result holds only where that is small.
    pub fn relative_change(&mut self, id: Id) -> Option<Id> {
        let change = self.change(id)?;
        let base = self.base(id);
        if base == Id::ZERO {
            return None;
        }
        let share = self.graph.div(change, base);
        self.require_near(share);
        Some(share)
    }

    /// Whether no slope so far has needed more than sums and common factors.
    pub fn is_linear(&self) -> bool {
        self.distances.is_empty()
    }

    /// Notes that the slopes hold only while `distance` is below [`NEAR`].
    pub fn require_near(&mut self, distance: Id) {
        self.distances.push(distance);
        self.is_local = true;
    }

    /// Two slopes that are added can cancel far from the base, as those of `exp(-x) - exp(-2*x)`
    /// do.
    pub fn note_sum(&mut self, slopes: impl IntoIterator<Item = Id>) {
        let is_difference = self.step == Id::ONE;
        let changing = slopes.into_iter().filter(|&slope| {
            if is_difference {
                slope != Id::ZERO
            } else {
                self.moves(slope)
            }
        });
        self.is_local |= changing.count() > 1;
    }

    /// `expanded`, which was made from this expansion's slopes, wherever it holds, and `typed`
    /// elsewhere. The two are equal but for rounding, so the choice is no switch for a solver to
    /// locate.
    pub fn choose(mut self, expanded: Id, typed: Id) -> Id {
        if !self.is_local {
            return expanded;
        }
        self.distances.sort_unstable();
        self.distances.dedup();
        let mut distance = Id::ZERO;
        for part in self.distances {
            let size = self.graph.call(Abs, part);
            distance = self.graph.add(distance, size);
        }
        let near = self.graph.constant(NEAR);
        let is_near = self.graph.binary(Op::Less, distance, near);
        self.graph.select(is_near, expanded, typed)
    }
}
