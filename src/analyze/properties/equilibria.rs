//! Equilibria and their stability, against the orbits that start on and beside them.

use super::{Check, Findings, distance};
use crate::analyze::totals::Totals;
use crate::solve::Orbit;
use crate::solve::tests::state_at;

pub fn every_equilibrium_is_one(found: &Findings) -> Check {
    for point in &found.equilibria {
        let later = state_at(&found.problem.with_start(&point.state), 1.0)?;
        require!(
            distance(&later, &point.state) < 1e-7,
            "{:?} moves to {later:?}",
            point.state
        );
    }
    Ok(())
}

pub fn stability_agrees_with_nearby_orbits(found: &Findings) -> Check {
    const OFFSET: f64 = 1e-6;
    let totals = Totals::of(&found.problem);
    for point in found
        .equilibria
        .iter()
        .filter(|point| found.rate(point).abs() > 1e-3)
    {
        let nudged = totals
            .free()
            .iter()
            .map(|&at| point.state[at] + OFFSET * (0.1 + point.state[at]) / (1.3 + at as f64));
        let start = totals.state(&point.state, nudged);
        let until = (12.0 / found.rate(point).abs()).ceil().max(20.0);
        let orbit = Orbit::new(&found.problem.with_start(&start), 0.0, until);
        let offset = |at: usize| distance(orbit.row(at), &point.state);
        let agrees = if point.is_stable {
            offset(orbit.len() - 1) < 0.1 * OFFSET
        } else {
            (0..orbit.len()).any(|at| offset(at) > 10.0 * OFFSET)
        };
        require!(
            agrees,
            "orbits beside the {} at {:?} say otherwise",
            point.kind,
            point.state
        );
    }
    Ok(())
}
