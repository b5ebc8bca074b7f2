//! The thread that keeps work on disk, so that it comes back after a kill.
//!
//! Its orders are carried out in turn, and none passes one that has failed. So the autosave of a piece of work is
//! never overwritten before that work is in the list of unsaved work.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use crate::scene::storage::work::Work;
use crate::scene::storage::{self, Entry, OwnFile, Storage};
use crate::worker::{self, lock};

/// Changes within this time are written together.
const DELAY: Duration = Duration::from_millis(500);
const RETRY: Duration = Duration::from_secs(3);
/// A large table takes a while to write, so the thread rests this many times as long as it has worked.
const REST: u32 = 4;

enum Order {
    Autosave(Work),
    Keep(Work, SystemTime),
    Forget(Work),
    Delete(Vec<PathBuf>),
    Collect,
}

#[derive(Default)]
struct Queue {
    orders: VecDeque<Order>,
    fault: Option<String>,
    is_closed: bool,
}

struct Shared {
    storage: Storage,
    queue: Mutex<Queue>,
    condvar: Condvar,
    /// Held while orders are carried out. `None` once the window has closed.
    own_file: Mutex<Option<OwnFile>>,
}

impl Shared {
    fn carry_out(&self, order: &Order, own_file: &mut OwnFile) -> Result<(), String> {
        match order {
            Order::Autosave(work) => own_file.write(work)?,
            Order::Keep(work, changed) => self.storage.keep(work, *changed)?,
            Order::Forget(work) => storage::delete(&[self.storage.path_for(work)]),
            Order::Delete(paths) => storage::delete(paths),
            // What cannot be moved stays where it is, and is listed from there.
            Order::Collect => self.storage.collect_from_closed_windows().unwrap_or(()),
        }
        Ok(())
    }

    /// Carries out the orders given so far.
    fn flush(&self) -> Result<(), String> {
        let mut own_file = lock(&self.own_file);
        let Some(own_file) = own_file.as_mut() else {
            return Ok(());
        };
        let count = lock(&self.queue).orders.len();
        for _ in 0..count {
            let Some(order) = lock(&self.queue).orders.pop_front() else {
                break;
            };
            if let Err(fault) = worker::guarded(|| self.carry_out(&order, own_file)).flatten() {
                let mut queue = lock(&self.queue);
                let is_outdated = matches!(
                    (&order, queue.orders.front()),
                    (Order::Autosave(_), Some(Order::Autosave(_)))
                );
                if !is_outdated {
                    queue.orders.push_front(order);
                }
                queue.fault = Some(fault.clone());
                return Err(fault);
            }
        }
        lock(&self.queue).fault = None;
        Ok(())
    }

    fn unwritten(&self) -> Vec<Work> {
        let kept = |order: &Order| {
            if let Order::Keep(work, _) = order {
                Some(work.clone())
            } else {
                None
            }
        };
        lock(&self.queue).orders.iter().filter_map(kept).collect()
    }

    fn serve(&self, notify: impl Fn()) {
        let (mut pause, mut has_failed) = (DELAY, false);
        loop {
            let is_idle = |queue: &mut Queue| queue.orders.is_empty() && !queue.is_closed;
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

    fn order(&self, order: Order) {
        let mut queue = lock(&self.shared.queue);
        if let (Order::Autosave(_), Some(Order::Autosave(_))) = (&order, queue.orders.back()) {
            queue.orders.pop_back();
        }
        queue.orders.push_back(order);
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
            self.order(Order::Autosave(work));
        }
    }

    /// Writes the work in hand and all that waits, and returns when that is done.
    pub fn write_now(&mut self, work: Work) -> Result<(), String> {
        self.latest = work.clone();
        self.order(Order::Autosave(work));
        self.shared.flush()
    }

    /// Adds to the list of unsaved work.
    pub fn keep(&self, work: Work) {
        self.order(Order::Keep(work, SystemTime::now()));
    }

    /// Takes work that has been saved off the list, even if it has not been written there yet.
    pub fn forget(&self, saved: Work) {
        for part in saved.unsaved_parts() {
            lock(&self.shared.queue)
                .orders
                .retain(|order| !matches!(order, Order::Keep(work, _) if *work == part));
            self.order(Order::Forget(part));
        }
    }

    /// Takes the work in hand, and deletes the files that it came from once it is written.
    pub fn take_over(&mut self, work: Work, spent_files: Vec<PathBuf>) {
        self.update(work);
        self.order(Order::Delete(spent_files));
        self.order(Order::Collect);
    }

    /// Why writing fails, if it does.
    pub fn fault(&self) -> Option<String> {
        lock(&self.shared.queue).fault.clone()
    }

    /// Whether any unsaved work is in memory alone.
    pub fn holds_unwritten_work(&self) -> bool {
        let has_unsaved_parts = !self.latest.clone().unsaved_parts().is_empty();
        !self.shared.unwritten().is_empty() || (has_unsaved_parts && self.fault().is_some())
    }

    /// A job that reads the list of unsaved work.
    pub fn listing(&self, in_hand: Work) -> impl FnOnce() -> Vec<Entry> + Send + use<> {
        self.order(Order::Collect);
        let shared = self.shared.clone();
        move || {
            // After a failure the list is made from what waits in memory, and the fault is shown anyway.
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
        lock(&self.shared.queue).orders.is_empty()
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        lock(&self.shared.queue).is_closed = true;
        self.shared.condvar.notify_one();
        *lock(&self.shared.own_file) = None;
    }
}
