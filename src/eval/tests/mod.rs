//! One suite over every evaluator, against plain Rust.

mod accurate;
mod special;

use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::language::Model;
use crate::solve::tests::{assert_close, problem, seeded, state_at};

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

/// The value by the tape and by lanes, once the evaluators that must match each to the bit have done so.
fn values(function: &Function, x: f64, y: f64) -> [f64; 2] {
    let (mut evaluator, point, mut by_tape) = (function.evaluator(&PARAMS), [0.0, x, y], [0.0]);
    evaluator.run_tape(&point, &mut by_tape);
    assert!(evaluator.compile());
    assert!(
        is_same(evaluator.scalar(&point), by_tape[0]),
        "machine code differs from the tape"
    );
    let (mut lanes, mut points) = (function.lanes(&PARAMS), point.map(|value| [value; LANES]));
    let (mut widest, mut portable) = ([[0.0; LANES]], [[0.0; LANES]]);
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
            let allowed = if want == 0.0 {
                relative
            } else {
                relative * want.abs()
            };
            assert!(
                (got - want).abs() <= allowed,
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
        let (mut bounds, mut evaluator) = (function.bounds(), function.evaluator(&PARAMS));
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

type Formula = fn(f64, f64) -> f64;

const SMOOTH: &[(&str, Formula)] = &[
    ("p*x - y/p + 2", |x, y| 1.5 * x - y / 1.5 + 2.0),
    ("-x^2 + y^-3 + x^0 + y^7", |x, y| {
        -x * x + y.powi(-3) + 1.0 + y.powi(7)
    }),
    ("x^y + y^0.5 + x^p + 2^x", |x, y| {
        x.powf(y) + y.sqrt() + x.powf(1.5) + x.exp2()
    }),
    ("exp(x) + ln(y) + log10(x)*sqrt(y)", |x, y| {
        x.exp() + y.ln() + x.log10() * y.sqrt()
    }),
    ("sin(x) + cos(y)*tan(x)", |x, y| x.sin() + y.cos() * x.tan()),
    ("asin(x) + acos(x)*atan(y) + atan2(x, y)", |x, y| {
        x.asin() + x.acos() * y.atan() + x.atan2(y)
    }),
    ("sinh(x) + cosh(y)*tanh(x)", |x, y| {
        x.sinh() + y.cosh() * x.tanh()
    }),
    ("asinh(x) + acosh(y)*atanh(x)", |x, y| {
        x.asinh() + y.acosh() * x.atanh()
    }),
];

const PIECEWISE: &[(&str, Formula)] = &[
    ("abs(x) + 2*sign(y)", |x, y| {
        x.abs() + if y == 0.0 { 0.0 } else { 2.0 * y.signum() }
    }),
    ("floor(x) + 3*ceil(y) + mod(x, p)", |x, y| {
        x.floor() + 3.0 * y.ceil() + x.rem_euclid(1.5)
    }),
    ("min(x, y, 1) + 3*max(x, y)", |x, y| {
        x.min(y).min(1.0) + 3.0 * x.max(y)
    }),
    ("step(x) + 2*(x <= y) + 4*(x == y)", |x, y| {
        f64::from(x >= 0.0) + 2.0 * f64::from(x <= y) + 4.0 * f64::from(x == y)
    }),
    ("if x > 0 and not y > 0 or x < -2 then x else y", |x, y| {
        if x > 0.0 && y <= 0.0 || x < -2.0 {
            x
        } else {
            y
        }
    }),
    ("if x > 0 then sqrt(x) else 0", |x, _| x.max(0.0).sqrt()),
];

#[test]
fn every_evaluator_gives_the_formulas_value() {
    let check = |(text, formula): &(&str, Formula), x, y| {
        values(&function(text), x, y).map(|got| assert_close(got, formula(x, y), 1e-14))
    };
    for case in SMOOTH {
        check(case, 0.3, 1.7);
        check(case, 0.9, 4.0);
    }
    let places = [-2.5, -1.0, 0.0, 0.25, 3.0];
    for case in PIECEWISE {
        for (x, y) in places.iter().flat_map(|&x| places.map(|y| (x, y))) {
            check(case, x, y);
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

#[test]
fn derivatives_match_differences() {
    for (text, _) in SMOOTH.iter().chain(PIECEWISE) {
        let [exact, difference, _] = slopes(text, 0.3, 1.7);
        assert_close(exact, difference, 1e-7);
    }
}

#[test]
fn terms_of_parameters_are_hoisted_and_follow_each_binding() {
    let function = function("exp(p^2 + 1)/p*x");
    assert_eq!(function.cost(), 1);
    let (mut evaluator, mut lanes, mut outputs) = (
        function.evaluator(&PARAMS),
        function.lanes(&PARAMS),
        [[0.0; LANES]],
    );
    assert!(evaluator.compile());
    evaluator.bind(&[2.0]);
    assert_close(evaluator.scalar(&[0.0, 2.0]), 5f64.exp(), 1e-15);
    lanes.bind(3, &[2.0]);
    lanes.eval(&[[2.0; LANES]; 2], &mut outputs);
    assert_close(outputs[0][3], 5f64.exp(), 1e-15);
    assert_close(outputs[0][4], 3.25f64.exp() / 0.75, 1e-15);
}

#[test]
fn exp_and_ln_match_the_standard_library() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [
        0.0,
        -1.0,
        1.0,
        1.0 + f64::EPSILON,
        5e-324,
        709.5,
        710.0,
        -708.5,
        -745.0,
        -800.0,
        f64::MAX,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    let spread = (0..5000).flat_map(|_| {
        [
            1500.0 * (random.f64() - 0.5),
            2.0 * random.f64(),
            f64::from_bits(random.u64(..)),
        ]
    });
    let (exp, ln) = (function("exp(x)"), function("ln(x)"));
    for x in spread.chain(edges) {
        for (got, want) in values(&exp, x, 0.0)
            .map(|got| (got, x.exp()))
            .into_iter()
            .chain(values(&ln, x, 0.0).map(|got| (got, x.ln())))
        {
            assert!(
                is_same(got, want) || (got - want).abs() <= 3.0 * f64::EPSILON * want.abs(),
                "at {x:e}: {got:e}, not {want:e}"
            );
        }
    }
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "x", "y", "p", "0", "1", "2", "0.5", "(-3)"])
        .prop_map(str::to_owned);
    let shapes = "(A + B);(A - B);(A*B);(A/B);(A^B);(-A);(A^2);exp(A);ln(A);sqrt(A);sin(A);cos(A);tan(A);tanh(A);cosh(A);asin(A);\
                  atan2(A, B);abs(A);floor(A);min(A, B);max(A, B);mod(A, B);(if A < B then A else 1)";
    leaf.prop_recursive(4, 24, 2, move |inner| {
        (
            prop::sample::select(shapes.split(';').collect::<Vec<_>>()),
            inner.clone(),
            inner,
        )
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

/// Whether every part of the expression has a moderate value here, so that rounding stays small.
fn is_tame(text: &str, x: f64, y: f64) -> bool {
    let (graph, id) = lower(text);
    let parts = graph.reachable(&[id]);
    let mut values = vec![0.0; parts.len()];
    Function::new(&graph, &parts)
        .evaluator(&PARAMS)
        .eval(&[0.0, x, y], &mut values);
    values.iter().all(|value| value.abs() < 1e3)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn evaluators_agree(text in expression(), x in -3.0..3.0, y in -3.0..3.0) {
        let [scalar, lane] = values(&function(&text), x, y);
        // Only these two differ in their last digit, which a switch can magnify without bound.
        prop_assert!(is_same(scalar, lane) || text.contains("exp") || text.contains("ln"));
    }

    #[test]
    fn intervals_enclose_points(text in expression(), x in -3.0..3.0, y in -3.0..3.0, below in 0.0..1.0, above in 0.0..1.0) {
        let function = function(&text);
        let (mut bounds, mut range) = (function.bounds(), [Interval::ALL]);
        bounds.bind(&PARAMS);
        bounds.eval(&[0.0, x, y].map(|at: f64| Interval { low: at - below, high: at + above }), &mut range);
        let value = function.evaluator(&PARAMS).scalar(&[0.0, x, y]);
        let slack = 1e-9 * (1.0 + value.abs());
        prop_assert!(!is_tame(&text, x, y) || (range[0].low - slack <= value && value <= range[0].high + slack), "{value} is outside {range:?}");
    }

    #[test]
    fn random_derivatives_match_differences(text in expression(), x in -3.0..3.0, y in -3.0..3.0) {
        let [exact, narrow, wide] = slopes(&text, x, y);
        let is_smooth = is_tame(&text, x, y) && exact.is_finite() && (narrow - wide).abs() < 1e-6 * (1.0 + narrow.abs());
        prop_assert!(!is_smooth || (exact - narrow).abs() < 1e-4 * (1.0 + narrow.abs()), "{exact} against {narrow}");
    }
}
