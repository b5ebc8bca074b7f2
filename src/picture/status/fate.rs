//! The sentence on where the scene's own orbit ends.

use crate::analyze::fate::{Doubt, Fate, Verdict};
use crate::analyze::{range_of, width};
use crate::compute::Latest;
use crate::figure::words;
use crate::format::{capitalized, typeset};
use crate::language::{Model, Time};
use crate::solve::Orbit;

/// The least distance that the eye sees, as a share of a variable's plotted range.
const VISIBLE_SHARE: f64 = 0.05;
/// A variable that moves by less than this share of its size is constant, however small its range.
const CONSTANT_SHARE: f64 = 1e-6;
/// An orbit fills its cycle if it comes within this many visible distances of both extremes.
const FILLING_SLACKS: f64 = 3.0;
/// The end of a plot is a little more than one period of a cycle, or else this share of the plot.
const TAIL_PERIODS: f64 = 1.01;
const TAIL_SHARE: f64 = 0.05;

pub fn sentence(model: &Model, orbit: &Orbit, latest: &Latest<Verdict>) -> String {
    if let Some(failure) = &orbit.failure {
        return format!("The solution stops: {failure}.");
    }
    let Some(verdict) = &latest.value else {
        return match &latest.fault {
            Some(fault) => format!("The long run could not be followed: {fault}."),
            None => "Following the orbit…".to_owned(),
        };
    };

    if model.runs_backward {
        return format!("Forward in time: {}", qualified(model, verdict, false));
    }
    let comes_later = !latest.is_stale && !shows_end(orbit, verdict);
    qualified(model, verdict, comes_later)
}

/// Whether the plotted orbit has reached its equilibrium or cycle, as far as the eye can tell.
fn shows_end(orbit: &Orbit, verdict: &Verdict) -> bool {
    let (Some(&first), Some(&last)) = (orbit.times.first(), orbit.times.last()) else {
        return true;
    };
    let tail = match verdict.fate {
        Fate::Cycle { period } => TAIL_PERIODS * period,
        Fate::Equilibrium | Fate::Extinct => TAIL_SHARE * (last - first),
        Fate::QuasiPeriodic
        | Fate::Chaotic { .. }
        | Fate::Irregular
        | Fate::Unbounded
        | Fate::Undecided(_)
        | Fate::Failed(_) => return true,
    };
    let tail_start = orbit.times.partition_point(|&time| time < last - tail);

    for (variable, &(low, high)) in verdict.ranges.iter().enumerate() {
        let plotted = range_of(orbit.column(variable).chain([low, high]));
        let slack = VISIBLE_SHARE * width(plotted) + CONSTANT_SHARE * high.abs();
        let (seen_low, seen_high) = range_of(orbit.column(variable).skip(tail_start));

        let is_within = seen_low >= low - slack && seen_high <= high + slack;
        let reach = FILLING_SLACKS * slack;
        let fills = seen_low <= low + reach && seen_high >= high - reach;
        // A plot that is shorter than one turn cannot fill the cycle.
        let is_too_short = tail_start == 0;
        if !(is_within && (fills || is_too_short)) {
            return false;
        }
    }
    true
}

/// `comes_later` says that the plot ends before the orbit gets there.
fn qualified(model: &Model, verdict: &Verdict, comes_later: bool) -> String {
    let mut clause = clause(model, verdict);
    if comes_later {
        clause = format!("after the plot ends, {clause}");
    }
    let blames_rounding = verdict.fate == Fate::Undecided(Doubt::Rounding);
    if verdict.is_fragile && !blames_rounding {
        clause = format!("rounding errors steer its path; as computed, {clause}");
    }
    capitalized(&clause) + "."
}

fn clause(model: &Model, verdict: &Verdict) -> String {
    match &verdict.fate {
        Fate::Equilibrium => {
            let state = words::state(model, &verdict.state, 4);
            format!("this orbit settles at {state}")
        }
        Fate::Extinct => "the population goes extinct".to_owned(),
        Fate::Cycle { period } => {
            // Around a centre an orbit is closed from the first, and nothing draws it in.
            let is_closed = verdict.is_neutral_cycle();
            let verb = if is_closed { "runs" } else { "settles" };
            let period = period_text(model.time(), *period);
            format!("this orbit {verb} on a cycle of period {period}")
        }
        Fate::QuasiPeriodic => "this orbit is quasi-periodic".to_owned(),
        Fate::Chaotic { exponent } => {
            let exponent = typeset(*exponent, 2);
            format!("this orbit is chaotic, with a Lyapunov exponent of about {exponent}")
        }
        Fate::Irregular => "this orbit is irregular".to_owned(),
        Fate::Unbounded => "this orbit is unbounded".to_owned(),
        Fate::Undecided(doubt) => {
            let reason = doubt_text(model, doubt, verdict.time);
            format!("{reason}, so its end is undecided")
        }
        Fate::Failed(failure) => format!("beyond the horizon the solution stops: {failure}"),
    }
}

fn period_text(time: Time, period: f64) -> String {
    match time {
        Time::Continuous if (1.0..100.0).contains(&period) => format!("{period:.2}"),
        Time::Continuous | Time::Discrete => typeset(period, 4),
    }
}

fn doubt_text(model: &Model, doubt: &Doubt, elapsed: f64) -> String {
    let symbol = model.time().symbol();
    let time = typeset(model.clock.time(elapsed), 3);
    match doubt {
        Doubt::Unsettled => format!("this orbit has not settled by {symbol} = {time}"),
        Doubt::Growing => format!("this orbit is still growing at {symbol} = {time}"),
        Doubt::Underflow => "a population falls below 10⁻³⁰⁸".to_owned(),
        Doubt::Rounding => "rounding errors steer this orbit".to_owned(),
    }
}
