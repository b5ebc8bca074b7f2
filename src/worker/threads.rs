//! Starting threads, and surviving their panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::compute::Panic;

/// Room for the deepest model that the limits allow.
const STACK_BYTES: usize = 16 << 20;

/// Locks even if a thread has panicked with the lock, since the program goes on after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let cause = match payload.downcast_ref::<&str>() {
            Some(&text) => text.to_owned(),
            None => payload.downcast_ref().cloned().unwrap_or_default(),
        };
        Panic { cause }
    })
}

pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .name(name.to_owned())
        .stack_size(STACK_BYTES)
        .spawn(work)
        .expect("the system can start a thread");
}

/// Runs `work` on a thread that yields to the window and the quick figures, with a pool of its like
/// for all cores.
pub fn spawn_slow(name: &str, work: impl FnOnce() + Send + 'static) {
    spawn(name, move || {
        lower_priority();
        // The pool's threads inherit the priority. A pool of its own keeps one long piece of work
        // from queueing another behind it.
        let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        match builder.build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        }
    });
}

#[cfg(target_os = "linux")]
fn lower_priority() {
    const NICENESS: i32 = 10;
    // If the system refuses, the work only competes harder with the window.
    rustix::process::nice(NICENESS).ok();
}

/// Linux alone sets priority by thread; elsewhere it would slow the window too.
#[cfg(not(target_os = "linux"))]
fn lower_priority() {}
