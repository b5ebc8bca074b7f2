//! Rewrites a formula from XPPAUT's rules to ours, adding the brackets that keep XPPAUT's reading.
//!
//! ```text
//! sum     = product { ("+" | "-" | "|") product }
//! product = signed { ("*" | "/" | "&") signed }
//! signed  = ("+" | "-") signed | atom { ("^" | "**" | "<" | "<=" | ">" | ">=" | "==" | "!=") atom }
//! ```

use super::statement::unsupported;
use crate::language::Builtin;
use crate::language::lexer::number_length;
use crate::limits;

/// How tightly our own grammar binds each form.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Logic,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

struct Phrase {
    text: String,
    binding: Binding,
    /// The author wrote no brackets around it.
    is_bare: bool,
}

impl Phrase {
    fn new(text: String, binding: Binding) -> Self {
        Self { text, binding, is_bare: true }
    }

    fn at_least(self, binding: Binding) -> String {
        if self.binding >= binding { self.text } else { format!("({})", self.text) }
    }

    fn is_bare_comparison(&self) -> bool {
        self.is_bare && self.binding == Binding::Comparison
    }
}

#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<String>,
    pub has_delay: bool,
    pub has_division: bool,
}

/// `spelling` gives our text for a declared name, which it gets in lower case.
pub fn rewrite(
    source: &str,
    spelling: &dyn Fn(&str) -> Option<String>,
    findings: &mut Findings,
) -> Result<String, String> {
    let compact: String = source.split_whitespace().collect::<String>().to_lowercase();
    let mut reader = Reader { rest: &compact, spelling, findings, nesting: 0, is_surprising: false };
    let phrase = reader.sum()?;
    if !reader.rest.is_empty() {
        return Err(reader.unexpected("an operator"));
    } else if reader.is_surprising {
        findings.warnings.push(format!("XPPAUT reads `{source}` as `{}`, and so does Canard", phrase.text));
    }
    Ok(phrase.text)
}

struct Reader<'a> {
    rest: &'a str,
    spelling: &'a dyn Fn(&str) -> Option<String>,
    findings: &'a mut Findings,
    nesting: usize,
    is_surprising: bool,
}

