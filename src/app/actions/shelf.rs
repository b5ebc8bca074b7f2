//! Puts snapshots on the shelf, and lists, annotates and removes them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::{Actions, Command, Message, Services, Update};
use crate::app::document::Document;
use crate::format::exact;
use crate::scene::storage::StorageError;
use crate::scene::{Scene, SceneError, files};

const MOST_VALUES_IN_A_TITLE: usize = 2;

pub type Snapshot = (PathBuf, Result<Scene, StorageError>);

/// The snapshots whose name or note has been edited and is still to be written.
pub type PendingEdits = BTreeMap<PathBuf, Box<Scene>>;

pub enum ShelfAction {
    TakeSnapshot,
    Shelved {
        path: PathBuf,
        /// As it was on show, without the values in its title.
        scene: Box<Scene>,
        omission: &'static str,
    },
    List,
    /// The snapshot after a keystroke in its name or note.
    Annotate(PathBuf, Box<Scene>),
    Annotated(Result<(), SceneError>),
    Remove(PathBuf),
    Removed {
        path: PathBuf,
        kept: PathBuf,
    },
}

pub fn handle(
    action: ShelfAction,
    document: &mut Document,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        ShelfAction::TakeSnapshot => take_snapshot(document, services),
        ShelfAction::Shelved {
            path,
            scene,
            omission,
        } => {
            document.note_shelved(&path, &scene);
            let keys = Command::Shelf.keys(&services.context);
            next.remark(format!("The snapshot is on the shelf ({keys}){omission}."));
        }
        ShelfAction::List => {
            write_edits(services);
            let storage = services.storage.clone();
            services
                .tasks
                .in_turn(move || Update::ShelfListed(storage.shelf()).into());
        }
        ShelfAction::Annotate(path, scene) => {
            services.shelf_edits.insert(path, scene);
            services.context.request_repaint();
        }
        ShelfAction::Annotated(outcome) => {
            if let Err(error) = outcome {
                next.error(format!(
                    "The snapshot's name and note were not saved: {error}"
                ));
            }
        }
        ShelfAction::Remove(path) => remove(path, services),
        ShelfAction::Removed { path, kept } => {
            next.push(Update::SnapshotRemoved(path));
            let kept = kept.display();
            next.remark(format!("Removed from the shelf, and kept as {kept}"));
        }
    }
}

pub fn write_edits(services: &mut Services) {
    for (path, scene) in std::mem::take(&mut services.shelf_edits) {
        services.tasks.in_turn(move || {
            let outcome = files::write_readable(&path, &scene.to_text());
            ShelfAction::Annotated(outcome).into()
        });
    }
}

fn take_snapshot(document: &Document, services: &mut Services) {
    let scene = Box::new(document.scene().clone());
    let snapshot = Scene {
        title: title_with_values(document),
        ..document.scene().clone()
    };
    let omission = document.omission();
    let storage = services.storage.clone();
    let shelve = move || match storage.shelve(&snapshot) {
        Ok(path) => ShelfAction::Shelved {
            path,
            scene,
            omission,
        }
        .into(),
        Err(error) => Message::error(error).into(),
    };
    services.tasks.in_turn(shelve);
}

/// The scene's title with the first values that have been changed, in place of any earlier ones.
fn title_with_values(document: &Document) -> String {
    let problem = document.problem();
    let mut values = Vec::new();
    for (quantity, &value) in problem.values().iter().enumerate() {
        let name = problem.name(quantity);
        if values.len() < MOST_VALUES_IN_A_TITLE && !document.is_at_baseline(name) {
            values.push(format!("{name} = {}", exact(value)));
        }
    }

    let title = &document.scene().title;
    if values.is_empty() {
        return title.clone();
    }
    let stem = title.split(" (").next().unwrap_or("");
    format!("{stem} ({})", values.join(", "))
}

fn remove(path: PathBuf, services: &mut Services) {
    write_edits(services);
    let storage = services.storage.clone();
    let set_aside = move || match storage.set_aside(&path) {
        Ok(kept) => ShelfAction::Removed { path, kept }.into(),
        Err(error) => Message::error(error).into(),
    };
    services.tasks.in_turn(set_aside);
}
