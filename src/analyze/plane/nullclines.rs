//! The curves of a plane on which one variable does not change.
//!
//! The rate is factored, and each factor is traced apart by `contour`, so that branches which cross
//! stay whole. It is the factor's numerator that is traced, since a sign also changes at a pole.

use super::{Plane, Probe};
use crate::analyze::Point;
use crate::analyze::contour::{Surface, grid_lines, zero_curves};
use crate::analyze::field::Unrolled;
use crate::eval::{Function, Graph, Id};
use crate::solve::Problem;

/// A rate, and the factors that make it zero.
struct Factored {
    rate: Function,
    factors: Vec<Factor>,
}

enum Factor {
    /// The variable of this axis: the nullcline is the other axis.
    Axis(usize),
    Formula(Formula),
}

struct Formula {
    factor: Function,
    /// It has the factor's zeros but not its poles.
    numerator: Function,
    /// These two are the numerator's.
    gradient: Function,
    rounding: Function,
}

impl Factored {
    fn new(mut unrolled: Unrolled, variable: usize, axes: [usize; 2]) -> Self {
        let rate = unrolled.rates_at_rest()[variable];
        let graph = &mut unrolled.graph;
        let axes = axes.map(|axis| graph.input(1 + axis));
        let mut factors = Vec::new();
        for factor in graph.zero_factors(rate, &axes) {
            factors.push(Factor::new(graph, factor, axes));
        }
        Self {
            rate: Function::new(graph, &[rate]),
            factors,
        }
    }
}

impl Factor {
    fn new(graph: &mut Graph, factor: Id, axes: [Id; 2]) -> Self {
        if let Some(axis) = axes.iter().position(|&axis| axis == factor) {
            return Self::Axis(axis);
        }
        let numerator = graph.numerator(factor);
        let gradient = graph.jacobian(&[numerator], &axes);
        let rounding = graph.rounding_errors(&[numerator], &axes.map(|axis| (axis, Id::ZERO)));
        Self::Formula(Formula {
            factor: Function::new(graph, &[factor]),
            numerator: Function::new(graph, &[numerator]),
            gradient: Function::new(graph, &gradient),
            rounding: Function::new(graph, &rounding),
        })
    }
}

impl Plane {
    /// Where `variable` does not change.
    pub fn nullclines(&self, problem: &Problem, variable: usize) -> Vec<Vec<Point>> {
        let factored = problem.system.derived((variable, self.axes), |equations| {
            Factored::new(
                Unrolled::new(problem.model(), equations),
                variable,
                self.axes,
            )
        });
        let lines = grid_lines(self.view);
        let row = |&y: &f64| lines[0].iter().map(move |&x| [x, y]);
        let grid: Vec<Point> = lines[1].iter().flat_map(row).collect();

        let mut curves = Vec::new();
        for factor in &factored.factors {
            let rate = self.probe(problem, &factored.rate);
            match factor {
                Factor::Axis(axis) => curves.extend(self.zero_line(*axis, &lines, rate)),
                Factor::Formula(formula) => {
                    let values = self.evaluate(problem, &formula.numerator, [0], &grid);
                    let mut surface = FactorSurface {
                        factor: self.probe(problem, &formula.factor),
                        numerator: self.probe(problem, &formula.numerator),
                        gradient: self.probe(problem, &formula.gradient),
                        rounding: self.probe(problem, &formula.rounding),
                        rate,
                    };
                    curves.extend(zero_curves(&lines, values.as_flattened(), &mut surface));
                }
            }
        }
        curves
    }

    /// The stretches of the line where the variable of `axis` is zero, and `rate` is too.
    fn zero_line(&self, axis: usize, lines: &[Vec<f64>; 2], mut rate: Probe) -> Vec<Vec<Point>> {
        /// Zero is exact, so it can be approached far more closely than any half-saturation
        /// constant.
        const APPROACH: f64 = 1e-60;
        /// Like the grid, the line counts a little beyond the view: by this share.
        const MARGIN: f64 = 0.01;

        if !self.view[axis].padded(MARGIN).contains(0.0) {
            return Vec::new();
        }
        let point = |own: f64, other: f64| {
            if axis == 0 {
                [own, other]
            } else {
                [other, own]
            }
        };
        let cell = lines[axis][1] - lines[axis][0];
        let is_broken = |&other: &f64| {
            let beside = [point(-cell, other), point(cell, other)];
            !shrinks_toward(&mut rate, point(0.0, other), beside, APPROACH)
        };
        lines[1 - axis]
            .split(is_broken)
            .filter(|stretch| stretch.len() > 1)
            .map(|stretch| stretch.iter().map(|&other| point(0.0, other)).collect())
            .collect()
    }
}

/// A [`Formula`] and its whole rate, at the problem's values.
struct FactorSurface {
    factor: Probe,
    numerator: Probe,
    gradient: Probe,
    rounding: Probe,
    rate: Probe,
}

impl Surface for FactorSurface {
    fn value(&mut self, point: Point) -> f64 {
        self.numerator.at(point)[0]
    }

    fn slope(&mut self, point: Point, axis: usize) -> f64 {
        self.gradient.at(point)[axis]
    }

    fn rounding(&mut self, point: Point) -> f64 {
        self.rounding.at(point)[0]
    }

    fn is_zero(&mut self, point: Point, ends: [Point; 2]) -> bool {
        /// Beside its size at the grid points, a factor is smaller than this at a zero.
        const RESIDUAL: f64 = 0.01;
        /// Ten times the error in the point.
        const APPROACH: f64 = 1e-5;

        let size = |point| self.factor.at(point)[0].abs();
        let [here, before, after] = [point, ends[0], ends[1]].map(size);
        here <= RESIDUAL * before.max(after)
            && shrinks_toward(&mut self.rate, point, ends, APPROACH)
    }
}

/// Whether the rate falls off from one of `ends` to within this share of the way from `point`. It
/// does not where the zero of one factor meets the pole of another.
fn shrinks_toward(rate: &mut Probe, point: Point, ends: [Point; 2], share: f64) -> bool {
    ends.into_iter().any(|end| {
        let near = [0, 1].map(|axis| point[axis] + share * (end[axis] - point[axis]));
        rate.at(near)[0].abs() <= rate.at(end)[0].abs() / 2.0
    })
}
