//! One accepted step of a smooth flow: the choice between the two methods, and lags that reach into
//! the step itself.
//!
//! | Module | Job |
//! |---|---|
//! | `step`, `scaling` | The step's vectors, and the error that each component is allowed |
//! | `rounding` | A wider allowance where the rates are mostly rounding error |
//! | `control` | The length of the next step |
//! | `explicit`, `tableau`, `fused` | Dormand and Prince's method, and the same as machine code |
//! | `implicit`, `radau` | Radau collocation, for stiff stretches |

mod control;
mod explicit;
mod fused;
mod implicit;
mod radau;
mod rounding;
mod scaling;
mod step;
mod tableau;

use self::control::{Accepted, Attempt, first_length};
use self::explicit::Explicit;
pub use self::explicit::weighted_sum;
pub use self::fused::Recipe;
use self::implicit::{Implicit, SMALL_SYSTEM};
use self::rounding::Rounding;
pub use self::step::{LEAST_SIZE, Step};
use super::flow::Flow;
use super::past::{Polynomial, evaluate};
use super::rates::Rates;
use crate::eval::Evaluator;

/// The tolerances that the methods can honour.
pub const TIGHTEST_TOLERANCE: f64 = 1e-14;
pub const LOOSEST_TOLERANCE: f64 = 1e-2;
/// Near time 0, where any step changes the time, one shorter than this has stalled.
pub const SHORTEST_STEP: f64 = 1e-300;

/// Explicit steps this long, in units of the fastest time scale, are limited by stiffness and not
/// by accuracy.
const STIFF_STEP: f64 = 2.8;
/// At a tight tolerance stiffness spoils the explicit method's order well before its stability. A
/// small system therefore changes method from this many times the eighth root of the tolerance.
const STIFF_STEP_BY_TOLERANCE: f64 = 9.0;
/// Until there is a sign of stiffness, a look at every few steps is enough.
const STEPS_PER_STIFFNESS_CHECK: u32 = 5;
/// It takes this many steps, and one more for each component, to change method.
const LEAST_EVIDENCE: u32 = 8;
/// A step that is rejected this often may be failing on rounding errors.
const SUSPECT_REJECTIONS: u32 = 3;
/// A step grows by up to this factor to reach a stop, and leaves no sliver before it.
const STRETCH_TO_STOP: f64 = 1.01;
/// This many plain steps of one lag each cost less than a longer one, which must be iterated.
const LAGS_WORTH_ITERATING: f64 = 4.0;
/// A lag that reads less than this share into the step does so only by rounding.
const LEAST_OVERLAP: f64 = 1e-9;
const MOST_OVERLAP_ROUNDS: usize = 8;
/// Two tries of a step agree if they differ by less than this share of the error allowed.
const TRIES_AGREE: f64 = 0.3;

/// The step shrank to nothing.
pub struct Stalled;

pub struct Stepper {
    pub step: Step,
    pub may_be_implicit: bool,
    polynomials: Vec<Polynomial>,
    explicit: Explicit,
    /// Made when stiffness is first met.
    implicit: Option<Box<Implicit>>,
    is_stiff: bool,
    /// [`STIFF_STEP`] for this system and tolerance.
    stiff_step: f64,
    /// Recent steps that speak for the other method, less those that do not.
    evidence: u32,
    steps_since_stiffness_check: u32,
    /// The length of the next step; NaN before the first.
    proposal: f64,
    previous: Option<Accepted>,
    /// The largest size of each component so far.
    peaks: Vec<f64>,
    /// A component above its ceiling would overflow when it is decoded.
    ceilings: Vec<f64>,
    gross_rates: Evaluator,
    rounding: Rounding,
    scratch: Vec<f64>,
}

