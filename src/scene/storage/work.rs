//! What a window has in hand, as one value: the scene, an edit that does not parse, and lessons.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::scene::format::{self, Version};
use crate::scene::lesson::Lesson;
use crate::scene::{Scene, files, is_default};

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
    /// Whether the student has done more here than read.
    pub fn is_worked_on(&self) -> bool {
        self.answer.is_some_and(|answer| answer > 0) || self.scene.is_some() || self.edit.is_some()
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

    fn tidy(&mut self) -> Result<(), String> {
        Arc::make_mut(&mut self.lesson).tidy()?;
        let count = self.lesson.steps.len();
        self.step = self.step.min(count - 1);
        self.progress.resize_with(count, Progress::default);
        self.progress
            .iter_mut()
            .flat_map(|progress| &mut progress.scene)
            .try_for_each(Scene::tidy)
    }
}

/// Why a file of work cannot be read.
#[derive(Clone, Debug)]
pub enum Unreadable {
    Damaged(String),
    /// It may be sound: it is from a newer Canard, or the system would not hand it over.
    OutOfReach(String),
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (Self::Damaged(message) | Self::OutOfReach(message)) = self;
        formatter.write_str(message)
    }
}

/// Reads a file that Canard wrote for itself. No limit on size applies, and any character may be in its text.
pub(super) fn read<T>(
    path: &Path,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, Unreadable> {
    let in_file = |error: String| format!("{}: {error}", path.display());
    let bytes =
        std::fs::read(path).map_err(|error| Unreadable::OutOfReach(in_file(error.to_string())))?;
    let text = match String::from_utf8(bytes) {
        Ok(text) if text.starts_with("Work(\n") => Ok(text),
        Ok(text) => files::decode(text.as_bytes()).map(|decoded| decoded.text),
        Err(error) => files::decode(error.as_bytes()).map(|decoded| decoded.text),
    };
    let text = text.map_err(|error| Unreadable::Damaged(in_file(error)))?;
    parse(&text).map_err(|error| match format::newer_version(&text) {
        Some(_) => Unreadable::OutOfReach(in_file(error)),
        None => Unreadable::Damaged(in_file(error)),
    })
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
    pub fn read(path: &Path) -> Result<Self, Unreadable> {
        read(path, |text| {
            let work: Self = format::from_text(text)?;
            work.format.check()?;
            Ok(work)
        })
    }

    pub fn tidy(&mut self) -> Result<(), String> {
        self.scene.iter_mut().try_for_each(Scene::tidy)?;
        self.playing.iter_mut().try_for_each(Attempt::tidy)?;
        self.writing
            .iter_mut()
            .flat_map(|lesson| &mut lesson.steps)
            .try_for_each(|step| step.scene.tidy())
    }

    pub fn to_text(&self) -> String {
        format::to_text("Work", self)
    }

    /// What is nowhere else, in the pieces that are opened one at a time: a lesson being written, and the rest.
    pub fn unsaved_parts(mut self) -> Vec<Self> {
        let mut parts = Vec::from_iter(self.writing.take().map(Self::of_lesson));
        let has_changes = !self.is_saved && (self.scene.is_some() || self.edit.is_some());
        let has_answers = self
            .playing
            .iter()
            .flat_map(|attempt| &attempt.progress)
            .any(Progress::is_worked_on);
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
