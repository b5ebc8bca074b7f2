//! Opening, and following a file that another program changes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::App;
use super::editor::Editor;
use super::work::LIST;
use crate::scene::source::{self, Opened};
use crate::scene::storage::work;
use crate::scene::{Document, Scene, files};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path)
        .ok()
        .and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())))
}

struct Watched {
    path: PathBuf,
    stamp: Stamp,
    has_changed: bool,
}

pub struct Documents {
    /// Where Save writes, and the opened scene that the file belongs to.
    path: Option<(PathBuf, Scene)>,
    watched: Arc<Mutex<Option<Watched>>>,
    /// Counts scenes shown, so that a slow open cannot replace a later choice.
    pub choice: u64,
}

impl Documents {
    pub fn new(context: &egui::Context) -> Self {
        let watched: Arc<Mutex<Option<Watched>>> = Arc::default();
        let (own, context) = (Arc::downgrade(&watched), context.clone());
        crate::worker::spawn("file watcher", move || {
            while let Some(watched) = own.upgrade() {
                if let Some(watched) = watched
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .as_mut()
                    && let Some(now) =
                        stamp(&watched.path).filter(|&now| watched.stamp != Some(now))
                {
                    (watched.stamp, watched.has_changed) = (Some(now), true);
                    context.request_repaint();
                }
                std::thread::sleep(WATCH_INTERVAL);
            }
        });
        Self {
            path: None,
            watched,
            choice: 0,
        }
    }

    fn watched(&self) -> std::sync::MutexGuard<'_, Option<Watched>> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, path: &Path) {
        *self.watched() = Some(Watched {
            path: path.to_owned(),
            stamp: stamp(path),
            has_changed: false,
        });
    }

    /// Reloads from this file from now on. Save writes to it while `opened` is the opened scene.
    pub fn follow(&mut self, path: &Path, opened: Option<Scene>) {
        self.path = opened.map(|scene| (path.to_owned(), scene));
        self.watch(path);
    }

    pub fn is_following(&self, path: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.watched()
            .as_ref()
            .is_some_and(|watched| real(&watched.path) == real(path))
    }

    /// A file that the window itself has just written needs no reloading.
    pub fn overlook_change(&self, path: &Path) {
        if self.is_following(path) {
            self.watch(path);
        }
    }

    /// Undo may have gone back to another scene, which must not replace this file's.
    pub fn file_of(&self, opened: &Scene) -> Option<PathBuf> {
        self.path
            .as_ref()
            .filter(|(_, own)| own == opened)
            .map(|(path, _)| path.clone())
    }

    pub fn forget_file(&mut self) {
        self.path = None;
        *self.watched() = None;
    }
}

impl App {
    /// Ends whatever was going on in the scene that has just given way.
    pub(super) fn note_new_scene(&mut self) {
        self.documents.choice += 1;
        self.playback = Default::default();
        self.seeks_explosion = None;
        self.plots.enlarged = None;
        self.plots.before_click = None;
        self.plots.gesture = None;
    }

    /// Makes room for another scene or lesson. What is unsaved goes to the list.
    pub(super) fn put_away(&mut self) {
        self.leave_lesson_or_keep_scene();
        self.documents.forget_file();
        self.overlay = None;
        self.note_new_scene();
    }

    fn leave_lesson_or_keep_scene(&mut self) {
        if self.lesson.is_some() {
            self.leave_lesson();
        } else {
            self.keep_work_on_show();
        }
    }

    fn load(&mut self, scene: Scene) {
        self.session.load(scene);
        if self.editor.is_some() {
            self.editor = Some(Editor::new(&self.session));
        }
    }

    /// Shows a scene that may be nowhere else.
    pub(super) fn replace_scene(&mut self, scene: Scene) {
        self.put_away();
        self.load(scene);
    }

    /// Shows a preset, or another scene that is safe where it came from.
    pub(super) fn show_scene(&mut self, scene: Scene) {
        self.replace_scene(scene);
        self.saved.add_scene(None, &self.session.scene);
    }

    /// Shows a model that may have a fault. Until that is mended, the pictures are of the model before.
    pub(super) fn show_text(&mut self, title: &str, text: String) {
        self.show_scene(Scene::of_model(title, &self.session.scene.model));
        self.take_model_text(text);
    }

    /// Shows all warnings about a source as one notice, in place of any earlier one about it.
    pub(super) fn warn(&mut self, source: &str, warnings: Vec<String>) {
        let ending = format!(" about {source}");
        self.notices
            .retain(|notice| notice.items.is_empty() || !notice.text.ends_with(&ending));
        match warnings.len() {
            0 => {}
            1 => self.complain_of(format!("A warning{ending}"), warnings),
            count => self.complain_of(format!("{count} warnings{ending}"), warnings),
        }
    }

