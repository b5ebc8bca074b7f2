//! How far rounding can move an expression: Wilkinson's running error bound, as an expression itself.

use super::{Graph, Id, Node, Op};
use crate::language::Builtin::Abs;

const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

impl Graph {
    /// Bounds, to first order, on the errors of `roots`. Each input that `uncertain` lists is itself rounded,
    /// and is off by the amount paired with it besides. Terms of parameters alone count as exact.
    pub fn rounding_errors(&mut self, roots: &[Id], uncertain: &[(Id, Id)]) -> Vec<Id> {
        self.fold(roots, |graph, id, errors: [Id; 3]| {
            let inherited = match graph.node(id) {
                _ if !graph.varies(id) => return Id::ZERO,
                Node::Op(Op::Less | Op::Equal | Op::Side | Op::Cell, _) => return Id::ZERO,
                Node::Op(Op::Neg, _) => return errors[0],
                Node::Op(Op::Select, [condition, ..]) => {
                    return graph.select(condition, errors[1], errors[2]);
                }
                Node::Op(Op::Add | Op::Sub, _) => graph.add(errors[0], errors[1]),
                Node::Op(op, operands) => {
                    let by_first =
                        graph.chain_rule(id, op, operands, [errors[0], Id::ZERO, Id::ZERO]);
                    let by_second =
                        graph.chain_rule(id, op, operands, [Id::ZERO, errors[1], Id::ZERO]);
                    let (by_first, by_second) =
                        (graph.call(Abs, by_first), graph.call(Abs, by_second));
                    graph.add(by_first, by_second)
                }
                _ if let Some(&(_, error)) = uncertain.iter().find(|(input, _)| *input == id) => {
                    error
                }
                _ => return Id::ZERO,
            };
            let size = graph.call(Abs, id);
            let own = graph.scale(UNIT_ROUNDOFF, size);
            graph.add(inherited, own)
        })
    }
}
