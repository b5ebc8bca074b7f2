//! The presets and lessons as cards.

use egui::ScrollArea;

use super::thumbnails::CARD_WIDTH;
use super::{App, Overlay, widgets};
use crate::scene::{Scene, presets};

#[derive(Clone, Copy, Default, PartialEq)]
enum Grouping {
    #[default]
    Topic,
    Paper,
    Lessons,
}

#[derive(Default)]
pub struct Gallery {
    search: String,
    grouping: Grouping,
    wants_focus: bool,
}

struct Entry {
    group: &'static str,
    title: &'static str,
    detail: String,
    about: &'static str,
    scene: &'static Scene,
    lesson: Option<usize>,
}

impl Gallery {
    fn entries(&self) -> Vec<Entry> {
        let words: Vec<String> = self
            .search
            .split_whitespace()
            .map(str::to_lowercase)
            .collect();
        let matches = |texts: &[&str]| {
            words
                .iter()
                .all(|word| texts.iter().any(|text| text.to_lowercase().contains(word)))
        };
        let wanted = presets::all().iter().filter(|(id, scene)| {
            (self.grouping != Grouping::Lessons || !words.is_empty())
                && matches(&[id, &scene.title, &scene.topic, &scene.citation, &scene.note])
        });
        let mut entries: Vec<Entry> = wanted
            .map(|(id, scene)| {
                let paper = scene
                    .citation
                    .split(',')
                    .next()
                    .filter(|paper| !paper.is_empty())
                    .unwrap_or("The standard course");
                let detail = scene.fidelity.map_or((*id).to_owned(), |fidelity| {
                    format!("{id} · {}", fidelity.name())
                });
                Entry {
                    group: if self.grouping == Grouping::Paper {
                        paper
                    } else {
                        &scene.topic
                    },
                    title: &scene.title,
                    detail,
                    about: &scene.note,
                    scene,
                    lesson: None,
                }
            })
            .collect();
        // The topics of the standard course come first, as a course would take them.
        let from_papers = |group: &str| {
            let members = || {
                presets::all()
                    .iter()
                    .filter(|(_, scene)| scene.topic == group)
            };
            100 * members()
                .filter(|(_, scene)| !scene.citation.is_empty())
                .count()
                / members().count().max(1)
        };
        entries
            .sort_by_cached_key(|entry| (from_papers(entry.group), std::cmp::Reverse(entry.group)));
        let lessons = presets::lessons().iter().enumerate().filter(|(_, lesson)| {
            (self.grouping == Grouping::Lessons || !words.is_empty())
                && matches(&[&lesson.title, &lesson.summary, "lessons"])
        });
        entries.extend(lessons.map(|(index, lesson)| {
            let detail = format!("Lesson {} · {} steps", index + 1, lesson.steps.len());
            Entry {
                group: "Lessons",
                title: &lesson.title,
                detail,
                about: &lesson.summary,
                scene: &lesson.steps[lesson.steps.len() - 1].scene,
                lesson: Some(index),
            }
        }));
        entries
    }
}

impl App {
    pub(super) fn open_gallery(&mut self) {
        (self.overlay, self.gallery.wants_focus) = (Some(Overlay::Gallery), true);
    }

    pub(super) fn gallery(&mut self) {
        let (gallery, thumbnails, mut chosen) = (&mut self.gallery, &mut self.thumbnails, None);
        let is_open = widgets::dialog(&self.context, "Gallery", [1560.0, 1000.0], |ui| {
            let height = ui.available_height();
            let search = ui.horizontal(|ui| {
                for (grouping, name) in [
                    (Grouping::Topic, "By topic"),
                    (Grouping::Paper, "By paper"),
                    (Grouping::Lessons, "Lessons"),
                ] {
                    ui.selectable_value(&mut gallery.grouping, grouping, name);
                }
                widgets::line(ui, "Search", &mut gallery.search)
            });
            if !ui.is_sizing_pass() && std::mem::take(&mut gallery.wants_focus) {
                search.inner.request_focus();
            }
            let entries = gallery.entries();
            let mut index = (search.inner.lost_focus()
                && ui.input(|input| input.key_pressed(egui::Key::Enter)))
            .then_some(0);
            ScrollArea::vertical()
                .auto_shrink(false)
                .min_scrolled_height((height - 30.0).max(20.0))
                .show(ui, |ui| {
                    let (columns, mut count) = (
                        ((ui.available_width() + 6.0) / (CARD_WIDTH + 6.0)).max(1.0) as usize,
                        0..,
                    );
                    for group in entries.chunk_by(|a, b| a.group == b.group) {
                        widgets::heading(ui, group[0].group);
                        for row in group.chunks(columns) {
                            ui.horizontal(|ui| {
                                for (entry, at) in row.iter().zip(&mut count) {
                                    let card = thumbnails.card(
                                        ui,
                                        &entry.detail,
                                        entry.scene,
                                        entry.title,
                                        &entry.detail,
                                    );
                                    index = card
                                        .on_hover_text(entry.about)
                                        .clicked()
                                        .then_some(at)
                                        .or(index);
                                }
                            });
                        }
                    }
                    if entries.is_empty() {
                        ui.weak("Nothing matches.");
                    }
                });
            chosen = index.and_then(|index| entries.into_iter().nth(index));
        });
        self.overlay.take_if(|_| !is_open);
        match chosen {
            Some(Entry {
                lesson: Some(index),
                ..
            }) => self.begin_lesson(presets::lessons()[index].clone()),
            Some(entry) => self.show_scene(entry.scene.clone()),
            None => {}
        }
    }
}
