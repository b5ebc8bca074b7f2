//! The one-dimensional stable and unstable manifolds of a saddle.
//!
//! Each branch is the orbit from a point just beside the saddle on its eigenvector, followed in the
//! direction of time in which it leaves. The error of that start then shrinks along the way.

use super::Arc;
use super::orbit::{self, Choice};
use crate::analyze::algebra::null_vector;
use crate::analyze::equilibria::Equilibrium;
use crate::analyze::plane::Plane;
use crate::analyze::steady::SteadyEquations;
use crate::analyze::{Point, width};
use crate::solve::{Complex, Problem};

/// The start's distance from the saddle, as a share of the view: far less than a pixel.
const OFFSET: f64 = 1e-5;
/// The least length of an eigenvector in the view, for one that stands at right angles to it.
const LEAST_PROJECTION: f64 = 1e-9;
/// In widths of the view. A branch that winds onto a cycle would otherwise paint over it.
const LONGEST_BRANCH: f64 = 5.0;
/// A chord counts as no longer than this, so that a swift excursion does not use up that length.
const LONGEST_CHORD: f64 = 0.1;

/// The orbits that leave a saddle, and in the plane those that enter it, which `attracts` marks.
pub fn separatrices(problem: &Problem, plane: Plane, saddle: &Equilibrium) -> Vec<Arc> {
    let mut steady = SteadyEquations::new(problem, 1);
    let Ok(linear) = steady.linearization(&saddle.state) else {
        return Vec::new();
    };
    let mut curves = Vec::new();
    for &root in &saddle.roots {
        if !spans_a_curve(&saddle.roots, root) {
            continue;
        }
        let Some(eigenvector) = null_vector(&linear.characteristic(root)) else {
            continue;
        };
        let direction = steady.totals.direction(eigenvector.as_slice());
        let attracts = root.re < 0.0;
        for offset in [OFFSET, -OFFSET] {
            let start = displaced(plane, &saddle.state, &direction, offset);
            let points = follow(problem, plane, &start, attracts);
            curves.push(Arc { points, attracts });
        }
    }
    curves
}

/// Whether a root is real, and the only one on its side of the imaginary axis.
fn spans_a_curve(roots: &[Complex], root: Complex) -> bool {
    let is_on_same_side = |other: &&Complex| (other.re > 0.0) == (root.re > 0.0);
    root.im == 0.0 && roots.iter().filter(is_on_same_side).count() == 1
}

/// The state moved along a real direction by this share of the view.
fn displaced(plane: Plane, state: &[f64], direction: &[Complex], share: f64) -> Vec<f64> {
    let projection = (0..2)
        .map(|axis| direction[plane.axes[axis]].re.abs() / width(plane.view[axis].range()))
        .fold(LEAST_PROJECTION, f64::max);
    let moved = |(x, along): (&f64, &Complex)| x + share * along.re / projection;
    state.iter().zip(direction).map(moved).collect()
}

fn follow(problem: &Problem, plane: Plane, start: &[f64], backward: bool) -> Vec<Point> {
    let mut length = 0.0;
    let mut previous = plane.axes.map(|variable| start[variable]);
    orbit::follow(problem, plane, start, backward, &mut |_, point| {
        length += plane.distance(previous, point).min(LONGEST_CHORD);
        previous = point;
        if length > LONGEST_BRANCH {
            Choice::Stop
        } else {
            Choice::Keep
        }
    })
}
