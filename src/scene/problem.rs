//! From a scene to what the solvers and views take: its compiled model, and the problems that it
//! poses for its own orbit, its further starts and its overlays.

use std::sync::Arc;

use super::{Overlay, Scene, SceneError, Values, View};
use crate::analyze::extent;
use crate::analyze::structure::has_amounts;
use crate::analyze::totals::{Slice, Totals};
use crate::language::{Model, Term};
use crate::solve::{Problem, System};

impl Scene {
    /// Parses and compiles the model.
    pub fn system(&self) -> Result<Arc<System>, SceneError> {
        System::new(&self.model)
            .map_err(|diagnostic| SceneError::invalid_model("model", &self.model, diagnostic))
    }

    /// The model with the scene's tolerance, values and ties.
    pub fn problem(&self, system: &Arc<System>) -> Result<Problem, SceneError> {
        let mut problem = Problem::new(system);
        if let Some(tolerance) = self.tolerance {
            problem.tolerance = tolerance;
        }
        apply_values(&mut problem, &self.values)?;

        let mut ties = Vec::new();
        for (name, text) in &self.ties {
            let (term, _) = parse_assignment(&system.model, name, text)?;
            ties.push((problem.find(name)?, Some(term)));
        }
        if !ties.is_empty() {
            problem.retie(ties)?;
        }
        Ok(problem)
    }

    /// The time up to which orbits are drawn: the scene's, or one that suits the problem.
    pub fn horizon(&self, problem: &Problem) -> f64 {
        let chosen = self.first_picture.as_ref().and_then(|own| own.length);
        let length = problem.model().horizon.or(chosen);
        self.horizon
            .unwrap_or_else(|| self.from + length.unwrap_or_else(|| extent::horizon(problem)))
    }

    /// The scene's views, or provisional ones if it names none.
    pub fn views(&self, model: &Model) -> Vec<View> {
        if self.views.is_empty() {
            View::defaults(model)
        } else {
            self.views.clone()
        }
    }

    /// The problem from each further start, given the scene's `own` problem.
    pub fn further_starts(&self, own: &Problem) -> Result<Vec<Problem>, SceneError> {
        if self.starts.is_empty() {
            return Ok(Vec::new());
        }
        let totals = Totals::of(own);
        let has_shared_totals = totals.shared().next().is_some();

        let mut problems = Vec::new();
        for start in &self.starts {
            let mut problem = own.clone();
            apply_values(&mut problem, start)?;
            if has_shared_totals {
                restore_totals(&mut problem, start, own, &totals);
            }
            problems.push(problem);
        }
        Ok(problems)
    }

    /// The problem of an overlay, given the scene's `own` problem and the overlay's `system`.
    pub fn overlay_problem(
        &self,
        overlay: &Overlay,
        own: &Problem,
        system: &Arc<System>,
    ) -> Result<Problem, SceneError> {
        let mut problem = if overlay.model.is_empty() {
            own.clone()
        } else {
            Problem::new(system)
                .with_tolerance(own.tolerance)
                .with_cancel(&own.cancel)
        };
        apply_values(&mut problem, &overlay.values)?;

        for name in &overlay.shared {
            if let Some(in_overlay) = problem.model().quantity(name)
                && let Some(in_scene) = own.model().quantity(name)
            {
                problem.set(in_overlay, own.values()[in_scene]);
            }
        }
        Ok(problem)
    }
}

/// Moves the variables that `start` does not name, so that `problem` has the `totals` of `own`.
fn restore_totals(problem: &mut Problem, start: &Values, own: &Problem, totals: &Totals) {
    let model = own.model();
    let named: Vec<usize> = start
        .keys()
        .filter_map(|name| model.variable(name))
        .collect();
    let point: Vec<f64> = named
        .iter()
        .map(|&variable| problem.start()[variable])
        .collect();
    let least = if has_amounts(own) {
        0.0
    } else {
        f64::NEG_INFINITY
    };

    let slice = Slice::new(totals, own.start(), &named);
    for (variable, value) in slice.followers(&point) {
        problem.set(model.param_count + variable, value.max(least));
    }
}

pub(super) fn apply_values(problem: &mut Problem, values: &Values) -> Result<(), SceneError> {
    for (name, &value) in values {
        if !value.is_finite() {
            return Err(SceneError::ValueNotFinite { name: name.clone() });
        }
        problem.set(problem.find(name)?, value);
    }
    Ok(())
}

/// The right side of `name = text`, and whether it depends on other parameters.
pub(super) fn parse_assignment(
    model: &Model,
    name: &str,
    text: &str,
) -> Result<(Term, bool), SceneError> {
    model
        .constant(text)
        .map_err(|diagnostic| SceneError::InvalidAssignment {
            name: name.to_owned(),
            text: text.to_owned(),
            diagnostic: Box::new(diagnostic),
        })
}
