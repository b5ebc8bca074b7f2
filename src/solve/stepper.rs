//! One accepted step: its length, the choice between the two methods, and lags that reach into the step itself.

use super::explicit::Explicit;
use super::flow::Flow;
use super::implicit::{Implicit, SMALL_SYSTEM};
use super::noise::Noise;
use super::past::Polynomial;
use super::rates::Rates;
use crate::eval::Evaluator;

/// A variable that passes through zero is judged against this share of its largest size so far.
const SHARE_OF_PEAK: f64 = 1e-3;
pub const LEAST_SIZE: f64 = 1e-290;
const LARGEST_LOGARITHM: f64 = 690.0;
/// Explicit steps this long, in units of the fastest time scale, are limited by stiffness and not by accuracy.
const STIFF_STEP: f64 = 2.8;
/// No step within this tolerance can carry a population from inside this range to beyond zero.
const LOOSEST_DIRECT: f64 = 1e-5;
const DIRECT_RANGE: f64 = 1e3;
/// Shares of the step that the error estimate allows. At 0.85 a quarter of explicit steps are rejected.
const EXPLICIT_SAFETY: f64 = 0.67;
const IMPLICIT_SAFETY: f64 = 0.85;
/// A step that is rejected this often may be failing on noise.
const SUSPECT_REJECTIONS: u32 = 3;
/// Steps below this share of the time are closing in on a singularity, which no allowance may let them pass.
const SHORTEST_NOISY_STEP: f64 = 1e-12;
const MOST_OVERLAP_ROUNDS: usize = 8;

/// A step in the stepper's coordinates, where a population may be its logarithm.
pub struct Step {
    pub time: f64,
    pub length: f64,
    pub start: Vec<f64>,
    pub start_rates: Vec<f64>,
    pub end: Vec<f64>,
    pub end_rates: Vec<f64>,
    pub tolerance: f64,
    /// The error allowed is the tolerance times the larger of a floor and a share of the component.
    pub floors: Vec<f64>,
    shares: Vec<f64>,
}

impl Step {
    #[inline]
    pub fn size(&self, component: usize, value: f64) -> f64 {
        (self.shares[component] * value.abs()).max(self.floors[component])
    }

    /// The reciprocal of the error allowed in a component.
    #[inline]
    pub fn weight(&self, component: usize) -> f64 {
        1.0 / (self.tolerance
            * self.size(
                component,
                self.start[component].abs().max(self.end[component].abs()),
            ))
    }
}

/// `x` to the power `-1/2^halvings`, within 4 %, by shifting its bits. The next step cannot begin until its length
/// is known, and exact roots and quotients would keep it waiting.
#[inline]
pub fn rough_inverse_root(x: f64, halvings: u32) -> f64 {
    const ONE: i64 = 1f64.to_bits() as i64;
    0.965 * f64::from_bits((ONE - ((x.to_bits() as i64 - ONE) >> halvings)) as u64)
}

/// The step shrank to nothing.
pub struct Stalled;

pub struct Stepper {
    pub step: Step,
    pub polynomials: Vec<Polynomial>,
    pub may_be_implicit: bool,
    explicit: Explicit,
    implicit: Option<Box<Implicit>>,
    is_stiff: bool,
    stiff_step: f64,
    /// Steps in a row that speak for the other method, and how many it takes to change.
    evidence: u32,
    patience: u32,
    unexamined: u32,
    proposal: f64,
    /// The length and error of the step before, for predicting the next.
    previous: Option<(f64, f64)>,
    peaks: Vec<f64>,
    ceilings: Vec<f64>,
    gross_rates: Evaluator,
    noise: Noise,
    scratch: Vec<f64>,
}

impl Stepper {
    pub fn new(flow: &Flow, tolerance: f64) -> Self {
        let zeros = || vec![0.0; flow.width];
        let (shares, floors) = (vec![1.0; flow.width], vec![1.0; flow.width]);
        Self {
            step: Step {
                time: 0.0,
                length: 0.0,
                start: zeros(),
                start_rates: zeros(),
                end: zeros(),
                end_rates: zeros(),
                tolerance,
                floors,
                shares,
            },
            polynomials: vec![[0.0; 8]; flow.width],
            may_be_implicit: true,
            explicit: Explicit::new(flow.width),
            implicit: None,
            is_stiff: false,
            // At a tight tolerance stiffness spoils the explicit method's order well before its stability.
            stiff_step: if flow.width <= SMALL_SYSTEM {
                STIFF_STEP.min(9.0 * tolerance.powf(0.125))
            } else {
                STIFF_STEP
            },
            evidence: 0,
            patience: 0,
            unexamined: 0,
            proposal: f64::NAN,
            previous: None,
            peaks: zeros(),
            ceilings: vec![f64::MAX; flow.width],
            gross_rates: flow.gross_rates.unbound(),
            noise: Noise::default(),
            scratch: zeros(),
        }
    }

