//! Puts the statements of an `.ode` file together as model text.

use std::collections::HashMap;

use super::flags;
use super::formula::Formula;
use super::options::{Options, shapes_the_run};
use super::phrase::{Phraser, Setting};
use super::report::{Fault, Warnings, comment, quoted};
use super::starts::Starts;
use super::statement::{Flag, Statement};
use super::symbols::{Role, Spellings, Symbol, Symbols};
use super::value::Calculator;
use super::words::{Pair, number};
use crate::format::exact;
use crate::language::{Diagnostic, Span};
use crate::limits;

struct Writer<'a> {
    symbols: &'a Symbols,
    options: Options<'a>,
    starts: Starts<'a>,
    phraser: Phraser<'a>,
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
) -> Result<Vec<(String, Span)>, Diagnostic> {
    let symbols = &Symbols::new(statements, warnings)?;
    let options = Options::new(statements, warnings);
    let mut phraser = Phraser::new(symbols, warnings, options.is_map);
    let starts = Starts::new(statements, &options, &mut phraser)?;
    let mut writer = Writer {
        symbols,
        options,
        starts,
        phraser,
        aux_names: HashMap::new(),
        delay: None,
        lines: Vec::new(),
    };
    let mut bytes = 0;
    for (index, (statement, span)) in statements.iter().enumerate() {
        writer.phraser.warnings.go_to(span);
        let written = writer
            .statement(index, statement, span)
            .map_err(|fault| fault.at(span))?;
        bytes += written.iter().map(String::len).sum::<usize>();
        if bytes > limits::MODEL_BYTES {
            return Err(Fault::TooLarge.at(span));
        }
        writer
            .lines
            .extend(written.into_iter().map(|line| (line, span.clone())));
        if writer.phraser.has_delay {
            writer.delay.get_or_insert_with(|| span.clone());
        }
    }
    writer.lines.push((String::new(), 0..0));
    writer.write_variables();
    if let Some(span) = writer.delay.clone() {
        writer.write_past(&span).map_err(|fault| fault.at(&span))?;
    }
    writer.write_settings();
    Ok(writer.lines)
}

impl<'a> Writer<'a> {
    fn statement(
        &mut self,
        index: usize,
        statement: &Statement,
        span: &Span,
    ) -> Result<Vec<String>, Fault> {
        let symbols = self.symbols;
        let declared = |name: &str| {
            symbols
                .get(&name.to_lowercase())
                .ok_or(Fault::UnknownName(name.to_owned()))
        };
        let line = match statement {
            Statement::Comment(text) => comment(text),
            Statement::Constant(constant) => {
                let symbol = declared(&constant.name)
                    .ok()
                    .filter(|symbol| symbol.statement == index);
                match symbol.map(|symbol| (symbol.role, &symbol.spelling)) {
                    Some((Role::Param(value), name)) => format!("param {name} = {}", exact(value)),
                    Some((Role::Number(value), name)) => format!("let {name} = {}", exact(value)),
                    _ => return Ok(Vec::new()),
                }
            }
            Statement::Law { name, .. } => {
                let variable = declared(name)?;
                let (name, law) = (&variable.spelling, self.body(variable, Setting::default())?);
                if self.options.is_map {
                    format!("next {name} = {law}")
                } else {
                    format!("{name}' = {law}")
                }
            }
            Statement::Fixed(name, _) => self.fixed(declared(name)?)?,
            Statement::Derived(name, _) => self.derived(declared(name)?)?,
            Statement::Function(name, written, _) => {
                let function = declared(name)?;
                let (arguments, body) = self.function(function, written)?;
                format!("fn {}({arguments}) = {body}", function.spelling)
            }
            Statement::Table(table) => {
                let symbol = declared(&table.name)?;
                let formula = table
                    .formula()
                    .map(|_| self.function(symbol, &symbol.arguments))
                    .transpose()?;
                self.check_table(symbol)?;
                return Ok(table.functions(&symbol.spelling, formula, &mut self.phraser.spellings));
            }
            Statement::Aux(name, source) => self.aux(name, source)?,
            Statement::Flag(flag) if self.options.is_map => {
                self.start_map(flag, span)?;
                return Ok(Vec::new());
            }
            Statement::Flag(flag) => return flags::events(flag, &self.options, &mut self.phraser),
            Statement::Set(name, values) => {
                return Ok(self.variant(name, values).into_iter().collect());
            }
            Statement::Init(..) | Statement::History(_) | Statement::Option(..) => {
                return Ok(Vec::new());
            }
        };
        Ok(vec![line])
    }

