//! The built-in functions that an `.ode` file can call.

use crate::language::Builtin;

/// The list is fixed, and does not grow with the table of built-in functions. A file's own name
/// that is on it gets a `_` added, so a new entry would rename the parameters and columns of files
/// that users already have.
pub const FUNCTIONS: [&str; 35] = [
    "exp", "ln", "log", "log10", "sqrt", "abs", "sign", "floor", "ceil", "mod", "min", "max",
    "step", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "arcsin", "arccos", "arctan",
    "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "lgamma", "besselj",
    "bessely", "besseli",
];

/// Our function for XPPAUT's, where they are the same.
pub fn builtin(name: &str) -> Option<Builtin> {
    match name {
        "heav" => Some(Builtin::Step),
        "flr" => Some(Builtin::Floor),
        _ if FUNCTIONS.contains(&name) => Builtin::named(name),
        _ => None,
    }
}

/// XPPAUT's word for a function that it has and we lack.
pub fn unsupported(name: &str) -> Option<&'static str> {
    match name {
        "ran" => Some("`ran` (random numbers)"),
        "normal" => Some("`normal` (random numbers)"),
        "poisson" => Some("`poisson` (random numbers)"),
        "ishift" => Some("`ishift`"),
        "set" => Some("`set` in a formula"),
        "hom_bcs" => Some("`hom_bcs`"),
        _ => None,
    }
}
