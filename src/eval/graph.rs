//! An arena of expressions in which equal subterms are one node. A node's operands always precede
//! it.

use std::collections::HashMap;

use super::{Id, Node, Op, Special};
use crate::language::{Builtin, Model};

/// Whole powers up to this one become products.
const HIGHEST_SMALL_POWER: f64 = 16.0;

#[derive(Clone, Debug)]
pub struct Graph {
    nodes: Vec<Node>,
    varies: Vec<bool>,
    ids: HashMap<Node, Id>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            varies: Vec::new(),
            ids: HashMap::new(),
        };
        graph.constant(0.0);
        graph.constant(1.0);
        graph
    }
}

impl Graph {
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    /// Whether the node depends on any input, rather than on parameters alone.
    pub fn varies(&self, id: Id) -> bool {
        self.varies[id.index()]
    }

    /// The number, if the node is one.
    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Const(bits) => Some(f64::from_bits(bits)),
            Node::Param(_) | Node::Input(_) | Node::Op(..) => None,
        }
    }

    fn intern(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with(|| {
            self.varies.push(match node {
                Node::Const(_) | Node::Param(_) => false,
                Node::Input(_) | Node::Op(Op::Lag(_), _) => true,
                Node::Op(_, operands) => operands.iter().any(|id| self.varies[id.index()]),
            });
            self.nodes.push(node);
            Id::new(self.nodes.len() - 1)
        })
    }

    pub fn constant(&mut self, value: f64) -> Id {
        // Adding zero turns -0 into 0, so that zero has one node.
        self.intern(Node::Const((value + 0.0).to_bits()))
    }

    pub fn param(&mut self, index: usize) -> Id {
        self.intern(Node::Param(index))
    }

    pub fn input(&mut self, index: usize) -> Id {
        self.intern(Node::Input(index))
    }

    pub fn inputs(&mut self, range: std::ops::Range<usize>) -> Vec<Id> {
        range.map(|index| self.input(index)).collect()
    }

    /// Folds constants and drops identities, which keeps derivatives small.
    pub fn op(&mut self, op: Op, operands: [Id; 3]) -> Id {
        let [a, b, c] = operands;
        if let (Some(a), Some(b), Some(c)) = (self.value(a), self.value(b), self.value(c))
            && !matches!(op, Op::Lag(_))
        {
            return self.constant(op.apply(a, b, c));
        }

        match (op, a, b) {
            (Op::Add, Id::ZERO, other) | (Op::Mul, Id::ONE, other) => other,
            (Op::Add | Op::Sub, other, Id::ZERO)
            | (Op::Mul | Op::Div | Op::Pow, other, Id::ONE) => other,
            (Op::Mul | Op::Div, Id::ZERO, _) | (Op::Mul, _, Id::ZERO) => Id::ZERO,
            (Op::Sub, ..) if a == b => Id::ZERO,
            (Op::Sub, Id::ZERO, _) => self.neg(b),
            (Op::Neg, ..) if let Node::Op(Op::Neg, [inner, ..]) = self.node(a) => inner,
            (Op::Select, ..) if b == c => b,
            (Op::Select, ..) if let Some(condition) = self.value(a) => {
                if condition != 0.0 {
                    b
                } else {
                    c
                }
            }
            (Op::Pow, ..)
                if let Some(exponent) = self.value(b)
                    && let Some(power) = self.small_power(a, exponent) =>
            {
                power
            }
            // One order of the operands, so that `a + b` and `b + a` are one node.
            (Op::Add | Op::Mul, ..) => self.intern(Node::Op(op, [a.min(b), a.max(b), c])),
            _ => self.intern(Node::Op(op, operands)),
        }
    }

    /// Products and a square root are many times faster than `powf`.
    fn small_power(&mut self, base: Id, exponent: f64) -> Option<Id> {
        if exponent == 0.0 {
            Some(Id::ONE)
        } else if exponent == 0.5 {
            Some(self.call(Builtin::Sqrt, base))
        } else if exponent.abs() > HIGHEST_SMALL_POWER || exponent.fract() != 0.0 {
            None
        } else if exponent < 0.0 {
            let power = self.small_power(base, -exponent)?;
            Some(self.div(Id::ONE, power))
        } else {
            let half = self.small_power(base, (exponent / 2.0).floor())?;
            let even = self.mul(half, half);
            Some(if exponent % 2.0 == 0.0 {
                even
            } else {
                self.mul(even, base)
            })
        }
    }

    pub fn unary(&mut self, op: Op, a: Id) -> Id {
        self.op(op, [a, Id::ZERO, Id::ZERO])
    }

    pub fn binary(&mut self, op: Op, a: Id, b: Id) -> Id {
        self.op(op, [a, b, Id::ZERO])
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.unary(Op::Neg, a)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Op::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        self.binary(Op::Sub, a, b)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.binary(Op::Mul, a, b)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Op::Div, a, b)
    }

    pub fn call(&mut self, builtin: Builtin, a: Id) -> Id {
        self.unary(Op::Call(builtin), a)
    }

    pub fn special(&mut self, special: Special, a: Id) -> Id {
        self.unary(Op::Special(special), a)
    }

    /// `a` times a number.
    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        let factor = self.constant(factor);
        self.mul(factor, a)
    }

    pub fn select(&mut self, condition: Id, yes: Id, no: Id) -> Id {
        self.op(Op::Select, [condition, yes, no])
    }

    /// A divisor as XPPAUT takes it: a tiny number in place of zero.
    pub fn guarded(&mut self, divisor: Id) -> Id {
        let stand_in = self.constant(Model::GUARDED_ZERO);
        self.select(divisor, divisor, stand_in)
    }

    /// The divisor, if `id` is one that is [`Self::guarded`].
    pub fn unguarded(&self, id: Id) -> Option<Id> {
        let Node::Op(Op::Select, [condition, divisor, stand_in]) = self.node(id) else {
            return None;
        };
        (condition == divisor && self.value(stand_in) == Some(Model::GUARDED_ZERO))
            .then_some(divisor)
    }

    /// The nodes that `roots` need, each after its operands.
    pub fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        let mut seen = vec![false; self.nodes.len()];
        let mut found = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            if seen[id.index()] {
                continue;
            }
            seen[id.index()] = true;
            found.push(id);
            if let Node::Op(_, operands) = self.node(id) {
                pending.extend(operands);
            }
        }
        found.sort_unstable();
        found
    }

    /// Works out a value for each node that `roots` need from the values of its operands, and
    /// returns those of the roots. Leaves get default values for operands. There is no recursion,
    /// so depth is free.
    pub fn fold<T: Copy + Default>(
        &mut self,
        roots: &[Id],
        mut rule: impl FnMut(&mut Self, Id, [T; 3]) -> T,
    ) -> Vec<T> {
        let mut values = vec![T::default(); self.nodes.len()];
        for id in self.reachable(roots) {
            let operands = match self.node(id) {
                Node::Op(_, operands) => operands.map(|operand| values[operand.index()]),
                Node::Const(_) | Node::Param(_) | Node::Input(_) => [T::default(); 3],
            };
            values[id.index()] = rule(self, id, operands);
        }
        roots.iter().map(|root| values[root.index()]).collect()
    }

    /// Rebuilds `roots` from the leaves up. `replace` sees each node with its operands already
    /// rebuilt.
    pub fn rewrite(
        &mut self,
        roots: &[Id],
        mut replace: impl FnMut(&mut Self, Node) -> Option<Id>,
    ) -> Vec<Id> {
        self.fold(roots, |graph, id, operands| match graph.node(id) {
            Node::Op(op, _) => {
                replace(graph, Node::Op(op, operands)).unwrap_or_else(|| graph.op(op, operands))
            }
            leaf => replace(graph, leaf).unwrap_or(id),
        })
    }

    /// `roots` with the leaf `from` replaced by `to`.
    pub fn substitute(&mut self, roots: &[Id], from: Id, to: Id) -> Vec<Id> {
        let from = self.node(from);
        self.rewrite(roots, |_, node| (node == from).then_some(to))
    }

    /// Whether any node under `root` passes the test.
    pub fn uses(&self, root: Id, test: impl Fn(Node) -> bool) -> bool {
        self.reachable(&[root])
            .into_iter()
            .any(|id| test(self.node(id)))
    }
}
