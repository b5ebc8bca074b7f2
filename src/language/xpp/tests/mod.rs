//! XPPAUT's behaviour, rule by rule. The numbers are exact, or those of XPPAUT 6.11b.

mod flags;
mod formulas;
mod lines;
mod starts;

use super::convert;
use crate::solve::Problem;
use crate::solve::tests::{assert_close, problem, state_at};

fn opened(source: &str) -> Problem {
    problem(
        &convert(source)
            .unwrap_or_else(|error| panic!("{}", error.report("test", source)))
            .text,
    )
}

/// The whole row after so much time.
#[track_caller]
fn check(source: &str, elapsed: f64, wanted: &[f64]) {
    let row = state_at(&opened(source).as_run(), elapsed).unwrap();
    assert_eq!(row.len(), wanted.len(), "{source}");
    for (&got, &want) in row.iter().zip(wanted) {
        assert_close(got, want, 1e-8);
    }
}

/// All the warnings, each by its line and a part of its text.
#[track_caller]
fn warns(source: &str, wanted: &[(usize, &str)]) {
    let warnings = convert(source).unwrap().warnings;
    assert_eq!(warnings.len(), wanted.len(), "{warnings:?}");
    for ((line, message), (wanted_line, part)) in warnings.iter().zip(wanted) {
        assert!(
            line == wanted_line && message.contains(part),
            "{warnings:?}"
        );
    }
}

#[test]
fn unsupported_constructs_are_refused_by_name_and_line() {
    let cases = [
        ("wiener w", "wiener"),
        ("y=ran(1)", "`ran`"),
        ("x[1..2](0)=ran(1)", "`ran`"),
        ("y=normal(0,1)", "`normal`"),
        ("markov z 2", "markov"),
        ("table f f.tab", "table"),
        ("#include more.ode", "#include"),
        ("special k=conv(even,2,1,w,x)", "special"),
        ("0=x-1", "DAE"),
        ("solve y=1", "DAE"),
        ("y(t)=int{x}", "volterra"),
        ("y(t)=int[.5]{1#x}", "volterra"),
        ("volt y=x", "volterra"),
        ("export {x} {y}", "export"),
        ("y=sum(0,x)of(i')", "`sum`"),
        ("y=shift(x,x)", "`shift`"),
        ("y=shift(x,5)", "`shift`"),
        ("y'=q", "`q`"),
        ("x'=2", "twice"),
    ];
    for (line, name) in cases {
        let source = format!("x'=1\n{line}\n");
        let error = convert(&source).err().unwrap();
        assert!(error.message.contains(name), "{line}: {}", error.message);
        assert!(error.position(&source).0 == 2, "{line}");
    }
}

#[test]
fn what_would_grow_without_bound_is_refused() {
    let nested = "y=sum(0,900)of(sum(0,900)of(sum(0,900)of(1)))";
    let doubling: String = (0..60)
        .map(|n| format!("f{}(u)=f{n}(u)+f{n}(u)\n", n + 1))
        .collect();
    let doubled = format!("f0(u)=u\n{doubling}y=sum(0,f60(0))of(1)");
    for line in [
        "y[1..2000000000]'=1",
        "y=sum(0,1e18)of(1)",
        nested,
        &doubled,
        &format!("y={}1", "-".repeat(5000)),
    ] {
        let error = convert(&format!("x'=1\n{line}\n")).err().unwrap();
        assert!(error.message.contains("limited"), "{}", error.message);
    }
}

#[test]
fn warnings_stay_in_the_model_as_comments() {
    let text = convert("x'=-x\npar a=1/2").unwrap().text;
    assert!(
        text.lines()
            .any(|line| line.starts_with("# 2: ") && line.contains("a=1/2")),
        "{text}"
    );
}
