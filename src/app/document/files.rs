//! What opening, saving and reloading a file do to the document. The reading and writing are done
//! in the background, by `actions`.

use std::path::{Path, PathBuf};

use super::Document;
use crate::scene::lesson::Lesson;
use crate::scene::storage::work::{Attempt, Work};
use crate::scene::{self, Scene, files};

/// The scene as it was on show when saving was asked for.
#[derive(Clone)]
pub struct SceneToSave {
    pub scene: Scene,
    pub omission: &'static str,
    /// The opened scene that the file will belong to.
    baseline: Scene,
}

/// What a file holds after another program has changed it.
pub enum Reloaded {
    /// A model's text, which may have a fault.
    Text(String),
    Scene(Box<Scene>),
    Lesson(Lesson),
}

impl Document {
    /// Notes that a file is being opened, and returns the generation that it must still find.
    pub fn begin_opening(&mut self) -> u64 {
        self.generation += 1;
        self.generation
    }

    /// `path` may also be a preset's id.
    pub fn show_file(&mut self, path: &Path, contents: scene::Document) {
        let mut baseline = None;
        match contents {
            scene::Document::Scene(scene) => {
                self.replace_scene(*scene);
                self.saved.add_scene(Some(path), &self.session.scene);
                if files::extension(path) == "ron" {
                    baseline = Some(self.session.baseline.clone());
                }
            }
            // A student who opens the lesson's file again goes on where they were.
            scene::Document::Lesson(lesson) if self.is_playing(&lesson) => {}
            scene::Document::Lesson(lesson) => self.resume_lesson(Attempt::new(lesson), None),
        }
        if path.exists() {
            self.file.follow(path, baseline);
        }
    }

    /// Opens a model with a fault in the editor, where it can be mended.
    pub fn show_faulty_file(&mut self, path: &Path, text: &str) {
        self.show_text(&files::stem(path), text.to_owned());
        self.saved.add_text(Some(path), text);
        self.file.follow(path, None);
    }

    pub fn is_following(&self, path: &Path) -> bool {
        self.file.is_following(path)
    }

    /// The file, if another program has changed it since this was last asked.
    pub fn take_changed_file(&mut self) -> Option<PathBuf> {
        self.file.take_changed()
    }

    /// True if the user's own changes had to be kept.
    pub fn reload(&mut self, path: &Path, contents: Reloaded) -> bool {
        match contents {
            Reloaded::Text(text) => self.reload_text(path, text),
            Reloaded::Scene(scene) => self.reload_scene(path, *scene),
            Reloaded::Lesson(lesson) => {
                self.revise_lesson(lesson);
                self.file.follow(path, None);
                false
            }
        }
    }

    /// Save must not overwrite what someone is in the middle of mending.
    pub fn note_file_unreadable(&mut self) {
        self.file.stop_saving();
    }

    /// Where Save writes without asking.
    pub fn save_path(&self) -> Option<&Path> {
        self.file.path_for(&self.session.baseline)
    }

    pub fn scene_to_save(&self) -> SceneToSave {
        SceneToSave {
            scene: self.session.scene.clone(),
            omission: self.omission(),
            baseline: self.session.baseline.clone(),
        }
    }

    /// A file that the window itself has written needs no reloading.
    pub fn note_written(&mut self, path: &Path) {
        self.file.overlook_change(path);
    }

    pub fn note_scene_saved(&mut self, path: &Path, saved: SceneToSave) {
        self.saved.add_scene(Some(path), &saved.scene);
        self.autosave.forget(Work::of_scene(saved.scene));
        if self.session.baseline == saved.baseline {
            self.file.follow(path, Some(saved.baseline));
        }
    }

    /// The scene counts as saved too if it adds nothing to its model but views.
    pub fn note_model_saved(&mut self, path: &Path, text: &str) {
        let scene = &self.session.scene;
        let bare = Scene {
            views: scene.views.clone(),
            arrangement: scene.arrangement.clone(),
            first_picture: scene.first_picture.clone(),
            ..Scene::of_model(&scene.title, text)
        };
        if *scene == bare {
            self.saved.add_scene(Some(path), scene);
        } else {
            self.saved.add_text(Some(path), text);
        }
    }

    pub fn note_lesson_saved(&mut self, lesson: Lesson) {
        self.autosave.forget(Work::of_lesson(lesson.clone()));
        self.lesson_draft.saved = lesson;
    }

    pub fn note_shelved(&mut self, path: &Path, scene: &Scene) {
        self.saved.add_scene(Some(path), scene);
    }

    /// Values and data stay. True if text that was typed here had to be kept.
    fn reload_text(&mut self, path: &Path, text: String) -> bool {
        let scene = &self.session.scene;
        let edit = self.faulty_edit();
        let typed = edit.unwrap_or(&scene.model);
        let was_saved = self.saved.has_scene(scene);
        let has_kept = typed != text && !self.saved.has_text(typed) && self.keep_scene(scene, edit);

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
        self.keep_work_on_show();
        self.end_lesson();
        self.load(scene);
        self.saved.add_scene(Some(path), &self.session.scene);
        self.file.rebase(&self.session.baseline);
        has_changes
    }
}
