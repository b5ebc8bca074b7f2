//! The shelf of snapshots.

use std::collections::BTreeMap;
use std::path::PathBuf;

use egui::{ScrollArea, Ui};

use super::{Action, App, Overlay, widgets};
use crate::scene::{Scene, files};

#[derive(Default)]
pub struct Shelf {
    entries: Option<Vec<(PathBuf, Result<Scene, String>)>>,
    /// The snapshots whose name or note has been edited and is still to be written.
    edited: BTreeMap<PathBuf, Scene>,
}

impl Shelf {
    pub fn has_unwritten_edits(&self) -> bool {
        !self.edited.is_empty()
    }
}

enum Choice {
    Open,
    AddToLesson,
    Remove,
}

impl App {
    pub(super) fn take_snapshot(&mut self) {
        let (storage, mut scene, problem) = (
            self.storage.clone(),
            self.session.scene.clone(),
            &self.session.problem,
        );
        let changed = (0..problem.values().len())
            .filter(|&quantity| !self.session.is_at_baseline(problem.name(quantity)))
            .take(2);
        let values: Vec<String> = changed
            .map(|quantity| {
                format!(
                    "{} = {}",
                    problem.name(quantity),
                    crate::format::exact(problem.values()[quantity])
                )
            })
            .collect();
        if !values.is_empty() {
            scene.title = format!(
                "{} ({})",
                scene.title.split(" (").next().unwrap_or(""),
                values.join(", ")
            );
        }
        let (shown, omission) = (self.session.scene.clone(), self.omission());
        self.in_turn(
            move || storage.shelve(&scene),
            move |app, shelved| match shelved {
                Ok(path) => {
                    app.saved.add_scene(Some(&path), &shown);
                    app.tell(format!(
                        "The snapshot is on the shelf ({}){omission}.",
                        Action::Shelf.keys(&app.context)
                    ));
                }
                Err(error) => app.complain(error),
            },
        );
    }

    pub(super) fn open_shelf(&mut self) {
        let storage = self.storage.clone();
        (self.overlay, self.shelf.entries) = (Some(Overlay::Shelf), None);
        self.write_shelf_edits();
        self.in_turn(
            move || storage.shelf(),
            |app, entries| app.shelf.entries = Some(entries),
        );
    }

    pub(super) fn write_shelf_edits(&mut self) {
        for (path, scene) in std::mem::take(&mut self.shelf.edited) {
            let write = move || files::write_readable(&path, &scene.to_text());
            self.in_turn(write, |app, written| {
                if let Err(error) = written {
                    app.complain(format!(
                        "The snapshot's name and note were not saved: {error}"
                    ));
                }
            });
        }
    }

    fn remove_snapshot(&mut self, path: PathBuf) {
        let (storage, own) = (self.storage.clone(), path.clone());
        self.write_shelf_edits();
        self.in_turn(
            move || storage.set_aside(&own),
            move |app, kept| match kept {
                Ok(kept) => {
                    if let Some(entries) = &mut app.shelf.entries {
                        entries.retain(|entry| entry.0 != path);
                    }
                    app.tell(format!(
                        "Removed from the shelf, and kept as {}",
                        kept.display()
                    ));
                }
                Err(error) => app.complain(error),
            },
        );
    }

    pub(super) fn shelf(&mut self) {
        let (context, mut chosen) = (self.context.clone(), None);
        let is_open = widgets::dialog(&context, "Shelf of snapshots", [680.0, 800.0], |ui| {
            ScrollArea::vertical()
                .auto_shrink([false, true])
                .min_scrolled_height(ui.available_height().max(20.0))
                .show(ui, |ui| match self.shelf.entries.as_ref().map(Vec::len) {
                    None => _ = ui.weak("Reading…"),
                    Some(0) => {
                        _ = ui.label(
                            "The shelf is empty. Press S at any time to put the scene on it.",
                        )
                    }
                    Some(count) => {
                        chosen = (0..count)
                            .filter_map(|index| {
                                ui.push_id(index, |ui| self.shelf_row(ui, index))
                                    .inner
                                    .map(|choice| (index, choice))
                            })
                            .last()
                    }
                });
        });
        let Some(entries) = &self.shelf.entries else {
            return self.overlay = self.overlay.filter(|_| is_open);
        };
        match chosen.map(|(index, choice)| (entries[index].clone(), choice)) {
            Some(((_, Ok(scene)), Choice::Open)) => self.show_scene(scene),
            Some(((_, Ok(scene)), Choice::AddToLesson)) => self.author.add_step(scene),
            Some(((path, _), _)) => self.remove_snapshot(path),
            None => {}
        }
        self.overlay.take_if(|_| !is_open);
    }

    fn shelf_row(&mut self, ui: &mut Ui, index: usize) -> Option<Choice> {
        let (path, scene) = &mut self.shelf.entries.as_mut()?[index];
        let mut choice = None;
        ui.horizontal(|ui| {
            if let Ok(scene) = scene
                && self
                    .thumbnails
                    .card(ui, &path, scene, &scene.title, "Click to open")
                    .clicked()
            {
                choice = Some(Choice::Open);
            }
            ui.vertical(|ui| {
                match scene {
                    Ok(scene) => {
                        let is_edited = widgets::line(ui, "Name", &mut scene.title).changed()
                            | widgets::paragraph(ui, "Note", &mut scene.note).changed();
                        if is_edited {
                            self.shelf.edited.insert(path.clone(), scene.clone());
                            ui.ctx().request_repaint();
                        }
                    }
                    Err(error) => widgets::error(ui, &format!("a snapshot is damaged: {error}")),
                }
                ui.horizontal(|ui| {
                    if scene.is_ok() && ui.button("Add to a lesson").clicked() {
                        choice = Some(Choice::AddToLesson);
                    }
                    if ui.button("Remove").clicked() {
                        choice = Some(Choice::Remove);
                    }
                });
            });
        });
        ui.separator();
        choice
    }
}
