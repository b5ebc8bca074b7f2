//! The place, the words and the advice of errors.

use super::*;
use crate::limits;

#[test]
fn each_error_has_its_place_and_its_advice() {
    // Each case follows two good lines; `§` marks where the error must point.
    let cases = [
        ("x' = §x(1 - x)", "*("),
        ("x' = 2§x", "`2*x`"),
        ("x' = §rat*x", "rate"),
        ("x' = §epx(x)", "exp"),
        ("x' = §exp(x, 1)", "takes 1 argument"),
        ("x' = §exp", "is a function"),
        ("x' = (1 + x§", "still open"),
        ("x' = x§)", "never opened"),
        ("x' = 0§,5", "point"),
        ("x' = §1e999", "too large"),
        ("x' = x §$ 1", "no meaning"),
        ("x' = if x §= 1 then 0 else 1", "`==`"),
        ("§y' = 1", "no start value"),
        ("§rate' = 1", "not a variable"),
        ("x' = 1\n§x' = 2", "already has"),
        ("x' = 1\nparam §rate = 2", "declared twice"),
        ("x' = 1\nparam §t = 2", "another name"),
        ("x' = 1\nparam a = 1 in §2..1", "smaller end first"),
        ("x' = 1\nparam a = 1 in §0..2 log", "above zero"),
        ("x' = 1\nparam a = 1 §\"open", "closing quote"),
        ("x' = 1\nparam a = §1/0", "finite"),
        ("x' = 1\nparam §a = a", "itself"),
        ("x' = a\nlet §a = a + 1", "itself"),
        ("x' = 1\n§parm a = 1", "param"),
        ("x' = x(t - 1)\nhistory x = §x", "only `t` and parameters"),
        ("x' = 1\nat §x: x = 0", "`when`"),
        ("x' = sin(t)\nperiod §x", "only numbers and parameters"),
        ("x' = sin(t)\nperiod §rate - 1", "above zero"),
        ("x' = sin(t)\nperiod 1\nperiod §2", "already a `period`"),
        ("next x = t\nperiod §2.5", "whole numbers"),
        ("start y = x\nuntil t > 1\nnext x = y\nperiod §1", "`until`"),
        ("next x = §x(t - 1)", "cannot look back"),
    ];
    for (case, advice) in cases {
        let marked = format!("param rate = 1\ninit x = 1\n{case}");
        let error: Diagnostic = Model::parse(&marked.replace('§', "")).expect_err(case);
        assert_eq!(
            Some(error.span.start),
            marked.find('§'),
            "{case}: {error:?}"
        );
        assert!(error.brief().contains(advice), "{case}: {error:?}");
    }
}

#[test]
fn a_report_counts_columns_in_characters() {
    let text = "param α = 1\ninit x = 1\nx' = α*z";
    let report = Model::parse(text).err().unwrap().report("a.model", text);
    assert!(
        report.starts_with("a.model:3:8: unknown name `z`") && report.contains("x' = α*z"),
        "{report}"
    );
}

#[test]
fn input_past_a_limit_is_refused_by_name() {
    let lines =
        |count: usize, line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let cases = [
        (
            format!("0 #{}", " ".repeat(limits::MODEL_BYTES)),
            limits::MODEL_BYTES,
        ),
        ("(".repeat(100_000), limits::NESTING),
        ("-".repeat(100_000) + "x", limits::NESTING),
        ("x^".repeat(100_000) + "x", limits::NESTING),
        ("x+".repeat(100_000) + "x", limits::DEPTH),
        (
            "f60(x)\nfn f0(u) = u*u\n".to_owned()
                + &lines(60, &|n| {
                    format!("fn f{n}(u) = f{0}(u) + f{0}(u + 1)\n", n - 1)
                }),
            limits::OPERATIONS,
        ),
        (
            "0\n".to_owned() + &lines(limits::VARIABLES, &|n| format!("init v{n} = 0\n")),
            limits::VARIABLES,
        ),
        (
            "0\n".to_owned() + &lines(limits::NAMES, &|n| format!("param p{n} = 0\n")),
            limits::NAMES,
        ),
    ];
    for (rate, limit) in cases {
        let message = Model::parse(&format!("init x = 1\nx' = {rate}"))
            .err()
            .unwrap()
            .message;
        assert!(
            message.contains("limited") && message.contains(&limit.to_string()),
            "{message}"
        );
    }
}

#[test]
fn a_product_before_a_bracket_is_not_taken_for_a_function() {
    let error = Model::parse("param r = 1\ninit N = 1\nN' = rN(1 - N)")
        .err()
        .unwrap();
    assert!(error.brief().contains("`r*N*(…)`"), "{}", error.brief());
}
