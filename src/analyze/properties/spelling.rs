//! The findings on one model, against those in other units and with its variables reordered.

use super::models::Spelling;
use super::{Check, Findings, distance};
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::fate::{Fate, Verdict};

pub fn spelling_changes_nothing(found: &Findings, other: &Findings, spelling: &Spelling) -> Check {
    equilibria_stay(found, other, spelling)?;
    ends_stay(found, other, spelling)?;
    special_points_stay(found, other)
}

fn equilibria_stay(found: &Findings, other: &Findings, spelling: &Spelling) -> Check {
    let states: Vec<Vec<f64>> = other
        .equilibria
        .iter()
        .map(|point| spelling.read(&point.state))
        .collect();
    require!(
        states.len() == found.equilibria.len(),
        "the equilibria {:?} become {states:?}",
        found.equilibria
    );
    for (state, point) in states.iter().zip(&other.equilibria) {
        let is_it =
            |own: &Equilibrium| distance(state, &own.state) < 1e-7 && own.kind == point.kind;
        require!(
            found.equilibria.iter().any(is_it),
            "the {} at {state:?} is new",
            point.kind
        );
    }
    Ok(())
}

fn ends_stay(found: &Findings, other: &Findings, spelling: &Spelling) -> Check {
    let outline = |verdict: &Verdict, time_unit: f64| match verdict.fate {
        Fate::Cycle { period } => format!("cycle {:.2e}", period / time_unit * 1.000_037),
        Fate::Chaotic { .. } => "chaos".to_owned(),
        ref fate => format!("{fate:?}"),
    };
    let ends = |findings: &Findings, time_unit: f64| {
        let mut ends: Vec<String> = findings
            .census
            .attractors
            .iter()
            .map(|end| outline(end, time_unit))
            .collect();
        ends.sort();
        (outline(&findings.verdict, time_unit), ends)
    };
    let own = ends(found, 1.0);
    let theirs = ends(other, spelling.time_unit);
    let is_sure = found.census.undecided + other.census.undecided == 0;
    require!(
        own == theirs || !is_sure,
        "the ends {own:?} become {theirs:?}"
    );
    Ok(())
}

fn special_points_stay(found: &Findings, other: &Findings) -> Check {
    let points = |findings: &Findings| -> Vec<_> {
        let of_equilibria = findings
            .diagram
            .points
            .iter()
            .filter(|point| point.cycle.is_none());
        let mut points: Vec<_> = of_equilibria
            .map(|point| (point.kind.id(), point.value))
            .collect();
        points.sort_by(|a, b| a.0.cmp(b.0).then(a.1.total_cmp(&b.1)));
        points
    };
    let own = points(found);
    let theirs = points(other);
    let is_same = own.len() == theirs.len()
        && own
            .iter()
            .zip(&theirs)
            .all(|(a, b)| a.0 == b.0 && (a.1 / b.1 - 1.0).abs() < 1e-6);
    require!(is_same, "the points {own:?} become {theirs:?}");
    Ok(())
}
