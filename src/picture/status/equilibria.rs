//! The sentence that counts by kind the equilibria that the views show.

use super::count;
use crate::analyze::equilibria::{Equilibria, Equilibrium, EquilibriumKind};
use crate::analyze::fate::Verdict;
use crate::analyze::{range_of, reach};
use crate::compute::{self, Context, Latest};
use crate::figure::{Findings, words};
use crate::format::{capitalized, listed};
use crate::scene::{Plot, View};

/// Two searches have found the same equilibrium if they agree within this share of its size.
const SAME_STATE: f64 = 1e-7;

pub fn sentence(
    context: &Context,
    found: &Equilibria,
    findings: &Findings,
    verdict: &Latest<Verdict>,
) -> String {
    let noun = context.model().time().equilibrium_name();
    let in_sight = in_sight(context, found, findings);
    let is_hidden = |point: &&Equilibrium| {
        !in_sight.iter().any(|seen| is_same(seen, point))
            && compute::is_meaningful(&context.problem, point)
    };
    let hidden = found.points.iter().filter(is_hidden).count();
    let verb = if hidden == 1 { "is" } else { "are" };

    let clause = if let Some(caveat) = found.caveat {
        caveat.to_string()
    } else if !in_sight.is_empty() {
        let is_closed = verdict
            .value
            .as_ref()
            .is_some_and(|own| own.is_neutral_cycle());
        let counts = counts_by_kind(context, &in_sight, is_closed);
        match hidden {
            0 => counts,
            _ => {
                let others = count::of_kind(hidden, &format!("other {noun}"));
                format!("{counts}; {others} {verb} out of view")
            }
        }
    } else if hidden > 0 {
        format!("{} {verb} out of view", count::of_kind(hidden, noun))
    } else if found.points.is_empty() {
        format!("no {noun} was found")
    } else {
        format!("no {noun} is in view")
    };

    let totals = words::totals(&context.totals, &context.problem);
    if totals.is_empty() {
        capitalized(&clause) + "."
    } else {
        format!("With {totals}: {clause}.")
    }
}

/// Each once. Without a view of the states there is no edge for any to lie beyond.
fn in_sight<'a>(
    context: &Context,
    found: &'a Equilibria,
    findings: &'a Findings,
) -> Vec<&'a Equilibrium> {
    if findings.equilibria.is_empty() && !context.scene.views.iter().any(shows_states) {
        let is_meant = |point: &&Equilibrium| compute::is_meaningful(&context.problem, point);
        return found.points.iter().filter(is_meant).collect();
    }
    let mut points: Vec<&Equilibrium> = Vec::new();
    for point in &findings.equilibria {
        if !points.iter().any(|known| is_same(known, point)) {
            points.push(point);
        }
    }
    points
}

fn shows_states(view: &View) -> bool {
    matches!(
        view.plot,
        Plot::Phase { .. }
            | Plot::Space { .. }
            | Plot::Line
            | Plot::Growth
            | Plot::Delay { .. }
            | Plot::Cobweb { .. }
    )
}

fn is_same(one: &Equilibrium, other: &Equilibrium) -> bool {
    let size = reach(range_of(one.state.iter().chain(&other.state).copied()));
    let mut pairs = one.state.iter().zip(&other.state);
    one.kind == other.kind && pairs.all(|(a, b)| (a - b).abs() <= SAME_STATE * size)
}

/// The stable kinds come first. `is_closed` says that the scene's orbit is one of a family of
/// closed orbits.
fn counts_by_kind(context: &Context, points: &[&Equilibrium], is_closed: bool) -> String {
    let mut kinds: Vec<(String, usize)> = Vec::new();
    for point in points {
        let kind = kind_name(context, point, is_closed);
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, count)) => *count += 1,
            None => kinds.push((kind, 1)),
        }
    }
    kinds.sort_by_key(|(kind, _)| !kind.starts_with("stable"));

    let parts: Vec<String> = kinds
        .iter()
        .map(|(kind, count)| count::of_kind(*count, kind))
        .collect();
    listed(&parts)
}

fn kind_name(context: &Context, point: &Equilibrium, is_closed: bool) -> String {
    let model = context.model();
    let noun = model.time().equilibrium_name();
    // With one variable or with lags, "node" and "focus" would mislead.
    let tells_only_stability = context.totals.free().len() == 1 || model.abilities().uses_lags;

    if point.kind == EquilibriumKind::Degenerate {
        format!("degenerate {noun}")
    } else if point.kind == EquilibriumKind::Centre && !is_closed {
        // At a Hopf point the eigenvalues are a centre's, and yet orbits spiral in or out.
        format!("linearly neutral {noun}")
    } else if tells_only_stability && !point.is_neutral() {
        format!("{} {noun}", words::stability(point.is_stable))
    } else {
        point.kind.name().to_owned()
    }
}
