//! The sentence under the plots.

use super::context::Context;
use crate::analyze::equilibria::Equilibria;
use crate::analyze::fate::{Doubt, Fate, Pull, Verdict};
use crate::analyze::{range_of, width};
use crate::format::{capitalized, listed, typeset};
use crate::language::Model;
use crate::solve::Orbit;

pub fn describe(context: &Context) {
    let model = context.model();
    let (verdict, equilibria, census, orbit) = (
        context.verdict(),
        context.equilibria(&[]),
        context.census(),
        context.orbit(),
    );
    let mut sentences = vec![match (&orbit.failure, &verdict.value, &verdict.fault) {
        (Some(failure), ..) => format!("The solution stops: {failure}."),
        (_, Some(known), _) if model.runs_backward => {
            format!("Forward in time: {}", of_fate(model, known, false))
        }
        (_, Some(known), _) => {
            of_fate(model, known, !verdict.is_stale && !shows_end(&orbit, known))
        }
        (.., Some(fault)) => format!("The long run could not be followed: {fault}."),
        _ => "Following the orbit…".to_owned(),
    }];
    sentences.extend(
        equilibria
            .value
            .as_ref()
            .map(|found| of_equilibria(context, found)),
    );
    if let Some((param, _)) = context.cycles().unresolved {
        sentences.push(format!(
            "Here {} cannot tell a whole family of cycles apart.",
            context.problem.name(param)
        ));
    } else if let Some(known) = census
        .value
        .filter(|_| !census.is_stale || verdict.is_stale)
    {
        let count = if census.is_stale {
            known.attractors.len()
        } else {
            context.attractors(&known).attractors.len()
        };
        if count > 1 {
            sentences.push(format!(
                "{} attractors coexist, so the start decides.",
                capitalized(&number(count))
            ));
        }
    }
    let is_waiting =
        orbit.failure.is_none() && verdict.current().is_none() && verdict.fault.is_none();
    let mut picture = context.picture.borrow_mut();
    picture.status = sentences.join(" ");
    picture.is_status_stale = is_waiting || equilibria.is_stale;
    picture.destiny = verdict.current().cloned();
}

/// Whether the plotted orbit has reached its equilibrium or cycle, as far as the eye can tell.
fn shows_end(orbit: &Orbit, verdict: &Verdict) -> bool {
    /// As a share of a variable's plotted range.
    const VISIBLE: f64 = 0.05;
    let (Some(&first), Some(&last)) = (orbit.times.first(), orbit.times.last()) else {
        return true;
    };
    let tail = match verdict.fate {
        Fate::Cycle { period } => 1.01 * period,
        Fate::Equilibrium | Fate::Extinct => 0.05 * (last - first),
        _ => return true,
    };
    let from = orbit.times.partition_point(|&time| time < last - tail);
    verdict
        .ranges
        .iter()
        .enumerate()
        .all(|(variable, &(low, high))| {
            let (seen_low, seen_high) = range_of(orbit.column(variable).skip(from));
            let slack = VISIBLE * width(range_of(orbit.column(variable).chain([low, high])))
                + 1e-6 * high.abs();
            let is_within = seen_low >= low - slack && seen_high <= high + slack;
            // A plot that is shorter than one turn cannot fill the cycle.
            let fills =
                from == 0 || (seen_low <= low + 3.0 * slack && seen_high >= high - 3.0 * slack);
            is_within && fills
        })
}

fn number(count: usize) -> String {
    ["no", "one", "two", "three", "four", "five", "six"]
        .get(count)
        .map_or(count.to_string(), |word| (*word).to_owned())
}

/// The first few variables with their values.
pub fn of_state(model: &Model, state: &[f64], digits: usize) -> String {
    let values: Vec<String> = state
        .iter()
        .take(4)
        .enumerate()
        .map(|(index, &value)| {
            format!(
                "{} = {}",
                model.variable_name(index),
                typeset(value, digits)
            )
        })
        .collect();
    values.join(", ") + if state.len() > 4 { ", …" } else { "" }
}

