//! The curves that organise a planar flow, as they are drawn in a view.
//!
//! `critical` is the fast nullcline with its folds. `slow` and `separatrices` are made of orbits,
//! which `orbit` follows for as long as they are worth drawing.

mod critical;
mod orbit;
mod separatrices;
mod slow;

pub use self::critical::{CriticalManifold, critical};
pub use self::separatrices::separatrices;
pub use self::slow::slow;
use super::Point;
use super::field::Field;
use super::plane::{Plane, Probe};
use crate::solve::Problem;

/// A stretch of a manifold that attracts all along, or repels all along.
pub struct Arc {
    pub points: Vec<Point>,
    pub attracts: bool,
}

/// The rates of a fast and a slow variable, and the fast rate's derivatives, at points of their
/// plane.
struct FastSlow {
    probe: Probe,
    plane: Plane,
    dimension: usize,
    fast: usize,
}

/// What [`FastSlow`] gives at one point.
struct Rates {
    fast: f64,
    slow: f64,
    /// Of the fast rate, by the variable of each axis.
    gradient: [f64; 2],
    /// Of the fast rate, by the fast variable: negative where the fast flow attracts.
    slope: f64,
}

impl FastSlow {
    fn new(problem: &Problem, plane: Plane, fast: usize) -> Self {
        Self {
            probe: plane.probe(problem, &Field::of(problem).with_jacobian),
            plane,
            dimension: problem.model().dimension(),
            fast,
        }
    }

    fn slow_axis(&self) -> usize {
        usize::from(self.plane.axes[0] == self.fast)
    }

    fn at(&mut self, point: Point) -> Rates {
        let slow = self.plane.axes[self.slow_axis()];
        let (rates, jacobian) = self.probe.at(point).split_at(self.dimension);
        let derivative = |variable: usize| jacobian[variable * self.dimension + self.fast];
        Rates {
            fast: rates[self.fast],
            slow: rates[slow],
            gradient: self.plane.axes.map(derivative),
            slope: derivative(self.fast),
        }
    }
}
