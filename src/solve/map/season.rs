//! One generation of a generation model: a flow from its `start`s until its `until`, and then the
//! `next` values. The Jacobian comes from the variational equations, so it is as exact as the flow.

use crate::eval::Evaluator;
use crate::limits;
use crate::solve::failure::Reason;
use crate::solve::{ContinuousSystem, Outcome, Problem, Settled, Solver, Variation};

/// A season's length is unknown, so its steps are given this limit, or twice the time so far. That
/// keeps them in proportion to the season.
const FIRST_LIMIT: f64 = 1e3;

/// What a season's solver has just done.
#[derive(Clone, Copy)]
pub enum SeasonStage {
    Started,
    Stepped,
    Settled(Settled),
}

pub type SeasonWatcher<'a> = &'a mut dyn FnMut(&mut dyn ContinuousSystem, SeasonStage);

pub struct Season {
    solver: Solver,
    next: Evaluator,
    next_slopes: Evaluator,
}

impl Season {
    /// `tangents` is zero, or the number of variables for a Jacobian.
    pub fn new(problem: &Problem, tangents: usize) -> Self {
        let variation = Variation {
            tangents,
            ..Variation::default()
        };
        let mut solver = Solver::idle(problem, variation);
        solver.most_steps = limits::SEASON_STEPS;
        Self {
            next: solver.flow.next.unbound(),
            next_slopes: solver.flow.next_slopes.unbound(),
            solver,
        }
    }

    /// Follows the flow to the season's end. `values` are the parameters, then the state.
    pub fn run(&mut self, values: &[f64], mut watcher: Option<SeasonWatcher>) -> Outcome<()> {
        let solver = &mut self.solver;
        solver.dense_after = if watcher.is_some() {
            0.0
        } else {
            f64::INFINITY
        };
        let mut report = |solver: &mut Solver, stage| {
            if let Some(watcher) = &mut watcher {
                watcher(solver, stage);
            }
        };

        let mut settled = solver.start(values)?;
        report(solver, SeasonStage::Started);
        while !settled.ended {
            let limit = (solver.time() * 2.0).max(FIRST_LIMIT);
            let is_endless = match solver.step(limit) {
                Ok(_) => solver.time() >= limits::SEASON_LENGTH,
                Err(failure) if failure.is_out_of_steps() => true,
                Err(failure) => return Err(failure),
            };
            if is_endless {
                return Err(solver.fail_now(Reason::EndlessGeneration));
            }
            report(solver, SeasonStage::Stepped);
            settled = solver.settle()?;
            report(solver, SeasonStage::Settled(settled));
        }
        Ok(())
    }

    /// After a run: the next state, and then with tangents the Jacobian by columns.
    pub fn read_next(&mut self, values: &[f64], outputs: &mut [f64]) {
        self.next.bind(values);
        self.next.eval(&self.solver.rates.inputs, outputs);

        let size = self.solver.flow.tangents;
        if size > 0 {
            self.next_slopes.bind(values);
            for (tangent, column) in outputs[size..].chunks_exact_mut(size).enumerate() {
                self.solver
                    .final_slopes(tangent, &mut self.next_slopes, column);
            }
        }
    }

    /// After a run: the `show`s at the season's end.
    pub fn read_shows(&mut self, shows: &mut [f64]) {
        let size = self.solver.size();
        let mut row = vec![0.0; size + shows.len()];
        self.solver.row_at(self.solver.time(), &mut row);
        shows.copy_from_slice(&row[size..]);
    }
}
