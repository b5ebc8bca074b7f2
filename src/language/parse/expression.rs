//! Expressions, by precedence climbing. The grammar is in `mod.rs`.

use super::lexer::Token;
use super::parser::Parser;
use crate::language::syntax::{Expr, Form, Operator};
use crate::language::{Error, Result, Span};
use crate::limits;

// How tightly each form binds.
const OR: u8 = 1;
const AND: u8 = 2;
const NEGATION: u8 = 3;
const COMPARISON: u8 = 4;
const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const SIGNED: u8 = 7;
const POWER: u8 = 8;

const COMPARISON_SIGNS: [char; 8] = ['<', '>', '=', '≤', '≥', '≠', '⩽', '⩾'];

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.operators_from(OR)
    }

    /// An expression whose operators have at least this precedence.
    fn operators_from(&mut self, least: u8) -> Result<Expr> {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(Error::NestedTooDeeply.at(&self.span()));
        }

        let mut left = self.operand()?;
        // `a < b < c` is `a < b and b < c`. This holds b between the two comparisons.
        let mut shared: Option<Expr> = None;
        while let Some((operator, precedence)) = self.operator()
            && precedence >= least
        {
            self.advance();
            // A power groups to the right, and its exponent may have a sign.
            let tighter = if precedence == POWER {
                SIGNED
            } else {
                precedence + 1
            };
            let right = self.operators_from(tighter)?;

            let middle = shared.take();
            if precedence == COMPARISON {
                shared = self.shared_with_next_comparison(&right)?;
            }
            left = match middle {
                Some(middle) => binary(Operator::And, left, binary(operator, middle, right)?)?,
                None => binary(operator, left, right)?,
            };
        }
        self.nesting -= 1;
        Ok(left)
    }

    /// A copy of the right side of a comparison, if another comparison follows.
    fn shared_with_next_comparison(&self, right: &Expr) -> Result<Option<Expr>> {
        let Some((_, COMPARISON)) = self.operator() else {
            return Ok(None);
        };
        // Chains inside the copy would double the work at each level.
        if self.text[right.span.clone()].contains(COMPARISON_SIGNS) {
            return Err(self.unexpected("`and` between these comparisons"));
        }
        Ok(Some(right.clone()))
    }

    /// The next token as an operator, with its precedence.
    fn operator(&self) -> Option<(Operator, u8)> {
        Some(match self.peek(0) {
            Token::Name(word) if word == "or" => (Operator::Or, OR),
            Token::Name(word) if word == "and" => (Operator::And, AND),
            Token::Mark("<") => (Operator::Less, COMPARISON),
            Token::Mark("<=") => (Operator::LessOrEqual, COMPARISON),
            Token::Mark(">") => (Operator::Greater, COMPARISON),
            Token::Mark(">=") => (Operator::GreaterOrEqual, COMPARISON),
            Token::Mark("==") => (Operator::Equal, COMPARISON),
            Token::Mark("!=") => (Operator::NotEqual, COMPARISON),
            Token::Mark("+") => (Operator::Add, SUM),
            Token::Mark("-") => (Operator::Subtract, SUM),
            Token::Mark("*") => (Operator::Multiply, PRODUCT),
            Token::Mark("/") => (Operator::Divide, PRODUCT),
            Token::Mark("^") => (Operator::Power, POWER),
            _ => return None,
        })
    }

    fn operand(&mut self) -> Result<Expr> {
        let start = self.span().start;
        let form = if let Token::Number(value) = *self.peek(0) {
            self.advance();
            Form::Number(value)
        } else if self.take("-") {
            Form::Negate(Box::new(self.operators_from(SIGNED)?))
        } else if self.take("+") {
            self.operators_from(SIGNED)?.form
        } else if self.take("not") {
            Form::Not(Box::new(self.operators_from(NEGATION)?))
        } else if self.take("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            inner.form
        } else if self.take("if") {
            self.conditional()?
        } else {
            self.name_or_call()?
        };
        expr(form, self.span_from(start))
    }

    fn conditional(&mut self) -> Result<Form> {
        let condition = self.expression()?;
        self.expect("then")?;
        let yes = self.expression()?;
        self.expect("else")?;
        let no = self.expression()?;
        Ok(Form::If(Box::new([condition, yes, no])))
    }

    fn name_or_call(&mut self) -> Result<Form> {
        let Some(name) = self.take_name() else {
            return Err(self.unexpected("a number, a name or `(`"));
        };
        if !self.take("(") {
            return Ok(Form::Name(name));
        }
        let arguments = self.list(Self::expression)?;
        self.expect(")")?;
        Ok(Form::Call(name, arguments))
    }
}

fn binary(operator: Operator, left: Expr, right: Expr) -> Result<Expr> {
    let span = left.span.start..right.span.end;
    expr(Form::Binary(operator, Box::new([left, right])), span)
}

/// Limits the depth, so that later recursion over the tree cannot overflow the stack.
fn expr(form: Form, span: Span) -> Result<Expr> {
    let children: &[Expr] = match &form {
        Form::Number(_) | Form::Name(_) => &[],
        Form::Call(_, arguments) => arguments,
        Form::Negate(inner) | Form::Not(inner) => std::slice::from_ref(inner),
        Form::Binary(_, pair) => &pair[..],
        Form::If(parts) => &parts[..],
    };
    let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
    if depth > limits::DEPTH {
        return Err(Error::TooDeep.at(&span));
    }
    Ok(Expr { form, span, depth })
}
