//! The cubic terms that decide what happens where oscillating modes are neutral, for flows with or
//! without lags.
//!
//! These are the centre-manifold formulas of Kuznetsov's *Elements of Applied Bifurcation Theory*,
//! with the characteristic matrix in place of `λ - A`, and with exact second and third derivatives.
//! `maps` has the same for a fixed point.

mod maps;

use nalgebra::{DMatrix, DVector};

use super::Criticality;
use crate::analyze::SpectrumError;
use crate::analyze::algebra::{exp, modulus, null_vector};
use crate::analyze::field::Field;
use crate::analyze::linearization::Linearization;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::totals::Totals;
use crate::eval::Evaluator;
use crate::language::Time;
use crate::solve::Complex;

/// A coefficient this small beside the terms that cancel in it cannot be told from zero.
const CANCELLED: f64 = 1e-9;
/// A smaller component of a unit mode may be a zero with its error, so no mode is scaled by it.
const SIZEABLE: f64 = 1e-6;

type Column = DVector<Complex>;

/// Why the cubic terms are unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NormalFormFailure {
    /// The lag's own expansion would be needed too.
    #[error("a lag depends on the state")]
    MovingLag,
    #[error(transparent)]
    Spectrum(#[from] SpectrumError),
    #[error("the neutral mode was not found")]
    NoMode,
    #[error("the modes are in resonance")]
    Resonance,
}

/// Of the Hopf point with this state and frequency.
pub fn criticality(steady: &mut SteadyEquations, state: &[f64], frequency: f64) -> Criticality {
    let expansion = Expansion::new(steady, state);
    let Ok(coefficient) = expansion.and_then(|mut terms| terms.coupling(frequency, frequency))
    else {
        return Criticality::Undetermined;
    };
    coefficient.criticality()
}

/// The coefficient of the cubic term for the neutral mode with this root, up to a positive factor.
/// `scales` are the sizes of the variables, for a map's differences.
pub fn cubic_coefficient(
    steady: &mut SteadyEquations,
    state: &[f64],
    root: Complex,
    scales: &[f64],
) -> Result<Coefficient, NormalFormFailure> {
    match steady.time() {
        Time::Continuous => Expansion::new(steady, state)?.coupling(root.im, root.im),
        Time::Discrete => maps::cubic_coefficient(steady, state, root, scales),
    }
}

/// A cubic coefficient of the amplitude equations.
#[derive(Clone, Copy)]
pub struct Coefficient {
    pub value: f64,
    /// Up to this size it cannot be told from zero.
    error: f64,
}

impl Coefficient {
    pub fn criticality(self) -> Criticality {
        if self.value > self.error {
            Criticality::Subcritical
        } else if self.value < -self.error {
            Criticality::Supercritical
        } else {
            Criticality::Degenerate
        }
    }
}

/// The right one and the left one. Beside a double root the shift of inverse iteration is lost in
/// rounding, so that a pivot is zero. A larger one then serves, and has the same vectors.
fn null_vectors(matrix: &DMatrix<Complex>) -> Option<[Column; 2]> {
    /// As a share of the matrix's norm.
    const SHIFT: f64 = 1e-10;

    let n = matrix.nrows();
    let shift = || DMatrix::from_diagonal_element(n, n, Complex::from(SHIFT * matrix.norm()));
    let of = |matrix: &DMatrix<Complex>| {
        null_vector(matrix).or_else(|| null_vector(&(matrix + shift())))
    };
    Some([of(matrix)?, of(&matrix.transpose())?])
}

/// A solution `vector*exp(iωt)`.
struct Wave {
    frequency: f64,
    vector: Column,
}

impl Wave {
    fn conjugate(&self) -> Self {
        Self {
            frequency: -self.frequency,
            vector: self.vector.conjugate(),
        }
    }
}

/// The rates' Taylor expansion to third order at an equilibrium.
pub struct Expansion {
    linear: Linearization,
    state: Vec<f64>,
    totals: Totals,
    /// The variable and the lag of each lagged value.
    lags: Vec<(usize, f64)>,
    /// The second derivative and the third.
    forms: [Evaluator; 2],
}

