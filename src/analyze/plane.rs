//! A flow seen in the plane of two variables: its direction field and nullclines.

use super::contour::{Surface, grid_lines, zero_curves};
use super::field::{Field, Unrolled};
use super::totals::{Slice, Totals};
use super::{Point, Scale};
use crate::eval::{Evaluator, Function, Graph, Id, LANES};
use crate::solve::Problem;

/// Two variables over a view. The others keep the conserved totals, or else are held at their starts.
#[derive(Clone, Copy, Hash)]
pub struct Plane {
    pub axes: [usize; 2],
    pub view: [Scale; 2],
}

/// A rate, and the factors that make it zero.
struct Factored {
    rate: Function,
    factors: Vec<Factor>,
}

enum Factor {
    /// The variable of this axis: the nullcline is the other axis.
    Axis(usize),
    Curve(Curve<Function>),
}

struct Curve<F> {
    factor: F,
    /// The factor's numerator, which has its zeros but not its poles.
    numerator: F,
    gradient: F,
    rounding: F,
}

impl Factor {
    fn new(graph: &mut Graph, factor: Id, axes: [Id; 2]) -> Self {
        if let Some(axis) = axes.iter().position(|&axis| axis == factor) {
            return Factor::Axis(axis);
        }
        let numerator = graph.numerator(factor);
        let gradient = graph.jacobian(&[numerator], &axes);
        let rounding = graph.rounding_errors(&[numerator], &axes.map(|axis| (axis, Id::ZERO)));
        Factor::Curve(Curve {
            factor: Function::new(graph, &[factor]),
            numerator: Function::new(graph, &[numerator]),
            gradient: Function::new(graph, &gradient),
            rounding: Function::new(graph, &rounding),
        })
    }
}

struct Tracer {
    curve: Curve<Probe>,
    rate: Probe,
}

impl Surface for Tracer {
    fn value(&mut self, point: Point) -> f64 {
        self.curve.numerator.at(point)[0]
    }

    fn slope(&mut self, point: Point, axis: usize) -> f64 {
        self.curve.gradient.at(point)[axis]
    }

    fn rounding(&mut self, point: Point) -> f64 {
        self.curve.rounding.at(point)[0]
    }

    fn is_zero(&mut self, point: Point, ends: [Point; 2]) -> bool {
        /// Beside its size at the grid points, a factor is smaller than this at a zero.
        const RESIDUAL: f64 = 0.01;
        /// Ten times the error in the point.
        const APPROACH: f64 = 1e-5;
        let [here, before, after] =
            [point, ends[0], ends[1]].map(|point| self.curve.factor.at(point)[0].abs());
        here <= RESIDUAL * before.max(after) && self.rate.shrinks_toward(point, ends, APPROACH)
    }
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
        self.slice
            .moved(&point)
            .for_each(|(variable, value)| self.inputs[1 + variable] = value);
        self.evaluator.eval(&self.inputs, &mut self.outputs);
        &self.outputs
    }

    /// Whether the function falls off from one of `ends` to within this share of the way from `point`.
    /// It does not where the zero of one factor meets the pole of another.
    fn shrinks_toward(&mut self, point: Point, ends: [Point; 2], share: f64) -> bool {
        ends.into_iter().any(|end| {
            let near = [0, 1].map(|axis| point[axis] + share * (end[axis] - point[axis]));
            self.at(near)[0].abs() <= self.at(end)[0].abs() / 2.0
        })
    }
}

impl Plane {
    fn slice(&self, problem: &Problem) -> Slice {
        Slice::new(&Totals::of(problem), problem.start(), &self.axes)
    }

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
        let slice = self.slice(problem);
        let mut inputs: Vec<_> = [0.0]
            .iter()
            .chain(slice.origin())
            .map(|&value| [value; LANES])
            .collect();
        let mut outputs = vec![[0.0; LANES]; function.output_count()];
        let mut values = Vec::with_capacity(points.len());
        for chunk in points.chunks(LANES) {
            for (lane, point) in chunk.iter().enumerate() {
                slice
                    .moved(point)
                    .for_each(|(variable, value)| inputs[1 + variable][lane] = value);
            }
            lanes.eval(&inputs, &mut outputs);
            values.extend((0..chunk.len()).map(|lane| chosen.map(|output| outputs[output][lane])));
        }
        values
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
        let points: Vec<Point> = (0..rows * columns)
            .map(|at| {
                [
                    centre(0, at % columns, columns),
                    centre(1, at / columns, rows),
                ]
            })
            .collect();
        points
            .iter()
            .copied()
            .zip(self.evaluate(problem, &Field::of(problem).rates, self.axes, &points))
            .collect()
    }

    /// Where `variable` does not change. Each factor of its rate is traced apart, so that crossing branches stay whole.
    pub fn nullclines(&self, problem: &Problem, variable: usize) -> Vec<Vec<Point>> {
        let factored = problem.system.derived((variable, self.axes), |equations| {
            let mut unrolled = Unrolled::new(problem.model(), equations);
            let rate = unrolled.rates_at_rest()[variable];
            let graph = &mut unrolled.graph;
            let axes = self.axes.map(|axis| graph.input(1 + axis));
            let factors = graph
                .zero_factors(rate, &axes)
                .into_iter()
                .map(|factor| Factor::new(graph, factor, axes));
            Factored {
                factors: factors.collect(),
                rate: Function::new(graph, &[rate]),
            }
        });
        let lines = grid_lines(self.view);
        let grid: Vec<Point> = lines[1]
            .iter()
            .flat_map(|&y| lines[0].iter().map(move |&x| [x, y]))
            .collect();
        let probe = |function| self.probe(problem, function);
        let mut curves = Vec::new();
        for factor in &factored.factors {
            match factor {
                Factor::Axis(axis) => {
                    curves.extend(self.zero_line(*axis, &lines, probe(&factored.rate)))
                }
                Factor::Curve(Curve {
                    factor,
                    numerator,
                    gradient,
                    rounding,
                }) => {
                    let values = self
                        .evaluate(problem, numerator, [0], &grid)
                        .into_flattened();
                    let [factor, numerator, gradient, rounding] =
                        [factor, numerator, gradient, rounding].map(probe);
                    let curve = Curve {
                        factor,
                        numerator,
                        gradient,
                        rounding,
                    };
                    curves.extend(zero_curves(
                        &lines,
                        &values,
                        &mut Tracer {
                            curve,
                            rate: probe(&factored.rate),
                        },
                    ));
                }
            }
        }
        curves
    }

    /// The stretches of the line where the variable of `axis` is zero, and `rate` is too.
    fn zero_line(&self, axis: usize, lines: &[Vec<f64>; 2], mut rate: Probe) -> Vec<Vec<Point>> {
        /// Zero is exact, so it can be approached far more closely than any half-saturation constant.
        const APPROACH: f64 = 1e-60;
        if !self.view[axis].part(-0.01, 1.01).contains(0.0) {
            return Vec::new();
        }
        let cell = lines[axis][1] - lines[axis][0];
        let place = |own: f64, other: f64| {
            if axis == 0 {
                [own, other]
            } else {
                [other, own]
            }
        };
        let is_broken = |&other: &f64| {
            !rate.shrinks_toward(
                place(0.0, other),
                [place(-cell, other), place(cell, other)],
                APPROACH,
            )
        };
        let stretches = lines[1 - axis]
            .split(is_broken)
            .filter(|stretch| stretch.len() > 1);
        stretches
            .map(|stretch| stretch.iter().map(|&other| place(0.0, other)).collect())
            .collect()
    }
}
