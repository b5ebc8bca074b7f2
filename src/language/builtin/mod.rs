//! The functions that every model can call.
//!
//! **To add one, add a row to `table.rs`**, and name it in docs/language.md. The parser, the
//! evaluators, the derivatives, interval arithmetic, the error messages, the editor and the
//! typesetter all read that row. `row` explains its fields, and `formula` reads the formulas in it.
//! The tests in `eval/tests/builtins.rs` run every row on every evaluator, and check its claims.
//!
//! A few functions also have a faster or more accurate path of their own in `eval`. None needs one.
//!
//! A new name breaks no model: a model's own names hide those of the table, and the XPPAUT import
//! keeps to a fixed list.

mod formula;
mod row;
mod table;

pub use formula::Formula;
pub use row::{Rule, Shape, Smoothness, Undefined, Zeros};
pub use table::Builtin;

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|builtin| builtin.row().names.contains(&name))
    }

    /// Every spelling of every function.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL
            .iter()
            .flat_map(|builtin| builtin.row().names)
            .copied()
    }

    /// The spelling that is typeset.
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The least number of arguments. Only a [`Rule::Fold`] takes more.
    pub fn arity(self) -> usize {
        self.row().arguments.len()
    }

    /// Whether it can be called with so many arguments.
    pub fn accepts(self, count: usize) -> bool {
        count == self.arity() || (self.takes_more() && count > self.arity())
    }

    /// Whether it takes any number of arguments beyond its [arity](Self::arity).
    pub fn takes_more(self) -> bool {
        matches!(self.row().rule, Rule::Fold(_))
    }

    /// The value of a function of one argument.
    pub fn at(self, x: f64) -> f64 {
        self.apply(x, 0.0, 0.0)
    }

    /// The value for any number of arguments that it [accepts](Self::accepts).
    pub fn value(self, arguments: &[f64]) -> f64 {
        if arguments.len() > self.arity() {
            let rest = arguments[1..].iter();
            return rest.fold(arguments[0], |a, &b| self.apply(a, b, 0.0));
        }
        let argument = |place| arguments.get(place).copied().unwrap_or(0.0);
        self.apply(argument(0), argument(1), argument(2))
    }
}

/// Unlike `f64::signum`, zero at zero.
#[inline]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}
