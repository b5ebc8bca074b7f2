//! The RON text of snapshots, lessons and settings. Each carries the version of its format.

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Scene;
use super::lesson::Lesson;

const CURRENT: u32 = 1;

/// Written as the current version. A later format adds its migrations to [`from_text`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Version(u32);

impl Default for Version {
    fn default() -> Self {
        Self(CURRENT)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    Scene(Box<Scene>),
    Lesson(Lesson),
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
        .depth_limit(4);
    let body = options()
        .to_string_pretty(value, style)
        .expect("scenes hold only what RON can write");
    format!("{name}{body}\n")
}

/// The part of `text` after leading comments and attributes.
fn significant(mut text: &str) -> &str {
    while text.trim_start().starts_with(['/', '#']) {
        text = text
            .trim_start()
            .split_once('\n')
            .map_or("", |(_, rest)| rest);
    }
    text.trim_start()
}

pub fn looks_like_ron(text: &str) -> bool {
    ["Scene", "Lesson", ""].iter().any(|name| {
        significant(text)
            .strip_prefix(name)
            .is_some_and(|rest| rest.trim_start().starts_with('('))
    })
}

pub fn from_text<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    if text.trim().is_empty() {
        return Err("this file is empty".to_owned());
    }
    if let Some(version) = newer_version(text) {
        return Err(newer(version));
    }
    options().from_str(text).map_err(|error| {
        format!(
            "line {}, column {}: {}",
            error.span.start.line, error.span.start.col, error.code
        )
    })
}

/// The version of a file that is too new. Such a file may not parse at all, so this is read from its text.
pub fn newer_version(text: &str) -> Option<u64> {
    let (before, after) = text.split_once("format")?;
    let digits = after
        .trim_start()
        .strip_prefix(':')?
        .trim_start()
        .split(|c: char| !c.is_ascii_digit())
        .next()?;
    let version: u64 = digits.parse().ok()?;
    (version > CURRENT.into() && !before.contains('"')).then_some(version)
}

fn newer(version: u64) -> String {
    format!(
        "this file has format {version}, from a newer Canard; this one reads formats up to {CURRENT}"
    )
}

impl Version {
    pub fn check(self) -> Result<(), String> {
        match self.0 {
            CURRENT => Ok(()),
            0 => Err("there is no format 0".into()),
            version => Err(newer(version.into())),
        }
    }
}

impl Document {
    pub fn parse(text: &str) -> Result<Self, String> {
        if significant(text).starts_with("Lesson") {
            let mut lesson: Lesson = from_text(text)?;
            return lesson.tidy().map(|()| Self::Lesson(lesson));
        }
        let mut scene: Scene = from_text(text)?;
        scene.tidy().map(|()| Self::Scene(Box::new(scene)))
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
    pub fn to_text(&self) -> String {
        to_text("Scene", self)
    }
}

impl Lesson {
    pub fn to_text(&self) -> String {
        to_text("Lesson", self)
    }
}
