//! Curves in a plane of two parameters on which an equilibrium has a bifurcation.
//!
//! The branches along a few lines through the plane give special points, and the curve through each
//! is continued. So a curve is found if it crosses one of the lines.

use super::neutral::{NeutralEquations, NeutralModes, in_plane};
use super::path::{self, Path};
use super::{Bifurcation, Setting, SpecialPoint, branches};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, Point, Range, Scale, modes};
use crate::solve::Problem;

const MOST_CURVES: usize = 24;
/// The lines lie at these shares of each axis: in the middle and near the edges.
const LINE_SHARES: [f64; 3] = [0.5, 0.1, 0.9];

/// Each axis is a parameter with its range.
pub fn trace(
    problem: &Problem,
    axes: [(usize, Scale); 2],
) -> Outcome<Vec<(Bifurcation, Vec<Point>)>> {
    let mut found = Vec::new();
    for share in LINE_SHARES {
        for along in [1, 0] {
            add_curves_across(problem, axes, along, share, &mut found)?;
        }
    }
    let points = |path: Path| path.points.iter().map(in_plane).collect();
    Ok(found
        .into_iter()
        .map(|(kind, path)| (kind, points(path)))
        .collect())
}

/// Adds the new curves that cross the line along one axis, at this share of the other.
fn add_curves_across(
    problem: &Problem,
    axes: [(usize, Scale); 2],
    along: usize,
    share: f64,
    found: &mut Vec<(Bifurcation, Path)>,
) -> Outcome<()> {
    let (param, scale) = axes[along];
    let (held, held_scale) = axes[1 - along];
    let held_value = held_scale.at(share);
    let setting = Setting::new(&problem.with(held, held_value), param, scale)?;
    let diagram = branches::trace(&setting)?;

    for special in &diagram.points {
        let mut curve = equations(&setting.problem, special, &diagram.ranges, axes);
        let mut place = [held_value; 2];
        place[along] = special.value;
        let point = unknowns(special, curve.modes, place);

        let has_point = |(kind, path): &(Bifurcation, Path)| {
            *kind == special.kind && path.passes_through(&curve, &point)
        };
        if found.len() == MOST_CURVES || found.iter().any(has_point) {
            continue;
        }
        let along_held = unit(point.len(), point.len() - 1 - along);
        if let Ok(start) = path::correct(&mut curve, &point, &along_held) {
            let path = path::follow(&mut curve, &start, &problem.cancel)?;
            found.push((special.kind, path));
        }
    }
    Ok(())
}

/// The equations of the curve through a special point.
fn equations(
    problem: &Problem,
    special: &SpecialPoint,
    ranges: &[Range],
    axes: [(usize, Scale); 2],
) -> NeutralEquations {
    let steady = SteadyEquations::new(problem, 1);
    let stationary = NeutralModes::Real(modes::neutral_root(steady.time(), 0.0).re);
    let mut absent = steady.totals.free().to_vec();
    absent.retain(|&variable| special.state[variable] == 0.0);

    let (modes, pinned) = match special.kind {
        Bifurcation::Fold
        | Bifurcation::CycleFold
        | Bifurcation::CycleBranch
        | Bifurcation::Homoclinic
        | Bifurcation::Heteroclinic
        | Bifurcation::Snic => (stationary, Vec::new()),
        Bifurcation::Transcritical | Bifurcation::Pitchfork => (stationary, absent),
        Bifurcation::Flip => (NeutralModes::Real(-1.0), Vec::new()),
        Bifurcation::Hopf | Bifurcation::NeimarkSacker => (NeutralModes::Pairs, Vec::new()),
    };
    NeutralEquations {
        steady,
        ranges: ranges.to_vec(),
        params: axes.to_vec(),
        modes,
        pinned,
    }
}

fn unknowns(special: &SpecialPoint, modes: NeutralModes, place: Point) -> Vector {
    let mut unknowns = special.state.clone();
    match modes {
        NeutralModes::Real(_) => {}
        NeutralModes::Pairs => unknowns.push(special.frequency),
    }
    unknowns.extend(place);
    Vector::from_vec(unknowns)
}
