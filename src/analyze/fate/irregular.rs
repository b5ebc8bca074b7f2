//! Orbits that neither rest nor repeat: those that grow, those still in transit, and lasting irregular motion.

use super::Fate;
use super::course::Course;
use super::recurrence::Recurrence;
use crate::analyze::totals::Totals;
use crate::analyze::{lyapunov, reach, width};
use crate::format::round_to;
use crate::solve::{Outcome, Problem};

/// Fewer marks than this in a window say nothing about regularity.
pub const LEAST_MARKS: usize = 20;
/// A variable that gains this factor in window after window is growing, if only like a root of time.
pub const GROWING: f64 = 1.3;
/// A spiral has shown whether it grows or dies after this many of its e-folding times.
const TIME_TO_SHOW: f64 = 3.0;

/// A plain flow in the plane can be neither chaotic nor quasi-periodic.
pub fn has_room(problem: &Problem) -> bool {
    !problem.model().is_plain_flow() || Totals::of(problem).free().len() > 2
}

/// The factor by which the fastest-growing variable has grown in each of the last few windows, at the least.
pub fn growth(course: &Course, windows: usize) -> f64 {
    let size = |back: usize, variable: usize| reach(course.window(back).ranges[variable]);
    let steps = (course.windows().len() - 1).min(windows);
    let least = |variable: usize| {
        let is_record = size(0, variable) >= course.peaks[variable];
        let factors = (0..steps).map(|back| size(back, variable) / size(back + 1, variable));
        if is_record && size(0, variable) > 0.0 {
            factors.fold(f64::INFINITY, f64::min)
        } else {
            0.0
        }
    };
    (0..course.start.len()).map(least).fold(0.0, f64::max)
}

/// Whether the swing of some variable has changed by more than `share`, the same way, in each of the last two windows.
fn has_trend(course: &Course, share: f64) -> bool {
    let has_trend = |variable: usize| {
        let swing = |back: usize| width(course.window(back).ranges[variable]);
        let changes = [0, 1].map(|back| (swing(back) / swing(back + 1)).ln());
        let matters = course.relative_swing(variable) > 1e-3 * course.largest_relative_swing();
        matters && changes[0] * changes[1] > 0.0 && changes[0].abs().min(changes[1].abs()) > share
    };
    course.windows().len() < 3 || (0..course.start.len()).any(has_trend)
}

/// Whether the orbit may be on its way to something simpler, or shows too few turns to tell.
pub fn is_in_transit(course: &Course, recurrence: &Recurrence, slowest_swing: Option<f64>) -> bool {
    let drifts =
        |count: usize| !recurrence.is_stationary(count) || !recurrence.is_stationary(2 * count);
    // A torus comes back near its start too, but only after many marks.
    let is_short = |count: usize| count <= 8 || 24 * count <= course.marks.len();
    let is_near_cycle = recurrence
        .lasting_count()
        .is_some_and(|count| is_short(count) && drifts(count));
    course.marks.len() < LEAST_MARKS
        || is_near_cycle
        || has_trend(course, 0.15)
        || slowest_swing
            .is_some_and(|rate| rate * course.span() < TIME_TO_SHOW && has_trend(course, 0.0))
        || slowest_swing.is_some_and(|rate| rate * course.span() < 0.03 * TIME_TO_SHOW)
}

/// Chaotic or quasi-periodic, if the largest exponent is clear enough to tell.
pub fn classify(problem: &Problem, course: &Course, is_in_transit: bool) -> Outcome<Option<Fate>> {
    let until = course.time();
    let exponent = lyapunov::largest(&problem.with_tolerance(problem.tolerance.max(1e-7)), until)?;
    let value = exponent.values[0];
    // A small swing that is growing has a positive exponent too.
    if value > 1.5 * exponent.error && value * until > 15.0 && growth(course, 3) < GROWING {
        // With no more digits than its error allows.
        return Ok(Some(Fate::Chaotic {
            exponent: round_to(value, if exponent.error > 0.1 * value { 1 } else { 2 }),
        }));
    }
    let is_steady = !is_in_transit && (course.swing(0) / course.swing(1) - 1.0).abs() < 0.01;
    // Forcing supplies the frequencies itself, so no exponent need be zero.
    let is_entrained = value < -exponent.error && !problem.model().is_autonomous();
    let is_neutral = value.abs() * until < 2.0 && exponent.error * until < 5.0;
    Ok((is_steady && (is_entrained || is_neutral)).then_some(Fate::QuasiPeriodic))
}
