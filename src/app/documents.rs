//! Opening, saving, and following a file that another program changes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::editor::Editor;
use super::picker::Purpose;
use super::{App, lesson};
use crate::scene::source::{self, Opened};
use crate::scene::{Document, Scene, files};

const WATCH_INTERVAL: Duration = Duration::from_millis(400);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())))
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
    /// Held by each write in progress, so that they keep their order and closing can wait for them.
    pub writing: Arc<Mutex<()>>,
    /// Counts scenes shown, so that a slow open cannot replace a later choice.
    choice: u64,
}

impl Documents {
    pub fn new(context: &egui::Context) -> Self {
        let watched: Arc<Mutex<Option<Watched>>> = Arc::default();
        let (own, context) = (Arc::downgrade(&watched), context.clone());
        crate::worker::spawn("file watcher", move || {
            while let Some(watched) = own.upgrade() {
                if let Some(watched) = watched.lock().unwrap_or_else(PoisonError::into_inner).as_mut()
                    && let Some(now) = stamp(&watched.path).filter(|&now| watched.stamp != Some(now))
                {
                    (watched.stamp, watched.has_changed) = (Some(now), true);
                    context.request_repaint();
                }
                std::thread::sleep(WATCH_INTERVAL);
            }
        });
        Self { path: None, watched, writing: Arc::default(), choice: 0 }
    }

    fn watched(&self) -> std::sync::MutexGuard<'_, Option<Watched>> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, path: &Path) {
        *self.watched() = Some(Watched { path: path.to_owned(), stamp: stamp(path), has_changed: false });
    }
}

impl App {
    /// Shows a scene that has no file.
    pub(super) fn show_scene(&mut self, scene: Scene) {
        self.session.load(scene);
        (self.lesson, self.overlay, self.seeks_explosion, self.plots.enlarged) = (None, None, None, None);
        (self.documents.path, self.playback) = (None, Default::default());
        self.documents.choice += 1;
        *self.documents.watched() = None;
    }

    fn show_document(&mut self, opened: Opened) {
        match opened.document {
            Document::Scene(scene) => self.show_scene(*scene),
            Document::Lesson(lesson) => self.begin_lesson(lesson),
        }
        opened.warnings.into_iter().take(3).for_each(|warning| self.complain(warning));
    }

    /// Opens any file, as a table unless it is one of Canard's own.
    pub(super) fn open(&mut self, path: &Path) {
        let extension = files::extension(path);
        if path.exists() && !source::EXTENSIONS.contains(&extension.as_str()) {
            return self.open_data(path);
        }
        self.documents.choice += 1;
        let (own, path, choice) = (path.to_owned(), path.to_owned(), self.documents.choice);
        self.in_background(
            move || source::open(&own),
            move |app, opened| match opened {
                _ if app.documents.choice != choice => {}
                Ok(opened) => {
                    let is_scene = matches!(opened.document, Document::Scene(_));
                    app.show_document(opened);
                    if path.exists() {
                        app.documents.path =
                            (is_scene && extension == "ron").then(|| (path.clone(), app.session.baseline.clone()));
                        app.documents.watch(&path);
                        app.change_settings(|settings| settings.remember(&path));
                    }
                }
                // A model with a fault is opened in the editor, where it can be mended.
                Err(error) => match files::read(&path)
                    .and_then(|bytes| files::decode(&bytes))
                    .ok()
                    .filter(|decoded| extension == "model" && decoded.text.len() < 100_000)
                {
                    Some(decoded) => {
                        app.show_scene(Scene::of_model(&files::stem(&path), &app.session.scene.model));
                        app.take_model_text(decoded.text, Some(&path));
                    }
                    None => app.complain(error),
                },
            },
        );
    }

    pub(super) fn take_model_text(&mut self, text: String, path: Option<&Path>) {
        let mut editor = Editor::new(&self.session);
        editor.draft = text;
        editor.apply(&mut self.session);
        if editor.error.is_some() || self.editor.is_some() {
            self.editor = Some(editor);
        }
        path.into_iter().for_each(|path| self.documents.watch(path));
    }

