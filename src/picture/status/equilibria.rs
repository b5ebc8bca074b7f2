//! The sentence that counts the equilibria by kind.

use super::count;
use crate::analyze::equilibria::{Equilibria, Equilibrium, EquilibriumKind};
use crate::compute::Context;
use crate::figure::words;
use crate::format::{capitalized, listed};

pub fn sentence(context: &Context, found: &Equilibria) -> String {
    let clause = if let Some(caveat) = found.caveat {
        caveat.to_string()
    } else if found.points.is_empty() {
        let noun = context.model().time().equilibrium_name();
        format!("no {noun} was found")
    } else {
        counts_by_kind(context, &found.points)
    };

    let totals = words::totals(&context.totals, &context.problem);
    if totals.is_empty() {
        capitalized(&clause) + "."
    } else {
        format!("With {totals}: {clause}.")
    }
}

/// The stable kinds come first.
fn counts_by_kind(context: &Context, points: &[Equilibrium]) -> String {
    let mut kinds: Vec<(String, usize)> = Vec::new();
    for point in points {
        let kind = kind_name(context, point);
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

fn kind_name(context: &Context, point: &Equilibrium) -> String {
    let model = context.model();
    let noun = model.time().equilibrium_name();
    // With one variable or with lags, "node" and "focus" would mislead.
    let tells_only_stability = context.totals.free().len() == 1 || model.abilities().uses_lags;

    if point.kind == EquilibriumKind::Degenerate {
        format!("degenerate {noun}")
    } else if tells_only_stability && !point.is_neutral() {
        format!("{} {noun}", words::stability(point.is_stable))
    } else {
        point.kind.name().to_owned()
    }
}
