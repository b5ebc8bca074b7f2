//! The name of a column, and a spelling of it that R and pandas take as it is.

use std::collections::HashSet;

use crate::language::{Model, Time};

/// R renames a column that is called one of these.
const RESERVED: [&str; 19] = [
    "if",
    "else",
    "repeat",
    "while",
    "function",
    "for",
    "in",
    "next",
    "break",
    "TRUE",
    "FALSE",
    "NULL",
    "Inf",
    "NaN",
    "NA",
    "NA_integer_",
    "NA_real_",
    "NA_complex_",
    "NA_character_",
];

/// Spelled out, so that a column of −x is not called `x`.
const OPERATORS: [(&[char], &str); 6] = [
    (&['-', '−'], " minus "),
    (&['+'], " plus "),
    (&['*', '·', '×'], " times "),
    (&['/'], " over "),
    (&['^'], " to "),
    (&['√'], " sqrt "),
];

/// A model's `period` and the table's own `period` are different columns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    text: String,
    /// Such a name is the one that keeps its spelling in a clash.
    is_models: bool,
}

impl Name {
    /// One of the model's own names, or an axis's symbol.
    pub fn of(name: &str) -> Self {
        Self {
            text: name.to_owned(),
            // No model can declare this name.
            is_models: name != Time::Continuous.symbol(),
        }
    }

    /// `t`, or the number `n` of a map's step, which yields to a variable of that name.
    pub fn time(model: &Model) -> Self {
        model.time().symbol().into()
    }

    /// Something derived from one of the model's names: `x` and `min` give `x_min`.
    pub fn derived(name: &str, suffix: &str) -> Self {
        Self {
            text: format!("{name} {suffix}"),
            is_models: false,
        }
    }

    pub(super) fn with_suffix(&self, suffix: &str) -> Self {
        Self::derived(&self.text, suffix)
    }

    /// Its words joined by underscores, with the model's names as they are declared.
    fn spelling(&self, models: &[&Model]) -> String {
        let mut text = self.text.clone();
        for (sign, word) in OPERATORS {
            text = text.replace(sign, word);
        }
        let words: Vec<&str> = text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .map(|word| {
                models
                    .iter()
                    .find_map(|model| written(model, word))
                    .unwrap_or(word)
            })
            .collect();
        let mut spelling: String = words.join("_").chars().map(plain).collect();

        if spelling.is_empty() {
            spelling.push_str("value");
        }
        if !spelling.starts_with(char::is_alphabetic) {
            spelling.insert(0, 'X');
        }
        if RESERVED.contains(&spelling.as_str()) {
            spelling.push('_');
        }
        spelling
    }
}

/// One of the table's own words.
impl From<&'static str> for Name {
    fn from(word: &'static str) -> Self {
        Self {
            text: word.to_owned(),
            is_models: false,
        }
    }
}

impl From<&Name> for Name {
    fn from(name: &Name) -> Self {
        name.clone()
    }
}

/// All different: a name that is taken gets an underscore at its end.
pub(super) fn header(names: &[&Name], models: &[&Model]) -> Vec<String> {
    let mut header = vec![String::new(); names.len()];
    let mut taken = HashSet::new();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&column| !names[column].is_models);
    for column in order {
        let mut spelling = names[column].spelling(models);
        while !taken.insert(spelling.clone()) {
            spelling.push('_');
        }
        header[column] = spelling;
    }
    header
}

/// As `canard run` heads the column.
fn written<'a>(model: &'a Model, name: &str) -> Option<&'a str> {
    let quantities = model.quantities.iter().map(|it| (&it.name, &it.written));
    let definitions = model.definitions.iter().map(|it| (&it.name, &it.written));
    let mut all = quantities.chain(definitions);
    let (_, written) = all.find(|(own, _)| *own == name)?;
    Some(written)
}

/// R takes letters of any script, but only the plain digits.
fn plain(c: char) -> char {
    let digit = |digits: &str| digits.chars().position(|digit| digit == c);
    match digit("₀₁₂₃₄₅₆₇₈₉").or_else(|| digit("⁰¹²³⁴⁵⁶⁷⁸⁹")) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if c.is_alphabetic() || c.is_ascii_digit() => c,
        None => '_',
    }
}
