//! The few words by which a piece of work is told from others in a list.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::work::{Attempt, Work};
use crate::format::{counted, exact};
use crate::scene::lesson::Lesson;
use crate::scene::{Scene, presets};

/// More than a row shows, so that a search finds more.
const EXCERPT_LINES: usize = 40;
const LINE_CHARACTERS: usize = 200;

/// The texts of the presets' and the templates' models.
static BUNDLED_MODELS: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let of_presets = presets::all().iter().map(|(_, scene)| scene.model.clone());
    let of_templates = presets::templates().into_iter().map(|scene| scene.model);
    of_presets.chain(of_templates).collect()
});

static BUNDLED_LINES: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let lines = BUNDLED_MODELS.iter().flat_map(|model| model.lines());
    lines.map(str::trim).collect()
});

#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub title: String,
    /// What kind of work it is.
    pub kind: String,
    /// What the user wrote or set, the most telling first.
    pub excerpt: Vec<String>,
    /// It is a bundled model with other values or views, and no more.
    pub is_slight: bool,
}

impl Summary {
    pub fn of(work: &Work) -> Self {
        let mut summary = if let Some(lesson) = &work.writing {
            of_writing(lesson)
        } else if let Some(attempt) = &work.playing {
            of_attempt(attempt, work)
        } else if let Some(scene) = &work.scene {
            of_scene(scene, work.edit.as_deref())
        } else {
            of_scene(&Scene::default(), work.edit.as_deref())
        };

        if summary.title.trim().is_empty() {
            summary.title = "Untitled".to_owned();
        }
        summary.excerpt.truncate(EXCERPT_LINES);
        for line in &mut summary.excerpt {
            *line = line.chars().take(LINE_CHARACTERS).collect();
        }
        summary
    }
}

fn of_writing(lesson: &Lesson) -> Summary {
    let steps = counted(lesson.steps.len(), "step");
    let first_lines = lesson
        .steps
        .iter()
        .filter_map(|step| step.text.lines().next());
    Summary {
        title: lesson.title.clone(),
        kind: format!("Lesson being written, {steps}"),
        excerpt: first_lines.map(str::to_owned).collect(),
        is_slight: false,
    }
}

fn of_attempt(attempt: &Attempt, work: &Work) -> Summary {
    let number = attempt.step.saturating_add(1);
    let mut kind = format!("Lesson at step {number} of {}", attempt.lesson.steps.len());
    let answers = attempt
        .progress
        .iter()
        .filter(|progress| progress.is_answered())
        .count();
    if answers > 0 {
        kind += &format!(", with {}", counted(answers, "answer"));
    }

    let excerpt = match &work.scene {
        Some(scene) => excerpt(scene, work.edit.as_deref()),
        None => Vec::new(),
    };
    Summary {
        title: attempt.lesson.title.clone(),
        kind,
        excerpt,
        is_slight: false,
    }
}

fn of_scene(scene: &Scene, edit: Option<&str>) -> Summary {
    let is_bundled = BUNDLED_MODELS.contains(&scene.model);
    let mut kind = String::from(if edit.is_some() {
        "Model with a fault"
    } else if scene.comparison.is_some() {
        "Comparison"
    } else if is_bundled {
        "Changed settings"
    } else {
        "Model"
    });
    if let Some(data) = &scene.data {
        kind += &format!(", with data from “{}”", data.name);
    }

    Summary {
        title: scene.title.clone(),
        kind,
        excerpt: excerpt(scene, edit),
        is_slight: edit.is_none()
            && is_bundled
            && scene.data.is_none()
            && scene.comparison.is_none(),
    }
}

fn excerpt(scene: &Scene, edit: Option<&str>) -> Vec<String> {
    let mut lines = own_lines(edit.unwrap_or(&scene.model));
    let values = changed_values(scene);
    if !values.is_empty() {
        lines.push(values.join(", "));
    }
    lines
}

/// The lines that no bundled model has, with the equations first.
fn own_lines(text: &str) -> Vec<String> {
    let is_equation =
        |line: &str| line.contains('\'') || line.contains("/dt") || line.starts_with("next");
    let mut lines: Vec<&str> = text.lines().map(str::trim).collect();
    lines.retain(|line| !BUNDLED_LINES.contains(line));
    lines.sort_by_key(|line| !is_equation(line));
    lines.into_iter().map(str::to_owned).collect()
}

/// `name = value` wherever the scene differs from the preset of the same title, if there is one.
fn changed_values(scene: &Scene) -> Vec<String> {
    let mut presets = presets::all().iter().map(|(_, preset)| preset);
    let preset = presets.find(|preset| preset.title == scene.title);

    let mut changed = Vec::new();
    for (name, &value) in &scene.values {
        let in_preset = preset.and_then(|preset| preset.values.get(name));
        if in_preset != Some(&value) {
            changed.push(format!("{name} = {}", exact(value)));
        }
    }
    changed
}
