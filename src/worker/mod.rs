//! Background threads, so that the window never waits for a computation.
//!
//! One thread renders the picture of the newest request (`quick`). Each piece of slow work has a
//! thread of its own at a lower priority (`slow`), and wakes the first whenever it has more to
//! show. The `watchdog` gives up a thread that hangs. `threads` has what all threads here, and the
//! window's others, have in common.

mod quick;
mod slow;
#[cfg(test)]
mod tests;
mod threads;
mod watchdog;

pub use self::quick::{Request, Worker, WorkerError};
pub use self::threads::{catch_panic, lock, spawn, spawn_slow};
pub use crate::compute::Panic;
