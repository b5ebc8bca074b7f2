//! The equations of an equilibrium with one neutral mode, in two parameters.
//!
//! The mode adds the condition that the characteristic matrix is singular at its root, which is the
//! same for flows, lags and maps. The unknowns are the state, a pair's split, and the parameters.

use nalgebra::DMatrix;

use super::determinant::Determinant;
use super::domain::Domain;
use super::mode::{self, Mode, SPLIT_AT_FLIP};
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::continuation::Bifurcation;
use crate::analyze::continuation::branches::SCALE_PER_VALUE;
use crate::analyze::continuation::loci::Plane;
use crate::analyze::continuation::path::Curve;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, Range};
use crate::language::Time;
use crate::solve::Complex;

/// A magnified box is too narrow to take steps in, so a parameter's scale is at least this share of
/// its value.
const LEAST_PARAMETER_SCALE: f64 = 1e-3;
/// In a difference quotient a value counts as at least this share of its scale, so that an unknown
/// at zero moves too.
const LEAST_VALUE: f64 = 1e-2;
/// Within this share of its scale from where the pair meets, and beyond, the equations go on
/// linearly in the split. Their error at the meeting is the square of this.
const LEAST_SPLIT: f64 = 1e-8;
/// A frequency is on its way to infinity once its split is this many times its scale.
const FAR_SPLIT: f64 = 1e12;
/// A point is a solution if moving it by this share of the scales could account for its residual.
const SOLUTION_ERROR: f64 = 1e-7;
/// A point on a bound counts as within it, up to this share of the scales.
const BOUND_SLACK: f64 = 1e-11;

pub struct Equations<'a> {
    pub plane: &'a Plane,
    pub kind: Bifurcation,
    pub mode: Mode,
    pub domain: Domain,
    /// The scale of the split near zero.
    pub split_scale: f64,
    /// Species that stay at zero. That takes the place of their equations, which are singular where
    /// they can invade.
    pub absent: Vec<usize>,
    /// Whether two branches cross in a mode that is no invasion, so that `crossing` takes over.
    pub is_crossing: bool,
    steady: SteadyEquations,
    /// The parameters' values in `steady`.
    place: Point,
}

pub fn place_of(point: &Vector) -> Point {
    [point[point.len() - 2], point[point.len() - 1]]
}

impl<'a> Equations<'a> {
    pub fn new(plane: &'a Plane, kind: Bifurcation, mode: Mode, domain: Domain) -> Self {
        Self {
            plane,
            kind,
            mode,
            domain,
            split_scale: 1.0,
            absent: Vec::new(),
            is_crossing: false,
            steady: SteadyEquations::new(&plane.problem, 1),
            place: [f64::NAN; 2],
        }
    }

    pub fn time(&self) -> Time {
        self.steady.time()
    }

    /// The relative error in the steady equations.
    pub fn noise(&self) -> f64 {
        self.steady.noise()
    }

    /// The number of variables, which is also the index of a pair's split.
    pub fn dimension(&self) -> usize {
        self.plane.ranges.len()
    }

