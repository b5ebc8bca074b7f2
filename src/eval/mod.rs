//! Expressions as a graph, and fast ways to evaluate it.
//!
//! `lower` writes a model into a [`Graph`], which shares equal subterms, and `accurate` puts it in forms that keep
//! their digits. `calculus`, `algebra` and `rounding` derive further expressions in the same graph.
//! Any list of them becomes a [`Function`]: a tape whose
//! parameter-only part runs once per change of parameters. A function has three evaluators:
//! [`Evaluator`] for one point (machine code once it is hot), [`Lanes`] for many, and [`Bounds`] for boxes.

mod accurate;
mod algebra;
mod calculus;
mod fault;
mod graph;
mod interval;
mod lanes;
mod lower;
mod native;
mod rounding;
mod special;
mod tape;
#[cfg(test)]
mod tests;

pub use fault::{Fault, Flaw, Trace};
use graph::IdMap;
pub use graph::{Graph, Id, Node, Op};
pub use interval::{Bounds, Interval};
pub use lanes::{LANES, Lane, Lanes, vectorized};
pub use lower::Equations;
use special::Special;
pub use tape::{Evaluator, Function};
