//! Models in discrete time.
//!
//! A [`Map`] takes a state to the next, by `formulas` or through a whole `season` of flow. It holds
//! no state of its own, which suits Newton's method and cobwebs. `iterates` adds the state, and so
//! implements the stepping interface.

mod formulas;
mod iterates;
mod season;

use std::sync::Arc;

pub use self::formulas::{Formulas, MapLanes};
pub use self::iterates::{Iterates, check_iterate_count};
pub use self::season::SeasonStage;
use self::season::{Season, SeasonWatcher};
use super::failure::Reason;
use super::{Failure, Outcome, Problem};
use crate::eval::Evaluator;

/// Stands in for a population of zero in a derivative, where powers such as S^(2/3) would give 0·∞.
const NEARLY_ZERO: f64 = 1e-30;
/// Reading the clock costs more than a step of a formula.
const STEPS_PER_CANCEL_CHECK: u64 = 1024;

enum Engine {
    Formula {
        next: Evaluator,
        with_jacobian: Evaluator,
        shows: Evaluator,
    },
    /// Each is made when it is first needed.
    Seasons {
        plain: Option<Box<Season>>,
        with_jacobian: Option<Box<Season>>,
    },
}

pub struct Map {
    problem: Problem,
    engine: Engine,
    /// The parameters, then the state.
    values: Vec<f64>,
    /// The step's number, then the state.
    inputs: Vec<f64>,
    /// The next state, then the Jacobian by columns.
    outputs: Vec<f64>,
    steps: u64,
}

impl Map {
    pub fn new(problem: &Problem) -> Self {
        let size = problem.model().dimension();
        let engine = match Formulas::of(problem) {
            Some(formulas) => Engine::Formula {
                next: formulas.next.evaluator(problem.values()),
                with_jacobian: formulas.with_jacobian.evaluator(problem.values()),
                shows: formulas.shows.evaluator(problem.values()),
            },
            None => Engine::Seasons {
                plain: None,
                with_jacobian: None,
            },
        };
        Self {
            problem: problem.clone(),
            engine,
            values: problem.values().to_vec(),
            inputs: vec![0.0; 1 + size],
            outputs: vec![0.0; size + size * size],
            steps: 0,
        }
    }

    /// The compiled formulas of a plain map.
    pub fn formulas(problem: &Problem) -> Option<Arc<Formulas>> {
        Formulas::of(problem)
    }

    /// Takes other parameter values of the same model.
    pub fn bind(&mut self, values: &[f64]) {
        self.values.copy_from_slice(values);
        if let Engine::Formula {
            next,
            with_jacobian,
            shows,
        } = &mut self.engine
        {
            next.bind(values);
            with_jacobian.bind(values);
            shows.bind(values);
        }
    }

    /// Replaces the state at step `number` by the next. On failure the state is untouched.
    pub fn step(&mut self, number: f64, state: &mut [f64]) -> Outcome<()> {
        self.compute(number, state, false)?;
        state.copy_from_slice(&self.outputs[..state.len()]);
        Ok(())
    }

    /// Also gives the Jacobian, by columns. At a corner it is that of the side which the state is
    /// on.
    pub fn step_with_jacobian(
        &mut self,
        number: f64,
        state: &mut [f64],
        jacobian: &mut [f64],
    ) -> Outcome<()> {
        if let Err(failure) = self.compute(number, state, true) {
            if failure.is_cancelled() || !state.contains(&0.0) {
                return Err(failure);
            }
            let nudge = |&x: &f64| if x == 0.0 { NEARLY_ZERO } else { x };
            let nudged: Vec<f64> = state.iter().map(nudge).collect();
            self.compute(number, &nudged, true)?;
            self.compute(number, state, false)?;
        }

        let (next, slopes) = self.outputs.split_at(state.len());
        state.copy_from_slice(next);
        jacobian.copy_from_slice(slopes);
        Ok(())
    }

    /// Runs one generation of a generation model, and tells `watcher` of each stage.
    pub(super) fn watch_season(&mut self, state: &[f64], watcher: SeasonWatcher) -> Outcome<()> {
        self.run_season(state, false, Some(watcher))
    }

    /// The `show`s for a state. Those that use flowing variables take them at the end of its
    /// generation.
    fn shows(&mut self, number: f64, state: &[f64], out: &mut [f64]) -> Outcome<()> {
        if let Engine::Formula { shows, .. } = &mut self.engine {
            self.inputs[0] = number;
            self.inputs[1..].copy_from_slice(state);
            shows.eval(&self.inputs, out);
        } else if !out.is_empty() {
            self.run_season(state, false, None)
                .map_err(|failure| self.in_step(number, failure))?;
            if let Engine::Seasons {
                plain: Some(season),
                ..
            } = &mut self.engine
            {
                season.read_shows(out);
            }
        }
        Ok(())
    }

    /// Fills the outputs, and checks that they are finite.
    fn compute(&mut self, number: f64, state: &[f64], has_jacobian: bool) -> Outcome<()> {
        self.steps += 1;
        match &mut self.engine {
            Engine::Formula {
                next,
                with_jacobian,
                ..
            } => {
                if self.steps.is_multiple_of(STEPS_PER_CANCEL_CHECK) {
                    self.problem.cancel.check()?;
                }
                self.inputs[0] = number;
                self.inputs[1..].copy_from_slice(state);
                let formula = if has_jacobian { with_jacobian } else { next };
                formula.eval(&self.inputs, &mut self.outputs);
            }
            Engine::Seasons { .. } => self
                .run_season(state, has_jacobian, None)
                .map_err(|failure| self.in_step(number, failure))?,
        }

        let filled = if has_jacobian {
            self.outputs.len()
        } else {
            state.len()
        };
        match self.outputs[..filled]
            .iter()
            .position(|value| !value.is_finite())
        {
            Some(output) => Err(self.in_step(number, self.explain(output).into())),
            None => Ok(()),
        }
    }

    fn run_season(
        &mut self,
        state: &[f64],
        has_jacobian: bool,
        watcher: Option<SeasonWatcher>,
    ) -> Outcome<()> {
        let Engine::Seasons {
            plain,
            with_jacobian,
        } = &mut self.engine
        else {
            return Ok(());
        };
        self.problem.cancel.check()?;
        let season = if has_jacobian {
            with_jacobian.get_or_insert_with(|| Box::new(Season::new(&self.problem, state.len())))
        } else {
            plain.get_or_insert_with(|| Box::new(Season::new(&self.problem, 0)))
        };

        let first_start = self.values.len() - state.len();
        self.values[first_start..].copy_from_slice(state);
        season.run(&self.values, watcher)?;
        season.read_next(&self.values, &mut self.outputs);
        Ok(())
    }

    #[cold]
    fn in_step(&self, number: f64, failure: Failure) -> Failure {
        failure.in_generation(number, self.problem.model().clock)
    }

    /// Why this output is not finite.
    #[cold]
    fn explain(&self, output: usize) -> Reason {
        let model = self.problem.model();
        let name = model.variable_name(output % model.dimension()).to_owned();
        if output >= model.dimension() {
            return Reason::NoDerivative { name };
        }

        let is_nan = self.outputs[output].is_nan();
        let Some(formulas) = Formulas::of(&self.problem) else {
            return if is_nan {
                Reason::NextUndefinedAfterSeason { name }
            } else {
                Reason::BlowUp { name }
            };
        };
        match formulas.trace(model, output, &self.values, &self.inputs) {
            Some(origin) if is_nan => Reason::NextUndefined { name, origin },
            Some(origin) => Reason::NextInfinite { name, origin },
            None => Reason::BlowUp { name },
        }
    }
}