    fn warn_about_file(&mut self, path: &Path, warnings: Vec<String>) {
        let prefix = format!("{}:", path.display());
        let shortened = |warning: String| match warning.strip_prefix(&prefix) {
            Some(rest) if rest.starts_with(|c: char| c.is_ascii_digit()) => format!("Line {rest}"),
            Some(rest) => crate::format::capitalized(rest.trim_start()),
            None => warning,
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.warn(&name, warnings.into_iter().map(shortened).collect());
    }

    /// Opens any file, as a table unless it is one of Canard's own.
    pub(super) fn open(&mut self, path: &Path) {
        let extension = files::extension(path);
        if extension == work::EXTENSION {
            return self.open_work(path.to_owned(), false);
        } else if path.exists() && !source::EXTENSIONS.contains(&extension.as_str()) {
            return self.open_data(path);
        }
        self.documents.choice += 1;
        let (own, path, choice) = (path.to_owned(), path.to_owned(), self.documents.choice);
        self.in_background(
            move || source::open(&own),
            move |app, opened| match opened {
                _ if app.documents.choice != choice => {}
                Ok(opened) => app.show_file(&path, opened),
                // A model with a fault is opened in the editor, where it can be mended.
                Err(error) => match files::read(&path)
                    .and_then(|bytes| files::decode(&bytes))
                    .ok()
                    .filter(|decoded| extension == "model" && decoded.text.len() < 100_000)
                {
                    Some(decoded) => {
                        app.show_text(&files::stem(&path), decoded.text.clone());
                        app.saved.add_text(Some(&path), &decoded.text);
                        app.documents.follow(&path, None);
                    }
                    None => app.complain(error),
                },
            },
        );
    }

    /// `path` may also be a preset's id.
    fn show_file(&mut self, path: &Path, opened: Opened) {
        let mut owner = None;
        match opened.document {
            Document::Scene(scene) => {
                self.replace_scene(*scene);
                self.saved.add_scene(Some(path), &self.session.scene);
                owner = (files::extension(path) == "ron").then(|| self.session.baseline.clone());
            }
            // A student who opens the lesson's file again goes on where they were.
            Document::Lesson(lesson) if self.is_playing(&lesson) => {}
            Document::Lesson(lesson) => self.begin_lesson(lesson),
        }
        if path.exists() {
            self.documents.follow(path, owner);
            self.change_settings(|settings| settings.remember(path));
        }
        self.warn_about_file(path, opened.warnings);
    }

    /// Puts text in place of the editor's, and opens the editor if it has a fault.
    pub(super) fn take_model_text(&mut self, text: String) {
        let mut editor = Editor::new(&self.session);
        editor.draft = text;
        editor.apply(&mut self.session);
        if editor.faulty_text().is_some() || self.editor.is_some() {
            self.editor = Some(editor);
        }
    }

    pub(super) fn reload_if_changed(&mut self) {
        // The change may be the window's own.
        if self.tasks.writing > 0 {
            return;
        }
        let changed = self.documents.watched().as_mut().and_then(|watched| {
            std::mem::take(&mut watched.has_changed).then(|| watched.path.clone())
        });
        changed.into_iter().for_each(|path| self.reload(path));
    }

    pub(super) fn reload(&mut self, path: PathBuf) {
        let (own, extension) = (path.clone(), files::extension(&path));
        self.in_background(
            move || {
                (
                    source::open(&own),
                    files::read(&own).and_then(|bytes| files::decode(&bytes)),
                )
            },
            move |app, read| {
                if !app.documents.is_following(&path) {
                    return;
                } else if let (Ok(opened), _) = &read {
                    app.warn_about_file(&path, opened.warnings.clone());
                }
                let has_kept = match read {
                    (_, Ok(decoded)) if extension == "model" => {
                        app.reload_text(&path, decoded.text)
                    }
                    (Ok(opened), _) if extension == "ode" => {
                        app.reload_text(&path, opened.document.into_scene().model)
                    }
                    (
                        Ok(Opened {
                            document: Document::Scene(scene),
                            ..
                        }),
                        _,
                    ) => app.reload_scene(&path, *scene),
                    (
                        Ok(Opened {
                            document: Document::Lesson(lesson),
                            ..
                        }),
                        _,
                    ) => {
                        app.documents.path = None;
                        app.revise_lesson(lesson);
                        app.documents.watch(&path);
                        false
                    }
                    (Err(error), _) => {
                        // Save must not overwrite what someone is in the middle of mending.
                        app.documents.path = None;
                        return app.complain(error);
                    }
                };
                let remark = if has_kept {
                    format!(". Your own changes are under {LIST}.")
                } else {
                    String::new()
                };
                app.tell(format!("Reloaded {}{remark}", path.display()));
            },
        );
    }

    /// Values and data stay. True if text that was typed here had to be kept.
    fn reload_text(&mut self, path: &Path, text: String) -> bool {
        let (scene, edit) = (
            self.session.scene.clone(),
            self.faulty_edit().map(str::to_owned),
        );
        let (typed, was_saved) = (
            edit.as_ref().unwrap_or(&scene.model),
            self.saved.has_scene(&scene),
        );
        let has_kept = *typed != text
            && !self.saved.has_text(typed)
            && self.keep_scene(&scene, edit.as_deref());
        self.take_model_text(text.clone());
        if was_saved && self.faulty_edit().is_none() {
            self.saved.add_scene(Some(path), &self.session.scene);
        } else {
            self.saved.add_text(Some(path), &text);
        }
        has_kept
    }

    /// True if there were changes to keep.
    fn reload_scene(&mut self, path: &Path, scene: Scene) -> bool {
        let has_changes =
            !self.saved.has_scene(&self.session.scene) || self.faulty_edit().is_some();
        self.leave_lesson_or_keep_scene();
        self.load(scene);
        self.saved.add_scene(Some(path), &self.session.scene);
        if let Some((_, opened)) = &mut self.documents.path {
            opened.clone_from(&self.session.baseline);
        }
        has_changes
    }
}
