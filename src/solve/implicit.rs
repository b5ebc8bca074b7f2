//! Radau IIA collocation, for stiff stretches. It is L-stable, and its polynomial is its dense output.
//!
//! The method is derived here from its nodes. Newton's system splits, by the eigenvectors of the
//! differentiation matrix, into one small complex system for each real eigenvalue or conjugate pair.

use std::sync::LazyLock;

use nalgebra::{DMatrix, DVector};

use super::past::{Polynomial, evaluate};
use super::rates::Rates;
use super::stepper::Step;
use super::{Complex, Lu, bracket_root};

const MOST_ITERATIONS: usize = 10;
/// Newton stops at this share of the allowed error.
const NEWTON_TOLERANCE: f64 = 0.03;
/// The estimate is of the interpolant's error. That of the step's end is far smaller, so this much is forgiven.
const ESTIMATE_ALLOWANCE: f64 = 20.0;
/// Up to this many components, a fresh Jacobian costs less than the iterations that it saves.
pub const SMALL_SYSTEM: usize = 8;

struct Mode {
    eigenvalue: Complex,
    /// Doubled for a conjugate pair, whose other half is implied.
    right: Vec<Complex>,
    left: Vec<Complex>,
}

struct Method {
    nodes: Vec<f64>,
    /// From the increments at the nodes to the derivatives there, and to the powers of θ from 1 up.
    differentiation: DMatrix<f64>,
    to_powers: DMatrix<f64>,
    /// The real eigenvalue comes first.
    modes: Vec<Mode>,
}

static ORDER_5: LazyLock<Method> = LazyLock::new(|| Method::new(3));
static ORDER_9: LazyLock<Method> = LazyLock::new(|| Method::new(5));

impl Method {
    fn new(stages: usize) -> Self {
        let radau = |x: f64| {
            let legendre = (1..stages).fold((1.0, 2.0 * x - 1.0), |(older, old), n| {
                (
                    old,
                    ((2 * n + 1) as f64 * (2.0 * x - 1.0) * old - n as f64 * older)
                        / (n + 1) as f64,
                )
            });
            legendre.1 - legendre.0
        };
        let samples: Vec<(f64, f64)> = (0..100)
            .map(|k| k as f64 / 100.0)
            .map(|x| (x, radau(x)))
            .collect();
        let crossings = samples
            .windows(2)
            .filter(|pair| pair[0].1 * pair[1].1 < 0.0);
        let nodes: Vec<f64> = crossings
            .map(|pair| bracket_root(radau, pair[0], pair[1], 0.0).0)
            .chain([1.0])
            .collect();
        let powers = DMatrix::from_fn(stages, stages, |row, column| {
            nodes[row].powi(column as i32 + 1)
        });
        let to_powers = powers
            .try_inverse()
            .expect("distinct nodes give a regular Vandermonde matrix");
        // Lagrange's formula keeps digits that going through the powers would lose.
        let all: Vec<f64> = [0.0].into_iter().chain(nodes.iter().copied()).collect();
        let spread = |x: f64| {
            all.iter()
                .filter(|&&node| node != x)
                .map(|node| x - node)
                .product::<f64>()
        };
        let differentiation = DMatrix::from_fn(stages, stages, |row, column| {
            match (nodes[row], nodes[column]) {
                (x, y) if x == y => all
                    .iter()
                    .filter(|&&node| node != x)
                    .map(|node| 1.0 / (x - node))
                    .sum(),
                (x, y) => spread(x) / (spread(y) * (x - y)),
            }
        });
        let mut eigenvalues: Vec<Complex> = differentiation
            .complex_eigenvalues()
            .iter()
            .copied()
            .filter(|z| z.im >= 0.0)
            .collect();
        eigenvalues.sort_by(|a, b| a.im.total_cmp(&b.im));
        let modes = eigenvalues.into_iter().map(|eigenvalue| {
            let eigenvector = |matrix: DMatrix<f64>| {
                let shifted = (matrix.map(Complex::from)
                    - DMatrix::from_diagonal_element(stages, stages, eigenvalue + 1e-9))
                .lu();
                (0..3).fold(DVector::from_element(stages, Complex::from(1.0)), |v, _| {
                    shifted.solve(&v).unwrap_or(v).normalize()
                })
            };
            let (right, left) = (
                eigenvector(differentiation.clone()),
                eigenvector(differentiation.transpose()),
            );
            let scale = if eigenvalue.im > 0.0 { 2.0 } else { 1.0 } / left.dot(&right);
            Mode {
                eigenvalue,
                right: right.iter().map(|z| z * scale).collect(),
                left: left.iter().copied().collect(),
            }
        });
        Self {
            modes: modes.collect(),
            nodes,
            differentiation,
            to_powers,
        }
    }
}

