//! The starts and the histories of the variables.

use std::collections::HashMap;

use super::formula::Formula;
use super::options::Options;
use super::phrase::{Phraser, Setting};
use super::report::{Fault, quoted};
use super::statement::{History, Statement};
use super::symbols::{Role, Symbol};
use super::value::Calculator;
use super::words::leading_number;
use crate::format::{exact, rounded};
use crate::language::{Diagnostic, Span};

/// By the variables' names in lower case.
#[derive(Default)]
pub struct Starts<'a> {
    values: HashMap<String, (String, Span)>,
    histories: HashMap<String, Past<'a>>,
}

struct Past<'a> {
    formula: Formula,
    history: &'a History,
    span: &'a Span,
}

impl<'a> Starts<'a> {
    pub fn new(
        statements: &'a [(Statement, Span)],
        options: &Options,
        phraser: &mut Phraser,
    ) -> Result<Self, Diagnostic> {
        let mut starts = Self::default();
        let is_array = |(statement, _): &&(Statement, Span)| matches!(statement, Statement::History(history) if history.is_array);
        // XPPAUT works out `x[1..n](0)` last.
        let in_order = statements
            .iter()
            .filter(|entry| !is_array(entry))
            .chain(statements.iter().filter(is_array));
        for (statement, span) in in_order {
            phraser.warnings.go_to(span);
            let (name, value) = match statement {
                Statement::Init(name, value) => (name, exact(*value)),
                Statement::History(history) => (
                    &history.name,
                    starts
                        .read(history, span, options, phraser)
                        .map_err(|fault| fault.at(span))?,
                ),
                _ => continue,
            };
            let lower = name.to_lowercase();
            if !phraser.symbols.get(&lower).is_some_and(Symbol::is_variable) {
                phraser.warnings.add(format!(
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
        phraser: &mut Phraser,
    ) -> Result<String, Fault> {
        let (name, theirs) = (history.name.to_lowercase(), xppauts_start(history));
        let understood = Formula::parse(&history.formula, phraser.symbols).and_then(|formula| {
            let (value, text) = at_time(&formula, options.clock.origin, phraser)?;
            Ok((value, text, formula))
        });
        let (value, text, formula) = match understood {
            Ok(understood) => understood,
            // Only for an array does XPPAUT work the formula out.
            Err(fault) if history.is_array => return Err(fault),
            Err(fault) => {
                phraser.warnings.add(format!(
                    "{fault}, so the start is {}, as in XPPAUT",
                    exact(theirs)
                ));
                self.histories.remove(&name);
                return Ok(exact(theirs));
            }
        };
        if value != Some(theirs) && !history.is_array {
            phraser.warnings.add(format!(
                "XPPAUT reads only a plain number here, and starts `{}` at {}; Canard starts it at {}",
                history.name,
                exact(theirs),
                value.map_or(quoted(&text), |value| rounded(value, 7))
            ));
        }
        self.histories.insert(
            name,
            Past {
                formula,
                history,
                span,
            },
        );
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
        phraser: &mut Phraser,
    ) -> Result<(String, Span), Fault> {
        let Some(past) = self.visit(variable, phraser) else {
            return Ok(("0".to_owned(), 0..0));
        };
        Ok((
            phraser.write(&past.formula, Setting::default())?.text,
            past.span.clone(),
        ))
    }

    /// The value of a map's variable at a step before the first.
    pub fn earlier(
        &self,
        variable: &Symbol,
        time: f64,
        phraser: &mut Phraser,
    ) -> Result<String, Fault> {
        let Some(past) = self.visit(variable, phraser) else {
            return Ok("0".to_owned());
        };
        if past.formula.names().contains(&"t") {
            phraser.warnings.add(
                "XPPAUT reads the history of a map one step late; Canard reads it at its own step",
            );
        }
        Ok(at_time(&past.formula, time, phraser)?.1)
    }

    fn visit(&self, variable: &Symbol, phraser: &mut Phraser) -> Option<&Past<'a>> {
        let past = self.histories.get(&variable.name)?;
        phraser.warnings.go_to(past.span);
        if past.history.is_array {
            phraser.warnings.add(
                "XPPAUT leaves the history of an array at 0; Canard takes this formula for it",
            );
        }
        Some(past)
    }
}

/// A formula's value at a time (unknown if it reads a table), and a text for it that follows the parameters, if there is one.
fn at_time(
    formula: &Formula,
    time: f64,
    phraser: &mut Phraser,
) -> Result<(Option<f64>, String), Fault> {
    let symbols = phraser.symbols;
    let text = phraser
        .write(
            formula,
            Setting {
                time: Some(time),
                ..Setting::default()
            },
        )?
        .text;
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
        None if moves || !has_table => Err(Fault::NotConstant("a start")),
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
