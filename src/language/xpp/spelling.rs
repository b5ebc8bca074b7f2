//! Names of our language for those of an `.ode` file, and for what the import adds.

use std::collections::HashSet;

use super::functions::FUNCTIONS;
use crate::language::canonical;
use crate::language::parse::EXPRESSION_WORDS;
use crate::language::scope::reserved_meaning;

/// Suffixes up to this one are tried in turn. Past it, a search from 2 each time would be
/// quadratic.
const LAST_TRIED_IN_TURN: usize = 10;

/// The names in use in our model.
#[derive(Clone, Default)]
pub struct Spellings(HashSet<String>);

impl Spellings {
    /// `wanted` as a name of our language, with a number added if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = legal(wanted);
        let mut spelling = stem.clone();
        let mut number = 1;
        while !self.0.insert(canonical(&spelling)) {
            number = if number < LAST_TRIED_IN_TURN {
                number + 1
            } else {
                self.0.len().max(number + 1)
            };
            spelling = format!("{stem}_{number}");
        }
        spelling
    }
}

/// The nearest name that our language allows.
fn legal(name: &str) -> String {
    let is_allowed = |c: char| (c.is_alphabetic() && c != 'ʹ') || c.is_ascii_digit();
    let trimmed = name.trim_end_matches(['.', ')']);
    let mut name: String = trimmed
        .chars()
        .map(|c| if is_allowed(c) { c } else { '_' })
        .collect();
    if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        name.insert(0, '_');
    }
    let is_reserved =
        reserved_meaning(&canonical(&name)).is_some() || EXPRESSION_WORDS.contains(&name.as_str());
    if is_reserved || FUNCTIONS.contains(&name.as_str()) {
        name.push('_');
    }
    name
}
