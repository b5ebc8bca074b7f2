//! The card of the lesson being played: a step's text, its prediction and its goal.

use egui::{Button, Frame, RichText, Sides, Ui, vec2};

use crate::app::actions::{Actions, Command};
use crate::app::document::{Direction, LessonChange, Player};
use crate::app::state::{State, poses_same_problem};
use crate::app::widgets::{self, theme};
use crate::figure::Ink;
use crate::scene::Scene;
use crate::scene::lesson::{Goal, Prediction};

#[derive(Default)]
pub struct LessonCard {
    /// The last scene that met the goal, unless a later one has been seen to miss it.
    solution: Option<Scene>,
}

impl LessonCard {
    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let Some(player) = state.document.player() else {
            return;
        };
        let step = player.step();
        header(ui, player, actions);
        ui.label(RichText::new(&player.attempt.lesson.title).font(theme::bold(14.5)));
        ui.label(RichText::new(&step.text).line_height(Some(18.0)));

        if let Some(prediction) = &step.prediction {
            boxed(ui, Ink::Series(0), |ui| {
                ui.label(RichText::new(&prediction.question).font(theme::bold(12.5)));
                match player.progress().answer {
                    Some(answer) => show_answer(ui, prediction, answer),
                    None => show_choices(ui, prediction, actions),
                }
            });
        }
        if let Some(goal) = &step.goal {
            let is_met = self.is_met(goal, state);
            if !player.awaits_prediction() {
                show_goal(ui, goal, is_met, player.progress().shows_hint, actions);
            }
        }
    }

    /// False while the orbit of the scene on show is still being followed.
    fn is_met(&mut self, goal: &Goal, state: &State) -> bool {
        let scene = state.document.scene();
        if let Some(picture) = state.live.picture_of(scene) {
            if let Some(verdict) = &picture.verdict {
                let is_met = goal.is_met(state.document.problem(), verdict);
                self.solution = is_met.then(|| scene.clone());
            } else if picture.is_complete {
                self.solution = None;
            }
        }
        self.solution
            .as_ref()
            .is_some_and(|solution| poses_same_problem(solution, scene))
    }
}

fn header(ui: &mut Ui, player: &Player, actions: &mut Actions) {
    let number = player.attempt.step + 1;
    let count = player.attempt.lesson.steps.len();
    let is_over = number == count && !player.awaits_prediction();
    let onward = if is_over {
        "More lessons"
    } else if player.awaits_prediction() {
        "Reveal"
    } else {
        "Next"
    };

    let title = |ui: &mut Ui| widgets::heading(ui, &format!("Step {number} of {count}"));
    Sides::new().show(ui, title, |ui| {
        if widgets::icon(ui, true, "✕", "Leave the lesson").clicked() {
            actions.push(LessonChange::Leave);
        }
        if ui.button(onward).clicked() {
            if is_over {
                actions.push(Command::Gallery);
            } else {
                actions.push(LessonChange::TurnPage(Direction::Forward));
            }
        }
        if ui.add_enabled(number > 1, Button::new("Back")).clicked() {
            actions.push(LessonChange::TurnPage(Direction::Back));
        }
    });
}

fn show_choices(ui: &mut Ui, prediction: &Prediction, actions: &mut Actions) {
    for (choice, number) in prediction.choices.iter().zip(1..) {
        let button = Button::new(choice)
            .wrap()
            .min_size(vec2(ui.available_width(), 0.0));
        if ui.add(button).clicked() {
            actions.push(LessonChange::Answer(number));
        }
    }
}

fn show_answer(ui: &mut Ui, prediction: &Prediction, answer: usize) {
    let verdict = if answer == prediction.answer {
        "✓ Yes"
    } else if answer == Player::REVEALED {
        "Answer"
    } else {
        "✗ The answer is"
    };
    let right = &prediction.choices[prediction.answer - 1];
    ui.label(format!("{verdict}: {right}"));
    ui.label(RichText::new(&prediction.explanation).size(12.0).weak());
}

fn show_goal(ui: &mut Ui, goal: &Goal, is_met: bool, shows_hint: bool, actions: &mut Actions) {
    let (title, ink) = if is_met {
        ("✓ Goal met", Ink::Series(2))
    } else {
        ("○ Goal", Ink::Series(1))
    };
    boxed(ui, ink, |ui| {
        ui.label(RichText::new(title).font(theme::bold(12.5)));
        ui.label(&goal.text);
        if shows_hint {
            ui.label(RichText::new(&goal.hint).size(12.0).weak());
        } else if !goal.hint.is_empty() && ui.small_button("Hint").clicked() {
            actions.push(LessonChange::ShowHint);
        }
    });
}

fn boxed(ui: &mut Ui, ink: Ink, content: impl FnOnce(&mut Ui)) {
    let colour = theme::ink(ui, ink);
    let frame = Frame::new()
        .fill(colour.gamma_multiply(0.09))
        .stroke((1.0, colour.gamma_multiply(0.6)))
        .corner_radius(6)
        .inner_margin(8);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        content(ui);
    });
}
