//! The orbits that a scene draws: its own, its further starts and its overlays.

use std::sync::Arc;

use super::context::{Context, Quality};
use super::error::ComputeError;
use super::input::{Float, ProblemInput};
use super::request::Request;
use crate::language::{Diagnostic, Time};
use crate::scene::Overlay;
use crate::solve::{Cancel, Orbit, Problem, System};

/// During a drag a pixel is accuracy enough.
const DRAFT_TOLERANCE: f64 = 1e-5;
/// The default is tight for the sake of canards. With lags it would double the cost for no visible
/// gain.
const DELAY_TOLERANCE: f64 = 1e-8;

/// How an orbit stands to the scene.
pub enum Role {
    Own,
    /// With its index among the further starts.
    FurtherStart(usize),
    Overlay {
        label: String,
        is_ghost: bool,
    },
}

pub struct Run {
    pub problem: Problem,
    pub orbit: Arc<Orbit>,
    pub role: Role,
}

impl Run {
    pub fn is_own(&self) -> bool {
        matches!(self.role, Role::Own)
    }

    pub fn is_overlay(&self) -> bool {
        matches!(self.role, Role::Overlay { .. })
    }

    /// Whether it is another model or setting, and not a pinned state of this one.
    pub fn is_rival(&self) -> bool {
        matches!(self.role, Role::Overlay { is_ghost, .. } if !is_ghost)
    }

    pub fn overlay_label(&self) -> Option<&str> {
        match &self.role {
            Role::Overlay { label, .. } => Some(label),
            Role::Own | Role::FurtherStart(_) => None,
        }
    }

    pub fn further_start(&self) -> Option<usize> {
        match self.role {
            Role::FurtherStart(index) => Some(index),
            Role::Own | Role::Overlay { .. } => None,
        }
    }
}

/// The scene's own orbit.
pub fn orbit(context: &Context) -> Arc<Orbit> {
    orbit_of(context, &context.problem)
}

/// Overlays, then further starts, then the scene's own orbit, which is the order to draw them in.
/// None while the outcome is hidden.
pub fn runs(context: &Context) -> Result<Vec<Run>, ComputeError> {
    let mut runs = Vec::new();
    if context.hides_outcome {
        return Ok(runs);
    }
    let run = |problem: Problem, role: Role| Run {
        orbit: orbit_of(context, &problem),
        problem,
        role,
    };

    for overlay in &context.scene.overlays {
        let role = Role::Overlay {
            label: overlay.label.clone(),
            is_ghost: overlay.ghost,
        };
        runs.push(run(overlay_problem(context, overlay)?, role));
    }

    let further = context.scene.further_starts(&context.problem);
    let further = further.map_err(ComputeError::FurtherStart)?;
    for (index, problem) in further.into_iter().enumerate() {
        runs.push(run(problem, Role::FurtherStart(index)));
    }

    runs.push(run(context.problem.clone(), Role::Own));
    Ok(runs)
}

/// The system of a model other than the scene's.
pub fn compile(context: &Context, text: &str) -> Result<Arc<System>, Box<Diagnostic>> {
    let text = text.to_owned();
    Result::clone(&context.quick(Compile { text }))
}

fn overlay_problem(context: &Context, overlay: &Overlay) -> Result<Problem, ComputeError> {
    let scene = context.scene;
    let system = if overlay.model.is_empty() || overlay.model == scene.model {
        context.problem.system.clone()
    } else {
        compile(context, &overlay.model).map_err(|diagnostic| ComputeError::OverlayModel {
            label: overlay.label.clone(),
            diagnostic,
        })?
    };

    let problem = scene.overlay_problem(overlay, &context.problem, &system);
    problem.map_err(|source| ComputeError::OverlayValues {
        label: overlay.label.clone(),
        source,
    })
}

fn orbit_of(context: &Context, problem: &Problem) -> Arc<Orbit> {
    let problem = problem.with_tolerance(drawing_tolerance(context, problem));
    let request = PlottedOrbit {
        problem: ProblemInput::whole(&problem),
        from: Float(context.scene.from),
        until: Float(context.horizon),
    };
    context.quick(request).into_arc()
}

fn drawing_tolerance(context: &Context, problem: &Problem) -> f64 {
    let abilities = problem.model().abilities();
    // A magnified slider may be moving through an explosion, where a draft would mislead.
    let mut sliders = context.scene.sliders.values();
    let is_magnified = sliders.any(|slider| !slider.magnified.is_empty());

    match abilities.time {
        Time::Discrete => problem.tolerance,
        Time::Continuous if context.scene.tolerance.is_some() => problem.tolerance,
        Time::Continuous if context.quality == Quality::Draft && !is_magnified => DRAFT_TOLERANCE,
        Time::Continuous if abilities.has_memory => DELAY_TOLERANCE,
        Time::Continuous => problem.tolerance,
    }
}

#[derive(Hash)]
struct PlottedOrbit {
    problem: ProblemInput,
    from: Float,
    until: Float,
}

impl Request for PlottedOrbit {
    type Output = Orbit;

    fn compute(&self, cancel: &Cancel) -> Orbit {
        Orbit::of_run(&self.problem.with_cancel(cancel), self.from.0, self.until.0)
    }
}

#[derive(Hash)]
struct Compile {
    text: String,
}

impl Request for Compile {
    type Output = Result<Arc<System>, Box<Diagnostic>>;

    fn compute(&self, _cancel: &Cancel) -> Self::Output {
        System::new(&self.text).map_err(Box::new)
    }
}