    /// The starts must be in `rates`, and each must then be [`Self::set`].
    pub fn reset(&mut self, rates: &mut Rates, params: &[f64]) {
        let is_ordinary =
            |&component: &usize| (1e-100..1e100).contains(&rates.past.starts[component].abs());
        rates.is_direct = rates.flow.may_be_direct
            && self.step.tolerance <= LOOSEST_DIRECT
            && rates.flow.logarithmic.iter().all(is_ordinary);
        self.gross_rates.bind(params);
        self.explicit.fused.bind(params);
        self.noise.reset(params);
        self.peaks.fill(0.0);
        (self.step.time, self.is_stiff, self.evidence, self.proposal) = (0.0, false, 0, f64::NAN);
        (self.patience, self.unexamined) = (8 + self.peaks.len() as u32, 0);
    }

    /// Gives a component a new value. [`Self::resume`] must follow.
    pub fn set(&mut self, rates: &mut Rates, component: usize, value: f64) {
        if !rates.is_direct && rates.flow.logarithmic.binary_search(&component).is_ok() {
            // An error in a logarithm is already relative; only its rounding grows with its size.
            (self.step.shares[component], self.step.floors[component]) =
                (4.0 * f64::EPSILON / self.step.tolerance, 1.0);
            (rates.scales[component], self.step.start[component]) = (Some(value), 0.0);
            self.ceilings[component] = if value.abs() <= 1e8 {
                LARGEST_LOGARITHM
            } else {
                708.0 - value.abs().ln()
            };
        } else {
            (rates.scales[component], self.step.start[component]) = (None, value);
            (self.step.shares[component], self.ceilings[component]) = (1.0, f64::MAX);
        }
    }

    /// Populations are followed as themselves at first, which spares every stage the wait for an `exp`. Once one
    /// strays far from its start, or the stiff method takes over, logarithms keep their signs and digits for good.
    #[inline]
    fn take_logarithms(&mut self, rates: &mut Rates) {
        let has_strayed = |&component: &usize| {
            !(1.0 / DIRECT_RANGE..DIRECT_RANGE)
                .contains(&(self.step.start[component] / rates.past.starts[component]))
        };
        if rates.is_direct && (self.is_stiff || rates.flow.logarithmic.iter().any(has_strayed)) {
            rates.is_direct = false;
            (0..self.peaks.len())
                .for_each(|component| self.set(rates, component, self.step.start[component]));
            self.resume(rates);
        }
    }

    /// Forgets how large these components have been, after they are rescaled.
    pub fn forget_peaks(&mut self, components: std::ops::Range<usize>) {
        self.peaks[components].fill(0.0);
    }

    /// Prepares to step on after anything has changed the state or the rates.
    pub fn resume(&mut self, rates: &mut Rates) {
        rates.eval(self.step.time, &self.step.start, &mut self.step.start_rates);
        self.previous = None;
        self.implicit
            .iter_mut()
            .for_each(|implicit| implicit.restart());
    }

    fn first_length(&self) -> f64 {
        let step = &self.step;
        let moving = (0..step.start.len())
            .filter(|&component| step.start[component] != 0.0 || step.shares[component] != 1.0);
        let pace = moving.fold(0.0, |pace: f64, i| {
            pace.max(step.start_rates[i].abs() / step.size(i, step.start[i]))
        });
        if pace > 0.0 {
            (step.tolerance.sqrt().sqrt().sqrt() / pace).min(1.0)
        } else {
            0.01
        }
    }

    /// A variable near zero keeps its relative accuracy as far as the size of its gains and losses allows.
    fn update_floors(&mut self, rates: &mut Rates) {
        let step = &mut self.step;
        let mut has_gross_rates = false;
        for component in (0..step.start.len()).filter(|&component| step.shares[component] == 1.0) {
            let size = step.start[component].abs();
            self.peaks[component] = self.peaks[component].max(size);
            let mut floor = SHARE_OF_PEAK * self.peaks[component];
            if size < floor || size == 0.0 {
                if !std::mem::replace(&mut has_gross_rates, true) {
                    rates.load(step.time, &step.start);
                    self.gross_rates.eval(&rates.inputs, &mut self.scratch);
                }
                let turnover = 0.01
                    * self.scratch[component]
                    * if self.proposal.is_nan() {
                        0.01
                    } else {
                        self.proposal
                    };
                floor = match (size > 0.0, floor > 0.0) {
                    (true, _) => floor.min(turnover),
                    (false, true) => floor,
                    (false, false) => {
                        if turnover > 0.0 {
                            turnover
                        } else {
                            SHARE_OF_PEAK
                        }
                    }
                };
            }
            step.floors[component] = floor.max(LEAST_SIZE);
        }
    }

