//! The names that a text declares, as far as its tokens show.

use super::statements::{self, items, keyword};
use crate::language::parse::{Lexeme, Token, tokenize_leniently};
use crate::language::{Span, canonical};

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Param,
    Variable,
    /// A `let`.
    Definition,
    Shown,
    /// With the names of its arguments.
    Function(Vec<String>),
}

pub struct Declared {
    pub written: String,
    pub canonical: String,
    pub role: Role,
    /// The quoted meaning, or else what follows its `=` if that is its definition.
    pub meaning: String,
    /// From the name to the end of its declaration.
    pub span: Span,
}

pub fn declared_names(text: &str) -> Vec<Declared> {
    let lexemes = tokenize_leniently(text);
    let mut names = Vec::new();
    for (word, rest) in statements::split(&lexemes).filter_map(keyword) {
        let role = match word {
            "param" => Role::Param,
            "init" | "start" => Role::Variable,
            "let" => Role::Definition,
            "show" => Role::Shown,
            "fn" => Role::Function(arguments(rest)),
            _ => continue,
        };
        let declare = |item| declaration(text, item, &role);
        names.extend(items(rest).into_iter().filter_map(declare));
    }
    // Rates are often written before their variables are declared.
    names.extend(statements::split(&lexemes).filter_map(variable_of_rate));
    names
}

/// From `x'` or `dx/dt`.
fn variable_of_rate(statement: &[Lexeme]) -> Option<Declared> {
    let written = match statement {
        [name, prime, ..] if prime.is("'") => name.name()?,
        [name, over, dt, ..] if over.is("/") && dt.is("dt") => name.name()?.strip_prefix('d')?,
        _ => return None,
    };
    (!written.is_empty()).then(|| Declared {
        written: written.to_owned(),
        canonical: canonical(written),
        role: Role::Variable,
        meaning: "variable".to_owned(),
        span: statement[0].span.clone(),
    })
}

/// The names of a function's arguments, from what follows `fn`.
pub fn arguments(function: &[Lexeme]) -> Vec<String> {
    let head = function.iter().take_while(|lexeme| !lexeme.is("="));
    let names = head.skip(1).filter_map(Lexeme::name);
    names.map(str::to_owned).collect()
}

fn declaration(text: &str, item: &[Lexeme], role: &Role) -> Option<Declared> {
    let first = item.first()?;
    let last = item.last()?;
    let written = first.name()?;
    let meaning = match (&last.token, role) {
        (Token::Text(meaning), _) => meaning.clone(),
        (_, Role::Param) => "parameter".to_owned(),
        (_, Role::Variable) => "variable".to_owned(),
        (_, Role::Definition | Role::Shown | Role::Function(_)) => {
            let equals = item.iter().find(|lexeme| lexeme.is("="));
            let body = equals.map_or("", |equals| &text[equals.span.start..last.span.end]);
            body.split_whitespace().collect::<Vec<_>>().join(" ")
        }
    };
    Some(Declared {
        written: written.to_owned(),
        canonical: canonical(written),
        role: role.clone(),
        meaning,
        span: first.span.start..last.span.end,
    })
}