pub struct Implicit {
    method: &'static Method,
    width: usize,
    /// By columns.
    jacobian: Vec<f64>,
    jacobian_time: f64,
    wants_jacobian: bool,
    factored_length: f64,
    factors: Vec<Lu<Complex>>,
    /// By stage, then component.
    increments: Vec<f64>,
    residuals: Vec<f64>,
    updates: Vec<f64>,
    projected: Vec<Complex>,
    state: Vec<f64>,
    state_rates: Vec<f64>,
    pub polynomials: Vec<Polynomial>,
    /// The start and length of the step that `polynomials` describe; they predict the next.
    polynomial_span: Option<(f64, f64)>,
    contraction: f64,
}

impl Implicit {
    pub fn new(width: usize, tolerance: f64) -> Self {
        // The high order pays for its extra factorisation only at tight tolerances on small systems.
        let method: &Method = if tolerance < 2e-6 && width <= 50 {
            &ORDER_9
        } else {
            &ORDER_5
        };
        let stages = method.nodes.len();
        Self {
            method,
            width,
            jacobian: vec![0.0; width * width],
            jacobian_time: f64::NAN,
            wants_jacobian: true,
            factored_length: f64::NAN,
            factors: vec![Lu::new(width); method.modes.len()],
            increments: vec![0.0; stages * width],
            residuals: vec![0.0; stages * width],
            updates: vec![0.0; stages * width],
            projected: vec![Complex::default(); width],
            state: vec![0.0; width],
            state_rates: vec![0.0; width],
            polynomials: vec![[0.0; 8]; width],
            polynomial_span: None,
            contraction: 1.0,
        }
    }

    /// Forgets all that came from earlier steps.
    pub fn restart(&mut self) {
        (
            self.polynomial_span,
            self.wants_jacobian,
            self.jacobian_time,
            self.contraction,
        ) = (None, true, f64::NAN, 1.0);
    }

    pub fn error_order(&self) -> f64 {
        self.method.nodes.len() as f64 + 1.0
    }

    /// Whether keeping the step's length would save a costly factorisation.
    pub fn prefers_same_length(&self) -> bool {
        self.width > SMALL_SYSTEM && !self.wants_jacobian
    }

    /// How fast a component forgets a disturbance of its own, by the latest Jacobian.
    pub fn damping(&self, component: usize) -> f64 {
        self.jacobian[component * (self.width + 1)].abs()
    }

    /// The largest rate of the linearised system, by a few rounds of power iteration.
    pub fn fastest_rate(&mut self) -> f64 {
        let n = self.width;
        let mut growth = 1.0;
        self.state
            .iter_mut()
            .enumerate()
            .for_each(|(i, x)| *x = if i % 2 == 0 { 1.0 } else { -0.7 });
        for round in 0..4 {
            for row in 0..n {
                self.state_rates[row] = (0..n)
                    .map(|column| self.jacobian[column * n + row] * self.state[column])
                    .sum();
            }
            let size = self
                .state_rates
                .iter()
                .fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
            self.state
                .iter_mut()
                .zip(&self.state_rates)
                .for_each(|(x, y)| *x = y / size);
            growth *= if round >= 2 { size } else { 1.0 };
        }
        growth.sqrt()
    }

