//! One suite over every evaluator. This file has what the tests share.

mod accurate;
mod builtins;
mod formulas;
mod random;
mod special;

use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::language::Model;
use crate::solve::tests::{assert_close, is_close, problem, seeded, state_at};

const PARAMS: [f64; 3] = [1.5, 0.0, 0.0];

/// An expression of the parameter `p` and the variables `x` and `y`.
fn lower(text: &str) -> (Graph, Id) {
    let model = Arc::new(Model::parse("param p = 1\ninit x = 0, y = 0\nx' = y").unwrap());
    let mut equations = Equations::new(&model);
    let id = equations.term(
        &model
            .formula(text)
            .unwrap_or_else(|error| panic!("{text}: {}", error.brief())),
    );
    (equations.graph, id)
}

fn function(text: &str) -> Function {
    let (graph, id) = lower(text);
    Function::new(&graph, &[id])
}

fn is_same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}

/// The value by the tape and by lanes, once the evaluators that must match each to the bit have
/// done so.
fn values(function: &Function, x: f64, y: f64) -> [f64; 2] {
    let point = [0.0, x, y];
    let mut evaluator = function.evaluator(&PARAMS);
    let mut by_tape = [0.0];
    evaluator.run_tape(&point, &mut by_tape);
    assert!(evaluator.compile());
    assert!(
        is_same(evaluator.scalar(&point), by_tape[0]),
        "machine code differs from the tape"
    );

    let mut lanes = function.lanes(&PARAMS);
    let mut points = point.map(|value| [value; LANES]);
    let mut widest = [[0.0; LANES]];
    let mut portable = [[0.0; LANES]];
    lanes.eval(&points, &mut widest);
    points[1][1] = f64::NAN;
    lanes.eval_portably(&points, &mut portable);
    assert!(
        is_same(widest[0][0], portable[0][0]),
        "a lane depends on the processor or on its neighbour"
    );
    [by_tape[0], widest[0][0]]
}

/// The expression and its derivatives by `x`, in rising order.
fn derivatives(text: &str) -> impl Iterator<Item = Function> {
    let (mut graph, mut id) = lower(text);
    let x = graph.input(1);
    std::iter::repeat_with(move || {
        let function = Function::new(&graph, &[id]);
        id = graph.derive(&[id], [(x, Id::ONE)])[0];
        function
    })
}

/// In every evaluator, with `y` at 2.
#[track_caller]
fn assert_derivatives(text: &str, x: f64, wanted: &[f64], relative: f64) {
    for (order, (&want, function)) in wanted.iter().zip(derivatives(text)).enumerate() {
        for got in values(&function, x, 2.0) {
            assert!(
                is_close(got, want, relative),
                "derivative {order} of {text} at {x:e} is {got:e}, not {want:e}"
            );
        }
    }
}

/// Intervals of all widths in `range` hold the values of the expression and of two derivatives.
#[track_caller]
fn assert_enclosed(text: &str, range: std::ops::Range<f64>) {
    let mut random = fastrand::Rng::with_seed(1);
    for function in derivatives(text).take(3) {
        let mut bounds = function.bounds();
        let mut evaluator = function.evaluator(&PARAMS);
        bounds.bind(&PARAMS);
        for _ in 0..300 {
            let x = range.start + (range.end - range.start) * random.f64();
            let width = (range.end - range.start) * 1e-4f64.powf(random.f64());
            let around = Interval {
                low: x - width * random.f64(),
                high: x + width * random.f64(),
            };
            let mut image = [Interval::ALL];
            bounds.eval(
                &[Interval::point(0.0), around, Interval::point(2.0)],
                &mut image,
            );
            let value = evaluator.scalar(&[0.0, x, 2.0]);
            let slack = 1e-9 * value.abs();
            let is_inside = image[0].low - slack <= value && value <= image[0].high + slack;
            assert!(
                is_inside || !value.is_finite(),
                "{text} over {around:?}: {value} is outside {image:?}"
            );
        }
    }
}

/// The derivative along (1, 0.7), exactly and by central differences of two widths.
fn slopes(text: &str, x: f64, y: f64) -> [f64; 3] {
    let (mut graph, id) = lower(text);
    let seeds = [
        (graph.input(1), Id::ONE),
        (graph.input(2), graph.constant(0.7)),
    ];
    let slope = graph.derive(&[id], seeds);
    let mut value = Function::new(&graph, &[id]).evaluator(&PARAMS);
    let mut difference = |h: f64| {
        (value.scalar(&[0.0, x + h, y + 0.7 * h]) - value.scalar(&[0.0, x - h, y - 0.7 * h]))
            / (2.0 * h)
    };
    [
        Function::new(&graph, &slope)
            .evaluator(&PARAMS)
            .scalar(&[0.0, x, y]),
        difference(1e-6),
        difference(1e-5),
    ]
}

/// Expressions of about `size` nodes. `shapes` has semicolons between them, and `A` and `B` for
/// their parts.
fn nested(
    leaves: &'static [&'static str],
    shapes: &'static str,
    size: u32,
) -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(leaves).prop_map(str::to_owned);
    leaf.prop_recursive(4, size, 2, move |inner| {
        let shape = prop::sample::select(shapes.split(';').collect::<Vec<_>>());
        (shape, inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}
