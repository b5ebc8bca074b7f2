//! The type of an equilibrium, from its eigenvalues, multipliers or rightmost roots.

use nalgebra::DMatrix;

use super::{Equilibrium, EquilibriumKind};
use crate::analyze::Outcome;
use crate::analyze::linearization::modulus;
use crate::analyze::steady::SteadyEquations;
use crate::solve::Complex;

pub fn describe(
    steady: &mut SteadyEquations,
    state: Vec<f64>,
    sizes: &[f64],
) -> Outcome<Equilibrium> {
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
        _ if is_singular => EquilibriumKind::Degenerate,
        (0, true) if has_neutral => EquilibriumKind::Centre,
        (0, false) if has_neutral => EquilibriumKind::Degenerate,
        (0, true) => EquilibriumKind::StableFocus,
        (0, false) => EquilibriumKind::StableNode,
        _ if growing < roots.len() && (steady.is_map() || !steady.problem.model().has_lags) => {
            if roots.iter().any(|root| root.im != 0.0) {
                EquilibriumKind::SaddleFocus
            } else {
                EquilibriumKind::Saddle
            }
        }
        (_, true) => EquilibriumKind::UnstableFocus,
        (_, false) => EquilibriumKind::UnstableNode,
    };
    Ok(Equilibrium {
        state,
        roots,
        is_stable: kind.is_stable(),
        kind_v2: kind,
        kind: kind.name(),
    })
}

/// Whether the Jacobian's determinant is lost in the uncertainty of the state, as at a double root.
fn is_singular(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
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
