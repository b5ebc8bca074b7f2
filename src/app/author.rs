//! Puts scenes together as a lesson.

use egui::{Button, Id, RichText, Ui};

use super::history::{Direction, History, Stamp};
use super::picker::Purpose;
use super::work::LIST;
use super::{App, step_form, widgets};
use crate::scene::Scene;
use crate::scene::lesson::{Lesson, Step};

#[derive(Default)]
pub struct Author {
    pub lesson: Lesson,
    /// The lesson as it is in a file.
    pub saved: Lesson,
    /// The lesson after the last change that the history has seen.
    committed: Lesson,
    history: History<Lesson>,
    /// The field in which that change was typed. More typing there joins the same undo step.
    typed_in: Option<Id>,
    is_open: bool,
}

enum Request {
    AddPresentScene,
    OpenShelf,
    Try,
    Save,
    StartAnother,
    PutBack,
    Show(Box<Scene>),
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

impl Author {
    fn is_unsaved(&self, lesson: &Lesson) -> bool {
        *lesson != Lesson::default() && *lesson != self.saved
    }

    pub fn unsaved(&self) -> Option<&Lesson> {
        self.is_unsaved(&self.lesson).then_some(&self.lesson)
    }

    /// Begins on another lesson. Returns the one before, if that is unsaved.
    pub fn take_draft(&mut self, lesson: Lesson) -> Option<Lesson> {
        let earlier = self.unsaved().cloned();
        *self = Self {
            committed: lesson.clone(),
            lesson,
            is_open: true,
            ..Self::default()
        };
        earlier
    }

    pub fn add_step(&mut self, scene: Scene) {
        self.lesson.steps.push(Step {
            text: scene.note.clone(),
            scene,
            ..Default::default()
        });
        self.is_open = true;
    }

    /// Makes an undo step of any change. Returns the lesson as it was, if the change dropped unsaved work.
    fn commit(&mut self, typed_in: Option<Id>) -> Option<Lesson> {
        if self.lesson == self.committed {
            return None;
        }
        let before = std::mem::replace(&mut self.committed, self.lesson.clone());
        let is_loss =
            typed_in.is_none() && self.is_unsaved(&before) && loses_work(&before, &self.lesson);
        let lost = is_loss.then(|| before.clone());
        if typed_in.is_none() || typed_in != self.typed_in {
            self.history.record(before);
        }
        self.typed_in = typed_in;
        lost
    }

    /// Undo leaves the lesson alone while it is out of sight.
    pub fn next_step(&self, direction: Direction) -> Option<Stamp> {
        if self.is_open {
            self.history.next_step(direction)
        } else {
            None
        }
    }

    /// Undoes or redoes one step. Returns the lesson at which undoing began, if unsaved work has been undone.
    pub fn travel(&mut self, direction: Direction) -> Option<Lesson> {
        self.history.travel(direction, &mut self.lesson);
        self.committed = self.lesson.clone();
        self.typed_in = None;
        let furthest = self.history.furthest()?;
        (self.is_unsaved(furthest) && loses_work(furthest, &self.lesson)).then(|| furthest.clone())
    }

    fn show(&mut self, ui: &mut Ui, present: &Scene) -> Option<Request> {
        let mut request = None;
        self.is_open = widgets::dock(ui, "Make a lesson", 330.0, |ui| {
            widgets::line(ui, "Title of the lesson", &mut self.lesson.title);
            let of_buttons = ui.horizontal_wrapped(|ui| self.buttons(ui)).inner;
            ui.separator();
            request = self.steps(ui, present).or(of_buttons);
        });
        request
    }

    fn buttons(&self, ui: &mut Ui) -> Option<Request> {
        let has_steps = !self.lesson.steps.is_empty();
        let buttons = [
            ("Add the present scene", true, Request::AddPresentScene),
            ("Add from the shelf…", true, Request::OpenShelf),
            ("Try it", has_steps, Request::Try),
            ("Save the lesson…", has_steps, Request::Save),
            ("Start another", has_steps, Request::StartAnother),
        ];
        let mut chosen = None;
        for (name, is_enabled, request) in buttons {
            if ui.add_enabled(is_enabled, Button::new(name)).clicked() {
                chosen = Some(request);
            }
        }
        chosen
    }

