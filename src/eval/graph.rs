//! An arena of expressions in which equal subterms are one node. A node's operands always precede it.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::Special;
use crate::language::{Builtin, Model, sign};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub const ZERO: Id = Id(0);
    pub const ONE: Id = Id(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Ids are consecutive numbers that no user chooses, so one product hashes them, many times faster than SipHash.
pub type IdMap<T> = HashMap<Id, T, BuildHasherDefault<IdHasher>>;

#[derive(Default)]
pub struct IdHasher(u64);

impl Hasher for IdHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    #[inline]
    fn write_u32(&mut self, number: u32) {
        /// 2^64 over the golden ratio.
        const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
        self.0 = (self.0 ^ u64::from(number)).wrapping_mul(SPREAD);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Call(Builtin),
    Special(Special),
    Less,
    Equal,
    Select,
    /// The sign of its operand. With `Cell`, the only source of a model's switches, so a solver can find them all.
    Side,
    /// The floor of its operand.
    Cell,
    /// This variable at the time that the operand gives. A solver replaces it with an input.
    Lag(u32),
}

impl Op {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64, c: f64) -> f64 {
        match self {
            Op::Neg => -a,
            Op::Add => a + b,
            Op::Sub => a - b,
            Op::Mul => a * b,
            Op::Div => a / b,
            Op::Pow => a.powf(b),
            Op::Call(builtin) => builtin.apply(a, b),
            Op::Special(special) => special.apply(a, b),
            Op::Less => f64::from(a < b),
            Op::Equal => f64::from(a == b),
            Op::Select => {
                if a != 0.0 {
                    b
                } else {
                    c
                }
            }
            Op::Side => sign(a),
            Op::Cell => a.floor(),
            Op::Lag(_) => f64::NAN,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of a number.
    Const(u64),
    Param(usize),
    Input(usize),
    /// Unused operands are [`Id::ZERO`].
    Op(Op, [Id; 3]),
}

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

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Const(bits) => Some(f64::from_bits(bits)),
            _ => None,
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
            Id(self.nodes.len() as u32 - 1)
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
                if let Some(power) = self
                    .value(b)
                    .and_then(|exponent| self.small_power(a, exponent)) =>
            {
                power
            }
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
        } else if exponent.abs() > 16.0 || exponent.fract() != 0.0 {
            None
        } else if exponent < 0.0 {
            self.small_power(base, -exponent)
                .map(|power| self.div(Id::ONE, power))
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
            if !std::mem::replace(&mut seen[id.index()], true) {
                found.push(id);
                if let Node::Op(_, operands) = self.node(id) {
                    pending.extend(operands);
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// Works out a value for each node that `roots` need from the values of its operands, and returns
    /// those of the roots. Leaves get default values for operands. There is no recursion, so depth is free.
    pub fn fold<T: Copy + Default>(
        &mut self,
        roots: &[Id],
        mut rule: impl FnMut(&mut Self, Id, [T; 3]) -> T,
    ) -> Vec<T> {
        let mut values = vec![T::default(); self.nodes.len()];
        for id in self.reachable(roots) {
            let operands = match self.node(id) {
                Node::Op(_, operands) => operands.map(|operand| values[operand.index()]),
                _ => [T::default(); 3],
            };
            values[id.index()] = rule(self, id, operands);
        }
        roots.iter().map(|root| values[root.index()]).collect()
    }

    /// Rebuilds `roots` from the leaves up. `replace` sees each node with its operands already rebuilt.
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

impl Default for Id {
    fn default() -> Self {
        Id::ZERO
    }
}
