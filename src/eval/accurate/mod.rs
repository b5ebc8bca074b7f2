//! Rewrites what users type into forms that rounding cannot spoil.
//!
//! `quotients` divides out the zero that a numerator shares with its denominator, as in
//! `x/(exp(x) - 1)`; `roots` suggests those zeros. Then `sums` takes out the parts of terms that
//! cancel, as in `H - H*exp(-a*P)`; `limits` suggests where they do. Neither matches patterns: both
//! expand the expression about a point (`expansion`, `slope`) and test there for exact zeros
//! (`residue`). `shape` takes expressions apart for them all. Derivatives are taken of the new
//! form, so they are as accurate, and all evaluators gain alike.

mod expansion;
mod limits;
mod quotients;
mod residue;
mod roots;
mod shape;
mod slope;
mod sums;

use super::{Graph, Id, IdMap, Node, Op};

/// Remembers its results, so that what several expressions share is rewritten once.
#[derive(Clone, Default)]
pub struct Rewriter {
    quotients: Pass,
    sums: Pass,
    roots: roots::Roots,
}

impl Rewriter {
    pub fn rewrite(&mut self, graph: &mut Graph, root: Id) -> Id {
        let regular = self.quotients.run(graph, root, |graph, id| {
            quotients::improve(graph, id, &mut self.roots)
        });
        self.sums.run(graph, regular, sums::improve)
    }
}

#[derive(Clone, Default)]
struct Pass {
    /// Each node with its operands improved, and with itself improved too.
    rebuilt: IdMap<Id>,
    improved: IdMap<Id>,
}

impl Pass {
    /// Works from the leaves up. `improve` sees a sum or a product whole, and not the partial ones
    /// inside it.
    fn run(
        &mut self,
        graph: &mut Graph,
        root: Id,
        mut improve: impl FnMut(&mut Graph, Id) -> Option<Id>,
    ) -> Id {
        for id in graph.reachable(&[root]) {
            if self.rebuilt.contains_key(&id) {
                continue;
            }
            let mut rebuilt = id;
            if let Node::Op(op, operands) = graph.node(id) {
                let operands = operands.map(|operand| match (op, graph.node(operand)) {
                    (Op::Add | Op::Sub, Node::Op(Op::Add | Op::Sub, _))
                    | (Op::Mul | Op::Div, Node::Op(Op::Mul | Op::Div, _)) => self.rebuilt[&operand],
                    _ => self.finish(graph, operand, &mut improve),
                });
                rebuilt = graph.op(op, operands);
            }
            self.rebuilt.insert(id, rebuilt);
        }
        self.finish(graph, root, &mut improve)
    }

    fn finish(
        &mut self,
        graph: &mut Graph,
        id: Id,
        improve: &mut impl FnMut(&mut Graph, Id) -> Option<Id>,
    ) -> Id {
        let rebuilt = self.rebuilt[&id];
        *self
            .improved
            .entry(id)
            .or_insert_with(|| improve(graph, rebuilt).unwrap_or(rebuilt))
    }
}
