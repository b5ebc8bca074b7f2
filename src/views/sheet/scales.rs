//! The natural scales of the variables. In a scene with a first picture they follow the orbit.

use super::{Sheet, with_margins};
use crate::analyze::Scale;
use crate::compute;
use crate::figure::fitted_scale;

impl Sheet<'_> {
    /// A variable's range, for this axis.
    pub fn variable_scale(&self, variable: usize, axis: usize) -> Scale {
        let declared = &self.model().variables()[variable];
        let is_log = self.view.axis(axis).log.unwrap_or(declared.log);
        let range = if declared.range.is_some() || !self.follows_orbit() {
            compute::variable_ranges(self.context)[variable]
        } else if let Some(held) = self.view.axis(axis).range {
            // It would only be overruled, as in each frame of a drag.
            held
        } else if is_log {
            return self.orbit_scale(variable, true);
        } else {
            compute::framed_range(self.context, variable)
        };

        let scale = Scale::new(range, declared.log);
        if self.is_log(axis) {
            scale
        } else {
            with_margins(scale)
        }
    }

    /// Fits a column of the scene's own orbit.
    pub fn orbit_scale(&self, column: usize, is_log: bool) -> Scale {
        if !self.follows_orbit() {
            return fitted_scale(compute::orbit(self.context).column(column), is_log);
        }
        let (low, high) = compute::shown_in_plane(self.context, column, is_log).range;
        fitted_scale([low, high], is_log)
    }

    /// Whether axes leave out what would hide the rest of the orbit. A scene that names its own
    /// views was composed with axes that do not, and a prediction's must not outline the answer.
    pub fn follows_orbit(&self) -> bool {
        self.context.scene.first_picture.is_some() && !self.context.hides_outcome
    }
}