    fn steps(&mut self, ui: &mut Ui, present: &Scene) -> Option<Request> {
        let steps = &mut self.lesson.steps;
        let (mut request, mut raised, mut dropped) = (None, None, None);
        for (index, step) in steps.iter_mut().enumerate() {
            let header =
                egui::CollapsingHeader::new(format!("Step {}", index + 1)).default_open(true);
            header.show_unindented(ui, |ui| {
                if !step.scene.title.is_empty() {
                    ui.add(egui::Label::new(RichText::new(&step.scene.title).weak()).truncate());
                }
                step_form::show(ui, step);
                ui.horizontal_wrapped(|ui| {
                    let mut button = |is_enabled, name| {
                        ui.add_enabled(is_enabled, Button::new(name).small())
                            .clicked()
                    };
                    if button(true, "Show its scene") {
                        request = Some(Request::Show(Box::new(step.scene.clone())));
                    }
                    if button(true, "Use the present scene") {
                        step.scene = present.clone();
                    }
                    if button(index > 0, "Move up") {
                        raised = Some(index);
                    }
                    if button(true, "Remove") {
                        dropped = Some(index);
                    }
                });
            });
        }
        if let Some(index) = raised {
            steps.swap(index, index - 1);
        }
        if let Some(index) = dropped {
            steps.remove(index);
        }
        let has_just_removed = self
            .history
            .previous()
            .is_some_and(|before| before.steps.len() > steps.len());
        if has_just_removed && ui.button("Put back the removed step").clicked() {
            request = Some(Request::PutBack);
        }
        request
    }
}

impl App {
    /// Opens the lesson that is being played for changing, unless another is still unsaved.
    pub(super) fn open_author(&mut self) {
        if let Some(player) = &self.lesson
            && self.author.unsaved().is_none()
            && self.author.lesson != *player.attempt.lesson
        {
            self.author
                .take_draft(Lesson::clone(&player.attempt.lesson));
            self.author.saved = self.author.lesson.clone();
        }
        self.author.is_open = true;
    }

    pub(super) fn author_dock(&mut self, ui: &mut Ui) {
        if !self.author.is_open {
            return;
        }
        let steps = self.author.lesson.steps.len();
        let request = self.author.show(ui, &self.session.scene);
        if self.author.lesson.steps.len() < steps {
            self.tell(format!(
                "The step is removed. {} puts it back.",
                super::Action::Undo.keys(ui.ctx())
            ));
        }
        if let Some(request) = request {
            self.grant(request);
        }
        if let Some(before) = self.author.commit(field_being_typed_in(ui.ctx())) {
            self.keep_lesson(before);
        }
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::AddPresentScene => {
                self.author.add_step(self.session.scene.clone());
                if self.faulty_edit().is_some() {
                    self.tell(format!("The scene is added{}.", self.omission()));
                }
            }
            Request::OpenShelf => self.open_shelf(),
            Request::Show(scene) => self.show_scene(*scene),
            Request::PutBack => drop(self.author.travel(Direction::Back)),
            Request::StartAnother => {
                if let Some(earlier) = self.author.take_draft(Lesson::default()) {
                    self.keep_lesson(earlier);
                    self.tell(format!("The lesson you had not saved is under {LIST}."));
                }
            }
            Request::Try | Request::Save => {
                let lesson = self.author.lesson.clone();
                match check_finished(&lesson) {
                    Err(error) => self.tell(error),
                    Ok(()) if matches!(request, Request::Try) => self.begin_lesson(lesson),
                    Ok(()) => self.ask_for_path(Purpose::SaveLesson(lesson)),
                }
            }
        }
    }
}

/// The text field that has had keys in this frame, if any.
fn field_being_typed_in(context: &egui::Context) -> Option<Id> {
    use egui::Event::{Cut, Ime, Key, Paste, Text};
    let is_typing =
        |event: &egui::Event| matches!(event, Text(_) | Key { .. } | Ime(_) | Paste(_) | Cut);
    if context.text_edit_focused() && context.input(|input| input.events.iter().any(is_typing)) {
        context.memory(|memory| memory.focused())
    } else {
        None
    }
}

/// Beyond what a file must meet: nothing that a student is to read may be blank.
fn check_finished(lesson: &Lesson) -> Result<(), String> {
    let is_blank = |text: &String| text.trim().is_empty();
    for (step, number) in lesson.steps.iter().zip(1..) {
        step.check()
            .map_err(|error| format!("Step {number}: {error}."))?;
        if step
            .prediction
            .iter()
            .any(|asked| is_blank(&asked.question) || asked.choices.iter().any(is_blank))
        {
            return Err(format!(
                "Step {number} needs a question, and words for each choice."
            ));
        } else if step.goal.iter().any(|goal| is_blank(&goal.text)) {
            return Err(format!("Step {number} needs words for its goal."));
        }
    }
    if is_blank(&lesson.title) {
        Err("The lesson needs a title.".to_owned())
    } else {
        lesson.check()
    }
}
