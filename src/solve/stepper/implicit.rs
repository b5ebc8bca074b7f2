//! A step of Radau IIA collocation, for stiff stretches. It is L-stable, and its polynomial is its
//! dense output. The stages are found by a simplified Newton's method, which keeps its Jacobian.

use super::Step;
use super::radau::{Method, ORDER_5, ORDER_9};
use crate::solve::past::{Polynomial, derivative, evaluate};
use crate::solve::rates::Rates;
use crate::solve::{Complex, Lu};

/// Up to this many components, a fresh Jacobian costs less than the iterations that it saves.
pub const SMALL_SYSTEM: usize = 8;
/// The high order pays for its extra factorisation only at tight tolerances on small systems.
const HIGH_ORDER_TOLERANCE: f64 = 2e-6;
const MOST_HIGH_ORDER_COMPONENTS: usize = 50;
const MOST_ITERATIONS: usize = 10;
/// Newton stops at this share of the allowed error.
const NEWTON_TOLERANCE: f64 = 0.03;
/// If each update is more than this share of the one before, the Jacobian is out of date…
const SLOW_CONTRACTION: f64 = 0.05;
/// …and from this share on Newton has failed.
const FAILED_CONTRACTION: f64 = 0.9;
/// The estimate is of the interpolant's error. That of the step's end is far smaller, so this much
/// is forgiven.
const ESTIMATE_ALLOWANCE: f64 = 20.0;
/// A factorisation serves steps whose length differs by less than this share.
const SAME_LENGTH: f64 = 1e-6;
/// The step of a finite difference, as a share of the size: about the root of the rounding error.
const DIFFERENCE_STEP: f64 = 1e-8;
/// That size is at least this share of the value, so that a large logarithm still moves.
const LEAST_DIFFERENCE_SIZE: f64 = 1e-4;

pub struct Implicit {
    method: &'static Method,
    width: usize,
    /// By columns.
    jacobian: Vec<f64>,
    jacobian_time: f64,
    wants_jacobian: bool,
    factored_length: f64,
    /// For each mode of the method.
    factors: Vec<Lu<Complex>>,
    /// These three are by stage, then component.
    increments: Vec<f64>,
    residuals: Vec<f64>,
    updates: Vec<f64>,
    projected: Vec<Complex>,
    state: Vec<f64>,
    state_rates: Vec<f64>,
    pub polynomials: Vec<Polynomial>,
    /// The start and length of the step that `polynomials` describe; they predict the next.
    polynomial_span: Option<(f64, f64)>,
    /// The latest ratio of one Newton update to the one before.
    contraction: f64,
}

