//! Opens files, and reloads the one that another program changes.

use std::path::{Path, PathBuf};

use super::{Action, Actions, DataAction, Message, Services, UnsavedAction};
use crate::app::document::{Document, Reloaded, UNSAVED_LIST};
use crate::format::capitalized;
use crate::scene::source::{self, Opened};
use crate::scene::storage::work;
use crate::scene::{self, SceneError, encoding, files};

/// A longer model with a fault is refused, and not opened in the editor.
const LONGEST_FAULTY_MODEL: usize = 100_000;

pub enum OpenAction {
    /// Opens any file, as a table unless it is one of Canard's own. A preset's id will do too.
    File(PathBuf),
    Read {
        path: PathBuf,
        /// The document's when the file was chosen.
        generation: u64,
        contents: Result<Contents, SceneError>,
    },
    Reload(PathBuf),
    ReadAgain {
        path: PathBuf,
        contents: Result<Reloaded, SceneError>,
        /// `None` if the file has a fault, which leaves the earlier warnings standing.
        warnings: Option<Vec<String>>,
    },
}

pub enum Contents {
    Valid(Opened),
    FaultyModel(String),
}

pub fn handle(
    action: OpenAction,
    document: &mut Document,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        OpenAction::File(path) => open(path, document, services, next),
        OpenAction::Read {
            path,
            generation,
            contents,
        } => {
            // A slow file must not replace a later choice.
            if generation == document.generation() {
                show(&path, contents, document, next);
            }
        }
        OpenAction::Reload(path) => services.tasks.in_background(move || read_again(path)),
        OpenAction::ReadAgain {
            path,
            contents,
            warnings,
        } => {
            if !document.is_following(&path) {
                return;
            }
            if let Some(warnings) = warnings {
                next.push(warnings_about(&path, warnings));
            }
            reload(&path, contents, document, next);
        }
    }
}

fn open(path: PathBuf, document: &mut Document, services: &mut Services, next: &mut Actions) {
    let extension = files::extension(&path);
    if extension == work::EXTENSION {
        next.push(UnsavedAction::OpenFile(path));
    } else if path.exists() && !source::EXTENSIONS.contains(&extension.as_str()) {
        next.push(DataAction::Open(path));
    } else {
        let generation = document.begin_opening();
        services.tasks.in_background(move || {
            Action::from(OpenAction::Read {
                contents: read(&path),
                path,
                generation,
            })
        });
    }
}

fn read(path: &Path) -> Result<Contents, SceneError> {
    let error = match source::open(path) {
        Ok(opened) => return Ok(Contents::Valid(opened)),
        Err(error) => error,
    };
    match model_text(path) {
        Some(text) if text.len() < LONGEST_FAULTY_MODEL => Ok(Contents::FaultyModel(text)),
        _ => Err(error),
    }
}

/// The text of a model file, whether or not it has a fault.
fn model_text(path: &Path) -> Option<String> {
    if files::extension(path) != "model" {
        return None;
    }
    let bytes = files::read(path).ok()?;
    Some(encoding::decode(&bytes).ok()?.text)
}

fn show(
    path: &Path,
    contents: Result<Contents, SceneError>,
    document: &mut Document,
    next: &mut Actions,
) {
    match contents {
        Ok(Contents::Valid(opened)) => {
            document.show_file(path, opened.document);
            if path.exists() {
                next.push(Action::Remember(path.to_owned()));
            }
            next.push(warnings_about(path, opened.warnings));
        }
        Ok(Contents::FaultyModel(text)) => document.show_faulty_file(path, &text),
        Err(error) => next.error(error),
    }
}

fn read_again(path: PathBuf) -> Action {
    let opened = source::open(&path);
    let warnings = opened.as_ref().ok().map(|opened| opened.warnings.clone());
    let contents = match model_text(&path) {
        Some(text) => Ok(Reloaded::Text(text)),
        None => opened.map(|opened| as_reloaded(&path, opened.document)),
    };
    Action::from(OpenAction::ReadAgain {
        path,
        contents,
        warnings,
    })
}

fn as_reloaded(path: &Path, contents: scene::Document) -> Reloaded {
    if files::extension(path) == "ode" {
        return Reloaded::Text(contents.into_scene().model);
    }
    match contents {
        scene::Document::Scene(scene) => Reloaded::Scene(scene),
        scene::Document::Lesson(lesson) => Reloaded::Lesson(lesson),
    }
}

fn reload(
    path: &Path,
    contents: Result<Reloaded, SceneError>,
    document: &mut Document,
    next: &mut Actions,
) {
    match contents {
        Ok(contents) => {
            let has_kept_changes = document.reload(path, contents);
            let mut text = format!("Reloaded {}", path.display());
            if has_kept_changes {
                text += &format!(". Your own changes are under {UNSAVED_LIST}.");
            }
            next.remark(text);
        }
        Err(error) => {
            document.note_file_unreadable();
            next.error(error);
        }
    }
}

/// The notice names the file once, so each warning loses the path that it begins with.
fn warnings_about(path: &Path, warnings: Vec<String>) -> Message {
    let prefix = format!("{}:", path.display());
    let shortened = |warning: String| match warning.strip_prefix(&prefix) {
        Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => format!("Line {rest}"),
        Some(rest) => capitalized(rest.trim_start()),
        None => warning,
    };
    Message::Warnings {
        source: file_name(path),
        items: warnings.into_iter().map(shortened).collect(),
    }
}

pub fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}
