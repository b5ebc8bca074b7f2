//! The arguments of the call around the caret.

use super::outline::{Declared, Role, declared_names};
use super::statements::{Lead, keyword};
use crate::language::parse::Lexeme;
use crate::language::{Builtin, canonical};

/// Stands for any number of further arguments.
const MORE: &str = "…";

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub name: String,
    pub arguments: Vec<String>,
    /// The one at the caret. `None` if the call has too many.
    pub present: Option<usize>,
    pub meaning: String,
}

/// Of the innermost call that is open at the caret.
pub fn signature(text: &str, caret: usize) -> Option<Signature> {
    let lead = Lead::to(text, caret)?;
    let (word, rest) = keyword(&lead.lexemes).unwrap_or(("", &lead.lexemes));
    if word == "fn" && !rest.iter().any(|lexeme| lexeme.is("=")) {
        return None;
    }
    let (name, commas) = open_call(rest)?;

    let names = declared_names(text);
    let wanted = canonical(name);
    let declared = names.iter().find(|other| other.canonical == wanted);
    let mut signature = declared
        .and_then(|name| Signature::of_function(name).or_else(|| Signature::of_lag(name)))
        .or_else(|| Signature::of_builtin(name))?;

    let count = signature.arguments.len();
    let takes_more = signature.arguments.last().is_some_and(|last| last == MORE);
    if commas < count || takes_more {
        signature.present = Some(commas.min(count - 1));
    }
    Some(signature)
}

/// The name before the innermost open bracket that has one, and the commas since.
fn open_call(lexemes: &[Lexeme]) -> Option<(&str, usize)> {
    let mut open: Vec<(Option<&str>, usize)> = Vec::new();
    let mut name_before = None;
    for lexeme in lexemes {
        if lexeme.is("(") {
            open.push((name_before, 0));
        } else if lexeme.is(")") {
            open.pop();
        } else if lexeme.is(",")
            && let Some((_, commas)) = open.last_mut()
        {
            *commas += 1;
        }
        name_before = lexeme.name();
    }
    let mut innermost_first = open.into_iter().rev();
    innermost_first.find_map(|(name, commas)| Some((name?, commas)))
}

impl Signature {
    fn new(name: &str, arguments: Vec<String>, meaning: &str) -> Self {
        Self {
            name: name.to_owned(),
            arguments,
            present: None,
            meaning: meaning.to_owned(),
        }
    }

    pub(super) fn of_builtin(spelling: &str) -> Option<Self> {
        let builtin = Builtin::named(spelling)?;
        let row = builtin.row();
        let mut arguments = Vec::from_iter(row.arguments.iter().map(|&name| name.to_owned()));
        if builtin.takes_more() {
            arguments.push(MORE.to_owned());
        }
        Some(Self::new(spelling, arguments, row.meaning))
    }

    pub(super) fn of_function(name: &Declared) -> Option<Self> {
        let Role::Function(arguments) = &name.role else {
            return None;
        };
        Some(Self::new(&name.written, arguments.clone(), &name.meaning))
    }

    fn of_lag(name: &Declared) -> Option<Self> {
        let arguments = vec!["t - lag".to_owned()];
        let meaning = "its value at an earlier time";
        (name.role == Role::Variable).then(|| Self::new(&name.written, arguments, meaning))
    }
}
