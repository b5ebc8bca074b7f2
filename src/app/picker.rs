//! Asks where to open or save: with the system's dialog, or where there is none with a typed path.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::exports::{Content, Destination, Subject};
use super::saving::SceneToSave;
use super::{App, widgets};
use crate::scene::lesson::Lesson;
use crate::scene::storage::work;
use crate::scene::{files, source};

/// The system's dialog gives no answer both when cancelled and when it does not exist; no one cancels this fast.
const NO_DIALOG: Duration = Duration::from_millis(700);

/// It holds what is to be written, as the window goes on while the system's dialog is open.
#[derive(Clone)]
pub enum Purpose {
    Open,
    OpenData,
    SaveScene(Box<SceneToSave>),
    SaveModel(String),
    SaveLesson(Lesson),
    Export(Box<Subject>, Content),
}

impl Purpose {
    fn title(&self) -> &'static str {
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

    fn completed(&self, mut path: PathBuf) -> PathBuf {
        if let Some(extension) = self
            .extension()
            .filter(|&extension| files::extension(&path) != extension)
        {
            path.as_mut_os_string().push(format!(".{extension}"));
        }
        path
    }
}

#[derive(Default)]
pub struct Picker {
    pub uses_system_dialog: bool,
    typed: Option<(Purpose, String)>,
    /// A dialog that opened has taken the keyboard. On a busy machine, one that does not exist is slow to fail.
    has_lost_focus: bool,
}

impl Picker {
    pub fn watch_focus(&mut self, context: &egui::Context) {
        let is_lost =
            context.input(|input| input.events.contains(&egui::Event::WindowFocused(false)));
        // Other systems always have a dialog.
        self.has_lost_focus |= is_lost || cfg!(any(windows, target_os = "macos"));
    }

    pub fn is_open(&self) -> bool {
        self.typed.is_some()
    }
}

impl App {
    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        let title = if let Purpose::SaveLesson(lesson) = &purpose {
            &lesson.title
        } else {
            &self.session.scene.title
        };
        let words: Vec<String> = title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(6)
            .map(str::to_lowercase)
            .collect();
        let name = purpose.extension().map_or(String::new(), |extension| {
            format!(
                "{}.{extension}",
                if words.is_empty() {
                    "untitled".to_owned()
                } else {
                    words.join("-")
                }
            )
        });
        let suggestion = std::env::current_dir()
            .unwrap_or_default()
            .join(&name)
            .to_string_lossy()
            .into_owned();
        if !self.picker.uses_system_dialog {
            self.picker.typed = Some((purpose, suggestion));
            return;
        }
        let (title, extension, opens_any) = (
            purpose.title(),
            purpose.extension(),
            matches!(purpose, Purpose::Open),
        );
        let ask = move || {
            let (dialog, began) = (rfd::FileDialog::new().set_title(title), Instant::now());
            let path = match extension {
                Some(extension) => dialog
                    .add_filter(extension, &[extension])
                    .set_file_name(name)
                    .save_file(),
                None if opens_any => dialog
                    .add_filter("Scenes, lessons and models", &source::EXTENSIONS)
                    .add_filter("Discarded work", &[work::EXTENSION])
                    .add_filter("All files", &["*"])
                    .pick_file(),
                None => dialog.pick_file(),
            };
            (path, began.elapsed())
        };
        self.picker.has_lost_focus = false;
        self.promptly(ask, move |app, answer| match answer {
            // The system has asked about replacing the name as given, not the name with its extension added.
            (Some(path), _)
                if purpose.completed(path.clone()) != path
                    && purpose.completed(path.clone()).exists() =>
            {
                app.picker.typed = Some((purpose, path.to_string_lossy().into_owned()))
            }
            (Some(path), _) => app.use_path(purpose.completed(path), purpose),
            (None, waited) if waited < NO_DIALOG || !app.picker.has_lost_focus => {
                app.picker.uses_system_dialog = waited >= NO_DIALOG;
                app.picker.typed = Some((purpose, suggestion));
            }
            (None, _) => {}
        });
    }

    pub(super) fn path_dialog(&mut self) {
        let Some((purpose, mut text)) = self.picker.typed.take() else {
            return;
        };
        let mut chosen = None;
        let is_open = widgets::dialog(&self.context, purpose.title(), [560.0, 200.0], |ui| {
            let field = widgets::line(ui, "Path", &mut text);
            let is_entered =
                field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
                if !is_entered {
                    widgets::select_all(&field, &text);
                }
            }
            let in_home = text
                .trim()
                .strip_prefix("~/")
                .and_then(|rest| Some(dirs::home_dir()?.join(rest)));
            let path = purpose.completed(in_home.unwrap_or_else(|| text.trim().into()));
            let replaces = purpose.extension().is_some() && path.exists();
            if replaces {
                widgets::error(ui, "this file exists");
            }
            let is_readable = purpose.extension().is_some() || path.is_file();
            if !is_readable {
                ui.weak("There is no file at this path.");
            }
            let verb = if replaces {
                "Replace"
            } else if purpose.extension().is_some() {
                "Save here"
            } else {
                "Open"
            };
            let is_pressed = ui
                .add_enabled_ui(is_readable, |ui| widgets::primary(ui, verb))
                .inner
                .clicked();
            chosen = (is_pressed || (is_entered && is_readable && !replaces)).then_some(path);
        });
        match chosen {
            Some(path) => self.use_path(path, purpose),
            None => self.picker.typed = is_open.then_some((purpose, text)),
        }
    }

    fn use_path(&mut self, path: PathBuf, purpose: Purpose) {
        match purpose {
            Purpose::Open => self.open(&path),
            Purpose::OpenData => self.open_data(&path),
            Purpose::SaveScene(saving) => self.write_scene(path, *saving),
            Purpose::SaveModel(text) => self.write_model(path, text),
            Purpose::SaveLesson(lesson) => self.write_lesson(path, lesson),
            Purpose::Export(subject, content) => {
                self.order_export(*subject, Destination::File(path, content))
            }
        }
    }
}
