//! Removable singularities and cancellation, against mpmath at 400 digits.

use super::*;

/// An expression, `x`, and the value and two derivatives there.
type Case = (&'static str, f64, [f64; 3]);

#[allow(clippy::approx_constant)]
const REMOVABLE: &[Case] = &[
    ("x/(exp(x) - 1)", 0.0, [1.0, -0.5, 0.1666666666667]),
    ("x/(exp(x) - 1)", 1e-17, [1.0, -0.5, 0.1666666666667]),
    (
        "x/(exp(x) - 1)",
        -1e-9,
        [1.0000000005, -0.5000000001667, 0.1666666666667],
    ),
    (
        "x/(exp(x) - 1)",
        3.0,
        [0.1571870894738, -0.1130273200149, 0.07247591383311],
    ),
    (
        "x/(exp(x) - 1)",
        -4.0,
        [4.074629441455, -0.9426355305257, 0.04084764826864],
    ),
    (
        "0.1*(x + 40)/(1 - exp(-(x + 40)/10))",
        -40.0,
        [1.0, 0.05, 0.001666666666667],
    ),
    (
        "0.1*(x + 40)/(1 - exp(-(x + 40)/10))",
        -39.9999999999,
        [1.000000000005, 0.05000000000017, 0.001666666666667],
    ),
    (
        "0.1*(x + 40)/(1 - exp(-(x + 40)/10))",
        20.0,
        [6.014909469941, 0.09875383930001, 0.0001003862732803],
    ),
    (
        "(0.01*x + 0.55)/(1 - exp(-0.1*x - 5.5))",
        -55.0,
        [0.1, 0.005, 0.0001666666666667],
    ),
    (
        "(x - y)/(1 - exp((y - x)/p))",
        2.0,
        [1.5, 0.5, 0.1111111111111],
    ),
    (
        "p*x*(y - 3*exp(-p*x))/(1 - exp(-p*x))",
        0.0,
        [-1.0, 3.75, -0.375],
    ),
    (
        "p*x*(y - 3*exp(-p*x))/(1 - exp(-p*x))",
        1e-12,
        [-0.9999999999962, 3.75, -0.375],
    ),
    (
        "x*(y/(1 - exp(-x)) + p/(1 - exp(x)))",
        0.0,
        [0.5, 1.75, 0.08333333333333],
    ),
    (
        "x*(y/(1 - exp(-x)) + p/(1 - exp(x)))",
        1.0,
        [2.290988353435, 1.830651556331, 0.0754737893547],
    ),
    ("sin(x)/x", 0.0, [1.0, 0.0, -0.3333333333333]),
    (
        "sin(x)/x",
        0.015,
        [0.9999625004219, -0.004999887500904, -0.3333108336347],
    ),
    (
        "sin(x)/x",
        0.016,
        [0.9999573338795, -0.005333196801248, -0.3333077337234],
    ),
    ("sin(p*x)^2/x^2", 0.0, [2.25, 0.0, -3.375]),
    ("(1 - cos(x))/x^2", 0.0, [0.5, 0.0, -0.08333333333333]),
    (
        "(1 - cos(x))/x^2",
        2.0,
        [0.3540367091368, -0.1267123524304, -0.02763035884445],
    ),
    (
        "(exp(x) - 1 - x)/x^2",
        0.0,
        [0.5, 0.1666666666667, 0.08333333333333],
    ),
    (
        "(x - sin(x))/x^3",
        0.0,
        [0.1666666666667, 0.0, -0.01666666666667],
    ),
    ("x/tanh(x)", 0.0, [1.0, 0.0, 0.6666666666667]),
    ("1/tanh(x) - 1/x", 0.0, [0.0, 0.3333333333333, 0.0]),
    ("ln(1 + x)/x", 0.0, [1.0, -0.5, 0.6666666666667]),
    ("(x - y)/ln(x/y)", 2.0, [2.0, 0.5, -0.08333333333333]),
    ("(x^3 - 1)/(x - 1)", 1.0, [3.0, 3.0, 2.0]),
    (
        "(y^x - 1)/x",
        0.0,
        [0.6931471805599, 0.2402265069591, 0.1110082173296],
    ),
    ("(sqrt(1 + x) - 1)/x", 0.0, [0.5, -0.125, 0.125]),
    (
        "(exp(-p*y) - exp(-x*y))/(x - p)",
        1.5,
        [0.09957413673573, -0.09957413673573, 0.1327655156476],
    ),
    (
        "(exp(-p*y) - exp(-x*y))/(x - p)",
        400.0,
        [0.0001249361816007, -3.135161395249e-7, 1.573481252321e-9],
    ),
    (
        "(1 - (1 + x/p)^(-p))/x",
        0.0,
        [1.0, -0.8333333333333, 1.296296296296],
    ),
    ("besselj(1, x)/x", 0.0, [0.5, 0.0, -0.125]),
    ("x*(y/x)/(1 + y/x)", 0.0, [0.0, 1.0, -1.0]),
];

#[allow(clippy::approx_constant)]
const CANCELLING: &[Case] = &[
    ("1 - exp(-p*x)", 1e-30, [1.5e-30, 1.5, -2.25]),
    ("exp(x) - 1", 1e-30, [1e-30, 1.0, 1.0]),
    ("-exp(-x) + 1", 1e-30, [1e-30, 1.0, -1.0]),
    ("ln(1 + x)", 1e-30, [1e-30, 1.0, -1.0]),
    (
        "log10(1 - p*x)",
        1e-30,
        [-6.514417228549e-31, -0.6514417228549, -0.9771625842823],
    ),
    ("ln((y + x)/y)", 1e-30, [5e-31, 0.5, -0.25]),
    ("ln(y + x) - ln(y)", 1e-30, [5e-31, 0.5, -0.25]),
    ("y - y*exp(-p*x)", 1e-30, [3e-30, 3.0, -4.5]),
    ("x/4 + p*y - y*exp(-x)*p", 1e-30, [3.25e-30, 3.25, -3.0]),
    ("x*exp(x) - x", 1e-30, [1e-60, 2e-30, 2.0]),
    ("1 - (0.3 + 0.7*exp(-x))", 1e-30, [7e-31, 0.7, -0.7]),
    ("1 - (p + (1 - p)*exp(-x))", 1e-30, [-5e-31, -0.5, 0.5]),
    ("1 - exp(-x)*exp(-y*x)", 1e-30, [3e-30, 3.0, -9.0]),
    (
        "exp(y) - exp(y - x)",
        1e-30,
        [7.389056098931e-30, 7.389056098931, -7.389056098931],
    ),
    ("exp(x) - exp(-x)", 1e-30, [2e-30, 2.0, 2e-30]),
    ("1 - (1 - x)^10", 1e-30, [1e-29, 10.0, -90.0]),
    ("1 - (1 - x)^y", 1e-30, [2e-30, 2.0, -2.0]),
    ("1 - 1/(1 + p*x)", 1e-30, [1.5e-30, 1.5, -4.5]),
    ("1 - y/(y + x)", 1e-30, [5e-31, 0.5, -0.5]),
    (
        "1 - 0.5^x",
        1e-30,
        [6.931471805599e-31, 0.6931471805599, -0.4804530139182],
    ),
    ("sqrt(1 + x) - 1", 1e-30, [5e-31, 0.5, -0.25]),
    ("1 - cos(x)", 1e-30, [5e-61, 1e-30, 1.0]),
    ("(y + x) - y", 1e-30, [1e-30, 1.0, 0.0]),
    ("1 - (1 + y*x/p)^(-p)", 1e-30, [2e-30, 2.0, -6.666666666667]),
    (
        "1 - (1 + y*x/p)^(-p)",
        0.005,
        [0.009917309989096, 1.967051702008, -6.513416231816],
    ),
    (
        "1 - (1 + y*x/p)^(-p)",
        30.0,
        [0.9961908838564, 0.0001858105435914, -1.510654825947e-5],
    ),
    ("1 - (1 - x)^y", 1.0, [1.0, 0.0, -2.0]),
    ("1 - (1 - x)^y", 3.0, [-3.0, -4.0, -2.0]),
    (
        "1 + tanh(x)",
        -30.0,
        [1.751302152539e-26, 3.502604305079e-26, 7.005208610157e-26],
    ),
    (
        "0.5 - 0.5*tanh(x)",
        30.0,
        [8.756510762697e-27, -1.751302152539e-26, 3.502604305079e-26],
    ),
    (
        "1 - erf(x)",
        7.0,
        [4.183825607779e-23, -5.915962958003e-22, 8.282348141204e-21],
    ),
    (
        "1 - 1/(1 + exp(-x))",
        50.0,
        [1.928749847964e-22, -1.928749847964e-22, 1.928749847964e-22],
    ),
    (
        "y - y*(1 - exp(-x))",
        50.0,
        [3.857499695928e-22, -3.857499695928e-22, 3.857499695928e-22],
    ),
    (
        "exp(-x) - exp(-2*x)",
        50.0,
        [1.928749847964e-22, -1.928749847964e-22, 1.928749847964e-22],
    ),
    ("ln(exp(-x))", 50.0, [-50.0, -1.0, 0.0]),
];

#[test]
fn removable_singularities_have_their_limits() {
    for &(text, x, wanted) in REMOVABLE {
        assert_derivatives(text, x, &wanted[..2], 1e-10);
        assert_derivatives(text, x, &wanted, 1e-8);
    }
}

#[test]
fn differences_keep_their_relative_accuracy() {
    for &(text, x, wanted) in CANCELLING {
        assert_derivatives(text, x, &wanted[..2], 1e-11);
    }
}

#[test]
fn intervals_enclose_the_rewritten_forms() {
    for &(text, x, _) in REMOVABLE.iter().chain(CANCELLING) {
        assert_enclosed(text, x - 0.5..x + 0.5);
    }
}

#[test]
fn true_poles_and_jumps_stay() {
    for text in [
        "x/(1 - cos(x))",
        "(x + 1e-9)/(exp(x) - 1)",
        "x/abs(x)",
        "sin(x)/x^2",
        "x/(x + y - 2)",
    ] {
        assert!(
            values(&function(text), 0.0, 2.0)
                .iter()
                .all(|value| !value.is_finite()),
            "{text}"
        );
    }
}

#[test]
fn the_common_forms_cost_no_more_than_as_typed() {
    assert!(function("0.1*(x + 40)/(1 - exp(-(x + 40)/10))").cost() <= 7);
    assert!(function("y*(1 - exp(-p*x))").cost() <= 4);
    assert_eq!(function("cos(x) - cos(y)").cost(), 3);
    assert_eq!(function("x*(1 - x/p) - x*y/(1 + x)").cost(), 7);
}

#[test]
fn values_of_parameters_are_as_accurate() {
    let exact = [
        ("1 - exp(-small)", 1e-20),
        ("3 - 3*(1 - small)^2.5", 7.5e-20),
        ("1 - (1 + small/2)^(-2)", 1e-20),
        ("ln(1 + small)", 1e-20),
        ("rate(V)", 1.0),
        ("rate(-40)", 1.0),
        ("(0.01*V + 0.4)/(1 - exp(-0.1*V - 4))", 0.1),
        ("sin(zero)/zero", 1.0),
        ("small/(2*small)", 0.5),
    ];
    let names = "param small = 1e-20, V = -40, zero = 0, nil = 0\n\
                 fn rate(v) = 0.1*(v + 40)/(1 - exp(-(v + 40)/10))";
    for (text, want) in exact {
        let problem = problem(&format!("{names}\ninit x = {text}, y = 0\ny' = {text}"));
        for got in state_at(&problem, 1.0).unwrap() {
            assert_close(got, want, 1e-9);
        }
    }
    assert!(Model::parse(&format!("{names}\ninit x = zero/nil\nx' = 1")).is_err());
}

/// Arithmetic and smooth functions, with many chances to cancel.
fn smooth_expression() -> impl Strategy<Value = String> {
    let shapes = "(A + B);(A - B);(A*B);(A/B);(1 - A);(1 + A);(A^B);exp(A);ln(A);sqrt(A);sin(A);\
                  cos(A);tanh(A);(A - A*B);(A/(exp(A) - 1));(A/(A + B));(1 - exp(-A))";
    nested(&["x", "y", "x", "p", "1", "2"], shapes, 16)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn rewriting_changes_no_value_that_was_sound(
        text in smooth_expression(),
        x in prop_oneof![-3.0..3.0, -0.01..0.01, 0.99..1.01],
        y in prop_oneof![-3.0..3.0, -0.01..0.01],
    ) {
        let model = Arc::new(Model::parse("param p = 1\ninit x = 0, y = 0\nx' = y").unwrap());
        let mut equations = Equations::new(&model);
        let term = model.formula(&text).unwrap();
        let typed = equations.lower(&term, &[]);
        let rewritten = equations.term(&term);
        let graph = &mut equations.graph;
        let uncertain = [1, 2].map(|place| (graph.input(place), Id::ZERO));
        let error = graph.rounding_errors(&[typed], &uncertain)[0];
        let mut outputs = [0.0; 3];
        let function = Function::new(graph, &[typed, rewritten, error]);
        function.evaluator(&PARAMS).eval(&[0.0, x, y], &mut outputs);
        let [typed, rewritten, error] = outputs;
        let is_sound = error < 1e-6 * typed.abs() && typed.abs() > 1e-12 && typed.abs() < 1e12;
        let agrees = (rewritten - typed).abs() <= 8.0 * error + 1e-11 * typed.abs();
        prop_assert!(!is_sound || agrees, "{rewritten:e}, not {typed:e}");
    }
}
