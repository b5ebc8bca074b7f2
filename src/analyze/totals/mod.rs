//! Weighted sums of the variables that never change, as in a closed epidemic or nutrient cycle.
//!
//! Each total makes one variable, its pivot, follow from the others, which are free. Equilibria,
//! stability and cycles are those of the free variables at the start's totals. A variable without a
//! rate is a total of one term.
//!
//! `total` is one such sum. `detect` finds them, as a `dependence` among `samples` of the changes.
//! `slice` gives the states that a view's axes stand for.

mod dependence;
mod detect;
mod samples;
mod slice;
#[cfg(test)]
mod tests;
mod total;

use std::ops::{Mul, SubAssign};

use nalgebra::DMatrix;

pub use self::slice::Slice;
pub use self::total::Total;
use super::structure::Structure;
use crate::solve::Problem;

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
        let moves = &Structure::of(problem).moves;
        let without_rate = (0..moves.len()).filter(|&variable| !moves[variable]);
        let mut all: Vec<Total> = without_rate.map(Total::constant).collect();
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
        for total in &mut self.all {
            total.others.retain(|&(other, _)| other != variable);
        }
        self.all.insert(0, Total::constant(variable));
        self.constants += 1;
    }

    pub fn all(&self) -> &[Total] {
        &self.all
    }

    /// Those of more than one variable.
    pub fn shared(&self) -> impl Iterator<Item = &Total> {
        self.all.iter().filter(|total| !total.others.is_empty())
    }

    /// The variables that are no pivots, in ascending order.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// Whether a variable is a term of any total.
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
            let term = |&(variable, weight): &(usize, f64)| weight * state[variable];
            let others: f64 = total.others.iter().map(term).sum();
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
        let mut ceilings = Vec::new();
        for total in self.shared() {
            if total.terms().all(|(_, weight)| weight > 0.0)
                && let Some((_, weight)) = total.terms().find(|&(own, _)| own == variable)
            {
                ceilings.push(total.value(start) / weight);
            }
        }
        ceilings.retain(|&ceiling| ceiling > 0.0);
        ceilings.into_iter().min_by(f64::total_cmp)
    }
}
