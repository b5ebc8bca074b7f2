//! What model text means, how its faults are reported, and that no text brings a reader down.

use proptest::prelude::*;

use super::*;
use crate::limits;
use crate::solve::tests::{assert_close, problem, seeded, state_at};
use crate::solve::{Map, Problem, Solver, System, Variation};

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
    cases
        .into_iter()
        .for_each(|(text, want)| assert_eq!(value(text), want, "{text}"));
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
    let text = "dx/dt = f(a) # first\n  + 1\n\t+ b\n\n# a note\nfn f(u) = 2*u\nlet b = a^2\nparam a = 3\ninit x = 0";
    assert_close(state_at(&problem(text), 1.0).unwrap()[0], 16.0, 1e-12);
}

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
        ("next x = §x(t - 1)", "cannot look back"),
    ];
    let is_wrong = |(case, advice): &(&str, &str)| {
        let marked = format!("param rate = 1\ninit x = 1\n{case}");
        let error = Model::parse(&marked.replace('§', ""))
            .err()
            .unwrap_or_else(|| Diagnostic::new(0..0, "accepted"));
        (Some(error.span.start) != marked.find('§') || !error.brief().contains(advice))
            .then(|| format!("{case}: {error:?}"))
    };
    assert_eq!(
        cases.iter().filter_map(is_wrong).collect::<Vec<_>>(),
        [""; 0]
    );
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

const MODELS: &[&str] = &[
    "param α = 8 in 1..15 log \"room\"\ninit b = 3 in 0..6, s = 0.8\ndb/dt = b*(1 - b/(α*s)) - f(b, s)\ns' = s*(1 - s) - b/10\nfn f(u, v) = u^2/(v^2 + u^2)\nfast b",
    "param τ = 1\ninit N = 1, y = 0\nhistory N = step(t + 0.5)\nN' = N*(1 - N(t - τ))\ny' = N(t - 1 - abs(y)) - y\nshow z = y(t - 2)",
    "init x = 1, v = 0\nlet g = 9.8\nx' = v\nv' = -g - sign(v)\nwhen x < 0: v = -0.9*v, x = 0\nevery 1: v = v + 1\nat 2: x = mod(x, 2)",
    "param r = 3\ninit x = 0.1, y = 0\nnext x = r*x*(1 - y), y = max(x, 0)\nshow s = x + y",
    "param λ = 2\ninit S = 5\nstart N = λ*S, w = 1\nw' = 1\nN' = if w < 2 then -N else -N*N(t - 0.5)\nuntil t >= 3 or w >= 4\nnext S = N",
];

const ODE_FILES: &[&str] = &[
    "# a note\npar a=1,b=2\nnumber c=3\n!d=a*b\nf(u,v)=u*v\ndx/dt=-f(x,y)+heav(t-1)\ny'=if(x>0)then(a)else(-b)\naux z=x^2\ninit x=1\ny(0)=2\n@ total=10,dt=.1\ndone",
    "x[1..4]'=-x[j]+[j]*\\\n delay(x1,2)\nglobal 1 x1-1 {x1=0;x2=x2+1}\ninit x[1..4]=1\nset one {x1=2}\n@ delay=3\ndone",
    "p r=3\nx(t+1)=r*x*(1-x)\nq=mod(t,2)\n%[1..2]\nu[j](t+1)=x\n%\ni x=.1\n@ meth=discrete\nd",
    "% note\nsome text\npar n=2,g.k=1 # m=3\ntable w % 5 -1 1 t^2\ntable v @ 2 0 1 3 4\nu[0..2]'=w(u[j])-sum(0,n)of(shift(u0,i'))*g.k\nu[0..2](0)=v([j])\nb u0-1\nglobal 0 u1 {u2=mod(u0,-m);g.k=1}\n@ t0=-2,dt=-.1",
    "x(t+1)=delay(x,2)*erf(a)\npar a=1\nx(0)=a+t\nglobal 0 t {x=a}\n\" {a=2} more\naux y=x\naux y=besselj(a,x)\n@ delay=2",
];

const SCRAPS: &str = "( ) [ ] { } , : ; = ' \" # \\ % .. - ^ / * < ² ⁻ ₁ α é 🦆 \n \r \t \0 0 -1 1e308 1e-320 99999999999999999999 t x N (t-1) if next until start";

/// One of the texts with a few stretches cut, replaced, or copied from elsewhere in it.
fn damaged(texts: &'static [&'static str]) -> impl Strategy<Value = String> {
    let edit = (
        0..4,
        any::<prop::sample::Index>(),
        any::<prop::sample::Index>(),
        0..12usize,
    );
    (
        prop::sample::select(texts),
        prop::collection::vec(edit, 1..4),
    )
        .prop_map(|(text, edits)| {
            let (mut text, scraps): (Vec<char>, Vec<&str>) =
                (text.chars().collect(), SCRAPS.split(' ').collect());
            for (kind, place, source, length) in edits {
                let at = place.index(text.len());
                let (removed, inserted): (usize, Vec<char>) = match kind {
                    0 => (length, Vec::new()),
                    1 => (
                        0,
                        text.iter()
                            .skip(source.index(text.len()))
                            .take(length)
                            .copied()
                            .collect(),
                    ),
                    _ => (length % 2, source.get(&scraps).chars().collect()),
                };
                text.splice(at..text.len().min(at + removed), inserted);
            }
            text.into_iter().collect()
        })
}

/// A failure is an answer too; only a panic or a hang is a fault.
fn solve_briefly(problem: &Problem) {
    if problem.model().is_discrete() {
        let (mut map, mut state) = (Map::new(problem), problem.start().to_vec());
        let mut jacobian = vec![0.0; state.len().pow(2)];
        let _ = map
            .step(0.0, &mut state)
            .and_then(|()| map.step_with_jacobian(1.0, &mut state, &mut jacobian));
    } else if let Ok(mut solver) = Solver::new(problem, Variation::default()) {
        solver.most_steps = 500;
        let _ = solver.skip_to(3.0);
    }
}

fn check_place(error: &Diagnostic, text: &str) {
    assert!(
        text.get(error.span.clone()).is_some(),
        "{error:?} is not a part of the text"
    );
    assert!(error.report("file", text).starts_with("file:"));
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn damaged_models_are_solved_or_refused(text in damaged(MODELS)) {
        highlights(&text);
        match System::new(&text) {
            Ok(system) => solve_briefly(&Problem::new(&system)),
            Err(error) => check_place(&error, &text),
        }
    }

    #[test]
    fn damaged_ode_files_are_solved_or_refused(text in damaged(ODE_FILES)) {
        match xpp::convert(&text) {
            Ok(converted) => {
                prop_assert!(converted.warnings.iter().all(|(line, _)| (1..=text.lines().count()).contains(line)));
                solve_briefly(&problem(&converted.text));
            }
            Err(error) => check_place(&error, &text),
        }
    }
}

#[test]
fn the_texts_to_be_damaged_are_sound() {
    MODELS.iter().for_each(|text| solve_briefly(&problem(text)));
    ODE_FILES
        .iter()
        .for_each(|text| solve_briefly(&problem(&xpp::convert(text).unwrap().text)));
}

#[test]
fn a_product_before_a_bracket_is_not_taken_for_a_function() {
    let error = Model::parse("param r = 1\ninit N = 1\nN' = rN(1 - N)")
        .err()
        .unwrap();
    assert!(error.brief().contains("`r*N*(…)`"), "{}", error.brief());
}
