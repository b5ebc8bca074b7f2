//! The nodes of a graph, and the value of each operation. All evaluators must agree with
//! [`Op::apply`].

use super::{Id, Special};
use crate::language::{Builtin, sign};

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
    /// A comparison gives 1 or 0.
    Less,
    Equal,
    /// The second operand if the first is not zero, and else the third.
    Select,
    /// The sign of its operand. With `Cell`, the only source of a model's switches, so a solver can
    /// find them all.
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
            Op::Call(builtin) => builtin.apply(a, b, c),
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
