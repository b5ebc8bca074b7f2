//! What the views of one picture share: the problem, and results that several of them need.

use std::any::Any;
use std::cell::RefCell;
use std::hash::Hash;
use std::sync::Arc;

use super::marks::{Dash, Ink, Pen};
use super::studio::{Job, Picture, Studio};
use crate::analyze::continuation::{self, Diagram};
use crate::analyze::equilibria::{self, Equilibria};
use crate::analyze::fate::Verdict;
use crate::analyze::structure::has_amounts;
use crate::analyze::totals::{Slice, Totals};
use crate::analyze::{Range, Scale, extent};
use crate::language::{Kind, Model};
use crate::scene::{Scene, View};
use crate::solve::{Cause, Orbit, Outcome, Problem, System, fingerprint};

/// A result of slow work, as far as it has come.
pub struct Latest<T> {
    pub value: Option<Arc<T>>,
    pub fault: Option<String>,
    pub is_stale: bool,
    pub progress: Option<f32>,
}

impl<T> Latest<T> {
    /// The value, unless it is of an earlier setting.
    pub fn current(&self) -> Option<&Arc<T>> {
        self.value.as_ref().filter(|_| !self.is_stale)
    }
}

/// An orbit, and how it is told from the others.
pub struct Run {
    pub problem: Problem,
    pub orbit: Arc<Orbit>,
    /// An overlay's label.
    pub label: Option<String>,
    /// The index of a further start.
    pub start: Option<usize>,
    pub is_ghost: bool,
}

impl Run {
    pub fn is_main(&self) -> bool {
        self.label.is_none() && self.start.is_none()
    }

    pub fn pen(&self, ink: Ink) -> Pen {
        match self {
            Run { is_ghost: true, .. } => Pen::new(ink, 2.6).faded(0.28),
            Run { label: Some(_), .. } => Pen::new(ink, 1.5).dash(Dash::Dotted),
            Run { start: Some(_), .. } => Pen::new(ink, 1.1).faded(0.6),
            _ => Pen::new(ink, 1.6),
        }
    }
}

pub struct Context<'a> {
    studio: &'a Studio,
    pub scene: &'a Scene,
    pub views: &'a [View],
    pub problem: Problem,
    pub horizon: f64,
    /// What the views report besides their figures.
    pub picture: RefCell<Picture>,
    /// The attractors that the basins on show have found.
    pub in_basins: RefCell<Vec<Verdict>>,
    pub totals: Totals,
}

impl<'a> Context<'a> {
    pub fn new(studio: &'a Studio, scene: &'a Scene, views: &'a [View], problem: Problem) -> Self {
        let horizon = scene.horizon(&problem);
        Self {
            studio,
            scene,
            views,
            totals: Totals::of(&problem),
            in_basins: RefCell::default(),
            problem,
            horizon,
            picture: RefCell::new(Picture {
                horizon,
                is_complete: true,
                ..Picture::default()
            }),
        }
    }

    /// A context for another problem that shares this one's memory.
    pub fn of_other<'b>(&'b self, scene: &'b Scene, problem: Problem) -> Context<'b> {
        Context::new(self.studio, scene, &[], problem)
    }

    pub fn into_picture(self) -> Picture {
        self.picture.into_inner()
    }

    pub fn model(&self) -> &Model {
        self.problem.model()
    }

    pub fn hides_outcome(&self) -> bool {
        self.studio.hides_outcome
    }

    /// Quick work, done now unless it is known. `key` stands for all that it depends on.
    pub fn memo<T: Any + Send + Sync>(
        &self,
        key: impl Hash,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        self.studio.memo(key, &self.problem.cancel, compute)
    }

    /// Slow work on `problem`. It may publish stages, each with the share done.
    pub fn slow<T: Any + Send + Sync>(
        &self,
        slot: impl Hash,
        key: impl Hash,
        problem: &Problem,
        work: impl FnOnce(Problem, &dyn Fn(T, f32)) -> Outcome<T> + Send + 'static,
    ) -> Latest<T> {
        let model = self.model();
        // A stale result is shown only for a model of the same variables.
        let slot = fingerprint((
            slot,
            std::any::TypeId::of::<T>(),
            model.columns(false),
            model.is_discrete(),
        ));
        let problem = problem.clone();
        let job: Job = Box::new(move |reporter| {
            let publish = |stage: T, share: f32| (reporter.publish)(Arc::new(stage), share);
            Ok(Arc::new(work(
                problem.with_cancel(&reporter.cancel),
                &publish,
            )?))
        });
        let answer = self
            .studio
            .ask(slot, fingerprint(key), &self.problem.cancel, job);
        self.picture.borrow_mut().is_complete &= answer.progress.is_none();
        let (value, fault) = match answer.result {
            Some(Ok(value)) => (value.downcast().ok(), None),
            Some(Err(failure)) if !answer.is_stale => (None, Some(failure.message)),
            _ => (None, None),
        };
        Latest {
            value,
            fault,
            is_stale: answer.is_stale,
            progress: answer.progress,
        }
    }

    /// Stands for the parameters, and for those starts that act as parameters: by setting a total or a range.
    pub fn params_key(&self, ignored: &[usize]) -> u64 {
        let model = self.model();
        let moves = |variable: usize| {
            model.variables()[variable].range.is_some() && !self.totals.involves(variable)
        };
        self.problem.fingerprint_without(|quantity| {
            ignored.contains(&quantity)
                || quantity.checked_sub(model.param_count).is_some_and(moves)
        })
    }

    /// The states that a view of these variables stands for.
    pub fn slice(&self, axes: &[usize]) -> Slice {
        Slice::new(&self.totals, self.problem.start(), axes)
    }

