//! Corrects a guess at a cycle of a map, by multiple shooting.
//!
//! Newton's method on the iterated map has basins that shrink exponentially with the period. On
//! `f(x[k]) = x[k + 1]`, with every point of the cycle an unknown, they stay wide.

use nalgebra::DMatrix;

use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::steady::{NewtonFailure, SteadyEquations};
use crate::analyze::tolerance::{NOISE_MARGIN, ZERO_SHARE};
use crate::solve::Map;

/// Points this close, as a share of their size, are one. A cycle is found at least this sharply.
pub const SAME_POINT: f64 = 1e-6;
const MOST_ITERATIONS: usize = 30;
/// A variable that falls below this share of itself in one step is heading for zero.
const FALLING: f64 = 1e-3;

/// `steady` gives the problem and its totals, and `sizes` the widths of the variables' ranges.
pub fn correct(
    map: &mut Map,
    steady: &SteadyEquations,
    sizes: &[f64],
    mut cycle: Vec<Vec<f64>>,
) -> Result<Vec<Vec<f64>>, NewtonFailure> {
    let accuracy = (NOISE_MARGIN * SteadyEquations::noise_of(&steady.problem, 1)).min(SAME_POINT);
    let mut was_accurate = false;
    for _ in 0..MOST_ITERATIONS {
        let (residual, jacobian) = equations(map, steady, &cycle)?;
        let step = jacobian.lu().solve(&residual);
        let step = step.filter(|step| all_finite(step));
        let length = take_step(&mut cycle, &step.ok_or(NewtonFailure::Singular)?, sizes);

        let is_accurate = length <= accuracy;
        if was_accurate && is_accurate {
            return Ok(cycle);
        }
        was_accurate = is_accurate;
    }
    Err(NewtonFailure::NotConverged)
}

/// The residual and its Jacobian, with each total in place of one equation.
fn equations(
    map: &mut Map,
    steady: &SteadyEquations,
    cycle: &[Vec<f64>],
) -> Result<(Vector, DMatrix<f64>), NewtonFailure> {
    let n = cycle[0].len();
    let period = cycle.len();
    let mut residual = Vector::zeros(n * period);
    let mut jacobian = DMatrix::zeros(n * period, n * period);
    let mut block = vec![0.0; n * n];
    for (at, point) in cycle.iter().enumerate() {
        let next = (at + 1) % period;
        let mut image = point.clone();
        map.step_with_jacobian(0.0, &mut image, &mut block)
            .map_err(|_| NewtonFailure::Undefined)?;
        for row in 0..n {
            residual[at * n + row] = image[row] - cycle[next][row];
            for column in 0..n {
                jacobian[(at * n + row, at * n + column)] = block[column * n + row];
            }
            jacobian[(at * n + row, next * n + row)] -= 1.0;
        }
    }

    for total in steady.totals.all() {
        residual[total.pivot] = total.value(&cycle[0]) - total.value(steady.problem.start());
        jacobian.row_mut(total.pivot).fill(0.0);
        for (column, weight) in total.terms() {
            jacobian[(total.pivot, column)] = weight;
        }
    }
    Ok((residual, jacobian))
}

/// Moves no variable by more than its size. Returns the whole step's length as a share of the
/// sizes.
fn take_step(cycle: &mut [Vec<f64>], step: &Vector, sizes: &[f64]) -> f64 {
    let with_sizes = || step.iter().zip(sizes.iter().cycle());
    let shares = with_sizes().map(|(step, size)| (step / size).abs());
    let length = shares.fold(0.0, f64::max);

    for (x, (step, size)) in cycle.iter_mut().flatten().zip(with_sizes()) {
        let next = *x - step / length.max(1.0);
        let is_zero = next.abs() < ZERO_SHARE * size && next.abs() < FALLING * x.abs();
        *x = if is_zero { 0.0 } else { next };
    }
    length
}
