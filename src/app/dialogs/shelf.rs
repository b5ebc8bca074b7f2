//! The shelf of snapshots, where each can be opened, named, annotated or removed.

use std::path::Path;

use egui::{Context, ScrollArea, Ui};

use crate::app::actions::shelf::Snapshot;
use crate::app::actions::{Actions, ShelfAction};
use crate::app::document::{AuthorChange, Change};
use crate::app::widgets;
use crate::app::widgets::thumbnails::Thumbnails;

#[derive(Default)]
pub struct Shelf {
    /// `None` while they are being read.
    snapshots: Option<Vec<Snapshot>>,
}

impl Shelf {
    pub fn fill(&mut self, snapshots: Vec<Snapshot>) {
        self.snapshots = Some(snapshots);
    }

    pub fn remove(&mut self, path: &Path) {
        if let Some(snapshots) = &mut self.snapshots {
            snapshots.retain(|(own, _)| own != path);
        }
    }

    /// False once it has been dismissed.
    pub fn show(
        &mut self,
        context: &Context,
        thumbnails: &mut Thumbnails,
        actions: &mut Actions,
    ) -> bool {
        widgets::dialog(context, "Shelf of snapshots", [680.0, 800.0], |ui| {
            ScrollArea::vertical()
                .auto_shrink([false, true])
                .min_scrolled_height(ui.available_height().max(20.0))
                .show(ui, |ui| self.rows(ui, thumbnails, actions));
        })
    }

    fn rows(&mut self, ui: &mut Ui, thumbnails: &mut Thumbnails, actions: &mut Actions) {
        let Some(snapshots) = &mut self.snapshots else {
            ui.weak("Reading…");
            return;
        };
        if snapshots.is_empty() {
            ui.label("The shelf is empty. Press S at any time to put the scene on it.");
        }
        for (index, snapshot) in snapshots.iter_mut().enumerate() {
            ui.push_id(index, |ui| {
                ui.horizontal(|ui| {
                    picture(ui, snapshot, thumbnails, actions);
                    ui.vertical(|ui| fields(ui, snapshot, actions));
                });
                ui.separator();
            });
        }
    }
}

fn picture(ui: &mut Ui, snapshot: &Snapshot, thumbnails: &mut Thumbnails, actions: &mut Actions) {
    let (path, Ok(scene)) = snapshot else {
        return;
    };
    let card = thumbnails.card(ui, path, scene, &scene.title, "Click to open");
    if card.clicked() {
        actions.push(Change::Show(Box::new(scene.clone())));
    }
}

fn fields(ui: &mut Ui, snapshot: &mut Snapshot, actions: &mut Actions) {
    let (path, scene) = snapshot;
    match scene {
        Ok(scene) => {
            let name = widgets::line(ui, "Name", &mut scene.title);
            let note = widgets::paragraph(ui, "Note", &mut scene.note);
            if name.changed() || note.changed() {
                actions.push(ShelfAction::Annotate(path.clone(), Box::new(scene.clone())));
            }
        }
        Err(error) => widgets::error(ui, &format!("a snapshot is damaged: {error}")),
    }

    ui.horizontal(|ui| {
        if let Ok(scene) = scene
            && ui.button("Add to a lesson").clicked()
        {
            actions.push(AuthorChange::AddStep(Box::new(scene.clone())));
        }
        if ui.button("Remove").clicked() {
            actions.push(ShelfAction::Remove(path.clone()));
        }
    });
}
