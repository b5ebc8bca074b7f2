//! Lines that start with a keyword: `par`, `init`, `aux`, `global` and their kin.

use super::{Constant, Flag, Intent, Statement, skip};
use crate::language::xpp::lines::Line;
use crate::language::xpp::table::Table;
use crate::language::xpp::warnings::{Warnings, quoted};
use crate::language::xpp::words::{is_name, leading_number, number, pairs};
use crate::language::xpp::{Error, Result};

/// XPPAUT goes by the first letter or two, so prose can look like a keyword. What follows it
/// decides.
pub fn read(
    word: &str,
    rest: &str,
    line: &Line,
    warnings: &mut Warnings,
) -> Result<Vec<Statement>> {
    let is_short_for = |keywords: &[&str]| keywords.iter().any(|keyword| keyword.starts_with(word));
    let has_value = rest.contains('=');
    let has_braces = rest.contains('{');
    let words: Vec<&str> = rest.split_whitespace().collect();
    let has_count = words
        .get(1)
        .is_some_and(|count| count.parse::<u32>().is_ok());
    let refuse = |construct| Err(Error::Unsupported(construct));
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
            warnings.add(
                "XPPAUT skips this line, because it needs at least `au` for `aux`; Canard shows \
                 the quantity",
            );
            Ok(aux(rest))
        }
        [b'g', ..] if has_braces || (word == "global" && has_value) => {
            Ok(vec![Statement::Flag(flag(rest)?)])
        }
        [b's', b'e', ..] if has_braces => {
            let (name, values) = rest.split_once('{').unwrap_or_default();
            let values = pairs(before(values, '}'));
            Ok(vec![Statement::Set(name.trim().to_owned(), values)])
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
    let mut statements = Vec::new();
    for (name, written) in pairs(before(text, '%')) {
        let value = number(&name, &written, warnings);
        let name = name.trim_end_matches("(0)").to_owned();
        statements.push(Statement::Init(name, value));
    }
    statements
}

/// The name of an `aux` is only a label, and may be anything.
fn aux(text: &str) -> Vec<Statement> {
    let (name, formula) = text.split_once('=').unwrap_or_default();
    vec![Statement::Aux(
        name.split_whitespace().collect(),
        formula.trim().to_owned(),
    )]
}

fn flag(text: &str) -> Result<Flag> {
    let malformed =
        || Error::Expected("`global sign condition {name=formula; …}`", text.to_owned());
    let (sign, rest) = text
        .split_once(|c: char| c.is_whitespace() || c == '{')
        .ok_or_else(malformed)?;
    let (condition, actions) = rest.rsplit_once('{').ok_or_else(malformed)?;

    let mut assignments = Vec::new();
    for action in before(actions, '}').split(';') {
        if !action.trim().is_empty() {
            let (name, formula) = action.split_once('=').ok_or_else(malformed)?;
            assignments.push((name.trim().to_lowercase(), formula.trim().to_owned()));
        }
    }
    Ok(Flag {
        sign: sign.parse::<f64>().map_err(|_| malformed())? as i32,
        condition: condition.replace(['{', '}'], "").trim().to_owned(),
        assignments,
    })
}

/// The text up to the first `mark`, or all of it.
fn before(text: &str, mark: char) -> &str {
    text.split(mark).next().unwrap_or_default()
}
