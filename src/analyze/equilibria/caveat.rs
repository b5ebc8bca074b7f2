//! What a list of equilibria leaves out, in the words that the user sees.

use std::fmt;

/// The longest list. [`Caveat::TooMany`] quotes it.
pub(super) const MOST_EQUILIBRIA: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    Continuum,
    TooMany,
    ManyVariables,
    NotExhausted,
}

impl Caveat {
    pub fn text(self) -> &'static str {
        match self {
            Self::Continuum => "the equilibria form a continuum; only a few points of it are given",
            Self::TooMany => "the list stops at its limit of 500 equilibria",
            Self::ManyVariables => "with this many variables the search may miss some equilibria",
            Self::NotExhausted => {
                "the search was still finding cycles when it stopped, so some may be missing"
            }
        }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.text())
    }
}
