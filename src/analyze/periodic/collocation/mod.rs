//! A flow's cycle by orthogonal collocation: a polynomial on each interval of an adaptive mesh, which
//! obeys the rates at the interval's Gauss points.
//!
//! Unlike shooting, this takes unstable and stiff cycles like any others, and has exact derivatives
//! at little cost. The unknowns are the places at the nodes, the logarithm of the period, and the
//! free parameters.
//!
//! | Module | Job |
//! |---|---|
//! | `basis`, `mesh` | The polynomials, and the intervals |
//! | `coordinates` | The variables in which all this is done |
//! | `laws`, `rates` | The compiled rates, and the same in those coordinates |
//! | `timing` | The phase condition, or the period of the forcing |
//! | `layout` | New equations around a rough turn or a solution |
//! | `ordinary` | The equations of a flow without lags |
//! | `interval`, `condensed` | Their linear solver |
//! | `floquet` | Their multipliers |
//! | `delayed` | The equations of a flow with lags, their solver and their multipliers |
//! | `turn` | The samples of a solution |

mod basis;
mod condensed;
pub(super) mod coordinates;
mod delayed;
mod floquet;
mod interval;
mod laws;
mod layout;
mod mesh;
mod ordinary;
mod rates;
mod timing;
mod turn;

use std::sync::Arc;

use self::coordinates::{Coordinate, Coordinates};
use self::laws::Laws;
use self::mesh::{Mesh, Profile};
use self::rates::Rates;
use self::timing::Timing;
use super::{Discretization, Guess, Linearized, Varied};
use crate::analyze::algebra::Vector;
use crate::analyze::cycle::{Cycle, CycleFailure};

/// A deep trough makes the peak no less important, so a logarithm's swing counts as at most this.
const WIDEST_LOGARITHM: f64 = 5.0;

pub struct Collocation {
    varied: Varied,
    laws: Arc<Laws>,
    coordinates: Coordinates,
    mesh: Mesh,
    timing: Timing,
    weights: Vector,
}

/// Which of the two sets of equations a flow has.
#[derive(Clone, Copy)]
enum Scheme {
    Ordinary,
    Delayed,
}

impl Scheme {
    fn of(laws: &Laws) -> Self {
        if laws.lags.is_empty() {
            Self::Ordinary
        } else {
            Self::Delayed
        }
    }

    fn degree(self) -> usize {
        match self {
            Self::Ordinary => ordinary::DEGREE,
            Self::Delayed => delayed::DEGREE,
        }
    }

    fn tolerance(self) -> f64 {
        match self {
            Self::Ordinary => ordinary::TOLERANCE,
            Self::Delayed => delayed::TOLERANCE,
        }
    }
}

impl Collocation {
    fn profile<'a>(&'a self, point: &'a Vector) -> Profile<'a> {
        Profile {
            mesh: &self.mesh,
            n: self.coordinates.present,
            values: point.as_slice(),
        }
    }

    fn period_index(&self) -> usize {
        self.mesh.node_count() * self.coordinates.present
    }

    fn rates(&self, point: &Vector) -> Result<Rates<'_>, CycleFailure> {
        let period = point[self.period_index()].exp();
        let values = self.varied.values(point);
        Rates::new(&self.varied, &self.laws, &self.coordinates, period, &values)
    }

    /// The number of intervals per turn that each of the present ones asks for.
    fn density(&self, point: &Vector) -> Vec<f64> {
        let usual = Scheme::of(&self.laws).tolerance();
        let tolerance = |coordinate: &Coordinate| {
            if coordinate.is_logarithmic {
                usual * (WIDEST_LOGARITHM / coordinate.unit).min(1.0)
            } else {
                usual
            }
        };
        let tolerances: Vec<f64> = self.coordinates.of_place().iter().map(tolerance).collect();
        let mut density = self.profile(point).density(&tolerances);
        match Scheme::of(&self.laws) {
            Scheme::Ordinary => {}
            Scheme::Delayed => self.resolve_growth(point, &mut density),
        }
        density
    }

    /// How many times too long the worst interval is.
    fn excess(&self, point: &Vector) -> f64 {
        let density = self.density(point).into_iter().enumerate();
        let excess = density.map(|(interval, density)| density * self.mesh.length(interval));
        excess.fold(0.0, f64::max)
    }

    /// A factor on the intervals of the next mesh. With few intervals of a high degree the estimate
    /// of the error is rough, and a mesh that has fallen short might only be moved to and fro.
    fn caution(&self, point: &Vector) -> f64 {
        const MOST_CAUTION: f64 = 1.5;

        match Scheme::of(&self.laws) {
            Scheme::Ordinary => 1.0,
            Scheme::Delayed => self.excess(point).clamp(1.0, MOST_CAUTION),
        }
    }

    /// The places less their mean, as a direction.
    fn swing(&self, point: &Vector) -> Vector {
        let n = self.coordinates.present;
        let weights = self.mesh.node_weights();
        let mut swing = Vector::zeros(point.len());
        for slot in 0..n {
            let terms = weights.iter().enumerate();
            let mean: f64 = terms
                .map(|(node, weight)| weight * point[node * n + slot])
                .sum();
            for node in 0..weights.len() {
                swing[node * n + slot] = point[node * n + slot] - mean;
            }
        }
        swing
    }
}

