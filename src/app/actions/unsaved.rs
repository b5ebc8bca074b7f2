//! Opens and discards what is in the list of unsaved work.

use std::path::{Path, PathBuf};

use super::{Action, Actions, Message, Services, Update};
use crate::app::document::Document;
use crate::format::capitalized;
use crate::scene::SceneError;
use crate::scene::storage::Place;
use crate::scene::storage::work::Work;

pub enum UnsavedAction {
    List,
    /// Opens an entry. A file leaves the list, as it is then this window's to look after.
    Open(Place),
    /// Opens a file of work that is not in the list, and leaves it where it is.
    OpenFile(PathBuf),
    Discard(PathBuf),
    Restore {
        work: Box<Work>,
        /// To be deleted once the work has been autosaved.
        spent_file: Option<PathBuf>,
    },
    /// Shows the model's text of work that does not open whole.
    Salvage(Box<Work>, SceneError),
}

pub fn handle(
    action: UnsavedAction,
    document: &mut Document,
    services: &mut Services,
    next: &mut Actions,
) {
    let tasks = &mut services.tasks;
    match action {
        UnsavedAction::List => {
            let listing = document.listing();
            tasks.promptly(move || Update::UnsavedListed(listing()).into());
        }
        UnsavedAction::Open(Place::ThisWindow) => {}
        UnsavedAction::Open(Place::OtherWindow(work) | Place::Memory(work)) => {
            next.push(tidied(work, None));
        }
        UnsavedAction::Open(Place::File(path)) => {
            tasks.promptly(move || read(&path, Some(path.clone())));
        }
        UnsavedAction::OpenFile(path) => tasks.promptly(move || read(&path, None)),
        UnsavedAction::Discard(path) => match services.storage.set_aside(&path) {
            Ok(kept) => {
                next.push(Update::UnsavedDiscarded(path));
                let kept = kept.display();
                next.remark(format!("Taken off the list, and kept as {kept}"));
            }
            Err(error) => next.error(capitalized(&error.to_string())),
        },
        UnsavedAction::Restore { work, spent_file } => {
            document.restore(*work);
            if let Some(path) = spent_file {
                document.take_over(vec![path]);
            }
        }
        UnsavedAction::Salvage(work, error) => match work.scene {
            Some(scene) => {
                document.salvage(scene, work.edit);
                next.error(format!("Only the model's text could be opened: {error}"));
            }
            None => next.error(format!("This work cannot be opened: {error}")),
        },
    }
}

fn read(path: &Path, spent_file: Option<PathBuf>) -> Action {
    match Work::read(path) {
        Ok(work) => tidied(Box::new(work), spent_file).into(),
        Err(error) => Message::error(error).into(),
    }
}

fn tidied(mut work: Box<Work>, spent_file: Option<PathBuf>) -> UnsavedAction {
    match work.tidy() {
        Ok(()) => UnsavedAction::Restore { work, spent_file },
        Err(error) => UnsavedAction::Salvage(work, error),
    }
}
