//! The lesson being played: the student's place in it, and their work on each step.

use super::history::History;
use super::session::Checkpoint;
use super::{Direction, Document, LessonChange};
use crate::scene::Scene;
use crate::scene::lesson::{Lesson, Step};
use crate::scene::storage::work::{Attempt, Progress};

pub struct Player {
    pub attempt: Attempt,
    /// Each step has its own undo history, so that undo never brings another step's scene under
    /// this one's text.
    histories: Vec<History<Checkpoint>>,
    /// The history from before the lesson, which undo reaches again once the lesson is left.
    earlier: History<Checkpoint>,
}

impl Player {
    /// The answer to a prediction that was revealed without a choice.
    pub const REVEALED: usize = 0;

    fn new(attempt: Attempt, earlier: History<Checkpoint>) -> Self {
        let mut histories = Vec::new();
        histories.resize_with(attempt.progress.len(), History::default);
        Self {
            attempt,
            histories,
            earlier,
        }
    }

    pub fn step(&self) -> &Step {
        &self.attempt.lesson.steps[self.attempt.step]
    }

    pub fn progress(&self) -> &Progress {
        &self.attempt.progress[self.attempt.step]
    }

    fn progress_mut(&mut self) -> &mut Progress {
        &mut self.attempt.progress[self.attempt.step]
    }

    pub fn awaits_prediction(&self) -> bool {
        self.step().prediction.is_some() && self.progress().answer.is_none()
    }

    fn neighbour(&self, direction: Direction) -> Option<usize> {
        let next = match direction {
            Direction::Back => self.attempt.step.checked_sub(1)?,
            Direction::Forward => self.attempt.step + 1,
        };
        (next < self.attempt.progress.len()).then_some(next)
    }
}

impl Document {
    pub fn is_playing(&self, lesson: &Lesson) -> bool {
        self.player
            .as_ref()
            .is_some_and(|player| *player.attempt.lesson == *lesson)
    }

    pub(super) fn change_lesson(&mut self, change: LessonChange) {
        match change {
            LessonChange::Begin(lesson) => self.resume_lesson(Attempt::new(lesson), None),
            LessonChange::TurnPage(direction) => self.turn_page(direction),
            LessonChange::Answer(choice) => {
                if let Some(player) = &mut self.player {
                    player.progress_mut().answer = Some(choice);
                }
            }
            LessonChange::ShowHint => {
                if let Some(player) = &mut self.player {
                    player.progress_mut().shows_hint = true;
                }
            }
            LessonChange::Leave => {
                self.keep_work_on_show();
                self.end_lesson();
                self.file.forget();
            }
        }
    }

    /// `scene` is the present step's, as the student left it.
    pub(super) fn resume_lesson(&mut self, mut attempt: Attempt, scene: Option<Scene>) {
        self.put_away();
        if scene.is_some() {
            attempt.progress[attempt.step].scene = scene;
        }
        let earlier = self.session.take_history_with_present();
        self.player = Some(Player::new(attempt, earlier));
        self.enter_step();
    }

    /// Takes a new version of the lesson. The student keeps their place, and their work on steps
    /// that are as before.
    pub(super) fn revise_lesson(&mut self, lesson: Lesson) {
        if self.is_playing(&lesson) {
            return;
        }
        let mut revised = Attempt::new(lesson);
        if let Some(Player { attempt, .. }) = &self.player {
            let mut progress = attempt.progress.clone();
            progress[attempt.step].scene = self.session.changed_scene();
            progress[attempt.step].edit = self.faulty_edit().map(str::to_owned);

            revised.step = attempt.step.min(revised.progress.len() - 1);
            for (index, (step, progress)) in attempt.lesson.steps.iter().zip(progress).enumerate() {
                if revised.lesson.steps.get(index) == Some(step) {
                    revised.progress[index] = progress;
                }
            }
        }
        self.resume_lesson(revised, None);
    }

    /// The scene stays on show. The answers must have been kept.
    pub(super) fn end_lesson(&mut self) {
        if let Some(player) = self.player.take() {
            self.session.rejoin(player.earlier);
        }
    }

    /// Leaves no undo step but those within a lesson's step.
    pub(super) fn forget_history(&mut self) {
        if let Some(player) = &mut self.player {
            player.earlier = History::default();
        } else {
            self.session.take_history();
        }
    }

    /// Going forward first reveals an open prediction, so that a clicker alone can run a lesson.
    fn turn_page(&mut self, direction: Direction) {
        let edit = self.faulty_edit().map(str::to_owned);
        let Some(player) = &mut self.player else {
            return;
        };
        if direction == Direction::Forward && player.awaits_prediction() {
            player.progress_mut().answer = Some(Player::REVEALED);
        } else if let Some(next) = player.neighbour(direction) {
            self.session.sync();
            player.progress_mut().scene = self.session.changed_scene();
            player.progress_mut().edit = edit;
            player.histories[player.attempt.step] = self.session.take_history();
            player.attempt.step = next;
            self.enter_step();
        }
    }

    fn enter_step(&mut self) {
        let Some(player) = &mut self.player else {
            return;
        };
        let given = Scene {
            title: player.attempt.lesson.title.clone(),
            ..player.step().scene.clone()
        };
        let changed = player.progress_mut().scene.take();
        let edit = player.progress_mut().edit.take();
        let history = std::mem::take(&mut player.histories[player.attempt.step]);

        self.session.enter(given, changed, history);
        self.saved.add_scene(None, &self.session.baseline);
        self.draft = None;
        if let Some(text) = edit {
            self.take_model_text(text);
        }
        self.note_new_scene();
    }
}