impl Discretization for Collocation {
    fn varied(&self) -> &Varied {
        &self.varied
    }

    fn weights(&self) -> &Vector {
        &self.weights
    }

    fn size(&self) -> usize {
        match Scheme::of(&self.laws) {
            Scheme::Ordinary => self.weights.len(),
            Scheme::Delayed => delayed::COST * self.weights.len(),
        }
    }

    fn noise(&self) -> f64 {
        f64::EPSILON
    }

    fn residual(&self, point: &Vector) -> Result<Vector, CycleFailure> {
        match Scheme::of(&self.laws) {
            Scheme::Ordinary => self.ordinary_residual(point),
            Scheme::Delayed => self.delayed_residual(point),
        }
    }

    fn linearize(
        &self,
        point: &Vector,
        held: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure> {
        match Scheme::of(&self.laws) {
            Scheme::Ordinary => self.condense(point, held),
            Scheme::Delayed => self.march(point, held),
        }
    }

    fn cycle(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        let mut cycle = self.turn(point)?;
        (cycle.multipliers, cycle.multiplier_error) = match Scheme::of(&self.laws) {
            Scheme::Ordinary => self.multipliers(point)?,
            Scheme::Delayed => self.delayed_multipliers(point)?,
        };
        Ok(cycle)
    }

    fn turn(&self, point: &Vector) -> Result<Cycle, CycleFailure> {
        let value = self.varied.values(point)[0];
        Ok(turn::sampled(
            self.profile(point),
            &mut self.rates(point)?,
            value,
        ))
    }

    fn error(&self, point: &Vector) -> f64 {
        self.excess(point).powi(self.mesh.basis.degree as i32 + 1)
    }

    fn adapted(
        &self,
        point: &Vector,
        directions: &[Vector],
        fineness: f64,
    ) -> Result<Guess, CycleFailure> {
        let loops = self.timing.turns();
        let fineness = fineness * self.caution(point);
        let density = self
            .density(point)
            .into_iter()
            .map(|density| fineness * density);
        let mesh = self
            .mesh
            .with_density(density.collect(), (fineness * loops as f64) as usize)?;
        Ok(self.moved_to(mesh, 1, point, directions))
    }

    fn doubled(&self, point: &Vector, directions: &[Vector]) -> Result<Guess, CycleFailure> {
        Ok(self.moved_to(self.mesh.doubled()?, 2, point, directions))
    }

    fn difference_of_halves(&self, point: &Vector) -> f64 {
        if matches!(self.timing, Timing::Forced { turns, .. } if turns % 2 == 1) {
            return f64::INFINITY;
        }
        let profile = self.profile(point);
        let mut opposite = vec![0.0; profile.n];
        let mut largest: f64 = 0.0;
        for interval in 0..self.mesh.count() {
            profile.at(self.mesh.phases[interval] + 0.5, &mut opposite);
            for (own, opposite) in profile
                .node(self.mesh.node(interval, 0))
                .iter()
                .zip(&opposite)
            {
                largest = largest.max((own - opposite).abs());
            }
        }
        largest
    }

    fn has_turned_inside_out(&self, from: &Vector, to: &Vector) -> bool {
        let is_free = matches!(self.timing, Timing::Free { .. });
        is_free && self.swing(from).component_mul(&self.weights).dot(to) < 0.0
    }
}
