//! The cubic term at a flip or a Neimark–Sacker point of a map.
//!
//! One formula serves for both (Kuznetsov's *Elements*, section 5.4). A generation has no formula to
//! differentiate, so the higher derivatives are differences of the Jacobian, of fourth order.

use nalgebra::DMatrix;

use super::{Coefficient, Column, NormalFormFailure, null_vectors};
use crate::analyze::algebra::modulus;
use crate::analyze::steady::SteadyEquations;
use crate::solve::Complex;

/// The shortest step of the differences, as a share of the scales. A scale says little of a variable
/// at zero, so the step grows by this factor, at most so many times…
const LEAST_STEP: f64 = 1e-4;
const STEP_GROWTH: f64 = 3.0;
const MOST_GROWTHS: usize = 10;
/// …until the second difference is clear of the noise, or the mode's root has moved this far.
const LARGEST_CHANGE: f64 = 0.02;
/// The coefficient's error as a share of its terms, in units of the noise's square root.
const ERROR: f64 = 10.0;

type Matrix = DMatrix<Complex>;

pub fn cubic_coefficient(
    steady: &mut SteadyEquations,
    state: &[f64],
    root: Complex,
    scales: &[f64],
) -> Result<Coefficient, NormalFormFailure> {
    let linear = steady.linearization(state)?;
    let matrix = linear.characteristic(root);
    let [mode, left] = null_vectors(&matrix).ok_or(NormalFormFailure::NoMode)?;
    let projection = &left / (left.dot(&mode) * root);

    let weights = projection.map(modulus) * mode.map(modulus).transpose();
    let mut along = |direction: Vec<f64>| derivatives(steady, state, scales, &weights, &direction);
    let [first_re, second_re] = along(mode.iter().map(|entry| entry.re).collect())?;
    let [first_im, second_im] = along(mode.iter().map(|entry| entry.im).collect())?;
    // The second derivative with the mode as one argument, and the third with it and its conjugate.
    let quadratic = first_re + first_im * Complex::i();
    let cubic = second_re + second_im;

    let response = |root: Complex, force: Column| {
        let solution = linear.characteristic(root).lu().solve(&force);
        solution.ok_or(NormalFormFailure::Resonance)
    };
    let mean = response(Complex::from(1.0), &quadratic * mode.conjugate())?;
    let double = response(root * root, &quadratic * &mode)?;
    let terms = [
        cubic * &mode,
        &quadratic * mean * Complex::from(2.0),
        quadratic.conjugate() * double,
    ];
    let terms = terms.map(|term| projection.dot(&term));
    let gross: f64 = terms.into_iter().map(modulus).sum();
    Ok(Coefficient {
        value: terms.iter().map(|term| term.re).sum(),
        error: ERROR * steady.noise().sqrt() * gross,
    })
}

/// The first and the second derivative of the Jacobian along a direction of the free variables.
/// `weights` say how much each of its entries matters to the mode.
fn derivatives(
    steady: &mut SteadyEquations,
    state: &[f64],
    scales: &[f64],
    weights: &DMatrix<f64>,
    direction: &[f64],
) -> Result<[Matrix; 2], NormalFormFailure> {
    let n = direction.len();
    let direction = steady.totals.direction(direction);
    let shares = direction
        .iter()
        .zip(scales)
        .map(|(d, scale)| d.abs() / scale);
    let length = shares.fold(0.0, f64::max);
    if length == 0.0 {
        return Ok([Matrix::zeros(n, n), Matrix::zeros(n, n)]);
    }

    let clear = steady.noise().sqrt();
    let middle = steady.linearization(state)?.present;
    let mut changes = |step: f64| -> Result<[DMatrix<f64>; 2], NormalFormFailure> {
        let mut change = |step: f64| -> Result<DMatrix<f64>, NormalFormFailure> {
            let moved = state.iter().zip(&direction).map(|(x, d)| x + step * d);
            Ok(steady.linearization(&moved.collect::<Vec<f64>>())?.present - &middle)
        };
        Ok([change(step)?, change(-step)?])
    };
    let size = |change: &DMatrix<f64>| change.abs().dot(weights);

    let mut step = LEAST_STEP / length;
    let mut near = changes(step)?;
    for _ in 0..MOST_GROWTHS {
        if size(&(&near[0] + &near[1])) > clear || size(&near[0]) > LARGEST_CHANGE {
            break;
        }
        let Ok(longer) = changes(STEP_GROWTH * step) else {
            break;
        };
        step *= STEP_GROWTH;
        near = longer;
    }

    let far = changes(2.0 * step)?;
    let first = ((&near[0] - &near[1]) * 8.0 - (&far[0] - &far[1])) / (12.0 * step);
    let second = ((&near[0] + &near[1]) * 16.0 - (&far[0] + &far[1])) / (12.0 * step * step);
    Ok([first, second].map(|matrix| matrix.map(Complex::from)))
}
