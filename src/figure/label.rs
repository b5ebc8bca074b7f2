//! The name of an axis.

use std::fmt;

/// Where room is short, the symbol stands alone.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub symbol: String,
    pub meaning: String,
    /// The author's wording, which takes the place of both. Empty if there is none.
    pub chosen: String,
}

impl Label {
    pub fn new(symbol: &str, meaning: &str) -> Self {
        Self {
            symbol: symbol.to_owned(),
            meaning: meaning.to_owned(),
            chosen: String::new(),
        }
    }
}

impl<T: AsRef<str>> From<T> for Label {
    fn from(symbol: T) -> Self {
        Self::new(symbol.as_ref(), "")
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if !self.chosen.is_empty() {
            write!(formatter, "{}", self.chosen)
        } else if self.meaning.is_empty() {
            write!(formatter, "{}", self.symbol)
        } else {
            write!(formatter, "{} ({})", self.symbol, self.meaning)
        }
    }
}