impl Implicit {
    pub fn new(width: usize, tolerance: f64) -> Self {
        let is_high_order = tolerance < HIGH_ORDER_TOLERANCE && width <= MOST_HIGH_ORDER_COMPONENTS;
        let method: &Method = if is_high_order { &ORDER_9 } else { &ORDER_5 };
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
            polynomials: vec![Polynomial::default(); width],
            polynomial_span: None,
            contraction: 1.0,
        }
    }

    /// Forgets all that came from earlier steps.
    pub fn restart(&mut self) {
        self.polynomial_span = None;
        self.wants_jacobian = true;
        self.jacobian_time = f64::NAN;
        self.contraction = 1.0;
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

    /// The largest rate of the linearised system, by four rounds of power iteration. The last two
    /// are averaged, because the growth alternates for a complex pair.
    pub fn fastest_rate(&mut self) -> f64 {
        /// Any start will do that no symmetry of a model singles out.
        const START: [f64; 2] = [1.0, -0.7];
        for (component, x) in self.state.iter_mut().enumerate() {
            *x = START[component % 2];
        }
        self.multiply_by_jacobian();
        self.multiply_by_jacobian();
        (self.multiply_by_jacobian() * self.multiply_by_jacobian()).sqrt()
    }

    /// Replaces `state` by its normalised image, and returns the size of that image.
    fn multiply_by_jacobian(&mut self) -> f64 {
        let n = self.width;
        let mut size = f64::MIN_POSITIVE;
        for (row, image) in self.state_rates.iter_mut().enumerate() {
            *image = (0..n)
                .map(|column| self.jacobian[column * n + row] * self.state[column])
                .sum();
            size = size.max(image.abs());
        }
        for (x, image) in self.state.iter_mut().zip(&self.state_rates) {
            *x = image / size;
        }
        size
    }

    /// Sets the step's end and returns its error as a share of what is allowed, or NaN if Newton
    /// fails.
    pub fn attempt(&mut self, rates: &mut Rates, step: &mut Step) -> f64 {
        if self.wants_jacobian && self.jacobian_time != step.time {
            self.refresh_jacobian(rates, step);
        }
        self.wants_jacobian = true;
        let has_factors = (step.length / self.factored_length - 1.0).abs() < SAME_LENGTH;
        let is_factored = has_factors || self.factor(step.length);
        if !is_factored || !self.solve_stages(rates, step) {
            self.polynomial_span = None;
            self.contraction = 1.0;
            return f64::NAN;
        }
        self.wants_jacobian = self.width <= SMALL_SYSTEM || self.contraction > SLOW_CONTRACTION;
        self.fit_polynomials(step);

        // The defect at the start misses an interpolant that strays from a slow manifold; that in
        // the middle does not.
        let nodes = &self.method.nodes;
        let middle = (nodes[nodes.len() / 2] + nodes[nodes.len() / 2 + 1]) / 2.0;
        let early = self.defect(rates, step, 0.0);
        let late = self.defect(rates, step, middle);
        (early + late).sqrt() / ESTIMATE_ALLOWANCE
    }

    /// By differences, because Newton needs only an approximation and these also see lags and
    /// sliding.
    fn refresh_jacobian(&mut self, rates: &mut Rates, step: &Step) {
        self.state.copy_from_slice(&step.start);
        for (column, entries) in self.jacobian.chunks_exact_mut(self.width).enumerate() {
            let start = step.start[column];
            let size = step
                .size(column, start)
                .max(LEAST_DIFFERENCE_SIZE * start.abs());
            self.state[column] += DIFFERENCE_STEP * size;
            let change = self.state[column] - start;
            rates.eval(step.time, &self.state, entries);
            for (entry, start_rate) in entries.iter_mut().zip(&step.start_rates) {
                *entry = (*entry - start_rate) / change;
            }
            self.state[column] = start;
        }
        self.jacobian_time = step.time;
        self.factored_length = f64::NAN;
    }

    /// Factors the system of each mode. False if one is singular.
    fn factor(&mut self, length: f64) -> bool {
        let n = self.width;
        self.factored_length = f64::NAN;
        for (lu, mode) in self.factors.iter_mut().zip(&self.method.modes) {
            let shift = mode.eigenvalue / length;
            let entry = |row: usize, column: usize| {
                let diagonal = if row == column {
                    shift
                } else {
                    Complex::default()
                };
                diagonal - self.jacobian[column * n + row]
            };
            if !lu.factor(entry) {
                return false;
            }
        }
        self.factored_length = length;
        true
    }

    fn fit_polynomials(&mut self, step: &Step) {
        let n = self.width;
        let stages = self.method.nodes.len();
        let to_powers = &self.method.to_powers;
        for (component, polynomial) in self.polynomials.iter_mut().enumerate() {
            polynomial[0] = step.start[component];
            for power in 0..stages {
                polynomial[power + 1] = (0..stages)
                    .map(|stage| to_powers[(power, stage)] * self.increments[stage * n + component])
                    .sum();
            }
        }
        self.polynomial_span = Some((step.time, step.length));
    }

    /// The squared size of the error that the polynomial's defect at θ causes.
    fn defect(&mut self, rates: &mut Rates, step: &Step, theta: f64) -> f64 {
        if theta == 0.0 {
            self.state_rates.copy_from_slice(&step.start_rates);
        } else {
            for (x, polynomial) in self.state.iter_mut().zip(&self.polynomials) {
                *x = evaluate(polynomial, theta);
            }
            let time = step.time + theta * step.length;
            rates.eval(time, &self.state, &mut self.state_rates);
        }

        for (component, defect) in self.projected.iter_mut().enumerate() {
            let slope = derivative(&self.polynomials[component], theta) / step.length;
            *defect = Complex::from(self.state_rates[component] - slope);
        }
        self.factors[0].solve(&mut self.projected);
        let errors = self.projected.iter().enumerate();
        errors
            .map(|(component, error)| (error.re * step.weight(component)).powi(2))
            .sum()
    }

    /// Finds the increments and the step's end. False if Newton's method does not converge.
    fn solve_stages(&mut self, rates: &mut Rates, step: &mut Step) -> bool {
        self.predict_stages(step);
        let mut previous = f64::NAN;
        for iteration in 0..MOST_ITERATIONS {
            self.newton_update(rates, step);
            let last_stage = &self.increments[self.increments.len() - self.width..];
            for ((end, start), increment) in step.end.iter_mut().zip(&step.start).zip(last_stage) {
                *end = start + increment;
            }

            let size = self.update_size(step);
            if iteration > 0 {
                self.contraction = size / previous;
            }
            if size < NEWTON_TOLERANCE {
                return true;
            }
            if iteration > 0 {
                if self.contraction >= FAILED_CONTRACTION {
                    return false;
                }
                let remainder = size * self.contraction / (1.0 - self.contraction);
                if remainder < NEWTON_TOLERANCE {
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

    /// Extrapolates the last polynomials, if there are any.
    fn predict_stages(&mut self, step: &Step) {
        let Some((start, length)) = self.polynomial_span else {
            self.increments.fill(0.0);
            return;
        };
        let stages = self.increments.chunks_exact_mut(self.width);
        for (increments, node) in stages.zip(&self.method.nodes) {
            let theta = (step.time + node * step.length - start) / length;
            for (component, increment) in increments.iter_mut().enumerate() {
                *increment = evaluate(&self.polynomials[component], theta) - step.start[component];
            }
        }
    }

    /// The latest update as a share of the allowed error, averaged over the stages.
    fn update_size(&self, step: &Step) -> f64 {
        let squares = (0..self.width).map(|component| {
            let weight = step.weight(component);
            let updates = self.updates[component..].iter().step_by(self.width);
            updates.map(|update| (update * weight).powi(2)).sum::<f64>()
        });
        (squares.sum::<f64>() / self.method.nodes.len() as f64).sqrt()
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
        // Slices of known length spare the loops their bounds checks.
        let method = self.method;
        let increments = &mut self.increments[..STAGES * n];
        let residuals = &mut self.residuals[..STAGES * n];
        let updates = &mut self.updates[..STAGES * n];
        let state = &mut self.state[..n];
        let start = &step.start[..n];
        let projected = &mut self.projected[..n];
        let differentiation = &method.differentiation.as_slice()[..STAGES * STAGES];

        for stage in 0..STAGES {
            for i in 0..n {
                state[i] = start[i] + increments[stage * n + i];
            }
            let time = step.time + method.nodes[stage] * step.length;
            rates.eval(time, state, &mut residuals[stage * n..][..n]);
        }

        let pace = 1.0 / step.length;
        for stage in 0..STAGES {
            for i in 0..n {
                let term =
                    |other| differentiation[other * STAGES + stage] * increments[other * n + i];
                let slope: f64 = (0..STAGES).map(term).sum();
                residuals[stage * n + i] -= pace * slope;
                updates[stage * n + i] = 0.0;
            }
        }

        for (mode, lu) in method.modes.iter().zip(&self.factors) {
            let left = &mode.left[..STAGES];
            for (i, projected) in projected.iter_mut().enumerate() {
                *projected = (0..STAGES)
                    .map(|stage| left[stage] * residuals[stage * n + i])
                    .sum();
            }
            lu.solve(projected);
            for (stage, right) in mode.right[..STAGES].iter().enumerate() {
                for i in 0..n {
                    updates[stage * n + i] +=
                        right.re * projected[i].re - right.im * projected[i].im;
                }
            }
        }

        for (increment, update) in increments.iter_mut().zip(updates) {
            *increment += *update;
        }
    }
}
