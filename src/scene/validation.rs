//! What a scene from a file goes through before it is used. The rest of the program relies on these
//! checks, since a file may hold anything.

use std::collections::BTreeMap;

use super::problem::apply_values;
use super::{Plot, Scene, SceneError, Seed, presets};
use crate::analyze::Range;
use crate::language::canonical;
use crate::limits;

/// A few times the rounding error of a double.
pub(super) const TIGHTEST_TOLERANCE: f64 = 1e-15;
/// An error of a tenth in each step leaves one digit.
pub(super) const LOOSEST_TOLERANCE: f64 = 0.1;
/// `from` stays below this, so that a horizon after it is still finite.
const LATEST_FROM: f64 = 1e300;

pub fn check_tolerance(tolerance: f64) -> Result<(), SceneError> {
    if (TIGHTEST_TOLERANCE..=LOOSEST_TOLERANCE).contains(&tolerance) {
        Ok(())
    } else {
        Err(SceneError::InvalidTolerance { tolerance })
    }
}

impl Scene {
    /// Brings a scene from a file to its usual form, or says what is wrong with it.
    pub(super) fn tidy(&mut self) -> Result<(), SceneError> {
        let version = self.format.upgrade()?;
        self.insert_bundled_models();
        self.migrate(version)?;
        self.respell_names();

        self.check_counts()?;
        self.repair_arrangement();
        self.check_ranges()?;
        for view in &self.views {
            view.appearance.check()?;
            if let Plot::Branches { param, seeds, .. } = &view.plot {
                Seed::check_all(seeds, param)?;
            }
        }
        self.check_times()?;
        self.check_first_picture()?;
        if let Some(tolerance) = self.tolerance {
            check_tolerance(tolerance)?;
        }
        self.check_against_model()?;
        if let Some(data) = &self.data {
            data.check()?;
        }
        self.tidy_comparison()?;
        Ok(())
    }

    /// Replaces the name of a bundled model by its text.
    fn insert_bundled_models(&mut self) {
        let insert = |model: &mut String| {
            if let Some(text) = presets::model(model) {
                *model = text.to_owned();
            }
        };
        insert(&mut self.model);
        for overlay in &mut self.overlays {
            insert(&mut overlay.model);
        }
    }

    /// Spells names as the model does: `alpha1` becomes `α₁`.
    fn respell_names(&mut self) {
        respell_keys(&mut self.values);
        respell_keys(&mut self.ties);
        respell_keys(&mut self.sliders);
        for start in &mut self.starts {
            respell_keys(start);
        }
        for name in &mut self.featured {
            *name = canonical(name);
        }
    }

    fn check_counts(&self) -> Result<(), SceneError> {
        // Side by side, each snapshot has a copy of a view's guides.
        let copies = match &self.comparison {
            Some(comparison) if self.is_side_by_side() => comparison.others.len() + 1,
            Some(_) | None => 1,
        };
        let guides: usize = self.views.iter().map(|view| view.guides.len()).sum();
        for (items, count, limit) in [
            ("views", self.views.len(), limits::VIEWS),
            ("starts", self.starts.len(), limits::STARTS),
            ("overlays", self.overlays.len(), limits::OVERLAYS),
            ("guides", guides.div_ceil(copies), limits::GUIDES),
        ] {
            if count > limit {
                return Err(SceneError::TooMany { items, limit });
            }
        }
        Ok(())
    }

    pub(super) fn check_ranges(&self) -> Result<(), SceneError> {
        for slider in self.sliders.values() {
            for &range in slider.range.iter().chain(&slider.magnified) {
                check_range(range)?;
            }
        }
        for axis in self.views.iter().flat_map(|view| [view.x, view.y]) {
            if let Some(range) = axis.range {
                check_range(range)?;
            }
        }
        Ok(())
    }

    fn check_times(&self) -> Result<(), SceneError> {
        let is_from_valid = (0.0..LATEST_FROM).contains(&self.from);
        let is_horizon_valid = self
            .horizon
            .is_none_or(|horizon| horizon > self.from && horizon.is_finite());
        if !is_from_valid || !is_horizon_valid {
            return Err(SceneError::InvalidTimeSpan);
        }
        if self.moment.is_some_and(|moment| !moment.is_finite()) {
            return Err(SceneError::MomentNotFinite);
        }
        Ok(())
    }

    /// The model must parse, and take the scene's values, ties and starts.
    fn check_against_model(&self) -> Result<(), SceneError> {
        let problem = self.problem(&self.system()?)?;
        for start in &self.starts {
            apply_values(&mut problem.clone(), start)?;
        }
        Ok(())
    }
}

fn respell_keys<T>(map: &mut BTreeMap<String, T>) {
    for (name, value) in std::mem::take(map) {
        map.insert(canonical(&name), value);
    }
}

fn check_range((low, high): Range) -> Result<(), SceneError> {
    if low < high && (high - low).is_finite() {
        Ok(())
    } else {
        Err(SceneError::InvalidRange { low, high })
    }
}