    /// A scene, a lesson, a model or a table.
    pub(super) fn paste(&mut self, text: String) {
        let is_table = !text.contains('=') && !text.contains("model:");
        if is_table {
            return self.read_data("pasted table".to_owned(), Arc::new(text.into_bytes()), Default::default());
        }
        self.in_background(
            move || source::from_bytes(Path::new("Pasted model"), text.as_bytes()),
            |app, opened| match opened {
                Ok(opened) => app.show_document(opened),
                Err(error) => app.complain(error),
            },
        );
    }

    pub(super) fn save(&mut self) {
        // Undo may have gone back to another scene, which must not replace this file's.
        match self.documents.path.clone().filter(|(_, opened)| *opened == self.session.baseline) {
            Some((path, _)) => self.save_scene(path),
            None => self.ask_for_path(Purpose::SaveScene),
        }
    }

    pub(super) fn save_scene(&mut self, path: PathBuf) {
        let (scene, choice, own) = (self.session.scene.clone(), self.documents.choice, path.clone());
        *self.documents.watched() = None;
        self.write_then(
            path,
            move || Ok(scene.to_text().into_bytes()),
            move |app| {
                app.change_settings(|settings| settings.remember(&own));
                if app.documents.choice == choice {
                    app.documents.watch(&own);
                    app.documents.path = Some((own, app.session.baseline.clone()));
                }
            },
        );
    }

    /// Makes and writes a file in the background, and says how that went.
    pub(super) fn write(&mut self, path: PathBuf, make: impl FnOnce() -> Result<Vec<u8>, String> + Send + 'static) {
        self.write_then(path, make, |_| {});
    }

    pub(super) fn write_then(
        &mut self,
        path: PathBuf,
        make: impl FnOnce() -> Result<Vec<u8>, String> + Send + 'static,
        then: impl FnOnce(&mut App) + Send + 'static,
    ) {
        let writing = self.documents.writing.clone();
        let write = move || {
            let _turn = writing.lock();
            make().and_then(|bytes| files::write(&path, &bytes)).map(|()| path)
        };
        self.in_background(write, |app, written| match written {
            Ok(path) => {
                app.tell(format!("Saved {}", path.display()));
                then(app);
            }
            Err(error) => app.complain(crate::format::capitalized(&error)),
        });
    }

    pub(super) fn reload_if_changed(&mut self) {
        let changed = self
            .documents
            .watched()
            .as_mut()
            .and_then(|watched| std::mem::take(&mut watched.has_changed).then(|| watched.path.clone()));
        changed.into_iter().for_each(|path| self.reload(path));
    }

    fn reload(&mut self, path: PathBuf) {
        let (own, choice, extension) = (path.clone(), self.documents.choice, files::extension(&path));
        self.in_background(
            move || (source::open(&own), files::read(&own).and_then(|bytes| files::decode(&bytes))),
            move |app, read| {
                match read {
                    _ if app.documents.choice != choice => return,
                    (_, Ok(decoded)) if extension == "model" => app.take_model_text(decoded.text, None),
                    (Ok(opened), _) if extension == "ode" => {
                        app.take_model_text(opened.document.into_scene().model, None)
                    }
                    (Ok(Opened { document: Document::Scene(scene), .. }), _) => {
                        app.session.load(*scene);
                        app.documents.path.iter_mut().for_each(|(_, opened)| opened.clone_from(&app.session.baseline));
                    }
                    (Ok(Opened { document: Document::Lesson(lesson), .. }), _) => {
                        app.show_step(lesson::Player::new(lesson))
                    }
                    (Err(error), _) => {
                        // Save must not overwrite what someone is in the middle of mending.
                        app.documents.path = None;
                        return app.complain(error);
                    }
                }
                app.tell(format!("Reloaded {}", path.display()));
            },
        );
    }
}
