//! Puts scenes together as a lesson.

use egui::{Button, ScrollArea, Ui};

use super::picker::Purpose;
use super::{App, widgets};
use crate::scene::Scene;
use crate::scene::lesson::{Ending, Goal, Lesson, Prediction, Step};

#[derive(Default)]
pub struct Author {
    pub lesson: Lesson,
    /// The lesson as it is in a file.
    pub saved: Lesson,
    is_open: bool,
}

impl Author {
    pub fn unsaved(&self) -> Option<&Lesson> {
        Some(&self.lesson).filter(|lesson| !lesson.steps.is_empty() && **lesson != self.saved)
    }
}

/// A box that switches an optional part of a step on or off.
fn optional<'a, T>(ui: &mut Ui, label: &str, part: &'a mut Option<T>, new: impl FnOnce() -> T) -> Option<&'a mut T> {
    if ui.checkbox(&mut part.is_some(), label).changed() {
        *part = part.is_none().then(new);
    }
    part.as_mut()
}

fn edit_step(ui: &mut Ui, step: &mut Step) {
    widgets::paragraph(ui, "What the student reads", &mut step.text);
    if let Some(prediction) = optional(ui, "Ask for a prediction", &mut step.prediction, || Prediction {
        choices: vec![String::new(); 2],
        answer: 1,
        ..Default::default()
    }) {
        widgets::line(ui, "Question", &mut prediction.question);
        for (choice, number) in prediction.choices.iter_mut().zip(1..) {
            ui.horizontal(|ui| {
                ui.radio_value(&mut prediction.answer, number, "right");
                widgets::line(ui, &format!("Choice {number}"), choice);
            });
        }
        prediction.choices.extend(ui.small_button("Add a choice").clicked().then(String::new));
        widgets::line(ui, "Explanation", &mut prediction.explanation);
    }
    if let Some(goal) =
        optional(ui, "Set a goal", &mut step.goal, || Goal { ending: Ending::Cycle, ..Default::default() })
    {
        widgets::line(ui, "Goal", &mut goal.text);
        widgets::line(ui, "Hint", &mut goal.hint);
        ui.horizontal_wrapped(|ui| {
            ui.label("Ends in");
            let endings = [
                (Ending::Equilibrium, "equilibrium"),
                (Ending::Cycle, "a cycle"),
                (Ending::Chaos, "chaos"),
                (Ending::Extinction, "extinction"),
                (Ending::Any, "anything"),
            ];
            endings.map(|(ending, name)| ui.selectable_value(&mut goal.ending, ending, name))
        });
        widgets::line(ui, "Condition on the final state, such as N > 50", &mut goal.condition);
    }
    let sliders = if step.scene.featured.is_empty() { "none".to_owned() } else { step.scene.featured.join(", ") };
    ui.weak(format!("Sliders: {sliders}"))
        .on_hover_text("Choose them in each slider's ⋯ menu, then press “Use the present scene”.");
}

impl App {
    pub(super) fn open_author(&mut self) {
        if let Some(player) = self.lesson.as_ref().filter(|_| self.author.lesson.steps.is_empty()) {
            (self.author.lesson, self.author.saved) = (player.lesson.clone(), player.lesson.clone());
        }
        self.author.is_open = true;
    }

    pub(super) fn add_step(&mut self, scene: Scene) {
        self.author.lesson.steps.push(Step { text: scene.note.clone(), scene, ..Default::default() });
        self.author.is_open = true;
    }

    pub(super) fn author_window(&mut self) {
        let (context, mut is_open) = (self.context.clone(), self.author.is_open);
        let window = egui::Window::new("Make a lesson")
            .open(&mut is_open)
            .default_width(430.0)
            .default_pos([context.content_rect().right() - 470.0, 50.0]);
        window.show(&context, |ui| {
            widgets::line(ui, "Title of the lesson", &mut self.author.lesson.title);
            ScrollArea::vertical().max_height(0.6 * context.content_rect().height()).show(ui, |ui| self.step_list(ui));
            ui.separator();
            ui.horizontal_wrapped(|ui| {
                if ui.button("Add the present scene").clicked() {
                    self.add_step(self.session.scene.clone());
                }
                if ui.button("Add from the shelf…").clicked() {
                    self.open_shelf();
                }
                let has_steps = !self.author.lesson.steps.is_empty();
                let [tries, saves] =
                    ["Try it", "Save the lesson…"].map(|name| ui.add_enabled(has_steps, Button::new(name)).clicked());
                let lesson = &self.author.lesson;
                let check = || {
                    lesson.check().and_then(|()| {
                        lesson.steps.iter().zip(1..).try_for_each(|(step, number)| {
                            step.check().map_err(|error| format!("Step {number}: {error}"))
                        })
                    })
                };
                match (tries || saves).then(check) {
                    Some(Err(error)) => self.complain(error),
                    Some(Ok(())) if tries => self.begin_lesson(self.author.lesson.clone()),
                    Some(Ok(())) => self.ask_for_path(Purpose::SaveLesson),
                    None => {}
                }
            });
        });
        self.author.is_open &= is_open;
    }

    fn step_list(&mut self, ui: &mut Ui) {
        let mut pressed = None;
        for (index, step) in self.author.lesson.steps.iter_mut().enumerate() {
            egui::CollapsingHeader::new(format!("{}. {}", index + 1, step.scene.title))
                .id_salt(index)
                .default_open(true)
                .show(ui, |ui| {
                    edit_step(ui, step);
                    ui.horizontal_wrapped(|ui| {
                        let names = ["Show its scene", "Use the present scene", "Move up", "Remove"];
                        pressed = names
                            .into_iter()
                            .filter(|name| ui.small_button(*name).clicked())
                            .last()
                            .map(|name| (index, name))
                            .or(pressed);
                    });
                });
        }
        let steps = &mut self.author.lesson.steps;
        match pressed {
            Some((index, "Show its scene")) => {
                let scene = steps[index].scene.clone();
                self.show_scene(scene);
            }
            Some((index, "Use the present scene")) => steps[index].scene = self.session.scene.clone(),
            Some((index, "Move up")) => steps.swap(index, index.saturating_sub(1)),
            Some((index, _)) => _ = steps.remove(index),
            None => {}
        }
    }
}
