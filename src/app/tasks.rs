//! Work that must not hold up the window, such as reading a file or fitting.

use std::sync::mpsc::{Receiver, Sender, channel};

use super::App;
use crate::worker::{guarded, spawn, spawn_slow};

type Followup = Box<dyn FnOnce(&mut App) + Send>;

pub struct Tasks {
    sender: Sender<Followup>,
    receiver: Receiver<Followup>,
    /// To the one thread that writes, so that files are written in the order of asking.
    writer: Sender<Box<dyn FnOnce() + Send>>,
    pub running: usize,
    /// How many of those that are running write.
    pub writing: usize,
}

impl Default for Tasks {
    fn default() -> Self {
        let (sender, receiver) = channel();
        let (writer, jobs) = channel::<Box<dyn FnOnce() + Send>>();
        spawn("writer", move || jobs.into_iter().for_each(|job| job()));
        Self {
            sender,
            receiver,
            writer,
            running: 0,
            writing: 0,
        }
    }
}

impl App {
    /// Does `work` on another thread, and `then` in a later frame.
    pub(super) fn in_background<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        spawn_slow("task", self.job(work, then, false));
    }

    /// As [`App::in_background`], for brief work that the user waits for. It does not yield to slow figures.
    pub(super) fn promptly<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        spawn("task", self.job(work, then, false));
    }

    /// As [`App::in_background`], for work on files that must follow every write asked for so far.
    pub(super) fn in_turn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let job = self.job(work, then, true);
        self.tasks
            .writer
            .send(job)
            .expect("the writer lasts as long as the window");
    }

    fn job<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
        is_write: bool,
    ) -> Box<dyn FnOnce() + Send> {
        let (sender, context) = (self.tasks.sender.clone(), self.context.clone());
        self.tasks.running += 1;
        self.tasks.writing += usize::from(is_write);
        Box::new(move || {
            let result = guarded(work);
            // The window may have closed meanwhile.
            let _ = sender.send(Box::new(move |app| {
                app.tasks.writing -= usize::from(is_write);
                match result {
                    Ok(value) => then(app, value),
                    Err(fault) => app.complain(fault),
                }
            }));
            context.request_repaint();
        })
    }

    pub(super) fn finish_tasks(&mut self) {
        while let Ok(followup) = self.tasks.receiver.try_recv() {
            self.tasks.running -= 1;
            followup(self);
        }
    }
}