    fn allow_for_noise(&mut self, rates: &mut Rates) {
        if self.noise.has_raised_floors {
            // That of a logarithm is 1, and the others are worked out anew.
            self.step.floors.fill(1.0);
            self.update_floors(rates);
        }
        let length = if self.step.length < SHORTEST_NOISY_STEP * self.step.time {
            0.0
        } else {
            self.step.length
        };
        let implicit = self.implicit.as_ref().filter(|_| self.is_stiff);
        let memory = |component| {
            length / (1.0 + length * implicit.map_or(0.0, |implicit| implicit.damping(component)))
        };
        self.noise.measure(rates, &mut self.step, memory);
    }

    /// Takes one step that ends at `stop` at the latest, and adds it to the past if it ends after `dense_after`.
    pub fn advance(
        &mut self,
        rates: &mut Rates,
        stop: f64,
        longest: f64,
        dense_after: f64,
    ) -> Result<(), Stalled> {
        self.take_logarithms(rates);
        self.update_floors(rates);
        if self.proposal.is_nan() {
            self.proposal = self.first_length();
        }
        let time = self.step.time;
        let shortest_lag = (0..rates.flow.clocks.len())
            .map(|clock| rates.times[clock])
            .filter(|&lag| lag > 0.0)
            .fold(f64::INFINITY, f64::min);
        let mut rejections = 0;
        loop {
            let mut wanted = self.proposal.min(longest);
            if wanted < 4.0 * shortest_lag {
                // A few plain steps cost less than one that must be iterated.
                wanted = wanted.min(shortest_lag);
            }
            let reaches_stop =
                time + wanted * if wanted == shortest_lag { 1.0 } else { 1.01 } >= stop;
            let end = if reaches_stop { stop } else { time + wanted };
            if !reaches_stop && wanted < (2.0 * f64::EPSILON * time).max(1e-300) {
                return Err(Stalled);
            }
            self.step.length = end - time;
            if self.noise.is_due() || rejections == SUSPECT_REJECTIONS {
                self.allow_for_noise(rates);
            }
            let (error, has_dense) = self.attempt(rates, end, end >= dense_after);
            let order = self
                .implicit
                .as_ref()
                .filter(|_| self.is_stiff)
                .map(|implicit| implicit.error_order());
            let gain = |error: f64| {
                order.map_or_else(
                    || rough_inverse_root(error, 3),
                    |order| error.powf(-1.0 / order),
                )
            };
            let (length, safety) = (
                self.step.length,
                if self.is_stiff {
                    IMPLICIT_SAFETY
                } else {
                    EXPLICIT_SAFETY
                },
            );
            if error <= 1.0 {
                let error = error.max(1e-10);
                let own_gain = gain(error);
                let mut growth = safety * own_gain;
                if let Some((earlier_length, earlier_error)) = self
                    .previous
                    .filter(|_| !reaches_stop && wanted == self.proposal)
                {
                    // Gustafsson's prediction: where steps have been shrinking, the next must shrink too.
                    growth = growth.min(
                        growth
                            * (own_gain
                                * (length / (earlier_length * gain(earlier_error.max(0.01))))),
                    );
                }
                if growth > 1.0 && !self.is_stiff && error > 1e-8 {
                    // The explicit estimate can be small by chance, and a step that trusts it is rejected.
                    growth = growth.sqrt();
                }
                growth = growth.clamp(0.2, if rejections > 0 { 1.0 } else { 8.0 });
                let keeps_factors = self.is_stiff
                    && self
                        .implicit
                        .as_ref()
                        .is_some_and(|implicit| implicit.prefers_same_length());
                growth = if keeps_factors && (1.0..1.5).contains(&growth) {
                    1.0
                } else {
                    growth
                };
                self.proposal = if reaches_stop && growth >= 1.0 {
                    self.proposal.max(length * growth)
                } else {
                    length * growth
                };
                self.previous = Some((length, error));
                if has_dense {
                    rates.past.push(time, end, &self.polynomials, &rates.scales);
                }
                self.step.time = end;
                std::mem::swap(&mut self.step.start, &mut self.step.end);
                std::mem::swap(&mut self.step.start_rates, &mut self.step.end_rates);
                return Ok(());
            }
            self.proposal = length.min(wanted)
                * if error.is_finite() {
                    (safety * gain(error)).max(0.2)
                } else {
                    0.4
                };
            rejections += 1;
        }
    }

