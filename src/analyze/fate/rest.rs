//! Whether an orbit comes to rest, judged by the stability of the equilibrium that it is near. To
//! have stopped is not enough, because an orbit also pauses at a saddle or at the ghost of a fold.

use super::effort::Stage;
use super::nearby::{MOST_VARIABLES, NEAR, NearbyEquilibrium};
use super::record::Record;
use super::{Fate, RIPPLE, Verdict};
use crate::analyze::structure::Structure;
use crate::analyze::tolerance::ZERO_SHARE;
use crate::language::Trigger;
use crate::solve::Problem;

/// In this many e-foldings an instability lifts even a rounding error into sight.
const TIME_TO_LEAVE: f64 = 40.0;
/// Fewer e-foldings than this in a window are no growth.
const NEGLIGIBLE_GROWTH: f64 = 1e-3;
/// The same as a factor from one window to the next.
const NEGLIGIBLE_FACTOR: f64 = 1.001;
/// An orbit has stopped if it swings by less than this share of its peak, or by less than this many
/// tolerances.
const STOPPED_SWING: f64 = 1e-9;
const STOPPED_TOLERANCES: f64 = 30.0;
/// An amount may dip below zero by this share of its peak through the solver's error.
const DIP_BELOW_ZERO: f64 = 1e-9;

/// The verdict, if the orbit ends at rest.
pub fn judge(
    problem: &Problem,
    record: &Record,
    nearby: Option<&mut NearbyEquilibrium>,
    stage: Stage,
) -> Option<Verdict> {
    let has_stopped = has_stopped(problem, record);
    if let Some(nearby) = nearby {
        let is_there = nearby.distance(record.state(), &record.units()) <= 2.0 * NEAR;
        if is_drawn_in(problem, record, nearby, stage)
            || (has_stopped && is_there && stays(record, nearby))
        {
            return Some(at_rest(record, nearby.equilibrium.state.clone()));
        }
        if is_there {
            return None;
        }
    }

    // With no equilibrium to vouch for it, as on a sliding switch or under forcing, a pause may be
    // just that.
    if !has_stopped || stage < stage_to_trust_a_pause(problem) {
        return None;
    }
    Some(at_rest(record, record.without_fading(record.state())))
}

fn is_drawn_in(
    problem: &Problem,
    record: &Record,
    nearby: &mut NearbyEquilibrium,
    stage: Stage,
) -> bool {
    if !nearby.attracts() && !nearby.equilibrium.is_neutral() {
        return false;
    }
    let ripple = RIPPLE * problem.tolerance;
    let is_uninterrupted = !may_be_interrupted(problem) || record.swing(0) <= ripple;
    is_uninterrupted && nearby.draws_in(record, ripple, stage == Stage::Last)
}

/// An event can wait between the orbit and the equilibrium, however near they are. Those within a
/// season are part of its map.
fn may_be_interrupted(problem: &Problem) -> bool {
    let model = problem.model();
    let mut triggers = model.events.iter().map(|event| event.trigger);
    !model.abilities().has_seasons && triggers.any(|trigger| trigger == Trigger::When)
}

/// Whether an orbit that has stopped at the equilibrium will never leave it.
fn stays(record: &Record, nearby: &NearbyEquilibrium) -> bool {
    let rate = nearby.leading_rate();
    let growth = rate * record.span();
    if rate < 0.0 || (growth < NEGLIGIBLE_GROWTH && nearby.equilibrium.is_neutral()) {
        return true;
    }
    // It is unstable, so the orbit must be exactly on it, or on its stable manifold.
    !record.has_any_underflow() && (record.swing(0) == 0.0 || growth > TIME_TO_LEAVE)
}

/// A smooth model that truly rests should have had an equilibrium found, so it waits longest.
fn stage_to_trust_a_pause(problem: &Problem) -> Stage {
    let model = problem.model();
    let is_smooth = model.events.is_empty() && !Structure::of(problem).has_switches;
    let was_sought = model.abilities().has_equilibria && model.dimension() <= MOST_VARIABLES;
    if is_smooth && was_sought {
        Stage::Last
    } else {
        Stage::Late
    }
}

/// Whether the orbit has stopped moving, with no rare population on its way back.
fn has_stopped(problem: &Problem, record: &Record) -> bool {
    let mut allowed = STOPPED_SWING;
    if !problem.model().abilities().is_exact {
        allowed = allowed.max(STOPPED_TOLERANCES * problem.tolerance);
    }
    record.swing(0) <= allowed
        && !(0..record.size()).any(|variable| may_revive(problem, record, variable))
}

fn may_revive(problem: &Problem, record: &Record, variable: usize) -> bool {
    let model = problem.model();
    let size = record.reach(0, variable);
    if size > NEGLIGIBLE_FACTOR * record.reach(1, variable) {
        return true;
    }

    // Under forcing, the growth at one moment says nothing.
    let is_growing = |growth: f64| growth * record.span() > NEGLIGIBLE_GROWTH;
    let grows_per_head =
        model.abilities().has_equilibria && record.growths[variable].is_some_and(is_growing);
    let is_set_to_zero = size == 0.0 && (record.peaks[variable] == 0.0 || !model.events.is_empty());
    grows_per_head && !is_set_to_zero
}

/// It is an extinction if every variable is gone and none was ever negative.
fn at_rest(record: &Record, state: Vec<f64>) -> Verdict {
    let is_extinct = (0..record.size()).all(|variable| {
        let peak = record.peaks[variable];
        let mut lows = record
            .windows()
            .iter()
            .map(|window| window.ranges[variable].0);
        state[variable].abs() <= ZERO_SHARE * peak && lows.all(|low| low >= -DIP_BELOW_ZERO * peak)
    });
    let mut verdict = Verdict::at_rest(state);
    if is_extinct {
        verdict.fate = Fate::Extinct;
    }
    verdict
}
