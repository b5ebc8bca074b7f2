//! Keeps the scene and any drafts on disk, so that they come back after a kill.

use super::App;
use super::lesson::Player;
use crate::scene::Scene;
use crate::scene::storage::Drafts;

const DELAY_SECONDS: f64 = 1.5;

/// What was last written.
pub struct Autosave {
    scene: Scene,
    drafts: Drafts,
    due: Option<f64>,
}

impl Autosave {
    pub fn new(scene: &Scene) -> Self {
        Self { scene: scene.clone(), drafts: Drafts::default(), due: None }
    }
}

impl App {
    fn faulty_edit(&self) -> Option<&String> {
        self.editor.as_ref().filter(|editor| editor.error.is_some()).map(|editor| &editor.draft)
    }

    fn drafts(&self) -> Drafts {
        let playing = self.lesson.as_ref().map(|player| (player.lesson.clone(), player.index));
        Drafts {
            model: self.faulty_edit().cloned(),
            lesson: self.author.unsaved().cloned(),
            playing,
            ..Drafts::default()
        }
    }

    pub(super) fn resume_drafts(&mut self, drafts: Drafts) {
        drafts.model.into_iter().for_each(|text| self.take_model_text(text, None));
        if let Some(lesson) = drafts.lesson {
            self.author.lesson = lesson;
            self.open_author();
        }
        self.lesson = drafts.playing.and_then(|(lesson, index)| Player::at(lesson, index));
    }

    pub(super) fn autosave_when_due(&mut self) {
        self.autosave.scene.moment = self.session.scene.moment;
        let Autosave { scene, drafts, .. } = &self.autosave;
        let has_same_drafts =
            drafts.model.as_ref() == self.faulty_edit() && drafts.lesson.as_ref() == self.author.unsaved();
        let playing = self.lesson.as_ref().map(|player| (&player.lesson, player.index));
        let has_same_place = drafts.playing.as_ref().map(|(lesson, index)| (lesson, *index)) == playing;
        if has_same_drafts && has_same_place && *scene == self.session.scene {
            return;
        }
        // A large table takes a while to write, so it is written less often.
        let (now, rows) = (self.now(), self.session.scene.data.as_ref().map_or(0, |data| data.table.row_count()));
        let due = *self.autosave.due.get_or_insert(now + DELAY_SECONDS + rows as f64 / 1e5);
        if now < due {
            return self.context.request_repaint_after_secs((due - now) as f32);
        }
        let (scene, drafts) = (self.session.scene.clone(), self.drafts());
        self.autosave = Autosave { scene: scene.clone(), drafts: drafts.clone(), due: None };
        let (storage, writing) = (self.storage.clone(), self.documents.writing.clone());
        let write = move || {
            let _turn = writing.lock();
            storage.autosave(&scene, &drafts)
        };
        self.in_background(write, |app, written| {
            written.err().into_iter().for_each(|error| app.complain(format!("Work is not being autosaved: {error}")))
        });
    }

    /// Called as the window closes.
    pub(super) fn finish_writing(&mut self) {
        let _turn = self.documents.writing.lock();
        if let Err(error) = self.storage.autosave(&self.session.scene, &self.drafts()) {
            eprintln!("warning: {error}");
        }
    }
}