impl Expansion {
    pub fn new(steady: &mut SteadyEquations, state: &[f64]) -> Result<Self, NormalFormFailure> {
        let field = Field::of(&steady.problem);
        if field.has_moving_lags {
            return Err(NormalFormFailure::MovingLag);
        }
        let linear = steady.linearization(state)?;
        let problem = &steady.problem;

        let mut parts = vec![0.0; field.linear_parts.output_count()];
        let mut linear_parts = field.linear_parts.evaluator(problem.values());
        linear_parts.eval(&[&[0.0], state].concat(), &mut parts);
        let lags = parts.split_off(parts.len() - field.lagged.len());

        Ok(Self {
            linear,
            state: state.to_vec(),
            totals: steady.totals.clone(),
            lags: field.lagged.iter().copied().zip(lags).collect(),
            forms: [2, 3].map(|order| Field::form(problem, order).evaluator(problem.values())),
        })
    }

    /// How the squared amplitude of the mode with frequency `by` adds to the growth rate of the
    /// mode with frequency `on`. An amplitude is half the swing of the first variable.
    pub fn coupling(&mut self, on: f64, by: f64) -> Result<Coefficient, NormalFormFailure> {
        let (own, projection) = self.mode(on).ok_or(NormalFormFailure::NoMode)?;
        let (other, _) = self.mode(by).ok_or(NormalFormFailure::NoMode)?;
        let conjugate = other.conjugate();
        let mean = self.response(&other, &conjugate)?;
        let sum = self.response(&own, &other)?;
        let difference = self.response(&own, &conjugate)?;

        let terms = [
            self.form(&[&own, &other, &conjugate]),
            self.form(&[&own, &mean]),
            self.form(&[&conjugate, &sum]),
            self.form(&[&other, &difference]),
        ];
        // An amplitude is twice the normal form's, and a mode's effect on itself has a further
        // half.
        let divisor = if on == by { 8.0 } else { 4.0 };
        let terms = terms.map(|term| projection.dot(&term) / divisor);
        Ok(Coefficient {
            value: terms.iter().map(|term| term.re).sum(),
            error: CANCELLED * terms.into_iter().map(modulus).sum::<f64>(),
        })
    }

    /// The neutral wave, scaled so that its first sizeable component is 1, and the row that
    /// projects onto it.
    fn mode(&self, frequency: f64) -> Option<(Wave, Column)> {
        let root = Complex::new(0.0, frequency);
        let matrix = self.linear.characteristic(root);
        let [right, left] = null_vectors(&matrix)?;

        let leading = *right.iter().find(|&&entry| modulus(entry) > SIZEABLE)?;
        let vector = right / leading;
        let projection = &left / left.dot(&(self.linear.characteristic_slope(root) * &vector));
        Some((Wave { frequency, vector }, projection))
    }

    /// The second-order response to two waves.
    fn response(&mut self, a: &Wave, b: &Wave) -> Result<Wave, NormalFormFailure> {
        let frequency = a.frequency + b.frequency;
        let matrix = self.linear.characteristic(Complex::new(0.0, frequency));
        let vector = matrix.lu().solve(&self.form(&[a, b]));
        let vector = vector.ok_or(NormalFormFailure::Resonance)?;
        Ok(Wave { frequency, vector })
    }

    /// The second or third derivative on complex arguments, from its values on their real and
    /// imaginary parts.
    fn form(&mut self, waves: &[&Wave]) -> Column {
        let arguments: Vec<_> = waves.iter().map(|wave| self.with_lagged(wave)).collect();
        let at_rest = [&[0.0], &self.state[..], &vec![0.0; self.lags.len()]].concat();
        let mut outputs = vec![0.0; self.state.len()];
        let mut sum = Column::zeros(self.totals.free().len());

        // Each bit of `choice` says whether one argument gives its imaginary part.
        for choice in 0..1u32 << waves.len() {
            let mut inputs = at_rest.clone();
            for (bit, argument) in arguments.iter().enumerate() {
                let is_imaginary = choice >> bit & 1 == 1;
                inputs.extend(
                    argument
                        .iter()
                        .map(|z| if is_imaginary { z.im } else { z.re }),
                );
            }
            self.forms[waves.len() - 2].eval(&inputs, &mut outputs);

            let factor = Complex::i().powu(choice.count_ones());
            for (entry, &variable) in sum.iter_mut().zip(self.totals.free()) {
                *entry += factor * outputs[variable];
            }
        }
        sum
    }

    /// The wave's present values and then its lagged ones.
    fn with_lagged(&self, wave: &Wave) -> Vec<Complex> {
        let mut values = self.totals.direction(wave.vector.as_slice());
        for &(variable, lag) in &self.lags {
            values.push(values[variable] * exp(Complex::new(0.0, -wave.frequency * lag)));
        }
        values
    }
}