    /// By differences, because Newton needs only an approximation and these also see lags and sliding.
    fn refresh_jacobian(&mut self, rates: &mut Rates, step: &Step) {
        self.state.copy_from_slice(&step.start);
        for (column, entries) in self.jacobian.chunks_exact_mut(self.width).enumerate() {
            self.state[column] += 1e-8
                * step
                    .size(column, step.start[column])
                    .max(1e-4 * step.start[column].abs());
            let change = self.state[column] - step.start[column];
            rates.eval(step.time, &self.state, entries);
            entries
                .iter_mut()
                .zip(&step.start_rates)
                .for_each(|(entry, start)| *entry = (*entry - start) / change);
            self.state[column] = step.start[column];
        }
        (self.jacobian_time, self.factored_length) = (step.time, f64::NAN);
    }

    fn factor(&mut self, length: f64) -> bool {
        let n = self.width;
        let is_regular = self
            .factors
            .iter_mut()
            .zip(&self.method.modes)
            .all(|(lu, mode)| {
                let shift = mode.eigenvalue / length;
                lu.factor(|row, column| {
                    (if row == column {
                        shift
                    } else {
                        Complex::default()
                    }) - self.jacobian[column * n + row]
                })
            });
        self.factored_length = if is_regular { length } else { f64::NAN };
        is_regular
    }

    /// Sets the step's end and returns its error as a share of what is allowed, or NaN if Newton fails.
    pub fn attempt(&mut self, rates: &mut Rates, step: &mut Step) -> f64 {
        if self.wants_jacobian && self.jacobian_time != step.time {
            self.refresh_jacobian(rates, step);
        }
        self.wants_jacobian = true;
        let is_factored =
            (step.length / self.factored_length - 1.0).abs() < 1e-6 || self.factor(step.length);
        if !is_factored || !self.iterate(rates, step) {
            (self.polynomial_span, self.contraction) = (None, 1.0);
            return f64::NAN;
        }
        self.wants_jacobian = self.width <= SMALL_SYSTEM || self.contraction > 0.05;
        let (n, stages) = (self.width, self.method.nodes.len());
        for (component, polynomial) in self.polynomials.iter_mut().enumerate() {
            polynomial[0] = step.start[component];
            for power in 0..stages {
                polynomial[power + 1] = (0..stages)
                    .map(|j| self.method.to_powers[(power, j)] * self.increments[j * n + component])
                    .sum();
            }
        }
        self.polynomial_span = Some((step.time, step.length));
        // The defect at the start misses an interpolant that strays from a slow manifold; that in the middle does not.
        let middle = (self.method.nodes[stages / 2] + self.method.nodes[stages / 2 + 1]) / 2.0;
        let (early, late) = (
            self.defect(rates, step, 0.0),
            self.defect(rates, step, middle),
        );
        (early + late).sqrt() / ESTIMATE_ALLOWANCE
    }

    /// The squared size of the error that the polynomial's defect at θ causes.
    fn defect(&mut self, rates: &mut Rates, step: &Step, theta: f64) -> f64 {
        if theta == 0.0 {
            self.state_rates.copy_from_slice(&step.start_rates);
        } else {
            self.state
                .iter_mut()
                .zip(&self.polynomials)
                .for_each(|(x, polynomial)| *x = evaluate(polynomial, theta));
            rates.eval(
                step.time + theta * step.length,
                &self.state,
                &mut self.state_rates,
            );
        }
        for ((defect, rate), polynomial) in self
            .projected
            .iter_mut()
            .zip(&self.state_rates)
            .zip(&self.polynomials)
        {
            *defect =
                Complex::from(rate - super::past::derivative(polynomial, theta) / step.length);
        }
        self.factors[0].solve(&mut self.projected);
        self.projected
            .iter()
            .enumerate()
            .map(|(component, error)| (error.re * step.weight(component)).powi(2))
            .sum()
    }

