//! The tokens of each statement, and of the one at the caret.

use crate::language::Span;
use crate::language::parse::{
    EXPRESSION_WORDS, Lexeme, STATEMENT_WORDS, Token, tokenize_leniently,
};

impl Lexeme {
    /// Whether it is this mark or word.
    pub(super) fn is(&self, wanted: &str) -> bool {
        match &self.token {
            Token::Mark(mark) => *mark == wanted,
            Token::Name(name) => name == wanted,
            Token::Number(_) | Token::Text(_) | Token::End => false,
        }
    }

    /// `None` for a reserved word too.
    pub(super) fn name(&self) -> Option<&str> {
        match &self.token {
            Token::Name(name) if !EXPRESSION_WORDS.contains(&name.as_str()) => Some(name),
            _ => None,
        }
    }
}

pub fn split(lexemes: &[Lexeme]) -> impl DoubleEndedIterator<Item = &[Lexeme]> {
    let statements = lexemes.split(|lexeme| lexeme.token == Token::End);
    statements.filter(|statement| !statement.is_empty())
}

/// The word that a statement starts with, and the rest. A rate has no such word.
pub fn keyword(statement: &[Lexeme]) -> Option<(&str, &[Lexeme])> {
    let (first, rest) = statement.split_first()?;
    let word = first.name()?;
    let is_rate = rest.first().is_some_and(|next| next.is("'"));
    (STATEMENT_WORDS.contains(&word) && !is_rate).then_some((word, rest))
}

/// The parts between the commas that no bracket holds. There is at least one.
pub fn items(list: &[Lexeme]) -> Vec<&[Lexeme]> {
    let mut depth: usize = 0;
    let parts = list.split(|lexeme| {
        if lexeme.is("(") {
            depth += 1;
        } else if lexeme.is(")") {
            depth = depth.saturating_sub(1);
        }
        depth == 0 && lexeme.is(",")
    });
    parts.collect()
}

/// What comes before a caret in its statement.
pub struct Lead {
    /// Without the word.
    pub lexemes: Vec<Lexeme>,
    /// The part of a word that ends at the caret, which may be empty.
    pub word: Span,
}

impl Lead {
    /// `None` in a comment or between quotes.
    pub fn to(text: &str, caret: usize) -> Option<Self> {
        // A further letter is a name, or the end of one, just where a word can stand.
        const PROBE: &str = "a";
        let probed = text.get(..caret)?.to_owned() + PROBE;
        let lexemes = tokenize_leniently(&probed);
        let (last, before) = split(&lexemes).next_back()?.split_last()?;
        let is_word = matches!(last.token, Token::Name(_)) && last.span.end == probed.len();
        is_word.then(|| Self {
            lexemes: before.to_vec(),
            word: last.span.start..caret,
        })
    }
}
