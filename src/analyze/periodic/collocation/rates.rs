//! The velocity of a place as the phase advances, and its derivatives by the unknowns, at one period
//! and one set of parameters.

use super::coordinates::{Bound, Coordinates};
use super::laws::{Laws, Leaf};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::Varied;
use crate::eval::Evaluator;

/// Ties and totals are differentiated by a difference over this share of a parameter's unit.
const DIFFERENCE_STEP: f64 = 1e-5;

pub struct Rates<'a> {
    laws: &'a Laws,
    coordinates: &'a Coordinates,
    pub period: f64,
    bound: Bound,
    /// For each free parameter, the same a little below and above.
    beside: Vec<[Bound; 2]>,
    /// For each moving parameter, how far it moves with a unit of each free one.
    drifts: Vec<Vec<f64>>,
    plain: Evaluator,
    with_derivatives: Evaluator,
    /// The coordinate of each variable that has one.
    slots: Vec<Option<usize>>,
    /// Of the laws.
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    /// For each coordinate, the factor from its law to its velocity, and from a change in it to
    /// one in its variable.
    from_law: Vec<f64>,
    to_variable: Vec<f64>,
    /// After [`Self::linearize`], a row for each coordinate. Its columns are the coordinates, the
    /// logarithm of the period, and the free parameters. The last row is for a variable.
    jacobian: Vec<f64>,
    /// The same by the lagged values.
    by_lagged: Vec<f64>,
}

impl<'a> Rates<'a> {
    pub fn new(
        varied: &Varied,
        laws: &'a Laws,
        coordinates: &'a Coordinates,
        period: f64,
        values: &[f64],
    ) -> Result<Self, CycleFailure> {
        let bound = Bound::new(varied, coordinates, values)?;
        let mut beside = Vec::new();
        for index in 0..values.len() {
            let moved = |side: f64| {
                let mut values = values.to_vec();
                values[index] += side * DIFFERENCE_STEP * varied.unit(index);
                Bound::new(varied, coordinates, &values)
            };
            beside.push([moved(-1.0)?, moved(1.0)?]);
        }
        let drift = |param: usize, index: usize| {
            if param == varied.params[index].0 {
                return varied.unit(index);
            }
            let [below, above] = &beside[index];
            (above.problem.values()[param] - below.problem.values()[param])
                / (2.0 * DIFFERENCE_STEP)
        };
        let drifts_of =
            |&param: &usize| (0..values.len()).map(|index| drift(param, index)).collect();

        let n = laws.is_per_head.len();
        let count = coordinates.all.len();
        let mut slots = vec![None; n];
        for (slot, coordinate) in coordinates.all.iter().enumerate() {
            slots[coordinate.variable] = Some(slot);
        }
        Ok(Self {
            laws,
            coordinates,
            period,
            drifts: laws.moving.iter().map(drifts_of).collect(),
            plain: laws.plain.evaluator(bound.problem.values()),
            with_derivatives: laws.with_derivatives.evaluator(bound.problem.values()),
            bound,
            beside,
            slots,
            inputs: vec![0.0; 1 + n + 2 * laws.lags.len()],
            outputs: vec![0.0; n + laws.entries.len()],
            from_law: vec![0.0; count],
            to_variable: vec![0.0; count],
            jacobian: vec![0.0; (count + 1) * (count + 1 + values.len())],
            by_lagged: vec![0.0; count * laws.lags.len()],
        })
    }

    /// Of all parameters.
    pub fn values(&self) -> &[f64] {
        self.bound.problem.values()
    }

    /// What the laws take at a place, with the lagged values as they were last set.
    pub fn inputs_at(&mut self, phase: f64, place: &[f64]) -> &[f64] {
        self.state(place);
        self.inputs[0] = phase * self.period;
        &self.inputs
    }

    /// A lagged value, and its slope in time.
    pub fn set_lagged(&mut self, index: usize, value: f64, slope: f64) {
        let place = 1 + self.slots.len() + index;
        self.inputs[place] = value;
        self.inputs[place + self.laws.lags.len()] = slope;
    }

    /// The variables at a place.
    pub fn state(&mut self, place: &[f64]) -> &[f64] {
        let state = &mut self.inputs[1..=self.slots.len()];
        for (coordinate, &along) in self.coordinates.all.iter().zip(place) {
            state[coordinate.variable] = coordinate.value(along);
        }
        for (index, total) in self.bound.totals.all().iter().enumerate() {
            state[total.pivot] = self.bound.pivot(index, state);
        }
        state
    }

    pub fn velocity(&mut self, phase: f64, place: &[f64], velocity: &mut [f64]) {
        self.prepare(phase, place);
        self.plain.eval(&self.inputs, &mut self.outputs);
        self.read_velocity(velocity);
    }

