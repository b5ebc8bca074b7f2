//! What one line of an `.ode` file says.

use super::lines::{Line, is_comment};
use super::options;
use super::report::{Fault, Warnings, quoted};
use super::table::Table;
use super::words::{Pair, is_name, leading_number, number, pairs};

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

pub fn read(line: &Line, warnings: &mut Warnings) -> Result<Vec<Statement>, Fault> {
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
            let statements = equation(line, warnings)?;
            if !matches!(statements[..], [Statement::Comment(_)]) {
                warnings.add(
                    "XPPAUT does not read this line as an equation, because of a blank before the `=`; Canard does",
                );
            }
            Ok(statements)
        }
        Some((word, rest)) => keyword(&word, rest, line, warnings),
        None => equation(line, warnings),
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

pub fn skip(text: &str, warnings: &mut Warnings) -> Vec<Statement> {
    warnings.add(format!(
        "{} is neither an equation nor a declaration, and is skipped",
        quoted(text)
    ));
    vec![Statement::Comment(text.to_owned())]
}

fn comment(text: &str, warnings: &mut Warnings) -> Result<Vec<Statement>, Fault> {
    let (mark, body) = text.split_at(1);
    if text
        .strip_prefix("#include ")
        .is_some_and(|file| file.split_whitespace().count() == 1)
    {
        return Err(Fault::Unsupported("`#include` (another file)"));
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

/// XPPAUT goes by the first letter or two, so prose can look like a keyword. What follows it decides.
fn keyword(
    word: &str,
    rest: &str,
    line: &Line,
    warnings: &mut Warnings,
) -> Result<Vec<Statement>, Fault> {
    let is_short_for = |keywords: &[&str]| keywords.iter().any(|keyword| keyword.starts_with(word));
    let (has_value, has_braces) = (rest.contains('='), rest.contains('{'));
    let words: Vec<&str> = rest.split_whitespace().collect();
    let has_count = words
        .get(1)
        .is_some_and(|count| count.parse::<u32>().is_ok());
    let refuse = |construct| Err(Fault::Unsupported(construct));
    let leave_out = |warnings: &mut Warnings, reason: &str| {
        warnings.add(reason);
        Ok(vec![Statement::Comment(line.text.clone())])
    };
    match word.as_bytes() {
        _ if rest.is_empty() => Ok(skip(&line.text, warnings)),
        [letter @ (b'p' | b'n'), ..]
            if has_value || is_short_for(&["params", "parameters", "numbers"]) =>
        {
            Ok(constants(rest, &line.remark, *letter == b'p', warnings))
        }
        [b'i', ..] if has_value => Ok(starts(rest, warnings)),
        [b'a', b'u', ..] if has_value => Ok(aux(rest)),
        [b'a'] if has_value => {
            warnings.add("XPPAUT skips this line, because it needs at least `au` for `aux`; Canard shows the quantity");
            Ok(aux(rest))
        }
        [b'g', ..] if has_braces || (word == "global" && has_value) => {
            Ok(vec![Statement::Flag(flag(rest)?)])
        }
        [b's', b'e', ..] if has_braces => {
            let (name, values) = rest.split_once('{').unwrap_or_default();
            Ok(vec![Statement::Set(
                name.trim().to_owned(),
                pairs(values.split('}').next().unwrap_or_default()),
            )])
        }
        [b't', b'a', ..] if is_short_for(&["table", "tabular"]) || rest.contains('%') => {
            Ok(vec![Statement::Table(Table::read(rest)?)])
        }
        [b'b', ..] if is_short_for(&["bdry", "bndry", "boundary"]) => leave_out(
            warnings,
            "this boundary condition (`bdry`) is skipped: Canard solves from the start alone",
        ),
        [b'o', b'n', ..] if word == "only" => {
            leave_out(warnings, "`only` is skipped: Canard writes every column")
        }
        [b'o', b'p', ..] if words.len() == 1 => refuse("`options` (another file)"),
        [b'w', ..] if is_short_for(&["wiener", "weiner"]) && word != "we" => {
            refuse("`wiener` (noise)")
        }
        [b'm', b'a', ..] if has_count || word == "markov" => refuse("`markov`"),
        [b'v', ..] if has_value => refuse("`volterra` (an integral equation)"),
        [b'e', b'x', ..] if has_braces => refuse("`export`"),
        [b's', b'p', ..] if has_value => refuse("`special`"),
        [b's', b'o', ..] if is_short_for(&["solve"]) && (has_value || words.len() == 1) => {
            refuse("`solve` (an algebraic equation, DAE)")
        }
        _ => Ok(skip(&line.text, warnings)),
    }
}

fn constants(text: &str, remark: &str, is_param: bool, warnings: &mut Warnings) -> Vec<Statement> {
    let (code, after_percent) = text.split_once('%').unwrap_or((text, ""));
    // With a blank on both sides, XPPAUT 6 stops, so it gives no other numbers.
    if code.split('=').skip(1).any(|value| value.starts_with(' ')) && !code.contains(" =") {
        warnings.add(
            "XPPAUT 6 reads a value after `= ` as 0; later versions and Canard read the number",
        );
    }
    let mut statements = Vec::new();
    for (name, written) in pairs(code) {
        if is_name(&name) {
            let intent = if written.is_empty() {
                Intent::Bare
            } else {
                Intent::Sure
            };
            let value = number(&name, &written, warnings);
            statements.push(Statement::Constant(Constant {
                name,
                value,
                is_param,
                intent,
            }));
        } else {
            warnings.add(format!("{} is not a name, and is skipped", quoted(&name)));
        }
    }
    for (name, written) in pairs(&format!("{after_percent} {remark}")) {
        let value = leading_number(&written).0;
        statements.push(Statement::Constant(Constant {
            name,
            value,
            is_param,
            intent: Intent::Remark,
        }));
    }
    statements
}

fn starts(text: &str, warnings: &mut Warnings) -> Vec<Statement> {
    let start = |(name, value): Pair| {
        Statement::Init(
            name.trim_end_matches("(0)").to_owned(),
            number(&name, &value, warnings),
        )
    };
    pairs(text.split('%').next().unwrap_or_default())
        .into_iter()
        .map(start)
        .collect()
}

/// The name of an `aux` is only a label, and may be anything.
fn aux(text: &str) -> Vec<Statement> {
    let (name, formula) = text.split_once('=').unwrap_or_default();
    vec![Statement::Aux(
        name.split_whitespace().collect(),
        formula.trim().to_owned(),
    )]
}

fn flag(text: &str) -> Result<Flag, Fault> {
    let malformed =
        || Fault::Expected("`global sign condition {name=formula; …}`", text.to_owned());
    let (sign, rest) = text
        .split_once(|c: char| c.is_whitespace() || c == '{')
        .ok_or_else(malformed)?;
    let (condition, actions) = rest.rsplit_once('{').ok_or_else(malformed)?;
    let assignment = |action: &str| {
        let (name, formula) = action.split_once('=').ok_or_else(malformed)?;
        Ok((name.trim().to_lowercase(), formula.trim().to_owned()))
    };
    let actions = actions
        .split('}')
        .next()
        .unwrap_or_default()
        .split(';')
        .filter(|action| !action.trim().is_empty());
    Ok(Flag {
        sign: sign.parse::<f64>().map_err(|_| malformed())? as i32,
        condition: condition.replace(['{', '}'], "").trim().to_owned(),
        assignments: actions.map(assignment).collect::<Result<_, _>>()?,
    })
}

fn equation(line: &Line, warnings: &mut Warnings) -> Result<Vec<Statement>, Fault> {
    let Some((left, formula)) = line.text.split_once('=') else {
        return Ok(skip(&line.text, warnings));
    };
    let (left, formula): (String, _) =
        (left.split_whitespace().collect(), formula.trim().to_owned());
    let lower = formula.to_lowercase();
    if left == "0" {
        return Err(Fault::Unsupported("`0=` (an algebraic equation, DAE)"));
    } else if lower.contains("int{") || lower.contains("int[") {
        return Err(Fault::Unsupported("`volterra` (an integral equation)"));
    }
    let (name, form) = left.split_at(left.find(['/', '\'', '(']).unwrap_or(left.len()));
    let (name, form) = (name.to_owned(), form.to_lowercase());
    let statement = match form.as_str() {
        "" if name.strip_prefix('!').is_some_and(is_name) => {
            Statement::Derived(name[1..].to_owned(), formula)
        }
        _ if name.contains('[') => {
            return Err(Fault::Expected(
                "a range of whole numbers, such as `[1..9]`",
                name,
            ));
        }
        _ if !is_name(&name) => return Ok(skip(&line.text, warnings)),
        "" => Statement::Fixed(name, formula),
        "(0)" => Statement::History(History {
            name,
            formula,
            is_array: line.is_array,
            has_remark: !line.remark.is_empty(),
        }),
        "(t+1)" => Statement::Law {
            name,
            formula,
            is_step: true,
        },
        _ if form.starts_with('\'') => {
            if form != "'" {
                warnings.add(format!(
                    "XPPAUT reads {} as `{name}'`, and so does Canard",
                    quoted(&left)
                ));
            }
            Statement::Law {
                name,
                formula,
                is_step: false,
            }
        }
        _ if form.starts_with('/') => {
            match name.strip_prefix(['d', 'D']).filter(|name| is_name(name)) {
                Some(name) => Statement::Law {
                    name: name.to_owned(),
                    formula,
                    is_step: false,
                },
                None => return Ok(skip(&line.text, warnings)),
            }
        }
        _ if form.ends_with("+1)") => return Err(Fault::Expected("`(t+1)` in a map", form)),
        _ => {
            let inside = left[name.len() + 1..].split(')').next().unwrap_or_default();
            let arguments: Vec<String> = inside.split(',').map(str::to_owned).collect();
            if !arguments.iter().all(|argument| is_name(argument)) {
                return Ok(skip(&line.text, warnings));
            }
            Statement::Function(name, arguments, formula)
        }
    };
    Ok(vec![statement])
}
