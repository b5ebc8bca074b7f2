//! One step of a map, whether it is a formula or a whole season of flow.

use super::diagnosis::describe;
use super::{Cancel, Cause, Failure, Outcome, Problem, Settled, Solver, Variation};
use crate::eval::{Equations, Evaluator, Flaw, Function, Graph, Id, LANES, Lane, Lanes, Trace};
use crate::language::{Kind, Model};
use crate::limits;

/// Stands in for a population of zero in a derivative, where powers such as S^(2/3) would give 0·∞.
const NEARLY_ZERO: f64 = 1e-30;

/// Functions of the step's number and then the variables.
pub struct Formulas {
    pub next: Function,
    /// The next state, then the Jacobian by columns.
    pub with_jacobian: Function,
    shows: Function,
    /// What `next` is made from, to trace a failure in.
    graph: Graph,
    next_terms: Vec<Id>,
}

impl Formulas {
    fn new(model: &Model, mut equations: Equations) -> Self {
        let variables = equations.graph.inputs(1..1 + model.dimension());
        let next = equations.assigned(&model.next, 0..variables.len());
        let next: Vec<_> = next
            .into_iter()
            .zip(&variables)
            .map(|(next, &same)| next.unwrap_or(same))
            .collect();
        let shows: Vec<_> = model
            .shown()
            .map(|show| equations.term(&show.body))
            .collect();
        let graph = &mut equations.graph;
        let jacobian = graph.jacobian(&next, &variables);
        Self {
            next: Function::new(graph, &next),
            with_jacobian: Function::new(graph, &[&next[..], &jacobian].concat()),
            shows: Function::new(graph, &shows),
            graph: equations.graph,
            next_terms: next,
        }
    }
}

/// Orbits of a plain map, one in each vector lane. Failures show only as values that are not finite.
pub struct MapLanes {
    next: Lanes,
    /// The step's number, then the state.
    inputs: Vec<Lane>,
    outputs: Vec<Lane>,
}

impl MapLanes {
    /// Every lane has the problem's parameters. `None` for a generation model.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (next, n) = (
            Map::formulas(problem)?.next.lanes(problem.values()),
            problem.start().len(),
        );
        Some(Self {
            next,
            inputs: vec![[0.0; LANES]; 1 + n],
            outputs: vec![[0.0; LANES]; n],
        })
    }

    pub fn state(&mut self) -> &mut [Lane] {
        &mut self.inputs[1..]
    }

    pub fn step(&mut self, number: usize) {
        self.inputs[0] = [number as f64; LANES];
        self.next.eval(&self.inputs, &mut self.outputs);
        self.inputs[1..].copy_from_slice(&self.outputs);
    }
}

struct Season {
    solver: Solver,
    next: Evaluator,
    next_slopes: Evaluator,
}

enum Engine {
    Formula {
        next: Evaluator,
        with_jacobian: Evaluator,
        shows: Evaluator,
    },
    /// Without and with tangents, each made when it is first needed.
    Seasons([Option<Box<Season>>; 2]),
}

pub struct Map {
    problem: Problem,
    engine: Engine,
    /// The parameters, then the state.
    values: Vec<f64>,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    cancel: Cancel,
    steps: u64,
}

impl Map {
    pub fn new(problem: &Problem) -> Self {
        let n = problem.model().dimension();
        let engine = match Self::formulas(problem) {
            None => Engine::Seasons([None, None]),
            Some(formulas) => Engine::Formula {
                next: formulas.next.evaluator(problem.values()),
                with_jacobian: formulas.with_jacobian.evaluator(problem.values()),
                shows: formulas.shows.evaluator(problem.values()),
            },
        };
        let (values, cancel) = (problem.values().to_vec(), problem.cancel.clone());
        Self {
            problem: problem.clone(),
            engine,
            values,
            inputs: vec![0.0; 1 + n],
            outputs: vec![0.0; n + n * n],
            cancel,
            steps: 0,
        }
    }

