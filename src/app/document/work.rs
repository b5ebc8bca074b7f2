//! Gathers the work in hand, keeps it before anything takes its place, and brings it back.

use std::path::PathBuf;

use super::{AutosaveError, Document, Event};
use crate::scene::Scene;
use crate::scene::lesson::Lesson;
use crate::scene::storage::work::Work;
use crate::scene::storage::{Entry, Summary};

/// Where the user finds what has been kept.
pub const UNSAVED_LIST: &str = "File ▸ Unsaved work";

impl Document {
    /// All that the autosave holds.
    pub fn work(&self) -> Work {
        Work {
            writing: self.lesson_draft.unsaved().cloned(),
            ..self.work_on_show()
        }
    }

    /// Goes on where an earlier window left off. Its files are deleted once this one has autosaved.
    pub fn resume(&mut self, work: Work, spent_files: Vec<PathBuf>) {
        self.restore(work);
        self.forget_history();
        self.take_over(spent_files);
    }

    /// Shows work from an autosave or from the list. It must have been tidied.
    pub fn restore(&mut self, work: Work) {
        let Work {
            scene,
            edit,
            is_saved,
            playing,
            writing,
            format: _,
        } = work;
        if let Some(attempt) = playing {
            self.resume_lesson(attempt, scene);
        } else if let Some(scene) = scene {
            self.replace_scene(scene);
        } else if edit.is_some() {
            self.replace_scene(self.session.scene.clone());
        }

        if is_saved {
            self.saved.add_scene(None, &self.session.scene);
        }
        if let Some(text) = edit {
            if is_saved {
                self.saved.add_text(None, &text);
            }
            self.take_model_text(text);
        }
        if let Some(lesson) = writing
            && let Some(earlier) = self.lesson_draft.begin(lesson)
        {
            self.keep_lesson(earlier);
        }
    }

    /// Shows only the model's text, of work that does not open whole.
    pub fn salvage(&mut self, scene: Scene, edit: Option<String>) {
        self.show_text(&scene.title, edit.unwrap_or(scene.model));
    }

    /// Deletes the files that the work in hand came from, once it has been autosaved.
    pub fn take_over(&mut self, spent_files: Vec<PathBuf>) {
        self.autosave.take_over(self.work(), spent_files);
    }

    /// A job that reads the list of unsaved work.
    pub fn listing(&mut self) -> impl FnOnce() -> Vec<Entry> + Send + use<> {
        self.autosave.listing(self.work())
    }

    /// Returns when the work in hand, and all that waits to be kept, has been written.
    pub fn autosave_now(&mut self) -> Result<(), AutosaveError> {
        self.autosave.write_now(self.work())
    }

    /// Whether any unsaved work is in memory alone.
    pub fn holds_unwritten_work(&self) -> bool {
        self.autosave.holds_unwritten_work()
    }

    #[cfg(test)]
    pub fn is_autosave_idle(&self) -> bool {
        self.autosave.is_idle()
    }

    /// Hands the work in hand to the autosave, and reports when that begins or ceases to fail.
    pub(super) fn autosave_soon(&mut self) {
        self.autosave.update(self.work());
        let error = self.autosave.error();
        if error.is_some() == self.is_autosave_failing {
            return;
        }
        self.is_autosave_failing = error.is_some();
        self.events.push(match error {
            Some(error) => Event::AutosaveFailed(error),
            None => Event::AutosaveResumed,
        });
    }

    pub(super) fn keep_work_on_show(&mut self) {
        if self.keep(self.work_on_show()) {
            let what = if self.player.is_some() {
                "Your work on the lesson"
            } else {
                "The work you had not saved"
            };
            self.remark(format!("{what} is under {UNSAVED_LIST}."));
        }
    }

    /// Keeps the present scene if it has data, which are about to go.
    pub(super) fn keep_data(&mut self) {
        let scene = &self.session.scene;
        if scene.data.is_some() && self.keep_scene(scene, None) {
            self.remark(format!(
                "The scene with its earlier table is under {UNSAVED_LIST}."
            ));
        }
    }

    /// True if the user should be told, as [`Self::keep`] decides.
    pub(super) fn keep_scene(&self, scene: &Scene, edit: Option<&str>) -> bool {
        self.keep(self.work_on(scene, edit))
    }

    pub(super) fn keep_lesson(&self, lesson: Lesson) {
        self.keep(Work::of_lesson(lesson));
    }

    /// Puts what is unsaved in the list. True if that was more than other settings of a preset.
    fn keep(&self, work: Work) -> bool {
        let mut is_notable = false;
        for part in work.unsaved_parts() {
            is_notable |= !Summary::of(&part).is_slight;
            self.autosave.keep(part);
        }
        is_notable
    }

    /// All that another scene would take the place of.
    fn work_on_show(&self) -> Work {
        Work {
            playing: self.player.as_ref().map(|player| player.attempt.clone()),
            ..self.work_on(&self.session.scene, self.faulty_edit())
        }
    }

    fn work_on(&self, scene: &Scene, edit: Option<&str>) -> Work {
        Work {
            edit: edit.map(str::to_owned),
            is_saved: self.saved.has_scene(scene)
                && edit.is_none_or(|text| self.saved.has_text(text)),
            ..Work::of_scene(scene.clone())
        }
    }
}
