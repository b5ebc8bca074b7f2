//! Plays a lesson: its text, its predictions and its goals.

use egui::{Button, RichText, Ui};

use super::{App, theme, widgets};
use crate::figure::Ink;
use crate::scene::lesson::{Goal, Lesson, Step};

#[derive(Clone, Copy, Default)]
struct Progress {
    /// Counted from 1; 0 if the prediction was skipped.
    answer: Option<usize>,
    shows_hint: bool,
    is_met: bool,
}

pub struct Player {
    pub lesson: Lesson,
    pub index: usize,
    progress: Vec<Progress>,
}

impl Player {
    pub fn new(lesson: Lesson) -> Self {
        Self { progress: vec![Progress::default(); lesson.steps.len()], lesson, index: 0 }
    }

    /// `None` if the lesson has no such step.
    pub fn at(lesson: Lesson, index: usize) -> Option<Self> {
        (index < lesson.steps.len()).then(|| Self { index, ..Self::new(lesson) })
    }

    fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    pub fn hides_outcome(&self) -> bool {
        self.step().prediction.is_some() && self.progress[self.index].answer.is_none()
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
    pub(super) fn begin_lesson(&mut self, lesson: Lesson) {
        self.show_step(Player::new(lesson));
    }

    pub(super) fn show_step(&mut self, player: Player) {
        let mut scene = player.step().scene.clone();
        scene.title.clone_from(&player.lesson.title);
        self.show_scene(scene);
        (self.lesson, self.editor) = (Some(player), None);
    }

    /// Going forward first reveals an open prediction, so that a clicker alone can run a lesson.
    pub(super) fn turn_page(&mut self, is_forward: bool) {
        let Some(player) = &mut self.lesson else { return };
        if is_forward && player.hides_outcome() {
            player.progress[player.index].answer = Some(0);
        } else if let Some(index) = player
            .index
            .checked_add_signed(if is_forward { 1 } else { -1 })
            .filter(|&index| index < player.lesson.steps.len())
        {
            player.index = index;
            self.lesson.take().into_iter().for_each(|player| self.show_step(player));
        }
    }

    pub(super) fn lesson_card(&mut self, ui: &mut Ui) {
        let Some(player) = &mut self.lesson else { return };
        let (index, count) = (player.index, player.lesson.steps.len());
        let (step, progress) = (&player.lesson.steps[index], &mut player.progress[index]);
        let (is_open, is_last) = (step.prediction.is_some() && progress.answer.is_none(), index + 1 == count);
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
        ui.label(RichText::new(&player.lesson.title).font(theme::bold(14.5)));
        ui.label(RichText::new(&step.text).line_height(Some(18.0)));
        if let Some(prediction) = &step.prediction {
            boxed(ui, Ink::Series(0), |ui| {
                ui.label(RichText::new(&prediction.question).font(theme::bold(12.5)));
                let Some(answer) = progress.answer else {
                    let choices = prediction.choices.iter().map(|choice| {
                        ui.add(Button::new(choice).wrap().min_size(egui::vec2(ui.available_width(), 0.0))).clicked()
                    });
                    progress.answer =
                        choices.zip(1..).filter(|(is_clicked, _)| *is_clicked).map(|(_, number)| number).last();
                    return;
                };
                let verdict = if answer == prediction.answer {
                    "✓ Yes"
                } else if answer == 0 {
                    "Answer"
                } else {
                    "✗ The answer is"
                };
                ui.label(format!("{verdict}: {}", prediction.choices[prediction.answer - 1]));
                ui.label(RichText::new(&prediction.explanation).size(12.0).weak());
            });
        }
        if let Some(goal) = step.goal.as_ref().filter(|_| step.prediction.is_none() || progress.answer.is_some()) {
            if let Some(destiny) =
                self.live.picture.destiny.as_ref().filter(|_| self.live.is_current() && self.live.is_of_this_model())
            {
                progress.is_met = goal.is_met(&self.session.problem, destiny);
            }
            goal_box(ui, goal, progress);
        }
        if is_closed {
            self.lesson = None;
        } else if goes_on && is_last && !is_open {
            self.open_gallery();
        } else if goes_on || goes_back {
            self.turn_page(goes_on);
        }
    }
}

fn goal_box(ui: &mut Ui, goal: &Goal, progress: &mut Progress) {
    boxed(ui, if progress.is_met { Ink::Series(2) } else { Ink::Series(1) }, |ui| {
        ui.label(RichText::new(if progress.is_met { "✓ Goal met" } else { "○ Goal" }).font(theme::bold(12.5)));
        ui.label(&goal.text);
        if progress.shows_hint {
            ui.label(RichText::new(&goal.hint).size(12.0).weak());
        } else if !goal.hint.is_empty() {
            progress.shows_hint = ui.small_button("Hint").clicked();
        }
    });
}
