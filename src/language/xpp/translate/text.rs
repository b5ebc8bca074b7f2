//! An expression in our language as text, with what is needed to bracket it rightly.

use crate::format::exact;
use crate::language::Operator;
use crate::language::xpp::{Error, Result};
use crate::limits;

/// How tightly our own grammar binds each form.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Choice,
    Logic,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

pub struct Text {
    pub text: String,
    precedence: Precedence,
    /// The author wrote no brackets around it.
    is_bare: bool,
}

impl Text {
    pub fn new(text: String, precedence: Precedence) -> Self {
        Self {
            text,
            precedence,
            is_bare: true,
        }
    }

    pub fn atom(text: String) -> Self {
        Self::new(text, Precedence::Atom)
    }

    pub fn number(value: f64) -> Self {
        let precedence = if value.is_sign_negative() {
            Precedence::Signed
        } else {
            Precedence::Atom
        };
        Self::new(exact(value), precedence)
    }

    /// In brackets, if it binds less tightly than this.
    pub fn at_least(self, precedence: Precedence) -> String {
        if self.precedence >= precedence {
            self.text
        } else {
            format!("({})", self.text)
        }
    }

    /// Fit to stand beside a comparison.
    pub fn compared(self) -> String {
        self.at_least(Precedence::Sum)
    }

    /// Fit to stand anywhere.
    pub fn enclosed(self) -> String {
        self.at_least(Precedence::Atom)
    }

    pub fn is_bare_comparison(&self) -> bool {
        self.is_bare && self.precedence == Precedence::Comparison
    }

    pub fn is_bare_power(&self) -> bool {
        self.is_bare && self.precedence == Precedence::Power
    }

    /// Notes that the author wrote brackets around it.
    pub fn grouped(self) -> Self {
        Self {
            is_bare: false,
            ..self
        }
    }

    pub fn join(self, operator: Operator, right: Self) -> Self {
        use Precedence::{Atom, Comparison, Logic, Power, Product, Sum};
        let (sign, precedence, least_left, least_right) = match operator {
            Operator::And => (" and ", Logic, Comparison, Comparison),
            Operator::Or => (" or ", Logic, Comparison, Comparison),
            Operator::Add => (" + ", Sum, Sum, Product),
            Operator::Subtract => (" - ", Sum, Sum, Product),
            Operator::Multiply => ("*", Product, Product, Power),
            Operator::Divide => ("/", Product, Product, Power),
            Operator::Power => ("^", Power, Atom, Atom),
            Operator::Less => (" < ", Comparison, Sum, Sum),
            Operator::LessOrEqual => (" <= ", Comparison, Sum, Sum),
            Operator::Greater => (" > ", Comparison, Sum, Sum),
            Operator::GreaterOrEqual => (" >= ", Comparison, Sum, Sum),
            Operator::Equal => (" == ", Comparison, Sum, Sum),
            Operator::NotEqual => (" != ", Comparison, Sum, Sum),
        };
        let text = self.at_least(least_left) + sign + &right.at_least(least_right);
        Self::new(text, precedence)
    }

    pub fn within_limit(self) -> Result<Self> {
        if self.text.len() > limits::MODEL_BYTES {
            return Err(Error::TooLarge);
        }
        Ok(self)
    }
}
