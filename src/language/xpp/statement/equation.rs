//! Lines of the form `left = formula`. The left side tells what they declare.

use super::{History, Statement, skip};
use crate::language::xpp::lines::Line;
use crate::language::xpp::warnings::{Warnings, quoted};
use crate::language::xpp::words::is_name;
use crate::language::xpp::{Error, Result};

pub fn read(line: &Line, warnings: &mut Warnings) -> Result<Vec<Statement>> {
    match equation(line, warnings)? {
        Some(statement) => Ok(vec![statement]),
        None => Ok(skip(&line.text, warnings)),
    }
}

/// `None` if the line is prose.
fn equation(line: &Line, warnings: &mut Warnings) -> Result<Option<Statement>> {
    let Some((left, formula)) = line.text.split_once('=') else {
        return Ok(None);
    };
    let left: String = left.split_whitespace().collect();
    let formula = formula.trim().to_owned();
    refuse_unsupported(&left, &formula)?;

    let (name, suffix) = left.split_at(left.find(['/', '\'', '(']).unwrap_or(left.len()));
    if suffix.is_empty()
        && let Some(derived) = name.strip_prefix('!')
        && is_name(derived)
    {
        return Ok(Some(Statement::Derived(derived.to_owned(), formula)));
    }
    if name.contains('[') {
        let wanted = "a range of whole numbers, such as `[1..9]`";
        return Err(Error::Expected(wanted, name.to_owned()));
    }
    if !is_name(name) {
        return Ok(None);
    }

    let form = suffix.to_lowercase();
    Ok(match form.as_str() {
        "" => Some(Statement::Fixed(name.to_owned(), formula)),
        "(0)" => Some(Statement::History(History {
            name: name.to_owned(),
            formula,
            is_array: line.is_array,
            has_remark: !line.remark.is_empty(),
        })),
        "(t+1)" => Some(Statement::Law {
            name: name.to_owned(),
            formula,
            is_step: true,
        }),
        "'" => Some(rate(name, formula)),
        _ if form.starts_with('\'') => {
            warnings.add(format!(
                "XPPAUT reads {} as `{name}'`, and so does Canard",
                quoted(&left)
            ));
            Some(rate(name, formula))
        }
        _ if form.starts_with('/') => match name.strip_prefix(['d', 'D']) {
            Some(variable) if is_name(variable) => Some(rate(variable, formula)),
            _ => None,
        },
        _ if form.ends_with("+1)") => return Err(Error::Expected("`(t+1)` in a map", form)),
        _ => function(name, suffix, formula),
    })
}

fn refuse_unsupported(left: &str, formula: &str) -> Result<()> {
    let formula = formula.to_lowercase();
    if left == "0" {
        Err(Error::Unsupported("`0=` (an algebraic equation, DAE)"))
    } else if formula.contains("int{") || formula.contains("int[") {
        Err(Error::Unsupported("`volterra` (an integral equation)"))
    } else {
        Ok(())
    }
}

fn rate(variable: &str, formula: String) -> Statement {
    Statement::Law {
        name: variable.to_owned(),
        formula,
        is_step: false,
    }
}

/// `brackets` starts with `(`. `None` unless it holds only names.
fn function(name: &str, brackets: &str, formula: String) -> Option<Statement> {
    let inside = brackets[1..].split(')').next().unwrap_or_default();
    let arguments: Vec<String> = inside.split(',').map(str::to_owned).collect();
    if !arguments.iter().all(|argument| is_name(argument)) {
        return None;
    }
    Some(Statement::Function(name.to_owned(), arguments, formula))
}
