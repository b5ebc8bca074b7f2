//! A flow seen in the plane of two variables: its rates at points of the plane, and its direction
//! field. `nullclines` finds where one rate is zero.

mod nullclines;

use super::field::Field;
use super::totals::{Slice, Totals};
use super::{Point, Scale};
use crate::eval::{Evaluator, Function, LANES};
use crate::solve::Problem;

/// Two variables over a view. The others keep the conserved totals, or else are held at their
/// starts.
#[derive(Clone, Copy, Hash)]
pub struct Plane {
    pub axes: [usize; 2],
    pub view: [Scale; 2],
}

/// Evaluates a function of time and the variables at points of a plane.
pub struct Probe {
    evaluator: Evaluator,
    slice: Slice,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
}

impl Probe {
    pub fn at(&mut self, point: Point) -> &[f64] {
        for (variable, value) in self.slice.moved(&point) {
            self.inputs[1 + variable] = value;
        }
        self.evaluator.eval(&self.inputs, &mut self.outputs);
        &self.outputs
    }
}

impl Plane {
    pub fn probe(&self, problem: &Problem, function: &Function) -> Probe {
        let slice = self.slice(problem);
        Probe {
            evaluator: function.evaluator(problem.values()),
            inputs: [&[0.0], slice.origin()].concat(),
            outputs: vec![0.0; function.output_count()],
            slice,
        }
    }

    /// The whole state at a point of the plane.
    pub fn state(&self, problem: &Problem, point: Point) -> Vec<f64> {
        self.slice(problem).state(&point)
    }

    /// A point as shares of the view.
    pub fn shares(&self, point: Point) -> Point {
        [self.view[0].share(point[0]), self.view[1].share(point[1])]
    }

    /// The distance between two points, with the view as the unit square.
    pub fn distance(&self, a: Point, b: Point) -> f64 {
        let [ax, ay] = self.shares(a);
        let [bx, by] = self.shares(b);
        (ax - bx).hypot(ay - by)
    }

    /// Points of an even grid, each with the rates of the two variables there.
    pub fn directions(
        &self,
        problem: &Problem,
        columns: usize,
        rows: usize,
    ) -> Vec<(Point, Point)> {
        let centre = |axis: usize, index: usize, count: usize| {
            self.view[axis].at((index as f64 + 0.5) / count as f64)
        };
        let mut points = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            for column in 0..columns {
                points.push([centre(0, column, columns), centre(1, row, rows)]);
            }
        }
        let rates = self.evaluate(problem, &Field::of(problem).rates, self.axes, &points);
        points.into_iter().zip(rates).collect()
    }

    fn slice(&self, problem: &Problem) -> Slice {
        Slice::new(&Totals::of(problem), problem.start(), &self.axes)
    }

    /// The chosen outputs of `function` at each point, in vector lanes.
    fn evaluate<const N: usize>(
        &self,
        problem: &Problem,
        function: &Function,
        chosen: [usize; N],
        points: &[Point],
    ) -> Vec<[f64; N]> {
        let mut lanes = function.lanes(problem.values());
        let slice = self.slice(problem);
        let mut inputs = vec![[0.0; LANES]];
        inputs.extend(slice.origin().iter().map(|&value| [value; LANES]));
        let mut outputs = vec![[0.0; LANES]; function.output_count()];

        let mut values = Vec::with_capacity(points.len());
        for chunk in points.chunks(LANES) {
            for (lane, point) in chunk.iter().enumerate() {
                for (variable, value) in slice.moved(point) {
                    inputs[1 + variable][lane] = value;
                }
            }
            lanes.eval(&inputs, &mut outputs);
            values.extend((0..chunk.len()).map(|lane| chosen.map(|output| outputs[output][lane])));
        }
        values
    }
}
