//! One conserved total: its value, and its equation in words.

use crate::format::typeset;
use crate::language::Model;

/// `x[pivot] + Σ weight·x[variable]`, over free variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    pub pivot: usize,
    pub others: Vec<(usize, f64)>,
}

impl Total {
    /// A variable that stays as it is.
    pub(super) fn constant(pivot: usize) -> Self {
        let others = Vec::new();
        Self { pivot, others }
    }

    /// Each variable with its weight, the pivot first.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        [(self.pivot, 1.0)]
            .into_iter()
            .chain(self.others.iter().copied())
    }

    pub fn value(&self, state: &[f64]) -> f64 {
        self.terms()
            .map(|(variable, weight)| weight * state[variable])
            .sum()
    }

    /// The size of the terms in [`Self::value`].
    pub fn gross(&self, state: &[f64]) -> f64 {
        self.terms()
            .map(|(variable, weight)| (weight * state[variable]).abs())
            .sum()
    }

    /// As in `S + I + R = 1000`.
    pub fn equation(&self, model: &Model, state: &[f64]) -> String {
        /// A longer sum shows its first two terms and its last.
        const MOST_TERMS: usize = 5;
        const WEIGHT_DIGITS: usize = 4;
        const VALUE_DIGITS: usize = 6;

        let mut terms: Vec<(usize, f64)> = self.terms().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        let unit = terms[0].1;

        let mut text = String::new();
        for (index, &(variable, weight)) in terms.iter().enumerate() {
            let is_left_out = terms.len() > MOST_TERMS && (2..terms.len() - 1).contains(&index);
            if is_left_out {
                if index == 2 {
                    text += " + …";
                }
                continue;
            }
            if index > 0 {
                text += if weight / unit < 0.0 { " − " } else { " + " };
            }
            let factor = typeset((weight / unit).abs(), WEIGHT_DIGITS);
            if factor != "1" {
                text += &format!("{factor}·");
            }
            text += model.variable_name(variable);
        }
        format!(
            "{text} = {}",
            typeset(self.value(state) / unit, VALUE_DIGITS)
        )
    }
}
