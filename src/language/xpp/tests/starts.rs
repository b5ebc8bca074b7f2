//! Starts, histories, and where time begins.

use super::{check, warns};

#[test]
fn history_depends_on_how_the_start_is_given() {
    check("x'=-delay(x,1)\ninit x=1", 3.0, &[-0.5]);
    check("x'=-delay(x,1)\nx(0)=1", 3.0, &[-1.0 / 6.0]);
    check("x'=delay(x,1)\nx(0)=1+t", 1.0, &[1.5]);
    warns("x(0)=1\nx'=-delay(x,1)", &[(2, "@ delay")]);
}

#[test]
fn a_formula_for_a_start_is_kept_with_a_warning() {
    for (formula, ours, theirs) in [
        ("a*3", 6.0, "at 0;"),
        ("1/2", 0.5, "at 1;"),
        ("-2*a", -4.0, "at -2;"),
        ("1 # one", 1.0, "at 0;"),
    ] {
        let source = format!("par a=2\nx'=0\nx(0)={formula}");
        check(&source, 0.0, &[ours]);
        warns(&source, &[(3, theirs)]);
    }
    warns("x'=0\nx(0)=-1.5e-3\nu[1..2]'=0\nu[1..2](0)=sin([j])", &[]);
}

#[test]
fn a_start_that_makes_no_sense_is_xppauts() {
    let source = "x'=0\ny'=0\nx(0)=1, y(0)=2\nz'=0\nz(0)=x";
    check(source, 0.0, &[1.0, 0.0, 0.0]);
    warns(source, &[(3, "the start is 1"), (5, "the start is 0")]);
}

#[test]
fn the_last_start_counts_and_an_arrays_comes_last() {
    check("x'=0\nx(0)=1\ninit x=2", 0.0, &[2.0]);
    check("x[1..2]'=0\nx[1..2](0)=2*[j]\ninit x1=5", 0.0, &[2.0, 4.0]);
}

#[test]
fn a_derived_parameter_reads_the_starts() {
    let source = "!n=x+1\nx'=n\ninit x=1";
    check(source, 1.0, &[3.0]);
    warns(source, &[(1, "declared starts")]);
}

#[test]
fn time_may_start_anywhere_and_run_backward() {
    check("x'=t\naux clock=t\n@ t0=2", 1.0, &[2.5, 3.0]);
    check("x'=t\naux clock=t\n@ t0=2,dt=-.5", 1.0, &[-1.5, 1.0]);
    check("x'=delay(x,1)\nx(0)=2+t\n@ t0=5", 1.0, &[13.5]);
    check("x'=heav(t)\n@ t0=-2", 3.0, &[1.0]);
    check("x(t+1)=t\n@ t0=5,dt=-1", 3.0, &[7.0]);
}

#[test]
fn a_map_remembers_its_lags() {
    check(
        "x(t+1)=x+1\ny(t+1)=delay(x,2)\ninit x=10\n@ delay=4",
        5.0,
        &[15.0, 12.0, 14.0, 13.0],
    );
    check("x(t+1)=x+delay(x,1)\nx(0)=1\n@ delay=4", 5.0, &[13.0, 8.0]);
    check("x(t+1)=x+delay(x,1)\ninit x=1\n@ delay=4", 5.0, &[8.0, 5.0]);
}
