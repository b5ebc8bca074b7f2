//! The starts and the histories of the variables.

use std::collections::HashMap;

use super::formula::Formula;
use super::options::Options;
use super::statement::{History, Statement};
use super::symbols::{Role, Symbol};
use super::translate::{Context, Translator};
use super::value::Calculator;
use super::warnings::quoted;
use super::words::leading_number;
use super::{Error, Result};
use crate::format::{exact, rounded};
use crate::language::{self, Span};

/// By the variables' names in lower case.
#[derive(Default)]
pub struct Starts<'a> {
    values: HashMap<String, (String, Span)>,
    histories: HashMap<String, Past<'a>>,
}

/// An `x(0)=` line, with its formula parsed.
struct Past<'a> {
    formula: Formula,
    history: &'a History,
    span: &'a Span,
}

impl<'a> Starts<'a> {
    pub fn new(
        statements: &'a [(Statement, Span)],
        options: &Options,
        translator: &mut Translator,
    ) -> language::Result<Self> {
        let mut starts = Self::default();
        // XPPAUT works out `x[1..n](0)` last.
        let (arrays, others): (Vec<_>, Vec<_>) = statements.iter().partition(
            |(statement, _)| matches!(statement, Statement::History(history) if history.is_array),
        );
        for (statement, span) in others.into_iter().chain(arrays) {
            translator.warnings.go_to(span);
            let (name, value) = match statement {
                Statement::Init(name, value) => (name, exact(*value)),
                Statement::History(history) => {
                    let value = starts.read(history, span, options, translator);
                    (&history.name, value.map_err(|error| error.at(span))?)
                }
                _ => continue,
            };

            let lower = name.to_lowercase();
            if !translator
                .symbols
                .get(&lower)
                .is_some_and(Symbol::is_variable)
            {
                translator.warnings.add(format!(
                    "{} has no equation, so its start is skipped",
                    quoted(name)
                ));
            }
            starts.set(&lower, value, span);
        }
        Ok(starts)
    }

    pub fn set(&mut self, name: &str, value: String, span: &Span) {
        self.values.insert(name.to_owned(), (value, span.clone()));
    }

    /// Keeps the history, and gives the start.
    fn read(
        &mut self,
        history: &'a History,
        span: &'a Span,
        options: &Options,
        translator: &mut Translator,
    ) -> Result<String> {
        let name = history.name.to_lowercase();
        let theirs = xppauts_start(history);
        let understood = Formula::parse(&history.formula, translator.symbols).and_then(|formula| {
            let (value, text) = at_time(&formula, options.clock.origin, translator)?;
            Ok((value, text, formula))
        });
        let (value, text, formula) = match understood {
            Ok(understood) => understood,
            // Only for an array does XPPAUT work the formula out.
            Err(error) if history.is_array => return Err(error),
            Err(error) => {
                translator.warnings.add(format!(
                    "{error}, so the start is {}, as in XPPAUT",
                    exact(theirs)
                ));
                self.histories.remove(&name);
                return Ok(exact(theirs));
            }
        };

        if value != Some(theirs) && !history.is_array {
            translator.warnings.add(format!(
                "XPPAUT reads only a plain number here, and starts `{}` at {}; Canard starts it \
                 at {}",
                history.name,
                exact(theirs),
                value.map_or(quoted(&text), |value| rounded(value, 7))
            ));
        }
        let past = Past {
            formula,
            history,
            span,
        };
        self.histories.insert(name, past);
        Ok(text)
    }

    /// The start in our language, and the line that gives it.
    pub fn of(&self, variable: &Symbol) -> (String, Span) {
        let declared = if let Role::Changing(value) = variable.role {
            value
        } else {
            0.0
        };
        self.values
            .get(&variable.name)
            .cloned()
            .unwrap_or((exact(declared), 0..0))
    }

    /// The history of a flow's variable. Without `x(0)=` it is zero.
    pub fn history(
        &self,
        variable: &Symbol,
        translator: &mut Translator,
    ) -> Result<(String, Span)> {
        let Some(past) = self.visit(variable, translator) else {
            return Ok(("0".to_owned(), 0..0));
        };
        let written = translator.write(&past.formula, Context::default())?;
        Ok((written.text, past.span.clone()))
    }

    /// The value of a map's variable at a step before the first.
    pub fn earlier(
        &self,
        variable: &Symbol,
        time: f64,
        translator: &mut Translator,
    ) -> Result<String> {
        let Some(past) = self.visit(variable, translator) else {
            return Ok("0".to_owned());
        };
        if past.formula.names().contains(&"t") {
            translator.warnings.add(
                "XPPAUT reads the history of a map one step late; Canard reads it at its own step",
            );
        }
        Ok(at_time(&past.formula, time, translator)?.1)
    }

    /// The variable's history, with the warnings turned to its line.
    fn visit(&self, variable: &Symbol, translator: &mut Translator) -> Option<&Past<'a>> {
        let past = self.histories.get(&variable.name)?;
        translator.warnings.go_to(past.span);
        if past.history.is_array {
            translator.warnings.add(
                "XPPAUT leaves the history of an array at 0; Canard takes this formula for it",
            );
        }
        Some(past)
    }
}

/// A formula's value at a time (unknown if it reads a table), and a text for it that follows the
/// parameters, if there is one.
fn at_time(
    formula: &Formula,
    time: f64,
    translator: &mut Translator,
) -> Result<(Option<f64>, String)> {
    let symbols = translator.symbols;
    let context = Context {
        time: Some(time),
        ..Context::default()
    };
    let text = translator.write(formula, context)?.text;
    let mut calculator = Calculator::new(symbols);
    calculator.time = Some(time);
    let value = calculator.value(formula, &[]);

    let names = symbols.reach(formula, &[Role::Fixed, Role::Derived, Role::Function])?;
    let reads_time = |symbol: &Symbol| {
        let is_own_time = symbol.arguments.iter().any(|argument| argument == "t");
        !is_own_time
            && symbol
                .body
                .as_ref()
                .is_some_and(|body| body.names().contains(&"t"))
    };
    // A branch that is not taken may name a variable, and a definition keeps its `t`.
    let moves = names
        .iter()
        .filter_map(|name| symbols.get(name))
        .any(|symbol| symbol.is_variable() || reads_time(symbol));
    let has_table = names
        .iter()
        .any(|name| symbols.role(name) == Some(Role::Table));
    match value {
        Some(number) if moves => Ok((value, exact(number))),
        None if moves || !has_table => Err(Error::NotConstant("a start")),
        _ => Ok((value, text)),
    }
}

/// XPPAUT takes a leading number that is negative or that an operator follows, and else 0.
fn xppauts_start(history: &History) -> f64 {
    let compact: String = history.formula.split_whitespace().collect();
    let (value, rest) = leading_number(&compact);
    let is_cut_cleanly = if rest.is_empty() {
        !history.has_remark
    } else {
        rest.starts_with(|c| "+-*/^,)|<>&=".contains(c))
    };
    let is_read = compact.starts_with('-') || (is_cut_cleanly && !compact.starts_with('+'));
    if is_read && value.is_finite() {
        value
    } else {
        0.0
    }
}