    pub fn state<'p>(&self, point: &'p Vector) -> &'p [f64] {
        &point.as_slice()[..self.dimension()]
    }

    pub fn frequency(&self, point: &Vector) -> Option<f64> {
        let split = point[self.dimension()];
        (self.mode == Mode::Pair).then(|| mode::frequency_of(self.time(), split))
    }

    /// The neutral one, in the upper half-plane.
    pub fn root(&self, point: &Vector) -> Complex {
        self.mode.root(self.time(), point[self.dimension()])
    }

    /// The steady equations at a point's parameters.
    pub fn steady_at(&mut self, point: &Vector) -> &mut SteadyEquations {
        for (axis, value) in place_of(point).into_iter().enumerate() {
            if self.place[axis] != value {
                self.place[axis] = value;
                self.steady.set(self.plane.axes[axis].0, value);
            }
        }
        &mut self.steady
    }

    /// Their residual, and its Jacobian by the state.
    pub fn steady_parts(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let n = self.dimension();
        let state = self.state(point);
        let (residual, jacobian) = self.steady_at(point).evaluate(state)?;
        let jacobian = DMatrix::from_column_slice(n, n, jacobian);
        Some((Vector::from_column_slice(residual), jacobian))
    }

    /// The variables that are zero at `point`, and have no rate at all while they are.
    pub fn absent_at(&mut self, point: &Vector) -> Vec<usize> {
        /// All else moves by about this share of its scale, each unknown by its own amount.
        const MOVE: f64 = 1e-4;

        let scales = self.scales(point);
        let mut absent: Vec<usize> = (0..self.dimension()).collect();
        absent.retain(|&variable| point[variable] == 0.0);
        while !absent.is_empty() {
            let mut moved = point.clone();
            for index in (0..point.len()).filter(|index| !absent.contains(index)) {
                moved[index] += MOVE * scales[index] * (2.0 + index as f64).sqrt();
            }
            let Some((rates, _)) = self.steady_parts(&moved) else {
                return Vec::new();
            };
            let count = absent.len();
            absent.retain(|&variable| rates[variable] == 0.0);
            if absent.len() == count {
                break;
            }
        }
        absent
    }

    /// Of each unknown.
    pub fn bounds(&self) -> Vec<Range> {
        let variables = 0..self.dimension();
        let mut bounds: Vec<Range> = variables.map(|index| self.domain.bounds(index)).collect();
        if self.mode == Mode::Pair {
            bounds.push(match self.time() {
                Time::Continuous => (0.0, FAR_SPLIT * self.split_scale),
                Time::Discrete => (0.0, SPLIT_AT_FLIP),
            });
        }
        bounds.extend(self.plane.axes.map(|(_, scale)| scale.range()));
        bounds
    }

    /// For each unknown, this share of its size as a difference quotient sees it.
    pub fn difference_steps(&self, point: &Vector, share: f64) -> Vector {
        let size = |value: f64, scale: f64| value.abs().max(LEAST_VALUE * scale).min(scale);
        point.zip_map(&self.scales(point), size) * share
    }

    fn characteristic(&mut self, point: &Vector, root: Complex) -> Option<DMatrix<Complex>> {
        let state = self.state(point);
        let linear = self.steady_at(point).linearization(state).ok()?;
        Some(linear.characteristic(root))
    }

    /// The nearest split at which the pair is clear of the real axis.
    fn clear_split(&self, split: f64) -> f64 {
        let least = LEAST_SPLIT * self.split_scale;
        match self.time() {
            Time::Continuous => split.max(least),
            Time::Discrete => split.clamp(least, SPLIT_AT_FLIP - least),
        }
    }

    /// What must vanish of a determinant at this root. Dividing by the root's imaginary part removes
    /// the false solutions at which a single root is neutral.
    fn conditions(&self, value: Complex, root: Complex) -> Vector {
        match self.mode {
            Mode::Monotone | Mode::Alternating => Vector::from_vec(vec![value.re]),
            Mode::Pair => Vector::from_vec(vec![value.re, value.im / root.im]),
        }
    }

    /// The conditions on the mode, and their Jacobian.
    fn linearize_mode(&mut self, point: &Vector, steps: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let n = self.dimension();
        let split = self.clear_split(point[n]);
        let root = self.mode.root(self.time(), split);
        let matrix = self.characteristic(point, root)?;
        let determinant = Determinant::of(&matrix)?;
        let mut residual = self.conditions(determinant.value, root);
        let mut jacobian = DMatrix::zeros(residual.len(), point.len());

        if self.mode == Mode::Pair {
            let forward = split + steps[n];
            let is_clear = self.clear_split(forward) == forward;
            let step = if is_clear { steps[n] } else { -steps[n] };
            let beside = self.mode.root(self.time(), split + step);
            let value = determinant.of_other(self.characteristic(point, beside)?);
            let slope = (self.conditions(value, beside) - &residual) / step;
            residual += &slope * (point[n] - split);
            jacobian.set_column(n, &slope);
        }

        for index in (0..n).chain(point.len() - 2..point.len()) {
            if self.absent.contains(&index) {
                continue;
            }
            let at = |moved: &Vector| self.characteristic(moved, root);
            let (beside, step) = on_either_side(point, index, steps[index], at)?;
            // A total can hold at one value of a parameter and not beside it.
            if beside.shape() != matrix.shape() {
                return None;
            }
            let change = determinant.change(&(beside - &matrix));
            jacobian.set_column(index, &(self.conditions(change, root) / step));
        }
        Some((residual, jacobian))
    }

    /// The steady equations, and their Jacobian by all unknowns.
    fn linearize_rest(&mut self, point: &Vector, steps: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        let (mut residual, by_state) = self.steady_parts(point)?;
        let mut jacobian = by_state.resize_horizontally(point.len(), 0.0);
        for index in point.len() - 2..point.len() {
            let at = |moved: &Vector| Some(self.steady_parts(moved)?.0);
            let (beside, step) = on_either_side(point, index, steps[index], at)?;
            jacobian.set_column(index, &((beside - &residual) / step));
        }
        for &variable in &self.absent {
            residual[variable] = point[variable];
            jacobian.fill_row(variable, 0.0);
            jacobian.fill_column(variable, 0.0);
            jacobian[(variable, variable)] = 1.0;
        }
        Some((residual, jacobian))
    }
}

