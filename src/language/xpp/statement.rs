//! What one line of an `.ode` file says.

use crate::language::lexer::number_length;

pub type Pair = (String, String);

pub enum Statement {
    Comment(String),
    Param(String, f64),
    Init(String, f64),
    /// `x(0) = …`, which sets the history as well as the start.
    History(String, String),
    /// A rate, or with `is_step` a map.
    Law {
        name: String,
        formula: String,
        is_step: bool,
    },
    Fixed(String, String),
    Function(String, Vec<String>, String),
    Aux(String, String),
    Global {
        sign: f64,
        condition: String,
        assignments: Vec<Pair>,
    },
    Set(String, Vec<Pair>),
    Option(String, String),
}

pub fn unsupported(construct: &str) -> String {
    format!("XPPAUT's `{construct}` is not supported")
}

pub fn read(line: &str, warn: &mut impl FnMut(String)) -> Result<Vec<Statement>, String> {
    if line.starts_with("#include") {
        return Err(unsupported("#include"));
    } else if let Some(comment) = line.strip_prefix(['#', '"']) {
        return Ok(vec![Statement::Comment(comment.trim().to_owned())]);
    } else if let Some(options) = line.strip_prefix('@') {
        return Ok(pairs(options)
            .into_iter()
            .map(|(name, value)| Statement::Option(name.to_lowercase(), value))
            .collect());
    }
    match line.split_once(char::is_whitespace).map(|(word, rest)| (word.to_lowercase(), rest.trim())) {
        Some((word, rest))
            if word.chars().all(|c| c.is_ascii_alphabetic()) && !rest.starts_with(['=', '(', '\'', '/']) =>
        {
            keyword(&word, rest, warn)
        }
        _ => equation(line).map(|statement| vec![statement]),
    }
}

fn keyword(word: &str, rest: &str, warn: &mut impl FnMut(String)) -> Result<Vec<Statement>, String> {
    let mut numbers = |make: fn(String, f64) -> Statement| {
        pairs(rest).into_iter().map(|(name, value)| Ok(make(name_in(&name)?, number(&name, &value, warn)))).collect()
    };
    let refused = [
        ("w", "wiener"),
        ("m", "markov"),
        ("t", "table"),
        ("v", "volterra"),
        ("b", "bdry"),
        ("e", "export"),
        ("sp", "special"),
        ("so", "solve (an algebraic equation)"),
        ("op", "options"),
    ];
    match word.as_bytes() {
        [b'p', ..] => numbers(Statement::Param),
        [b'i', ..] => numbers(Statement::Init),
        [b'n', ..] => numbers(|name, value| Statement::Fixed(name, format!("{value:?}"))),
        [b'a', ..] => assignment(rest).map(|(name, formula)| vec![Statement::Aux(name, formula)]),
        [b'g', ..] => global(rest).map(|global| vec![global]),
        [b's', b'e', ..] => {
            let (name, values) = rest.split_once('{').ok_or("a `set` needs its values in braces")?;
            Ok(vec![Statement::Set(name.trim().to_owned(), pairs(values.trim_end().trim_end_matches('}')))])
        }
        [b'o', b'n', ..] => Ok(Vec::new()),
        _ => Err(match refused.iter().find(|(start, _)| word.starts_with(start)) {
            Some((_, construct)) => unsupported(construct),
            None => format!("`{word}` is not one of XPPAUT's keywords"),
        }),
    }
}

/// `name=value` items; blanks separate like commas, and a name alone has an empty value.
fn pairs(text: &str) -> Vec<Pair> {
    let tight = text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let items = tight.split(|c: char| c == ',' || c == ';' || c.is_whitespace()).filter(|item| !item.is_empty());
    items
        .map(|item| item.split_once('=').unwrap_or((item, "")))
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .collect()
}

/// As C's `atof` reads it: the leading number, or zero.
pub fn number(name: &str, text: &str, warn: &mut impl FnMut(String)) -> f64 {
    let sign = usize::from(text.starts_with(['+', '-']));
    let length = sign + number_length(&text[sign..]);
    let value = text[..length].parse().unwrap_or(0.0);
    if length < text.len() {
        warn(format!("XPPAUT reads `{name}={text}` as {value}, and so does Canard"));
    }
    value
}

fn name_in(text: &str) -> Result<String, String> {
    let name = text.trim();
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.');
    if is_name { Ok(name.to_owned()) } else { Err(format!("`{name}` is not a name")) }
}

fn assignment(text: &str) -> Result<Pair, String> {
    let (name, formula) =
        text.split_once('=').ok_or_else(|| format!("expected `name=formula`, but found `{}`", text.trim()))?;
    Ok((name_in(name)?, formula.trim().to_owned()))
}

fn global(text: &str) -> Result<Statement, String> {
    let parts = text
        .split_once(char::is_whitespace)
        .and_then(|(sign, rest)| Some((sign.parse().ok()?, rest.rsplit_once('{')?)));
    let (sign, (condition, actions)) = parts.ok_or("expected `global sign condition {name=formula; …}`")?;
    let actions = actions.trim_end().trim_end_matches('}').split(';').filter(|action| !action.trim().is_empty());
    let condition = condition.trim().trim_start_matches('{').trim_end_matches('}').trim().to_owned();
    Ok(Statement::Global { sign, condition, assignments: actions.map(assignment).collect::<Result<_, _>>()? })
}

fn equation(line: &str) -> Result<Statement, String> {
    let (left, formula) = line.split_once('=').ok_or("this line is neither an equation nor a declaration")?;
    let (left, formula): (String, _) = (left.split_whitespace().collect(), formula.trim().to_owned());
    let is_leibniz = left.starts_with(['d', 'D']) && left.to_ascii_lowercase().ends_with("/dt");
    if let Some(name) = left.strip_suffix('\'').or_else(|| is_leibniz.then(|| &left[1..left.len() - 3])) {
        return Ok(Statement::Law { name: name_in(name)?, formula, is_step: false });
    }
    let Some((name, inside)) = left.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return if left == "0" {
            Err(unsupported("0= (an algebraic equation, DAE)"))
        } else {
            Ok(Statement::Fixed(name_in(left.trim_start_matches('!'))?, formula))
        };
    };
    let (name, lower) = (name_in(name)?, formula.to_lowercase());
    Ok(match inside.to_lowercase().as_str() {
        _ if lower.contains("int{") || lower.contains("int[") => return Err(unsupported("volterra")),
        "0" => Statement::History(name, formula),
        "t+1" => Statement::Law { name, formula, is_step: true },
        _ => Statement::Function(name, inside.split(',').map(name_in).collect::<Result<_, _>>()?, formula),
    })
}
