//! The dock in which scenes are put together as a lesson.
//!
//! Its fields edit a copy of the document's lesson draft. `step_form` has those of one step.

mod step_form;

use egui::{Button, CollapsingHeader, Context, Event, Id, Label, RichText, Ui};

use crate::app::actions::{Actions, Command, PathAction, Purpose};
use crate::app::document::{AuthorChange, Change, Document, LessonChange};
use crate::app::state::State;
use crate::app::widgets;
use crate::scene::lesson::{Lesson, Step};
use crate::scene::{Scene, SceneError};

/// Why a lesson cannot yet be tried or saved. Steps are numbered from 1.
#[derive(Debug, thiserror::Error)]
enum Unfinished {
    #[error("Step {0}: {1}.")]
    InvalidStep(usize, Box<SceneError>),
    #[error("Step {0} needs a question, and words for each choice.")]
    BlankPrediction(usize),
    #[error("Step {0} needs words for its goal.")]
    BlankGoal(usize),
    #[error("The lesson needs a title.")]
    BlankTitle,
    #[error(transparent)]
    Invalid(#[from] SceneError),
}

enum LessonButton {
    AddPresentScene,
    AddFromShelf,
    Try,
    Save,
    StartAnother,
}

enum StepButton {
    ShowScene,
    UsePresentScene,
    MoveUp,
    Remove,
}

pub fn show(ui: &mut Ui, state: &State, actions: &mut Actions) {
    let document = &state.document;
    let draft = document.lesson_draft();
    if !draft.is_open {
        return;
    }

    let mut lesson = draft.lesson.clone();
    // What the buttons ask for must follow the revision, which would otherwise overwrite it.
    let mut pressed = Actions::default();
    let is_open = widgets::dock(ui, "Make a lesson", 330.0, |ui| {
        widgets::line(ui, "Title of the lesson", &mut lesson.title);
        let button = lesson_buttons(ui, !lesson.steps.is_empty());
        ui.separator();
        steps(ui, &mut lesson.steps, document.scene(), &mut pressed);
        // A click also ends the typing of a number, which the steps have only now taken.
        if let Some(button) = button {
            press(button, &lesson, document, &mut pressed);
        }
        if draft.has_just_lost_a_step() && ui.button("Put back the removed step").clicked() {
            pressed.push(AuthorChange::PutBackStep);
        }
    });

    if lesson != draft.lesson {
        let typed_in = field_being_typed_in(ui.ctx());
        actions.push(AuthorChange::Revise { lesson, typed_in });
    }
    if !is_open {
        actions.push(AuthorChange::Close);
    }
    actions.append(pressed);
}

fn lesson_buttons(ui: &mut Ui, has_steps: bool) -> Option<LessonButton> {
    let buttons = [
        (LessonButton::AddPresentScene, "Add the present scene", true),
        (LessonButton::AddFromShelf, "Add from the shelf…", true),
        (LessonButton::Try, "Try it", has_steps),
        (LessonButton::Save, "Save the lesson…", has_steps),
        (LessonButton::StartAnother, "Start another", has_steps),
    ];
    let mut pressed = None;
    ui.horizontal_wrapped(|ui| {
        for (button, name, is_enabled) in buttons {
            if ui.add_enabled(is_enabled, Button::new(name)).clicked() {
                pressed = Some(button);
            }
        }
    });
    pressed
}

fn press(button: LessonButton, lesson: &Lesson, document: &Document, actions: &mut Actions) {
    match button {
        LessonButton::AddPresentScene => {
            actions.push(AuthorChange::AddStep(Box::new(document.scene().clone())));
            if document.faulty_edit().is_some() {
                actions.remark(format!("The scene is added{}.", document.omission()));
            }
        }
        LessonButton::AddFromShelf => actions.push(Command::Shelf),
        LessonButton::Try => match check_finished(lesson) {
            Ok(()) => actions.push(LessonChange::Begin(lesson.clone())),
            Err(reason) => actions.remark(reason.to_string()),
        },
        LessonButton::Save => match check_finished(lesson) {
            Ok(()) => actions.push(PathAction::Ask(Purpose::SaveLesson(lesson.clone()))),
            Err(reason) => actions.remark(reason.to_string()),
        },
        LessonButton::StartAnother => actions.push(AuthorChange::StartAnother),
    }
}

fn steps(ui: &mut Ui, steps: &mut Vec<Step>, present: &Scene, actions: &mut Actions) {
    let mut pressed = None;
    for (index, step) in steps.iter_mut().enumerate() {
        let header = CollapsingHeader::new(format!("Step {}", index + 1)).default_open(true);
        header.show_unindented(ui, |ui| {
            if !step.scene.title.is_empty() {
                ui.add(Label::new(RichText::new(&step.scene.title).weak()).truncate());
            }
            step_form::show(ui, step);
            if let Some(button) = step_buttons(ui, index) {
                pressed = Some((index, button));
            }
        });
    }

    let Some((index, button)) = pressed else {
        return;
    };
    match button {
        StepButton::ShowScene => actions.push(Change::Show(Box::new(steps[index].scene.clone()))),
        StepButton::UsePresentScene => steps[index].scene = present.clone(),
        StepButton::MoveUp => steps.swap(index, index - 1),
        StepButton::Remove => {
            steps.remove(index);
            let undo = Command::Undo.keys(ui.ctx());
            actions.remark(format!("The step is removed. {undo} puts it back."));
        }
    }
}

fn step_buttons(ui: &mut Ui, index: usize) -> Option<StepButton> {
    let buttons = [
        (StepButton::ShowScene, "Show its scene", true),
        (StepButton::UsePresentScene, "Use the present scene", true),
        (StepButton::MoveUp, "Move up", index > 0),
        (StepButton::Remove, "Remove", true),
    ];
    let mut pressed = None;
    ui.horizontal_wrapped(|ui| {
        for (button, name, is_enabled) in buttons {
            if ui
                .add_enabled(is_enabled, Button::new(name).small())
                .clicked()
            {
                pressed = Some(button);
            }
        }
    });
    pressed
}

/// The text field that has had keys in this frame, if any.
fn field_being_typed_in(context: &Context) -> Option<Id> {
    let is_typing = |event: &Event| {
        matches!(
            event,
            Event::Text(_) | Event::Key { .. } | Event::Ime(_) | Event::Paste(_) | Event::Cut
        )
    };
    if context.text_edit_focused() && context.input(|input| input.events.iter().any(is_typing)) {
        context.memory(|memory| memory.focused())
    } else {
        None
    }
}

/// Beyond what a file must meet: nothing that a student is to read may be blank.
fn check_finished(lesson: &Lesson) -> Result<(), Unfinished> {
    let is_blank = |text: &String| text.trim().is_empty();
    for (step, number) in lesson.steps.iter().zip(1..) {
        if let Err(error) = step.check() {
            return Err(Unfinished::InvalidStep(number, Box::new(error)));
        }
        if let Some(prediction) = &step.prediction
            && (is_blank(&prediction.question) || prediction.choices.iter().any(is_blank))
        {
            return Err(Unfinished::BlankPrediction(number));
        }
        if let Some(goal) = &step.goal
            && is_blank(&goal.text)
        {
            return Err(Unfinished::BlankGoal(number));
        }
    }
    if is_blank(&lesson.title) {
        return Err(Unfinished::BlankTitle);
    }
    Ok(lesson.check()?)
}
