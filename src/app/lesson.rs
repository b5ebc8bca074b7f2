//! Plays a lesson: its text, its predictions and its goals.

use egui::{Button, RichText, Ui};

use super::history::History;
use super::live::poses_same_problem;
use super::session::State;
use super::{App, theme, widgets};
use crate::figure::Ink;
use crate::scene::Scene;
use crate::scene::lesson::{Goal, Lesson, Step};
use crate::scene::storage::work::{Attempt, Progress};

pub struct Player {
    pub attempt: Attempt,
    /// Each step has its own undo history, so that undo never brings another step's scene under this one's text.
    histories: Vec<History<State>>,
    /// The history from before the lesson, which undo reaches again once the lesson is left.
    earlier: History<State>,
    /// The scene that was last held against the goal, and whether it met it.
    verdict: Option<(Scene, bool)>,
}

impl Player {
    fn new(attempt: Attempt, earlier: History<State>) -> Self {
        let histories = attempt
            .progress
            .iter()
            .map(|_| History::default())
            .collect();
        Self {
            attempt,
            histories,
            earlier,
            verdict: None,
        }
    }

    pub fn step(&self) -> &Step {
        &self.attempt.lesson.steps[self.attempt.step]
    }

    fn progress(&mut self) -> &mut Progress {
        &mut self.attempt.progress[self.attempt.step]
    }

    fn hides_outcome(&self) -> bool {
        self.step().prediction.is_some()
            && self.attempt.progress[self.attempt.step].answer.is_none()
    }
}

fn boxed(ui: &mut Ui, ink: Ink, content: impl FnOnce(&mut Ui)) {
    let colour = theme::ink(ui, ink);
    egui::Frame::new()
        .fill(colour.gamma_multiply(0.09))
        .stroke((1.0, colour.gamma_multiply(0.6)))
        .corner_radius(6)
        .inner_margin(8)
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            content(ui);
        });
}

impl App {
    pub(super) fn hides_outcome(&self) -> bool {
        self.lesson.as_ref().is_some_and(Player::hides_outcome)
    }

    pub(super) fn is_playing(&self, lesson: &Lesson) -> bool {
        self.lesson
            .as_ref()
            .is_some_and(|player| *player.attempt.lesson == *lesson)
    }

    pub(super) fn begin_lesson(&mut self, lesson: Lesson) {
        self.resume_lesson(Attempt::new(lesson), None);
    }

    /// `scene` is the present step's, as the student left it.
    pub(super) fn resume_lesson(&mut self, mut attempt: Attempt, scene: Option<Scene>) {
        self.put_away();
        if scene.is_some() {
            attempt.progress[attempt.step].scene = scene;
        }
        self.lesson = Some(Player::new(
            attempt,
            self.session.take_history_with_present(),
        ));
        self.enter_step();
    }

