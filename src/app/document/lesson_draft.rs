//! The lesson being written, with an undo history of its own.

use egui::Id;

use super::history::{Direction, History, Stamp};
use super::{AuthorChange, Document, UNSAVED_LIST};
use crate::scene::lesson::{Lesson, Step};

#[derive(Default)]
pub struct LessonDraft {
    pub lesson: Lesson,
    /// Whether its panel is in sight.
    pub is_open: bool,
    /// The lesson as it is in a file.
    pub(super) saved: Lesson,
    history: History<Lesson>,
    /// The field in which the last change was typed. More typing there joins the same undo step.
    typed_in: Option<Id>,
}

impl LessonDraft {
    /// Whether one undo would bring back a step.
    pub fn has_just_lost_a_step(&self) -> bool {
        self.history
            .previous()
            .is_some_and(|before| before.steps.len() > self.lesson.steps.len())
    }

    pub(super) fn unsaved(&self) -> Option<&Lesson> {
        self.is_unsaved(&self.lesson).then_some(&self.lesson)
    }

    /// Begins on another lesson. Returns the one before, if that is unsaved.
    pub(super) fn begin(&mut self, lesson: Lesson) -> Option<Lesson> {
        let earlier = self.unsaved().cloned();
        *self = Self {
            lesson,
            is_open: true,
            ..Self::default()
        };
        earlier
    }

    /// Undo leaves the lesson alone while it is out of sight.
    pub(super) fn next_step(&self, direction: Direction) -> Option<Stamp> {
        if self.is_open {
            self.history.next_step(direction)
        } else {
            None
        }
    }

    /// Undoes or redoes one step. Returns the lesson at which undoing began, if unsaved work has
    /// been undone.
    pub(super) fn travel(&mut self, direction: Direction) -> Option<Lesson> {
        self.history.travel(direction, &mut self.lesson);
        self.typed_in = None;
        let furthest = self.history.furthest()?;
        self.has_dropped_work_of(furthest).then(|| furthest.clone())
    }

    /// Takes a new version as an undo step. Returns the one before, if unsaved work was dropped.
    fn revise(&mut self, lesson: Lesson, typed_in: Option<Id>) -> Option<Lesson> {
        let before = std::mem::replace(&mut self.lesson, lesson);
        let is_loss = typed_in.is_none() && self.has_dropped_work_of(&before);
        let lost = is_loss.then(|| before.clone());
        if typed_in.is_none() || typed_in != self.typed_in {
            self.history.record(before);
        }
        self.typed_in = typed_in;
        lost
    }

    fn is_unsaved(&self, lesson: &Lesson) -> bool {
        *lesson != Lesson::default() && *lesson != self.saved
    }

    fn has_dropped_work_of(&self, other: &Lesson) -> bool {
        self.is_unsaved(other) && loses_work(other, &self.lesson)
    }
}

/// Whether going from one version to another drops a step, a model, a table or any words.
fn loses_work(before: &Lesson, after: &Lesson) -> bool {
    let has_scene_of = |step: &Step| {
        after.steps.iter().any(|other| {
            other.scene.model == step.scene.model && other.scene.data == step.scene.data
        })
    };
    let remaining = words(after);
    let is_left = |text: &&str| text.is_empty() || remaining.contains(text);
    after.steps.len() < before.steps.len()
        || !before.steps.iter().all(has_scene_of)
        || !words(before).iter().all(is_left)
}

fn words(lesson: &Lesson) -> Vec<&str> {
    let mut texts = vec![&lesson.title];
    for step in &lesson.steps {
        texts.push(&step.text);
        if let Some(prediction) = &step.prediction {
            texts.extend([&prediction.question, &prediction.explanation]);
            texts.extend(&prediction.choices);
        }
        if let Some(goal) = &step.goal {
            texts.extend([&goal.text, &goal.hint, &goal.condition]);
        }
    }
    texts.into_iter().map(String::as_str).collect()
}

impl Document {
    pub(super) fn change_lesson_draft(&mut self, change: AuthorChange) {
        match change {
            AuthorChange::Open => self.open_lesson_draft(),
            AuthorChange::Close => self.lesson_draft.is_open = false,
            AuthorChange::Revise { lesson, typed_in } => self.revise_lesson_draft(lesson, typed_in),
            AuthorChange::AddStep(scene) => {
                let mut lesson = self.lesson_draft.lesson.clone();
                lesson.steps.push(Step {
                    text: scene.note.clone(),
                    scene: *scene,
                    ..Step::default()
                });
                self.revise_lesson_draft(lesson, None);
                self.lesson_draft.is_open = true;
            }
            AuthorChange::PutBackStep => {
                self.lesson_draft.travel(Direction::Back);
            }
            AuthorChange::StartAnother => {
                if let Some(earlier) = self.lesson_draft.begin(Lesson::default()) {
                    self.keep_lesson(earlier);
                    self.remark(format!(
                        "The lesson you had not saved is under {UNSAVED_LIST}."
                    ));
                }
            }
        }
    }

    /// Opens the lesson that is being played for changing, unless another is still unsaved.
    fn open_lesson_draft(&mut self) {
        let draft = &mut self.lesson_draft;
        if let Some(player) = &self.player
            && draft.unsaved().is_none()
            && draft.lesson != *player.attempt.lesson
        {
            draft.begin(Lesson::clone(&player.attempt.lesson));
            draft.saved = draft.lesson.clone();
        }
        draft.is_open = true;
    }

    fn revise_lesson_draft(&mut self, lesson: Lesson, typed_in: Option<Id>) {
        if let Some(lost) = self.lesson_draft.revise(lesson, typed_in) {
            self.keep_lesson(lost);
        }
    }
}
