//! Generation models: their derivatives, and seasons that never end.

use super::*;

fn derivative(problem: &Problem, at: f64) -> f64 {
    let mut slope = [0.0];
    Map::new(problem)
        .step_with_jacobian(0.0, &mut [at], &mut slope)
        .unwrap();
    slope[0]
}

#[test]
fn generations_have_exact_derivatives_through_switches_and_ends() {
    // Ricker's map: next S = λ S exp(-(αλS + β) T).
    let (s, rate) = (7.0, 0.0001 * 20.0 * 45.0);
    assert_close(
        derivative(&bundled("cohort", &[]), s),
        20.0 * (-rate * s - 0.45f64).exp() * (1.0 - rate * s),
        1e-8,
    );
    // N falls at rate 1 to 1, then at rate 3, until t = 2: next = exp(-3(2 - ln S)) = S³/e⁶.
    let staged = problem(
        "init S = 2\nstart N = S\nN' = if N > 1 then -N else -3*N\nuntil t >= 2\nnext S = N",
    );
    assert_close(derivative(&staged, 2.0), 12.0 * (-6f64).exp(), 1e-8);
    // The season ends at t = ln S, when w = (ln S)²/2.
    let timed =
        problem("init S = 3\nstart N = S, w = 0\nN' = -N\nw' = t\nuntil N <= 1\nnext S = w + t");
    assert_close(derivative(&timed, 3.0), (3f64.ln() + 1.0) / 3.0, 1e-8);
    // The jump at t = S reaches y one unit later: next = 4 - S.
    let lagged = problem(
        "init S = 1\nstart x = 0, y = 0\ny' = x(t - 1)\nwhen t > S: x = 1\nuntil t >= 5\n\
         next S = y",
    );
    assert_close(derivative(&lagged, 1.5), -1.0, 1e-9);
}

#[test]
fn a_generation_that_never_ends_is_an_error() {
    for rate in ["-N", "cos(t)"] {
        let endless = failure(
            &format!("init S = 1\nstart N = S\nN' = {rate}\nuntil N > 5\nnext S = N"),
            1.0,
        );
        assert!(endless.to_string().contains("never ends"), "{endless}");
    }
}
