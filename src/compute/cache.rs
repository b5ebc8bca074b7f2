//! Answers requests, and keeps each result for as long as every picture asks for it.
//!
//! This is the one place where a request becomes a key, and where a result loses and regains its
//! type.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::jobs::{Answer, Job, Jobs, Key, Reporter};
use super::request::{Progress, Request, SlowRequest};
use super::result::{AnyResult, Latest, Shared};
use crate::solve::Cancel;

struct Entry {
    result: AnyResult,
    /// Whether the picture in hand has asked for it.
    is_used: bool,
}

#[derive(Default)]
pub struct Cache {
    entries: RefCell<HashMap<Key, Entry>>,
    /// Without these, slow work is done on the spot and kept like quick work.
    jobs: Option<Box<dyn Jobs>>,
    /// Where each slow request of the picture in hand runs.
    slots: RefCell<HashMap<Key, Key>>,
    /// The picture in hand has asked for slow work that is not finished.
    is_waiting: Cell<bool>,
}

impl Cache {
    pub fn with_jobs(jobs: Box<dyn Jobs>) -> Self {
        Self {
            jobs: Some(jobs),
            ..Self::default()
        }
    }

    pub fn quick<R: Request>(&self, request: &R, cancel: &Cancel) -> Shared<R::Output> {
        self.find_or_compute(key_of::<R>(request), cancel, || request.compute(cancel))
    }

    /// Requests of different owners never replace each other. Equal ones in one picture are run once.
    pub fn slow<R: SlowRequest>(
        &self,
        owner: impl Hash,
        request: R,
        cancel: &Cancel,
    ) -> Latest<R::Output> {
        let key = key_of::<R>(&request);
        let own_slot = key_of::<R>((owner, request.subject()));
        let slot = *self.slots.borrow_mut().entry(key).or_insert(own_slot);
        let answer = self.ask(slot, key, job_for(request), cancel);

        let mut latest = Latest {
            is_stale: answer.is_stale,
            progress: answer.progress,
            ..Latest::NONE
        };
        match answer.result {
            Some(Ok(result)) => latest.value = result.downcast(),
            Some(Err(error)) if !answer.is_stale => latest.fault = Some(error),
            Some(Err(_)) | None => {}
        }
        latest
    }

    /// Makes an input of a value that is too large to hash for each picture. It keeps its serial
    /// number while each picture brings an equal one. An owner has room for one value of a type.
    pub fn intern<T: PartialEq + Any + Send + Sync>(
        &self,
        owner: impl Hash,
        value: &Arc<T>,
    ) -> Shared<T> {
        let key = key_of::<T>(owner);
        let mut shared = Shared::<T>::new(value.clone());
        if let Some(known) = self.find::<T>(key)
            && *known == **value
        {
            shared.serial = known.serial;
        }
        self.insert(key, shared.clone().into_any());
        shared
    }

    /// Whether the picture in hand has asked for slow work that is not finished.
    pub fn is_waiting(&self) -> bool {
        self.is_waiting.get()
    }

    /// Drops the results and ends the work that the picture in hand has not asked for.
    pub fn end_picture(&mut self) {
        let entries = self.entries.get_mut();
        entries.retain(|_, entry| std::mem::take(&mut entry.is_used));
        if let Some(jobs) = &self.jobs {
            jobs.retire();
        }
        self.slots.get_mut().clear();
        self.is_waiting.set(false);
    }

    fn ask(&self, slot: Key, key: Key, job: Job, cancel: &Cancel) -> Answer {
        let Some(jobs) = &self.jobs else {
            return self.run_on_the_spot(key, job, cancel);
        };
        let answer = jobs.ask(slot, key, job);
        if answer.progress.is_some() {
            self.is_waiting.set(true);
        }
        answer
    }

    fn run_on_the_spot(&self, key: Key, job: Job, cancel: &Cancel) -> Answer {
        let reporter = Reporter {
            cancel: cancel.clone(),
            publish: &|_, _| {},
        };
        let result = self.find_or_compute(key, cancel, || job(&reporter));
        Answer {
            result: Some(Result::clone(&result)),
            ..Answer::default()
        }
    }

    fn find_or_compute<T: Any + Send + Sync>(
        &self,
        key: Key,
        cancel: &Cancel,
        compute: impl FnOnce() -> T,
    ) -> Shared<T> {
        if let Some(known) = self.find(key) {
            return known;
        }
        let result = Shared::<T>::new(compute());
        // Work that was cut short may have returned only a part of its result.
        if !cancel.is_due() {
            self.insert(key, result.clone().into_any());
        }
        result
    }

    fn find<T: Any + Send + Sync>(&self, key: Key) -> Option<Shared<T>> {
        let mut entries = self.entries.borrow_mut();
        let entry = entries.get_mut(&key)?;
        entry.is_used = true;
        entry.result.clone().downcast()
    }

    fn insert(&self, key: Key, result: AnyResult) {
        let entry = Entry {
            result,
            is_used: true,
        };
        self.entries.borrow_mut().insert(key, entry);
    }
}

/// The type is part of the key, since requests of two types may have the same fields.
fn key_of<R: 'static>(fields: impl Hash) -> Key {
    let mut hasher = DefaultHasher::new();
    (TypeId::of::<R>(), fields).hash(&mut hasher);
    hasher.finish()
}

fn job_for<R: SlowRequest>(request: R) -> Job {
    let to_any = |output: R::Output| Shared::<R::Output>::new(output).into_any();
    Box::new(move |reporter| {
        let progress = Progress {
            cancel: &reporter.cancel,
            publish: &|stage, share| (reporter.publish)(to_any(stage), share),
        };
        request.run(&progress).map(to_any)
    })
}
