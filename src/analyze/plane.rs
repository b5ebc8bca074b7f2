//! A flow seen in the plane of two variables: its direction field and nullclines.

use super::contour::{GRID, grid_line, zero_curves};
use super::field::{Field, Unrolled};
use super::{Point, Scale};
use crate::eval::{Evaluator, Function, LANES};
use crate::solve::Problem;

/// Two variables over a view. The others are held at their starts.
#[derive(Clone, Copy, Hash)]
pub struct Plane {
    pub axes: [usize; 2],
    pub view: [Scale; 2],
}

enum Factor {
    /// The variable of this axis: the nullcline is the other axis.
    Axis(usize),
    /// The factor's numerator, and the factor itself.
    Curve([Function; 2]),
}

/// Evaluates a function of time and the variables at points of a plane.
pub struct Probe {
    evaluator: Evaluator,
    axes: [usize; 2],
    inputs: Vec<f64>,
    outputs: Vec<f64>,
}

impl Probe {
    pub fn at(&mut self, point: Point) -> &[f64] {
        (self.inputs[1 + self.axes[0]], self.inputs[1 + self.axes[1]]) = (point[0], point[1]);
        self.evaluator.eval(&self.inputs, &mut self.outputs);
        &self.outputs
    }
}

impl Plane {
    pub fn probe(&self, problem: &Problem, function: &Function) -> Probe {
        let inputs = [&[0.0], problem.start()].concat();
        Probe {
            evaluator: function.evaluator(problem.values()),
            axes: self.axes,
            inputs,
            outputs: vec![0.0; function.output_count()],
        }
    }

    /// The whole state at a point of the plane.
    pub fn state(&self, problem: &Problem, point: Point) -> Vec<f64> {
        let mut state = problem.start().to_vec();
        (state[self.axes[0]], state[self.axes[1]]) = (point[0], point[1]);
        state
    }

    /// A point as shares of the view.
    pub fn shares(&self, point: Point) -> Point {
        [self.view[0].share(point[0]), self.view[1].share(point[1])]
    }

    /// The distance between two points, with the view as the unit square.
    pub fn distance(&self, a: Point, b: Point) -> f64 {
        let (a, b) = (self.shares(a), self.shares(b));
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    /// The chosen outputs of `function` at each point.
    fn evaluate<const N: usize>(
        &self,
        problem: &Problem,
        function: &Function,
        chosen: [usize; N],
        points: &[Point],
    ) -> Vec<[f64; N]> {
        let mut lanes = function.lanes(problem.values());
        let mut inputs: Vec<_> = [0.0].iter().chain(problem.start()).map(|&value| [value; LANES]).collect();
        let mut outputs = vec![[0.0; LANES]; function.output_count()];
        let mut values = Vec::with_capacity(points.len());
        for chunk in points.chunks(LANES) {
            for (lane, point) in chunk.iter().enumerate() {
                (inputs[1 + self.axes[0]][lane], inputs[1 + self.axes[1]][lane]) = (point[0], point[1]);
            }
            lanes.eval(&inputs, &mut outputs);
            values.extend((0..chunk.len()).map(|lane| chosen.map(|output| outputs[output][lane])));
        }
        values
    }

    /// Points of an even grid, each with the rates of the two variables there.
    pub fn directions(&self, problem: &Problem, columns: usize, rows: usize) -> Vec<(Point, Point)> {
        let centre = |axis: usize, index: usize, count: usize| self.view[axis].at((index as f64 + 0.5) / count as f64);
        let points: Vec<Point> =
            (0..rows * columns).map(|at| [centre(0, at % columns, columns), centre(1, at / columns, rows)]).collect();
        points.iter().copied().zip(self.evaluate(problem, &Field::of(problem).rates, self.axes, &points)).collect()
    }

    /// Where `variable` does not change. Each factor of its rate is traced apart, so that crossing branches stay whole.
    pub fn nullclines(&self, problem: &Problem, variable: usize) -> Vec<Vec<Point>> {
        let factors = problem.system.derived((variable, self.axes), |equations| {
            let mut unrolled = Unrolled::new(problem.model(), equations);
            let rate = unrolled.rates_at_rest()[variable];
            let graph = &mut unrolled.graph;
            let axes = self.axes.map(|axis| graph.input(1 + axis));
            let factors = graph.zero_factors(rate, &axes).into_iter().map(|factor| {
                match axes.iter().position(|&axis| axis == factor) {
                    Some(axis) => Factor::Axis(axis),
                    None => Factor::Curve([graph.numerator(factor), factor].map(|id| Function::new(graph, &[id]))),
                }
            });
            factors.collect::<Vec<Factor>>()
        });
        let lines = self.view.map(|scale| (0..GRID).map(|index| grid_line(scale, index)).collect::<Vec<f64>>());
        let grid: Vec<Point> = lines[1].iter().flat_map(|&y| lines[0].iter().map(move |&x| [x, y])).collect();
        let trace = |factor: &Factor| match factor {
            Factor::Axis(axis) if !self.view[*axis].part(-0.01, 1.01).contains(0.0) => Vec::new(),
            Factor::Axis(0) => vec![lines[1].iter().map(|&y| [0.0, y]).collect()],
            Factor::Axis(_) => vec![lines[0].iter().map(|&x| [x, 0.0]).collect()],
            Factor::Curve([numerator, whole]) => {
                let values = self.evaluate(problem, numerator, [0], &grid).into_flattened();
                let (mut numerator, mut whole) = (self.probe(problem, numerator), self.probe(problem, whole));
                let is_zero = |points: [Point; 3]| {
                    let [here, before, after] = points.map(|point| whole.at(point)[0].abs());
                    here <= 0.01 * before.max(after)
                };
                zero_curves(self.view, &values, |point| numerator.at(point)[0], is_zero)
            }
        };
        factors.iter().flat_map(trace).collect()
    }
}
