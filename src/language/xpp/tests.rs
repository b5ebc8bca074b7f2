//! XPPAUT's observed behaviour, rule by rule.

use super::convert;
use crate::solve::tests::{assert_close, problem, state_at};

#[track_caller]
fn check(source: &str, time: f64, wanted: &[f64]) {
    let row = state_at(&problem(&convert(source).unwrap().text), time).unwrap();
    assert_eq!(row.len(), wanted.len());
    row.iter().zip(wanted).for_each(|(&got, &want)| assert_close(got, want, 1e-8));
}

#[test]
fn formulas_keep_xppauts_reading() {
    for (formula, value) in [
        ("2^3^2", 64.0),
        ("-2^2", -4.0),
        ("2**-1", 0.5),
        ("heav(0)", 1.0),
        ("mod(-1,3)", 2.0),
        ("flr(-.5)", -1.0),
        ("7-5>0", 6.0),
        ("x/x", 0.0),
        ("LOG(exp(2))", 2.0),
        ("1<2&2<1|1", 1.0),
        ("if(x<1)then(3)else(4)*2", 6.0),
        ("8/(4/2)-(1-2)", 5.0),
    ] {
        check(&format!("x'=0\naux y={formula}"), 0.0, &[0.0, value]);
    }
}

#[test]
fn surprising_readings_are_warned_of_with_their_line() {
    let source = "x'=-x\npar a=1/2\ny'=if(t-5>0)then(1)else(0)\nz'=a*(t>0)";
    let warnings = convert(source).unwrap().warnings;
    assert_eq!(warnings.iter().map(|warning| warning.position(source).0).collect::<Vec<_>>(), [2, 3]);
    assert!(warnings[1].message.contains("t - (5 > 0)"));
}

#[test]
fn declarations_follow_real_files() {
    check(
        "PAR K = 3, m=1\np a=1 b=2\nnumber e0=2\n!d=a*e0\nf(u,T)=u*t\ndX/dt=f(d,\\\nk)\ni x=1\ndone\nnonsense",
        1.0,
        &[7.0],
    );
    check("u[1..3]'=[j]*2\n%[1..2]\nv[j]'=u[j+1]\n%\ninit u[1..3]=1", 1.0, &[3.0, 5.0, 7.0, 3.0, 4.0]);
    check("x'=2*x\ninit x=1\n@ meth=discrete", 3.0, &[8.0]);
    assert_eq!(
        problem(&convert("x'=a\npar a=1\nset fast {a=5,total=3}").unwrap().text).model().variants[0].values,
        [(0, 5.0)]
    );
}

#[test]
fn history_depends_on_how_the_start_is_given() {
    check("x'=-delay(x,1)\ninit x=1", 3.0, &[-0.5]);
    check("x'=-delay(x,1)\nx(0)=1", 3.0, &[-1.0 / 6.0]);
    check("x'=delay(x,1)\nx(0)=1+t", 1.0, &[1.5]);
}

#[test]
fn globals_run_in_order_and_may_change_parameters() {
    check("x'=a\ny'=0\npar a=1\nglobal 1 x-1 {a=-2;y=a*3}\nglobal 0 t {x=.5}", 1.0, &[0.0, -6.0, -2.0]);
}

#[test]
fn unsupported_constructs_are_refused_by_name_and_line() {
    let cases = [
        ("wiener w", "wiener"),
        ("markov z 2", "markov"),
        ("table f f.tab", "table"),
        ("special k=conv(even,2,1,w,x)", "special"),
        ("bdry x-1", "bdry"),
        ("0=x-1", "DAE"),
        ("y(t)=int{x}", "volterra"),
        ("y=sum(0,2)of(i')", "sum"),
        ("y=shift(x,1)", "shift"),
        ("y=ran(1)", "random"),
        ("export {x} {y}", "export"),
        ("y[1..2000000000]'=1", "limited"),
        ("y'=q", "`q`"),
    ];
    for (line, name) in cases {
        let source = format!("x'=1\n{line}\n");
        let error = convert(&source).err().unwrap();
        assert!(error.message.contains(name), "{line}: {}", error.message);
        assert!(error.position(&source).0 == 2, "{line}");
    }
}
