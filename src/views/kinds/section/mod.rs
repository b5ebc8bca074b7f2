//! The Poincaré section and the stroboscopic map.
//!
//! | File | Job |
//! |---|---|
//! | This one | Their settings and options |
//! | `plane` | Reads the equation of a surface |
//! | `choices` | Fills in what the settings leave open |
//! | `gathering` | Follows the orbits, in stages |
//! | `points` | Draws the result |

mod choices;
mod gathering;
mod plane;
mod points;

use self::choices::{Axes, Moments, Trial};
use self::gathering::{GatherPoints, Start};
use crate::analyze::forcing::Forcing;
use crate::analyze::section::Direction;
use crate::compute::{self, Float};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Problem;
use crate::views::error::{Drawn, ViewError};
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::expressions;
use crate::views::settings;
use crate::views::sheet::Sheet;

impl ViewKind for settings::Section {
    fn name(&self) -> &'static str {
        "Poincaré section"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::section()]
    }

    fn suits(&self, model: &Model) -> bool {
        let has_room = model.dimension() > 1 || model.abilities().has_memory;
        model.time() == Time::Continuous && has_room
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let equation = self.plane.trim();
        if !equation.is_empty() {
            plane::parse(sheet.model(), equation)?;
        }
        let moments = Moments::Surface(equation.to_owned(), self.direction);
        let axes = Axes::new(&self.x, &self.y, self.successive);
        draw(sheet, moments, &|_| None, axes)
    }

    fn edit(&mut self, form: &mut Form) {
        let model = form.model;
        let fault = plane::fault(model, &self.plane);
        let usual = format!("automatic, or for example {} = 1", model.variable_name(0));
        let mut is_new = form.checked_formula("Plane", &mut self.plane, &usual, fault);
        is_new &= plane::fault(model, &self.plane).is_none();

        let directions = [
            (Direction::Rising, "Rising"),
            (Direction::Falling, "Falling"),
            (Direction::Both, "Both ways"),
        ];
        is_new |= form.radio(&mut self.direction, &directions);
        edit_axes(
            form,
            [&mut self.x, &mut self.y],
            &mut self.successive,
            is_new,
        );
    }
}

impl ViewKind for settings::Strobe {
    fn name(&self) -> &'static str {
        "Stroboscopic map"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::strobe()]
    }

    fn suits(&self, model: &Model) -> bool {
        model.time() == Time::Continuous
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let (period, phase) = self.timing(sheet.problem())?;
        let mut detail = format!("period {}", typeset(period, 4));
        if phase != 0.0 {
            detail += &format!(", phase {}", typeset(phase, 3));
        }
        points::add_to_title(sheet, &detail);

        // An overlay may be forced with another period.
        let own_moments = |problem: &Problem| self.timing(problem).ok().map(flashes);
        let axes = Axes::new(&self.x, &self.y, self.successive);
        draw(sheet, flashes((period, phase)), &own_moments, axes)
    }

    fn edit(&mut self, form: &mut Form) {
        let fields = [
            ("Period", &mut self.period, "that of the forcing"),
            ("Phase", &mut self.phase, "0, as a share of the period"),
        ];
        let mut is_new = false;
        for (label, text, usual) in fields {
            let fault = expressions::fault_of_constant(form.model, text);
            let is_changed = form.checked_formula(label, text, usual, fault);
            is_new |= is_changed && expressions::fault_of_constant(form.model, text).is_none();
        }
        edit_axes(
            form,
            [&mut self.x, &mut self.y],
            &mut self.successive,
            is_new,
        );
    }
}

impl settings::Strobe {
    /// The period, and the phase as a share of it.
    fn timing(&self, problem: &Problem) -> Result<(f64, f64), ViewError> {
        let period = match self.period.trim() {
            "" => Forcing::of(problem).and_then(|forcing| forcing.period(problem.values()))?,
            text => compute::constant(problem, text)?,
        };
        if !(period.is_normal() && period > 0.0) {
            return Err(ViewError::InvalidPeriod { period });
        }
        let phase = match self.phase.trim() {
            "" => 0.0,
            text => compute::constant(problem, text)?,
        };
        if !phase.is_finite() {
            return Err(ViewError::InvalidPhase);
        }
        Ok((period, phase.rem_euclid(1.0)))
    }
}

fn flashes((period, phase): (f64, f64)) -> Moments {
    Moments::Strobe {
        offset: Float(phase * period),
        period: Float(period),
    }
}

/// `is_new` says that the points have already moved elsewhere.
fn edit_axes(form: &mut Form, texts: [&mut String; 2], successive: &mut bool, mut is_new: bool) {
    let pairings = [(false, "Two coordinates"), (true, "Each against the last")];
    is_new |= form.radio(successive, &pairings);

    let count = if *successive { 1 } else { 2 };
    for (label, text) in ["Across", "Up"].into_iter().zip(texts).take(count) {
        let fault = expressions::fault(form.model, text);
        let is_changed = form.checked_formula(label, text, "automatic, or any expression", fault);
        is_new |= is_changed && expressions::fault(form.model, text).is_none();
    }
    if is_new {
        form.renew_axis(0);
        form.renew_axis(1);
    }
}

/// An orbit is looked at when its `own_moments` say, or else at the common `moments`.
fn draw(
    sheet: &mut Sheet,
    moments: Moments,
    own_moments: &dyn Fn(&Problem) -> Option<Moments>,
    axes: Axes,
) -> Drawn {
    let context = sheet.context;
    let model = context.model();
    for text in axes.texts.iter().filter(|text| !text.is_empty()) {
        expressions::parse(model, text)?;
    }

    let runs = compute::runs(context)?;
    let flows = runs
        .iter()
        .filter(|run| run.problem.model().time() == Time::Continuous);
    let starts: Vec<Start> = flows
        .map(|run| Start::of(run, own_moments(&run.problem)))
        .collect();
    if starts.is_empty() {
        return Ok(());
    }
    let latest = sheet.slow(GatherPoints {
        trial: Trial::of(context),
        starts,
        moments,
        axes,
        horizon: Float(context.horizon),
        tolerance: context.scene.tolerance.map(Float),
    });
    if let Some(section) = sheet.receive_outcome(latest) {
        points::draw(sheet, &section);
    }
    Ok(())
}
