//! Declarations, comments, prose, arrays and options.

use super::{check, opened, warns};

#[test]
fn declarations_follow_real_files() {
    let source = "PAR K = 3, m=1\np a=1 b=2\nnumber e0=2\n!d=a*e0\nf(u,T)=u*t\n\
                  dX/dt=f(d,\\\nk)\ni x=1\ndone\nnonsense";
    check(source, 1.0, &[7.0]);
    warns(source, &[]);
    check("x'=2*x\ninit x=1\n@ meth=discrete", 3.0, &[8.0]);
    check("x'=1\n@ meth=discrete\n@ method=rk4", 3.0, &[3.0]);
    check("x'=heav(t-never)\npar never=inf", 1.0, &[0.0]);
}

#[test]
fn sets_and_buttons_are_variants() {
    let problem = opened("x'=a\npar a=1\nset fast {a=5,total=3}\n\" {a=2, x=3} type 1");
    let variants = &problem.model().variants;
    assert_eq!(variants[0].values, [(0, 5.0)]);
    assert_eq!(
        (variants[1].name.as_str(), &variants[1].values[..]),
        ("type 1", &[(0, 2.0), (1, 3.0)][..])
    );
}

#[test]
fn percent_lines_are_comments_unless_they_open_a_block() {
    let source =
        "% decay, see [1..3]\n%%%%\n%par a=3\n%aux y=q\nx'=2\n%[1..2]\nv[j]'=[j]\n% the end\ny'=3";
    check(source, 1.0, &[2.0, 1.0, 2.0, 3.0]);
    warns(source, &[]);
    warns("x'=1\n%y'=3", &[(2, "`%y`")]);
}

#[test]
fn prose_is_skipped_with_a_warning() {
    let prose = [
        "plain decay",
        "-----",
        "----- = -----",
        "a model of things",
        "a b=some text",
        "the table of values",
        "we use it",
        "in this model",
        "Hodgkin's model",
        "see (1) for x=more text",
        "good model",
        "end",
        "b x-x'",
        "only x",
    ];
    for line in prose {
        let source = format!("x'=1\n{line}\ny'=2");
        check(&source, 1.0, &[1.0, 2.0]);
        warns(&source, &[(2, "skipped")]);
    }
}

#[test]
fn any_word_in_d_ends_the_file() {
    let source = "x'=1\ndrawn by me\ny'=2";
    check(source, 1.0, &[1.0]);
    warns(source, &[(2, "`done`")]);
    check("d =2\ndx/dt=d\nd\ny'=2", 1.0, &[2.0]);
}

#[test]
fn equations_that_xppaut_misses_are_read_with_a_warning() {
    let source = "dx / dt=1\ny '=2\ny (0)=3\na z=4\npar c= 5\n@total=2\n@ dt = 1";
    check(source, 1.0, &[1.0, 5.0, 4.0]);
    warns(
        source,
        &[
            (1, "blank"),
            (2, "blank"),
            (3, "blank"),
            (4, "`au`"),
            (5, "as 0"),
            (6, "total"),
            (7, "dt"),
        ],
    );
    assert_eq!(
        (opened(source).model().horizon, opened(source).model().step),
        (Some(2.0), Some(1.0))
    );
}

#[test]
fn a_comment_on_a_par_line_declares_only_what_is_needed() {
    let source = "par a=2 # was a=3, x in mV; b=4 c=5\nx'=a*b";
    check(source, 1.0, &[8.0]);
    warns(source, &[(1, "`b`")]);
    assert_eq!(opened(source).model().param_count, 2);
}

#[test]
fn a_backslash_in_a_comment_is_warned_of() {
    check("x'=1\n# y'=2+\\\n3*q", 1.0, &[1.0]);
    warns("x'=1\n# y'=2+\\\n3*q", &[(2, "next line")]);
    check("# the rate \\alpha\nx'=1+\\ more\n2", 1.0, &[3.0]);
    warns("# the rate \\alpha\nx'=1", &[(1, "next line")]);
}

#[test]
fn arrays_are_written_out_as_xppaut_does() {
    check(
        "u[1..3]'=[j]*2\n%[1..2]\nv[j]'=u[j+1]\n%\ninit u[1..3]=1",
        1.0,
        &[3.0, 5.0, 7.0, 3.0, 4.0],
    );
    check("u[3..2]'=[j*2]", 1.0, &[6.0, 4.0]);
    for (subscript, wanted) in [
        ("[j/2]", [2.0, 3.0]),
        ("[2*j]", [2.0, 2.0]),
        ("[j*2+1]", [42.0, 63.0]),
        ("[j-5]^2", [-9.0, -4.0]),
    ] {
        let source = format!("u[2..3]'={subscript}");
        check(&source, 1.0, &wanted);
        warns(&source, &[(1, "so does Canard")]);
    }
}

#[test]
fn options_that_change_xppauts_output_are_warned_of() {
    warns(
        "x'=1\n@ meth=cvode,tol=1e-9,bound=1e9,nout=2,trans=0,dtmax=1,xp=t",
        &[],
    );
    for option in [
        "meth=euler",
        "meth=lsoda",
        "trans=5",
        "poimap=section",
        "range=1",
        "fold=x",
        "total=2*3",
        "dt=0",
    ] {
        let name = option.split('=').next().unwrap();
        warns(&format!("x'=1\n@ {option}"), &[(2, name)]);
    }
    warns("x'=1\n@ dt=.1 #, total=5", &[(2, "comment")]);
}

#[test]
fn nout_thins_only_a_very_long_table() {
    assert_eq!(
        opened("x'=1\n@ total=10,dt=.01,nout=10").model().step,
        Some(0.01)
    );
    assert_eq!(
        opened("x'=1\n@ total=1000,dt=1e-6,njmp=1000").model().step,
        Some(0.001)
    );
}