    /// [`Self::velocity`], after which [`Self::row`] has its derivatives.
    pub fn linearize(&mut self, phase: f64, place: &[f64], velocity: &mut [f64]) {
        self.prepare(phase, place);
        self.with_derivatives.eval(&self.inputs, &mut self.outputs);
        self.read_velocity(velocity);

        let count = self.coordinates.all.len();
        let width = self.width();
        self.jacobian.fill(0.0);
        self.by_lagged.fill(0.0);
        for (slot, coordinate) in self.coordinates.all.iter().enumerate() {
            let law = self.outputs[coordinate.variable];
            if self.laws.is_per_head[coordinate.variable] && !coordinate.is_logarithmic {
                self.jacobian[slot * width + slot] = self.period * law;
            }
            self.jacobian[slot * width + count] = self.from_law[slot] * law;
        }

        let first = self.slots.len();
        for (index, &(variable, leaf)) in self.laws.entries.iter().enumerate() {
            // An absent population has no slope but its own growth, even if its law has a pole.
            let Some(slot) = self.slots[variable].filter(|&slot| self.from_law[slot] != 0.0) else {
                continue;
            };
            let slope = self.from_law[slot] * self.outputs[first + index];
            let row = slot * width;
            match leaf {
                Leaf::Period => self.jacobian[row + count] += slope,
                Leaf::Variable(other) => self.add_by_variable(row, other, slope),
                Leaf::Lagged(index) => self.by_lagged[slot * self.laws.lags.len() + index] = slope,
                Leaf::Param(moving) => {
                    for (index, drift) in self.drifts[moving].iter().enumerate() {
                        self.jacobian[row + count + 1 + index] += slope * drift;
                    }
                }
            }
        }
    }

    /// The derivatives of one coordinate's velocity: by all coordinates, and by the logarithm of the
    /// period and the free parameters.
    pub fn row(&self, slot: usize) -> (&[f64], &[f64]) {
        let width = self.width();
        self.jacobian[slot * width..][..width].split_at(self.coordinates.all.len())
    }

    /// The same by the lagged values.
    pub fn by_lagged(&self, slot: usize) -> &[f64] {
        let count = self.laws.lags.len();
        &self.by_lagged[slot * count..][..count]
    }

    /// A variable at a place, and its derivatives in the form of [`Self::row`].
    pub fn linearize_variable(
        &mut self,
        variable: usize,
        place: &[f64],
    ) -> (f64, (&[f64], &[f64])) {
        self.prepare(0.0, place);
        let last = self.coordinates.all.len();
        let row = last * self.width();
        self.jacobian[row..].fill(0.0);
        self.add_by_variable(row, variable, 1.0);
        (self.inputs[1 + variable], self.row(last))
    }

    fn width(&self) -> usize {
        self.coordinates.all.len() + 1 + self.beside.len()
    }

    fn prepare(&mut self, phase: f64, place: &[f64]) {
        self.inputs_at(phase, place);
        for (slot, coordinate) in self.coordinates.all.iter().enumerate() {
            let x = self.inputs[1 + coordinate.variable];
            self.from_law[slot] = self.period / coordinate.unit;
            self.to_variable[slot] = coordinate.unit;
            if coordinate.is_logarithmic {
                self.to_variable[slot] *= x;
            } else if self.laws.is_per_head[coordinate.variable] {
                self.from_law[slot] *= x;
            }
        }
    }

    fn read_velocity(&self, velocity: &mut [f64]) {
        for (slot, velocity) in velocity.iter_mut().enumerate() {
            *velocity = self.from_law[slot] * self.outputs[self.coordinates.all[slot].variable];
        }
    }

    /// Adds a slope by a variable to the row that starts at `row`, as slopes by all that moves it.
    #[inline]
    fn add_by_variable(&mut self, row: usize, variable: usize, slope: f64) {
        match self.slots[variable] {
            Some(column) => self.jacobian[row + column] += slope * self.to_variable[column],
            None => self.add_through_pivot(row, variable, slope),
        }
    }

    fn add_through_pivot(&mut self, row: usize, pivot: usize, slope: f64) {
        let totals = self.bound.totals.all();
        let Some(total) = totals.iter().position(|total| total.pivot == pivot) else {
            return;
        };
        for &(variable, weight) in &totals[total].others {
            if let Some(column) = self.slots[variable] {
                self.jacobian[row + column] -= slope * weight * self.to_variable[column];
            }
        }
        let state = &self.inputs[1..];
        let first = row + self.coordinates.all.len() + 1;
        for (index, [below, above]) in self.beside.iter().enumerate() {
            let change = above.pivot(total, state) - below.pivot(total, state);
            self.jacobian[first + index] += slope * change / (2.0 * DIFFERENCE_STEP);
        }
    }
}