impl Stepper {
    pub fn new(flow: &Flow, tolerance: f64) -> Self {
        let stiff_step = if flow.width <= SMALL_SYSTEM {
            STIFF_STEP.min(STIFF_STEP_BY_TOLERANCE * tolerance.powf(1.0 / 8.0))
        } else {
            STIFF_STEP
        };
        Self {
            step: Step::new(flow.width, tolerance),
            may_be_implicit: true,
            polynomials: vec![Polynomial::default(); flow.width],
            explicit: Explicit::new(flow.width),
            implicit: None,
            is_stiff: false,
            stiff_step,
            evidence: 0,
            steps_since_stiffness_check: 0,
            proposal: f64::NAN,
            previous: None,
            peaks: vec![0.0; flow.width],
            ceilings: vec![f64::MAX; flow.width],
            gross_rates: flow.gross_rates.unbound(),
            rounding: Rounding::default(),
            scratch: vec![0.0; flow.width],
        }
    }

    /// Returns to time 0. The starts must be in `rates`, and each must then be [`Self::set`].
    pub fn reset(&mut self, rates: &mut Rates, params: &[f64]) {
        rates.is_direct = self.may_start_direct(rates);
        self.gross_rates.bind(params);
        self.explicit.fused.bind(params);
        self.rounding.reset(params);
        self.peaks.fill(0.0);
        self.step.time = 0.0;
        self.is_stiff = false;
        self.evidence = 0;
        self.steps_since_stiffness_check = 0;
        self.proposal = f64::NAN;
    }

    /// Prepares to step on after anything has changed the state or the rates.
    pub fn resume(&mut self, rates: &mut Rates) {
        rates.eval(self.step.time, &self.step.start, &mut self.step.start_rates);
        self.previous = None;
        if let Some(implicit) = &mut self.implicit {
            implicit.restart();
        }
    }

