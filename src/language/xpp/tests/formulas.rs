//! Formulas, sums, shifts and tables.

use proptest::prelude::*;

use super::{check, convert, opened, warns};
use crate::solve::tests::{assert_close, seeded, state_at};

#[test]
fn formulas_keep_xppauts_reading() {
    for (formula, value) in [
        ("2^3^2", 64.0),
        ("-2^2", -4.0),
        ("2**-1", 0.5),
        ("heav(0)", 1.0),
        ("mod(-1,3)", 2.0),
        ("mod(1,-3)", 1.0),
        ("mod(-1,-3)", -4.0),
        ("mod(-3,x-3)", 0.0),
        ("flr(-.5)", -1.0),
        ("7-5>0", 6.0),
        ("x/x", 0.0),
        ("1e-15/0", 1.0 / 2.23),
        ("LOG(exp(2))", 2.0),
        ("1<2&2<1|1", 1.0),
        ("not(2)^0", 0.0),
        ("not(0)*3", 3.0),
        ("if(x<1)then(3)else(4)*2", 6.0),
        ("8/(4/2)-(1-2)", 5.0),
        ("erf(.5)", 0.520_499_877_813_046_5),
        ("besselj(1.7,2)", 0.576_724_807_756_873_4),
        ("besselj(-1,2)", -0.576_724_807_756_873_4),
        ("bessely(1,2)", -0.107_032_431_540_937_5),
        ("sum(1.7,3.7)of(i')", 6.0),
        ("sum(3,1)of(i')", 0.0),
        ("sum(-2,-1)of(i'^2)*2+1", 11.0),
        ("sum(1,2)of(i'+sum(1,3)of(i'))", 15.0),
    ] {
        check(&format!("x'=0\naux y={formula}"), 0.0, &[0.0, value]);
    }
}

#[test]
fn surprising_readings_are_warned_of_with_their_line() {
    warns(
        "x'=-x\npar a=1/2\ny'=if(t-5>0)then(1)else(0)\nz'=a*(t>0)",
        &[(2, "as 1"), (3, "t - (5 > 0)")],
    );
    warns("x'=sum(1,2)of(sum(1,3)of(i')+i')", &[(1, "inner sum")]);
    warns(
        "par n=3\nx'=sum(1,n)of(i')",
        &[(2, "will not follow a change of `n`")],
    );
}

#[test]
fn a_quantity_used_before_its_line_has_its_present_value() {
    let source =
        "a=b+1\nc=f(2)\nf(u)=u*b\ng(b)=b\ne=g(1)\nb=x\nx'=a+c+e\ninit x=1\n@ meth=discrete";
    check(source, 1.0, &[5.0]);
    warns(
        source,
        &[(1, "`b` is used before"), (2, "`b` is used before")],
    );
}

#[test]
fn shift_counts_variables_then_fixed_quantities_and_apart_from_them_constants() {
    check("q=5\nx'=shift(y,1)\ny'=0", 1.0, &[5.0, 0.0]);
    check(
        "x'=shift(a,2)+10*shift(a,3)\npar a=1,b=2\n!d=7\nnumber c=5",
        1.0,
        &[57.0],
    );
    check(
        "u[0..2]'=0\ninit u[0..2]=[j]\nf(u2)=shift(u0,2)*u2\naux y=f(7)",
        0.0,
        &[0.0, 1.0, 2.0, 14.0],
    );
    check(
        "u[0..1]'=if([j]==0)then(3)else(shift(u0,[j]-1))",
        1.0,
        &[3.0, 1.5],
    );
    check("x'=del_shft(x,1,.5)\ny'=1", 1.0, &[0.125, 1.0]);
}

#[test]
fn a_table_joins_its_points_and_follows_the_parameters() {
    for table in [
        "table f % 5 0 4 a*t^2",
        "table f @ 5 0 4 0 1 4 9 16",
        "tab f 5 0 4 0,1,\\\n 4,9,16",
    ] {
        let source = format!("par a=1\n{table}\nx'=f(t)\naux p=f(1.5)\naux q=f(-1)\naux r=f(7)");
        check(&source, 4.0, &[22.0, 2.5, -1.0, 37.0]);
    }
    let problem = opened("par a=1\ntable f % 3 -1 1 a*t^2\nx'=f(-.25)");
    assert_close(state_at(&problem.with(0, 8.0), 1.0).unwrap()[0], 2.0, 1e-9);
}

#[test]
fn names_may_hold_any_sign_and_stay_apart() {
    check(
        "par g.k=2,g_k=3,k-1=5,k=7,2a=11\nx'=g.k*g_k*k-1*2a+k",
        1.0,
        &[337.0],
    );
    check("par abcdefghijkl=2\nx'=abcdefghij", 1.0, &[2.0]);
    check("f(t,pi)=t*pi*delay(x,1)\nx'=f(2,3)\nx(0)=1", 1.0, &[7.0]);
    let problem = opened("x'=1\nq=2\naux q=q\naux t=t\naux I(Ca)=1\naux y=1\naux Y=2");
    let names: Vec<&str> = problem
        .model()
        .shown()
        .map(|show| show.written.as_str())
        .collect();
    assert_eq!(names, ["q_aux", "t_", "I_Ca", "y", "Y"]);
}

#[test]
fn an_aux_declared_twice_gives_two_columns() {
    let source = "x'=0\naux y=1\naux y=2";
    check(source, 0.0, &[0.0, 1.0, 2.0]);
    warns(source, &[(3, "`y_2`")]);
}

/// A formula and its value by XPPAUT's ranks, with brackets only where those ranks need them.
fn ranked() -> impl Strategy<Value = (String, f64, u8)> {
    let number = (1..4i32).prop_map(|value| (value.to_string(), f64::from(value), 3));
    number.prop_recursive(3, 12, 2, |inner| {
        (inner.clone(), 0..7usize, inner).prop_map(
            |((left, a, left_rank), operator, (right, b, right_rank))| {
                let (sign, rank, value) = [
                    ("+", 0, a + b),
                    ("-", 0, a - b),
                    ("|", 0, f64::from(a != 0.0 || b != 0.0)),
                    ("*", 1, a * b),
                    ("&", 1, f64::from(a != 0.0 && b != 0.0)),
                    ("<", 2, f64::from(a < b)),
                    ("==", 2, f64::from(a == b)),
                ][operator];
                let left = if left_rank < rank {
                    format!("({left})")
                } else {
                    left
                };
                let right = if right_rank <= rank {
                    format!("({right})")
                } else {
                    right
                };
                (format!("{left}{sign}{right}"), value, rank)
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn operators_keep_xppauts_ranks((formula, value, _) in ranked()) {
        let source = format!("x'=0\naux y={formula}\naux z=sum(0,0*({formula}))of({formula})");
        check(&source, 0.0, &[0.0, value, value]);
        let bounded = format!("x'=0\naux y=sum({formula},{formula})of(i')");
        prop_assert!(convert(&bounded).is_ok());
        check(&bounded, 0.0, &[0.0, value]);
    }
}
