//! The thread that keeps work on disk, so that it comes back after a kill.
//!
//! Its jobs are carried out in turn, and none passes one that has failed. So the autosave of a
//! piece of work is never overwritten before that work is in the list of unsaved work.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use crate::scene::storage::work::Work;
use crate::scene::storage::{self, Entry, OwnFile, Storage, StorageError};
use crate::worker::{self, Panic, lock};

/// Changes within this time are written together.
const DELAY: Duration = Duration::from_millis(500);
const RETRY: Duration = Duration::from_secs(3);
/// A large table takes a while to write, so the thread rests this many times as long as it has
/// worked.
const REST: u32 = 4;

#[derive(Clone, Debug, thiserror::Error)]
pub enum AutosaveError {
    #[error(transparent)]
    Storage(#[from] StorageError),
    #[error(transparent)]
    Panic(#[from] Panic),
}

enum Job {
    /// Writes this window's own file.
    Autosave(Work),
    /// Adds to the list of unsaved work, with the time of the last change.
    Keep(Work, SystemTime),
    /// Takes off that list.
    Forget(Work),
    Delete(Vec<PathBuf>),
    /// Moves the autosaves of closed windows to the list.
    Collect,
}

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    error: Option<AutosaveError>,
    is_closed: bool,
}

struct Shared {
    storage: Storage,
    queue: Mutex<Queue>,
    condvar: Condvar,
    /// Held while jobs are carried out. `None` once the window has closed.
    own_file: Mutex<Option<OwnFile>>,
}

impl Shared {
    fn carry_out(&self, job: &Job, own_file: &mut OwnFile) -> Result<(), AutosaveError> {
        match job {
            Job::Autosave(work) => own_file.write(work)?,
            Job::Keep(work, changed) => self.storage.keep(work, *changed)?,
            Job::Forget(work) => storage::delete(&[self.storage.path_for(work)]),
            Job::Delete(paths) => storage::delete(paths),
            // What cannot be moved stays where it is, and is listed from there.
            Job::Collect => self.storage.collect_from_closed_windows().unwrap_or(()),
        }
        Ok(())
    }

    /// Carries out the jobs given so far.
    fn flush(&self) -> Result<(), AutosaveError> {
        let mut own_file = lock(&self.own_file);
        let Some(own_file) = own_file.as_mut() else {
            return Ok(());
        };
        let count = lock(&self.queue).jobs.len();
        for _ in 0..count {
            let Some(job) = lock(&self.queue).jobs.pop_front() else {
                break;
            };
            let outcome = worker::catch_panic(|| self.carry_out(&job, own_file));
            if let Err(error) = outcome.unwrap_or_else(|panic| Err(panic.into())) {
                let mut queue = lock(&self.queue);
                let is_outdated = matches!(
                    (&job, queue.jobs.front()),
                    (Job::Autosave(_), Some(Job::Autosave(_)))
                );
                if !is_outdated {
                    queue.jobs.push_front(job);
                }
                queue.error = Some(error.clone());
                return Err(error);
            }
        }
        lock(&self.queue).error = None;
        Ok(())
    }

    fn unwritten(&self) -> Vec<Work> {
        let mut unwritten = Vec::new();
        for job in &lock(&self.queue).jobs {
            if let Job::Keep(work, _) = job {
                unwritten.push(work.clone());
            }
        }
        unwritten
    }

