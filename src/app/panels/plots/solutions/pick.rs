//! The solution under the pointer, and the orbit that a click starts on it.

use std::sync::Arc;

use egui::Pos2;

use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::app::panels::plots::picking;
use crate::app::widgets::paint::to_egui;
use crate::figure::{Figure, Motion, Solution, Solutions, Spot, Strand};
use crate::language::Model;
use crate::layout::Frame;

pub struct Pick<'a> {
    pub all: &'a Solutions,
    pub solution: &'a Arc<Solution>,
    /// If it is at one.
    pub spot: Option<&'a Spot>,
}

/// That of a spot, or else the computed solution that lies nearest along a branch.
pub fn at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<Pick<'_>> {
    let all = figure.solutions.as_ref()?;
    if let Some(spot) = picking::spot_at(figure, frame, pointer) {
        // Of markers in one place, the last lies on top. In a comparison it may be another's.
        let (_, solution) = all.marked.iter().rfind(|(place, _)| *place == spot.point)?;
        return Some(Pick {
            all,
            solution,
            spot: Some(spot),
        });
    }

    let strands = all.strands.iter();
    let nearest = strands.filter_map(|strand| nearest_on(strand, frame, pointer));
    let (_, solution) = nearest.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Pick {
        all,
        solution,
        spot: None,
    })
}

/// The distance to the nearest step within reach, and the nearer of its ends that are in sight.
fn nearest_on(strand: &Strand, frame: Frame, pointer: Pos2) -> Option<(f32, &Arc<Solution>)> {
    let (distance, index) = picking::step_at(frame, &strand.points, pointer)?;
    let in_sight = to_egui(frame.plot).expand(1.0);
    let pixel = |end: usize| Pos2::from(frame.pixel(strand.points[end]));
    let gap = |end: usize| pixel(end).distance(pointer);
    let end = (index..=index + 1)
        .filter(|&end| in_sight.contains(pixel(end)))
        .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
    Some((distance, &strand.solutions[end]))
}

impl Pick<'_> {
    /// Sets the parameter and the start. The edits of one frame are one undo step.
    pub fn start_orbit(&self, model: &Model, actions: &mut Actions) {
        actions.push(Edit::Set {
            quantity: self.all.param,
            value: self.solution.value,
        });
        let start = self.solution.start(self.all.lag);
        for (value, quantity) in start.into_iter().zip(model.param_count..) {
            actions.push(Edit::Set { quantity, value });
        }
        if let Some(obstacle) = self.obstacle(model) {
            let outlook = match self.solution.is_stable {
                Some(true) => "It is stable, so the orbit is likely to settle on it.",
                Some(false) => "It is unstable, so the orbit will not stay near it.",
                None => "The orbit may not stay near it.",
            };
            actions.remark(format!("{obstacle} {outlook}"));
        }
    }

    /// Why the start does not put the orbit right on the solution.
    pub(super) fn obstacle(&self, model: &Model) -> Option<&'static str> {
        self.all.lag?;
        match self.solution.motion {
            _ if !model.history.is_empty() => Some(
                "The model's history sets the past, so the orbit cannot start right on this solution.",
            ),
            Motion::Cycle(_) => {
                Some("A start has a constant past, so the orbit begins only near this cycle.")
            }
            Motion::Rest { .. } => None,
        }
    }
}
