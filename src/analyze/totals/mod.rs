//! Weighted sums of the variables that never change, as in a closed epidemic or nutrient cycle.
//!
//! Each total makes one variable, its pivot, follow from the others, which are free. Equilibria, stability and
//! cycles are those of the free variables at the start's totals. A variable without a rate is a total of one term.

mod detect;
mod slice;
#[cfg(test)]
mod tests;

use std::ops::{Mul, SubAssign};

use nalgebra::DMatrix;

pub use self::slice::Slice;
use crate::format::typeset;
use crate::language::Model;
use crate::solve::Problem;

/// `x[pivot] + Σ weight·x[variable]`, over free variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    pub pivot: usize,
    pub others: Vec<(usize, f64)>,
}

impl Total {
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
        const MOST_TERMS: usize = 5;
        let mut terms: Vec<(usize, f64)> = self.terms().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        let unit = terms[0].1;
        let mut text = String::new();
        for (index, &(variable, weight)) in terms.iter().enumerate() {
            let is_left_out = terms.len() > MOST_TERMS && (2..terms.len() - 1).contains(&index);
            if is_left_out {
                text += if index == 2 { " + …" } else { "" };
                continue;
            }
            if index > 0 {
                text += if weight / unit < 0.0 { " − " } else { " + " };
            }
            let factor = typeset((weight / unit).abs(), 4);
            if factor != "1" {
                text += &format!("{factor}·");
            }
            text += model.variable_name(variable);
        }
        format!("{text} = {}", typeset(self.value(state) / unit, 6))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Totals {
    all: Vec<Total>,
    free: Vec<usize>,
    /// How many of `all` are variables without a rate; they come first.
    constants: usize,
}

impl Totals {
    /// Those that hold at the problem's parameter values.
    pub fn of(problem: &Problem) -> Self {
        let moves = &super::structure::Structure::of(problem).moves;
        let constant = (0..moves.len()).filter(|&variable| !moves[variable]);
        let mut all: Vec<Total> = constant
            .map(|pivot| Total {
                pivot,
                others: Vec::new(),
            })
            .collect();
        let constants = all.len();
        all.extend(detect::find(problem));
        let free = (0..moves.len())
            .filter(|&variable| all.iter().all(|total| total.pivot != variable))
            .collect();
        Self {
            all,
            free,
            constants,
        }
    }

    /// Keeps up with a change of parameters, on which a weight such as a yield can depend.
    pub fn follow(&mut self, problem: &Problem) {
        let found = &self.all[self.constants..];
        if !found.is_empty() && !detect::still_hold(problem, found) {
            *self = Self::of(problem);
        }
    }

    /// Holds a free variable at its start, as a species is that is absent.
    pub fn hold(&mut self, variable: usize) {
        let Some(place) = self.free.iter().position(|&free| free == variable) else {
            return;
        };
        self.free.remove(place);
        self.all
            .iter_mut()
            .for_each(|total| total.others.retain(|&(other, _)| other != variable));
        self.all.insert(
            0,
            Total {
                pivot: variable,
                others: Vec::new(),
            },
        );
        self.constants += 1;
    }

    pub fn all(&self) -> &[Total] {
        &self.all
    }

    /// Those of more than one variable.
    pub fn shared(&self) -> impl Iterator<Item = &Total> {
        self.all.iter().filter(|total| !total.others.is_empty())
    }

    pub fn free(&self) -> &[usize] {
        &self.free
    }

    pub fn involves(&self, variable: usize) -> bool {
        self.all
            .iter()
            .flat_map(Total::terms)
            .any(|(own, _)| own == variable)
    }

    /// The whole state with these values of the free variables, and the totals of `start`.
    pub fn state(&self, start: &[f64], free: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut state = start.to_vec();
        for (&variable, value) in self.free.iter().zip(free) {
            state[variable] = value;
        }
        for total in self.shared() {
            let others: f64 = total
                .others
                .iter()
                .map(|&(variable, weight)| weight * state[variable])
                .sum();
            state[total.pivot] = total.value(start) - others;
        }
        state
    }

    /// The whole displacement that moves the free variables by this much and keeps the totals.
    pub fn direction<T: Copy + Default + SubAssign + Mul<f64, Output = T>>(
        &self,
        free: &[T],
    ) -> Vec<T> {
        let mut whole = vec![T::default(); self.free.len() + self.all.len()];
        for (&variable, &value) in self.free.iter().zip(free) {
            whole[variable] = value;
        }
        for total in &self.all {
            for &(variable, weight) in &total.others {
                let share = whole[variable] * weight;
                whole[total.pivot] -= share;
            }
        }
        whole
    }

    /// The Jacobian of the free variables, from the whole one, with the pivots following.
    pub fn reduce(&self, entry: impl Fn(usize, usize) -> f64) -> DMatrix<f64> {
        let free = &self.free;
        let mut matrix = DMatrix::from_fn(free.len(), free.len(), |row, column| {
            entry(free[row], free[column])
        });
        for total in &self.all {
            for &(variable, weight) in &total.others {
                let column = free.partition_point(|&other| other < variable);
                for (row, &own) in free.iter().enumerate() {
                    matrix[(row, column)] -= weight * entry(own, total.pivot);
                }
            }
        }
        matrix
    }

    /// The most that a variable can reach while all are zero or above, if a total limits it.
    pub fn ceiling(&self, start: &[f64], variable: usize) -> Option<f64> {
        let positive = self
            .shared()
            .filter(|total| total.terms().all(|(_, weight)| weight > 0.0));
        let ceilings = positive.filter_map(|total| {
            let (_, weight) = total.terms().find(|&(own, _)| own == variable)?;
            Some(total.value(start) / weight)
        });
        ceilings
            .filter(|&ceiling| ceiling > 0.0)
            .min_by(f64::total_cmp)
    }
}