    /// The error of a step to `end`, and whether its polynomials were made.
    fn attempt(&mut self, rates: &mut Rates, end: f64, wants_dense: bool) -> (f64, bool) {
        let time = self.step.time;
        rates.reach = f64::NEG_INFINITY;
        let mut error = self.attempt_once(rates);
        let overlaps = rates.reach > time + 1e-9 * self.step.length;
        let mut stiffness = None;
        if overlaps {
            error = self.iterate_overlap(rates, end, error);
        } else if error <= 1.0 {
            rates.eval(end, &self.step.end, &mut self.step.end_rates);
            // Until there is a sign of stiffness, a look at every few steps is enough.
            self.unexamined = (self.unexamined + 1) % 5;
            let is_due = !self.is_stiff && (self.evidence > 0 || self.unexamined == 0);
            stiffness = is_due.then(|| self.explicit.stiffness(&self.step));
            if wants_dense {
                self.interpolate(rates);
            }
        }
        let step = &self.step;
        let is_finite = step
            .end
            .iter()
            .zip(&self.ceilings)
            .zip(&step.end_rates)
            .all(|((end, most), rate)| end <= most && (end + rate).is_finite());
        if error <= 1.0
            && !(is_finite
                && (!wants_dense || self.polynomials.iter().all(|c| (c[4] + c[7]).is_finite())))
        {
            return (f64::NAN, false);
        }
        if error <= 1.0 {
            self.weigh_methods(stiffness);
        }
        (error, wants_dense)
    }

    fn attempt_once(&mut self, rates: &mut Rates) -> f64 {
        match self.implicit.as_mut().filter(|_| self.is_stiff) {
            Some(implicit) => implicit.attempt(rates, &mut self.step),
            None => self.explicit.attempt(rates, &mut self.step),
        }
    }

    fn interpolate(&mut self, rates: &mut Rates) {
        match self.implicit.as_ref().filter(|_| self.is_stiff) {
            Some(implicit) => self.polynomials.copy_from_slice(&implicit.polynomials),
            None => self
                .explicit
                .interpolate(rates, &self.step, &mut self.polynomials),
        }
    }

    /// Repeats a step whose lags read from the step itself, each time from the last try, until the tries agree.
    fn iterate_overlap(&mut self, rates: &mut Rates, end: f64, mut error: f64) -> f64 {
        let mut has_try = false;
        let mut result = f64::NAN;
        let mut last_change = f64::INFINITY;
        for _ in 0..MOST_OVERLAP_ROUNDS {
            if !error.is_finite() {
                break;
            }
            rates.eval(end, &self.step.end, &mut self.step.end_rates);
            self.interpolate(rates);
            if has_try {
                let step = &self.step;
                let (_, pieces) = rates.past.latest();
                let changes = pieces.iter().zip(&self.polynomials).enumerate().flat_map(
                    |(component, (old, new))| {
                        let gap = |theta| {
                            super::past::evaluate(new, theta)
                                - super::past::evaluate(&old.polynomial, theta)
                        };
                        [0.5, 1.0].map(|theta| (gap(theta) * step.weight(component)).abs())
                    },
                );
                let change = changes.fold(0.0, f64::max);
                if change < 0.3 || change >= last_change {
                    result = if change < 0.3 { error } else { f64::NAN };
                    break;
                }
                last_change = change;
                rates.past.pop();
            }
            rates
                .past
                .push(self.step.time, end, &self.polynomials, &rates.scales);
            has_try = true;
            error = self.attempt_once(rates);
        }
        if has_try {
            rates.past.pop();
        }
        result
    }

    /// Changes method once enough steps in a row speak for the other.
    fn weigh_methods(&mut self, stiffness: Option<f64>) {
        let speaks_for_other = match self.implicit.as_mut().filter(|_| self.is_stiff) {
            Some(implicit) => self.step.length * implicit.fastest_rate() < STIFF_STEP / 2.0,
            None => {
                self.may_be_implicit
                    && stiffness.is_some_and(|stiffness| stiffness > self.stiff_step)
            }
        };
        self.evidence = if speaks_for_other {
            self.evidence + 1
        } else {
            self.evidence.saturating_sub(1)
        };
        if self.evidence >= self.patience {
            (self.is_stiff, self.evidence, self.previous) = (!self.is_stiff, 0, None);
            let (width, tolerance) = (self.peaks.len(), self.step.tolerance);
            self.implicit
                .get_or_insert_with(|| Box::new(Implicit::new(width, tolerance)))
                .restart();
        }
    }
}
