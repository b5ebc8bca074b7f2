//! The states that a view of one or two variables stands for: a line or a plane in the space of
//! all.

use std::hash::{Hash, Hasher};

use super::Totals;
use crate::analyze::algebra::subtract_multiple;

/// A weight that elimination has brought this low has cancelled.
const CANCELLED: f64 = 1e-9;

/// Some variables are axes. The others keep the totals where they can, and otherwise stay as they
/// are.
#[derive(Clone, Debug)]
pub struct Slice {
    pub axes: Vec<usize>,
    /// The state when all axes are zero.
    origin: Vec<f64>,
    /// Each variable that moves with the axes, and by how much for each of them.
    followers: Vec<(usize, Vec<f64>)>,
    /// Each point stands for one state at the totals, so orbits keep to the slice.
    pub is_whole: bool,
}

impl Slice {
    /// With all other variables held as they are in `state`.
    pub fn held(state: &[f64], axes: &[usize]) -> Self {
        let mut origin = state.to_vec();
        for &axis in axes {
            origin[axis] = 0.0;
        }
        Self {
            axes: axes.to_vec(),
            origin,
            followers: Vec::new(),
            is_whole: axes.len() == state.len(),
        }
    }

    /// At the totals of `state`.
    pub fn new(totals: &Totals, state: &[f64], axes: &[usize]) -> Self {
        let rows = solve_for_followers(totals, state.len(), axes);
        let mut slice = Self::held(state, axes);
        slice.is_whole = axes.len() + rows.len() == state.len();
        for (pivot, weights) in rows {
            let on_axes = axes.iter().map(|&axis| weights[axis] * state[axis]);
            slice.origin[pivot] += on_axes.sum::<f64>();
            let slopes: Vec<f64> = axes.iter().map(|&axis| -weights[axis]).collect();
            if slopes.iter().any(|&slope| slope != 0.0) {
                slice.followers.push((pivot, slopes));
            }
        }
        slice
    }

    /// The state when all axes are zero. [`Self::moved`] gives what differs from it at any other
    /// point.
    pub fn origin(&self) -> &[f64] {
        &self.origin
    }

    /// The variables that depend on the point, with their values there.
    pub fn moved<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = (usize, f64)> + 'a {
        let on_axes = self.axes.iter().copied().zip(point.iter().copied());
        on_axes.chain(self.followers(point))
    }

    /// The variables that keep the totals, with their values at a point.
    pub fn followers<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.followers.iter().map(move |(variable, slopes)| {
            let shift: f64 = slopes.iter().zip(point).map(|(slope, x)| slope * x).sum();
            (*variable, self.origin[*variable] + shift)
        })
    }

    pub fn state(&self, point: &[f64]) -> Vec<f64> {
        let mut state = self.origin.clone();
        for (variable, value) in self.moved(point) {
            state[variable] = value;
        }
        state
    }
}

/// The totals as rows of `n` weights, each with a pivot that is no axis and is in no other row, by
/// Gauss–Jordan elimination. A total of the axes alone has no such row.
fn solve_for_followers(totals: &Totals, n: usize, axes: &[usize]) -> Vec<(usize, Vec<f64>)> {
    let mut rows: Vec<(usize, Vec<f64>)> = Vec::new();
    for total in totals.all() {
        let mut weights = vec![0.0; n];
        for (variable, weight) in total.terms() {
            weights[variable] = weight;
        }
        for (pivot, row) in &rows {
            eliminate(&mut weights, *pivot, row);
        }

        let can_follow = |&at: &usize| !axes.contains(&at) && weights[at].abs() > CANCELLED;
        let mut candidates = [total.pivot].into_iter().chain((0..n).rev());
        let Some(pivot) = candidates.find(can_follow) else {
            continue;
        };
        let unit = weights[pivot];
        for weight in &mut weights {
            *weight /= unit;
        }
        for (_, row) in &mut rows {
            eliminate(row, pivot, &weights);
        }
        rows.push((pivot, weights));
    }
    rows
}

/// `row` has a weight of 1 at `pivot`.
fn eliminate(weights: &mut [f64], pivot: usize, row: &[f64]) {
    subtract_multiple(weights, weights[pivot], row);
}

impl Hash for Slice {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.axes.hash(state);
        let slopes = self.followers.iter().flat_map(|(_, slopes)| slopes);
        for value in self.origin.iter().chain(slopes) {
            value.to_bits().hash(state);
        }
    }
}
