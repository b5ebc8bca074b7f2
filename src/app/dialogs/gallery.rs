//! The presets and lessons as cards, grouped and searched.

use std::cmp::Reverse;

use egui::{Context, ScrollArea, Ui};

use crate::app::actions::{Action, Actions};
use crate::app::document::{Change, LessonChange};
use crate::app::widgets;
use crate::app::widgets::thumbnails::{CARD_WIDTH, Thumbnails};
use crate::scene::lesson::Lesson;
use crate::scene::{Scene, presets};

const CARD_GAP: f32 = 6.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Grouping {
    #[default]
    Topic,
    Paper,
    Lessons,
}

struct Entry {
    group: &'static str,
    title: &'static str,
    detail: String,
    about: &'static str,
    /// The one in its picture.
    scene: &'static Scene,
    lesson: Option<&'static Lesson>,
}

impl Entry {
    fn of_preset(id: &str, scene: &'static Scene, grouping: Grouping) -> Self {
        Self {
            group: match grouping {
                Grouping::Paper => paper_of(scene),
                Grouping::Topic | Grouping::Lessons => &scene.topic,
            },
            title: &scene.title,
            detail: match scene.fidelity {
                Some(fidelity) => format!("{id} · {}", fidelity.name()),
                None => id.to_owned(),
            },
            about: &scene.note,
            scene,
            lesson: None,
        }
    }

    fn of_lesson(number: usize, lesson: &'static Lesson) -> Self {
        let count = lesson.steps.len();
        Self {
            group: "Lessons",
            title: &lesson.title,
            detail: format!("Lesson {number} · {count} steps"),
            about: &lesson.summary,
            scene: &lesson.steps[count - 1].scene,
            lesson: Some(lesson),
        }
    }

    fn opening(&self) -> Action {
        match self.lesson {
            Some(lesson) => LessonChange::Begin(lesson.clone()).into(),
            None => Change::Show(Box::new(self.scene.clone())).into(),
        }
    }
}

#[derive(Default)]
pub struct Gallery {
    search: String,
    grouping: Grouping,
    wants_focus: bool,
}

impl Gallery {
    pub fn focus_search(&mut self) {
        self.wants_focus = true;
    }

    /// False once it has been dismissed.
    pub fn show(
        &mut self,
        context: &Context,
        thumbnails: &mut Thumbnails,
        actions: &mut Actions,
    ) -> bool {
        widgets::dialog(context, "Gallery", [1560.0, 1000.0], |ui| {
            let height = ui.available_height();
            let is_entered = ui.horizontal(|ui| self.search_row(ui)).inner;
            let entries = self.entries();
            let mut chosen = ScrollArea::vertical()
                .auto_shrink(false)
                .min_scrolled_height((height - 30.0).max(20.0))
                .show(ui, |ui| cards(ui, &entries, thumbnails))
                .inner;

            if is_entered && chosen.is_none() {
                chosen = entries.first();
            }
            if let Some(entry) = chosen {
                actions.push(entry.opening());
            }
        })
    }

    /// True if Enter was pressed in the search field.
    fn search_row(&mut self, ui: &mut Ui) -> bool {
        ui.selectable_value(&mut self.grouping, Grouping::Topic, "By topic");
        ui.selectable_value(&mut self.grouping, Grouping::Paper, "By paper");
        ui.selectable_value(&mut self.grouping, Grouping::Lessons, "Lessons");
        let field = widgets::line(ui, "Search", &mut self.search);
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.request_focus();
        }
        widgets::is_entered(&field)
    }

    /// A search finds both presets and lessons, whatever the grouping.
    fn entries(&self) -> Vec<Entry> {
        let is_searching = !self.search.trim().is_empty();
        let is_found = |texts: &[&str]| widgets::matches_search(&self.search, texts);

        let mut entries = Vec::new();
        if is_searching || self.grouping != Grouping::Lessons {
            for (id, scene) in presets::all() {
                if is_found(&[id, &scene.title, &scene.topic, &scene.citation, &scene.note]) {
                    entries.push(Entry::of_preset(id, scene, self.grouping));
                }
            }
        }
        // The topics of the standard course come first, as a course would take them.
        entries
            .sort_by_cached_key(|entry| (percent_from_papers(entry.group), Reverse(entry.group)));

        if is_searching || self.grouping == Grouping::Lessons {
            for (lesson, number) in presets::lessons().iter().zip(1..) {
                if is_found(&[&lesson.title, &lesson.summary, "lessons"]) {
                    entries.push(Entry::of_lesson(number, lesson));
                }
            }
        }
        entries
    }
}

fn paper_of(scene: &Scene) -> &str {
    match scene.citation.split(',').next() {
        Some("") | None => "The standard course",
        Some(paper) => paper,
    }
}

fn percent_from_papers(topic: &str) -> usize {
    let mut all = 0;
    let mut cited = 0;
    for (_, scene) in presets::all() {
        if scene.topic == topic {
            all += 1;
            cited += usize::from(!scene.citation.is_empty());
        }
    }
    100 * cited / all.max(1)
}

/// Returns the entry that was clicked.
fn cards<'a>(ui: &mut Ui, entries: &'a [Entry], thumbnails: &mut Thumbnails) -> Option<&'a Entry> {
    let columns = ((ui.available_width() + CARD_GAP) / (CARD_WIDTH + CARD_GAP)).max(1.0) as usize;
    let mut clicked = None;
    for group in entries.chunk_by(|a, b| a.group == b.group) {
        widgets::heading(ui, group[0].group);
        for row in group.chunks(columns) {
            ui.horizontal(|ui| {
                for entry in row {
                    let detail = &entry.detail;
                    let card = thumbnails.card(ui, detail, entry.scene, entry.title, detail);
                    if card.on_hover_text(entry.about).clicked() {
                        clicked = Some(entry);
                    }
                }
            });
        }
    }
    if entries.is_empty() {
        ui.weak("Nothing matches.");
    }
    clicked
}
