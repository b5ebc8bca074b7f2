//! The states that a view of one or two variables stands for.

use super::Totals;

/// Some variables are axes. The others keep the totals where they can, and otherwise stay as they are.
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
        axes.iter().for_each(|&axis| origin[axis] = 0.0);
        Self {
            axes: axes.to_vec(),
            origin,
            followers: Vec::new(),
            is_whole: axes.len() == state.len(),
        }
    }

    /// At the totals of `state`.
    pub fn new(totals: &Totals, state: &[f64], axes: &[usize]) -> Self {
        /// A weight that elimination has brought this low has cancelled.
        const CANCELLED: f64 = 1e-9;
        let mut slice = Self::held(state, axes);
        // Gauss–Jordan elimination, for pivots that are no axes.
        let mut rows: Vec<(usize, Vec<f64>)> = Vec::new();
        for total in totals.all() {
            let mut weights = vec![0.0; state.len()];
            total
                .terms()
                .for_each(|(variable, weight)| weights[variable] = weight);
            for (pivot, row) in &rows {
                eliminate(&mut weights, *pivot, row);
            }
            let mut candidates = [total.pivot].into_iter().chain((0..state.len()).rev());
            let Some(pivot) = candidates
                .find(|variable| !axes.contains(variable) && weights[*variable].abs() > CANCELLED)
            else {
                continue;
            };
            let unit = weights[pivot];
            weights.iter_mut().for_each(|weight| *weight /= unit);
            for (_, row) in &mut rows {
                eliminate(row, pivot, &weights);
            }
            rows.push((pivot, weights));
        }
        slice.is_whole = axes.len() + rows.len() == state.len();
        for (pivot, weights) in rows {
            slice.origin[pivot] += axes
                .iter()
                .map(|&axis| weights[axis] * state[axis])
                .sum::<f64>();
            let slopes: Vec<f64> = axes.iter().map(|&axis| -weights[axis]).collect();
            if slopes.iter().any(|&slope| slope != 0.0) {
                slice.followers.push((pivot, slopes));
            }
        }
        slice
    }

    /// The state when all axes are zero. [`Self::moved`] gives what differs from it at any other point.
    pub fn origin(&self) -> &[f64] {
        &self.origin
    }

    /// The variables that depend on the point, with their values there.
    pub fn moved<'a>(&'a self, point: &'a [f64]) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.axes
            .iter()
            .copied()
            .zip(point.iter().copied())
            .chain(self.followers(point))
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
        self.moved(point)
            .for_each(|(variable, value)| state[variable] = value);
        state
    }
}

fn eliminate(weights: &mut [f64], pivot: usize, row: &[f64]) {
    let factor = weights[pivot];
    weights
        .iter_mut()
        .zip(row)
        .for_each(|(weight, entry)| *weight -= factor * entry);
}

impl std::hash::Hash for Slice {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.axes.hash(state);
        let slopes = self.followers.iter().flat_map(|(_, slopes)| slopes);
        self.origin
            .iter()
            .chain(slopes)
            .for_each(|value| value.to_bits().hash(state));
    }
}
