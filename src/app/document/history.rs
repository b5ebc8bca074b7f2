//! Undo and redo for one value.

use std::sync::atomic::{AtomicU64, Ordering};

const MOST_STEPS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Back,
    Forward,
}

/// Orders the steps of all histories, so that one key can undo whichever was the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(u64);

impl Stamp {
    pub fn now() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

pub struct History<T> {
    past: Vec<(Stamp, T)>,
    future: Vec<(Stamp, T)>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self {
            past: Vec::new(),
            future: Vec::new(),
        }
    }
}

impl<T> History<T> {
    pub fn is_empty(&self) -> bool {
        self.past.is_empty() && self.future.is_empty()
    }

    /// Notes the value as it was before a change.
    pub fn record(&mut self, before: T) {
        self.past.push((Stamp::now(), before));
        self.future.clear();
        self.trim();
    }

    pub fn forget_future(&mut self) {
        self.future.clear();
    }

    pub fn prepend(&mut self, earlier: Self) {
        self.past.splice(0..0, earlier.past);
        self.trim();
    }

    fn trim(&mut self) {
        self.past
            .drain(..self.past.len().saturating_sub(MOST_STEPS));
    }

    pub fn next_step(&self, direction: Direction) -> Option<Stamp> {
        let steps = match direction {
            Direction::Back => &self.past,
            Direction::Forward => &self.future,
        };
        steps.last().map(|(stamp, _)| *stamp)
    }

    /// Does nothing if there is no step in that direction.
    pub fn travel(&mut self, direction: Direction, present: &mut T) {
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.future),
            Direction::Forward => (&mut self.future, &mut self.past),
        };
        if let Some((_, value)) = from.pop() {
            to.push((Stamp::now(), std::mem::replace(present, value)));
        }
    }

    /// The value that one undo would give.
    pub fn previous(&self) -> Option<&T> {
        self.past.last().map(|(_, value)| value)
    }

    /// The value that redoing everything would give.
    pub fn furthest(&self) -> Option<&T> {
        self.future.first().map(|(_, value)| value)
    }
}
