//! Expressions as a graph, and fast ways to evaluate it.
//!
//! | Step | Modules |
//! |---|---|
//! | The [`Graph`], which shares equal subterms | `graph`, `id`, `op`, `special` |
//! | A model is written into it, in accurate forms | `lower`, `builtins`, `accurate` |
//! | Further expressions are derived in it | `calculus`, `algebra`, `divide`, `rounding` |
//! | Any list of them becomes a [`Function`] | `tape` |
//! | [`Evaluator`] runs that at one point, as machine code once it is hot | `tape`, `native` |
//! | [`Lanes`] runs it at many points | `lanes`, `branchless` |
//! | [`Bounds`] runs it on boxes | `interval` |
//! | [`Trace`] finds out why a value is not finite | `fault` |
//!
//! Every evaluator matches on [`Op`] exhaustively, so a new operation cannot be forgotten. None
//! lists the built-in functions: what it must know of one is in that function's row of
//! `language/builtin/table.rs`.

mod accurate;
mod algebra;
mod branchless;
mod builtins;
mod calculus;
mod divide;
mod fault;
mod graph;
mod id;
mod interval;
mod lanes;
mod lower;
mod native;
mod op;
mod rounding;
mod special;
mod tape;
#[cfg(test)]
mod tests;

pub use fault::{Fault, Flaw, Trace};
pub use graph::Graph;
pub use id::Id;
use id::IdMap;
pub use interval::{Bounds, Interval};
pub use lanes::{LANES, Lane, Lanes, vectorized};
pub use lower::Equations;
pub use op::{Node, Op};
use special::Special;
pub use tape::{Evaluator, Function};
