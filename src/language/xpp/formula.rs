//! Reads a formula by XPPAUT's rules, in which blanks and case mean nothing.
//!
//! ```text
//! sum     = product { ("+" | "-" | "|") product }
//! product = signed { ("*" | "/" | "&") signed }
//! signed  = ("+" | "-" | "not") signed | atom { tight atom }
//! tight   = "^" | "**" | "<" | "<=" | ">" | ">=" | "==" | "!="
//! atom    = number | name [ "(" sum { "," sum } ")" ] | "(" sum ")" | "i'"
//!         | "if(" sum ")then(" sum ")else(" sum ")" | "sum(" sum "," sum ")of(" sum ")"
//! ```

use super::symbols::Symbols;
use super::{Error, Result};
use crate::language::Operator;
use crate::language::parse::number_length;
use crate::limits;

/// Names are in lower case.
pub enum Formula {
    Number(f64),
    Name(String),
    /// `i'`, the index of a sum.
    Index,
    Call(String, Vec<Formula>),
    Negate(Box<Formula>),
    Not(Box<Formula>),
    /// Operators of one rank, taken from the left.
    Chain(Box<Formula>, Vec<(Operator, Formula)>),
    /// The author's brackets.
    Group(Box<Formula>),
    If(Box<[Formula; 3]>),
    /// The first index, the last index and the term.
    Sum(Box<[Formula; 3]>),
}

const SUMS: &[(&str, Operator)] = &[
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("|", Operator::Or),
];
const PRODUCTS: &[(&str, Operator)] = &[
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("&", Operator::And),
];
const POWERS: &[(&str, Operator)] = &[
    ("^", Operator::Power),
    ("**", Operator::Power),
    ("<=", Operator::LessOrEqual),
    (">=", Operator::GreaterOrEqual),
    ("==", Operator::Equal),
    ("!=", Operator::NotEqual),
    ("<", Operator::Less),
    (">", Operator::Greater),
];

impl Formula {
    pub fn parse(source: &str, symbols: &Symbols) -> Result<Formula> {
        let compact = source.split_whitespace().collect::<String>().to_lowercase();
        let mut reader = Reader {
            rest: &compact,
            symbols,
            nesting: 0,
        };
        let formula = reader.sum()?;
        if reader.rest.is_empty() {
            Ok(formula)
        } else {
            Err(reader.unexpected("an operator"))
        }
    }

    /// Calls `visit` for the formula and each of its parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Formula)) {
        visit(self);
        match self {
            Self::Number(_) | Self::Name(_) | Self::Index => {}
            Self::Call(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            Self::Negate(inner) | Self::Not(inner) | Self::Group(inner) => inner.walk(visit),
            Self::Chain(first, rest) => {
                first.walk(visit);
                for (_, operand) in rest {
                    operand.walk(visit);
                }
            }
            Self::If(parts) | Self::Sum(parts) => {
                for part in parts.iter() {
                    part.walk(visit);
                }
            }
        }
    }

    /// The names and the functions that it mentions itself.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(&mut |part| {
            if let Self::Name(name) | Self::Call(name, _) = part {
                names.push(name.as_str());
            }
        });
        names
    }

    pub fn without_brackets(&self) -> &Self {
        match self {
            Self::Group(inner) => inner.without_brackets(),
            _ => self,
        }
    }
}

pub fn is_comparison(operator: Operator) -> bool {
    operator != Operator::Power && POWERS.iter().any(|(_, known)| *known == operator)
}

pub fn continues_a_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Reader<'a> {
    rest: &'a str,
    symbols: &'a Symbols,
    nesting: usize,
}

