//! What one cell holds: a value, a mark for a missing one, or other text.

use super::{DateOrder, Decimal, date, number};

/// In any case.
const MISSING: [&str; 16] = [
    "", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "none", "nd", "missing", "-", "–", "—",
    ".", "?",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    /// A number, or a date in seconds.
    Value(f64),
    Missing,
    Text,
}

/// How the values of a column are written.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    Number(Decimal),
    Date(DateOrder),
}

impl Cell {
    pub fn read(text: &str, style: Style) -> Self {
        if is_missing(text) {
            return Self::Missing;
        }
        style.parse(text).map_or(Self::Text, Self::Value)
    }

    /// What a cell is before its column's style is known: a value if any style reads it.
    pub fn guess(text: &str) -> Self {
        if is_missing(text) {
            return Self::Missing;
        }
        let value = Style::ALL.iter().find_map(|style| style.parse(text));
        value.map_or(Self::Text, Self::Value)
    }
}

impl Style {
    const ALL: [Self; 4] = [
        Self::Number(Decimal::Point),
        Self::Number(Decimal::Comma),
        Self::Date(DateOrder::DayFirst),
        Self::Date(DateOrder::MonthFirst),
    ];

    fn parse(self, text: &str) -> Option<f64> {
        match self {
            Self::Number(decimal) => number::parse(text, decimal),
            Self::Date(order) => date::parse(text, order),
        }
    }

    /// What a cell of such a column should be, for a message about one that is not.
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Number(Decimal::Point) => "a number",
            Self::Number(Decimal::Comma) => "a number with a decimal comma, as the others are",
            Self::Date(_) => "a date like the others",
        }
    }
}

pub fn is_missing(text: &str) -> bool {
    // Most cells begin with a digit, and need not be held against the list.
    !text.starts_with(|c: char| c.is_ascii_digit())
        && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}
