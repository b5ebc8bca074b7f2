//! Saves scenes, models and lessons. A file gets what was on show when it was asked for.

use std::path::{Path, PathBuf};

use super::{
    Action, Actions, Message, OpenAction, PathAction, Purpose, Question, Services, Update,
};
use crate::app::document::{Document, SceneToSave};
use crate::format::capitalized;
use crate::scene::lesson::Lesson;
use crate::scene::{SceneError, files};

pub enum SaveAction {
    /// Saves the scene, but asks first if the editor has a fault.
    Scene {
        asks_for_path: bool,
    },
    SceneWithoutEdit {
        asks_for_path: bool,
    },
    /// Saves the text as it is in the editor. A model file with a fault opens there again.
    Model,
    Write(PathBuf, Payload),
    Written(PathBuf, Payload),
}

/// What goes into a file.
pub enum Payload {
    Scene(Box<SceneToSave>),
    Model(String),
    Lesson(Lesson),
    Export(Vec<u8>),
}

impl Payload {
    fn write(&self, path: &Path) -> Result<(), SceneError> {
        match self {
            Self::Scene(saving) => files::write_readable(path, &saving.scene.to_text()),
            Self::Model(text) => files::write_readable(path, text),
            Self::Lesson(lesson) => files::write_readable(path, &lesson.to_text()),
            Self::Export(bytes) => files::write(path, bytes),
        }
    }
}

pub fn handle(
    action: SaveAction,
    document: &mut Document,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        SaveAction::Scene { asks_for_path } if document.faulty_edit().is_some() => {
            next.push(Update::Ask(Question::FaultyEdit { asks_for_path }));
        }
        SaveAction::Scene { asks_for_path } | SaveAction::SceneWithoutEdit { asks_for_path } => {
            let saving = Box::new(document.scene_to_save());
            if !asks_for_path && let Some(path) = document.save_path() {
                next.push(SaveAction::Write(path.to_owned(), Payload::Scene(saving)));
            } else {
                next.push(PathAction::Ask(Purpose::SaveScene(saving)));
            }
        }
        SaveAction::Model => {
            let text = document.faulty_edit().unwrap_or(&document.scene().model);
            next.push(PathAction::Ask(Purpose::SaveModel(text.to_owned())));
        }
        SaveAction::Write(path, payload) => services.tasks.in_turn(move || write(path, payload)),
        SaveAction::Written(path, payload) => note_written(path, payload, document, next),
    }
}

fn write(path: PathBuf, payload: Payload) -> Action {
    match payload.write(&path) {
        Ok(()) => SaveAction::Written(path, payload).into(),
        Err(error) => Message::Error(capitalized(&error.to_string())).into(),
    }
}

fn note_written(path: PathBuf, payload: Payload, document: &mut Document, next: &mut Actions) {
    document.note_written(&path);
    let saved = format!("Saved {}", path.display());
    match payload {
        Payload::Scene(saving) => {
            next.remark(saved + saving.omission);
            document.note_scene_saved(&path, *saving);
            next.push(Action::Remember(path));
        }
        Payload::Model(text) => {
            next.remark(saved);
            document.note_model_saved(&path, &text);
            next.push(Action::Remember(path));
        }
        Payload::Lesson(lesson) => {
            next.remark(saved);
            document.note_lesson_saved(lesson);
            next.push(Action::Remember(path.clone()));
            if document.is_following(&path) {
                next.push(OpenAction::Reload(path));
            }
        }
        Payload::Export(_) => next.remark(saved),
    }
}