    /// The compiled formulas of a plain map.
    pub fn formulas(problem: &Problem) -> Option<std::sync::Arc<Formulas>> {
        (problem.model().kind == Kind::Map).then(|| {
            problem
                .system
                .derived((), |equations| Formulas::new(problem.model(), equations))
        })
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
            [next, with_jacobian, shows]
                .into_iter()
                .for_each(|evaluator| evaluator.bind(values));
        }
    }

    /// Replaces the state at step `number` by the next. On failure the state is untouched.
    pub fn step(&mut self, number: f64, state: &mut [f64]) -> Outcome<()> {
        self.compute(number, state, false)?;
        state.copy_from_slice(&self.outputs[..state.len()]);
        Ok(())
    }

    /// Also gives the Jacobian, by columns. At a corner it is that of the side which the state is on.
    pub fn step_with_jacobian(
        &mut self,
        number: f64,
        state: &mut [f64],
        jacobian: &mut [f64],
    ) -> Outcome<()> {
        let n = state.len();
        match self.compute(number, state, true) {
            Err(failure) if state.contains(&0.0) && failure.cause != Cause::Cancelled => {
                let nudged: Vec<f64> = state
                    .iter()
                    .map(|&x| if x == 0.0 { NEARLY_ZERO } else { x })
                    .collect();
                self.compute(number, &nudged, true)?;
                self.compute(number, state, false)?;
            }
            result => result?,
        }
        state.copy_from_slice(&self.outputs[..n]);
        jacobian.copy_from_slice(&self.outputs[n..]);
        Ok(())
    }

    fn compute(&mut self, number: f64, state: &[f64], has_jacobian: bool) -> Outcome<()> {
        let n = state.len();
        self.steps += 1;
        if let Engine::Formula {
            next,
            with_jacobian,
            ..
        } = &mut self.engine
        {
            if self.steps.is_multiple_of(1024) {
                self.cancel.check()?;
            }
            self.inputs[0] = number;
            self.inputs[1..].copy_from_slice(state);
            if has_jacobian { with_jacobian } else { next }.eval(&self.inputs, &mut self.outputs);
        } else {
            self.run_season(state, has_jacobian, None)
                .map_err(|failure| failure.in_generation(number, self.problem.model().clock))?;
        }
        let checked = if has_jacobian {
            &self.outputs[..]
        } else {
            &self.outputs[..n]
        };
        let Some(at) = checked.iter().position(|value| !value.is_finite()) else {
            return Ok(());
        };
        Err(self
            .explain(at)
            .in_generation(number, self.problem.model().clock))
    }

    /// Why this output is not finite.
    #[cold]
    fn explain(&self, output: usize) -> Failure {
        let model = self.problem.model();
        let name = model.variable_name(output % model.dimension());
        if output >= model.dimension() {
            return format!("the map has no finite derivative for {name}").into();
        }
        let cause = if self.outputs[output].is_nan() {
            Cause::Other
        } else {
            Cause::BlowUp
        };
        let blow_up = Failure::new(Cause::BlowUp, format!("{name} grows without bound"));
        let undefined = format!("the next {name} is not a number");
        let Some(formulas) = Self::formulas(&self.problem) else {
            return if cause == Cause::BlowUp {
                blow_up
            } else {
                undefined.into()
            };
        };
        let term = formulas.next_terms[output];
        match Trace::new(&formulas.graph, &[term], &self.values, &self.inputs).fault(term) {
            Some(fault) if fault.flaw != Flaw::Overflow => {
                let reason = describe(model, &formulas.graph, fault, |input| Some(input - 1));
                Failure::new(cause, format!("{undefined} ({reason})"))
            }
            _ => blow_up,
        }
    }

    /// Runs one generation of a generation model. `watch` is called at its start, and before and after each
    /// step is settled; the second argument is what settling did.
    pub fn watch_season(
        &mut self,
        state: &[f64],
        mut watch: impl FnMut(&mut Solver, Option<Settled>),
    ) -> Outcome<()> {
        self.run_season(state, false, Some(&mut watch))
    }

    fn run_season(
        &mut self,
        state: &[f64],
        has_tangents: bool,
        mut watch: Option<Watch>,
    ) -> Outcome<()> {
        let Engine::Seasons(seasons) = &mut self.engine else {
            return Ok(());
        };
        self.cancel.check()?;
        let n = state.len();
        let Season {
            solver,
            next,
            next_slopes,
        } = &mut **seasons[usize::from(has_tangents)].get_or_insert_with(|| {
            let mut solver = Solver::idle(
                &self.problem,
                Variation {
                    tangents: if has_tangents { n } else { 0 },
                    ..Variation::default()
                },
            );
            solver.most_steps = limits::SEASON_STEPS;
            Box::new(Season {
                next: solver.flow.next.unbound(),
                next_slopes: solver.flow.next_slopes.unbound(),
                solver,
            })
        });
        let first = self.values.len() - n;
        self.values[first..].copy_from_slice(state);
        solver.dense_after = if watch.is_some() { 0.0 } else { f64::INFINITY };
        let mut report = |solver: &mut Solver, settled| {
            watch.iter_mut().for_each(|watch| watch(solver, settled))
        };
        let mut settled = solver.start(&self.values)?;
        report(solver, Some(settled));
        while !settled.ended {
            // Doubling the limit keeps steps in proportion to the season so far, whose length is unknown.
            let limit = (solver.time() * 2.0).max(1e3);
            match solver.step(limit) {
                Err(failure) if failure.cause != Cause::OutOfSteps => return Err(failure),
                Ok(()) if solver.time() < limits::SEASON_LENGTH => {}
                _ => return Err(endless_generation().at(solver.time(), solver.model.clock)),
            }
            report(solver, None);
            settled = solver.settle()?;
            report(solver, Some(settled));
        }
        next.bind(&self.values);
        next.eval(&solver.rates.inputs, &mut self.outputs);
        if has_tangents {
            next_slopes.bind(&self.values);
            for (tangent, column) in self.outputs[n..].chunks_exact_mut(n).enumerate() {
                solver.final_slopes(tangent, next_slopes, column);
            }
        }
        Ok(())
    }

    /// The `show`s for a state. Those that use flowing variables take them at the end of its generation.
    pub fn shows(&mut self, number: f64, state: &[f64], out: &mut [f64]) -> Outcome<()> {
        if let Engine::Formula { shows, .. } = &mut self.engine {
            self.inputs[0] = number;
            self.inputs[1..].copy_from_slice(state);
            shows.eval(&self.inputs, out);
        } else if !out.is_empty() {
            self.run_season(state, false, None)
                .map_err(|failure| failure.in_generation(number, self.problem.model().clock))?;
            if let Engine::Seasons([Some(season), _]) = &mut self.engine {
                let mut row = vec![0.0; season.solver.size() + out.len()];
                season.solver.observe(season.solver.time(), &mut row);
                out.copy_from_slice(&row[season.solver.size()..]);
            }
        }
        Ok(())
    }
}

type Watch<'a> = &'a mut dyn FnMut(&mut Solver, Option<Settled>);

fn endless_generation() -> Failure {
    let (steps, length) = (limits::SEASON_STEPS, limits::SEASON_LENGTH);
    format!(
        "the generation never ends: within the limits of {steps} steps and t = {length:e}, `until` had not come true"
    )
    .into()
}
