//! The bifurcation diagram, against itself and against the equilibria at one value.

use super::models::Specimen;
use super::{Check, Findings, distance};
use crate::analyze::continuation::{BranchSample, Diagram};
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::{Scale, width};

/// Whether the diagram has a special point between two values, or they are beyond its range.
fn is_reported(diagram: &Diagram, specimen: &Specimen, from: f64, to: f64) -> bool {
    let scale = Scale::linear(specimen.range);
    let is_within = scale.contains(from) && scale.contains(to);
    let slack = (from - to).abs() + 1e-4 * width(specimen.range);
    !is_within
        || diagram
            .points
            .iter()
            .any(|point| (point.value - from).abs() <= slack)
}

pub fn stability_changes_only_at_points(found: &Findings, specimen: &Specimen) -> Check {
    let diagram = &found.diagram;
    for pair in diagram
        .branches
        .iter()
        .flat_map(|branch| branch.samples.windows(2))
    {
        let is_explained = pair[0].is_stable == pair[1].is_stable
            || is_reported(diagram, specimen, pair[0].value, pair[1].value);
        require!(
            is_explained,
            "stability changes unreported after {:?}",
            pair[0]
        );
    }
    Ok(())
}

pub fn every_equilibrium_is_on_a_branch(found: &Findings, specimen: &Specimen) -> Check {
    let diagram = &found.diagram;
    for point in &found.equilibria {
        let passes = |pair: &[BranchSample]| {
            let slack = 1e-3 + distance(&pair[0].state, &pair[1].state);
            (pair[0].value - specimen.value) * (pair[1].value - specimen.value) <= 0.0
                && pair.iter().any(|sample| {
                    sample.is_stable == point.is_stable
                        && distance(&sample.state, &point.state) <= slack
                })
        };
        let is_on_branch = diagram
            .branches
            .iter()
            .any(|branch| branch.samples.windows(2).any(passes));
        require!(
            is_on_branch || is_reported(diagram, specimen, specimen.value, specimen.value),
            "no branch has {point:?}"
        );
    }
    Ok(())
}

/// Going outward from an equilibrium, stable and unstable cycles take turns.
pub fn nested_cycles_alternate(found: &Findings, specimen: &Specimen) -> Check {
    let mut cycles: Vec<_> = found
        .diagram
        .families
        .iter()
        .flat_map(|family| family.at(specimen.value).cycles)
        .collect();
    cycles.retain(|cycle| cycle.is_planar());
    cycles.sort_by(|a, b| width(a.ranges[1]).total_cmp(&width(b.ranges[1])));
    let mut inside: Vec<(Vec<&Equilibrium>, bool)> = Vec::new();
    for cycle in &cycles {
        let encloses = |point: &&Equilibrium| {
            point
                .state
                .iter()
                .zip(&cycle.ranges)
                .all(|(&x, range)| range.0 < x && x < range.1)
        };
        let enclosed: Vec<&Equilibrium> = found.equilibria.iter().filter(encloses).collect();
        require!(
            !enclosed.is_empty(),
            "the cycle of period {} has no equilibrium inside",
            cycle.period
        );
        if let [only] = enclosed[..] {
            let inner = inside
                .iter()
                .rfind(|(points, _)| points.len() == 1 && points[0].state == only.state);
            let is_inner_stable = inner.map_or(only.is_stable, |inner| inner.1);
            require!(
                cycle.is_stable() != is_inner_stable,
                "the cycle of period {} does not alternate",
                cycle.period
            );
        }
        inside.push((enclosed, cycle.is_stable()));
    }
    Ok(())
}
