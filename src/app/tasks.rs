//! Work that must not hold up the window, such as reading a file or fitting.

use std::sync::mpsc::{Receiver, Sender, channel};

use super::App;
use crate::worker::{guarded, spawn_slow};

type Followup = Box<dyn FnOnce(&mut App) + Send>;

pub struct Tasks {
    sender: Sender<Followup>,
    receiver: Receiver<Followup>,
    pub running: usize,
}

impl Default for Tasks {
    fn default() -> Self {
        let (sender, receiver) = channel();
        Self { sender, receiver, running: 0 }
    }
}

impl App {
    /// Does `work` on another thread, and `then` in a later frame.
    pub(super) fn in_background<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let (sender, context) = (self.tasks.sender.clone(), self.context.clone());
        self.tasks.running += 1;
        spawn_slow("task", move || {
            let result = guarded(work);
            // The window may have closed meanwhile.
            let _ = sender.send(Box::new(move |app| match result {
                Ok(value) => then(app, value),
                Err(fault) => app.complain(fault),
            }));
            context.request_repaint();
        });
    }

    pub(super) fn finish_tasks(&mut self) {
        while let Ok(followup) = self.tasks.receiver.try_recv() {
            self.tasks.running -= 1;
            followup(self);
        }
    }
}