    fn serve(&self, notify: impl Fn()) {
        let mut pause = DELAY;
        let mut has_failed = false;
        loop {
            let is_idle = |queue: &mut Queue| queue.jobs.is_empty() && !queue.is_closed;
            let queue = self
                .condvar
                .wait_while(lock(&self.queue), is_idle)
                .unwrap_or_else(PoisonError::into_inner);
            let (queue, _) = self
                .condvar
                .wait_timeout_while(queue, pause, |queue| !queue.is_closed)
                .unwrap_or_else(PoisonError::into_inner);
            if queue.is_closed {
                return;
            }
            drop(queue);

            let began = Instant::now();
            let fails = self.flush().is_err();
            pause = (REST * began.elapsed()).max(if fails { RETRY } else { DELAY });
            if fails != has_failed {
                notify();
            }
            has_failed = fails;
        }
    }
}

pub struct Autosave {
    shared: Arc<Shared>,
    /// What the thread was last given.
    latest: Work,
}

impl Autosave {
    /// `notify` is called when writing begins to fail, and when it works again.
    pub fn new(storage: &Storage, notify: impl Fn() + Send + 'static) -> Self {
        let shared = Arc::new(Shared {
            storage: storage.clone(),
            queue: Mutex::default(),
            condvar: Condvar::new(),
            own_file: Mutex::new(Some(OwnFile::new(storage))),
        });
        let own = shared.clone();
        worker::spawn("autosave", move || own.serve(notify));
        Self {
            shared,
            latest: Work::default(),
        }
    }

    fn enqueue(&self, job: Job) {
        let mut queue = lock(&self.shared.queue);
        if let (Job::Autosave(_), Some(Job::Autosave(_))) = (&job, queue.jobs.back()) {
            queue.jobs.pop_back();
        }
        queue.jobs.push_back(job);
        self.shared.condvar.notify_one();
    }

    /// Takes the work in hand, and writes it soon if it has changed.
    pub fn update(&mut self, work: Work) {
        if let (Some(latest), Some(scene)) = (&mut self.latest.scene, &work.scene) {
            // Playback is not an edit.
            latest.moment = scene.moment;
        }
        if work != self.latest {
            self.latest = work.clone();
            self.enqueue(Job::Autosave(work));
        }
    }

    /// Writes the work in hand and all that waits, and returns when that is done.
    pub fn write_now(&mut self, work: Work) -> Result<(), AutosaveError> {
        self.latest = work.clone();
        self.enqueue(Job::Autosave(work));
        self.shared.flush()
    }

    /// Adds to the list of unsaved work.
    pub fn keep(&self, work: Work) {
        self.enqueue(Job::Keep(work, SystemTime::now()));
    }

    /// Takes work that has been saved off the list, even if it has not been written there yet.
    pub fn forget(&self, saved: Work) {
        for part in saved.unsaved_parts() {
            lock(&self.shared.queue)
                .jobs
                .retain(|job| !matches!(job, Job::Keep(work, _) if *work == part));
            self.enqueue(Job::Forget(part));
        }
    }

    /// Takes the work in hand, and deletes the files that it came from once it is written.
    pub fn take_over(&mut self, work: Work, spent_files: Vec<PathBuf>) {
        self.update(work);
        self.enqueue(Job::Delete(spent_files));
        self.enqueue(Job::Collect);
    }

    /// Why writing fails, if it does.
    pub fn error(&self) -> Option<AutosaveError> {
        lock(&self.shared.queue).error.clone()
    }

    /// Whether any unsaved work is in memory alone.
    pub fn holds_unwritten_work(&self) -> bool {
        let has_unsaved_parts = !self.latest.clone().unsaved_parts().is_empty();
        !self.shared.unwritten().is_empty() || (has_unsaved_parts && self.error().is_some())
    }

    /// A job that reads the list of unsaved work.
    pub fn listing(&self, in_hand: Work) -> impl FnOnce() -> Vec<Entry> + Send + use<> {
        self.enqueue(Job::Collect);
        let shared = self.shared.clone();
        move || {
            // After a failure the list is made from what waits in memory. The error is shown
            // anyway.
            let _ = shared.flush();
            let own_file = lock(&shared.own_file);
            let path = own_file
                .as_ref()
                .map(|file| file.path().to_owned())
                .unwrap_or_default();
            let unwritten = shared.unwritten();
            drop(own_file);
            shared.storage.unsaved(&path, in_hand, unwritten)
        }
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        let _writing = lock(&self.shared.own_file);
        lock(&self.shared.queue).jobs.is_empty()
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        lock(&self.shared.queue).is_closed = true;
        self.shared.condvar.notify_one();
        *lock(&self.shared.own_file) = None;
    }
}
