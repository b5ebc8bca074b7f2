//! The setting of one picture. It is only read: views make requests through it, and leave nothing
//! in it.

use std::sync::Arc;

use super::cache::Cache;
use super::error::ComputeError;
use super::input::ProblemInput;
use super::request::{Request, SlowRequest};
use super::result::{Latest, Shared};
use crate::analyze::Range;
use crate::analyze::continuation::Seed;
use crate::analyze::totals::Totals;
use crate::language::Model;
use crate::scene::Scene;
use crate::scene::table::Table;
use crate::solve::{Orbit, Problem, System};

#[derive(Clone, Copy, PartialEq)]
pub enum Quality {
    /// A drag is under way, so long orbits may be as rough as a screen allows.
    Draft,
    Final,
}

/// A continuation that one of the picture's views runs. Its families of cycles serve all views.
#[derive(Clone)]
pub enum FamilySource {
    /// A bifurcation diagram, with the range and the seeds that its view is set to.
    Diagram {
        param: usize,
        range: Option<Range>,
        seeds: Vec<Seed>,
    },
    Explosion {
        param: usize,
    },
}

#[derive(Clone)]
pub struct Context<'a> {
    cache: &'a Cache,
    pub scene: &'a Scene,
    pub problem: Problem,
    /// The time at which the plotted orbits end.
    pub horizon: f64,
    pub totals: Totals,
    pub quality: Quality,
    /// A prediction is open, so orbits and their fate are left out.
    pub hides_outcome: bool,
    pub family_sources: Vec<FamilySource>,
    /// Its place in a comparison, unless it is the scene's own snapshot. Each has its own slow work.
    pub snapshot: Option<usize>,
    /// The orbits of all snapshots in a comparison.
    pub compared_orbits: Vec<(Arc<System>, Arc<Orbit>)>,
    /// The problem and the horizon of the first snapshot in a comparison.
    pub first_compared: Option<(Problem, f64)>,
    /// Only the axes are wanted, so a view's own slow work is not begun.
    pub is_survey: bool,
}

impl<'a> Context<'a> {
    pub fn new(cache: &'a Cache, scene: &'a Scene, problem: Problem) -> Self {
        Self {
            cache,
            scene,
            horizon: scene.horizon(&problem),
            totals: Totals::of(&problem),
            problem,
            quality: Quality::Final,
            hides_outcome: false,
            family_sources: Vec::new(),
            snapshot: None,
            compared_orbits: Vec::new(),
            first_compared: None,
            is_survey: false,
        }
    }

    /// A context for another problem that shares this one's cache.
    pub fn for_other<'b>(&'b self, scene: &'b Scene, problem: Problem) -> Context<'b> {
        Context {
            snapshot: self.snapshot,
            is_survey: self.is_survey,
            ..Context::new(self.cache, scene, problem)
        }
    }

    pub fn model(&self) -> &Model {
        self.problem.model()
    }

    /// The length of time that the plots show.
    pub fn span(&self) -> f64 {
        self.horizon - self.scene.from
    }

    /// The value of an expression of parameters.
    pub fn constant(&self, text: &str) -> Result<f64, ComputeError> {
        constant(&self.problem, text)
    }

    /// The problem, as the input of a result that depends on all its values.
    pub fn whole_problem(&self) -> ProblemInput {
        ProblemInput::whole(&self.problem)
    }

    /// The problem, as the input of a result that does not depend on where the orbit starts. A
    /// start still counts if it acts as a parameter, by setting a total or a range.
    pub fn parameters(&self) -> ProblemInput {
        self.parameters_without([])
    }

    pub fn parameters_without(&self, ignored: impl IntoIterator<Item = usize>) -> ProblemInput {
        let model = self.model();
        let mut ignored: Vec<usize> = ignored.into_iter().collect();
        for (variable, declared) in model.variables().iter().enumerate() {
            if declared.range.is_some() && !self.totals.involves(variable) {
                ignored.push(model.param_count + variable);
            }
        }
        ProblemInput::without(&self.problem, ignored)
    }

    /// A table as an input, at a cost that does not grow with its rows.
    pub fn table(&self, table: &Arc<Table>) -> Shared<Table> {
        self.cache.intern(self.snapshot, table)
    }

    pub fn quick<R: Request>(&self, request: R) -> Shared<R::Output> {
        self.cache.quick(&request, &self.problem.cancel)
    }

    /// Slow work that all views share.
    pub fn slow<R: SlowRequest>(&self, request: R) -> Latest<R::Output> {
        self.slow_for(None, request)
    }

    /// Slow work of the view at this index, or else of all.
    pub fn slow_for<R: SlowRequest>(&self, view: Option<usize>, request: R) -> Latest<R::Output> {
        if self.is_survey && view.is_some() {
            return Latest {
                progress: Some(0.0),
                ..Latest::NONE
            };
        }
        let model = self.model();
        // A stale result is shown only for a model of the same variables.
        let owner = (self.snapshot, view, model.columns(false), model.time());
        self.cache.slow(owner, request, &self.problem.cancel)
    }
}

/// The value of an expression of the problem's parameters.
pub fn constant(problem: &Problem, text: &str) -> Result<f64, ComputeError> {
    let model = problem.model();
    match model.constant(text) {
        Ok((term, _)) => Ok(model.calculator(problem.values())(&term)),
        Err(diagnostic) => Err(ComputeError::Constant {
            text: text.to_owned(),
            diagnostic: Box::new(diagnostic),
        }),
    }
}
