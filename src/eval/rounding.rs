//! How far rounding can move an expression: Wilkinson's running error bound, as an expression
//! itself.

use super::{Graph, Id, Node, Op};
use crate::language::Builtin::Abs;

const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

impl Graph {
    /// Bounds, to first order, on the errors of `roots`. Each input that `uncertain` lists is
    /// itself rounded, and is off by the amount paired with it besides. Terms of parameters alone
    /// count as exact.
    pub fn rounding_errors(&mut self, roots: &[Id], uncertain: &[(Id, Id)]) -> Vec<Id> {
        self.fold(roots, |graph, id, errors: [Id; 3]| {
            if !graph.varies(id) {
                return Id::ZERO;
            }
            if let Node::Op(op, operands) = graph.node(id) {
                return graph.error_of_operation(id, op, operands, errors);
            }
            match uncertain.iter().find(|(input, _)| *input == id) {
                Some(&(_, error)) => graph.with_own_rounding(id, error),
                None => Id::ZERO,
            }
        })
    }

    fn error_of_operation(&mut self, id: Id, op: Op, operands: [Id; 3], errors: [Id; 3]) -> Id {
        let [first, second, third] = errors;
        match op {
            Op::Less | Op::Equal | Op::Side | Op::Cell => Id::ZERO,
            Op::Neg => first,
            Op::Select => self.select(operands[0], second, third),
            Op::Add | Op::Sub => {
                let inherited = self.add(first, second);
                self.with_own_rounding(id, inherited)
            }
            Op::Mul | Op::Div | Op::Pow | Op::Call(_) | Op::Special(_) | Op::Lag(_) => {
                let by_first = self.chain_rule(id, op, operands, [first, Id::ZERO, Id::ZERO]);
                let by_second = self.chain_rule(id, op, operands, [Id::ZERO, second, Id::ZERO]);
                let by_first = self.call(Abs, by_first);
                let by_second = self.call(Abs, by_second);
                let inherited = self.add(by_first, by_second);
                self.with_own_rounding(id, inherited)
            }
        }
    }

    /// `inherited`, plus the error of rounding the node's own value.
    fn with_own_rounding(&mut self, id: Id, inherited: Id) -> Id {
        let size = self.call(Abs, id);
        let own = self.scale(UNIT_ROUNDOFF, size);
        self.add(inherited, own)
    }
}
