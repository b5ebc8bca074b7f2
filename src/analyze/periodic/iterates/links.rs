//! The equations of a ring: the gap between each point and the step from the one before.

use nalgebra::DMatrix;

use super::Iterates;
use super::step::{Image, Step, Stepping};
use crate::analyze::algebra::{Vector, all_finite};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::Linearized;
use crate::analyze::periodic::collocation::coordinates::{Bound, Coordinate};
use crate::analyze::periodic::cyclic::Cyclic;
use crate::analyze::tolerance::NOISE_MARGIN;

/// A parameter is moved by this share of its unit or its value. A solver's error then spoils the
/// difference about as little as the curvature does.
const DIFFERENCE_STEP: f64 = 2e-6;
/// Over so short a way, slopes that differ by this share show a singularity.
const UNLIKE: f64 = 0.005;
const GRAZES: CycleFailure =
    CycleFailure::Unsupported("the cycle is about to gain or lose an event");

/// The step and the totals at one set of parameters.
pub struct Stage {
    pub step: Step,
    pub bound: Bound,
}

struct Factors {
    ring: Cyclic,
    count: usize,
}

impl Linearized for Factors {
    fn solve(&self, right: &Vector) -> Vector {
        let mut solution = right.clone();
        self.ring.solve(self.count, solution.as_mut_slice());
        solution
    }
}

impl Iterates {
    pub(super) fn stage(&self, values: &[f64]) -> Result<Stage, CycleFailure> {
        Ok(Stage {
            step: Step::new(self.varied.problem_at(values), &self.stepping)?,
            bound: Bound::new(&self.balanced, &self.coordinates, values)?,
        })
    }

    /// The variables at a place.
    pub(super) fn state(&self, bound: &Bound, place: &[f64]) -> Vec<f64> {
        let mut state = vec![0.0; self.varied.ranges.len()];
        for (coordinate, &along) in self.coordinates.all.iter().zip(place) {
            state[coordinate.variable] = coordinate.value(along);
        }
        for (index, total) in bound.totals.all().iter().enumerate() {
            state[total.pivot] = bound.pivot(index, &state);
        }
        state
    }

    pub(super) fn gaps(&self, point: &Vector) -> Result<Vector, CycleFailure> {
        let mut stage = self.stage(&self.varied.values(point))?;
        let mut gaps = Vec::with_capacity(point.len());
        for index in 0..self.count {
            let state = self.state(&stage.bound, self.place(point, index));
            let next = stage.step.next(index, &state)?;
            self.add_gap(self.place(point, index + 1), &next, &mut gaps)?;
        }
        gaps.resize(point.len(), 0.0);
        Ok(Vector::from_vec(gaps))
    }

    fn add_gap(
        &self,
        place: &[f64],
        next: &[f64],
        gaps: &mut Vec<f64>,
    ) -> Result<(), CycleFailure> {
        for (coordinate, along) in self.coordinates.all.iter().zip(place) {
            let value = next[coordinate.variable];
            if coordinate.is_logarithmic && value < f64::MIN_POSITIVE {
                return Err(CycleFailure::Unsupported(
                    "a variable falls to zero, or below the smallest number",
                ));
            }
            gaps.push(along - coordinate.of(value));
        }
        Ok(())
    }

