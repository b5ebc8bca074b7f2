//! The Radau IIA methods, derived from their nodes so that no table of digits is needed.
//!
//! Newton's system for the stages splits, by the eigenvectors of the differentiation matrix, into
//! one small complex system for each real eigenvalue or conjugate pair.

use std::sync::LazyLock;

use nalgebra::{DMatrix, DVector};

use crate::solve::{Complex, bracket_root};

/// The nodes are bracketed on a grid of this many points.
const NODE_SAMPLES: usize = 100;
/// Inverse iteration is shifted this far off the eigenvalue, so that its matrix is not singular.
const EIGENVALUE_OFFSET: f64 = 1e-9;
const INVERSE_ITERATIONS: usize = 3;

pub static ORDER_5: LazyLock<Method> = LazyLock::new(|| Method::new(3));
pub static ORDER_9: LazyLock<Method> = LazyLock::new(|| Method::new(5));

pub struct Method {
    pub nodes: Vec<f64>,
    /// From the increments at the nodes to the derivatives there.
    pub differentiation: DMatrix<f64>,
    /// From the increments to the coefficients of the powers of θ, from 1 up.
    pub to_powers: DMatrix<f64>,
    /// The real eigenvalue comes first.
    pub modes: Vec<Mode>,
}

/// An eigenvalue of the differentiation matrix, with its eigenvectors.
pub struct Mode {
    pub eigenvalue: Complex,
    /// Doubled for a conjugate pair, whose other half is implied.
    pub right: Vec<Complex>,
    pub left: Vec<Complex>,
}

impl Method {
    fn new(stages: usize) -> Self {
        let nodes = nodes(stages);
        let power = |row: usize, column: usize| nodes[row].powi(column as i32 + 1);
        let to_powers = DMatrix::from_fn(stages, stages, power)
            .try_inverse()
            .expect("distinct nodes give a regular Vandermonde matrix");
        let differentiation = differentiation_matrix(&nodes);

        let all = differentiation.complex_eigenvalues();
        let mut eigenvalues: Vec<Complex> = all.iter().copied().filter(|z| z.im >= 0.0).collect();
        eigenvalues.sort_by(|a, b| a.im.total_cmp(&b.im));
        let modes = eigenvalues
            .into_iter()
            .map(|eigenvalue| Mode::new(&differentiation, eigenvalue))
            .collect();
        Self {
            nodes,
            differentiation,
            to_powers,
            modes,
        }
    }
}

impl Mode {
    fn new(matrix: &DMatrix<f64>, eigenvalue: Complex) -> Self {
        let right = eigenvector(matrix, eigenvalue);
        let left = eigenvector(&matrix.transpose(), eigenvalue);
        let multiplicity = if eigenvalue.im > 0.0 { 2.0 } else { 1.0 };
        let scale = multiplicity / left.dot(&right);
        Self {
            eigenvalue,
            right: right.iter().map(|z| z * scale).collect(),
            left: left.iter().copied().collect(),
        }
    }
}

/// The zeros of the Radau polynomial, of which the last is 1.
fn nodes(stages: usize) -> Vec<f64> {
    let radau = |x: f64| radau_polynomial(stages, x);
    let sample = |index: usize| {
        let x = index as f64 / NODE_SAMPLES as f64;
        (x, radau(x))
    };
    let mut nodes = Vec::new();
    for index in 1..NODE_SAMPLES {
        let (before, after) = (sample(index - 1), sample(index));
        if before.1 * after.1 < 0.0 {
            nodes.push(bracket_root(radau, before, after, 0.0).0);
        }
    }
    nodes.push(1.0);
    nodes
}

/// The Legendre polynomial of this degree on 0..1, less the one before it.
fn radau_polynomial(degree: usize, x: f64) -> f64 {
    let mut older = 1.0;
    let mut old = 2.0 * x - 1.0;
    for n in 1..degree {
        let new = ((2 * n + 1) as f64 * (2.0 * x - 1.0) * old - n as f64 * older) / (n + 1) as f64;
        older = old;
        old = new;
    }
    old - older
}

/// By Lagrange's formula, which keeps digits that going through the powers would lose.
fn differentiation_matrix(nodes: &[f64]) -> DMatrix<f64> {
    let with_start = [&[0.0], nodes].concat();
    let gaps_from = |x: f64| {
        let others = with_start.iter().filter(move |&&node| node != x);
        others.map(move |node| x - node)
    };
    DMatrix::from_fn(nodes.len(), nodes.len(), |row, column| {
        let (x, y) = (nodes[row], nodes[column]);
        if row == column {
            gaps_from(x).map(|gap| 1.0 / gap).sum()
        } else {
            gaps_from(x).product::<f64>() / (gaps_from(y).product::<f64>() * (x - y))
        }
    })
}

/// By inverse iteration.
fn eigenvector(matrix: &DMatrix<f64>, eigenvalue: Complex) -> DVector<Complex> {
    let size = matrix.nrows();
    let shift = DMatrix::from_diagonal_element(size, size, eigenvalue + EIGENVALUE_OFFSET);
    let shifted = (matrix.map(Complex::from) - shift).lu();
    let mut vector = DVector::from_element(size, Complex::from(1.0));
    for _ in 0..INVERSE_ITERATIONS {
        vector = shifted.solve(&vector).unwrap_or(vector).normalize();
    }
    vector
}
