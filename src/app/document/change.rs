//! All that a panel can ask of the document.

use egui::Id;

use super::{ComparisonChange, Direction, Edit};
use crate::scene::lesson::Lesson;
use crate::scene::{Appearance, Data, Scene};

pub enum Change {
    Edit(Edit),
    /// Gives the view at this index another appearance. More typing in the same field joins the
    /// same undo step, however long the pauses.
    Restyle {
        view: usize,
        appearance: Box<Appearance>,
        typed_in: Option<Id>,
    },
    /// Joins the last change to the next in one undo step, if that comes soon.
    ContinueStep,
    /// Undo or redo.
    Travel(Direction),
    /// Shows a preset, or another scene that is safe where it came from.
    Show(Box<Scene>),
    /// Shows a scene that may be nowhere else, and so counts as unsaved.
    Replace(Box<Scene>),
    /// Shows a template with the editor open.
    NewModel(Box<Scene>),
    /// Takes another table or none. An unsaved scene with the earlier one is kept.
    SetData(Option<Data>),
    Comparison(ComparisonChange),
    Draft(DraftChange),
    Lesson(LessonChange),
    Author(AuthorChange),
}

/// A change to the model's text in the editor.
pub enum DraftChange {
    OpenOrClose,
    /// The whole text after a keystroke.
    Type(String),
    Revert,
}

/// A student's move in a lesson.
pub enum LessonChange {
    Begin(Lesson),
    TurnPage(Direction),
    /// The number of a prediction's choice, from 1.
    Answer(usize),
    ShowHint,
    Leave,
}

/// A change to the lesson being written.
pub enum AuthorChange {
    Open,
    Close,
    /// The whole lesson after a change. More typing in the same field joins the same undo step.
    Revise {
        lesson: Lesson,
        typed_in: Option<Id>,
    },
    AddStep(Box<Scene>),
    PutBackStep,
    StartAnother,
}
