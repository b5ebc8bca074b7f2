//! The sentence under the plots.

use super::context::Context;
use crate::analyze::equilibria::Equilibria;
use crate::analyze::fate::{self, Destiny, Effort, Fate};
use crate::format::{capitalized, listed, typeset};
use crate::language::Model;

pub fn describe(context: &Context) {
    let (model, horizon) = (context.model(), context.horizon - context.scene.from);
    let destiny = context.slow(
        "fate",
        (context.problem.fingerprint(), horizon.to_bits()),
        &context.problem,
        move |problem, _| fate::of(&problem, Effort::thorough(horizon)),
    );
    let equilibria = context.equilibria(&[]);
    let has_centre = equilibria.value.iter().flat_map(|found| &found.points).any(|point| point.kind == "centre");
    let failure = context.orbit().failure.clone();
    let mut sentences = vec![match (&failure, &destiny.value, &destiny.fault) {
        (Some(failure), ..) => format!("The solution stops: {failure}."),
        (_, Some(destiny), _) => of_fate(model, destiny, has_centre),
        (.., Some(fault)) => format!("The long run could not be followed: {fault}."),
        _ => "Following the orbit…".to_owned(),
    }];
    sentences.extend(equilibria.value.as_ref().map(|found| of_equilibria(model, found)));
    let mut is_stale = failure.is_none() && destiny.current().is_none() && destiny.fault.is_none();
    if model.is_autonomous() && model.dimension() <= 4 {
        let stable = equilibria.value.iter().flat_map(|found| &found.points).filter(|point| point.is_stable).count();
        let cycles = context
            .cycles_from_diagram()
            .map(|cycles| cycles.iter().filter(|cycle| cycle.is_stable()).count())
            .unwrap_or_else(|| {
                let census = context.census();
                is_stale |= census.is_stale;
                census.value.map_or(0, |census| {
                    census.attractors.iter().filter(|found| matches!(found.fate, Fate::Cycle { .. })).count()
                })
            });
        let irregular = destiny
            .value
            .as_ref()
            .is_some_and(|destiny| matches!(destiny.fate, Fate::Chaotic { .. } | Fate::QuasiPeriodic));
        let count = stable + cycles + usize::from(irregular);
        sentences.extend(
            (count > 1).then(|| format!("{} attractors coexist, so the start decides.", capitalized(&number(count)))),
        );
    }
    let mut picture = context.picture.borrow_mut();
    (picture.status, picture.is_status_stale, picture.destiny) =
        (sentences.join(" "), is_stale || equilibria.is_stale, destiny.current().cloned());
}

fn number(count: usize) -> String {
    ["no", "one", "two", "three", "four", "five", "six"].get(count).map_or(count.to_string(), |word| (*word).to_owned())
}

/// The first few variables with their values.
pub fn of_state(model: &Model, state: &[f64], digits: usize) -> String {
    let values: Vec<String> = state
        .iter()
        .take(4)
        .enumerate()
        .map(|(index, &value)| format!("{} = {}", model.variable_name(index), typeset(value, digits)))
        .collect();
    values.join(", ") + if state.len() > 4 { ", …" } else { "" }
}

fn of_fate(model: &Model, destiny: &Destiny, has_centre: bool) -> String {
    // Around a centre an orbit is closed from the first, and nothing draws it in.
    let cycle = if has_centre { "This orbit runs on a cycle" } else { "This orbit settles on a cycle" };
    match &destiny.fate {
        Fate::Equilibrium => format!("This orbit settles at {}.", of_state(model, &destiny.state, 4)),
        Fate::Extinct => "The population goes extinct.".to_owned(),
        Fate::Cycle { period } if model.is_discrete() || !(1.0..100.0).contains(period) => {
            format!("{cycle} of period {}.", typeset(*period, 4))
        }
        Fate::Cycle { period } => format!("{cycle} of period {period:.2}."),
        Fate::QuasiPeriodic => "This orbit is quasi-periodic.".to_owned(),
        Fate::Chaotic { exponent } => {
            format!("This orbit is chaotic, with a Lyapunov exponent of about {}.", typeset(*exponent, 2))
        }
        Fate::Unbounded => "This orbit is unbounded.".to_owned(),
        Fate::Unsettled => "This orbit has not settled yet.".to_owned(),
        Fate::Failed(message) => format!("Beyond the horizon the solution stops: {message}."),
    }
}

fn of_equilibria(model: &Model, found: &Equilibria) -> String {
    let noun = if model.is_discrete() { "fixed point" } else { "equilibrium" };
    // With one variable or with lags, "node" and "focus" would mislead.
    let is_plain = model.dimension() == 1 || model.has_lags;
    let mut kinds: Vec<(String, usize)> = Vec::new();
    for point in &found.points {
        let kind = match point.kind {
            "degenerate" => format!("degenerate {noun}"),
            _ if is_plain && !point.is_neutral() => {
                format!("{} {noun}", if point.is_stable { "stable" } else { "unstable" })
            }
            kind => kind.to_owned(),
        };
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, count)) => *count += 1,
            None => kinds.push((kind, 1)),
        }
    }
    kinds.sort_by_key(|(kind, _)| !kind.starts_with("stable"));
    let plural = |kind: &str| (kind.to_owned() + "s").replace("focuss", "foci").replace("iums", "ia");
    let parts: Vec<String> = kinds
        .iter()
        .map(|(kind, count)| format!("{} {}", number(*count), if *count > 1 { plural(kind) } else { kind.clone() }))
        .collect();
    match found.caveat {
        Some(caveat) => capitalized(caveat) + ".",
        None if parts.is_empty() => format!("No {noun} within the ranges."),
        None => capitalized(&listed(&parts)) + ".",
    }
}
