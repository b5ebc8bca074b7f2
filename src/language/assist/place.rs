//! What the grammar, at the top of `parse`, allows after the first tokens of a statement.

use super::outline::{self, Role};
use super::statements::{items, keyword};
use crate::language::parse::{Lexeme, Token};

pub enum Place {
    /// A keyword, or the variable of a rate.
    Statement,
    NewName,
    /// One of the model's names whose role passes this test.
    Name(fn(&Role) -> bool),
    Operand {
        /// It may not depend on time or on the variables.
        is_constant: bool,
        /// Those of the function whose body this is.
        arguments: Vec<String>,
        /// `not` may stand here.
        begins_condition: bool,
    },
    /// One of these words, if any.
    Keyword(Vec<&'static str>),
}

const VARIABLE: Place = Place::Name(|role| *role == Role::Variable);
const QUANTITY: Place = Place::Name(|role| matches!(role, Role::Param | Role::Variable));
const COLUMN: Place = Place::Name(|role| matches!(role, Role::Variable | Role::Shown));
const NOTHING: Place = Place::Keyword(Vec::new());

impl Place {
    pub fn after(lead: &[Lexeme]) -> Self {
        if lead.is_empty() {
            return Self::Statement;
        }
        let Some((word, rest)) = keyword(lead) else {
            return right_side(lead).map_or(NOTHING, |value| expression(value, &[]));
        };
        let item = items(rest).pop().unwrap_or_default();
        let after_colon = rest.iter().position(|lexeme| lexeme.is(":"));
        let changes = after_colon.and_then(|colon| items(&rest[colon + 1..]).pop());

        match (word, changes) {
            ("param" | "init", _) => declaration(item).constant(),
            ("let" | "show" | "start", _) => binding(item, Self::NewName),
            ("fn", _) => function(rest),
            ("history" | "next", _) => binding(item, VARIABLE),
            ("when" | "at" | "every", Some(change)) => binding(change, VARIABLE),
            ("when" | "until", _) => expression(rest, &[]),
            ("at" | "every" | "period", None) => expression(rest, &[]).constant(),
            ("variant", Some(change)) => binding(change, QUANTITY).constant(),
            ("fast", _) if item.is_empty() => VARIABLE,
            ("axes", _) if item.is_empty() => COLUMN,
            ("horizon", _) => expression(rest, &["step"]).constant(),
            ("time", _) if rest.is_empty() => Self::Keyword(vec!["from", "backward"]),
            ("time", _) if rest[0].is("from") => expression(&rest[1..], &["backward"]).constant(),
            ("division", _) if rest.is_empty() => Self::Keyword(vec!["guarded"]),
            _ => NOTHING,
        }
    }

    fn constant(mut self) -> Self {
        if let Self::Operand { is_constant, .. } = &mut self {
            *is_constant = true;
        }
        self
    }
}

/// What follows the first `=`.
fn right_side(binding: &[Lexeme]) -> Option<&[Lexeme]> {
    let equals = binding.iter().position(|lexeme| lexeme.is("="))?;
    Some(&binding[equals + 1..])
}

/// `name` is what stands before the `=`.
fn binding(item: &[Lexeme], name: Place) -> Place {
    match right_side(item) {
        Some(value) => expression(value, &[]),
        None if item.is_empty() => name,
        None => NOTHING,
    }
}

fn declaration(item: &[Lexeme]) -> Place {
    let has = |wanted| item.iter().any(|lexeme| lexeme.is(wanted));
    match right_side(item) {
        Some(value) if !has("in") => expression(value, &["in", "log"]),
        Some(value) if has("..") => expression(value, &["log"]),
        Some(_) | None => binding(item, Place::NewName),
    }
}

fn function(rest: &[Lexeme]) -> Place {
    let Some(body) = right_side(rest) else {
        return Place::NewName;
    };
    let mut place = expression(body, &[]);
    if let Place::Operand { arguments, .. } = &mut place {
        *arguments = outline::arguments(rest);
    }
    place
}

/// `followers` may come once each after the whole expression.
fn expression(so_far: &[Lexeme], followers: &[&'static str]) -> Place {
    let count = |wanted| so_far.iter().filter(|lexeme| lexeme.is(wanted)).count();
    let follows = |word: &str| so_far.last().is_some_and(|last| last.is(word));
    let has_operand = match so_far.last().map(|last| (last, &last.token)) {
        Some((_, Token::Text(_))) => return NOTHING,
        Some((_, Token::Number(_))) => true,
        Some((last, _)) => last.is(")") || (last.name().is_some() && !is_step(last, followers)),
        None => false,
    };
    if !has_operand {
        let openers = ["(", ",", "if", "then", "else", "and", "or", "not"];
        return Place::Operand {
            is_constant: false,
            arguments: Vec::new(),
            begins_condition: so_far.is_empty() || openers.into_iter().any(follows),
        };
    }
    if followers.iter().copied().any(follows) {
        return NOTHING;
    }

    let mut words = Vec::new();
    if count("if") > count("then") {
        words.push("then");
    } else if count("then") > count("else") {
        words.push("else");
    } else if count("(") <= count(")") {
        words.extend(followers.iter().filter(|word| count(word) == 0));
    }
    words.extend(["and", "or"]);
    Place::Keyword(words)
}

/// The `step` of a horizon is the one follower that an operand follows in turn.
fn is_step(lexeme: &Lexeme, followers: &[&str]) -> bool {
    lexeme.is("step") && followers.contains(&"step")
}
