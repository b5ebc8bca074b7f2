//! The few words by which a piece of work is told from others in a list.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::work::{Attempt, Work};
use crate::format::exact;
use crate::scene::lesson::Lesson;
use crate::scene::{Scene, presets};

/// More than a row shows, so that a search finds more.
const EXCERPT_LINES: usize = 40;
const LINE_CHARACTERS: usize = 200;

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
        let mut summary = match (&work.writing, &work.playing) {
            (Some(lesson), _) => of_writing(lesson),
            (None, Some(attempt)) => of_attempt(attempt, work),
            (None, None) => of_scene(
                work.scene.as_ref().unwrap_or(&Scene::default()),
                work.edit.as_deref(),
            ),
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

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn of_writing(lesson: &Lesson) -> Summary {
    let first_lines = lesson
        .steps
        .iter()
        .filter_map(|step| step.text.lines().next());
    Summary {
        title: lesson.title.clone(),
        kind: format!(
            "Lesson being written, {}",
            counted(lesson.steps.len(), "step")
        ),
        excerpt: first_lines.map(str::to_owned).collect(),
        is_slight: false,
    }
}

fn of_attempt(attempt: &Attempt, work: &Work) -> Summary {
    let answers = attempt
        .progress
        .iter()
        .filter(|progress| progress.answer.is_some_and(|answer| answer > 0))
        .count();
    let place = format!(
        "Lesson at step {} of {}",
        attempt.step.saturating_add(1),
        attempt.lesson.steps.len()
    );
    Summary {
        title: attempt.lesson.title.clone(),
        kind: if answers > 0 {
            format!("{place}, with {}", counted(answers, "answer"))
        } else {
            place
        },
        excerpt: work.scene.as_ref().map_or(Vec::new(), |scene| {
            of_scene(scene, work.edit.as_deref()).excerpt
        }),
        is_slight: false,
    }
}

fn of_scene(scene: &Scene, edit: Option<&str>) -> Summary {
    let mut excerpt = own_lines(edit.unwrap_or(&scene.model));
    let is_own_model = !BUNDLED.contains(&scene.model);
    let mut kind = match (edit, is_own_model) {
        (Some(_), _) => "Model with a fault",
        (None, true) => "Model",
        (None, false) => "Changed settings",
    }
    .to_owned();
    if let Some(data) = &scene.data {
        kind += &format!(", with data from “{}”", data.name);
    }
    let values: Vec<String> = changed_values(scene)
        .map(|(name, &value)| format!("{name} = {}", exact(value)))
        .collect();
    if !values.is_empty() {
        excerpt.push(values.join(", "));
    }
    let is_slight = edit.is_none() && !is_own_model && scene.data.is_none();
    Summary {
        title: scene.title.clone(),
        kind,
        excerpt,
        is_slight,
    }
}

/// The values that differ from those of the preset of the same title, if there is one.
fn changed_values(scene: &Scene) -> impl Iterator<Item = (&String, &f64)> {
    let preset = presets::all()
        .iter()
        .map(|(_, preset)| preset)
        .find(|preset| preset.title == scene.title);
    scene.values.iter().filter(move |(name, value)| {
        preset.is_none_or(|preset| preset.values.get(*name) != Some(value))
    })
}

static BUNDLED: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let presets = presets::all().iter().map(|(_, scene)| scene.model.clone());
    presets
        .chain(presets::templates().into_iter().map(|scene| scene.model))
        .collect()
});

/// The lines that no bundled model has, with the equations first.
fn own_lines(text: &str) -> Vec<String> {
    static LINES: LazyLock<HashSet<&str>> = LazyLock::new(|| {
        BUNDLED
            .iter()
            .flat_map(|model| model.lines().map(str::trim))
            .collect()
    });
    let mut lines: Vec<&str> = text
        .lines()
        .map(str::trim)
        .filter(|line| !LINES.contains(line))
        .collect();
    lines.sort_by_key(|line| {
        !(line.contains('\'') || line.contains("/dt") || line.starts_with("next"))
    });
    lines.into_iter().map(str::to_owned).collect()
}
