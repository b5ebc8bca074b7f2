//! The type of an equilibrium, from its eigenvalues, multipliers or rightmost roots.

use nalgebra::DMatrix;

use super::{Equilibrium, EquilibriumKind};
use crate::analyze::Outcome;
use crate::analyze::algebra::modulus;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::tolerance::NOISE_MARGIN;
use crate::solve::Complex;

/// With more variables the determinant is not tested, and only the roots tell of degeneracy.
const MOST_DETERMINANT_VARIABLES: usize = 12;
/// The relative error of a double root: about the square root of rounding.
const DOUBLE_ROOT_ERROR: f64 = 2e-8;
/// A determinant this small beside the product of its rows' sizes is rounding.
const DETERMINANT_ROUNDING: f64 = 1e-15;
/// Stands in for a slope that is not finite, so that the determinant still is.
const INFINITE_SLOPE: f64 = 1e100;

/// `sizes` are the widths of the variables' ranges.
pub fn describe(
    steady: &mut SteadyEquations,
    state: Vec<f64>,
    sizes: &[f64],
) -> Outcome<Equilibrium> {
    steady.problem.cancel.check()?;
    let roots = steady.spectrum(&state)?;
    let kind = if is_singular(steady, &state, sizes) {
        EquilibriumKind::Degenerate
    } else {
        classify(steady, &roots)
    };
    Ok(Equilibrium {
        state,
        roots,
        is_stable: kind.is_stable(),
        kind,
    })
}

/// The most unstable root comes first.
fn classify(steady: &SteadyEquations, roots: &[Complex]) -> EquilibriumKind {
    let margin = |root: Complex| NOISE_MARGIN * steady.noise() * modulus(root);
    let is_neutral = |&root: &Complex| steady.growth(root).abs() <= margin(root);
    let grows = |&root: &Complex| steady.growth(root) > margin(root);
    let oscillates = |root: &Complex| root.im != 0.0;

    let leader_oscillates = roots.first().is_some_and(oscillates);
    if !roots.iter().any(grows) {
        return match (roots.iter().any(is_neutral), leader_oscillates) {
            (true, true) => EquilibriumKind::Centre,
            (true, false) => EquilibriumKind::Degenerate,
            (false, true) => EquilibriumKind::StableFocus,
            (false, false) => EquilibriumKind::StableNode,
        };
    }

    let has_memory = steady.problem.model().abilities().has_memory;
    let is_saddle = !has_memory && !roots.iter().all(grows);
    if is_saddle && roots.iter().any(oscillates) {
        EquilibriumKind::SaddleFocus
    } else if is_saddle {
        EquilibriumKind::Saddle
    } else if leader_oscillates {
        EquilibriumKind::UnstableFocus
    } else {
        EquilibriumKind::UnstableNode
    }
}

/// Whether the Jacobian's determinant is lost in the uncertainty of the state, as at a double root.
fn is_singular(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> bool {
    if state.len() > MOST_DETERMINANT_VARIABLES {
        return false;
    }
    // Each variable moves by another share, so that their effects do not cancel by symmetry.
    let shifted = |(index, x): (usize, &f64)| x * (1.0 + DOUBLE_ROOT_ERROR / (1.0 + index as f64));
    let moved: Vec<f64> = state.iter().enumerate().map(shifted).collect();

    let Some((here, row_sizes)) = determinant(steady, state, sizes) else {
        return false;
    };
    let Some((beside, _)) = determinant(steady, &moved, sizes) else {
        return false;
    };
    here.abs() <= DETERMINANT_ROUNDING * row_sizes || (here - beside).abs() > here.abs() / 2.0
}

/// The determinant of the scaled Jacobian, and the size of the terms that can cancel in it.
fn determinant(steady: &mut SteadyEquations, state: &[f64], sizes: &[f64]) -> Option<(f64, f64)> {
    let n = state.len();
    let (_, jacobian) = steady.evaluate(state)?;
    let mut scaled = DMatrix::from_fn(n, n, |row, column| {
        jacobian[column * n + row] * sizes[column]
    });
    let row_sizes = if n > 1 {
        scaled.row_iter().map(|row| row.amax()).product()
    } else {
        0.0
    };
    for entry in scaled.iter_mut() {
        if !entry.is_finite() {
            *entry = INFINITE_SLOPE;
        }
    }
    Some((scaled.determinant(), row_sizes))
}
