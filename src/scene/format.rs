//! The RON text of snapshots, lessons and settings. Each carries the version of its format.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::lesson::Lesson;
use super::{Scene, SceneError, View};

pub(super) const CURRENT_VERSION: u32 = 2;
/// What is nested more deeply is written on one line.
const INDENTED_LEVELS: usize = 4;

/// Format 2 only adds fields to format 1, so the same structs read both. [`Scene::migrate`] keeps
/// the meaning of what an older file leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Version(u32);

impl Default for Version {
    fn default() -> Self {
        Self(CURRENT_VERSION)
    }
}

impl Version {
    /// Becomes the current version, if it is a known one. Returns what it was.
    pub(super) fn upgrade(&mut self) -> Result<Self, SceneError> {
        match self.0 {
            1..=CURRENT_VERSION => Ok(std::mem::take(self)),
            0 => Err(SceneError::FormatZero),
            newer => Err(SceneError::NewerFormat {
                version: newer.into(),
            }),
        }
    }
}

/// What a user's `.ron` file holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    Scene(Box<Scene>),
    Lesson(Lesson),
}

impl Document {
    pub fn parse(text: &str) -> Result<Self, SceneError> {
        if skip_preamble(text).starts_with("Lesson") {
            let mut lesson: Lesson = from_text(text)?;
            lesson.tidy()?;
            Ok(Self::Lesson(lesson))
        } else {
            let mut scene: Scene = from_text(text)?;
            scene.tidy()?;
            Ok(Self::Scene(Box::new(scene)))
        }
    }

    /// The scene itself, or that of a lesson's first step.
    pub fn into_scene(self) -> Scene {
        match self {
            Self::Scene(scene) => *scene,
            Self::Lesson(mut lesson) => lesson.steps.swap_remove(0).scene,
        }
    }
}

impl Scene {
    /// Spells out what a scene of an older format left to the program, so that it looks as it did.
    pub(super) fn migrate(&mut self, from: Version) -> Result<(), SceneError> {
        // Format 1 chose its views by the model's kind alone, and had no first picture.
        if from == Version(1) && self.views.is_empty() {
            self.views = View::defaults(&self.system()?.model);
        }
        Ok(())
    }

    pub fn to_text(&self) -> String {
        to_text("Scene", self)
    }
}

impl Lesson {
    pub fn to_text(&self) -> String {
        to_text("Lesson", self)
    }
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Only the outermost struct is named, which is what tells a lesson from a scene.
pub fn to_text(name: &str, value: &impl Serialize) -> String {
    let style = PrettyConfig::new()
        .new_line("\n")
        .escape_strings(false)
        .compact_arrays(false)
        .depth_limit(INDENTED_LEVELS);
    let body = options()
        .to_string_pretty(value, style)
        .expect("scenes hold only what RON can write");
    format!("{name}{body}\n")
}

pub fn from_text<T: DeserializeOwned>(text: &str) -> Result<T, SceneError> {
    if text.trim().is_empty() {
        return Err(SceneError::EmptyFile);
    }
    if let Some(version) = newer_version(text) {
        return Err(SceneError::NewerFormat { version });
    }
    options()
        .from_str(text)
        .map_err(|cause| SceneError::Syntax(Box::new(cause)))
}

/// The version of a file that is too new. Such a file may not parse at all, so this searches its
/// text.
pub fn newer_version(text: &str) -> Option<u64> {
    let (before, after) = text.split_once("format")?;
    if before.contains('"') {
        // The word may be part of a title or a note.
        return None;
    }
    let value = after.trim_start().strip_prefix(':')?.trim_start();
    let digits = value.split(|c: char| !c.is_ascii_digit()).next()?;
    let version: u64 = digits.parse().ok()?;
    (version > CURRENT_VERSION.into()).then_some(version)
}

/// Whether the text begins as a scene or a lesson does.
pub fn looks_like_ron(text: &str) -> bool {
    let text = skip_preamble(text);
    let after_name = text
        .strip_prefix("Scene")
        .or_else(|| text.strip_prefix("Lesson"))
        .unwrap_or(text);
    after_name.trim_start().starts_with('(')
}

/// The part of `text` after leading comments and attributes.
fn skip_preamble(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with(['/', '#']) {
        let (_, later_lines) = rest.split_once('\n').unwrap_or_default();
        rest = later_lines.trim_start();
    }
    rest
}
