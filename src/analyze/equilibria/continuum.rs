//! Tells a whole curve of equilibria from many degenerate ones. Newton's method lands somewhere on
//! such a curve from every seed, and the list would fill up with samples of it.

use super::{Equilibrium, EquilibriumKind, seeds};
use crate::analyze::steady::SteadyEquations;

/// More degenerate equilibria than this may be samples of a continuum.
const MOST_DEGENERATE: usize = 4;

/// Whether the degenerate ones among `points` lie on a continuum.
pub fn is_sampled_by(points: &[Equilibrium], steady: &mut SteadyEquations, sizes: &[f64]) -> bool {
    let degenerate: Vec<_> = points.iter().filter(|point| is_degenerate(point)).collect();
    if degenerate.len() <= MOST_DEGENERATE {
        return false;
    }
    degenerate[..MOST_DEGENERATE]
        .iter()
        .any(|point| has_neighbours(steady, &point.state, sizes))
}

/// Drops the degenerate points between the first and the last.
pub fn keep_only_ends(points: &mut Vec<Equilibrium>) {
    let count = points.iter().filter(|point| is_degenerate(point)).count();
    let mut seen = 0;
    points.retain(|point| {
        if !is_degenerate(point) {
            return true;
        }
        seen += 1;
        seen == 1 || seen == count
    });
}

fn is_degenerate(point: &Equilibrium) -> bool {
    point.kind == EquilibriumKind::Degenerate
}

/// Whether Newton's method stays where it is put beside an equilibrium, along its most neutral
/// direction. From beside an isolated one it comes back, however degenerate that is.
fn has_neighbours(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
    for seed in seeds::beside(steady, state, sizes) {
        if let Ok(root) = steady.refine(&seed, sizes)
            && distance(&root, &seed, sizes) < distance(state, &seed, sizes) / 2.0
        {
            return true;
        }
    }
    false
}

fn distance(a: &[f64], b: &[f64], sizes: &[f64]) -> f64 {
    (0..sizes.len())
        .map(|variable| (a[variable] - b[variable]).abs() / sizes[variable])
        .fold(0.0, f64::max)
}
