//! Slow work, one thread for each slot. The newest request wins, and the last result stays until there is another.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::watchdog::Watchdog;
use super::{guarded, lock, spawn_slow};
use crate::figure::{Answer, Job, Jobs, Reporter, Shared};
use crate::solve::{Cancel, Cause, Outcome};

/// Overtaken work gets this long to show a first stage, so that a drag keeps showing something.
const GRACE: Duration = Duration::from_millis(120);

#[derive(Default)]
struct Slot {
    wanted: Option<u64>,
    waiting: Option<(u64, Job)>,
    running: Option<(Cancel, Instant)>,
    /// The key of the latest result, the result, and the share done unless it is final.
    latest: Option<(u64, Outcome<Shared>, Option<f32>)>,
    is_closed: bool,
    is_abandoned: bool,
}

#[derive(Default)]
struct Desk {
    slot: Mutex<Slot>,
    bell: Condvar,
}

/// Ends its thread when dropped.
struct Assistant {
    desk: Arc<Desk>,
    is_used: bool,
}

impl Drop for Assistant {
    fn drop(&mut self) {
        let mut slot = lock(&self.desk.slot);
        slot.is_closed = true;
        slot.running.iter().for_each(|(cancel, _)| cancel.now());
        self.desk.bell.notify_one();
    }
}

pub struct Threads {
    assistants: RefCell<HashMap<u64, Assistant>>,
    wake: Arc<dyn Fn() + Send + Sync>,
    watchdog: Arc<Watchdog>,
}

impl Threads {
    pub fn new(watchdog: Arc<Watchdog>, wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            assistants: RefCell::default(),
            wake: Arc::new(wake),
            watchdog,
        }
    }
}

impl Jobs for Threads {
    fn ask(&self, slot: u64, key: u64, job: Job) -> Answer {
        let mut assistants = self.assistants.borrow_mut();
        let is_hung = |assistant: &Assistant| {
            let mut slot = lock(&assistant.desk.slot);
            slot.is_abandoned = slot
                .running
                .as_ref()
                .is_some_and(|(cancel, _)| self.watchdog.abandons(cancel));
            slot.is_abandoned
        };
        if assistants.get(&slot).is_some_and(is_hung) {
            assistants.remove(&slot);
        }
        let assistant = assistants.entry(slot).or_insert_with(|| {
            let desk = Arc::new(Desk::default());
            let (own, wake, watchdog) = (desk.clone(), self.wake.clone(), self.watchdog.clone());
            spawn_slow("slow figure", move || {
                assist(&own, &*wake);
                if lock(&own.slot).is_abandoned {
                    watchdog.returned();
                }
            });
            Assistant {
                desk,
                is_used: true,
            }
        });
        assistant.is_used = true;
        let mut slot = lock(&assistant.desk.slot);
        if slot.wanted.replace(key) != Some(key) {
            slot.running
                .iter()
                .for_each(|(cancel, began)| cancel.at(*began + GRACE));
            slot.waiting = Some((key, job));
            assistant.desk.bell.notify_one();
        }
        match &slot.latest {
            Some((known, result, progress)) if *known == key => Answer {
                result: Some(result.clone()),
                is_stale: false,
                progress: *progress,
            },
            earlier => Answer {
                result: earlier.as_ref().map(|(_, result, _)| result.clone()),
                is_stale: earlier.is_some(),
                progress: Some(0.0),
            },
        }
    }

    fn retire(&self) {
        self.assistants
            .borrow_mut()
            .retain(|_, assistant| std::mem::take(&mut assistant.is_used));
    }
}

fn assist(desk: &Desk, wake: &(dyn Fn() + Sync)) {
    loop {
        let mut slot = desk
            .bell
            .wait_while(lock(&desk.slot), |slot| {
                slot.waiting.is_none() && !slot.is_closed
            })
            .unwrap_or_else(PoisonError::into_inner);
        let is_closed = slot.is_closed;
        let Some((key, job)) = slot.waiting.take().filter(|_| !is_closed) else {
            return;
        };
        let cancel = Cancel::default();
        slot.running = Some((cancel.clone(), Instant::now()));
        drop(slot);
        let report = |result: Outcome<Shared>, progress: Option<f32>| {
            lock(&desk.slot).latest = Some((key, result, progress));
            wake();
        };
        let result = guarded(|| {
            job(&Reporter {
                cancel: cancel.clone(),
                publish: &|stage, share| report(Ok(stage), Some(share)),
            })
        });
        lock(&desk.slot).running = None;
        match result.unwrap_or_else(|fault| Err(fault.into())) {
            // Work that was cut short may have returned only a part of its result.
            _ if cancel.is_due() => {}
            Err(failure) if failure.cause == Cause::Cancelled => {}
            result => report(result, None),
        }
    }
}