    pub(super) fn factor(
        &self,
        point: &Vector,
        rows: &[Vector],
    ) -> Result<(Vector, Box<dyn Linearized>), CycleFailure> {
        if matches!(self.stepping, Stepping::Return { .. }) {
            self.check_events(point)?;
        }
        let n = self.coordinates.present;
        let values = self.varied.values(point);
        let absent = self.absent();
        let mut stage = self.stage(&values)?;
        let beside = (0..values.len()).map(|param| self.beside(&values, param, 1.0));
        let mut beside = beside.collect::<Result<Vec<_>, _>>()?;

        let mut gaps = Vec::with_capacity(point.len());
        let mut links = Vec::with_capacity(self.count * n * (n + values.len()));
        for index in 0..self.count {
            let place = self.place(point, index);
            let state = self.state(&stage.bound, place);
            let image = stage.step.image(index, &state, &absent, None)?;
            self.add_gap(self.place(point, index + 1), &image.state, &mut gaps)?;

            let mut by_params = Vec::new();
            for (other, distance) in &mut beside {
                let direct = stage
                    .step
                    .shift_to(&mut other.step, index, &state, &image.state)?;
                let moved = Vector::from_vec(self.state(&other.bound, place));
                let by_pivots = &image.jacobian * (moved - Vector::from_column_slice(&state));
                by_params.push((Vector::from_vec(direct) + by_pivots) / *distance);
            }
            let by_place = self.slopes(&stage.bound, &state, &image);
            for (row, coordinate) in self.coordinates.of_place().iter().enumerate() {
                let size = size_at(coordinate, &image.state);
                links.extend(by_place.row(row).iter());
                links.extend(by_params.iter().map(|by| by[coordinate.variable] / size));
            }
        }
        if !all_finite(&links) {
            return Err(CycleFailure::NotFinite);
        }

        let rows = rows.iter().map(|row| row.as_slice().to_vec()).collect();
        let factors = Factors {
            ring: Cyclic::factor(n, self.count, &links, rows).ok_or(CycleFailure::Singular)?,
            count: self.count,
        };
        gaps.resize(point.len(), 0.0);
        Ok((Vector::from_vec(gaps), Box::new(factors)))
    }

    /// Where an orbit only grazes its event, the step has a square root's singularity, toward which a
    /// family would creep without end. It shows as unlike slopes on the two sides of a parameter.
    fn check_events(&self, point: &Vector) -> Result<(), CycleFailure> {
        let values = self.varied.values(point);
        let mut stages = [
            self.beside(&values, 0, -1.0)?.0,
            self.stage(&values)?,
            self.beside(&values, 0, 1.0)?.0,
        ];
        for index in 0..self.count {
            let state = self.state(&stages[1].bound, self.place(point, index));
            let mut next = |side: usize| stages[side].step.next(index, &state);
            let middle = next(1)?;
            let [below, above] = [next(0).or(Err(GRAZES))?, next(2).or(Err(GRAZES))?];
            for coordinate in self.coordinates.of_place() {
                let [below, middle, above] = [&below, &middle, &above]
                    .map(|state| coordinate.of(state[coordinate.variable]));
                let bend = (above - 2.0 * middle + below).abs();
                if bend
                    > UNLIKE * (above - below).abs() + NOISE_MARGIN * self.varied.problem.tolerance
                {
                    return Err(GRAZES);
                }
            }
        }
        Ok(())
    }

    /// The stage with one parameter moved a little to this side, and by how many of its units.
    fn beside(
        &self,
        values: &[f64],
        param: usize,
        side: f64,
    ) -> Result<(Stage, f64), CycleFailure> {
        let unit = self.varied.unit(param);
        let mut moved = values.to_vec();
        moved[param] += side * DIFFERENCE_STEP * unit.max(values[param].abs());
        Ok((self.stage(&moved)?, (moved[param] - values[param]) / unit))
    }

    /// The Jacobian of the step from `state` by the coordinates of a place.
    pub(super) fn slopes(&self, bound: &Bound, state: &[f64], image: &Image) -> DMatrix<f64> {
        let all = self.coordinates.of_place();
        let reduced = bound
            .totals
            .reduce(|row, column| image.jacobian[(row, column)]);
        let free = bound.totals.free();
        let rank = |slot: usize| free.partition_point(|&other| other < all[slot].variable);
        DMatrix::from_fn(all.len(), all.len(), |row, column| {
            let slope = reduced[(rank(row), rank(column))];
            slope * size_at(&all[column], state) / size_at(&all[row], &image.state)
        })
    }
}

/// How far its variable moves with a unit of the coordinate.
fn size_at(coordinate: &Coordinate, state: &[f64]) -> f64 {
    if coordinate.is_logarithmic {
        coordinate.unit * state[coordinate.variable]
    } else {
        coordinate.unit
    }
}
