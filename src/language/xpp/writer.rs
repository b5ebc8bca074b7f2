//! Puts the statements of an `.ode` file together as model text.

use std::collections::{HashMap, HashSet};

use super::formula::{self, Findings};
use super::statement::{Pair, Statement, number};
use crate::format::exact;
use crate::language::lexer::EXPRESSION_WORDS;
use crate::language::{Builtin, Diagnostic, Span};

const DEFAULT_TOTAL: f64 = 20.0;
const DEFAULT_STEP: f64 = 0.05;

struct Writer<'a> {
    /// Our spelling of each declared name, by its lower case.
    names: HashMap<String, String>,
    aux_names: HashMap<String, String>,
    /// Variables in order of their equations, then the parameters that events change.
    variables: Vec<String>,
    params: HashSet<String>,
    options: HashMap<&'a str, &'a str>,
    is_map: bool,
    findings: Findings,
    /// By lower-case name: the start, and the history with its place.
    starts: HashMap<String, String>,
    histories: HashMap<String, (String, Span)>,
}

/// Each line of the model with the place that it came from.
pub fn write(
    statements: &[(Statement, Span)],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(String, Span)>, Diagnostic> {
    let mut writer = Writer::new(statements);
    let mut lines = Vec::new();
    for (statement, span) in statements {
        let written = writer.statement(statement, span).map_err(|message| Diagnostic::new(span.clone(), message))?;
        lines.extend(written.into_iter().map(|line| (line, span.clone())));
        warnings.extend(writer.findings.warnings.drain(..).map(|message| Diagnostic::new(span.clone(), message)));
    }
    lines.extend(writer.closing_lines());
    Ok(lines)
}

fn our_spelling(name: &str) -> String {
    let is_taken = EXPRESSION_WORDS.contains(&name) || Builtin::named(name).is_some();
    name.trim_end_matches('.').replace('.', "_") + if is_taken { "_" } else { "" }
}

impl<'a> Writer<'a> {
    fn new(statements: &'a [(Statement, Span)]) -> Self {
        let (mut names, mut variables, mut params, mut options) =
            (HashMap::new(), Vec::new(), HashSet::new(), HashMap::new());
        let mut is_map = false;
        for (statement, _) in statements {
            match statement {
                Statement::Law { name, is_step, .. } => {
                    variables.push(name.to_lowercase());
                    is_map |= is_step;
                }
                Statement::Param(name, _) => drop(params.insert(name.to_lowercase())),
                Statement::Option(name, value) => {
                    is_map |= name.starts_with("meth") && value.starts_with(['d', 'D']);
                    options.insert(name.trim_end_matches("lot"), value.as_str());
                }
                _ => {}
            }
            if let Statement::Law { name, .. }
            | Statement::Param(name, _)
            | Statement::Fixed(name, _)
            | Statement::Function(name, ..) = statement
            {
                names.entry(name.to_lowercase()).or_insert_with(|| our_spelling(name));
            }
        }
        let mut aux_names = HashMap::new();
        for (statement, _) in statements {
            match statement {
                Statement::Global { assignments, .. } => {
                    variables.extend(assignments.iter().filter_map(|(name, _)| params.take(&name.to_lowercase())))
                }
                Statement::Aux(name, _) => {
                    let suffix = if names.contains_key(&our_spelling(name).to_lowercase()) { "_aux" } else { "" };
                    aux_names.insert(name.to_lowercase(), our_spelling(name) + suffix);
                }
                _ => {}
            }
        }
        Self {
            names,
            aux_names,
            variables,
            params,
            options,
            is_map,
            findings: Findings::default(),
            starts: HashMap::new(),
            histories: HashMap::new(),
        }
    }

    fn name(&self, name: &str) -> Result<String, String> {
        self.names.get(&name.to_lowercase()).cloned().ok_or_else(|| format!("unknown name `{name}`"))
    }

    fn rewrite(&mut self, source: &str, arguments: &[String], time: &str) -> Result<String, String> {
        let spelling = |name: &str| {
            let argument = arguments
                .iter()
                .find(|argument| argument.to_lowercase() == name)
                .map(|argument| our_spelling(argument));
            argument.or_else(|| self.names.get(name).cloned()).or_else(|| (name == "t").then(|| time.to_owned()))
        };
        formula::rewrite(source, &spelling, &mut self.findings)
    }

    fn formula(&mut self, source: &str) -> Result<String, String> {
        self.rewrite(source, &[], "t")
    }

    fn statement(&mut self, statement: &Statement, span: &Span) -> Result<Vec<String>, String> {
        let line = match statement {
            Statement::Comment(text) => format!("# {}", text.replace('\r', " ")).trim_end().to_owned(),
            Statement::Param(name, value) if self.params.contains(&name.to_lowercase()) => {
                format!("param {} = {}", self.name(name)?, exact(*value))
            }
            Statement::Param(name, value) | Statement::Init(name, value) => {
                self.set_start(name, exact(*value));
                return Ok(Vec::new());
            }
            Statement::History(name, source) => {
                let (history, start) = (self.formula(source)?, self.rewrite(source, &[], "0")?);
                self.histories.insert(name.to_lowercase(), (history, span.clone()));
                self.set_start(name, start);
                return Ok(Vec::new());
            }
            Statement::Law { name, formula, .. } if self.is_map => {
                format!("next {} = {}", self.name(name)?, self.formula(formula)?)
            }
            Statement::Law { name, formula, .. } => format!("{}' = {}", self.name(name)?, self.formula(formula)?),
            Statement::Fixed(name, source) => format!("let {} = {}", self.name(name)?, self.formula(source)?),
            Statement::Aux(name, source) => {
                format!("show {} = {}", self.aux_names[&name.to_lowercase()].clone(), self.formula(source)?)
            }
            Statement::Function(name, arguments, source) => {
                let written: Vec<String> = arguments.iter().map(|argument| our_spelling(argument)).collect();
                format!("fn {}({}) = {}", self.name(name)?, written.join(", "), self.rewrite(source, arguments, "t")?)
            }
            Statement::Global { sign, condition, assignments } => return self.events(*sign, condition, assignments),
            Statement::Set(name, values) => return Ok(self.variant(name, values).into_iter().collect()),
            Statement::Option(name, value) => {
                if name == "fold" || (name == "t0" && value.parse() != Ok(0.0)) {
                    self.findings
                        .warnings
                        .push(format!("`{name}={value}` is ignored: time starts at 0 and no variable is folded"));
                }
                return Ok(Vec::new());
            }
        };
        Ok(vec![line])
    }

    fn set_start(&mut self, name: &str, value: String) {
        if !self.variables.contains(&name.to_lowercase()) {
            self.findings.warnings.push(format!("`{name}` has no equation, so its start is ignored"));
        }
        self.starts.insert(name.to_lowercase(), value);
    }

    /// One event for each assignment, because XPPAUT's run in order and those of one of our events run together.
    fn events(&mut self, sign: f64, condition: &str, assignments: &[Pair]) -> Result<Vec<String>, String> {
        let condition = self.formula(condition)?;
        let tested = if condition.contains(['<', '>', '=']) || condition.contains("if ") {
            format!("({condition})")
        } else {
            condition.clone()
        };
        let mut lines = Vec::new();
        for (name, source) in assignments {
            if ["out_put", "arret", "no_interp"].contains(&name.to_lowercase().as_str()) {
                self.findings.warnings.push(format!("the flag `{name}` is ignored"));
                continue;
            }
            let (name, value) = (self.name(name)?, self.formula(source)?);
            match sign {
                0.0 if condition == "t" => lines.push(format!("at 0: {name} = {value}")),
                0.0 => lines.extend([
                    format!("at 0: {name} = if {tested} == 0 then {value} else {name}"),
                    format!("when {tested} == 0: {name} = {value}"),
                ]),
                _ => lines.push(format!("when {tested} {} 0: {name} = {value}", if sign > 0.0 { ">=" } else { "<=" })),
            }
        }
        Ok(lines)
    }

    fn variant(&mut self, name: &str, values: &[Pair]) -> Option<String> {
        let mut settings = Vec::new();
        for (name, value) in values {
            let lower = name.to_lowercase();
            if self.params.contains(&lower) || self.variables.contains(&lower) {
                settings.push(format!(
                    "{} = {}",
                    self.names[&lower],
                    exact(number(name, value, &mut |warning| self.findings.warnings.push(warning)))
                ));
            }
        }
        (!settings.is_empty())
            .then(|| format!("variant \"{}\": {}", name.replace(['"', '\r'], " "), settings.join(", ")))
    }

    fn option(&self, name: &str) -> Option<f64> {
        self.options.get(name).and_then(|value| value.parse().ok()).filter(|value: &f64| value.is_finite())
    }

    fn closing_lines(&self) -> Vec<(String, Span)> {
        let is_solid = self.options.get("axes").is_some_and(|axes| axes.starts_with('3'));
        let axes: Vec<(&str, String)> = ["x", "y", "z"][..2 + usize::from(is_solid)]
            .iter()
            .filter_map(|&axis| Some((axis, self.options.get(format!("{axis}p").as_str())?.to_lowercase())))
            .filter(|(_, name)| self.variables.contains(name) || self.aux_names.contains_key(name))
            .collect();
        let mut lines = vec![(String::new(), 0..0)];
        for variable in &self.variables {
            let range = axes.iter().find(|(_, name)| name == variable).and_then(|(axis, _)| {
                let [low, high] = if is_solid { ["min", "max"] } else { ["lo", "hi"] }
                    .map(|end| self.option(&format!("{axis}{end}")));
                low.zip(high)
                    .filter(|(low, high)| low < high)
                    .map(|(low, high)| format!(" in {}..{}", exact(low), exact(high)))
            });
            let start = self.starts.get(variable).map_or("0", String::as_str);
            let place = self.histories.get(variable).map_or(0..0, |(_, span)| span.clone());
            lines.push((format!("init {} = {start}{}", self.names[variable], range.unwrap_or_default()), place));
        }
        for variable in self.variables.iter().filter(|_| self.findings.has_delay) {
            let (history, span) = self.histories.get(variable).cloned().unwrap_or(("0".to_owned(), 0..0));
            lines.push((format!("history {} = {history}", self.names[variable]), span));
        }
        let size = |name: &str, default: f64| {
            exact(self.option(name).map(f64::abs).filter(|&value| value > 0.0).unwrap_or(default))
        };
        let step = if self.is_map { String::new() } else { format!(" step {}", size("dt", DEFAULT_STEP)) };
        let shown: Vec<&str> = axes
            .iter()
            .filter_map(|(_, name)| self.aux_names.get(name).or(self.names.get(name)))
            .map(String::as_str)
            .collect();
        let settings = [
            Some(format!("horizon {}{step}", size("total", DEFAULT_TOTAL))),
            (shown.len() > 1).then(|| format!("axes {}", shown.join(", "))),
            self.findings.has_division.then(|| "division guarded".to_owned()),
        ];
        lines.extend(settings.into_iter().flatten().map(|line| (line, 0..0)));
        lines
    }
}
