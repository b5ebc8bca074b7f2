//! Work that must not hold up the window, such as reading a file or fitting.
//!
//! A task cannot reach the window. It returns a message, which a later frame receives.

use std::sync::mpsc::{Receiver, Sender, channel};

use egui::Context;

use crate::worker::{Panic, catch_panic, spawn, spawn_slow};

type Job = Box<dyn FnOnce() + Send>;

struct Finished<Message> {
    outcome: Result<Message, Panic>,
    is_write: bool,
}

pub struct Tasks<Message> {
    context: Context,
    sender: Sender<Finished<Message>>,
    receiver: Receiver<Finished<Message>>,
    /// To the one thread that writes, so that files are written in the order of asking.
    writer: Sender<Job>,
    running: usize,
    /// How many of those that are running write.
    writing: usize,
}

impl<Message: Send + 'static> Tasks<Message> {
    pub fn new(context: &Context) -> Self {
        let (sender, receiver) = channel();
        let (writer, jobs) = channel::<Job>();
        spawn("writer", move || {
            for job in jobs {
                job();
            }
        });
        Self {
            context: context.clone(),
            sender,
            receiver,
            writer,
            running: 0,
            writing: 0,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.running == 0
    }

    pub fn is_writing(&self) -> bool {
        self.writing > 0
    }

    /// Does `work` on another thread, at a low priority.
    pub fn in_background(&mut self, work: impl FnOnce() -> Message + Send + 'static) {
        spawn_slow("task", self.job(Box::new(work), false));
    }

    /// For brief work that the user waits for. It does not yield to slow figures.
    pub fn promptly(&mut self, work: impl FnOnce() -> Message + Send + 'static) {
        spawn("task", self.job(Box::new(work), false));
    }

    /// For work on files that must follow every write asked for so far.
    pub fn in_turn(&mut self, work: impl FnOnce() -> Message + Send + 'static) {
        let job = self.job(Box::new(work), true);
        self.writer
            .send(job)
            .expect("the writer lasts as long as the window");
    }

    /// The outcome of a task that has finished, if any has.
    pub fn receive(&mut self) -> Option<Result<Message, Panic>> {
        let finished = self.receiver.try_recv().ok()?;
        self.running -= 1;
        self.writing -= usize::from(finished.is_write);
        Some(finished.outcome)
    }

    fn job(&mut self, work: Box<dyn FnOnce() -> Message + Send>, is_write: bool) -> Job {
        self.running += 1;
        self.writing += usize::from(is_write);

        let sender = self.sender.clone();
        let context = self.context.clone();
        Box::new(move || {
            let outcome = catch_panic(work);
            // The window may have closed meanwhile.
            let _ = sender.send(Finished { outcome, is_write });
            context.request_repaint();
        })
    }
}
