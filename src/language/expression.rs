//! The expression parser, by precedence climbing.
//!
//! ```text
//! expression = conjunction { "or" conjunction }
//! conjunction = negation { "and" negation }
//! negation   = "not" negation | sum { ("<" | "<=" | ">" | ">=" | "==" | "!=") sum }
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed }
//! signed     = ("+" | "-") signed | atom [ "^" signed ]
//! atom       = number | name [ "(" expression { "," expression } ")" ] | "(" expression ")"
//!            | "if" expression "then" expression "else" expression
//! ```

use super::lexer::{EXPRESSION_WORDS, Lexeme, Token, tokenize};
use super::syntax::{Expr, Form, Name, Operator};
use super::{Diagnostic, Span};
use crate::limits;

pub type Parsed<T> = Result<T, Diagnostic>;

const NEGATION: u8 = 3;
const COMPARISON: u8 = 4;
const SIGNED: u8 = 7;

pub struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    at: usize,
    nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        if text.len() > limits::MODEL_BYTES {
            return Err(Diagnostic::new(
                0..0,
                format!("a model is limited to {} bytes", limits::MODEL_BYTES),
            ));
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

    pub fn span(&self) -> Span {
        self.lexemes
            .get(self.at)
            .map_or(0..0, |lexeme| lexeme.span.clone())
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Whether the next token is this mark or word.
    pub fn sees(&self, wanted: &str) -> bool {
        match self.peek(0) {
            Token::Mark(mark) => *mark == wanted,
            Token::Name(name) => name == wanted,
            _ => false,
        }
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        let seen = self.sees(wanted);
        self.at += usize::from(seen);
        seen
    }

    pub fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.take(wanted) {
            Ok(())
        } else {
            Err(self.unexpected_after_value(&format!("`{wanted}`")))
        }
    }

    pub fn expect_end(&mut self) -> Parsed<()> {
        if *self.peek(0) != Token::End {
            return Err(self.unexpected_after_value("the end of the statement"));
        }
        self.advance();
        Ok(())
    }

    pub fn name(&mut self) -> Parsed<Name> {
        match self.peek(0) {
            Token::Name(name) if !EXPRESSION_WORDS.contains(&name.as_str()) => {
                let name = Name::new(name, self.span());
                self.advance();
                Ok(name)
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    pub fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek(0) {
            Token::End => "the end of the statement".to_owned(),
            _ => format!("`{}`", &self.text[self.span()]),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, but found {found}"))
    }

    /// Names the usual reasons why a value is followed by something that cannot follow it.
    fn unexpected_after_value(&self, wanted: &str) -> Diagnostic {
        let error = self.unexpected(wanted);
        let Some(previous) = self.at.checked_sub(1).and_then(|at| self.lexemes.get(at)) else {
            return error;
        };
        let (before, here) = (&self.text[previous.span.clone()], &self.text[self.span()]);
        let on_a_new_line = self
            .text
            .get(previous.span.end..self.span().start)
            .is_some_and(|gap| gap.contains('\n'));
        let is_word = EXPRESSION_WORDS.contains(&here);
        match self.peek(0) {
            Token::Name(_) if on_a_new_line && !is_word => error.hint(
                "a line that starts with white space continues the one before: remove the indent",
            ),
            _ if matches!(previous.token, Token::Text(_)) => {
                error.hint("keep the whole meaning within its quotes")
            }
            Token::Name(_) | Token::Number(_) | Token::Mark("(") if !is_word && wanted != "`=`" => {
                error.hint(format!(
                    "multiplication is always written: `{before}*{here}`"
                ))
            }
            Token::Mark("=") if wanted != "the end of the statement" => {
                error.hint("to compare, write `==`")
            }
            Token::Mark(")") => error.hint("this bracket was never opened"),
            Token::Mark(",") if matches!(self.peek(1), Token::Number(_)) => {
                error.hint("write decimals with a point")
            }
            Token::End if wanted == "`)`" => error.hint("a bracket is still open"),
            _ => error,
        }
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.binding_at_least(0)
    }

    fn binding_at_least(&mut self, least: u8) -> Parsed<Expr> {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(Diagnostic::new(
                self.span(),
                format!("nesting is limited to {} levels", limits::NESTING),
            ));
        }
        let mut left = self.operand()?;
        let mut compared: Option<Expr> = None;
        while let Some((operator, power)) = self.operator().filter(|&(_, power)| power >= least) {
            self.advance();
            let right = self.binding_at_least(if operator == Operator::Power {
                SIGNED
            } else {
                power + 1
            })?;
            let middle = compared.take().filter(|_| power == COMPARISON);
            if power == COMPARISON && self.operator().is_some_and(|(_, next)| next == COMPARISON) {
                // `a < b < c` copies b. Chains inside b would double the work at each level.
                if self.text[right.span.clone()].contains(['<', '>', '=', '≤', '≥', '≠', '⩽', '⩾'])
                {
                    return Err(self.unexpected("`and` between these comparisons"));
                }
                compared = Some(right.clone());
            }
            left = match middle {
                Some(middle) => binary(Operator::And, left, binary(operator, middle, right)?)?,
                None => binary(operator, left, right)?,
            };
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operator(&self) -> Option<(Operator, u8)> {
        Some(match self.peek(0) {
            Token::Name(word) if word == "or" => (Operator::Or, 1),
            Token::Name(word) if word == "and" => (Operator::And, 2),
            Token::Mark("<") => (Operator::Less, COMPARISON),
            Token::Mark("<=") => (Operator::LessOrEqual, COMPARISON),
            Token::Mark(">") => (Operator::Greater, COMPARISON),
            Token::Mark(">=") => (Operator::GreaterOrEqual, COMPARISON),
            Token::Mark("==") => (Operator::Equal, COMPARISON),
            Token::Mark("!=") => (Operator::NotEqual, COMPARISON),
            Token::Mark("+") => (Operator::Add, 5),
            Token::Mark("-") => (Operator::Subtract, 5),
            Token::Mark("*") => (Operator::Multiply, 6),
            Token::Mark("/") => (Operator::Divide, 6),
            Token::Mark("^") => (Operator::Power, 8),
            _ => return None,
        })
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let form = if let Token::Number(value) = *self.peek(0) {
            self.advance();
            Form::Number(value)
        } else if self.take("-") {
            Form::Negate(Box::new(self.binding_at_least(SIGNED)?))
        } else if self.take("+") {
            self.binding_at_least(SIGNED)?.form
        } else if self.take("not") {
            Form::Not(Box::new(self.binding_at_least(NEGATION)?))
        } else if self.take("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            inner.form
        } else if self.take("if") {
            let condition = self.expression()?;
            self.expect("then")?;
            let yes = self.expression()?;
            self.expect("else")?;
            Form::If(Box::new([condition, yes, self.expression()?]))
        } else {
            let name = self
                .name()
                .map_err(|_| self.unexpected("a number, a name or `(`"))?;
            if self.take("(") {
                let arguments = self.list(Self::expression)?;
                self.expect(")")?;
                Form::Call(name, arguments)
            } else {
                Form::Name(name)
            }
        };
        expr(form, start..self.lexemes[self.at - 1].span.end)
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

fn binary(operator: Operator, left: Expr, right: Expr) -> Parsed<Expr> {
    let span = left.span.start..right.span.end;
    expr(Form::Binary(operator, Box::new([left, right])), span)
}

fn expr(form: Form, span: Span) -> Parsed<Expr> {
    let children: &[Expr] = match &form {
        Form::Number(_) | Form::Name(_) => &[],
        Form::Call(_, arguments) => arguments,
        Form::Negate(inner) | Form::Not(inner) => std::slice::from_ref(inner),
        Form::Binary(_, pair) => &pair[..],
        Form::If(parts) => &parts[..],
    };
    let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
    if depth > limits::DEPTH {
        let error = Diagnostic::new(
            span,
            format!("an expression is limited to a depth of {}", limits::DEPTH),
        );
        return Err(error.hint("name its parts with `let`"));
    }
    Ok(Expr { form, span, depth })
}
