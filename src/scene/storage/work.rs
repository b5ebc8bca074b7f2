//! All that a window holds, as one value: the scene, an edit that does not parse, and lessons.
//!
//! This is what is autosaved, and what is kept as unsaved work.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::StorageError;
use crate::scene::defaults::is_default;
use crate::scene::format::{self, Version};
use crate::scene::lesson::Lesson;
use crate::scene::{Scene, SceneError, encoding};

pub const EXTENSION: &str = "work";

/// One file holds all of it, so that a kill cannot leave one step's scene beside another's text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Work {
    pub format: Version,
    #[serde(skip_serializing_if = "is_default")]
    pub scene: Option<Scene>,
    /// Text in the editor that the scene could not take.
    #[serde(skip_serializing_if = "is_default")]
    pub edit: Option<String>,
    /// The scene and the edit are also elsewhere: in a file, on the shelf or among the presets.
    #[serde(skip_serializing_if = "is_default")]
    pub is_saved: bool,
    /// The lesson that is being played. The scene and the edit are those of its present step.
    #[serde(skip_serializing_if = "is_default")]
    pub playing: Option<Attempt>,
    /// A lesson with changes that are not saved. It may be unfinished.
    #[serde(skip_serializing_if = "is_default")]
    pub writing: Option<Lesson>,
}

/// A student's way through a lesson.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Attempt {
    pub lesson: Arc<Lesson>,
    /// The index of the present step.
    pub step: usize,
    /// One for each step.
    pub progress: Vec<Progress>,
}

/// What a student has done at one step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Progress {
    /// Counted from 1; 0 if the prediction was skipped.
    #[serde(skip_serializing_if = "is_default")]
    pub answer: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub shows_hint: bool,
    /// The step's scene as the student left it, if it was changed.
    #[serde(skip_serializing_if = "is_default")]
    pub scene: Option<Scene>,
    #[serde(skip_serializing_if = "is_default")]
    pub edit: Option<String>,
}

impl Progress {
    /// Whether the student has made the prediction, and not skipped it.
    pub(super) fn is_answered(&self) -> bool {
        self.answer.is_some_and(|answer| answer > 0)
    }

    /// Whether the student has done more here than read.
    pub fn is_worked_on(&self) -> bool {
        self.is_answered() || self.scene.is_some() || self.edit.is_some()
    }
}

impl Attempt {
    pub fn new(lesson: Lesson) -> Self {
        Self {
            progress: vec![Progress::default(); lesson.steps.len()],
            lesson: Arc::new(lesson),
            step: 0,
        }
    }

    fn is_worked_on(&self) -> bool {
        self.progress.iter().any(Progress::is_worked_on)
    }

    fn tidy(&mut self) -> Result<(), SceneError> {
        Arc::make_mut(&mut self.lesson).tidy()?;
        let count = self.lesson.steps.len();
        self.step = self.step.min(count - 1);
        self.progress.resize_with(count, Progress::default);
        for progress in &mut self.progress {
            if let Some(scene) = &mut progress.scene {
                scene.tidy()?;
            }
        }
        Ok(())
    }
}

impl Work {
    pub fn of_scene(scene: Scene) -> Self {
        Self {
            scene: Some(scene),
            ..Self::default()
        }
    }

    pub fn of_lesson(lesson: Lesson) -> Self {
        Self {
            writing: Some(lesson),
            ..Self::default()
        }
    }

    /// Enough for a list. [`Work::tidy`] must pass before it is shown.
    pub fn read(path: &Path) -> Result<Self, StorageError> {
        read_with(path, Self::parse)
    }

    fn parse(text: &str) -> Result<Self, SceneError> {
        let mut work: Self = format::from_text(text)?;
        work.format.upgrade()?;
        Ok(work)
    }

    /// Brings work from a file to its usual form, or says what is wrong with it.
    pub fn tidy(&mut self) -> Result<(), SceneError> {
        if let Some(scene) = &mut self.scene {
            scene.tidy()?;
        }
        if let Some(attempt) = &mut self.playing {
            attempt.tidy()?;
        }
        if let Some(lesson) = &mut self.writing {
            lesson.format.upgrade()?;
            // It may be unfinished, so only its scenes must be valid.
            for step in &mut lesson.steps {
                step.scene.tidy()?;
            }
        }
        Ok(())
    }

    pub fn to_text(&self) -> String {
        format::to_text("Work", self)
    }

    /// What is nowhere else, in the pieces that are opened one at a time: a lesson being written,
    /// and the rest.
    pub fn unsaved_parts(mut self) -> Vec<Self> {
        let mut parts = Vec::new();
        if let Some(lesson) = self.writing.take() {
            parts.push(Self::of_lesson(lesson));
        }

        let has_changes = !self.is_saved && (self.scene.is_some() || self.edit.is_some());
        let has_answers = self.playing.as_ref().is_some_and(Attempt::is_worked_on);
        if has_changes || has_answers {
            if let Some(scene) = &mut self.scene {
                // Playback is not an edit.
                scene.moment = None;
            }
            parts.push(self);
        }
        parts
    }
}

/// Reads a file that Canard wrote for itself. No limit on size applies.
pub(super) fn read_with<T>(
    path: &Path,
    parse: fn(&str) -> Result<T, SceneError>,
) -> Result<T, StorageError> {
    let damaged = |cause| StorageError::DamagedWork {
        path: path.to_owned(),
        cause,
    };
    let bytes = std::fs::read(path).map_err(|cause| StorageError::InaccessibleWork {
        path: path.to_owned(),
        cause: Arc::new(cause),
    })?;
    let text = text_of(bytes).map_err(damaged)?;

    parse(&text).map_err(|cause| match format::newer_version(&text) {
        Some(_) => StorageError::NewerWork {
            path: path.to_owned(),
            cause,
        },
        None => damaged(cause),
    })
}

/// A file that is as Canard wrote it is taken to the letter, since an edit may hold characters
/// that decoding would change or refuse.
fn text_of(bytes: Vec<u8>) -> Result<String, SceneError> {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if text.starts_with("Work(\n") => return Ok(text),
        Ok(text) => text.into_bytes(),
        Err(not_utf_8) => not_utf_8.into_bytes(),
    };
    Ok(encoding::decode(&bytes)?.text)
}
