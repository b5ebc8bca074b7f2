//! Bifurcations against closed forms and published values.

mod branches;
mod collocation;
mod cycle_curves;
mod cycles;
mod delays;
mod endings;
mod explosion;
mod forced;
mod maps;
mod switching;
mod two_parameters;

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Bifurcation::*;
use super::*;
use crate::analyze::cycle::Cycle;
use crate::solve::tests::{assert_close, bundled, problem};

fn diagram_of(problem: &Problem, name: &str, range: Range) -> Diagram {
    diagram(problem, problem.find(name).unwrap(), Scale::linear(range)).unwrap()
}

#[track_caller]
fn assert_points(diagram: &Diagram, wanted: &[(Bifurcation, f64)], relative: f64) {
    let found: Vec<_> = diagram
        .points
        .iter()
        .map(|point| (point.kind, point.value))
        .collect();
    let kinds =
        |points: &[(Bifurcation, f64)]| points.iter().map(|point| point.0).collect::<Vec<_>>();
    assert_eq!(kinds(&found), kinds(wanted), "{found:?}");
    for (found, wanted) in found.iter().zip(wanted) {
        assert_close(found.1, wanted.1, relative);
    }
}
