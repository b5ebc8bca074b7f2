//! The linear dependences among the variables' sampled changes.
//!
//! The method is Gram–Schmidt, and not a singular value decomposition, because it takes the
//! variables in a given order. Each dependence then has a pivot of the caller's choice, and only
//! free variables beside it.

use super::Total;
use super::samples::Sample;
use crate::analyze::algebra::subtract_multiple;

/// A scaled weight below this many times the noise is zero.
const LEAST_WEIGHT: f64 = 30.0;

/// A combination of the variables' scaled changes.
struct Combination {
    /// Its value at each sample.
    values: Vec<f64>,
    /// For each variable, by its place in the order.
    weights: Vec<f64>,
}

impl Combination {
    /// Takes out its component along one whose values have unit length.
    fn project_out(&mut self, unit: &Combination) {
        let share = dot(&unit.values, &self.values);
        subtract_multiple(&mut self.values, share, &unit.values);
        subtract_multiple(&mut self.weights, share, &unit.weights);
    }

    fn divide(&mut self, divisor: f64) {
        for entry in self.values.iter_mut().chain(&mut self.weights) {
            *entry /= divisor;
        }
    }
}

/// A total for each variable whose changes are a combination of those before it in `order`.
pub fn dependences(samples: &[Sample], order: &[usize], noise: f64) -> Vec<Total> {
    // Variables and samples are both scaled, so that neither a unit nor a large state hides the
    // rest.
    let units: Vec<f64> = order
        .iter()
        .map(|&variable| typical_size(samples, variable))
        .collect();
    let largest_term = |sample: &Sample| {
        let terms = (0..order.len()).map(|place| sample.gross[order[place]] / units[place]);
        terms.fold(f64::MIN_POSITIVE, f64::max)
    };
    let sample_sizes: Vec<f64> = samples.iter().map(largest_term).collect();

    let mut basis: Vec<Combination> = Vec::new();
    let mut totals = Vec::new();
    for (place, &variable) in order.iter().enumerate() {
        let scaled =
            |(sample, size): (&Sample, &f64)| sample.changes[variable] / units[place] / size;
        let mut rest = Combination {
            values: samples.iter().zip(&sample_sizes).map(scaled).collect(),
            weights: vec![0.0; order.len()],
        };
        rest.weights[place] = 1.0;
        // Twice, since one pass leaves too much of a column that is nearly dependent.
        for unit in basis.iter().chain(&basis) {
            rest.project_out(unit);
        }

        let length = norm(&rest.values);
        if length > noise * norm(&rest.weights) {
            rest.divide(length);
            basis.push(rest);
        } else {
            totals.push(total(&rest.weights[..place], order, &units, noise));
        }
    }
    totals
}

/// The total whose pivot comes in the order just after the variables with these scaled weights.
fn total(weights: &[f64], order: &[usize], units: &[f64], noise: f64) -> Total {
    let pivot_place = weights.len();
    let mut others = Vec::new();
    for (place, &scaled) in weights.iter().enumerate() {
        if scaled.abs() > LEAST_WEIGHT * noise {
            let weight = scaled * units[pivot_place] / units[place];
            others.push((order[place], snap_to_fraction(weight, noise)));
        }
    }
    Total {
        pivot: order[pivot_place],
        others,
    }
}

/// Most weights are small fractions, and are then made exact.
fn snap_to_fraction(weight: f64, noise: f64) -> f64 {
    /// A multiple of every denominator up to 8.
    const DENOMINATOR: f64 = 840.0;
    /// The relative error of a weight, as a multiple of the noise.
    const ERROR: f64 = 100.0;
    /// A larger weight may lie that close to such a fraction by chance.
    const LARGEST: f64 = 1e3;

    let fraction = (weight * DENOMINATOR).round() / DENOMINATOR;
    if (fraction - weight).abs() <= ERROR * noise * weight.abs() && weight.abs() < LARGEST {
        fraction
    } else {
        weight
    }
}

/// The median size of the terms in a variable's change, where it has any.
fn typical_size(samples: &[Sample], variable: usize) -> f64 {
    let mut sizes: Vec<f64> = samples
        .iter()
        .map(|sample| sample.gross[variable])
        .collect();
    sizes.retain(|&size| size > 0.0);
    sizes.sort_by(f64::total_cmp);
    sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn norm(values: &[f64]) -> f64 {
    dot(values, values).sqrt()
}
