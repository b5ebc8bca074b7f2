//! Copies the scene or a table as text, and pastes a scene, a lesson, a model or a table.

use std::path::Path;

use super::data::TableSource;
use super::{Action, Actions, DataAction, Message, Services};
use crate::app::document::{Change, Document, LessonChange};
use crate::app::services::clipboard::ClipboardError;
use crate::scene;
use crate::scene::source::{self, Opened};

pub enum PasteAction {
    CopyScene,
    /// `subject` names it at the beginning of a sentence.
    CopyText {
        text: String,
        subject: String,
    },
    Copied {
        text: String,
        wording: Wording,
        outcome: Result<(), ClipboardError>,
    },
    Paste(String),
    /// The pasted text has been read as a scene or a lesson.
    Read(Opened),
}

/// The parts of the sentences on a copy.
pub struct Wording {
    subject: String,
    omission: &'static str,
    /// Where it can be pasted.
    target: &'static str,
}

pub fn handle(
    action: PasteAction,
    document: &Document,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        PasteAction::CopyScene => copy_scene(document, services),
        PasteAction::CopyText { text, subject } => {
            let wording = Wording {
                subject,
                omission: "",
                target: "a file or a spreadsheet",
            };
            copy(move || text, wording, services);
        }
        PasteAction::Copied {
            text,
            wording:
                Wording {
                    subject,
                    omission,
                    target,
                },
            outcome,
        } => match outcome {
            Ok(()) => next.remark(format!(
                "{subject} is copied as text{omission}. Paste it into {target}."
            )),
            // Some Wayland desktops let only the window's own connection at the clipboard.
            Err(ClipboardError::Unavailable(_)) => {
                services.context.copy_text(text);
                next.remark(format!(
                    "{subject} was offered to the clipboard{omission}. \
                     Paste it to see whether it arrived."
                ));
            }
            Err(error) => next.error(format!(
                "{subject} could not be put on the clipboard: {error}."
            )),
        },
        PasteAction::Paste(text) if is_table(&text) => {
            let source = TableSource::new("pasted table".to_owned(), text.into_bytes());
            next.push(DataAction::Read(source));
        }
        PasteAction::Paste(text) => services.tasks.in_background(move || read(&text)),
        PasteAction::Read(opened) => {
            match opened.document {
                scene::Document::Scene(scene) => next.push(Change::Replace(scene)),
                scene::Document::Lesson(lesson) => next.push(LessonChange::Begin(lesson)),
            }
            next.push(Message::Warnings {
                source: "the pasted text".to_owned(),
                items: opened.warnings,
            });
        }
    }
}

fn copy_scene(document: &Document, services: &mut Services) {
    let scene = document.scene().clone();
    let wording = Wording {
        subject: "The scene".to_owned(),
        omission: document.omission(),
        target: "a message or a window",
    };
    copy(move || scene.to_text(), wording, services);
}

fn copy(text: impl FnOnce() -> String + Send + 'static, wording: Wording, services: &mut Services) {
    let clipboard = services.clipboard.clone();
    services.tasks.promptly(move || {
        let text = text();
        Action::from(PasteAction::Copied {
            outcome: clipboard.put_text(&text),
            text,
            wording,
        })
    });
}

fn is_table(text: &str) -> bool {
    !text.contains('=') && !text.contains("model:")
}

fn read(text: &str) -> Action {
    match source::from_bytes(Path::new(file_name_for(text)), text.as_bytes()) {
        Ok(opened) => PasteAction::Read(opened).into(),
        Err(error) => Message::error(error).into(),
    }
}

/// The readers go by a file's extension, and pasted text has none.
fn file_name_for(text: &str) -> &'static str {
    // Without a sign of XPPAUT, a model with a slip in it might be read by that program's rules.
    let is_xppaut = |line: &str| line.starts_with('@') || line.eq_ignore_ascii_case("done");
    if text.trim_start().starts_with('<') {
        "Pasted picture.svg"
    } else if !text.contains("model:") && text.lines().map(str::trim).any(is_xppaut) {
        "Pasted model.ode"
    } else {
        "Pasted model"
    }
}
