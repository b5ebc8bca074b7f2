//! Chosen formulas, against plain Rust.

use super::*;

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
    let mut evaluator = function.evaluator(&PARAMS);
    let mut lanes = function.lanes(&PARAMS);
    let mut outputs = [[0.0; LANES]];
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
    let exp = function("exp(x)");
    let ln = function("ln(x)");
    for x in spread.chain(edges) {
        for (function, want) in [(&exp, x.exp()), (&ln, x.ln())] {
            for got in values(function, x, 0.0) {
                assert!(
                    is_same(got, want) || (got - want).abs() <= 3.0 * f64::EPSILON * want.abs(),
                    "at {x:e}: {got:e}, not {want:e}"
                );
            }
        }
    }
}