    /// Takes one step that ends at `stop` at the latest, and adds it to the past if it ends after
    /// `dense_after`.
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
            self.proposal = first_length(&self.step);
        }

        let time = self.step.time;
        let shortest_lag = shortest_fixed_lag(rates);
        let mut rejections = 0;
        loop {
            let mut wanted = self.proposal.min(longest);
            if wanted < LAGS_WORTH_ITERATING * shortest_lag {
                wanted = wanted.min(shortest_lag);
            }
            let stretch = if wanted == shortest_lag {
                1.0
            } else {
                STRETCH_TO_STOP
            };
            let reaches_stop = time + wanted * stretch >= stop;
            if !reaches_stop && wanted < (2.0 * f64::EPSILON * time).max(SHORTEST_STEP) {
                return Err(Stalled);
            }
            let end = if reaches_stop { stop } else { time + wanted };
            self.step.length = end - time;
            if self.rounding.is_due() || rejections == SUSPECT_REJECTIONS {
                self.allow_for_rounding(rates);
            }

            let is_dense = end >= dense_after;
            let error = self.attempt(rates, end, is_dense);
            let attempt = Attempt {
                wanted,
                reaches_stop,
                follows_rejection: rejections > 0,
            };
            if error <= 1.0 {
                self.propose_after_acceptance(error, attempt);
                if is_dense {
                    rates.past.push(time, end, &self.polynomials, &rates.scales);
                }
                self.step.move_to_end(end);
                return Ok(());
            }
            self.propose_after_rejection(error, attempt);
            rejections += 1;
        }
    }

    /// The stiff method, if it is in use.
    #[inline]
    fn active_implicit(&self) -> Option<&Implicit> {
        if self.is_stiff {
            self.implicit.as_deref()
        } else {
            None
        }
    }

    /// The error of a step to `end`, as a share of what is allowed; NaN if the step is of no use.
    fn attempt(&mut self, rates: &mut Rates, end: f64, is_dense: bool) -> f64 {
        rates.latest_read = f64::NEG_INFINITY;
        let mut error = self.attempt_once(rates);
        let mut stiffness = None;
        if rates.latest_read > self.step.time + LEAST_OVERLAP * self.step.length {
            error = self.iterate_overlap(rates, end, error);
        } else if error <= 1.0 {
            rates.eval(end, &self.step.end, &mut self.step.end_rates);
            stiffness = self.measure_stiffness();
            if is_dense {
                self.interpolate(rates);
            }
        }

        if error <= 1.0 {
            if !self.is_finite(is_dense) {
                return f64::NAN;
            }
            self.weigh_methods(stiffness);
        }
        error
    }

    fn attempt_once(&mut self, rates: &mut Rates) -> f64 {
        match &mut self.implicit {
            Some(implicit) if self.is_stiff => implicit.attempt(rates, &mut self.step),
            _ => self.explicit.attempt(rates, &mut self.step),
        }
    }

    fn interpolate(&mut self, rates: &mut Rates) {
        match &self.implicit {
            Some(implicit) if self.is_stiff => {
                self.polynomials.copy_from_slice(&implicit.polynomials)
            }
            _ => self
                .explicit
                .interpolate(rates, &self.step, &mut self.polynomials),
        }
    }

    #[inline]
    fn is_finite(&self, is_dense: bool) -> bool {
        let mut ends = self
            .step
            .end
            .iter()
            .zip(&self.step.end_rates)
            .zip(&self.ceilings);
        // Between them, these two coefficients depend on every term of the interpolant.
        let has_finite_terms = |c: &Polynomial| (c[4] + c[7]).is_finite();
        ends.all(|((end, rate), ceiling)| end <= ceiling && (end + rate).is_finite())
            && (!is_dense || self.polynomials.iter().all(has_finite_terms))
    }

    /// Repeats a step whose lags read from the step itself, each time from the last try, until the
    /// tries agree. Returns its error, or NaN if they do not.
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
                let change = self.change_since_last_try(rates);
                if change < TRIES_AGREE {
                    result = error;
                    break;
                }
                if change >= last_change {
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

    /// At the step's middle and end, as a share of the error allowed.
    fn change_since_last_try(&self, rates: &Rates) -> f64 {
        let (_, pieces) = rates.past.latest();
        let mut change: f64 = 0.0;
        for (component, (old, new)) in pieces.iter().zip(&self.polynomials).enumerate() {
            for theta in [0.5, 1.0] {
                let gap = evaluate(new, theta) - evaluate(&old.polynomial, theta);
                change = change.max((gap * self.step.weight(component)).abs());
            }
        }
        change
    }

    /// The stiffness of an explicit step, if a look at it is due.
    #[inline]
    fn measure_stiffness(&mut self) -> Option<f64> {
        let steps = (self.steps_since_stiffness_check + 1) % STEPS_PER_STIFFNESS_CHECK;
        self.steps_since_stiffness_check = steps;
        let is_due = !self.is_stiff && (self.evidence > 0 || steps == 0);
        is_due.then(|| self.explicit.stiffness(&self.step))
    }

    /// Changes method once enough steps speak for the other.
    fn weigh_methods(&mut self, stiffness: Option<f64>) {
        let speaks_for_other = match &mut self.implicit {
            Some(implicit) if self.is_stiff => {
                self.step.length * implicit.fastest_rate() < STIFF_STEP / 2.0
            }
            _ => {
                self.may_be_implicit
                    && stiffness.is_some_and(|stiffness| stiffness > self.stiff_step)
            }
        };
        self.evidence = if speaks_for_other {
            self.evidence + 1
        } else {
            self.evidence.saturating_sub(1)
        };

        let width = self.step.start.len();
        if self.evidence >= LEAST_EVIDENCE + width as u32 {
            self.is_stiff = !self.is_stiff;
            self.evidence = 0;
            self.previous = None;
            let create = || Box::new(Implicit::new(width, self.step.tolerance));
            self.implicit.get_or_insert_with(create).restart();
        }
    }
}

/// Infinite if no fixed lag is above zero.
#[inline]
fn shortest_fixed_lag(rates: &Rates) -> f64 {
    let lags = rates.times[..rates.flow.clocks.len()].iter().copied();
    lags.filter(|&lag| lag > 0.0).fold(f64::INFINITY, f64::min)
}
