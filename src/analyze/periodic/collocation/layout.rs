//! New equations: around a rough turn, and around a solution on another mesh.

use std::sync::Arc;

use super::basis::Basis;
use super::coordinates::Coordinates;
use super::laws::Laws;
use super::mesh::{Mesh, Profile};
use super::timing::Timing;
use super::{Collocation, Scheme};
use crate::analyze::algebra::{Vector, unit};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::analyze::periodic::{Guess, Hold, Varied};
use crate::analyze::{Range, range_of};
use crate::limits;

/// A first mesh has a node for each sample of the rough turn, which crowd where it changes fast, but
/// no more than this.
const MOST_FIRST_NODES: usize = 1600;
/// Units shrink with a cycle down to these shares of its size. A forced cycle can stand still.
const LEAST_AMPLITUDE: f64 = 1e-7;
const LEAST_FORCED_AMPLITUDE: f64 = 0.3;

impl Collocation {
    pub fn around(varied: &Varied, rough: &Cycle, hold: Hold) -> Result<Guess, CycleFailure> {
        let varied = varied.near(&[rough.value]);
        let laws = Laws::of(&varied);
        let coordinates = Coordinates::new(&varied.problem, rough, &laws.is_per_head);
        let mesh = first_mesh(rough, Scheme::of(&laws).degree());
        let mut unknowns = places_at_nodes(rough, &coordinates, &mesh);
        unknowns.push(rough.period.ln());
        unknowns.extend(varied.unknowns(&varied.present_values()));
        let point = Vector::from_vec(unknowns);

        let timing = if varied.problem.model().abilities().has_steady_rates {
            Timing::free(
                Profile {
                    mesh: &mesh,
                    n: coordinates.present,
                    values: point.as_slice(),
                },
                point.len(),
            )
        } else {
            Timing::forced(&varied, rough.period)?
        };
        let unscaled = Self {
            laws,
            weights: Vector::zeros(0),
            varied,
            coordinates,
            mesh,
            timing,
        };
        let first_param = point.len() - unscaled.varied.params.len();
        let mut directions = vec![unscaled.held(&point, hold)?];
        directions.extend((first_param + 1..point.len()).map(|index| unit(point.len(), index)));
        Ok(unscaled.moved_to(unscaled.mesh.clone(), 1, &point, &directions))
    }

    fn held(&self, point: &Vector, hold: Hold) -> Result<Vector, CycleFailure> {
        match hold {
            Hold::Value => Ok(unit(point.len(), point.len() - self.varied.params.len())),
            Hold::Amplitude => Ok(self.swing(point)),
            Hold::Variable(variable) => {
                let mut coordinates = self.coordinates.of_place().iter();
                let slot = coordinates.position(|coordinate| coordinate.variable == variable);
                Ok(unit(point.len(), slot.ok_or(CycleFailure::Singular)?))
            }
        }
    }

    /// A point and directions on another mesh, which holds this many of their turns, in units that
    /// suit the point.
    pub(super) fn moved_to(
        &self,
        mesh: Mesh,
        turns: usize,
        point: &Vector,
        directions: &[Vector],
    ) -> Guess {
        let n = self.coordinates.present;
        let varied = self.varied.near(&self.varied.values(point));
        let least_amplitude = match self.timing {
            Timing::Free { .. } => LEAST_AMPLITUDE,
            Timing::Forced { .. } => LEAST_FORCED_AMPLITUDE,
        };
        let coordinates =
            self.coordinates
                .fitted(&self.ranges(point), &varied.ranges, least_amplitude);
        let ratio = |slot: usize| self.coordinates.all[slot].unit / coordinates.all[slot].unit;
        let ratios: Vec<f64> = (0..n).map(ratio).collect();

        let source = |node: usize| {
            let (interval, place) = self.mesh.find(turns as f64 * mesh.node_phase(node));
            (interval, self.mesh.basis.values(place))
        };
        let sources: Vec<_> = (0..mesh.node_count()).map(source).collect();
        let moved = |vector: &Vector| {
            let mut unknowns = vec![0.0; sources.len() * n];
            for (node, (interval, factors)) in sources.iter().enumerate() {
                let place = &mut unknowns[node * n..][..n];
                self.profile(vector).combine(*interval, factors, place);
                for (along, ratio) in place.iter_mut().zip(&ratios) {
                    *along *= ratio;
                }
            }
            unknowns.push(vector[self.period_index()]);
            unknowns.extend(varied.unknowns(&self.varied.values(vector)));
            Vector::from_vec(unknowns)
        };
        let directions = directions.iter().map(moved).collect();
        let mut point = moved(point);
        point[sources.len() * n] += (turns as f64).ln();

        let timing = match self.timing {
            Timing::Free { .. } => Timing::free(
                Profile {
                    mesh: &mesh,
                    n,
                    values: point.as_slice(),
                },
                point.len(),
            ),
            Timing::Forced { .. } => self.timing.repeated(turns),
        };
        let node_weights = mesh.node_weights();
        let mut weights: Vec<f64> = node_weights
            .iter()
            .flat_map(|&weight| std::iter::repeat_n(weight, n))
            .collect();
        weights.resize(point.len(), 1.0);
        let equations = Self {
            laws: self.laws.clone(),
            weights: Vector::from_vec(weights),
            varied,
            coordinates,
            mesh,
            timing,
        };
        Guess {
            equations: Arc::new(equations),
            point,
            directions,
        }
    }

    /// Of each coordinate, over the nodes.
    fn ranges(&self, point: &Vector) -> Vec<Range> {
        let n = self.coordinates.present;
        let nodes = &point.as_slice()[..self.period_index()];
        let range = |slot: usize| range_of(nodes[slot..].iter().step_by(n).copied());
        (0..n).map(range).collect()
    }
}

fn first_mesh(rough: &Cycle, degree: usize) -> Mesh {
    let mut times = rough.times.to_vec();
    // A solver's samples can all but coincide, at an extremum or at a seam.
    times.dedup_by(|later, earlier| *later - *earlier < 1e-9 * rough.period);
    let factors_per_interval = (degree * rough.ranges.len()).pow(2);
    let most = (limits::CYCLE_FACTORS / factors_per_interval).clamp(1, limits::CYCLE_INTERVALS);
    let gaps = times.len() - 1;
    let count = gaps
        .div_ceil(degree)
        .clamp(1, (MOST_FIRST_NODES / degree).min(most));
    let start = |index: usize| times[index * gaps / count] / rough.period;
    Mesh {
        basis: Basis::of(degree),
        phases: (0..count).map(start).chain([1.0]).collect(),
        most,
    }
}

/// By straight lines between the samples.
fn places_at_nodes(rough: &Cycle, coordinates: &Coordinates, mesh: &Mesh) -> Vec<f64> {
    let states: Vec<&[f64]> = rough.states().collect();
    let mut places = Vec::new();
    for node in 0..mesh.node_count() {
        let time = mesh.node_phase(node) * rough.period;
        let after = rough
            .times
            .partition_point(|&known| known <= time)
            .clamp(1, states.len() - 1);
        let share = (time - rough.times[after - 1]) / (rough.times[after] - rough.times[after - 1]);
        for coordinate in coordinates.of_place() {
            let [from, to] =
                [after - 1, after].map(|index| coordinate.of(states[index][coordinate.variable]));
            places.push(from + share * (to - from));
        }
    }
    places
}
