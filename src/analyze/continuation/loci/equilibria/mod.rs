//! Curves on which an equilibrium or a fixed point has a bifurcation.

use super::{Loci, Locus, LocusKind, LocusSample, Plane, Publish, ScanLine};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::continuation::neutral::{NeutralEquations, NeutralModes, in_plane};
use crate::analyze::continuation::path::{self, Path};
use crate::analyze::continuation::{Bifurcation, Ending, SpecialPoint};
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Outcome, Point, Range, Scale, modes};
use crate::solve::Problem;

const MOST_CURVES: usize = 24;

/// Returns the lines that it has scanned.
pub fn add_curves(plane: &Plane, loci: &mut Loci, publish: Publish) -> Outcome<Vec<ScanLine>> {
    let mut found: Vec<(Bifurcation, Path)> = Vec::new();
    let mut lines = Vec::new();
    if !plane.problem.model().abilities().has_equilibria {
        return plane.lines().collect();
    }
    for line in plane.lines() {
        let line = line?;
        for special in &line.diagram.points {
            let ranges = &line.diagram.ranges;
            let mut curve = equations(&line.setting.problem, special, ranges, plane.axes);
            let point = unknowns(special, curve.modes, line.place(special.value));
            let has_point = |(kind, path): &(Bifurcation, Path)| {
                *kind == special.kind && path.passes_through(&curve, &point)
            };
            if found.len() == MOST_CURVES || found.iter().any(has_point) {
                continue;
            }
            let along_held = unit(point.len(), point.len() - 1 - line.along);
            if let Ok(start) = path::correct(&mut curve, &point, &along_held) {
                let path = path::follow(&mut curve, &start, &plane.problem.cancel)?;
                let samples = path.points.iter().map(|point| LocusSample {
                    place: in_plane(point),
                    ..LocusSample::default()
                });
                loci.curves.push(Locus {
                    kind: LocusKind::Bifurcation(special.kind),
                    samples: samples.collect(),
                    ends: path.ends.map(|end| Ending::from(end).into()),
                });
                found.push((special.kind, path));
                publish(loci);
            }
        }
        lines.push(line);
    }
    Ok(lines)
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
