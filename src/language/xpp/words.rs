//! Names, numbers and `name=value` lists, as XPPAUT reads them outside formulas.

use super::warnings::{Warnings, quoted};
use crate::format::exact;
use crate::language::parse::number_length;

pub type Pair = (String, String);

/// Stands for `inf`, which files use for a time that never comes.
const HUGE: f64 = 1e300;

/// `name=value` items; blanks separate like commas, and a name alone has an empty value.
pub fn pairs(text: &str) -> Vec<Pair> {
    let tight = text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let items = tight
        .split(|c: char| c == ',' || c == ';' || c.is_whitespace())
        .filter(|item| !item.is_empty());
    items
        .map(|item| item.split_once('=').unwrap_or((item, "")))
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .collect()
}

/// As C's `atof` reads it: the leading number or zero, and the text that is left.
pub fn leading_number(text: &str) -> (f64, &str) {
    let sign = usize::from(text.starts_with(['+', '-']));
    let (digits, rest) = text.split_at(sign + number_length(&text[sign..]));
    (digits.parse().unwrap_or(0.0), rest)
}

/// [`leading_number`], with a warning if that is not all.
pub fn number(name: &str, text: &str, warnings: &mut Warnings) -> f64 {
    let place = quoted(&format!("{name}={text}"));
    if let Some(infinite) = text.parse().ok().filter(|value: &f64| value.is_infinite()) {
        let value = HUGE.copysign(infinite);
        warnings.add(format!(
            "{place} is read as {}, because values must be finite",
            exact(value)
        ));
        return value;
    }
    let (value, rest) = leading_number(text);
    if !rest.is_empty() {
        warnings.add(format!(
            "XPPAUT reads {place} as {}, and so does Canard",
            exact(value)
        ));
    }
    value
}

/// XPPAUT allows nearly any sign in a name: `g.Na`, `k-1`, `2a`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && text.contains(|c: char| c.is_alphabetic() || c == '_')
        && !text.contains(|c: char| c.is_whitespace() || "(),[]{}".contains(c))
        && text
            .parse::<f64>()
            .ok()
            .is_none_or(|value| !value.is_finite())
}
