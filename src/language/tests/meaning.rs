//! What expressions, names and statements mean.

use super::*;
use crate::language::canonical;

/// The value at x = 3, once constant folding and the evaluator have agreed on it.
#[track_caller]
fn value(expression: &str) -> f64 {
    let constant = problem(&format!("param x = 3\ninit y = {expression}\ny' = 0")).start()[0];
    let evaluated = state_at(
        &problem(&format!("init x = 3\nx' = 0\nshow y = {expression}")),
        0.0,
    )
    .unwrap()[1];
    assert_close(evaluated, constant, 1e-15);
    constant
}

#[test]
fn precedence_is_that_of_mathematics() {
    let cases = [
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-x", 0.125),
        ("1 - x - 1", -3.0),
        ("12/x/2", 2.0),
        ("12/x*2", 8.0),
        ("1 + 2*x^2", 19.0),
        ("2*-x", -6.0),
        ("x + 1 > 2*x", 0.0),
        ("1 < x < 2", 0.0),
        ("x > 1 or x > 2 and x > 4", 1.0),
        ("not x > 4 and x > 5", 0.0),
        ("if x > 1 then 1 else 2 + 5", 1.0),
        ("if x < 1 then 1 else if x < 4 then 2 else 3", 2.0),
        ("mod(-1, x)", 2.0),
    ];
    for (text, want) in cases {
        assert_eq!(value(text), want, "{text}");
    }
}

#[test]
fn pasted_text_means_what_it_looks_like() {
    for (text, want) in [
        ("1 − x", -2.0),
        ("2·x", 6.0),
        ("2×x", 6.0),
        ("-x²", -9.0),
        ("2⁻¹", 0.5),
        ("x ≤ 3", 1.0),
        ("x\u{a0}+\u{a0}1", 4.0),
    ] {
        assert_eq!(value(text), want, "{text}");
    }
    assert_close(
        state_at(&problem("param ε = 2\r\ninit x = 0\r\nx′ = ϵ\r\n"), 1.0).unwrap()[0],
        2.0,
        1e-12,
    );
}

#[test]
fn names_have_a_plain_and_a_typeset_spelling() {
    for (plain, typeset) in [("alpha", "α"), ("m1", "m₁"), ("Psi", "Ψ"), ("beta2", "β₂")] {
        let model =
            Model::parse(&format!("param {plain} = 1\ninit x = 0\nx' = {typeset}")).unwrap();
        assert_eq!(
            (model.quantity(plain), model.quantity(typeset)),
            (Some(0), Some(0))
        );
    }
    assert_ne!(canonical("n"), canonical("N"));
}

#[test]
fn statements_continue_on_indented_lines_and_come_in_any_order() {
    let text = "dx/dt = f(a) # first\n  + 1\n\t+ b\n\n# a note\n\
                fn f(u) = 2*u\nlet b = a^2\nparam a = 3\ninit x = 0";
    assert_close(state_at(&problem(text), 1.0).unwrap()[0], 16.0, 1e-12);
}