    /// Whether a point of a slice would take more of some amount than its total has.
    pub fn is_over_total(&self, slice: &Slice, point: &[f64]) -> bool {
        slice.followers(point).any(|(_, value)| value < 0.0)
            && *self.memo(("amounts", self.params_key(&[])), || {
                has_amounts(&self.problem)
            })
    }

    pub fn ranges(&self) -> Arc<Vec<Range>> {
        self.memo(("ranges", self.params_key(&[])), || {
            extent::variable_ranges(&self.problem)
        })
    }

    pub fn search_ranges(&self) -> Arc<Vec<Range>> {
        self.memo(("search", self.params_key(&[])), || {
            extent::search_ranges(&self.problem)
        })
    }

    /// The default is tight for the sake of canards. With lags it would double the cost for no visible gain, and
    /// during a drag a pixel is accuracy enough, unless a magnified slider is moving through an explosion.
    fn drawing_tolerance(&self, problem: &Problem) -> f64 {
        let model = problem.model();
        let is_magnified = self
            .scene
            .sliders
            .values()
            .any(|slider| !slider.magnified.is_empty());
        match (self.studio.is_draft && !is_magnified, model.has_lags) {
            _ if self.scene.tolerance.is_some() || model.is_discrete() => problem.tolerance,
            (true, _) => 1e-5,
            (false, true) => 1e-8,
            (false, false) => problem.tolerance,
        }
    }

    pub fn orbit_of(&self, problem: &Problem, from: f64) -> Arc<Orbit> {
        let problem = &problem.with_tolerance(self.drawing_tolerance(problem));
        self.memo(
            (
                problem.fingerprint(),
                from.to_bits(),
                self.horizon.to_bits(),
            ),
            || Orbit::of_run(problem, from, self.horizon),
        )
    }

    pub fn orbit(&self) -> Arc<Orbit> {
        self.orbit_of(&self.problem, self.scene.from)
    }

    /// Overlays, then further starts, then the scene's own orbit, which is the order to draw them in.
    pub fn runs(&self) -> Result<Vec<Run>, String> {
        let run = |problem: Problem| Run {
            orbit: self.orbit_of(&problem, self.scene.from),
            problem,
            label: None,
            start: None,
            is_ghost: false,
        };
        let mut runs = Vec::new();
        if self.hides_outcome() {
            return Ok(runs);
        }
        for overlay in &self.scene.overlays {
            let system = match overlay.model.as_str() {
                text if text.is_empty() || text == self.scene.model => {
                    Ok(self.problem.system.clone())
                }
                text => Result::clone(
                    &self.memo(text, || System::new(text).map_err(|error| error.brief())),
                ),
            };
            let problem = system
                .and_then(|system| self.scene.overlay_problem(overlay, &self.problem, &system))
                .map_err(|error| format!("in `{}`: {error}", overlay.label))?;
            runs.push(Run {
                label: Some(overlay.label.clone()),
                is_ghost: overlay.ghost,
                ..run(problem)
            });
        }
        for (index, problem) in self
            .scene
            .further_starts(&self.problem)?
            .into_iter()
            .enumerate()
        {
            runs.push(Run {
                start: Some(index),
                ..run(problem)
            });
        }
        runs.push(run(self.problem.clone()));
        Ok(runs)
    }

    /// Those within the variables' ranges and `also`, by variable.
    pub fn equilibria(&self, also: &[(usize, Scale)]) -> Latest<Equilibria> {
        let model = self.model();
        if !model.is_autonomous() {
            return Latest {
                value: None,
                fault: None,
                is_stale: false,
                progress: None,
            };
        }
        let mut ranges = Vec::clone(&self.search_ranges());
        let mut is_wider = false;
        for &(variable, scale) in also {
            let (range, slack) = (&mut ranges[variable], 0.1 * (scale.high - scale.low));
            if scale.low < range.0 - slack || scale.high > range.1 + slack {
                (*range, is_wider) = ((range.0.min(scale.low), range.1.max(scale.high)), true);
            }
        }
        let key = ("equilibria", self.params_key(&[]), is_wider.then_some(also));
        let problem = self
            .problem
            .with_tolerance(self.problem.tolerance.max(1e-8));
        if model.dimension() > 4 || model.kind == Kind::Generation {
            return self.slow(
                ("equilibria", is_wider),
                key,
                &problem,
                move |problem, _| equilibria::find(&problem, &ranges),
            );
        }
        let found = self.memo(key, || equilibria::find(&problem, &ranges).map(Arc::new));
        let fault = found
            .as_ref()
            .as_ref()
            .err()
            .filter(|failure| failure.cause != Cause::Cancelled)
            .map(|failure| failure.message.clone());
        Latest {
            value: found.as_ref().as_ref().ok().cloned(),
            fault,
            is_stale: false,
            progress: None,
        }
    }

    /// The branches over the slider's range and `view`. Moving that slider does not restart them.
    pub fn diagram(&self, param: usize, view: &View) -> Latest<Diagram> {
        let full = self.scene.full_scale(&self.problem, param);
        let scale = Scale::new(
            view.x.range.map_or(full.range(), |(low, high)| {
                (low.min(full.low), high.max(full.high))
            }),
            full.log,
        );
        self.slow(
            ("diagram", self.problem.name(param)),
            (self.params_key(&[param]), scale),
            &self.problem,
            move |problem, publish| {
                continuation::diagram(&problem, param, scale, |stage| publish(stage.clone(), 0.3))
            },
        )
    }

    /// An expression of parameters.
    pub fn constant(&self, text: &str) -> Result<f64, String> {
        let (term, _) = self
            .model()
            .constant(text)
            .map_err(|error| format!("in `{text}`: {}", error.brief()))?;
        Ok(self.model().calculator(self.problem.values())(&term))
    }
}
