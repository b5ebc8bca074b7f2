//! Writes a formula in our language, with the brackets that keep XPPAUT's reading.
//!
//! `text` knows where our grammar needs brackets, and `calls` translates functions, shifts and
//! lags.

mod calls;
mod text;

use self::text::{Precedence, Text};
use super::formula::Formula;
use super::spelling::Spellings;
use super::symbols::{Symbol, Symbols};
use super::value::Calculator;
use super::warnings::{Warnings, quoted};
use super::{Error, Result};
use crate::language::Operator;
use crate::limits;

/// What the names in a formula mean.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// A function's arguments, in lower case.
    pub arguments: &'a [String],
    /// Text to write in place of names, such as our spelling of the arguments. The first for a name
    /// counts.
    pub replacements: &'a [(String, String)],
    /// The value of `i'`.
    pub index: Option<f64>,
    /// A number to write for `t`.
    pub time: Option<f64>,
}

/// A variable of a map, and the variables that hold its values one, two and more steps ago.
pub struct LagChain<'a> {
    pub variable: &'a Symbol,
    pub earlier: Vec<String>,
}

/// Writes formulas, and gathers what they need of the model.
pub struct Translator<'a> {
    pub symbols: &'a Symbols,
    pub warnings: &'a mut Warnings,
    pub spellings: Spellings,
    pub is_map: bool,
    pub has_delay: bool,
    pub has_division: bool,
    /// The name of our function for XPPAUT's `mod`, if a divisor may be negative.
    remainder: Option<String>,
    pub lag_chains: Vec<LagChain<'a>>,
    /// The formula in hand is read otherwise than in mathematics.
    is_surprising: bool,
    /// A sum has ended within the present term of another, which leaves XPPAUT's one index changed.
    has_lost_index: bool,
}

impl<'a> Translator<'a> {
    pub fn new(symbols: &'a Symbols, warnings: &'a mut Warnings, is_map: bool) -> Self {
        Self {
            symbols,
            warnings,
            spellings: symbols.spellings.clone(),
            is_map,
            has_delay: false,
            has_division: false,
            remainder: None,
            lag_chains: Vec::new(),
            is_surprising: false,
            has_lost_index: false,
        }
    }

    pub fn write(&mut self, formula: &Formula, context: Context) -> Result<Text> {
        self.is_surprising = false;
        let written = self.translate(formula, context)?;
        if self.is_surprising {
            self.warnings.add(format!(
                "XPPAUT reads this as {}, and so does Canard",
                quoted(&written.text)
            ));
        }
        Ok(written)
    }

    /// Our function for XPPAUT's `mod`, which adds the divisor to C's remainder when that is
    /// negative.
    pub fn remainder_function(&self) -> Option<String> {
        let body = "if a >= 0 then mod(a, abs(b)) \
                    else if mod(-a, abs(b)) == 0 then 0 else b - mod(-a, abs(b))";
        self.remainder
            .as_ref()
            .map(|name| format!("fn {name}(a, b) = {body}"))
    }

    fn translate(&mut self, formula: &Formula, context: Context) -> Result<Text> {
        self.symbols.spend(1)?;
        let written = match formula {
            Formula::Number(value) => Text::number(*value),
            Formula::Name(name) => self.name(name, context)?,
            Formula::Index => self.index(context)?,
            Formula::Call(name, given) => self.call(name, given, context)?,
            Formula::Negate(inner) => {
                let inner = self.translate(inner, context)?;
                self.is_surprising |= inner.is_bare_comparison();
                let inner = inner.at_least(Precedence::Power);
                Text::new(format!("-{inner}"), Precedence::Signed)
            }
            Formula::Not(inner) => {
                let inner = self.translate(inner, context)?.enclosed();
                Text::new(format!("not {inner}"), Precedence::Logic)
            }
            Formula::Group(inner) => self.translate(inner, context)?.grouped(),
            Formula::Chain(first, rest) => {
                let mut left = self.translate(first, context)?;
                for (operator, right) in rest {
                    let right = self.translate(right, context)?;
                    left = self.join(left, *operator, right)?;
                }
                left
            }
            Formula::If(parts) => self.choice(parts, context)?,
            Formula::Sum(parts) => self.sum(parts, context)?,
        };
        written.within_limit()
    }

