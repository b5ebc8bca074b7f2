//! The equilibria that only a family of cycles has come upon, by shrinking to them or by running
//! into them. They may lie beyond the variables' ranges, or on a branch too short for a seed.

use super::seeds::{Seeds, Spacing};
use super::{BranchSample, state_of, trace_from, value_of};
use crate::analyze::Outcome;
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::{Diagram, Ending, Setting};
use crate::analyze::steady::SteadyEquations;

/// The diagram with the branches of those equilibria, and their special points.
pub fn add_those_met_by_cycles(setting: &Setting, mut diagram: Diagram) -> Outcome<Diagram> {
    let mut unseen = met_by_cycles(setting, &diagram);
    unseen.retain(|point| !is_shown(setting, &diagram, point));
    if unseen.is_empty() {
        return Ok(diagram);
    }

    // Within wider bounds the known branches go further, so all are followed anew.
    let mut seeds = Seeds::find(setting, Spacing::Fine)?;
    let known = diagram.branches.iter();
    let middles = known.map(|branch| branch.samples[branch.samples.len() / 2].point());
    for point in middles.chain(unseen) {
        seeds.add(point);
    }
    let equilibria = trace_from(setting, seeds, &[], &|_| ())?;
    diagram.branches = equilibria.branches;
    diagram.points.retain(|point| point.cycle.is_some());
    diagram.points.extend(equilibria.points);
    diagram.caveats.extend(equilibria.caveats);
    Ok(diagram)
}

fn met_by_cycles(setting: &Setting, diagram: &Diagram) -> Vec<Vector> {
    let mut points = Vec::new();
    for family in &diagram.families {
        for (ending, cycle) in family.ends.iter().zip([&family.cycles[0], family.last()]) {
            if *ending == Ending::Hopf {
                let mut steady = SteadyEquations::new(&setting.problem_at(cycle.value), 1);
                if let Ok(state) = steady.refine(&cycle.means, &setting.sizes()) {
                    points.push(Vector::from_vec(state).push(cycle.value));
                }
            }
        }
    }
    for special in &diagram.points {
        if special.kind.is_connection() {
            points.push(Vector::from_column_slice(&special.state).push(special.value));
        }
    }
    points
}

/// Whether a step of some branch comes as near to the point as it is long.
fn is_shown(setting: &Setting, diagram: &Diagram, point: &Vector) -> bool {
    /// For a branch that stands still, as a share of the ranges.
    const SLACK: f64 = 1e-6;

    let sizes = setting.sizes();
    let gap = |sample: &BranchSample, state: &[f64], value: f64| {
        let variables = sample.state.iter().zip(state).zip(&sizes);
        let shares = variables.map(|((a, b), size)| (a - b).abs() / size);
        shares.fold(
            (sample.value - value).abs() / setting.width_at(value),
            f64::max,
        )
    };
    let passes = |pair: &[BranchSample]| {
        let length = gap(&pair[0], &pair[1].state, pair[1].value);
        gap(&pair[0], state_of(point), value_of(point)) <= length + SLACK
    };
    let mut branches = diagram.branches.iter();
    branches.any(|branch| branch.samples.windows(2).any(passes))
}
