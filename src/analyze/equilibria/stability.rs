//! The type of an equilibrium, from its eigenvalues, multipliers or rightmost roots.

use nalgebra::DMatrix;

use super::Equilibrium;
use crate::analyze::linearization::modulus;
use crate::analyze::steady::Steady;
use crate::solve::{Complex, Outcome};

pub fn describe(steady: &mut Steady, state: Vec<f64>, sizes: &[f64]) -> Outcome<Equilibrium> {
    steady.problem.cancel.check()?;
    let roots = steady.spectrum(&state)?;
    let margin = |root: Complex| 1e3 * steady.noise() * modulus(root);
    let has_neutral = roots
        .iter()
        .any(|&root| steady.growth(root).abs() <= margin(root));
    let growing = roots
        .iter()
        .filter(|&&root| steady.growth(root) > margin(root))
        .count();
    let turns = roots.first().is_some_and(|root| root.im != 0.0);
    let is_singular = is_singular(steady, &state, sizes);
    let kind = match (growing, turns) {
        _ if is_singular => "degenerate",
        (0, true) if has_neutral => "centre",
        (0, false) if has_neutral => "degenerate",
        (0, true) => "stable focus",
        (0, false) => "stable node",
        _ if growing < roots.len() && (steady.is_map() || !steady.problem.model().has_lags) => {
            if roots.iter().any(|root| root.im != 0.0) {
                "saddle focus"
            } else {
                "saddle"
            }
        }
        (_, true) => "unstable focus",
        (_, false) => "unstable node",
    };
    Ok(Equilibrium {
        state,
        roots,
        is_stable: kind.starts_with("stable"),
        kind,
    })
}

/// Whether the Jacobian's determinant is lost in the uncertainty of the state, as at a double root.
fn is_singular(steady: &mut Steady, state: &[f64], sizes: &[f64]) -> bool {
    let n = state.len();
    let mut determinant = |shift: f64| {
        let moved: Vec<f64> = state
            .iter()
            .enumerate()
            .map(|(index, x)| x * (1.0 + shift / (1.0 + index as f64)))
            .collect();
        let (_, jacobian) = steady.evaluate(&moved)?;
        let mut scaled = DMatrix::from_fn(n, n, |row, column| {
            jacobian[column * n + row] * sizes[column]
        });
        let by_rows: f64 = if n > 1 {
            scaled.row_iter().map(|row| row.amax()).product()
        } else {
            0.0
        };
        scaled
            .iter_mut()
            .for_each(|entry| *entry = if entry.is_finite() { *entry } else { 1e100 });
        Some((scaled.determinant(), by_rows))
    };
    match (n <= 12)
        .then(|| determinant(0.0).zip(determinant(2e-8)))
        .flatten()
    {
        Some(((here, scale), (beside, _))) => {
            here.abs() <= 1e-15 * scale || (here - beside).abs() > 0.5 * here.abs()
        }
        None => false,
    }
}
