//! Writes an expression as `base + slope*step`, exactly, with a slope in which nothing cancels.
//!
//! The base is its value where some of its parts, the anchors, have given values. The slope is a divided
//! difference, which has a chain rule of its own (Kahan and Fateman). With a step of 1 it is the plain difference.

use super::residue::Residue;
use super::{shape, sums};
use crate::eval::{Graph, Id, IdMap, Node, Op, Special};
use crate::language::Builtin::*;

/// What lies deeper in an expression is taken as a name. That can miss a zero, but never invents one.
const DEEPEST: usize = 40;
const MOST_READINGS: usize = 2000;
/// Arguments that move less than this are near their bases. Beyond it the typed form loses few digits.
const NEAR: f64 = 1.0 / 64.0;
/// Gauss's nodes and weights on 0..1. Within [`NEAR`], they give the mean of a derivative to all digits.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_31, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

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
    step: Id,
    readings: IdMap<Reading>,
    anchors: Vec<Anchor>,
    bases: IdMap<Id>,
    slopes: IdMap<Id>,
    /// How far the arguments of the functions that were expanded lie from their bases, each in its natural unit.
    distances: Vec<Id>,
    /// Far from the base the slopes may overflow, cancel or be undefined.
    is_local: bool,
}

impl<'a> Expansion<'a> {
    pub fn new(graph: &'a mut Graph, anchors: &[Anchor], step: Id) -> Self {
        let (readings, bases, slopes, distances) = Default::default();
        let mut expansion = Self {
            graph,
            step,
            readings,
            anchors: anchors.to_vec(),
            bases,
            slopes,
            distances,
            is_local: false,
        };
        let residues: Vec<_> = anchors
            .iter()
            .map(|anchor| expansion.residue(anchor.base))
            .collect();
        expansion.readings.clear();
        for (anchor, residue) in anchors.iter().zip(residues) {
            expansion.readings.insert(
                anchor.node,
                Reading {
                    residue,
                    moves: true,
                },
            );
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
                let (a, b) = (self.read(a, depth + 1), self.read(b, depth + 1));
                let residue = a
                    .residue
                    .zip(b.residue)
                    .and_then(|(a, b)| Residue::apply(op, a, b));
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
    fn change(&mut self, id: Id) -> Option<Id> {
        if self.vanishes(id) {
            return Some(id);
        }
        let slope = self.slope(id)?;
        Some(self.graph.mul(slope, self.step))
    }

    /// The change as a share of the base. The result holds only where that is small.
    fn relative_change(&mut self, id: Id) -> Option<Id> {
        let (change, base) = (self.change(id)?, self.base(id));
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

    pub fn require_near(&mut self, distance: Id) {
        self.distances.push(distance);
        self.is_local = true;
    }

    /// Two slopes that are added can cancel far from the base, as those of `exp(-x) - exp(-2*x)` do.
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

    fn chain_rule(&mut self, id: Id, op: Op, a: Id, b: Id) -> Option<Id> {
        match op {
            Op::Neg | Op::Add | Op::Sub => {
                let slopes = [self.slope(a)?, self.slope(b)?];
                self.note_sum(slopes);
                Some(self.graph.binary(op, slopes[0], slopes[1]))
            }
            Op::Mul | Op::Div if !self.moves(b) || self.vanishes(a) => {
                let slope = self.slope(a)?;
                Some(self.graph.binary(op, slope, b))
            }
            Op::Mul if !self.moves(a) || self.vanishes(b) => self.chain_rule(id, op, b, a),
            Op::Mul | Op::Div => {
                self.relative_change(b)?;
                if self.moves(a) {
                    self.relative_change(a)?;
                }
                let (by_a, by_b) = (self.slope(a)?, self.slope(b)?);
                if op == Op::Mul {
                    let base = self.base(a);
                    let (left, right) = (self.graph.mul(by_a, b), self.graph.mul(base, by_b));
                    return Some(self.graph.add(left, right));
                }
                let base = self.base(id);
                let carried = self.graph.mul(base, by_b);
                let numerator = self.graph.sub(by_a, carried);
                Some(self.graph.div(numerator, b))
            }
            Op::Call(Exp) => self.exponential(id, a),
            Op::Call(Sqrt) => {
                let half = self.graph.constant(0.5);
                self.chain_rule(id, Op::Pow, a, half)
            }
            Op::Pow => self.power(id, a, b),
            Op::Call(Ln | Log10) => {
                let share = self.relative_change(a)?;
                if self.step == Id::ONE && op == Op::Call(Ln) {
                    return Some(self.graph.special(Special::Ln1p, share));
                }
                self.mean_derivative(op, [a, b], 0)
            }
            Op::Call(Sin | Cos | Sinh | Cosh | Tanh | Atan | Asinh | Erf)
            | Op::Special(Special::ExpRel) => self.smooth_function(op, [a, b], 0),
            // These have singularities, but none within 1 of zero.
            Op::Call(Tan | Asin | Acos | Atanh | Erfc) if self.vanishes(a) => {
                self.smooth_function(op, [a, b], 0)
            }
            Op::Call(BesselJ | BesselI) if !self.moves(a) => self.smooth_function(op, [a, b], 1),
            _ => None,
        }
    }

    /// The slope of `id`, which is `a^b`.
    fn power(&mut self, id: Id, a: Id, b: Id) -> Option<Id> {
        // A power may be defined where the logarithm is not.
        self.is_local = true;
        if self.step != Id::ONE {
            let logarithm = self.graph.call(Ln, a);
            let exponent = self.graph.mul(b, logarithm);
            return self.exponential(id, exponent);
        }
        let (share, by_b, a_base, base) = (
            self.relative_change(a)?,
            self.change(b)?,
            self.base(a),
            self.base(id),
        );
        let graph = &mut *self.graph;
        let (growth, logarithm) = (graph.special(Special::Ln1p, share), graph.call(Ln, a_base));
        let logarithm = sums::improve(graph, logarithm).unwrap_or(logarithm);
        let (by_a, by_b) = (graph.mul(b, growth), graph.mul(by_b, logarithm));
        let exponent = graph.add(by_a, by_b);
        self.distances.push(exponent);
        let excess = graph.special(Special::ExpM1, exponent);
        Some(graph.mul(base, excess))
    }

    /// The slope of `id`, which is `exp(exponent)`.
    fn exponential(&mut self, id: Id, exponent: Id) -> Option<Id> {
        let (slope, change, base) = (self.slope(exponent)?, self.change(exponent)?, self.base(id));
        self.distances.push(change);
        self.is_local |= !self.vanishes(exponent);
        let growth = if self.step == Id::ONE {
            self.graph.special(Special::ExpM1, change)
        } else {
            let mean = self.graph.special(Special::ExpRel, change);
            self.graph.mul(mean, slope)
        };
        Some(self.graph.mul(base, growth))
    }

    /// A function that bends on a scale of 1 in the operand that moves.
    fn smooth_function(&mut self, op: Op, operands: [Id; 2], moving: usize) -> Option<Id> {
        let change = self.change(operands[moving])?;
        self.require_near(change);
        self.mean_derivative(op, operands, moving)
    }

    fn mean_derivative(&mut self, op: Op, [a, b]: [Id; 2], moving: usize) -> Option<Id> {
        let mut operands = [a, b, Id::ZERO];
        let argument = operands[moving];
        let (base, change, slope) = (
            self.base(argument),
            self.change(argument)?,
            self.slope(argument)?,
        );
        let mut seeds = [Id::ZERO; 3];
        seeds[moving] = Id::ONE;
        let graph = &mut *self.graph;
        let mut mean = Id::ZERO;
        for (node, weight) in GAUSS {
            let offset = graph.scale(node, change);
            operands[moving] = graph.add(base, offset);
            let value = graph.op(op, operands);
            let derivative = graph.chain_rule(value, op, operands, seeds);
            let term = graph.scale(weight, derivative);
            mean = graph.add(mean, term);
        }
        Some(graph.mul(mean, slope))
    }

    /// `expanded`, which was made from this expansion's slopes, wherever it holds, and `typed` elsewhere.
    /// The two are equal but for rounding, so the choice is no switch for a solver to locate.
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
