//! The shelf of snapshots, where each can be opened, named, annotated or removed, and where
//! several are picked to be compared.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Role, ScrollArea, Ui};

use crate::app::actions::shelf::Snapshot;
use crate::app::actions::{Actions, ShelfAction};
use crate::app::document::{AuthorChange, Change, ComparisonChange, ComparisonMode};
use crate::app::state::State;
use crate::app::widgets;
use crate::app::widgets::thumbnails::Thumbnails;
use crate::scene::Scene;
use crate::scene::comparison::{MOST_SNAPSHOTS, check_count, gather};

/// The height that is kept for the controls below the list.
const FOOT_HEIGHT: f32 = 40.0;

#[derive(Default)]
pub struct Shelf {
    /// `None` while they are being read.
    snapshots: Option<Vec<Snapshot>>,
    /// To be compared, in the order of their picking.
    picked: Vec<PathBuf>,
    is_present_picked: bool,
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
        state: &State,
        thumbnails: &mut Thumbnails,
        actions: &mut Actions,
    ) -> bool {
        widgets::dialog(context, "Shelf of snapshots", [680.0, 800.0], |ui| {
            let height = (ui.available_height() - FOOT_HEIGHT).max(20.0);
            ScrollArea::vertical()
                .auto_shrink([false, true])
                .min_scrolled_height(height)
                .max_height(height)
                .show(ui, |ui| self.rows(ui, thumbnails, actions));
            if self.snapshots.as_ref().is_some_and(|all| !all.is_empty()) {
                ui.add_space(6.0);
                ui.horizontal(|ui| self.foot(ui, state.document.scene(), actions));
            }
        })
    }

    fn foot(&mut self, ui: &mut Ui, present: &Scene, actions: &mut Actions) {
        ui.checkbox(&mut self.is_present_picked, "Compare the present scene");
        let snapshots = gather(self.picked_scenes(present));
        let count = snapshots.len();
        let checked = check_count(count);
        for (mode, name) in [
            (ComparisonMode::Overlaid, "Overlay them"),
            (ComparisonMode::SideBySide, "Set them side by side"),
        ] {
            let button = match checked {
                Ok(()) => widgets::primary(ui, name),
                Err(_) => ui.add_enabled(false, Button::new(name)),
            };
            if button.clicked() {
                let change = ComparisonChange::Begin(snapshots.clone(), mode);
                actions.push(Change::Comparison(change));
            }
        }
        match checked {
            Ok(()) => ui.weak(format!("{count} snapshots")),
            Err(_) if count < 2 => ui.weak("Tick two or more."),
            Err(_) => {
                let text = format!("⚠ {count} snapshots; at most {MOST_SNAPSHOTS} fit.");
                ui.colored_label(ui.visuals().error_fg_color, text)
            }
        };
    }

    /// The present scene comes first, so that it keeps its views and the sliders.
    fn picked_scenes<'a>(&'a self, present: &'a Scene) -> impl Iterator<Item = &'a Scene> {
        let on_shelf = self.picked.iter().filter_map(|path| {
            let mut snapshots = self.snapshots.iter().flatten();
            let (_, scene) = snapshots.find(|(own, _)| own == path)?;
            scene.as_ref().ok()
        });
        let present = self.is_present_picked.then_some(present);
        present.into_iter().chain(on_shelf)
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
                    ui.vertical(|ui| fields(ui, snapshot, &mut self.picked, actions));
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

fn fields(ui: &mut Ui, snapshot: &mut Snapshot, picked: &mut Vec<PathBuf>, actions: &mut Actions) {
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
        if let Ok(scene) = scene {
            pick(ui, path, &scene.title, picked);
        }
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

fn pick(ui: &mut Ui, path: &PathBuf, title: &str, picked: &mut Vec<PathBuf>) {
    let mut is_picked = picked.contains(path);
    let tick = ui.checkbox(&mut is_picked, "Compare");
    if widgets::named(tick, Role::CheckBox, &format!("Compare “{title}”")).changed() {
        picked.retain(|other| other != path);
        if is_picked {
            picked.push(path.clone());
        }
    }
}
