//! The points at which a path turns back in the plane, and which of them are cusps.
//!
//! At a cusp the path runs along the mode alone, so that it stops in the plane and goes back. The
//! side on which the equilibria exist is told by the derivatives by the parameters. That normal keeps
//! its direction through a cusp, while in a mere bend it turns with the curve. The test needs no
//! second derivative, and an error along the mode moves the parameters only by its square.

use nalgebra::{DMatrix, Vector2};

use super::equations::{Equations, place_of};
use crate::analyze::algebra::Vector;
use crate::analyze::continuation::Bifurcation;
use crate::analyze::continuation::path::{self, Curve, PathPoint};

pub struct Turn {
    pub point: Vector,
    pub is_cusp: bool,
}

/// The turn within a step, if it has one.
pub fn between(equations: &mut Equations, from: &PathPoint, to: &PathPoint) -> Option<Turn> {
    let before = velocity(equations, from);
    if before.dot(&velocity(equations, to)) >= 0.0 {
        return None;
    }
    let chord = &to.point - &from.point;
    let onward = |equations: &mut Equations, point: &Vector| {
        let found = path::correct(equations, point, &chord);
        found.map_or(0.0, |found| velocity(equations, &found).dot(&before))
    };
    Some(Turn {
        point: path::locate(equations, from, to, onward),
        is_cusp: equations.kind == Bifurcation::Fold && keeps_normal(equations, from, to),
    })
}

/// The share of the unit tangent that lies in the plane.
fn velocity(equations: &Equations, at: &PathPoint) -> Vector2<f64> {
    let scaled = at.tangent.component_div(&equations.scales(&at.point));
    place_of(&scaled.normalize()).into()
}

fn keeps_normal(equations: &mut Equations, from: &PathPoint, to: &PathPoint) -> bool {
    match (normal(equations, &from.point), normal(equations, &to.point)) {
        (Some(before), Some(after)) => before.dot(&after) > 0.0,
        _ => false,
    }
}

/// The normal times the mode, so that no null vector's sign has to be chosen.
fn normal(equations: &mut Equations, point: &Vector) -> Option<DMatrix<f64>> {
    let scales = equations.scales(point);
    let by_parameters = equations.by_parameters(point)?;
    let scaled = by_parameters.map_with_location(|row, _, entry| entry / scales[row]);
    Some(equations.scaled_adjugate(point)? * scaled)
}
