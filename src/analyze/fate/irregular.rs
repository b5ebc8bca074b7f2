//! Orbits that neither rest nor repeat: those that grow, those still in transit, and lasting
//! irregular motion, which the largest Lyapunov exponent tells apart.

use super::Fate;
use super::record::Record;
use super::recurrence::Recurrence;
use crate::analyze::structure::start_sizes;
use crate::analyze::totals::Totals;
use crate::analyze::{lyapunov, width};
use crate::format::round_to;
use crate::solve::{Outcome, Problem};

/// Fewer returns than this in a window say nothing about regularity.
pub const LEAST_RETURNS: usize = 20;

/// A variable that gains this factor in each of this many windows is growing, if only like a root
/// of time.
const GROWING: f64 = 1.3;
const GROWING_WINDOWS: usize = 3;
/// It is unbounded once it has grown through this many windows, or by this factor.
const ENDLESS_WINDOWS: usize = 6;
const ENDLESS_FACTOR: f64 = 1e7;

/// A swing has a clear trend if its logarithm changes by this much from window to window.
const CLEAR_TREND: f64 = 0.15;
/// A variable that swings less than this share as much as another has no say in that.
const NEGLIGIBLE_SWING: f64 = 1e-3;
/// A spiral has shown whether it grows or dies after this many of its e-folding times…
const TIME_TO_SHOW: f64 = 3.0;
/// …and before this many it does not even show a trend.
const TIME_TO_HINT: f64 = 0.03 * TIME_TO_SHOW;
/// A torus comes back near its start too, but only after many returns. A period is short if it has
/// no more than this many, or fits into the window this often.
const SHORT_COUNT: usize = 8;
const MANY_PERIODS: usize = 24;

/// The exponent is needed only to a digit or two.
const EXPONENT_TOLERANCE: f64 = 1e-7;
/// Chaos has an exponent this many times its error, which gives this many e-foldings in the run.
const CHAOS_IN_ERRORS: f64 = 1.5;
const CHAOS_GROWTH: f64 = 15.0;
/// An exponent gets a second digit if its error is below this share.
const SECOND_DIGIT: f64 = 0.1;
/// An exponent is zero if it, and its error, give fewer e-foldings than these in the run.
const NEUTRAL_GROWTH: f64 = 2.0;
const NEUTRAL_ERROR: f64 = 5.0;
/// The swing on a torus changes by less than this share from window to window.
const STEADY_SWING: f64 = 0.01;

/// A plain flow in the plane can be neither chaotic nor quasi-periodic.
pub fn is_possible(problem: &Problem) -> bool {
    !problem.model().abilities().has_unbroken_orbits || Totals::of(problem).free().len() > 2
}

pub fn is_growing(record: &Record) -> bool {
    growth(record, GROWING_WINDOWS) > GROWING
}

/// Whether a growing orbit has grown so long or so far that no ceiling is to be expected.
pub fn has_grown_for_good(problem: &Problem, record: &Record) -> bool {
    let has_lasted =
        record.windows().len() > ENDLESS_WINDOWS && growth(record, ENDLESS_WINDOWS) > GROWING;
    let mut peaks = record.peaks.iter().zip(start_sizes(problem));
    has_lasted || peaks.any(|(&peak, start)| peak > ENDLESS_FACTOR * start)
}

/// The factor by which the fastest-growing variable has grown in each of the last few windows, at
/// the least.
fn growth(record: &Record, windows: usize) -> f64 {
    let windows = windows.min(record.windows().len() - 1);
    let mut fastest: f64 = 0.0;
    for variable in 0..record.size() {
        let size = |back: usize| record.reach(back, variable);
        let is_at_peak = size(0) >= record.peaks[variable];
        if is_at_peak && size(0) > 0.0 {
            let factors = (0..windows).map(|back| size(back) / size(back + 1));
            fastest = fastest.max(factors.fold(f64::INFINITY, f64::min));
        }
    }
    fastest
}

/// Whether the orbit may be on its way to something simpler, or shows too few turns to tell.
pub fn is_in_transit(record: &Record, recurrence: &Recurrence, slowest_swing: Option<f64>) -> bool {
    record.returns.len() < LEAST_RETURNS
        || drifts_near_cycle(record, recurrence)
        || has_trend(record, CLEAR_TREND)
        || slowest_swing.is_some_and(|rate| may_be_slow_spiral(record, rate))
}

fn drifts_near_cycle(record: &Record, recurrence: &Recurrence) -> bool {
    let Some(count) = recurrence.lasting_count() else {
        return false;
    };
    let is_short = count <= SHORT_COUNT || MANY_PERIODS * count <= record.returns.len();
    is_short && !(recurrence.is_stationary(count) && recurrence.is_stationary(2 * count))
}

fn may_be_slow_spiral(record: &Record, rate: f64) -> bool {
    let watched = rate * record.span();
    watched < TIME_TO_HINT || (watched < TIME_TO_SHOW && has_trend(record, 0.0))
}

/// Whether the swing of some variable has changed by more than `least`, the same way, in each of
/// the last two windows.
fn has_trend(record: &Record, least: f64) -> bool {
    if record.windows().len() < 3 {
        return true;
    }
    let negligible = NEGLIGIBLE_SWING * record.largest_relative_swing();
    (0..record.size()).any(|variable| {
        let swing = |back: usize| width(record.window(back).ranges[variable]);
        let late = (swing(0) / swing(1)).ln();
        let early = (swing(1) / swing(2)).ln();
        let matters = record.relative_swing(variable) > negligible;
        matters && late * early > 0.0 && late.abs().min(early.abs()) > least
    })
}

/// Chaotic or quasi-periodic, if the largest exponent is clear enough to tell.
pub fn classify(problem: &Problem, record: &Record, is_in_transit: bool) -> Outcome<Option<Fate>> {
    let until = record.time();
    let rough = problem.with_tolerance(problem.tolerance.max(EXPONENT_TOLERANCE));
    let exponents = lyapunov::largest_of_long_run(&rough, until)?;
    let value = exponents.values[0];
    let error = exponents.error;

    // A small swing that is growing has a positive exponent too.
    let is_positive = value > CHAOS_IN_ERRORS * error && value * until > CHAOS_GROWTH;
    if is_positive && growth(record, GROWING_WINDOWS) < GROWING {
        let digits = if error > SECOND_DIGIT * value { 1 } else { 2 };
        let exponent = round_to(value, digits);
        return Ok(Some(Fate::Chaotic { exponent }));
    }

    let swing_change = record.swing(0) / record.swing(1) - 1.0;
    let is_steady = !is_in_transit && swing_change.abs() < STEADY_SWING;
    // Forcing supplies the frequencies itself, so no exponent need be zero.
    let is_entrained = value < -error && !problem.model().abilities().has_equilibria;
    let is_neutral = value.abs() * until < NEUTRAL_GROWTH && error * until < NEUTRAL_ERROR;
    Ok((is_steady && (is_entrained || is_neutral)).then_some(Fate::QuasiPeriodic))
}
