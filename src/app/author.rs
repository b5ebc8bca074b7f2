//! Puts scenes together as a lesson.

use egui::{Button, RichText, Ui};

use super::picker::Purpose;
use super::{App, widgets};
use crate::scene::Scene;
use crate::scene::lesson::{Ending, Goal, Lesson, Prediction, Step};

#[derive(Default)]
pub struct Author {
    pub lesson: Lesson,
    /// The lesson as it is in a file.
    pub saved: Lesson,
    /// Steps that can be put back, each with its place.
    removed: Vec<(usize, Step)>,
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
        ui.label(RichText::new("The choices, with the right one marked:").small().weak());
        let (mut dropped, has_spare) = (None, prediction.choices.len() > 2);
        for (choice, number) in prediction.choices.iter_mut().zip(1..) {
            ui.horizontal(|ui| {
                let mark = ui.radio_value(&mut prediction.answer, number, "");
                widgets::named(mark, egui::Role::RadioButton, &format!("Choice {number} is right"));
                ui.scope(|ui| {
                    ui.set_max_width((ui.available_width() - widgets::ICON_WIDTH - 10.0).max(20.0));
                    widgets::line(ui, &format!("Choice {number}"), choice);
                });
                if widgets::icon(ui, has_spare, "✕", &format!("Remove choice {number}")).clicked() {
                    dropped = Some(number);
                }
            });
        }
        if let Some(number) = dropped {
            prediction.choices.remove(number - 1);
            prediction.answer = (prediction.answer - usize::from(prediction.answer >= number)).max(1);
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
        widgets::line(ui, "Condition at the end, such as N > 50", &mut goal.condition);
        for (name, bounds) in [("Period", &mut goal.period), ("Amplitude", &mut goal.amplitude)] {
            ui.horizontal(|ui| {
                if let Some((low, high)) = optional(ui, &format!("{name} within"), bounds, || (0.0, 100.0)) {
                    widgets::number(ui, &format!("Least {name}"), low, |low| low < *high);
                    widgets::number(ui, &format!("Greatest {name}"), high, |high| high > *low);
                }
            });
        }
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

    pub(super) fn author_dock(&mut self, ui: &mut Ui) {
        if !self.author.is_open {
            return;
        }
        let is_open = widgets::dock(ui, "Make a lesson", 330.0, |ui| {
            widgets::line(ui, "Title of the lesson", &mut self.author.lesson.title);
            ui.horizontal_wrapped(|ui| self.lesson_buttons(ui));
            ui.separator();
            self.step_list(ui);
        });
        self.author.is_open &= is_open;
    }

    fn lesson_buttons(&mut self, ui: &mut Ui) {
        if ui.button("Add the present scene").clicked() {
            self.add_step(self.session.scene.clone());
        }
        if ui.button("Add from the shelf…").clicked() {
            self.open_shelf();
        }
        let has_steps = !self.author.lesson.steps.is_empty();
        let [tries, saves] =
            ["Try it", "Save the lesson…"].map(|name| ui.add_enabled(has_steps, Button::new(name)).clicked());
        match (tries || saves).then(|| check_finished(&self.author.lesson)) {
            Some(Err(error)) => self.tell(error),
            Some(Ok(())) if tries => self.begin_lesson(self.author.lesson.clone()),
            Some(Ok(())) => self.ask_for_path(Purpose::SaveLesson),
            None => {}
        }
    }

    fn step_list(&mut self, ui: &mut Ui) {
        let Author { lesson: Lesson { steps, .. }, removed, .. } = &mut self.author;
        let (mut shown, mut raised, mut dropped) = (None, None, None);
        for (index, step) in steps.iter_mut().enumerate() {
            let header = egui::CollapsingHeader::new(format!("Step {}", index + 1)).default_open(true);
            header.show_unindented(ui, |ui| {
                ui.add(egui::Label::new(RichText::new(&step.scene.title).weak()).truncate());
                edit_step(ui, step);
                ui.horizontal_wrapped(|ui| {
                    let mut button = |is_enabled, name| ui.add_enabled(is_enabled, Button::new(name).small()).clicked();
                    shown = button(true, "Show its scene").then(|| step.scene.clone()).or(shown.take());
                    if button(true, "Use the present scene") {
                        step.scene = self.session.scene.clone();
                    }
                    raised = button(index > 0, "Move up").then_some(index).or(raised);
                    dropped = button(true, "Remove").then_some(index).or(dropped);
                });
            });
        }
        raised.into_iter().for_each(|index| steps.swap(index, index - 1));
        removed.extend(dropped.map(|index| (index, steps.remove(index))));
        if !removed.is_empty() && ui.button("Put back the removed step").clicked() {
            removed.pop().into_iter().for_each(|(index, step)| steps.insert(index.min(steps.len()), step));
        }
        shown.into_iter().for_each(|scene| self.show_scene(scene));
    }
}

/// Beyond what a file must meet: nothing that a student is to read may be blank.
fn check_finished(lesson: &Lesson) -> Result<(), String> {
    let is_blank = |text: &String| text.trim().is_empty();
    for (step, number) in lesson.steps.iter().zip(1..) {
        step.check().map_err(|error| format!("Step {number}: {error}."))?;
        if step.prediction.iter().any(|asked| is_blank(&asked.question) || asked.choices.iter().any(is_blank)) {
            return Err(format!("Step {number} needs a question, and words for each choice."));
        } else if step.goal.iter().any(|goal| is_blank(&goal.text)) {
            return Err(format!("Step {number} needs words for its goal."));
        }
    }
    if is_blank(&lesson.title) { Err("The lesson needs a title.".to_owned()) } else { lesson.check() }
}
