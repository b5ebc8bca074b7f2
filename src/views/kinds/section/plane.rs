//! The equation of a surface of section.

use crate::language::{Builtin, Model, Operator, Term};
use crate::solve::ProblemError;
use crate::views::parts::expressions;

/// The left side less the right. Without an equals sign, the text is the left side and the right is
/// zero.
pub fn parse(model: &Model, text: &str) -> Result<Term, ProblemError> {
    let (left, right) = sides(text);
    let difference = [
        expressions::parse(model, left)?,
        expressions::parse(model, right)?,
    ];
    let [left, _] = &difference;

    let reason = if is_condition(left) {
        "a plane is an equation, with `=`"
    } else if difference.iter().all(|side| is_fixed(model, side)) {
        "a plane must depend on a variable"
    } else {
        return Ok(height(difference));
    };
    Err(ProblemError::BadFormula {
        text: text.to_owned(),
        reason: reason.to_owned(),
    })
}

/// `mod(a, p) = c` has its jump moved half a turn away, so that it changes sign even at `c = 0`.
fn height([left, right]: [Term; 2]) -> Term {
    let binary = |operator, a, b| Term::Binary(operator, Box::new([a, b]));
    let Term::Builtin(Builtin::Mod, arguments) = &left else {
        return binary(Operator::Subtract, left, right);
    };
    let turn = arguments[1].clone();
    let half = binary(Operator::Divide, turn.clone(), Term::Number(2.0));
    let past_plane = binary(Operator::Subtract, arguments[0].clone(), right);
    let shifted = binary(Operator::Add, past_plane, half.clone());
    let wrapped = Term::Builtin(Builtin::Mod, vec![shifted, turn]);
    binary(Operator::Subtract, wrapped, half)
}

/// What is wrong with the text, unless it is empty.
pub fn fault(model: &Model, text: &str) -> Option<String> {
    match parse(model, text) {
        Err(ProblemError::BadFormula { reason, .. }) if !text.trim().is_empty() => Some(reason),
        Ok(_) | Err(_) => None,
    }
}

pub fn typeset(text: &str) -> String {
    let (left, right) = sides(text);
    let [left, right] = [left, right].map(expressions::typeset);
    format!("{left} = {right}")
}

/// Parted at the last `=` or `==` that is no part of another comparison.
fn sides(text: &str) -> (&str, &str) {
    match text.rsplit_once('=') {
        Some((left, right)) if !left.ends_with(['<', '>', '!']) => {
            (left.strip_suffix('=').unwrap_or(left).trim(), right.trim())
        }
        Some(_) | None => (text, "0"),
    }
}

fn is_condition(term: &Term) -> bool {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    let is_arithmetic = |operator| matches!(operator, Add | Subtract | Multiply | Divide | Power);
    matches!(term, Term::Binary(operator, _) if !is_arithmetic(*operator))
}

fn is_fixed(model: &Model, term: &Term) -> bool {
    model.variables_of(term).is_empty() && !model.depends_on_time(term)
}
