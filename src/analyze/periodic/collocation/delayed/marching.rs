//! The factored Jacobian of a delay equation's collocation equations.
//!
//! The intervals are solved in turn, as by the method of steps. Only the unknowns that are read
//! before their interval is reached are *kept* for a dense matrix: the history, the period and the
//! parameters. So the cost is linear in the number of loops of a cycle.
//!
//! Marching loses digits where offsets grow. An unknown that has grown too sensitive is therefore
//! kept too, which starts afresh from there, as multiple shooting does.

use nalgebra::DMatrix;

use super::step::Step;
use crate::analyze::algebra::{Vector, subtract_multiple};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::Linearized;
use crate::solve::Lu;

/// A solution keeps about ten digits.
const MOST_SENSITIVITY: f64 = 1e5;
/// A dense matrix of this size takes a good part of a second.
const MOST_KEPT: usize = 1200;

pub struct Marching {
    /// The number of coordinates, and of the unknowns at all nodes.
    n: usize,
    at_nodes: usize,
    steps: Vec<Step>,
    /// The equations that span the whole turn.
    rows: Vec<Vector>,
    /// The kept unknowns, of which the further ones come first.
    kept: Vec<usize>,
    /// For each unknown, its place among those.
    places: Vec<Option<usize>>,
    /// How the defects of [`Self::go_round`] change with the kept unknowns.
    dense: Lu<f64>,
}

impl Marching {
    /// There are as many `rows` as further unknowns.
    pub fn factor(n: usize, steps: Vec<Step>, rows: Vec<Vector>) -> Result<Self, CycleFailure> {
        let length = rows[0].len();
        let mut marching = Self {
            n,
            at_nodes: length - rows.len(),
            steps: Vec::new(),
            rows,
            kept: Vec::new(),
            places: vec![None; length],
            dense: Lu::new(0),
        };
        for unknown in marching.at_nodes..length {
            marching.keep(unknown);
        }

        // How each unknown that has been reached changes with those that were kept by then.
        let mut responses = vec![Vec::new(); length];
        for (index, step) in steps.iter().enumerate() {
            marching.respond(index, step, &mut responses);
            if marching.kept.len() > MOST_KEPT {
                let reason = "the lags span more of the cycle than can be solved for at once";
                return Err(CycleFailure::Unsupported(reason));
            }
        }
        marching.steps = steps;
        marching.close(responses)?;
        Ok(marching)
    }

    /// The last node is the first again.
    fn wrapped(&self, unknown: usize) -> usize {
        unknown.checked_sub(self.at_nodes).unwrap_or(unknown)
    }

    /// The unknowns at a step's later nodes.
    fn later(&self, index: usize, step: &Step) -> impl Iterator<Item = usize> + use<> {
        let first = index * step.size() + self.n;
        let at_nodes = self.at_nodes;
        (first..first + step.size()).map(move |unknown| unknown % at_nodes)
    }

    fn keep(&mut self, unknown: usize) {
        if self.places[unknown].is_none() {
            self.places[unknown] = Some(self.kept.len());
            self.kept.push(unknown);
        }
    }

    /// Fills in the responses of one step's later nodes.
    fn respond(&mut self, index: usize, step: &Step, responses: &mut [Vec<f64>]) {
        for term in &step.terms {
            let unknown = self.wrapped(term.unknown as usize);
            if responses[unknown].is_empty() {
                self.keep(unknown);
            }
        }

        let width = self.kept.len();
        let mut rights = DMatrix::zeros(width, step.size());
        let by_extra = step.by_extra.transpose();
        rights.rows_mut(0, self.rows.len()).copy_from(&by_extra);
        for term in &step.terms {
            let right = &mut rights.as_mut_slice()[term.equation * width..][..width];
            let unknown = self.wrapped(term.unknown as usize);
            self.add_response(right, term.factor, unknown, responses);
        }

        let solved = step.solve_rows(&rights);
        let solved = solved.as_slice().chunks_exact(width);
        for (unknown, response) in self.later(index, step).zip(solved) {
            if response.iter().any(|entry| entry.abs() > MOST_SENSITIVITY) {
                self.keep(unknown);
            }
            responses[unknown] = response.to_vec();
        }
    }

    /// Adds a multiple of an unknown to a combination of the kept ones.
    fn add_response(&self, sum: &mut [f64], factor: f64, unknown: usize, responses: &[Vec<f64>]) {
        match self.places[unknown] {
            Some(place) => sum[place] += factor,
            None => subtract_multiple(sum, -factor, &responses[unknown]),
        }
    }

    /// Factors the equations for the kept unknowns.
    fn close(&mut self, mut responses: Vec<Vec<f64>>) -> Result<(), CycleFailure> {
        let size = self.kept.len();
        let mut matrix = Vec::with_capacity(size);
        for row in &self.rows {
            let mut sum = vec![0.0; size];
            for (unknown, &factor) in row.iter().enumerate() {
                self.add_response(&mut sum, factor, unknown, &responses);
            }
            matrix.push(sum);
        }
        for (place, &unknown) in self.kept.iter().enumerate().skip(self.rows.len()) {
            let mut response = std::mem::take(&mut responses[unknown]);
            response.resize(size, 0.0);
            response[place] -= 1.0;
            matrix.push(response);
        }

        self.dense = Lu::new(size);
        if self.dense.factor(|row, column| matrix[row][column]) {
            Ok(())
        } else {
            Err(CycleFailure::Singular)
        }
    }

    /// Fills in the unknowns that are not kept. The defects are by how much the rows are missed,
    /// and then by how much each kept node differs from what its interval gives.
    fn go_round(&self, right: &Vector, values: &mut Vector) -> Vec<f64> {
        let mut defects = vec![0.0; self.kept.len()];
        let size = self.at_nodes / self.steps.len();
        let [mut local, mut later] = [(); 2].map(|()| vec![0.0; size]);
        for (index, step) in self.steps.iter().enumerate() {
            local.copy_from_slice(&right.as_slice()[index * size..][..size]);
            for (extra, column) in step.by_extra.column_iter().enumerate() {
                subtract_multiple(
                    &mut local,
                    -values[self.at_nodes + extra],
                    column.as_slice(),
                );
            }
            let known = |unknown: isize| values[self.wrapped(unknown as usize)];
            step.solve(&mut local, known, &mut later);
            for (unknown, &value) in self.later(index, step).zip(&later) {
                match self.places[unknown] {
                    Some(place) => defects[place] = value - values[unknown],
                    None => values[unknown] = value,
                }
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            defects[index] = row.dot(values) - right[self.at_nodes + index];
        }
        defects
    }
}

impl Linearized for Marching {
    fn solve(&self, right: &Vector) -> Vector {
        let mut values = Vector::zeros(right.len());
        let mut defects = self.go_round(right, &mut values);
        self.dense.solve(&mut defects);
        for (&unknown, defect) in self.kept.iter().zip(defects) {
            values[unknown] = -defect;
        }
        self.go_round(right, &mut values);
        values
    }
}
