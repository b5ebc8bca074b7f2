//! The parser's place among the tokens, and its errors when the next one is not what it expects.

use super::lexer::{EXPRESSION_WORDS, Lexeme, Token, tokenize};
use crate::language::error::Slip;
use crate::language::syntax::Name;
use crate::language::{Diagnostic, Error, Result, Span};
use crate::limits;

const END: &str = "the end of the statement";

pub struct Parser<'a> {
    pub text: &'a str,
    lexemes: Vec<Lexeme>,
    at: usize,
    /// The expressions that are open around this place.
    pub nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        if text.len() > limits::MODEL_BYTES {
            return Err(Error::TooManyBytes.at(&(0..0)));
        }
        Ok(Self {
            text,
            lexemes: tokenize(text)?,
            at: 0,
            nesting: 0,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.at >= self.lexemes.len()
    }

    pub fn peek(&self, ahead: usize) -> &Token {
        self.lexemes
            .get(self.at + ahead)
            .map_or(&Token::End, |lexeme| &lexeme.token)
    }

    /// Of the next token.
    pub fn span(&self) -> Span {
        self.lexemes
            .get(self.at)
            .map_or(0..0, |lexeme| lexeme.span.clone())
    }

    /// From `start` to the end of the last token that was taken.
    pub fn span_from(&self, start: usize) -> Span {
        start..self.lexemes[self.at - 1].span.end
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Whether the next token is this mark or word.
    pub fn sees(&self, wanted: &str) -> bool {
        match self.peek(0) {
            Token::Mark(mark) => *mark == wanted,
            Token::Name(name) => name == wanted,
            Token::Number(_) | Token::Text(_) | Token::End => false,
        }
    }

    /// Takes the next token if it is this mark or word.
    pub fn take(&mut self, wanted: &str) -> bool {
        let is_seen = self.sees(wanted);
        if is_seen {
            self.advance();
        }
        is_seen
    }

    pub fn take_name(&mut self) -> Option<Name> {
        let Token::Name(written) = self.peek(0) else {
            return None;
        };
        if EXPRESSION_WORDS.contains(&written.as_str()) {
            return None;
        }
        let name = Name::new(written, self.span());
        self.advance();
        Some(name)
    }

    pub fn take_text(&mut self) -> Option<String> {
        let Token::Text(text) = self.peek(0).clone() else {
            return None;
        };
        self.advance();
        Some(text)
    }

    pub fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.take(wanted) {
            return Ok(());
        }
        let slip = self.slip_after_value(Some(wanted));
        Err(self.unexpected_because(&format!("`{wanted}`"), slip))
    }

    pub fn expect_end(&mut self) -> Result<()> {
        if *self.peek(0) != Token::End {
            return Err(self.unexpected_because(END, self.slip_after_value(None)));
        }
        self.advance();
        Ok(())
    }

    pub fn expect_name(&mut self) -> Result<Name> {
        self.take_name().ok_or_else(|| self.unexpected("a name"))
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        self.unexpected_because(wanted, None)
    }

    pub fn unexpected_because(&self, wanted: &str, slip: Option<Slip>) -> Diagnostic {
        let found = if *self.peek(0) == Token::End {
            END.to_owned()
        } else {
            format!("`{}`", &self.text[self.span()])
        };
        let wanted = wanted.to_owned();
        Error::Expected {
            wanted,
            found,
            slip,
        }
        .at(&self.span())
    }

    /// The usual reasons why a value is followed by something that cannot follow it. `wanted` is a
    /// mark or a word, or `None` for the end of the statement.
    fn slip_after_value(&self, wanted: Option<&str>) -> Option<Slip> {
        let previous = self.lexemes.get(self.at.checked_sub(1)?)?;
        let before = &self.text[previous.span.clone()];
        let here = &self.text[self.span()];
        let gap = self.text.get(previous.span.end..self.span().start);
        let is_on_new_line = gap.is_some_and(|gap| gap.contains('\n'));
        let is_keyword = EXPRESSION_WORDS.contains(&here);

        match self.peek(0) {
            Token::Name(_) if is_on_new_line && !is_keyword => Some(Slip::Indent),
            _ if matches!(previous.token, Token::Text(_)) => Some(Slip::TextOutsideQuotes),
            Token::Name(_) | Token::Number(_) | Token::Mark("(")
                if !is_keyword && wanted != Some("=") =>
            {
                Some(Slip::MissingTimes(before.to_owned(), here.to_owned()))
            }
            Token::Mark("=") if wanted.is_some() => Some(Slip::SingleEquals),
            Token::Mark(")") => Some(Slip::UnopenedBracket),
            Token::Mark(",") if matches!(self.peek(1), Token::Number(_)) => {
                Some(Slip::DecimalComma)
            }
            Token::End if wanted == Some(")") => Some(Slip::OpenBracket),
            _ => None,
        }
    }
}
