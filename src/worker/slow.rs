//! Slow work, on one thread for each slot. The newest job wins, and the last result stays until
//! there is another.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::threads::{catch_panic, lock, spawn_slow};
use super::watchdog::Watchdog;
use crate::compute::{Answer, AnyResult, Job, JobError, Jobs, Key, Reporter};
use crate::solve::Cancel;

/// Overtaken work gets this long to show a first stage, so that a drag keeps showing something.
const GRACE: Duration = Duration::from_millis(120);

pub struct SlowThreads {
    threads: RefCell<HashMap<Key, SlotThread>>,
    /// Called whenever a job has more to show.
    wake: Arc<dyn Fn() + Send + Sync>,
    watchdog: Arc<Watchdog>,
}

/// The handle on a slot's thread, which ends when this is dropped.
struct SlotThread {
    slot: Arc<Slot>,
    /// Whether the picture in hand has asked for it.
    is_used: bool,
}

#[derive(Default)]
struct Slot {
    state: Mutex<State>,
    /// Notified when a job is waiting or the slot is closed.
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The key that was asked for last.
    wanted: Option<Key>,
    waiting: Option<(Key, Job)>,
    /// The job in hand, with the time at which it was begun.
    running: Option<(Cancel, Instant)>,
    latest: Option<Report>,
    is_closed: bool,
    is_abandoned: bool,
}

/// A stage or the result of a job.
struct Report {
    key: Key,
    result: Result<AnyResult, JobError>,
    /// The share done, unless it is final.
    progress: Option<f32>,
}

impl SlowThreads {
    pub fn new(watchdog: Arc<Watchdog>, wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            threads: RefCell::default(),
            wake: Arc::new(wake),
            watchdog,
        }
    }

    fn start_thread(&self) -> SlotThread {
        let thread = SlotThread {
            slot: Arc::default(),
            is_used: true,
        };
        let slot = thread.slot.clone();
        let wake = self.wake.clone();
        let watchdog = self.watchdog.clone();
        spawn_slow("slow figure", move || {
            while let Some((key, job, cancel)) = slot.next_job() {
                slot.run(key, job, &cancel, &*wake);
            }
            if lock(&slot.state).is_abandoned {
                watchdog.returned();
            }
        });
        thread
    }
}

impl Jobs for SlowThreads {
    fn ask(&self, slot: Key, key: Key, job: Job) -> Answer {
        let mut threads = self.threads.borrow_mut();
        if let Some(thread) = threads.get(&slot)
            && thread.slot.abandon_if_hung(&self.watchdog)
        {
            threads.remove(&slot);
        }

        let thread = threads.entry(slot).or_insert_with(|| self.start_thread());
        thread.is_used = true;
        thread.slot.ask(key, job)
    }

    fn retire(&self) {
        let mut threads = self.threads.borrow_mut();
        threads.retain(|_, thread| std::mem::take(&mut thread.is_used));
    }
}

impl Drop for SlotThread {
    fn drop(&mut self) {
        let mut state = lock(&self.slot.state);
        state.is_closed = true;
        if let Some((cancel, _)) = &state.running {
            cancel.now();
        }
        self.slot.changed.notify_one();
    }
}

impl Slot {
    fn ask(&self, key: Key, job: Job) -> Answer {
        let mut state = lock(&self.state);
        if state.wanted != Some(key) {
            state.wanted = Some(key);
            state.waiting = Some((key, job));
            if let Some((cancel, began)) = &state.running {
                cancel.at(*began + GRACE);
            }
            self.changed.notify_one();
        }

        let Some(report) = &state.latest else {
            return Answer {
                progress: Some(0.0),
                ..Answer::default()
            };
        };
        let is_stale = report.key != key;
        Answer {
            result: Some(report.result.clone()),
            is_stale,
            progress: if is_stale { Some(0.0) } else { report.progress },
        }
    }

    /// True if the caller is to start another thread.
    fn abandon_if_hung(&self, watchdog: &Watchdog) -> bool {
        let mut state = lock(&self.state);
        if let Some((cancel, _)) = &state.running
            && watchdog.abandons(cancel)
        {
            state.is_abandoned = true;
        }
        state.is_abandoned
    }

    /// Waits for a job. `None` once the slot is closed.
    fn next_job(&self) -> Option<(Key, Job, Cancel)> {
        let is_idle = |state: &mut State| state.waiting.is_none() && !state.is_closed;
        let mut state = self
            .changed
            .wait_while(lock(&self.state), is_idle)
            .unwrap_or_else(PoisonError::into_inner);
        if state.is_closed {
            return None;
        }

        let (key, job) = state.waiting.take()?;
        let cancel = Cancel::default();
        state.running = Some((cancel.clone(), Instant::now()));
        Some((key, job, cancel))
    }

    fn run(&self, key: Key, job: Job, cancel: &Cancel, wake: &(dyn Fn() + Sync)) {
        let report = |result, progress| {
            lock(&self.state).latest = Some(Report {
                key,
                result,
                progress,
            });
            wake();
        };
        let reporter = Reporter {
            cancel: cancel.clone(),
            publish: &|stage, share| report(Ok(stage), Some(share)),
        };
        let result = catch_panic(|| job(&reporter)).unwrap_or_else(|panic| Err(panic.into()));
        lock(&self.state).running = None;

        // Work that was cut short may have returned only a part of its result.
        let was_cut_short = cancel.is_due() || result.as_ref().is_err_and(JobError::is_cancelled);
        if !was_cut_short {
            report(result, None);
        }
    }
}
