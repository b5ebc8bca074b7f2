//! The cubic terms that decide what happens where oscillating modes are neutral, for flows with or without lags.
//!
//! These are the centre-manifold formulas of Kuznetsov's *Elements of Applied Bifurcation Theory*, with the
//! characteristic matrix in place of `λ - A`, and with exact second and third derivatives.

use nalgebra::DVector;

use crate::analyze::algebra::{exp, modulus, null_vector};
use crate::analyze::field::Field;
use crate::analyze::linearization::Linearization;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::totals::Totals;
use crate::eval::Evaluator;
use crate::solve::Complex;

type Column = DVector<Complex>;

/// A solution `vector*exp(iωt)`.
#[derive(Clone)]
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

pub struct Expansion {
    linear: Linearization,
    state: Vec<f64>,
    totals: Totals,
    /// The variable and the lag of each lagged value.
    lags: Vec<(usize, f64)>,
    forms: [Evaluator; 2],
}

impl Expansion {
    /// `None` where a lag depends on the state: its own expansion would be needed too.
    pub fn new(steady: &mut SteadyEquations, state: &[f64]) -> Option<Self> {
        let linear = steady.linearization(state).ok()?;
        let (problem, field) = (&steady.problem, Field::of(&steady.problem));
        let mut parts = vec![0.0; field.linear_parts.output_count()];
        field
            .linear_parts
            .evaluator(problem.values())
            .eval(&[&[0.0], state].concat(), &mut parts);
        let lags = field
            .lagged
            .iter()
            .copied()
            .zip(parts.split_off(parts.len() - field.lagged.len()))
            .collect();
        let forms = [2, 3].map(|order| Field::form(problem, order).evaluator(problem.values()));
        (!field.has_moving_lags).then(|| Self {
            linear,
            state: state.to_vec(),
            totals: steady.totals.clone(),
            lags,
            forms,
        })
    }

    /// The wave's present values and then its lagged ones.
    fn lift(&self, wave: &Wave) -> Vec<Complex> {
        let values = self.totals.direction(wave.vector.as_slice());
        let lagged: Vec<Complex> = self
            .lags
            .iter()
            .map(|&(variable, lag)| {
                values[variable] * exp(Complex::new(0.0, -wave.frequency * lag))
            })
            .collect();
        [values, lagged].concat()
    }

    /// The second or third derivative on complex arguments, from its values on their real and imaginary parts.
    fn form(&mut self, waves: &[&Wave]) -> Column {
        let lifted: Vec<Vec<Complex>> = waves.iter().map(|wave| self.lift(wave)).collect();
        let (mut sum, mut outputs) = (
            Column::zeros(self.totals.free().len()),
            vec![0.0; self.state.len()],
        );
        for imaginary in 0..1u32 << waves.len() {
            let parts = lifted.iter().enumerate().flat_map(|(at, values)| {
                values
                    .iter()
                    .map(move |z| if imaginary >> at & 1 == 1 { z.im } else { z.re })
            });
            let inputs: Vec<f64> = [0.0]
                .into_iter()
                .chain(self.state.iter().copied())
                .chain(self.lags.iter().map(|_| 0.0))
                .chain(parts)
                .collect();
            self.forms[waves.len() - 2].eval(&inputs, &mut outputs);
            let factor = Complex::i().powu(imaginary.count_ones());
            sum.iter_mut()
                .zip(self.totals.free())
                .for_each(|(sum, &variable)| *sum += factor * outputs[variable]);
        }
        sum
    }

    /// The second-order response to two waves.
    fn response(&mut self, a: &Wave, b: &Wave) -> Option<Wave> {
        let frequency = a.frequency + b.frequency;
        let vector = self
            .linear
            .characteristic(Complex::new(0.0, frequency))
            .lu()
            .solve(&self.form(&[a, b]))?;
        Some(Wave { frequency, vector })
    }

    /// The neutral wave, scaled so that its first sizeable component is 1, and the row that projects onto it.
    fn mode(&self, frequency: f64) -> Option<(Wave, Column)> {
        let root = Complex::new(0.0, frequency);
        let matrix = self.linear.characteristic(root);
        let (right, left) = (null_vector(&matrix)?, null_vector(&matrix.transpose())?);
        let vector = &right / *right.iter().find(|&&entry| modulus(entry) > 1e-6)?;
        let projection = &left / left.dot(&(self.linear.characteristic_slope(root) * &vector));
        Some((Wave { frequency, vector }, projection))
    }

    /// How the squared amplitude of the mode `by` adds to the growth rate of the mode `on`, with a measure of the
    /// terms that cancel in it. An amplitude is half the swing of the first variable.
    pub fn coupling(&mut self, on: f64, by: f64) -> Option<(f64, f64)> {
        let ((own, projection), (other, _)) = (self.mode(on)?, self.mode(by)?);
        let mirror = other.conjugate();
        let (mean, sum, difference) = (
            self.response(&other, &mirror)?,
            self.response(&own, &other)?,
            self.response(&own, &mirror)?,
        );
        let terms = [
            self.form(&[&own, &other, &mirror]),
            self.form(&[&own, &mean]),
            self.form(&[&mirror, &sum]),
            self.form(&[&other, &difference]),
        ];
        let terms = terms.map(|term| projection.dot(&term) / if on == by { 8.0 } else { 4.0 });
        Some((
            terms.iter().map(|term| term.re).sum(),
            terms.into_iter().map(modulus).sum(),
        ))
    }
}

pub fn criticality(steady: &mut SteadyEquations, state: &[f64], frequency: f64) -> Criticality {
    match Expansion::new(steady, state)
        .and_then(|mut expansion| expansion.coupling(frequency, frequency))
    {
        Some((coefficient, scale)) if coefficient > 1e-9 * scale => Criticality::Subcritical,
        Some((coefficient, scale)) if coefficient < -1e-9 * scale => Criticality::Supercritical,
        Some(_) => Criticality::Degenerate,
        None => Criticality::Undetermined,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criticality {
    Subcritical,
    Supercritical,
    Degenerate,
    Undetermined,
}

impl Criticality {
    pub fn name(self) -> &'static str {
        match self {
            Self::Subcritical => "subcritical",
            Self::Supercritical => "supercritical",
            Self::Degenerate => "degenerate",
            Self::Undetermined => "undetermined",
        }
    }
}

impl std::fmt::Display for Criticality {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}