    fn body(&mut self, symbol: &Symbol, setting: Setting) -> Result<String, Fault> {
        Ok(self.phraser.write(body_of(symbol)?, setting)?.text)
    }

    fn fixed(&mut self, symbol: &Symbol) -> Result<String, Fault> {
        let read = self.symbols.read_by(symbol, &[Role::Function])?;
        if let Some(late) = read
            .iter()
            .find(|other| other.role == Role::Fixed && other.statement > symbol.statement)
        {
            self.phraser.warnings.add(format!(
                "`{}` is used before its line, so XPPAUT takes its value from the evaluation before; Canard takes \
                 the present value",
                late.spelling
            ));
        }
        Ok(format!(
            "let {} = {}",
            symbol.spelling,
            self.body(symbol, Setting::default())?
        ))
    }

    /// XPPAUT works out a derived parameter before the run, when the variables have their starts.
    fn derived(&mut self, symbol: &Symbol) -> Result<String, Fault> {
        let direct = self.symbols.read_by(symbol, &[])?;
        let mut replacements = Vec::new();
        for variable in direct.iter().filter(|other| other.role == Role::Variable) {
            replacements.push((
                variable.name.clone(),
                format!("({})", self.starts.of(variable).0),
            ));
            self.phraser.warnings.add(format!(
                "`{}` is worked out from the declared starts, and will not follow a change of them",
                symbol.spelling
            ));
        }
        for other in direct {
            let is_late =
                |inner: &&Symbol| inner.role == Role::Derived && inner.statement > other.statement;
            let is_current = |inner: &&Symbol| matches!(inner.role, Role::Variable | Role::Fixed);
            let differs = match other.role {
                Role::Fixed => true,
                Role::Function => self
                    .symbols
                    .read_by(other, &[Role::Function])?
                    .iter()
                    .any(is_current),
                Role::Derived => {
                    other.statement > symbol.statement
                        && self.symbols.read_by(other, &[])?.iter().any(is_late)
                }
                _ => false,
            };
            if differs {
                self.phraser.warnings.add(format!(
                    "XPPAUT works out `{}` before `{}` may have its value; Canard takes the present value",
                    symbol.spelling, other.spelling
                ));
            }
        }
        let body = self.body(
            symbol,
            Setting {
                replacements: &replacements,
                time: Some(0.0),
                ..Setting::default()
            },
        )?;
        Ok(format!("let {} = {body}", symbol.spelling))
    }

    /// The list of arguments, and the body.
    fn function(
        &mut self,
        function: &Symbol,
        written: &[String],
    ) -> Result<(String, String), Fault> {
        // These write names that the author did not, which no argument may hide.
        let adds_names = body_of(function)?
            .names()
            .iter()
            .any(|name| ["shift", "del_shft"].contains(name));
        let mut own = Spellings::default();
        let mut replacements = Vec::new();
        for (argument, written) in function.arguments.iter().zip(written) {
            let spellings = if adds_names {
                &mut self.phraser.spellings
            } else {
                &mut own
            };
            replacements.push((argument.clone(), spellings.fresh(written)));
        }
        let body = self.body(
            function,
            Setting {
                arguments: &function.arguments,
                replacements: &replacements,
                ..Setting::default()
            },
        )?;
        let arguments: Vec<&str> = replacements
            .iter()
            .map(|(_, spelling)| spelling.as_str())
            .collect();
        Ok((arguments.join(", "), body))
    }

    fn check_table(&mut self, table: &Symbol) -> Result<(), Fault> {
        let read = self
            .symbols
            .read_by(table, &[Role::Function, Role::Derived])?;
        if let Some(moving) = read
            .iter()
            .find(|other| other.is_variable() || other.role == Role::Fixed)
        {
            self.phraser.warnings.add(format!(
                "XPPAUT fills this table before the run; in Canard it follows `{}`",
                moving.spelling
            ));
        }
        Ok(())
    }

    fn aux(&mut self, name: &str, source: &str) -> Result<String, Fault> {
        let lower = name.to_lowercase();
        let suffix = if self.symbols.get(&lower).is_some() {
            "_aux"
        } else {
            ""
        };
        let spelling = self.phraser.spellings.fresh(&format!("{name}{suffix}"));
        if *self
            .aux_names
            .entry(lower)
            .or_insert_with(|| spelling.clone())
            != spelling
        {
            self.phraser.warnings.add(format!(
                "{} is declared again, so this column is `{spelling}`",
                quoted(name)
            ));
        }
        let formula = Formula::parse(source, self.symbols)?;
        Ok(format!(
            "show {spelling} = {}",
            self.phraser.write(&formula, Setting::default())?.text
        ))
    }