impl Reader<'_> {
    fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.rest.starts_with(wanted);
        if is_there {
            self.rest = &self.rest[wanted.len()..];
        }
        is_there
    }

    fn unexpected(&self, wanted: &'static str) -> Error {
        Error::Expected(wanted, self.rest.to_owned())
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Formula>) -> Result<Formula> {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(Error::TooDeep);
        }
        let formula = read(self)?;
        self.nesting -= 1;
        Ok(formula)
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Result<Formula>,
    ) -> Result<Formula> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.take(sign)) {
            if rest.len() == limits::DEPTH {
                return Err(Error::TooDeep);
            }
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Formula::Chain(Box::new(first), rest)
        })
    }

    fn sum(&mut self) -> Result<Formula> {
        self.chain(SUMS, |reader| {
            reader.chain(PRODUCTS, |reader| reader.signed(Self::power))
        })
    }

    fn power(&mut self) -> Result<Formula> {
        self.chain(POWERS, |reader| reader.signed(Self::atom))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Formula>) -> Result<Formula> {
        let inner = |reader: &mut Self| reader.nested(|reader| reader.signed(operand));
        if self.take("+") {
            inner(self)
        } else if self.take("-") {
            Ok(Formula::Negate(Box::new(inner(self)?)))
        } else if self.rest.starts_with("not(")
            && self.symbols.get("not").is_none()
            && self.take("not")
        {
            Ok(Formula::Not(Box::new(inner(self)?)))
        } else {
            operand(self)
        }
    }

    fn arguments(&mut self) -> Result<Vec<Formula>> {
        if !self.take("(") {
            return Err(self.unexpected("`(`"));
        }
        let mut parts = vec![self.nested(Self::sum)?];
        while self.take(",") {
            parts.push(self.nested(Self::sum)?);
        }
        if self.take(")") {
            Ok(parts)
        } else {
            Err(self.unexpected("`)`"))
        }
    }

    /// `word` and then so many formulas in brackets.
    fn clause<const N: usize>(&mut self, word: &str, wanted: &'static str) -> Result<[Formula; N]> {
        let before = self.rest;
        let malformed = || Error::Expected(wanted, before.to_owned());
        if !self.take(word) {
            return Err(malformed());
        }
        self.arguments()?.try_into().map_err(|_| malformed())
    }

    fn atom(&mut self) -> Result<Formula> {
        let odd_name = self.symbols.odd_name_at(self.rest)?;
        let digits = number_length(self.rest);
        if digits > 0 && odd_name.is_none_or(|length| length <= digits) {
            self.number(digits)
        } else if self.rest.starts_with('(') {
            let [inner] = self.clause("", "one formula in brackets")?;
            Ok(Formula::Group(Box::new(inner)))
        } else if self.take("i'") {
            Ok(Formula::Index)
        } else {
            self.name_or_call(odd_name.unwrap_or(0))
        }
    }

    fn number(&mut self, length: usize) -> Result<Formula> {
        let (number, rest) = self.rest.split_at(length);
        let value = number.parse().ok().filter(|value: &f64| value.is_finite());
        let value = value.ok_or_else(|| self.unexpected("a finite number"))?;
        self.rest = rest;
        Ok(Formula::Number(value))
    }

    /// `odd_length` is that of a declared name with signs in it that starts here, or 0.
    fn name_or_call(&mut self, odd_length: usize) -> Result<Formula> {
        let plain = self
            .rest
            .find(|c| !continues_a_name(c))
            .unwrap_or(self.rest.len());
        let (name, rest) = self.rest.split_at(plain.max(odd_length));
        if name.is_empty() {
            return Err(self.unexpected("a number, a name or `(`"));
        }
        self.rest = rest;

        let is_declared = self.symbols.get(name).is_some();
        match name {
            "int" if rest.starts_with(['{', '[']) => {
                Err(Error::Unsupported("`volterra` (an integral equation)"))
            }
            _ if !rest.starts_with('(') => Ok(Formula::Name(self.symbols.in_full(name))),
            "if" if !is_declared => {
                let [condition] = self.clause("", "one condition")?;
                let [yes] = self.clause("then", "`then(…)`")?;
                let [no] = self.clause("else", "`else(…)`")?;
                Ok(Formula::If(Box::new([condition, yes, no])))
            }
            "sum" if !is_declared => {
                let [first, last] = self.clause("", "the first and the last index of the sum")?;
                let [term] = self.clause("of", "`of(…)`")?;
                Ok(Formula::Sum(Box::new([first, last, term])))
            }
            _ => Ok(Formula::Call(self.symbols.in_full(name), self.arguments()?)),
        }
    }
}