impl Reader<'_> {
    fn take(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        let found = choices.iter().find(|choice| self.rest.starts_with(**choice))?;
        self.rest = &self.rest[found.len()..];
        Some(found)
    }

    fn expect(&mut self, wanted: &'static str) -> Result<(), String> {
        self.take(&[wanted]).map(|_| ()).ok_or_else(|| self.unexpected(&format!("`{wanted}`")))
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.rest.chars().take(20).collect::<String>().as_str() {
            "" => format!("expected {wanted} at the end of the formula"),
            found => format!("expected {wanted} before `{found}`"),
        }
    }

    fn join(&mut self, left: Phrase, operator: &str, right: Phrase) -> Phrase {
        use Binding::*;
        let is_logic = matches!(operator, "&" | "|");
        self.is_surprising |= !is_logic && (left.is_bare_comparison() || right.is_bare_comparison());
        self.is_surprising |= matches!(operator, "^" | "**") && left.is_bare && left.binding == Power;
        self.findings.has_division |= operator == "/" && right.text.parse::<f64>().is_err();
        let (written, binding, least_left, least_right) = match operator {
            "&" => (" and ".to_owned(), Logic, Comparison, Comparison),
            "|" => (" or ".to_owned(), Logic, Comparison, Comparison),
            "+" | "-" => (format!(" {operator} "), Sum, Sum, Product),
            "*" | "/" => (operator.to_owned(), Product, Product, Power),
            "^" | "**" => ("^".to_owned(), Power, Atom, Atom),
            _ => (format!(" {operator} "), Comparison, Sum, Sum),
        };
        Phrase::new(left.at_least(least_left) + &written + &right.at_least(least_right), binding)
    }

    fn chain(
        &mut self,
        operators: &[&'static str],
        operand: fn(&mut Self) -> Result<Phrase, String>,
    ) -> Result<Phrase, String> {
        let mut left = operand(self)?;
        for _ in 0..limits::DEPTH {
            let Some(operator) = self.take(operators) else { return Ok(left) };
            let right = operand(self)?;
            left = self.join(left, operator, right);
        }
        Err(format!("an expression is limited to a depth of {}", limits::DEPTH))
    }

    fn sum(&mut self) -> Result<Phrase, String> {
        self.chain(&["+", "-", "|"], |reader| reader.chain(&["*", "/", "&"], |reader| reader.signed(Self::power)))
    }

    fn power(&mut self) -> Result<Phrase, String> {
        self.chain(&["^", "**", "<=", ">=", "==", "!=", "<", ">"], |reader| reader.signed(Self::atom))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Phrase, String>) -> Result<Phrase, String> {
        let is_negative = std::iter::from_fn(|| self.take(&["+", "-"])).filter(|&sign| sign == "-").count() % 2 == 1;
        let phrase = operand(self)?;
        self.is_surprising |= is_negative && phrase.is_bare_comparison();
        Ok(if is_negative {
            Phrase::new(format!("-{}", phrase.at_least(Binding::Power)), Binding::Signed)
        } else {
            phrase
        })
    }

    fn bracketed(&mut self) -> Result<Vec<Phrase>, String> {
        self.expect("(")?;
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(format!("nesting is limited to {} levels", limits::NESTING));
        }
        let mut parts = vec![self.sum()?];
        while self.take(&[","]).is_some() {
            parts.push(self.sum()?);
        }
        self.nesting -= 1;
        self.expect(")").map(|()| parts)
    }

    fn single(&mut self) -> Result<Phrase, String> {
        let [inner] = <[Phrase; 1]>::try_from(self.bracketed()?).map_err(|_| "a comma is out of place")?;
        Ok(Phrase { is_bare: false, ..inner })
    }

    fn atom(&mut self) -> Result<Phrase, String> {
        if let length @ 1.. = number_length(self.rest) {
            let (number, rest) = self.rest.split_at(length);
            self.rest = rest;
            return Ok(Phrase::new(number.parse().map_or(number.to_owned(), crate::format::exact), Binding::Atom));
        } else if self.rest.starts_with('(') {
            return self.single();
        }
        let (name, rest) =
            self.rest.split_at(self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len()));
        self.rest = rest;
        match (self.spelling)(name) {
            _ if name.is_empty() => Err(self.unexpected("a number, a name or `(`")),
            None if name == "int" && rest.starts_with(['{', '[']) => Err(unsupported("volterra")),
            declared if rest.starts_with('(') => self.call(name, declared),
            Some(declared) => Ok(Phrase::new(declared, Binding::Atom)),
            None if name == "pi" => Ok(Phrase::new(name.to_owned(), Binding::Atom)),
            None => Err(format!("unknown name `{name}`")),
        }
    }

    fn call(&mut self, name: &str, declared: Option<String>) -> Result<Phrase, String> {
        let function = match (name, declared) {
            (_, Some(declared)) => declared,
            ("if", _) => {
                let condition = self.single()?.at_least(Binding::Logic);
                let yes = self.expect("then").and_then(|()| self.single())?.at_least(Binding::Logic);
                let no = self.expect("else").and_then(|()| self.single())?.text;
                return Ok(Phrase::new(format!("if {condition} then {yes} else {no}"), Binding::Choice));
            }
            ("not", _) => {
                return Ok(Phrase::new(format!("not {}", self.single()?.at_least(Binding::Atom)), Binding::Logic));
            }
            ("delay", _) => {
                let [variable, lag] =
                    <[Phrase; 2]>::try_from(self.bracketed()?).map_err(|_| "`delay` takes a variable and a lag")?;
                self.findings.has_delay = true;
                return Ok(Phrase::new(
                    format!("{}(t - {})", variable.at_least(Binding::Atom), lag.at_least(Binding::Product)),
                    Binding::Atom,
                ));
            }
            ("ran" | "normal" | "poisson", _) => return Err(unsupported(&format!("{name} (random numbers)"))),
            (
                "sum" | "shift" | "ishift" | "del_shft" | "hom_bcs" | "besselj" | "bessely" | "besseli" | "erf"
                | "erfc" | "lgamma",
                _,
            ) => return Err(unsupported(name)),
            ("heav", _) => "step".to_owned(),
            ("flr", _) => "floor".to_owned(),
            _ if Builtin::named(name).is_some() => name.to_owned(),
            _ => return Err(format!("unknown function `{name}`")),
        };
        let arguments: Vec<String> = self.bracketed()?.into_iter().map(|argument| argument.text).collect();
        Ok(Phrase::new(format!("{function}({})", arguments.join(", ")), Binding::Atom))
    }
}