    /// Our maps have no events, but a flag at the start is only another way to give the starts.
    fn start_map(&mut self, flag: &Flag, span: &Span) -> Result<(), Fault> {
        if !flag.is_at_time_zero() || self.options.clock.origin != 0.0 {
            return Err(Fault::Unsupported("`global` in a map"));
        }
        for (_, source) in &flag.assignments {
            let formula = Formula::parse(source, self.symbols)?;
            Calculator::new(self.symbols)
                .value(&formula, &[])
                .ok_or(Fault::NotConstant("a start of a map"))?;
        }
        for (variable, value) in flags::batches(flag, &mut self.phraser)?
            .into_iter()
            .flatten()
        {
            self.starts.set(&variable.name, value, span);
        }
        Ok(())
    }

    fn variant(&mut self, label: &str, values: &[Pair]) -> Option<String> {
        let mut settings = Vec::new();
        for (name, value) in values {
            match self.symbols.get(&name.to_lowercase()) {
                Some(symbol) if symbol.is_variable() || matches!(symbol.role, Role::Param(_)) => {
                    let value = number(name, value, self.phraser.warnings);
                    settings.push(format!("{} = {}", symbol.spelling, exact(value)));
                }
                _ if shapes_the_run(name) => {
                    self.phraser
                        .warnings
                        .add("this set's options are skipped: a variant holds only values");
                }
                _ => {}
            }
        }
        let label = label.replace(|c: char| c == '"' || c.is_control(), " ");
        (!settings.is_empty()).then(|| format!("variant \"{label}\": {}", settings.join(", ")))
    }

    fn write_variables(&mut self) {
        let axes = self.options.axes();
        for variable in self.symbols.variables() {
            let range = axes
                .iter()
                .find(|(name, _)| *name == variable.name)
                .and_then(|(_, range)| *range);
            let range = range.map_or(String::new(), |(low, high)| {
                format!(" in {}..{}", exact(low), exact(high))
            });
            let (start, span) = self.starts.of(variable);
            self.lines
                .push((format!("init {} = {start}{range}", variable.spelling), span));
        }
    }

    /// `span` is the first line with a `delay`.
    fn write_past(&mut self, span: &Span) -> Result<(), Fault> {
        self.phraser.warnings.go_to(span);
        if !self
            .options
            .number("delay")
            .is_some_and(|longest| longest > 0.0)
        {
            self.phraser.warnings.add(
                "without the option `@ delay=…`, XPPAUT leaves out the lags; Canard keeps them",
            );
        } else if !self.options.is_map {
            self.phraser.warnings.add(
                "XPPAUT's lags are accurate only to about `dt`, so its numbers differ by that much",
            );
        }
        if self.options.clock.is_backward {
            return Err(Fault::Unsupported("`delay` with a negative `dt`"));
        }
        for memory in std::mem::take(&mut self.phraser.memories) {
            let mut later = &memory.variable.spelling;
            for (steps, name) in (1..).zip(&memory.earlier) {
                let time = self.options.clock.origin - f64::from(steps);
                let start = self
                    .starts
                    .earlier(memory.variable, time, &mut self.phraser)?;
                self.lines
                    .push((format!("init {name} = {start}"), span.clone()));
                self.lines
                    .push((format!("next {name} = {later}"), span.clone()));
                later = name;
            }
        }
        for variable in self.symbols.variables().filter(|_| !self.options.is_map) {
            let (history, span) = self.starts.history(variable, &mut self.phraser)?;
            self.lines
                .push((format!("history {} = {history}", variable.spelling), span));
        }
        Ok(())
    }

    fn write_settings(&mut self) {
        let shown = |(name, _): &(String, _)| match self.symbols.get(name) {
            Some(symbol) if symbol.is_variable() => Some(symbol.spelling.as_str()),
            _ => self.aux_names.get(name).map(String::as_str),
        };
        let axes: Vec<&str> = self.options.axes().iter().filter_map(shown).collect();
        let settings = [
            (self.phraser.remainder_function(), 0..0),
            (self.options.time(), self.options.line_of("t0")),
            (Some(self.options.horizon()), self.options.line_of("total")),
            (
                (axes.len() > 1).then(|| format!("axes {}", axes.join(", "))),
                self.options.line_of("xp"),
            ),
            (
                self.phraser
                    .has_division
                    .then(|| "division guarded".to_owned()),
                0..0,
            ),
        ];
        self.lines.extend(
            settings
                .into_iter()
                .filter_map(|(line, span)| Some((line?, span))),
        );
    }
}

fn body_of(symbol: &Symbol) -> Result<&Formula, Fault> {
    symbol
        .body
        .as_ref()
        .ok_or(Fault::Expected("a formula", String::new()))
}
