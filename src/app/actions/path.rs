//! Asks where to open or save: with the system's dialog, or where there is none with a typed path.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::save::Payload;
use super::{Action, Actions, DataAction, ExportAction, OpenAction, SaveAction, Services, Update};
use crate::app::document::{Document, SceneToSave};
use crate::app::services::{Content, Destination, Subject};
use crate::scene::lesson::Lesson;
use crate::scene::storage::work;
use crate::scene::{files, source};

/// The system's dialog gives no answer both when it is cancelled and when it does not exist. No one
/// cancels this fast.
const FASTEST_CANCEL: Duration = Duration::from_millis(700);
const MOST_WORDS_IN_A_NAME: usize = 6;

pub enum PathAction {
    Ask(Purpose),
    /// The system's dialog has given this path.
    Chosen(Purpose, PathBuf),
    /// It has given none.
    Unanswered {
        purpose: Purpose,
        waited: Duration,
        file_name: String,
    },
}

/// What a path is wanted for. It holds what is to be written, as the window goes on while the
/// system's dialog is open.
pub enum Purpose {
    Open,
    OpenData,
    SaveScene(Box<SceneToSave>),
    SaveModel(String),
    SaveLesson(Lesson),
    Export(Box<Subject>, Content),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a file",
            Self::OpenData => "Open a table",
            Self::SaveScene(_) => "Save the scene",
            Self::SaveModel(_) => "Save the model",
            Self::SaveLesson(_) => "Save the lesson",
            Self::Export(_, Content::Figure(..)) => "Save the figure",
            Self::Export(_, Content::Numbers(_)) => "Save the numbers",
        }
    }

    pub fn writes(&self) -> bool {
        self.extension().is_some()
    }

    /// The path with the extension that the file needs.
    pub fn completed(&self, path: &Path) -> PathBuf {
        let mut path = path.to_owned();
        if let Some(extension) = self.extension()
            && files::extension(&path) != extension
        {
            path.as_mut_os_string().push(format!(".{extension}"));
        }
        path
    }

    /// What is done once the path is known.
    pub fn with_path(self, path: PathBuf) -> Action {
        match self {
            Self::Open => OpenAction::File(path).into(),
            Self::OpenData => DataAction::Open(path).into(),
            Self::SaveScene(saving) => SaveAction::Write(path, Payload::Scene(saving)).into(),
            Self::SaveModel(text) => SaveAction::Write(path, Payload::Model(text)).into(),
            Self::SaveLesson(lesson) => SaveAction::Write(path, Payload::Lesson(lesson)).into(),
            Self::Export(subject, content) => {
                ExportAction::Queue(subject, Destination::File(path, content)).into()
            }
        }
    }

    /// `None` when a file is to be read.
    fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::OpenData => None,
            Self::SaveScene(_) | Self::SaveLesson(_) => Some("ron"),
            Self::SaveModel(_) => Some("model"),
            Self::Export(_, Content::Figure(format, _)) => Some(format.extension()),
            Self::Export(_, Content::Numbers(_)) => Some("csv"),
        }
    }

    /// The first words of the title. Empty when a file is to be read.
    fn suggested_name(&self, scene_title: &str) -> String {
        let Some(extension) = self.extension() else {
            return String::new();
        };
        let mut title = scene_title;
        if let Self::SaveLesson(lesson) = self {
            title = &lesson.title;
        }
        let words: Vec<String> = title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(MOST_WORDS_IN_A_NAME)
            .map(str::to_lowercase)
            .collect();
        if words.is_empty() {
            format!("untitled.{extension}")
        } else {
            format!("{}.{extension}", words.join("-"))
        }
    }
}

/// What is known of the system's file dialog.
#[derive(Default)]
pub struct SystemDialog {
    pub is_used: bool,
    /// A dialog that opened has taken the keyboard. On a busy machine, one that does not exist is
    /// slow to fail.
    has_taken_focus: bool,
}

impl SystemDialog {
    pub fn watch_focus(&mut self, context: &egui::Context) {
        let is_lost =
            context.input(|input| input.events.contains(&egui::Event::WindowFocused(false)));
        // Other systems always have a dialog.
        self.has_taken_focus |= is_lost || cfg!(any(windows, target_os = "macos"));
    }
}

pub fn handle(
    action: PathAction,
    document: &Document,
    services: &mut Services,
    next: &mut Actions,
) {
    let dialog = &mut services.system_dialog;
    match action {
        PathAction::Ask(purpose) => {
            let file_name = purpose.suggested_name(&document.scene().title);
            if dialog.is_used {
                dialog.has_taken_focus = false;
                services
                    .tasks
                    .promptly(move || ask_the_system(purpose, file_name).into());
            } else {
                next.push(ask_to_type(purpose, &in_current_folder(&file_name)));
            }
        }
        PathAction::Chosen(purpose, path) => {
            let completed = purpose.completed(&path);
            if completed != path && completed.exists() {
                // The system has asked about replacing the name as given, not the completed one.
                next.push(ask_to_type(purpose, &path));
            } else {
                next.push(purpose.with_path(completed));
            }
        }
        PathAction::Unanswered {
            purpose,
            waited,
            file_name,
        } => {
            let is_cancelled = waited >= FASTEST_CANCEL && dialog.has_taken_focus;
            if !is_cancelled {
                dialog.is_used = waited >= FASTEST_CANCEL;
                next.push(ask_to_type(purpose, &in_current_folder(&file_name)));
            }
        }
    }
}

fn ask_the_system(purpose: Purpose, file_name: String) -> PathAction {
    let dialog = rfd::FileDialog::new().set_title(purpose.title());
    let began = Instant::now();
    let path = if let Some(extension) = purpose.extension() {
        dialog
            .add_filter(extension, &[extension])
            .set_file_name(&file_name)
            .save_file()
    } else if matches!(purpose, Purpose::Open) {
        dialog
            .add_filter("Scenes, lessons and models", &source::EXTENSIONS)
            .add_filter("Discarded work", &[work::EXTENSION])
            .add_filter("All files", &["*"])
            .pick_file()
    } else {
        dialog.pick_file()
    };

    match path {
        Some(path) => PathAction::Chosen(purpose, path),
        None => PathAction::Unanswered {
            purpose,
            waited: began.elapsed(),
            file_name,
        },
    }
}

fn in_current_folder(file_name: &str) -> PathBuf {
    std::env::current_dir().unwrap_or_default().join(file_name)
}

fn ask_to_type(purpose: Purpose, suggestion: &Path) -> Update {
    Update::AskForTypedPath(purpose, suggestion.to_string_lossy().into_owned())
}
