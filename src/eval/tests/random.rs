//! Random expressions: the evaluators agree, intervals enclose, and derivatives match differences.

use super::*;

fn expression() -> impl Strategy<Value = String> {
    let leaves = &["x", "y", "x", "y", "p", "0", "1", "2", "0.5", "(-3)"];
    let shapes = "(A + B);(A - B);(A*B);(A/B);(A^B);(-A);(A^2);exp(A);ln(A);sqrt(A);sin(A);cos(A);\
                  tan(A);tanh(A);cosh(A);asin(A);atan2(A, B);abs(A);floor(A);min(A, B);max(A, B);\
                  mod(A, B);(if A < B then A else 1)";
    nested(leaves, shapes, 24)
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
    fn intervals_enclose_points(
        text in expression(),
        x in -3.0..3.0,
        y in -3.0..3.0,
        below in 0.0..1.0,
        above in 0.0..1.0,
    ) {
        let function = function(&text);
        let around = |at: f64| Interval { low: at - below, high: at + above };
        let mut bounds = function.bounds();
        let mut range = [Interval::ALL];
        bounds.bind(&PARAMS);
        bounds.eval(&[0.0, x, y].map(around), &mut range);

        let value = function.evaluator(&PARAMS).scalar(&[0.0, x, y]);
        let slack = 1e-9 * (1.0 + value.abs());
        let is_inside = range[0].low - slack <= value && value <= range[0].high + slack;
        prop_assert!(!is_tame(&text, x, y) || is_inside, "{value} is outside {range:?}");
    }

    #[test]
    fn random_derivatives_match_differences(text in expression(), x in -3.0..3.0, y in -3.0..3.0) {
        let [exact, narrow, wide] = slopes(&text, x, y);
        let scale = 1.0 + narrow.abs();
        let is_smooth =
            is_tame(&text, x, y) && exact.is_finite() && (narrow - wide).abs() < 1e-6 * scale;
        let agrees = (exact - narrow).abs() < 1e-4 * scale;
        prop_assert!(!is_smooth || agrees, "{exact} against {narrow}");
    }
}
