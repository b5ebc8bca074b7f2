//! Keeps the relative accuracy of small values.
//!
//! A population, which is a factor of its own rate, is followed as its logarithm. Any other
//! component gets a floor under the size that its error is judged against.

use std::ops::Range;

use super::control::DEFAULT_LENGTH;
use super::{LEAST_SIZE, Stepper};
use crate::solve::rates::Rates;

/// A variable that passes through zero is judged against this share of its largest size so far…
const SHARE_OF_PEAK: f64 = 1e-3;
/// …or, if that is less, against this share of its gains and losses in one step.
const SHARE_OF_TURNOVER: f64 = 0.01;
/// The rounding of a logarithm, as a share of its size.
const LOGARITHM_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A population of up to this size may grow by `exp` of this much without overflow.
const LARGEST_ORDINARY_SCALE: f64 = 1e8;
const LARGEST_LOGARITHM: f64 = 690.0;
/// Just short of the logarithm of the largest double.
const OVERFLOW_LOGARITHM: f64 = 708.0;
/// No step within this tolerance can carry a population from inside this factor of its start to
/// beyond zero.
const LOOSEST_DIRECT: f64 = 1e-5;
const DIRECT_RANGE: f64 = 1e3;
/// Starts that are far from underflow and overflow.
const ORDINARY_STARTS: Range<f64> = 1e-100..1e100;
/// Steps below this share of the time are closing in on a singularity, which no allowance for
/// rounding may let them pass.
const SHORTEST_NOISY_STEP: f64 = 1e-12;

impl Stepper {
    /// Whether the populations may start out as themselves.
    pub(super) fn may_start_direct(&self, rates: &Rates) -> bool {
        let starts = &rates.past.starts;
        let is_ordinary = |&component: &usize| ORDINARY_STARTS.contains(&starts[component].abs());
        rates.flow.may_be_direct
            && self.step.tolerance <= LOOSEST_DIRECT
            && rates.flow.logarithmic.iter().all(is_ordinary)
    }

    /// Gives a component a new value. [`Self::resume`] must follow.
    pub fn set(&mut self, rates: &mut Rates, component: usize, value: f64) {
        let step = &mut self.step;
        if rates.is_direct || rates.flow.logarithmic.binary_search(&component).is_err() {
            rates.scales[component] = None;
            step.start[component] = value;
            step.shares[component] = 1.0;
            self.ceilings[component] = f64::MAX;
            return;
        }

        rates.scales[component] = Some(value);
        step.start[component] = 0.0;
        // An error in a logarithm is already relative; only its rounding grows with its size.
        step.shares[component] = LOGARITHM_ROUNDING / step.tolerance;
        step.floors[component] = 1.0;
        self.ceilings[component] = if value.abs() <= LARGEST_ORDINARY_SCALE {
            LARGEST_LOGARITHM
        } else {
            OVERFLOW_LOGARITHM - value.abs().ln()
        };
    }

    /// Forgets how large these components have been, after they are rescaled.
    pub fn forget_peaks(&mut self, components: Range<usize>) {
        self.peaks[components].fill(0.0);
    }

    /// Populations are followed as themselves at first, which spares every stage the wait for an
    /// `exp`. Once one strays far from its start, or the stiff method takes over, logarithms keep
    /// their signs and digits for good.
    #[inline]
    pub(super) fn take_logarithms(&mut self, rates: &mut Rates) {
        let has_strayed = |&component: &usize| {
            let ratio = self.step.start[component] / rates.past.starts[component];
            !(1.0 / DIRECT_RANGE..DIRECT_RANGE).contains(&ratio)
        };
        if rates.is_direct && (self.is_stiff || rates.flow.logarithmic.iter().any(has_strayed)) {
            rates.is_direct = false;
            for component in 0..self.step.start.len() {
                self.set(rates, component, self.step.start[component]);
            }
            self.resume(rates);
        }
    }

    /// A variable near zero keeps its relative accuracy as far as the size of its gains and losses
    /// allows.
    #[inline]
    pub(super) fn update_floors(&mut self, rates: &mut Rates) {
        let step = &mut self.step;
        let mut has_gross_rates = false;
        for component in 0..step.start.len() {
            if step.is_logarithm(component) {
                continue;
            }
            let size = step.start[component].abs();
            self.peaks[component] = self.peaks[component].max(size);
            let mut floor = SHARE_OF_PEAK * self.peaks[component];

            if size < floor || size == 0.0 {
                if !has_gross_rates {
                    rates.load(step.time, &step.start);
                    self.gross_rates.eval(&rates.inputs, &mut self.scratch);
                    has_gross_rates = true;
                }
                let length = if self.proposal.is_nan() {
                    DEFAULT_LENGTH
                } else {
                    self.proposal
                };
                let turnover = SHARE_OF_TURNOVER * self.scratch[component] * length;
                floor = floor_near_zero(size, floor, turnover);
            }
            step.floors[component] = floor.max(LEAST_SIZE);
        }
    }

    /// Raises the floors where rounding in the rates is more than the error allowed.
    pub(super) fn allow_for_rounding(&mut self, rates: &mut Rates) {
        if self.rounding.has_raised_floors {
            // That of a logarithm is 1, and the others are worked out anew.
            self.step.floors.fill(1.0);
            self.update_floors(rates);
        }

        let is_at_singularity = self.step.length < SHORTEST_NOISY_STEP * self.step.time;
        let length = if is_at_singularity {
            0.0
        } else {
            self.step.length
        };
        let memory = |component| {
            let damping = match &self.implicit {
                Some(implicit) if self.is_stiff => implicit.damping(component),
                _ => 0.0,
            };
            length / (1.0 + length * damping)
        };
        self.rounding.measure(rates, &mut self.step, &memory);
    }
}

fn floor_near_zero(size: f64, by_peak: f64, by_turnover: f64) -> f64 {
    if size > 0.0 {
        by_peak.min(by_turnover)
    } else if by_peak > 0.0 {
        by_peak
    } else if by_turnover > 0.0 {
        by_turnover
    } else {
        // Nothing gives a size, so its peak is taken to be 1.
        SHARE_OF_PEAK
    }
}
