//! The parts of a model's text that an editor colours.

use super::lexer::{EXPRESSION_WORDS, Lexeme, Lexer, STATEMENT_WORDS, Token};
use crate::language::{Builtin, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Highlight {
    Keyword,
    Function,
    Number,
    Text,
    Comment,
}

/// The parts of `text` that an editor colours, in order. The text need not be valid.
pub fn highlights(text: &str) -> Vec<(Span, Highlight)> {
    let mut lexer = Lexer::new(text);
    let mut parts = Vec::new();
    while let Some(c) = lexer.rest().chars().next() {
        let start = lexer.at;
        if c == '#' {
            lexer.at += lexer.line().len();
            parts.push((start..lexer.at, Highlight::Comment));
        } else if c.is_whitespace() || lexer.token(c).is_err() {
            lexer.at = start + c.len_utf8();
        } else if let Some(Lexeme { token, span }) = lexer.lexemes.pop() {
            let starts_line = start == 0 || text[..start].ends_with('\n');
            let is_called = lexer.rest().starts_with('(');
            if let Some(highlight) = highlight(&token, starts_line, is_called) {
                parts.push((span, highlight));
            }
        }
    }
    parts
}

fn highlight(token: &Token, starts_line: bool, is_called: bool) -> Option<Highlight> {
    let name = match token {
        Token::Number(_) => return Some(Highlight::Number),
        Token::Text(_) => return Some(Highlight::Text),
        Token::Mark(_) | Token::End => return None,
        Token::Name(name) => name.as_str(),
    };
    let starts_statement = starts_line && STATEMENT_WORDS.contains(&name);
    if is_called && Builtin::named(name).is_some() {
        Some(Highlight::Function)
    } else if starts_statement || name == "log" || EXPRESSION_WORDS.contains(&name) {
        Some(Highlight::Keyword)
    } else {
        None
    }
}
