//! Saves scenes, models and lessons. A file gets what was on show when it was asked for.

use std::path::{Path, PathBuf};

use super::App;
use super::picker::Purpose;
use super::question::Question;
use crate::scene::lesson::Lesson;
use crate::scene::storage::work::Work;
use crate::scene::{Scene, files};

const WITHOUT_EDIT: &str = ", without the edit that has a fault";

#[derive(Clone)]
pub struct SceneToSave {
    scene: Scene,
    /// The opened scene that the file will belong to.
    baseline: Scene,
    omission: &'static str,
}

impl App {
    /// What must be added to any word that the scene has been stored.
    pub(super) fn omission(&self) -> &'static str {
        if self.faulty_edit().is_some() {
            WITHOUT_EDIT
        } else {
            ""
        }
    }

    pub(super) fn save(&mut self, asks_for_path: bool) {
        if self.faulty_edit().is_some() {
            self.question = Some(Question::FaultyEdit { asks_for_path });
        } else {
            self.save_scene(asks_for_path);
        }
    }

    pub(super) fn save_scene(&mut self, asks_for_path: bool) {
        let (scene, baseline) = (self.session.scene.clone(), self.session.baseline.clone());
        let file = self.documents.file_of(&baseline);
        let saving = SceneToSave {
            scene,
            baseline,
            omission: self.omission(),
        };
        match file {
            Some(path) if !asks_for_path => self.write_scene(path, saving),
            _ => self.ask_for_path(Purpose::SaveScene(Box::new(saving))),
        }
    }

    /// Saves the text as it is in the editor. A model file with a fault opens there again.
    pub(super) fn save_model(&mut self) {
        let text = self
            .faulty_edit()
            .unwrap_or(&self.session.scene.model)
            .to_owned();
        self.ask_for_path(Purpose::SaveModel(text));
    }

    pub(super) fn write_scene(&mut self, path: PathBuf, saving: SceneToSave) {
        let SceneToSave {
            scene,
            baseline,
            omission,
        } = saving;
        let own = scene.clone();
        let write = move |path: &Path| files::write_readable(path, &own.to_text());
        self.write(path, write, move |app, path| {
            app.tell(format!("Saved {}{omission}", path.display()));
            app.change_settings(|settings| settings.remember(path));
            app.saved.add_scene(Some(path), &scene);
            app.autosave.forget(Work::of_scene(scene));
            if app.session.baseline == baseline {
                app.documents.follow(path, Some(baseline));
            }
        });
    }

    pub(super) fn write_model(&mut self, path: PathBuf, text: String) {
        let own = text.clone();
        let write = move |path: &Path| files::write_readable(path, &own);
        self.write(path, write, move |app, path| {
            app.change_settings(|settings| settings.remember(path));
            let scene = &app.session.scene;
            let bare = Scene {
                views: scene.views.clone(),
                ..Scene::of_model(&scene.title, &text)
            };
            if *scene == bare {
                app.saved.add_scene(Some(path), scene);
            } else {
                app.saved.add_text(Some(path), &text);
            }
        });
    }

    pub(super) fn write_lesson(&mut self, path: PathBuf, lesson: Lesson) {
        let own = lesson.clone();
        let write = move |path: &Path| files::write_readable(path, &own.to_text());
        self.write(path, write, |app, path| {
            app.change_settings(|settings| settings.remember(path));
            app.autosave.forget(Work::of_lesson(lesson.clone()));
            app.author.saved = lesson;
            if app.documents.is_following(path) {
                app.reload(path.to_owned());
            }
        });
    }

    /// Writes a file in the background, and says how that went. `then` follows only if it went well.
    pub(super) fn write(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path) -> Result<(), String> + Send + 'static,
        then: impl FnOnce(&mut App, &Path) + Send + 'static,
    ) {
        let own = path.clone();
        self.in_turn(
            move || write(&own),
            move |app, written| match written {
                Ok(()) => {
                    app.documents.overlook_change(&path);
                    app.tell(format!("Saved {}", path.display()));
                    then(app, &path);
                }
                Err(error) => app.complain(crate::format::capitalized(&error)),
            },
        );
    }
}