/// `comes_later` says that the plot ends before the orbit gets there.
fn of_fate(model: &Model, verdict: &Verdict, comes_later: bool) -> String {
    let time = format!(
        "{} = {}",
        if model.is_discrete() { "n" } else { "t" },
        typeset(model.clock.time(verdict.time), 3)
    );
    let clause = match &verdict.fate {
        Fate::Equilibrium => format!(
            "this orbit settles at {}",
            of_state(model, &verdict.state, 4)
        ),
        Fate::Extinct => "the population goes extinct".to_owned(),
        Fate::Cycle { period } => {
            // Around a centre an orbit is closed from the first, and nothing draws it in.
            let verb = if verdict.pull == Pull::Neutral {
                "runs"
            } else {
                "settles"
            };
            let is_plain = !model.is_discrete() && (1.0..100.0).contains(period);
            let period = if is_plain {
                format!("{period:.2}")
            } else {
                typeset(*period, 4)
            };
            format!("this orbit {verb} on a cycle of period {period}")
        }
        Fate::QuasiPeriodic => "this orbit is quasi-periodic".to_owned(),
        Fate::Chaotic { exponent } => {
            format!(
                "this orbit is chaotic, with a Lyapunov exponent of about {}",
                typeset(*exponent, 2)
            )
        }
        Fate::Irregular => "this orbit is irregular".to_owned(),
        Fate::Unbounded => "this orbit is unbounded".to_owned(),
        Fate::Undecided(Doubt::Unsettled) => {
            format!("this orbit has not settled by {time}, so its end is undecided")
        }
        Fate::Undecided(Doubt::Growing) => {
            format!("this orbit is still growing at {time}, so its end is undecided")
        }
        Fate::Undecided(Doubt::Underflow) => {
            "a population falls below 10⁻³⁰⁸, so its end is undecided".to_owned()
        }
        Fate::Undecided(Doubt::Rounding) => {
            "rounding errors steer this orbit, so its end is undecided".to_owned()
        }
        Fate::Failed(message) => format!("beyond the horizon the solution stops: {message}"),
    };
    match (
        verdict.is_fragile && verdict.fate != Fate::Undecided(Doubt::Rounding),
        comes_later,
    ) {
        (true, true) => {
            format!("Rounding errors steer its path; as computed, after the plot ends, {clause}.")
        }
        (true, false) => format!("Rounding errors steer its path; as computed, {clause}."),
        (false, true) => format!("After the plot ends, {clause}."),
        (false, false) => capitalized(&clause) + ".",
    }
}

fn of_equilibria(context: &Context, found: &Equilibria) -> String {
    let model = context.model();
    let noun = if model.is_discrete() {
        "fixed point"
    } else {
        "equilibrium"
    };
    // With one variable or with lags, "node" and "focus" would mislead.
    let is_plain = context.totals.free().len() == 1 || model.has_lags;
    let mut kinds: Vec<(String, usize)> = Vec::new();
    for point in &found.points {
        let kind = match point.kind {
            "degenerate" => format!("degenerate {noun}"),
            _ if is_plain && !point.is_neutral() => {
                format!(
                    "{} {noun}",
                    if point.is_stable {
                        "stable"
                    } else {
                        "unstable"
                    }
                )
            }
            kind => kind.to_owned(),
        };
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, count)) => *count += 1,
            None => kinds.push((kind, 1)),
        }
    }
    kinds.sort_by_key(|(kind, _)| !kind.starts_with("stable"));
    let plural = |kind: &str| {
        (kind.to_owned() + "s")
            .replace("focuss", "foci")
            .replace("iums", "ia")
    };
    let parts: Vec<String> = kinds
        .iter()
        .map(|(kind, count)| {
            format!(
                "{} {}",
                number(*count),
                if *count > 1 {
                    plural(kind)
                } else {
                    kind.clone()
                }
            )
        })
        .collect();
    let clause = match found.caveat {
        Some(caveat) => caveat.to_owned(),
        None if parts.is_empty() => format!("no {noun} was found"),
        None => listed(&parts),
    };
    let totals = context
        .totals
        .shared()
        .take(3)
        .map(|total| total.equation(model, context.problem.start()));
    match listed(&totals.collect::<Vec<_>>()) {
        totals if totals.is_empty() => capitalized(&clause) + ".",
        totals => format!("With {totals}: {clause}."),
    }
}
