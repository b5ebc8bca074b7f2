//! What a model opens with when its scene names no views: views, a length of time and sliders that
//! suit its orbit. `states` and `time_series` choose the views.
//!
//! The choice needs a trial orbit, so the window begins with provisional views and takes the choice
//! from its first picture. The scene then keeps it, so that nothing moves when a slider does.

mod states;
mod time_series;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::slider::range_around_default;
use super::{Plot, Scene, SceneError, Slider, View};
use crate::analyze::Scale;
use crate::analyze::extent::{Course, Survey};
use crate::analyze::forcing;
use crate::language::{Model, Time};
use crate::limits;
use crate::solve::Problem;

/// More stacked views than these would be too low to read.
const MOST_STACKED: usize = 3;

/// What was chosen for the user. Whatever the scene or its model states comes before it.
///
/// A scene that has this also fits its axes to the orbit, where the model declares no range.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FirstPicture {
    /// The choice has yet to be made for the model's present text.
    #[serde(skip_serializing_if = "is_default")]
    pub is_due: bool,
    /// The length of time that is drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub length: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: BTreeMap<String, Slider>,
    /// While the scene's views are still these, an edit of the model may replace them.
    #[serde(skip_serializing_if = "is_default")]
    pub views: Vec<View>,
}

impl Scene {
    /// Gives provisional views to a scene that names none. This follows no orbit.
    pub fn ensure_views(&mut self, model: &Model) {
        if self.views.is_empty() {
            self.views = View::defaults(model);
            self.first_picture = Some(FirstPicture {
                is_due: true,
                views: self.views.clone(),
                ..FirstPicture::default()
            });
        }
    }

    pub fn awaits_first_picture(&self) -> bool {
        self.views.is_empty() || self.first_picture.as_ref().is_some_and(|own| own.is_due)
    }

    /// The scene with its first picture chosen, unless the problem is cancelled. This follows an
    /// orbit if the choice is due, and so is not for the window's thread.
    pub fn with_first_picture(&self, problem: &Problem) -> Cow<'_, Self> {
        if !self.awaits_first_picture() {
            return Cow::Borrowed(self);
        }
        let mut scene = self.clone();
        scene.ensure_views(problem.model());
        if let Some(chosen) = self.choose_first_picture(problem) {
            scene.take_first_picture(&chosen);
        }
        Cow::Owned(scene)
    }

    /// Takes a choice that was made for this model, if one is due. Views that the user has changed
    /// or arranged stay.
    pub fn take_first_picture(&mut self, chosen: &FirstPicture) {
        if !self.first_picture.as_ref().is_some_and(|own| own.is_due) {
            return;
        }
        if self.has_chosen_views() {
            self.views.clone_from(&chosen.views);
        }
        self.first_picture = Some(chosen.clone());
    }

    /// Whether the views are still as they were chosen for the user.
    pub(super) fn has_chosen_views(&self) -> bool {
        let chosen = self.first_picture.as_ref();
        chosen.is_some_and(|own| own.views == self.views) && self.arrangement.is_none()
    }

    pub(super) fn check_first_picture(&self) -> Result<(), SceneError> {
        let Some(chosen) = &self.first_picture else {
            return Ok(());
        };
        let is_length = |length: f64| self.from + length > self.from && length < f64::MAX / 2.0;
        if !chosen.length.is_none_or(is_length) {
            return Err(SceneError::InvalidTimeSpan);
        }
        if chosen.views.len() > limits::VIEWS {
            return Err(SceneError::TooMany {
                items: "views",
                limit: limits::VIEWS,
            });
        }
        let parts = Self {
            views: chosen.views.clone(),
            sliders: chosen.sliders.clone(),
            ..Self::default()
        };
        parts.check_ranges()
    }

    fn choose_first_picture(&self, problem: &Problem) -> Option<FirstPicture> {
        let declared = problem.model().horizon.map(|length| self.from + length);
        let stated = self.horizon.or(declared);
        let survey = Survey::of(problem, stated).ok()?;

        let mut sliders = BTreeMap::new();
        for (quantity, scale) in survey.sliders(problem) {
            let declared = &problem.model().quantities[quantity];
            if scale == Scale::linear(range_around_default(declared)) {
                continue;
            }
            let slider = Slider {
                range: Some(scale.range()),
                log: scale.log.then_some(true),
                magnified: Vec::new(),
            };
            sliders.insert(declared.name.clone(), slider);
        }
        Some(FirstPicture {
            is_due: false,
            length: stated.is_none().then_some(survey.length),
            sliders,
            views: views(problem, &survey, stated.is_none() && self.from == 0.0),
        })
    }
}

/// `may_set_times` says that the plots begin at the start and have the survey's own length.
fn views(problem: &Problem, survey: &Survey, may_set_times: bool) -> Vec<View> {
    let model = problem.model();
    let mut views = Vec::from_iter(states::of_states(problem, survey));
    let has_seasons = model.abilities().has_seasons;

    // A regular response is only a dot or two in the map, which is then of use only alone.
    let is_strobed = model.time() == Time::Continuous && forcing::period(problem).is_some();
    if is_strobed && (survey.course == Course::Irregular || views.is_empty()) {
        views.push(Plot::strobe().into());
    }

    let most = MOST_STACKED - usize::from(has_seasons);
    for mut view in time_series::views(model, survey, most) {
        if may_set_times {
            view.x = time_series::time_axis(model, survey);
        }
        views.push(view);
    }
    if has_seasons {
        views.push(Plot::seasons().into());
    }
    views
}
