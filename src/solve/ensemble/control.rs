//! The error of the attempted step in each lane, and the length of the next. All of it is free of
//! branches, so that it stays in vector instructions.

use std::array::from_fn;

use super::lanes::{lanes, larger, smaller};
use super::stages::{Stages, combine};
use super::tableau::{END_STAGE, ERROR};
use crate::eval::{LANES, Lane};
use crate::solve::stepper::LEAST_SIZE;

/// The method is stable up to 3.3 times the fastest time scale.
const STIFF_STEP: f64 = 2.5;
/// The share of the step that the error estimate allows.
const SAFETY: f32 = 0.85;
/// Bounds on the change of length from one attempt to the next.
const LEAST_GROWTH: f64 = 0.2;
const MOST_GROWTH: f64 = 6.0;
/// A variable that has had both signs is judged against this share of its lesser swing.
const SHARE_OF_SWING: f64 = 1e-2;
/// The share of the tangent's envelope that is kept from one step to the next.
const ENVELOPE_DECAY: f64 = 0.5;

impl Stages {
    /// Sets each lane's error, and counts its stiff steps.
    #[inline(always)]
    pub(super) fn estimate_errors(&mut self) {
        self.update_envelope();

        // Sums of squares: of the errors, and of the differences between the last two stages.
        let mut errors = [0.0; LANES];
        let mut rates = [0.0; LANES];
        let mut states = [0.0; LANES];
        for (component, (slopes, [before, end])) in self.slopes.iter().zip(&self.ends).enumerate() {
            let scale = match component.checked_sub(self.formula.size) {
                Some(variable) => {
                    let unit = self.unit(variable);
                    lanes(|at| unit[at] * self.envelope[at])
                }
                None => self.size(component),
            };
            for at in 0..LANES {
                let weight = 1.0 / scale[at];
                errors[at] += (weight * combine(ERROR, slopes, at)).powi(2);
                rates[at] += (weight * (slopes[END_STAGE][at] - slopes[END_STAGE - 1][at])).powi(2);
                states[at] += (weight * (end[at] - before[at])).powi(2);
            }
        }

        let strictness = self.tolerance.powi(-2);
        for at in 0..LANES {
            let square = self.length[at].powi(2);
            let error = errors[at] * square * strictness;
            // A state that overflows leaves a NaN in `states`.
            let is_valid = (square > 0.0) & (error + states[at] < f64::MAX);
            self.error[at] = if is_valid { error } else { f64::MAX };
            let is_stiff = square * rates[at] > STIFF_STEP * STIFF_STEP * states[at];
            self.stiff_steps[at] += f64::from(is_stiff);
        }
    }

    /// Must come before the lanes' times move on.
    #[inline(always)]
    pub(super) fn propose_lengths(&mut self) {
        let error = self.error;
        // The error is a square, so this is its power 3/16: close to the fifth root.
        let roots: [f32; LANES] = from_fn(|at| (error[at] as f32).sqrt().sqrt().sqrt().sqrt());
        let gains: [f32; LANES] = from_fn(|at| SAFETY / (roots[at] * roots[at].sqrt()));
        // Growth is damped, because an estimate can be small by chance.
        let growth = lanes(|at| smaller(gains[at].into(), gains[at].sqrt().into()));

        self.proposal = lanes(|at| {
            let bounded = smaller(larger(growth[at], LEAST_GROWTH), self.most_growth[at]);
            let proposal = self.length[at] * bounded;
            if self.reaches_stop(at) & (error[at] <= 1.0) {
                larger(proposal, self.proposal[at])
            } else {
                proposal
            }
        });
        self.most_growth = lanes(|at| if error[at] <= 1.0 { MOST_GROWTH } else { 1.0 });
    }

    #[inline(always)]
    fn update_envelope(&mut self) {
        let size = self.formula.size;
        if self.formula.width == size {
            return;
        }
        self.envelope = lanes(|at| {
            if self.length[at] > 0.0 {
                ENVELOPE_DECAY * self.envelope[at]
            } else {
                1.0
            }
        });
        for variable in 0..size {
            let tangent = &self.state[size + variable];
            let unit = self.unit(variable);
            self.envelope = lanes(|at| larger(tangent[at].abs() / unit[at], self.envelope[at]));
        }
    }

    /// The size against which a variable's error is judged.
    #[inline(always)]
    fn size(&self, variable: usize) -> Lane {
        if self.formula.is_population[variable] {
            return [1.0; LANES];
        }
        let start = &self.state[variable];
        let end = &self.ends[variable][1];
        let [least, most] = &self.extremes[variable];
        let floor = |at: usize| larger(LEAST_SIZE, SHARE_OF_SWING * smaller(most[at], -least[at]));
        lanes(|at| larger(larger(floor(at), start[at].abs()), end[at].abs()))
    }

    /// What a change of a variable is measured in, so that the components of a tangent can be
    /// compared.
    #[inline(always)]
    fn unit(&self, variable: usize) -> Lane {
        if self.formula.is_population[variable] {
            return [1.0; LANES];
        }
        let [least, most] = &self.extremes[variable];
        lanes(|at| {
            let reach = larger(most[at], -least[at]);
            if reach > 0.0 { reach } else { 1.0 }
        })
    }
}
