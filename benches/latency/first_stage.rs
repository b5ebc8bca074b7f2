//! A stand-in for the window's worker that times each piece of slow work up to its first stage.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::OnceLock;
use std::time::Instant;

use canard::internals::{Answer, Cancel, Job, Jobs, Key, Reporter};

use crate::milliseconds;

/// Runs each slot's job once, and then keeps giving that answer.
#[derive(Default)]
pub struct FirstStage {
    /// By slot, with the key that was answered.
    answers: RefCell<HashMap<Key, (Key, Answer)>>,
    /// In ms, one for each slot.
    pub waits: Rc<RefCell<Vec<f64>>>,
}

impl FirstStage {
    fn run(&self, job: Job) -> Answer {
        let began = Instant::now();
        let cancel = Cancel::default();
        let first = OnceLock::new();
        let publish = |stage, _share| {
            first.get_or_init(|| (stage, began.elapsed()));
            cancel.now();
        };
        let result = job(&Reporter {
            cancel: cancel.clone(),
            publish: &publish,
        });

        let (result, wait) = match first.into_inner() {
            Some((stage, wait)) => (result.or(Ok(stage)), wait),
            None => (result, began.elapsed()),
        };
        self.waits.borrow_mut().push(milliseconds(wait));
        Answer {
            result: Some(result),
            ..Answer::default()
        }
    }
}

impl Jobs for FirstStage {
    fn ask(&self, slot: Key, key: Key, job: Job) -> Answer {
        let mut answers = self.answers.borrow_mut();
        let (answered, answer) = answers.entry(slot).or_insert_with(|| (key, self.run(job)));
        Answer {
            is_stale: *answered != key,
            ..answer.clone()
        }
    }

    fn retire(&self) {}
}
