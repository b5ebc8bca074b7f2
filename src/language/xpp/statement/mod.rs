//! What one line of an `.ode` file says. A line is a comment, an `@` line of options, a line that
//! starts with a `keyword`, or an `equation`.

mod equation;
mod keyword;

use super::lines::{Line, is_comment};
use super::table::Table;
use super::warnings::{Warnings, quoted};
use super::words::{Pair, is_name, pairs};
use super::{Error, Result, options};

/// How surely the author meant to declare a name. XPPAUT declares every word of a `par` line.
#[derive(Clone, Copy, PartialEq)]
pub enum Intent {
    Sure,
    /// It has no value, so it yields to any other declaration.
    Bare,
    /// It stands in a comment, so it counts only if a formula needs it.
    Remark,
}

pub struct Constant {
    pub name: String,
    pub value: f64,
    /// `par` rather than `number`.
    pub is_param: bool,
    pub intent: Intent,
}

/// `x(0) = …`, which sets the history as well as the start.
pub struct History {
    pub name: String,
    pub formula: String,
    /// `x[1..n](0) = …`, which XPPAUT reads by other rules.
    pub is_array: bool,
    pub has_remark: bool,
}

/// A `global`.
pub struct Flag {
    pub sign: i32,
    pub condition: String,
    pub assignments: Vec<Pair>,
}

pub enum Statement {
    Comment(String),
    Constant(Constant),
    Init(String, f64),
    History(History),
    /// A rate, or with `is_step` a map.
    Law {
        name: String,
        formula: String,
        is_step: bool,
    },
    Fixed(String, String),
    /// `!name = …`.
    Derived(String, String),
    Function(String, Vec<String>, String),
    Table(Table),
    Aux(String, String),
    Flag(Flag),
    Set(String, Vec<Pair>),
    Option(String, String),
}

impl Statement {
    pub fn formulas(&self) -> Vec<&str> {
        match self {
            Self::History(History { formula, .. })
            | Self::Law { formula, .. }
            | Self::Fixed(_, formula)
            | Self::Derived(_, formula)
            | Self::Function(_, _, formula)
            | Self::Aux(_, formula) => vec![formula],
            Self::Table(table) => table.formula().into_iter().collect(),
            Self::Flag(flag) => flag
                .assignments
                .iter()
                .map(|(_, formula)| formula.as_str())
                .chain([flag.condition.as_str()])
                .collect(),
            Self::Comment(_)
            | Self::Constant(_)
            | Self::Init(..)
            | Self::Set(..)
            | Self::Option(..) => Vec::new(),
        }
    }
}

pub fn read(line: &Line, warnings: &mut Warnings) -> Result<Vec<Statement>> {
    let text = line.text.as_str();
    if is_comment(text) {
        return comment(text, warnings);
    } else if text.starts_with('@') {
        return Ok(options::read(line, warnings));
    } else if text.is_empty() {
        return Ok(Vec::new());
    }
    match command(text) {
        Some(_) if is_spaced_equation(text) => {
            let statements = equation::read(line, warnings)?;
            if !matches!(statements[..], [Statement::Comment(_)]) {
                warnings.add(
                    "XPPAUT does not read this line as an equation, because of a blank before the \
                     `=`; Canard does",
                );
            }
            Ok(statements)
        }
        Some((word, rest)) => keyword::read(&word, rest, line, warnings),
        None => equation::read(line, warnings),
    }
}

/// The first word in lower case and the rest, for a line that XPPAUT does not take for an equation.
pub fn command(text: &str) -> Option<(String, &str)> {
    let end = text
        .find(|c: char| c.is_whitespace() || "=/'(".contains(c))
        .unwrap_or(text.len());
    let (word, rest) = text.split_at(end);
    let is_command = rest.is_empty()
        || (rest.starts_with(char::is_whitespace) && !rest.trim_start().starts_with('='));
    is_command.then(|| (word.to_lowercase(), rest.trim()))
}

/// Whether XPPAUT skips the line, although its author may have meant an equation.
pub fn is_doubtful(text: &str) -> bool {
    is_spaced_equation(text) || command(text).is_some_and(|(word, _)| word == "a")
}

/// Such as `x '=1`, `x (0)=1`, `dx / dt=1` or `! a=1`.
fn is_spaced_equation(text: &str) -> bool {
    let is_spaced = |(word, rest): (String, &str)| {
        word == "!" || (is_name(&word) && rest.starts_with(['(', '\'', '/']))
    };
    text.contains('=') && command(text).is_some_and(is_spaced)
}

/// Keeps a line as a comment, with a warning.
pub fn skip(text: &str, warnings: &mut Warnings) -> Vec<Statement> {
    warnings.add(format!(
        "{} is neither an equation nor a declaration, and is skipped",
        quoted(text)
    ));
    vec![Statement::Comment(text.to_owned())]
}

fn comment(text: &str, warnings: &mut Warnings) -> Result<Vec<Statement>> {
    let (mark, body) = text.split_at(1);
    if text
        .strip_prefix("#include ")
        .is_some_and(|file| file.split_whitespace().count() == 1)
    {
        return Err(Error::Unsupported("`#include` (another file)"));
    }
    if mark == "%"
        && let Some((name, _)) = body.split_once("'=").filter(|(name, _)| is_name(name))
    {
        warnings.add(format!(
            "XPPAUT makes this line a variable `%{name}`; Canard takes it for a comment"
        ));
    }
    let mut statements = vec![Statement::Comment(body.trim().to_owned())];
    // `" {a=1} text` is a button in XPPAUT.
    if mark == "\""
        && let Some((values, label)) = body
            .split_once('{')
            .and_then(|(_, rest)| rest.split_once('}'))
    {
        let label = if label.trim().is_empty() {
            values
        } else {
            label
        };
        statements.push(Statement::Set(label.trim().to_owned(), pairs(values)));
    }
    Ok(statements)
}
