//! Puts the statements of an `.ode` file together as model text.
//!
//! Each statement is written in its place, those with a formula by `definitions`. Then `closing`
//! adds what depends on the whole file: the starts, the histories and the run.

mod closing;
mod definitions;

use std::collections::HashMap;

use super::formula::Formula;
use super::options::{Options, shapes_the_run};
use super::starts::Starts;
use super::statement::{Constant, Flag, Statement};
use super::symbols::{Role, Symbol, Symbols};
use super::translate::Translator;
use super::value::Calculator;
use super::warnings::{Warnings, comment};
use super::words::{Pair, number};
use super::{Error, Result, flags};
use crate::format::exact;
use crate::language::{self, Span};
use crate::limits;

/// The place of a line that comes from no line of the file.
const NO_LINE: Span = 0..0;

struct Writer<'a> {
    symbols: &'a Symbols,
    options: Options<'a>,
    starts: Starts<'a>,
    translator: Translator<'a>,
    /// Our spelling of the first `aux` of each name, by its lower case.
    aux_names: HashMap<String, String>,
    /// The first line with a `delay`.
    delay: Option<Span>,
    lines: Vec<(String, Span)>,
}

/// Each line of the model with the place that it came from.
pub fn write(
    statements: &[(Statement, Span)],
    warnings: &mut Warnings,
) -> language::Result<Vec<(String, Span)>> {
    let symbols = &Symbols::new(statements, warnings)?;
    let options = Options::new(statements, warnings);
    let mut translator = Translator::new(symbols, warnings, options.is_map);
    let starts = Starts::new(statements, &options, &mut translator)?;
    let mut writer = Writer {
        symbols,
        options,
        starts,
        translator,
        aux_names: HashMap::new(),
        delay: None,
        lines: Vec::new(),
    };

    let mut bytes = 0;
    for (index, (statement, span)) in statements.iter().enumerate() {
        writer.translator.warnings.go_to(span);
        let written = writer
            .statement(index, statement, span)
            .map_err(|error| error.at(span))?;
        bytes += written.iter().map(String::len).sum::<usize>();
        if bytes > limits::MODEL_BYTES {
            return Err(Error::TooLarge.at(span));
        }
        for line in written {
            writer.push(line, span);
        }
        if writer.translator.has_delay {
            writer.delay.get_or_insert_with(|| span.clone());
        }
    }

    writer.push(String::new(), &NO_LINE);
    writer.write_variables();
    if let Some(span) = writer.delay.clone() {
        writer.write_past(&span).map_err(|error| error.at(&span))?;
    }
    writer.write_settings();
    Ok(writer.lines)
}

impl<'a> Writer<'a> {
    fn push(&mut self, line: String, span: &Span) {
        self.lines.push((line, span.clone()));
    }

    fn declared(&self, name: &str) -> Result<&'a Symbol> {
        let symbol = self.symbols.get(&name.to_lowercase());
        symbol.ok_or_else(|| Error::UnknownName(name.to_owned()))
    }

    /// Our lines for the statement at `index`.
    fn statement(
        &mut self,
        index: usize,
        statement: &Statement,
        span: &Span,
    ) -> Result<Vec<String>> {
        Ok(match statement {
            Statement::Comment(text) => vec![comment(text)],
            Statement::Constant(constant) => Vec::from_iter(self.constant(index, constant)),
            Statement::Law { name, .. } => vec![self.law(self.declared(name)?)?],
            Statement::Fixed(name, _) => vec![self.fixed(self.declared(name)?)?],
            Statement::Derived(name, _) => vec![self.derived(self.declared(name)?)?],
            Statement::Function(name, written, _) => {
                let function = self.declared(name)?;
                let (arguments, body) = self.function(function, written)?;
                vec![format!("fn {}({arguments}) = {body}", function.spelling)]
            }
            Statement::Table(table) => self.table(table)?,
            Statement::Aux(name, source) => vec![self.aux(name, source)?],
            Statement::Flag(flag) if self.options.is_map => {
                self.start_map(flag, span)?;
                Vec::new()
            }
            Statement::Flag(flag) => flags::events(flag, &self.options, &mut self.translator)?,
            Statement::Set(name, values) => Vec::from_iter(self.variant(name, values)),
            Statement::Init(..) | Statement::History(_) | Statement::Option(..) => Vec::new(),
        })
    }

    /// `None` if another statement declares the name, or a flag has made it a variable.
    fn constant(&self, index: usize, constant: &Constant) -> Option<String> {
        let symbol = self.declared(&constant.name).ok()?;
        if symbol.statement != index {
            return None;
        }
        let name = &symbol.spelling;
        match symbol.role {
            Role::Param(value) => Some(format!("param {name} = {}", exact(value))),
            Role::Number(value) => Some(format!("let {name} = {}", exact(value))),
            Role::Changing(_)
            | Role::Variable
            | Role::Derived
            | Role::Fixed
            | Role::Function
            | Role::Table => None,
        }
    }

    /// Our maps have no events, but a flag at the start is only another way to give the starts.
    fn start_map(&mut self, flag: &Flag, span: &Span) -> Result<()> {
        if !flag.is_at_time_zero() || self.options.clock.origin != 0.0 {
            return Err(Error::Unsupported("`global` in a map"));
        }
        for (_, source) in &flag.assignments {
            let formula = Formula::parse(source, self.symbols)?;
            Calculator::new(self.symbols)
                .value(&formula, &[])
                .ok_or(Error::NotConstant("a start of a map"))?;
        }
        let batches = flags::batches(flag, &mut self.translator)?;
        for (variable, value) in batches.into_iter().flatten() {
            self.starts.set(&variable.name, value, span);
        }
        Ok(())
    }

    fn variant(&mut self, label: &str, values: &[Pair]) -> Option<String> {
        let mut settings = Vec::new();
        for (name, value) in values {
            match self.symbols.get(&name.to_lowercase()) {
                Some(symbol) if symbol.is_variable() || matches!(symbol.role, Role::Param(_)) => {
                    let value = number(name, value, self.translator.warnings);
                    settings.push(format!("{} = {}", symbol.spelling, exact(value)));
                }
                _ if shapes_the_run(name) => {
                    self.translator
                        .warnings
                        .add("this set's options are skipped: a variant holds only values");
                }
                _ => {}
            }
        }
        if settings.is_empty() {
            return None;
        }
        let label = label.replace(|c: char| c == '"' || c.is_control(), " ");
        Some(format!("variant \"{label}\": {}", settings.join(", ")))
    }
}
