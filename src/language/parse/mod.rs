//! Text to [`Syntax`], by recursive descent.
//!
//! ```text
//! model       = { statement }
//! statement   = ("param" | "init") declaration { "," declaration }
//!             | (name "'" | "d" name "/dt") "=" expression
//!             | ("let" | "show") binding [ text ] { "," binding [ text ] }
//!             | "fn" name "(" names ")" "=" expression
//!             | ("history" | "next" | "start") bindings
//!             | ("when" | "at" | "every") expression ":" bindings
//!             | ("until" | "period") expression
//!             | ("fast" | "axes") names
//!             | "title" text
//!             | "horizon" expression [ "step" expression ]
//!             | "time" ("from" expression [ "backward" ] | "backward")
//!             | "variant" text ":" bindings
//!             | "division" "guarded"
//! declaration = binding [ "in" expression ".." expression ] [ "log" ] [ text ]
//! bindings    = binding { "," binding }
//! binding     = name "=" expression
//! names       = name { "," name }
//!
//! expression  = conjunction { "or" conjunction }
//! conjunction = negation { "and" negation }
//! negation    = "not" negation | sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
//! sum         = product { ("+" | "-") product }
//! product     = signed { ("*" | "/") signed }
//! signed      = ("+" | "-") signed | atom [ "^" signed ]
//! atom        = number | name [ "(" expression { "," expression } ")" ] | "(" expression ")"
//!             | "if" expression "then" expression "else" expression
//! ```
//!
//! A statement ends with its line, unless the next line is indented. `#` starts a comment.
//!
//! `lexer` cuts the text into tokens, `parser` steps through them, and `statement` and `expression`
//! hold the two halves of the grammar. `highlight` runs the lexer for the editor.

mod expression;
mod highlight;
mod lexer;
mod parser;
mod statement;

pub use highlight::{Highlight, highlights};
pub use lexer::{
    EXPRESSION_WORDS, Lexeme, STATEMENT_WORDS, STATEMENTS, Token, name_length, number_length,
    tokenize_leniently,
};
use parser::Parser;

use super::Result;
use super::syntax::{Expr, Syntax};

pub fn model(text: &str) -> Result<Syntax> {
    let mut parser = Parser::new(text)?;
    let mut syntax = Syntax::default();
    while !parser.is_finished() {
        parser.statement(&mut syntax)?;
        parser.expect_end()?;
    }
    Ok(syntax)
}

/// A text that is one expression and no more.
pub fn expression(text: &str) -> Result<Expr> {
    let mut parser = Parser::new(text)?;
    let expr = parser.expression()?;
    parser.expect_end()?;
    if !parser.is_finished() {
        return Err(parser.unexpected("one line"));
    }
    Ok(expr)
}
