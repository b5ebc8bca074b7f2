//! Tries a period on the values of a model's terms, at one state and many times.

use super::course::is_same;
use super::terms::Roots;
use crate::analyze::field::Field;
use crate::analyze::{range_of, width};
use crate::eval::{Equations, Function, Node, Op};
use crate::language::{Model, Time};
use crate::solve::Problem;

/// The terms are compared at this many times, so a brief pulse is seen.
const PROBES: u32 = 257;
/// The state is moved by these shares, which are no simple fractions.
const NUDGES: [f64; 7] = [0.013, 0.071, 0.137, 0.223, 0.293, 0.379, 0.461];
/// A term plainly does not repeat if it misses by this share of its swing. A period that was typed
/// to five digits passes.
const PLAINLY: f64 = 2e-3;

/// Whether the rates vary, and repeat after half the period, as the square of a sine does.
pub fn repeats_twice(problem: &Problem, period: f64) -> bool {
    let mut rates_at = at_one_state(problem, &Field::of(problem).rates);
    let agree = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| is_same(a, b));

    let first = rates_at(0.0);
    let mut varies = false;
    for probe in 0..PROBES {
        let time = share(probe) * period / 2.0;
        let early = rates_at(time);
        if !agree(&early, &rates_at(time + period / 2.0)) {
            return false;
        }
        varies |= !agree(&early, &first);
    }
    varies
}

/// Whether nothing shows that the laws and the events do not repeat after this period.
pub fn repeats(problem: &Problem, period: f64) -> bool {
    let model = problem.model();
    let build = |equations| all_terms(model, equations);
    let terms = problem.system.derived("forced terms", build);
    let mut terms_at = at_one_state(problem, &terms);
    let time = |probe: u32| match model.time() {
        Time::Continuous => share(probe) * period,
        Time::Discrete => f64::from(probe),
    };
    let pairs: Vec<_> = (0..PROBES)
        .map(time)
        .map(|time| [terms_at(time), terms_at(time + period)])
        .collect();

    let misses = |term: usize| {
        let swing = width(range_of(pairs.iter().map(|[early, _]| early[term])));
        let mut values = pairs.iter().map(|[early, late]| (early[term], late[term]));
        values.any(|(early, late)| (late - early).abs() > PLAINLY * swing && !is_same(early, late))
    };
    !(0..terms.output_count()).any(misses)
}

/// The laws and the events with their lagged values at rest, and then the lags.
fn all_terms(model: &Model, mut equations: Equations) -> Function {
    let roots = Roots::of(model, &mut equations);
    let graph = &mut equations.graph;
    let mut lags = Vec::new();
    let terms = graph.rewrite(&[roots.laws, roots.events].concat(), |graph, node| {
        let Node::Op(Op::Lag(variable), [time, ..]) = node else {
            return None;
        };
        let now = graph.input(0);
        lags.push(graph.sub(now, time));
        Some(graph.input(1 + variable as usize))
    });
    Function::new(graph, &[terms, lags].concat())
}

fn share(probe: u32) -> f64 {
    (f64::from(probe) + NUDGES[6]) / f64::from(PROBES)
}

/// A function of time and the variables as one of time alone. The state is away from the start,
/// where a factor of the forcing is often zero.
fn at_one_state(problem: &Problem, function: &Function) -> impl FnMut(f64) -> Vec<f64> + use<> {
    let mut evaluator = function.evaluator(problem.values());
    let count = function.output_count();
    let mut inputs = vec![0.0];
    let nudged = problem.start().iter().zip(NUDGES.iter().cycle());
    inputs.extend(nudged.map(|(x, nudge)| x * (1.0 + nudge) + nudge));
    move |time| {
        let mut outputs = vec![0.0; count];
        inputs[0] = time;
        evaluator.eval(&inputs, &mut outputs);
        outputs
    }
}
