//! No text brings a reader down: sound ones are damaged at random, and must be solved or refused.

use proptest::prelude::*;

use super::*;
use crate::language::{Time, highlights, xpp};
use crate::solve::tests::seeded;
use crate::solve::{Map, Problem, Solver, System, Variation};

const MODELS: &[&str] = &[
    "param α = 8 in 1..15 log \"room\"\ninit b = 3 in 0..6, s = 0.8\n\
     db/dt = b*(1 - b/(α*s)) - f(b, s)\ns' = s*(1 - s) - b/10\n\
     fn f(u, v) = u^2/(v^2 + u^2)\nfast b",
    "param τ = 1\ninit N = 1, y = 0\nhistory N = step(t + 0.5)\nN' = N*(1 - N(t - τ))\n\
     y' = N(t - 1 - abs(y)) - y\nshow z = y(t - 2)",
    "init x = 1, v = 0\nlet g = 9.8\nx' = v\nv' = -g - sign(v)\n\
     when x < 0: v = -0.9*v, x = 0\nevery 1: v = v + 1\nat 2: x = mod(x, 2)",
    "param r = 3\ninit x = 0.1, y = 0\nnext x = r*x*(1 - y), y = max(x, 0)\nshow s = x + y",
    "param λ = 2\ninit S = 5\nstart N = λ*S, w = 1\nw' = 1\n\
     N' = if w < 2 then -N else -N*N(t - 0.5)\nuntil t >= 3 or w >= 4\nnext S = N",
];

const ODE_FILES: &[&str] = &[
    "# a note\npar a=1,b=2\nnumber c=3\n!d=a*b\nf(u,v)=u*v\ndx/dt=-f(x,y)+heav(t-1)\n\
     y'=if(x>0)then(a)else(-b)\naux z=x^2\ninit x=1\ny(0)=2\n@ total=10,dt=.1\ndone",
    "x[1..4]'=-x[j]+[j]*\\\n delay(x1,2)\nglobal 1 x1-1 {x1=0;x2=x2+1}\ninit x[1..4]=1\n\
     set one {x1=2}\n@ delay=3\ndone",
    "p r=3\nx(t+1)=r*x*(1-x)\nq=mod(t,2)\n%[1..2]\nu[j](t+1)=x\n%\ni x=.1\n@ meth=discrete\nd",
    "% note\nsome text\npar n=2,g.k=1 # m=3\ntable w % 5 -1 1 t^2\ntable v @ 2 0 1 3 4\n\
     u[0..2]'=w(u[j])-sum(0,n)of(shift(u0,i'))*g.k\nu[0..2](0)=v([j])\nb u0-1\n\
     global 0 u1 {u2=mod(u0,-m);g.k=1}\n@ t0=-2,dt=-.1",
    "x(t+1)=delay(x,2)*erf(a)\npar a=1\nx(0)=a+t\nglobal 0 t {x=a}\n\" {a=2} more\naux y=x\n\
     aux y=besselj(a,x)\n@ delay=2",
];

const SCRAPS: &str = "( ) [ ] { } , : ; = ' \" # \\ % .. - ^ / * < ² ⁻ ₁ α é 🦆 \n \r \t \0 \
                      0 -1 1e308 1e-320 99999999999999999999 t x N (t-1) \
                      if next until start";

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
            let mut text: Vec<char> = text.chars().collect();
            let scraps: Vec<&str> = SCRAPS.split(' ').collect();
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
    if problem.model().time() == Time::Discrete {
        let mut map = Map::new(problem);
        let mut state = problem.start().to_vec();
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
                let lines = 1..=text.lines().count();
                prop_assert!(converted.warnings.iter().all(|(line, _)| lines.contains(line)));
                solve_briefly(&problem(&converted.text));
            }
            Err(error) => check_place(&error, &text),
        }
    }
}

#[test]
fn the_texts_to_be_damaged_are_sound() {
    for text in MODELS {
        solve_briefly(&problem(text));
    }
    for text in ODE_FILES {
        solve_briefly(&problem(&xpp::convert(text).unwrap().text));
    }
}
