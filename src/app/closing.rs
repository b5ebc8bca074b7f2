//! Holds the window open while closing it would lose something.

use egui::{Context, ViewportCommand};

use super::actions::Question;
use super::dialogs::QuestionDialog;
use super::document::Document;

#[derive(Default)]
pub struct Closing {
    /// The user has chosen to quit in spite of a question.
    is_forced: bool,
}

impl Closing {
    pub fn force(&mut self, context: &Context) {
        self.is_forced = true;
        context.send_viewport_cmd(ViewportCommand::Close);
    }

    /// Answers a request to close, or closes a window that was only waiting for its files.
    pub fn guard(
        &self,
        context: &Context,
        document: &mut Document,
        is_writing: bool,
        dialog: &mut QuestionDialog,
    ) {
        let is_requested = context.input(|input| input.viewport().close_requested());
        if is_requested && !self.is_forced {
            dialog.question = obstacle(document, is_writing);
            if dialog.question.is_some() {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
                context.send_viewport_cmd(ViewportCommand::Minimized(false));
            }
        } else if !is_writing && dialog.stop_waiting_to_close() {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}

fn obstacle(document: &mut Document, is_writing: bool) -> Option<Question> {
    if let Err(error) = document.autosave_now()
        && document.holds_unwritten_work()
    {
        return Some(Question::NotKept(error));
    }
    is_writing.then_some(Question::StillWriting)
}
