//! The words that can finish the one being typed.

use std::collections::HashSet;

use super::outline::{Declared, Role, declared_names};
use super::place::Place;
use super::signature::Signature;
use super::statements::Lead;
use crate::language::names::{GREEK, spelled_out};
use crate::language::parse::{STATEMENTS, name_length};
use crate::language::{Builtin, Span, canonical};

/// A Greek letter that the model does not have is offered from so many letters of its name.
const LETTERS_FOR_GREEK: usize = 3;
const MOST_COMPLETIONS: usize = 200;

/// In the order in which they are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordKind {
    /// It begins a statement, or is all that can stand here.
    Keyword,
    Name,
    /// `if` or `not`.
    Operator,
    Function,
    /// A Greek letter that is no name yet.
    Letter,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Completion {
    pub word: String,
    pub kind: WordKind,
    /// The bracket or the space that always follows the word.
    pub suffix: &'static str,
    /// A function's arguments in brackets.
    pub arguments: String,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Completions {
    /// The whole word at the caret, which a completion replaces.
    pub replaced: Span,
    /// The best first. There is at least one.
    pub offers: Vec<Completion>,
    /// The caret ends a word that is not yet one of them, so they are worth showing unasked.
    pub is_unfinished: bool,
}

pub fn completions(text: &str, caret: usize) -> Option<Completions> {
    let lead = Lead::to(text, caret)?;
    let typed = &text[lead.word.clone()];
    let mut names = declared_names(text);
    // Nothing is defined by itself.
    names.retain(|name| !(name.span.start..=name.span.end).contains(&caret));

    let mut offers = candidates(Place::after(&lead.lexemes), &names, typed);
    // A model's own names come first, and hide the functions.
    let mut seen = HashSet::new();
    offers.retain(|offer| seen.insert((canonical(&offer.word), offer.suffix)));
    let mut ranked: Vec<(Match, Completion)> = offers
        .into_iter()
        .filter_map(|offer| Some((Match::of(typed, &offer.word)?, offer)))
        .collect();
    ranked.sort_by_key(|(quality, offer)| (*quality, offer.kind));
    ranked.truncate(MOST_COMPLETIONS);

    let (best, _) = *ranked.first()?;
    let end = caret + name_length(&text[caret..]);
    // The `e` of `1e-3` begins no word.
    let is_exponent = text[..lead.word.start].ends_with(|c: char| c.is_ascii_digit());
    Some(Completions {
        replaced: lead.word.start..end,
        offers: ranked.into_iter().map(|(_, offer)| offer).collect(),
        is_unfinished: !typed.is_empty() && end == caret && best != Match::Whole && !is_exponent,
    })
}

/// The best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Whole,
    OtherSpelling,
    Start,
    StartInOtherCase,
}

impl Match {
    fn of(typed: &str, word: &str) -> Option<Self> {
        let plain_typed = spelled_out(typed);
        let plain_word = spelled_out(word);
        let lower_typed = plain_typed.to_lowercase();
        if word == typed {
            Some(Self::Whole)
        } else if plain_word == plain_typed {
            Some(Self::OtherSpelling)
        } else if plain_word.starts_with(&plain_typed) {
            Some(Self::Start)
        } else if typed.len() > 1 && plain_word.to_lowercase().starts_with(&lower_typed) {
            Some(Self::StartInOtherCase)
        } else {
            None
        }
    }
}

fn candidates(place: Place, names: &[Declared], typed: &str) -> Vec<Completion> {
    let own = |suits: &dyn Fn(&Role) -> bool| -> Vec<Completion> {
        let suitable = names.iter().filter(|name| suits(&name.role));
        suitable.map(Completion::of_name).collect()
    };
    match place {
        Place::Statement => {
            let keyword = |(word, example)| Completion::new(word, WordKind::Keyword, " ", example);
            let mut offers = Vec::from(STATEMENTS.map(keyword));
            offers.extend(own(&|role| *role == Role::Variable));
            offers
        }
        Place::NewName => greek_letters(typed),
        Place::Name(suits) => own(&suits),
        Place::Keyword(words) => {
            let keyword = |word| Completion::new(word, WordKind::Keyword, " ", "");
            words.into_iter().map(keyword).collect()
        }
        Place::Operand {
            is_constant,
            arguments,
            begins_condition,
        } => {
            let name = |word, meaning| Completion::new(word, WordKind::Name, "", meaning);
            let operator = |word, rest| Completion::new(word, WordKind::Operator, " ", rest);

            let mut offers = Vec::from_iter(arguments.iter().map(|word| name(word, "argument")));
            offers.extend(own(&|role| !is_constant || *role != Role::Variable));
            if !is_constant {
                offers.push(name("t", "time"));
            }
            offers.push(name("π", "3.14159…"));
            offers.push(operator("if", "… then … else …"));
            if begins_condition {
                offers.push(operator("not", ""));
            }
            offers.extend(Builtin::names().filter_map(Completion::of_builtin));
            offers.extend(greek_letters(typed));
            offers
        }
    }
}

/// Those whose names begin with what is typed, in its case.
fn greek_letters(typed: &str) -> Vec<Completion> {
    let lower = typed.to_ascii_lowercase();
    let mut letters = Vec::new();
    for (name, _) in GREEK {
        let is_enough = typed.len() >= LETTERS_FOR_GREEK.min(name.len());
        if let Some(rest) = name.strip_prefix(&lower)
            && is_enough
        {
            let spelling = format!("{typed}{rest}");
            let letter = canonical(&spelling);
            if letter != spelling {
                letters.push(Completion::new(&letter, WordKind::Letter, "", &spelling));
            }
        }
    }
    letters
}

impl Completion {
    fn new(word: &str, kind: WordKind, suffix: &'static str, meaning: &str) -> Self {
        Self {
            word: word.to_owned(),
            kind,
            suffix,
            arguments: String::new(),
            meaning: meaning.to_owned(),
        }
    }

    fn of_name(name: &Declared) -> Self {
        match Signature::of_function(name) {
            Some(signature) => Self::of_call(&signature, WordKind::Name),
            None => Self::new(&name.written, WordKind::Name, "", &name.meaning),
        }
    }

    fn of_builtin(spelling: &str) -> Option<Self> {
        let signature = Signature::of_builtin(spelling)?;
        Some(Self::of_call(&signature, WordKind::Function))
    }

    fn of_call(signature: &Signature, kind: WordKind) -> Self {
        Self {
            arguments: format!("({})", signature.arguments.join(", ")),
            ..Self::new(&signature.name, kind, "(", &signature.meaning)
        }
    }
}