    fn name(&self, name: &str, context: Context) -> Result<Text> {
        let replaced = context
            .replacements
            .iter()
            .find(|(known, _)| known == name)
            .map(|(_, text)| text);
        match replaced.or(self.symbols.get(name).map(|symbol| &symbol.spelling)) {
            Some(text) => Ok(Text::atom(text.clone())),
            None if name == "t" => Ok(context
                .time
                .map_or(Text::atom(name.to_owned()), Text::number)),
            None if name == "pi" => Ok(Text::atom(name.to_owned())),
            None => Err(Error::UnknownName(name.to_owned())),
        }
    }

    fn index(&mut self, context: Context) -> Result<Text> {
        if self.has_lost_index {
            self.warnings.add(
                "in XPPAUT the inner sum changes `i'` for the outer one; in Canard each has its \
                 own",
            );
        }
        context
            .index
            .map(Text::number)
            .ok_or(Error::Unsupported("`i'` outside the formula of its `sum`"))
    }

    fn join(&mut self, left: Text, operator: Operator, right: Text) -> Result<Text> {
        let is_logic = matches!(operator, Operator::And | Operator::Or);
        self.is_surprising |=
            !is_logic && (left.is_bare_comparison() || right.is_bare_comparison());
        self.is_surprising |= operator == Operator::Power && left.is_bare_power();
        self.has_division |=
            operator == Operator::Divide && !right.text.parse().is_ok_and(f64::is_normal);
        left.join(operator, right).within_limit()
    }

    fn calculator(&self, context: Context) -> Calculator<'a> {
        let mut calculator = Calculator::new(self.symbols);
        calculator.index = context.index;
        calculator
    }

    /// The value of a formula that our model cannot keep as one. `what` names it in messages.
    fn fixed_value(
        &mut self,
        formula: &Formula,
        what: &'static str,
        context: Context,
    ) -> Result<f64> {
        let mut calculator = self.calculator(context);
        let value = calculator.value(formula, context.arguments);
        // Unknown names and spent work are the truer causes.
        self.translate(formula, context)?;
        if let Some(param) = calculator.param {
            self.warnings.add(format!(
                "{what} is worked out once, and will not follow a change of `{param}`"
            ));
        }
        value.ok_or(Error::NotConstant(what))
    }

    fn choice(&mut self, [condition, yes, no]: &[Formula; 3], context: Context) -> Result<Text> {
        let tested = self
            .translate(condition, context)?
            .at_least(Precedence::Logic);
        let [yes, no] = [yes, no].map(|branch| self.translate(branch, context));

        // An `if` may keep a `shift` from leaving its array.
        let leaves_array =
            |branch: &Result<Text>| matches!(branch, Err(Error::ShiftOutOfRange(..)));
        if leaves_array(&yes) || leaves_array(&no) {
            let what = "the condition around this `shift`";
            let holds = self.fixed_value(condition, what, context)? != 0.0;
            let taken = if holds { yes } else { no };
            return Ok(taken?.grouped());
        }

        let yes = yes?.at_least(Precedence::Logic);
        let text = format!("if {tested} then {yes} else {}", no?.text);
        Ok(Text::new(text, Precedence::Choice))
    }

    fn sum(&mut self, [first, last, term]: &[Formula; 3], context: Context) -> Result<Text> {
        let first = self.fixed_value(first, "the range of a `sum`", context)? as i64;
        let last = self.fixed_value(last, "the range of a `sum`", context)? as i64;
        if last.saturating_sub(first) >= limits::DEPTH as i64 {
            return Err(Error::TooDeep);
        }

        let mut total: Option<Text> = None;
        for index in first..=last {
            self.has_lost_index = false;
            let context = Context {
                index: Some(index as f64),
                ..context
            };
            let term = self.translate(term, context)?.grouped();
            total = Some(match total {
                Some(total) => self.join(total, Operator::Add, term)?,
                None => term,
            });
        }
        self.has_lost_index = context.index.is_some();
        Ok(total.unwrap_or(Text::number(0.0)))
    }
}
