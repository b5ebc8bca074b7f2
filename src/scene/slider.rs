//! The range of each slider: what the scene stores of it, its default, and the magnifier.

use serde::{Deserialize, Serialize};

use super::Scene;
use super::defaults::is_default;
use crate::analyze::{Range, Scale, extent};
use crate::language::Quantity;
use crate::solve::Problem;

/// Each use of the magnifier narrows the range by this factor.
const MAGNIFICATION: f64 = 10.0;
/// The narrowest range of a slider, relative to its value: some hundreds of distinct numbers.
const NARROWEST_RELATIVE: f64 = 1e-13;
/// Stops the magnifier at a value of zero, where no range is too narrow in relation to it.
const NARROWEST_ABSOLUTE: f64 = 1e-30;
/// A logarithmic slider without a range spans three decades: this far below its round bound,
const LOG_FACTOR_BELOW: f64 = 200.0;
/// and this far above.
const LOG_FACTOR_ABOVE: f64 = 5.0;

/// What the user has changed of a slider. The model's declaration gives the rest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slider {
    #[serde(skip_serializing_if = "is_default")]
    pub range: Option<Range>,
    #[serde(skip_serializing_if = "is_default")]
    pub log: Option<bool>,
    /// Ever narrower ranges; the last is in use.
    #[serde(skip_serializing_if = "is_default")]
    pub magnified: Vec<Range>,
}

impl Scene {
    /// A slider's whole range: the scene's, the model's, the first picture's, or one around the
    /// declared value.
    pub fn full_scale(&self, problem: &Problem, quantity: usize) -> Scale {
        let declared = &problem.model().quantities[quantity];
        let slider = self.sliders.get(&declared.name);
        let chosen = match &self.first_picture {
            Some(first) if declared.range.is_none() => first.sliders.get(&declared.name),
            Some(_) | None => None,
        };
        let range = slider
            .and_then(|slider| slider.range)
            .or(declared.range)
            .or(chosen.and_then(|chosen| chosen.range))
            .unwrap_or_else(|| range_around_default(declared));
        let log = slider
            .and_then(|slider| slider.log)
            .or(chosen.and_then(|chosen| chosen.log))
            .unwrap_or(declared.log);
        Scale::new(range, log)
    }

    /// A slider's range under the magnifier.
    pub fn scale(&self, problem: &Problem, quantity: usize) -> Scale {
        let full = self.full_scale(problem, quantity);
        if let Some(slider) = self.sliders.get(problem.name(quantity))
            && let Some(&range) = slider.magnified.last()
        {
            Scale::new(range, full.log)
        } else {
            full
        }
    }

    /// The range a tenth as wide around the value, unless the slider is at its finest.
    pub fn magnified(&self, problem: &Problem, quantity: usize) -> Option<Range> {
        let scale = self.scale(problem, quantity);
        let value = problem.values()[quantity];
        let (low, high) = if scale.log && value > 0.0 {
            let factor = (scale.high / scale.low).powf(1.0 / (2.0 * MAGNIFICATION));
            (value / factor, value * factor)
        } else {
            let radius = (scale.high - scale.low) / (2.0 * MAGNIFICATION);
            (value - radius, value + radius)
        };

        let narrowest = (NARROWEST_RELATIVE * value.abs()).max(NARROWEST_ABSOLUTE);
        (high - low >= narrowest).then_some((low, high))
    }
}

pub(super) fn range_around_default(declared: &Quantity) -> Range {
    let bound = extent::round_up(2.0 * declared.default.abs());
    let is_positive = declared.default > 0.0;
    if is_positive && declared.log {
        (bound / LOG_FACTOR_BELOW, bound * LOG_FACTOR_ABOVE)
    } else if is_positive {
        (0.0, bound)
    } else {
        (-bound, bound)
    }
}