    /// Takes a new version of the lesson. The student keeps their place, and their work on steps that are as before.
    pub(super) fn revise_lesson(&mut self, lesson: Lesson) {
        if self.is_playing(&lesson) {
            return;
        }
        let mut revised = Attempt::new(lesson);
        if let Some(Player { attempt, .. }) = &self.lesson {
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

    /// The scene stays on show, and the answers go to the list of unsaved work.
    pub(super) fn leave_lesson(&mut self) {
        self.keep_work_on_show();
        if let Some(player) = self.lesson.take() {
            self.session.rejoin(player.earlier);
        }
    }

    /// Leaves no undo step but those within a lesson's step.
    pub(super) fn forget_history(&mut self) {
        match &mut self.lesson {
            Some(player) => player.earlier = History::default(),
            None => drop(self.session.take_history()),
        }
    }

    fn enter_step(&mut self) {
        let Some(player) = &mut self.lesson else {
            return;
        };
        let given = Scene {
            title: player.attempt.lesson.title.clone(),
            ..player.step().scene.clone()
        };
        let (changed, edit) = (
            player.progress().scene.take(),
            player.progress().edit.take(),
        );
        self.session.enter(
            given,
            changed,
            std::mem::take(&mut player.histories[player.attempt.step]),
        );
        player.verdict = None;
        self.saved.add_scene(None, &self.session.baseline);
        self.editor = None;
        if let Some(text) = edit {
            self.take_model_text(text);
        }
        self.note_new_scene();
    }

    /// Going forward first reveals an open prediction, so that a clicker alone can run a lesson.
    pub(super) fn turn_page(&mut self, is_forward: bool) {
        let edit = self.faulty_edit().map(str::to_owned);
        let Some(player) = &mut self.lesson else {
            return;
        };
        let (present, count) = (player.attempt.step, player.attempt.progress.len());
        let next = present.checked_add_signed(if is_forward { 1 } else { -1 });
        if is_forward && player.hides_outcome() {
            player.progress().answer = Some(0);
        } else if let Some(next) = next.filter(|&next| next < count) {
            self.session.sync();
            player.progress().scene = self.session.changed_scene();
            player.progress().edit = edit;
            player.histories[present] = self.session.take_history();
            player.attempt.step = next;
            self.enter_step();
        }
    }

    /// Whether the scene on show meets the step's goal; `None` while its orbit is still being followed.
    fn judge_goal(&mut self) -> Option<bool> {
        let player = self.lesson.as_mut()?;
        let (goal, scene) = (player.step().goal.as_ref()?, &self.session.scene);
        if let Some(picture) = self.live.picture_of(&self.session) {
            match &picture.destiny {
                Some(destiny) => {
                    player.verdict =
                        Some((scene.clone(), goal.is_met(&self.session.problem, destiny)))
                }
                None if picture.is_complete => player.verdict = Some((scene.clone(), false)),
                None => {}
            }
        }
        let (judged, is_met) = player.verdict.as_ref()?;
        poses_same_problem(judged, scene).then_some(*is_met)
    }

    pub(super) fn lesson_card(&mut self, ui: &mut Ui) {
        let verdict = self.judge_goal();
        let Some(Player { attempt, .. }) = &mut self.lesson else {
            return;
        };
        let (index, count) = (attempt.step, attempt.lesson.steps.len());
        let (step, progress) = (&attempt.lesson.steps[index], &mut attempt.progress[index]);
        let (is_open, is_last) = (
            step.prediction.is_some() && progress.answer.is_none(),
            index + 1 == count,
        );
        let (_, (is_closed, goes_on, goes_back)) = egui::Sides::new().show(
            ui,
            |ui| widgets::heading(ui, &format!("Step {} of {count}", index + 1)),
            |ui| {
                let is_closed = widgets::icon(ui, true, "✕", "Leave the lesson").clicked();
                (
                    is_closed,
                    ui.button(if is_open {
                        "Reveal"
                    } else if is_last {
                        "More lessons"
                    } else {
                        "Next"
                    })
                    .clicked(),
                    ui.add_enabled(index > 0, Button::new("Back")).clicked(),
                )
            },
        );
        ui.label(RichText::new(&attempt.lesson.title).font(theme::bold(14.5)));
        ui.label(RichText::new(&step.text).line_height(Some(18.0)));
        if let Some(prediction) = &step.prediction {
            boxed(ui, Ink::Series(0), |ui| {
                ui.label(RichText::new(&prediction.question).font(theme::bold(12.5)));
                let Some(answer) = progress.answer else {
                    let choices = prediction.choices.iter().map(|choice| {
                        ui.add(
                            Button::new(choice)
                                .wrap()
                                .min_size(egui::vec2(ui.available_width(), 0.0)),
                        )
                        .clicked()
                    });
                    progress.answer = choices
                        .zip(1..)
                        .filter(|(is_clicked, _)| *is_clicked)
                        .map(|(_, number)| number)
                        .last();
                    return;
                };
                let verdict = if answer == prediction.answer {
                    "✓ Yes"
                } else if answer == 0 {
                    "Answer"
                } else {
                    "✗ The answer is"
                };
                ui.label(format!(
                    "{verdict}: {}",
                    prediction.choices[prediction.answer - 1]
                ));
                ui.label(RichText::new(&prediction.explanation).size(12.0).weak());
            });
        }
        if let Some(goal) = step
            .goal
            .as_ref()
            .filter(|_| step.prediction.is_none() || progress.answer.is_some())
        {
            goal_box(ui, goal, verdict == Some(true), progress);
        }
        if is_closed {
            self.leave_lesson();
            self.documents.forget_file();
        } else if goes_on && is_last && !is_open {
            self.open_gallery();
        } else if goes_on || goes_back {
            self.turn_page(goes_on);
        }
    }
}

fn goal_box(ui: &mut Ui, goal: &Goal, is_met: bool, progress: &mut Progress) {
    boxed(
        ui,
        if is_met {
            Ink::Series(2)
        } else {
            Ink::Series(1)
        },
        |ui| {
            ui.label(
                RichText::new(if is_met { "✓ Goal met" } else { "○ Goal" }).font(theme::bold(12.5)),
            );
            ui.label(&goal.text);
            if progress.shows_hint {
                ui.label(RichText::new(&goal.hint).size(12.0).weak());
            } else if !goal.hint.is_empty() {
                progress.shows_hint = ui.small_button("Hint").clicked();
            }
        },
    );
}