/// A function's value one step beside a point, on whichever side it has one, and that step.
pub fn on_either_side<T>(
    point: &Vector,
    index: usize,
    size: f64,
    mut function: impl FnMut(&Vector) -> Option<T>,
) -> Option<(T, f64)> {
    [size, -size].into_iter().find_map(|step| {
        let mut moved = point.clone();
        moved[index] += step;
        Some((function(&moved)?, moved[index] - point[index]))
    })
}

impl Curve for Equations<'_> {
    fn residual(&mut self, point: &Vector) -> Option<Vector> {
        Some(self.linearize(point)?.0)
    }

    fn linearize(&mut self, point: &Vector) -> Option<(Vector, DMatrix<f64>)> {
        if self.is_crossing {
            return self.linearize_crossing(point);
        }
        let steps = self.difference_steps(point, self.noise().sqrt());
        let (rest, rest_rows) = self.linearize_rest(point, &steps)?;
        let (mode, mode_rows) = self.linearize_mode(point, &steps)?;

        let n = rest.len();
        let mut residual = rest.resize_vertically(n + mode.len(), 0.0);
        let mut jacobian = rest_rows.resize_vertically(n + mode.len(), 0.0);
        residual.rows_mut(n, mode.len()).copy_from(&mode);
        jacobian.rows_mut(n, mode.len()).copy_from(&mode_rows);
        all_finite(&jacobian).then_some((residual, jacobian))
    }

    fn scales(&self, point: &Vector) -> Vector {
        let n = self.dimension();
        let mut scales = Vec::with_capacity(point.len());
        scales.extend((0..n).map(|variable| self.domain.scale(variable, point[variable])));
        if self.mode == Mode::Pair {
            scales.push((SCALE_PER_VALUE * point[n]).max(self.split_scale));
        }
        for ((_, scale), value) in self.plane.axes.iter().zip(place_of(point)) {
            let least = LEAST_PARAMETER_SCALE * value.abs();
            scales.push(scale.width_at(value).max(least));
        }
        Vector::from_vec(scales)
    }

    fn is_solved(&mut self, point: &Vector) -> bool {
        let slack = self.scales(point) * SOLUTION_ERROR;
        let state = self.state(point);
        let steady = self.steady_at(point);
        steady.is_nearly_at_rest(state, slack.as_slice())
    }

    fn is_inside(&mut self, point: &Vector) -> bool {
        let slack = self.scales(point) * BOUND_SLACK;
        let mut bounds = self.bounds().into_iter().enumerate();
        bounds.all(|(index, (low, high))| {
            (low - slack[index]..=high + slack[index]).contains(&point[index])
        })
    }
}
