//! `global`.

use super::{check, opened, warns};
use crate::solve::tests::{assert_close, state_at};

#[test]
fn variables_are_set_in_order() {
    let source = "x'=1\ny'=0\nz'=0\nf(u)=u*y\nglobal 1 {x-.33} {y=2;z=f(3);y=y+z}";
    check(source, 1.0, &[1.0, 8.0, 6.0]);
    warns(source, &[]);
}

#[test]
fn parameters_and_fixed_quantities_change_only_after_the_flag() {
    let source = "x'=a\ny'=0\npar a=1\nglobal 1 x-1 {a=-2;y=a*3}\nglobal 0 t {x=.5}";
    check(source, 1.0, &[0.0, 3.0, -2.0]);
    warns(source, &[(4, "`a` had before")]);
    check("x'=1\ny'=0\nq=x\nglobal 1 x-.3 {x=5;y=q}", 1.0, &[5.7, 0.3]);
    check(
        "x'=1\ny'=b\npar a=1\n!b=2*a\nglobal 1 x-.3 {a=5}",
        1.0,
        &[1.0, 7.6, 5.0],
    );
}

#[test]
fn sign_zero_fires_at_the_start_and_on_a_jump_but_not_on_a_crossing() {
    check("x'=1\ny'=0\nglobal 0 x {x=2;y=x+1}", 0.0, &[2.0, 3.0]);
    check("x'=1\ny'=0\nglobal 0 x-.3 {y=1}", 1.0, &[1.0, 0.0]);
    check(
        "x'=1\ny'=1\nz'=0\nglobal 1 x-.3 {y=5}\nglobal 0 y-2 {z=z+1}",
        1.0,
        &[1.0, 5.7, 1.0],
    );
    check(
        "x'=1\ny'=0\npar n=0\nglobal 1 x-.3 {x=0;n=n+1}\nglobal 0 n-2 {y=t}",
        0.7,
        &[0.1, 0.6, 2.0],
    );
    warns("x'=1\ny'=0\nglobal 0 x-.3 {y=1}", &[(3, "sign 0")]);
}

/// One unit reaches the threshold and lifts the other over it, and both restart from zero.
#[test]
fn coupled_units_fire_in_one_instant() {
    let source = "u'=1.3-.3*u\nw'=1.3-.3*w\ninit u=.105371\n\
                  global 1 u-1 {u=0;w=w+.25}\nglobal 1 w-1 {w=0;u=u+.25}\n\
                  global 0 u-1 {u=0}\nglobal 0 w-1 {w=0}";
    let rest: f64 = 1.3 / 0.3;
    let fired = ((rest - 0.105371) / (rest - 1.0)).ln() / 0.3;
    for value in state_at(&opened(source), 1.2).unwrap() {
        assert_close(value, rest * (1.0 - (-0.3 * (1.2 - fired)).exp()), 1e-7);
    }
}

#[test]
fn a_flag_at_time_zero_gives_starts() {
    check("x'=1\npar a=3\nglobal 0 t {x=2*a}", 1.0, &[7.0]);
    check("x(t+1)=x+1\npar a=3\nglobal 0 t {x=2*a}", 1.0, &[7.0]);
    check("x'=1\nglobal 0 t {x=5}\n@ t0=-1", 2.0, &[6.0]);
    check("x'=1\nglobal 0 t {x=5}\n@ t0=1", 2.0, &[2.0]);
}

#[test]
fn flags_that_xppaut_misses_are_warned_of() {
    for flag in ["1 x>.3", "-1 heav(.3-x)", "2 x-.3"] {
        let source = format!("x'=1\ny'=0\nglobal {flag} {{y=1}}");
        check(&source, 1.0, &[1.0, 0.0]);
        warns(&source, &[(3, "fires neither")]);
    }
    warns("x'=1\npar on=10\nglobal 1 t-on {x=0}", &[(3, "missed")]);
    warns("x'=1\nglobal 1 t {x=5}", &[(2, "needs sign 0")]);
    warns("x'=1\nglobal 1 t-10.01 {x=0}", &[]);
}

#[test]
fn closing_a_gate_is_no_crossing() {
    check(
        "x'=1\ny'=0\nglobal 1 (x-2)*heav(1-t) {y=y+1}\nglobal 1 (t<1)*(x-.5) {y=y+10}",
        3.0,
        &[3.0, 10.0],
    );
}

#[test]
fn a_flag_follows_the_run_backward() {
    check("x'=-1\nglobal 1 x-.3 {x=0}\n@ dt=-.01", 1.0, &[0.1]);
}
