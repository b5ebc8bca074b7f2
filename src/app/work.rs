//! Gathers the work in hand, keeps it before anything takes its place, and brings it back.

use std::path::PathBuf;

use super::App;
use super::editor::Editor;
use super::history::Direction;
use super::unsaved::Choice;
use crate::scene::Scene;
use crate::scene::lesson::Lesson;
use crate::scene::storage::work::Work;
use crate::scene::storage::{Place, Summary};

pub const LIST: &str = "File ▸ Unsaved work";
const NOT_AUTOSAVED: &str = "Work is not being autosaved";

impl App {
    /// Text in the editor that is in no scene, and so in no undo step.
    pub(super) fn faulty_edit(&self) -> Option<&str> {
        self.editor.as_ref().and_then(Editor::faulty_text)
    }

    fn work_on(&self, scene: &Scene, edit: Option<&str>) -> Work {
        Work {
            edit: edit.map(str::to_owned),
            is_saved: self.saved.has_scene(scene)
                && edit.is_none_or(|text| self.saved.has_text(text)),
            ..Work::of_scene(scene.clone())
        }
    }

    /// All that another scene would take the place of.
    fn work_on_show(&self) -> Work {
        let playing = self.lesson.as_ref().map(|player| player.attempt.clone());
        Work {
            playing,
            ..self.work_on(&self.session.scene, self.faulty_edit())
        }
    }

    pub(super) fn work(&self) -> Work {
        Work {
            writing: self.author.unsaved().cloned(),
            ..self.work_on_show()
        }
    }

    /// Puts what is unsaved in the list. True if that was more than other settings of a preset.
    fn keep(&mut self, work: Work) -> bool {
        let mut is_notable = false;
        for part in work.unsaved_parts() {
            is_notable |= !Summary::of(&part).is_slight;
            self.autosave.keep(part);
        }
        is_notable
    }

    pub(super) fn keep_work_on_show(&mut self) {
        if self.keep(self.work_on_show()) {
            let what = if self.lesson.is_some() {
                "Your work on the lesson"
            } else {
                "The work you had not saved"
            };
            self.tell(format!("{what} is under {LIST}."));
        }
    }

    pub(super) fn keep_scene(&mut self, scene: &Scene, edit: Option<&str>) -> bool {
        self.keep(self.work_on(scene, edit))
    }

    /// Keeps the present scene if its data are about to go.
    pub(super) fn keep_data(&mut self) {
        if self.session.scene.data.is_some() && self.keep_scene(&self.session.scene.clone(), None) {
            self.tell(format!("The scene with its earlier table is under {LIST}."));
        }
    }

    pub(super) fn keep_lesson(&mut self, lesson: Lesson) {
        self.keep(Work::of_lesson(lesson));
    }

    /// Whether there is a step to undo or redo, in the scene or in the lesson being written.
    pub(super) fn can_travel(&mut self, direction: Direction) -> bool {
        self.session
            .next_step(direction)
            .or(self.author.next_step(direction))
            .is_some()
    }

    pub(super) fn travel(&mut self, direction: Direction) {
        // A remark may be on the very step that is undone.
        self.notices.retain(|notice| notice.is_error);
        if self.author.next_step(direction) > self.session.next_step(direction) {
            if let Some(undone) = self.author.travel(direction) {
                self.keep_lesson(undone);
            }
            return;
        }
        self.playback.sweep = None;
        self.session.travel(direction);
        if let Some(undone) = self.session.undone_work().cloned() {
            self.keep_scene(&undone, None);
        }
        self.update_editor();
    }

    /// Shows work from an autosave or from the list. It must have been tidied.
    pub(super) fn restore(&mut self, work: Work) {
        let Work {
            scene,
            edit,
            is_saved,
            playing,
            writing,
            format: _,
        } = work;
        match (playing, scene) {
            (Some(attempt), scene) => self.resume_lesson(attempt, scene),
            (None, Some(scene)) => self.replace_scene(scene),
            (None, None) if edit.is_some() => self.replace_scene(self.session.scene.clone()),
            (None, None) => {}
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
            && let Some(earlier) = self.author.take_draft(lesson)
        {
            self.keep_lesson(earlier);
        }
    }

    /// Opens a file of work. One from the list leaves it, as it is then this window's to look after.
    pub(super) fn open_work(&mut self, path: PathBuf, is_from_list: bool) {
        let own = path.clone();
        let read = move || Work::read(&own).map(|mut work| (work.tidy(), work));
        self.promptly(read, move |app, read| match read {
            Ok((Ok(()), work)) if is_from_list => {
                app.restore(work);
                app.autosave.take_over(app.work(), vec![path]);
            }
            Ok((Ok(()), work)) => app.restore(work),
            Ok((Err(error), work)) => app.salvage(work, &error),
            Err(fault) => app.complain(fault.to_string()),
        });
    }

    /// Shows the text of work that does not open whole.
    fn salvage(&mut self, work: Work, error: &str) {
        let Some(scene) = work.scene else {
            return self.complain(format!("This work cannot be opened: {error}"));
        };
        self.show_text(&scene.title, work.edit.unwrap_or(scene.model));
        self.complain(format!("Only the model's text could be opened: {error}"));
    }

    pub(super) fn open_unsaved(&mut self) {
        self.overlay = Some(super::Overlay::Unsaved);
        self.unsaved = Default::default();
        self.promptly(self.autosave.listing(self.work()), |app, entries| {
            app.unsaved.fill(entries)
        });
    }

    pub(super) fn unsaved_dialog(&mut self) {
        let Some(choice) = self.unsaved.show(&self.context) else {
            return;
        };
        match choice {
            Choice::Close | Choice::Open(Place::ThisWindow) => self.overlay = None,
            Choice::Open(Place::File(path)) => {
                self.overlay = None;
                self.open_work(path, true);
            }
            Choice::Open(Place::OtherWindow(mut work) | Place::Memory(mut work)) => {
                self.overlay = None;
                match work.tidy() {
                    Ok(()) => self.restore(*work),
                    Err(error) => self.salvage(*work, &error),
                }
            }
            Choice::Discard(path) => match self.storage.set_aside(&path) {
                Ok(kept) => {
                    self.unsaved.remove(&path);
                    self.tell(format!(
                        "Taken off the list, and kept as {}",
                        kept.display()
                    ));
                }
                Err(error) => self.complain(crate::format::capitalized(&error)),
            },
        }
    }

    /// Hands the work in hand to the autosave, and says when that begins or ceases to fail.
    pub(super) fn autosave(&mut self) {
        self.autosave.update(self.work());
        let fault = self.autosave.fault();
        if fault.is_some() == self.is_autosave_failing {
            return;
        }
        self.is_autosave_failing = fault.is_some();
        self.notices
            .retain(|notice| !notice.text.starts_with(NOT_AUTOSAVED));
        match fault {
            Some(fault) => self.complain(format!("{NOT_AUTOSAVED}: {fault}")),
            None => self.tell("Work is being autosaved again."),
        }
    }
}
