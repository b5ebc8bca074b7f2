//! The values of a user's expressions: in this file at given states, and in `mean` over the long
//! run.

mod mean;

use serde::{Deserialize, Serialize};

pub use self::mean::{Mean, long_run_means};
use crate::eval::{Evaluator, Function, Node, Op};
use crate::language::Term;
use crate::solve::{Problem, Sampler};

/// The states at which an expression is worked out, as a parameter varies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub enum Evaluation {
    #[default]
    Start,
    Equilibria,
    /// Its mean over what the orbit ends on.
    Mean,
}

/// Evaluates some terms at states, at the time of the starts. A lagged value is the present one, as
/// it is at rest.
pub struct Observer {
    terms: Vec<Term>,
    /// `None` if a term needs a season to be run.
    formulas: Option<Evaluator>,
}

impl Observer {
    pub fn new(problem: &Problem, terms: &[Term]) -> Self {
        let needs_season = terms.iter().any(|term| problem.model().is_seasonal(term));
        Self {
            terms: terms.to_vec(),
            formulas: (!needs_season).then(|| at_rest(problem, terms).unbound()),
        }
    }

    /// With the parameters of `problem`. NaN where a season fails.
    pub fn values(&mut self, problem: &Problem, state: &[f64]) -> Vec<f64> {
        let Some(formulas) = &mut self.formulas else {
            return self.values_after_season(problem, state);
        };
        let mut values = vec![0.0; self.terms.len()];
        formulas.bind(problem.values());
        formulas.eval(&[&[0.0], state].concat(), &mut values);
        values
    }

    fn values_after_season(&self, problem: &Problem, state: &[f64]) -> Vec<f64> {
        let problem = problem.with_start(state).showing(&self.terms);
        let mut row = vec![0.0; state.len() + self.terms.len()];
        let sampler = Sampler::new(&problem, 0.0);
        let observed = sampler.and_then(|mut sampler| sampler.observe(0.0, &mut row));
        if observed.is_err() {
            row.fill(f64::NAN);
        }
        row.split_off(state.len())
    }
}

fn at_rest(problem: &Problem, terms: &[Term]) -> Function {
    // A term holds floats, so it has no hash of its own.
    let key = ("at rest", format!("{terms:?}"));
    let function = problem.system.derived(key, |mut equations| {
        let outputs: Vec<_> = terms.iter().map(|term| equations.term(term)).collect();
        let outputs = equations.graph.rewrite(&outputs, |graph, node| {
            let Node::Op(Op::Lag(variable), _) = node else {
                return None;
            };
            Some(graph.input(1 + variable as usize))
        });
        Function::new(&equations.graph, &outputs)
    });
    Function::clone(&function)
}
