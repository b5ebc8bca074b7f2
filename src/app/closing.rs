//! Holds the window open while closing it would lose something.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use egui::ViewportCommand;

use super::App;
use super::question::{Question, Reply};

impl App {
    pub(super) fn is_writing(&self) -> bool {
        self.tasks.writing > 0 || !self.exports.is_empty() || self.shelf.has_unwritten_edits()
    }

    fn obstacle_to_closing(&mut self) -> Option<Question> {
        let written = self.autosave.write_now(self.work());
        match written {
            Err(fault) if self.autosave.holds_unwritten_work() => Some(Question::NotKept(fault)),
            _ => self.is_writing().then_some(Question::StillWriting),
        }
    }

    pub(super) fn guard_closing(&mut self) {
        if self
            .context
            .input(|input| input.viewport().close_requested())
            && !self.closes_regardless
        {
            self.question = self.obstacle_to_closing();
            if self.question.is_some() {
                self.context.send_viewport_cmd(ViewportCommand::CancelClose);
                self.context
                    .send_viewport_cmd(ViewportCommand::Minimized(false));
            }
        } else if self.question == Some(Question::StillWriting) && !self.is_writing() {
            self.question = None;
            self.context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    pub(super) fn question_dialog(&mut self) {
        let Some(reply) = self
            .question
            .as_ref()
            .and_then(|question| question.show(&self.context))
        else {
            return;
        };
        self.question = None;
        match reply {
            Reply::SaveText => self.save_model(),
            Reply::SaveSceneWithoutEdit { asks_for_path } => self.save_scene(asks_for_path),
            Reply::ShowUnsaved => self.open_unsaved(),
            Reply::Quit => {
                self.closes_regardless = true;
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
            Reply::Cancel => {}
        }
    }

    pub(super) fn saving_on_panic(&mut self, act: impl FnOnce(&mut Self)) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| act(self))) {
            self.autosave_at_exit();
            resume_unwind(panic);
        }
    }

    /// The last chance to write, when the window closes or fails.
    pub(super) fn autosave_at_exit(&mut self) {
        if let Err(error) = self.autosave.write_now(self.work()) {
            eprintln!("warning: {error}");
        }
    }
}