    fn iterate(&mut self, rates: &mut Rates, step: &mut Step) -> bool {
        let (n, method) = (self.width, self.method);
        for (increments, node) in self.increments.chunks_exact_mut(n).zip(&method.nodes) {
            let theta = self
                .polynomial_span
                .map(|(start, length)| (step.time + node * step.length - start) / length);
            for (component, increment) in increments.iter_mut().enumerate() {
                *increment = theta.map_or(0.0, |theta| {
                    evaluate(&self.polynomials[component], theta) - step.start[component]
                });
            }
        }
        let mut previous = f64::NAN;
        for iteration in 0..MOST_ITERATIONS {
            self.newton_update(rates, step);
            let last_stage = &self.increments[self.increments.len() - n..];
            step.end
                .iter_mut()
                .zip(&step.start)
                .zip(last_stage)
                .for_each(|((end, start), increment)| *end = start + increment);
            let squares = (0..n).map(|component| {
                let weight = step.weight(component);
                self.updates[component..]
                    .iter()
                    .step_by(n)
                    .map(|update| (update * weight).powi(2))
                    .sum::<f64>()
            });
            let size = (squares.sum::<f64>() / method.nodes.len() as f64).sqrt();
            if size < NEWTON_TOLERANCE {
                self.contraction = if iteration > 0 {
                    size / previous
                } else {
                    self.contraction
                };
                return true;
            }
            if iteration > 0 {
                self.contraction = size / previous;
                if self.contraction >= 0.9 {
                    return false;
                } else if size * self.contraction / (1.0 - self.contraction) < NEWTON_TOLERANCE {
                    return true;
                }
            }
            if !size.is_finite() {
                return false;
            }
            previous = size;
        }
        false
    }

    fn newton_update(&mut self, rates: &mut Rates, step: &Step) {
        // Constant sizes unroll the loops, which on a small system cost more than the rates.
        match (self.width, self.method.nodes.len()) {
            (2, 3) => self.update_sized::<3>(2, rates, step),
            (2, _) => self.update_sized::<5>(2, rates, step),
            (3, 5) => self.update_sized::<5>(3, rates, step),
            (n, 3) => self.update_sized::<3>(n, rates, step),
            (n, _) => self.update_sized::<5>(n, rates, step),
        }
    }

    #[inline(always)]
    fn update_sized<const STAGES: usize>(&mut self, n: usize, rates: &mut Rates, step: &Step) {
        let (method, pace, all) = (self.method, 1.0 / step.length, STAGES * n);
        let (increments, residuals, updates) = (
            &mut self.increments[..all],
            &mut self.residuals[..all],
            &mut self.updates[..all],
        );
        let (state, start, projected) = (
            &mut self.state[..n],
            &step.start[..n],
            &mut self.projected[..n],
        );
        let differentiation = &method.differentiation.as_slice()[..STAGES * STAGES];
        for stage in 0..STAGES {
            (0..n).for_each(|i| state[i] = start[i] + increments[stage * n + i]);
            rates.eval(
                step.time + method.nodes[stage] * step.length,
                state,
                &mut residuals[stage * n..][..n],
            );
        }
        for stage in 0..STAGES {
            for i in 0..n {
                let slope: f64 = (0..STAGES)
                    .map(|other| {
                        differentiation[other * STAGES + stage] * increments[other * n + i]
                    })
                    .sum();
                (residuals[stage * n + i], updates[stage * n + i]) =
                    (residuals[stage * n + i] - pace * slope, 0.0);
            }
        }
        for (mode, lu) in method.modes.iter().zip(&self.factors) {
            let (left, right) = (&mode.left[..STAGES], &mode.right[..STAGES]);
            for (i, projected) in projected.iter_mut().enumerate() {
                *projected = (0..STAGES)
                    .map(|stage| left[stage] * residuals[stage * n + i])
                    .sum();
            }
            lu.solve(projected);
            for (stage, right) in right.iter().enumerate() {
                (0..n).for_each(|i| {
                    updates[stage * n + i] +=
                        right.re * projected[i].re - right.im * projected[i].im
                });
            }
        }
        increments
            .iter_mut()
            .zip(updates)
            .for_each(|(increment, update)| *increment += *update);
    }
}
