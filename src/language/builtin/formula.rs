//! The formulas in the table of built-in functions, parsed once for `eval` to write into graphs.

use std::sync::LazyLock;

use super::{Builtin, Rule};
use crate::language::Operator;
use crate::language::parse::expression;
use crate::language::syntax::{Expr, Form};

/// The formula of a [`Rule`]. Unlike a model's `Term`, it names nothing of any model.
pub enum Formula {
    Number(f64),
    /// The argument at this place.
    Argument(usize),
    /// The derivative of the argument at this place.
    Rate(usize),
    /// The function's own value.
    Value,
    Call(Builtin, Vec<Formula>),
    Digamma(Box<Formula>),
    Negate(Box<Formula>),
    Binary(Operator, Box<[Formula; 2]>),
    If(Box<[Formula; 3]>),
}

/// In the order of the table.
static FORMULAS: LazyLock<Vec<Formula>> =
    LazyLock::new(|| Builtin::ALL.iter().copied().map(read).collect());

impl Builtin {
    /// The formula of its [`Rule`].
    pub fn formula(self) -> &'static Formula {
        &FORMULAS[self as usize]
    }
}

/// A mistake here is one in the table, which every test of a function shows, so it panics.
fn read(builtin: Builtin) -> Formula {
    let text = match builtin.row().rule {
        Rule::Derivative(text) => {
            assert!(
                builtin.arity() <= 2,
                "{builtin:?} has three arguments, so it needs a `Rule::Formula`"
            );
            text
        }
        Rule::Formula(text) | Rule::Fold(text) => text,
        Rule::Sign | Rule::Floor => return Formula::Value,
    };
    match expression(text) {
        Ok(expr) => resolve(builtin, &expr),
        Err(error) => panic!("in the rule of {builtin:?}: {}", error.brief()),
    }
}

fn resolve(owner: Builtin, expr: &Expr) -> Formula {
    let part = |expr: &Expr| resolve(owner, expr);
    match &expr.form {
        Form::Number(value) => Formula::Number(*value),
        Form::Name(name) => resolve_name(owner, &name.written),
        Form::Call(name, given) => match (name.written.as_str(), &given[..]) {
            ("digamma", [argument]) => Formula::Digamma(Box::new(part(argument))),
            (name, _) => match Builtin::named(name) {
                Some(called) if called.accepts(given.len()) => {
                    Formula::Call(called, given.iter().map(part).collect())
                }
                _ => panic!("in the rule of {owner:?}: `{name}` is unknown, or wrongly called"),
            },
        },
        Form::Negate(inner) => Formula::Negate(Box::new(part(inner))),
        Form::Not(inner) => {
            let compared = [part(inner), Formula::Number(0.0)];
            Formula::Binary(Operator::Equal, Box::new(compared))
        }
        Form::Binary(operator, pair) => {
            Formula::Binary(*operator, Box::new(pair.each_ref().map(part)))
        }
        Form::If(parts) => Formula::If(Box::new(parts.each_ref().map(part))),
    }
}

fn resolve_name(owner: Builtin, name: &str) -> Formula {
    let row = owner.row();
    let place_of = |name: &str| row.arguments.iter().position(|known| *known == name);
    let is_derivative = matches!(row.rule, Rule::Derivative(_));

    if let Some(place) = place_of(name) {
        Formula::Argument(place)
    } else if name == "pi" {
        Formula::Number(std::f64::consts::PI)
    } else if is_derivative && name == "f" {
        Formula::Value
    } else if is_derivative && let Some(place) = name.strip_prefix('d').and_then(place_of) {
        Formula::Rate(place)
    } else {
        panic!("in the rule of {owner:?}: unknown name `{name}`")
    }
}
