//! Background threads. One makes the quick figures for the newest request; each piece of slow work has its
//! own at a lower priority, and wakes the first whenever it has more to show.

mod slow;
#[cfg(test)]
mod tests;
mod watchdog;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use self::watchdog::Watchdog;
use crate::figure::{Picture, Studio};
use crate::scene::Scene;
use crate::solve::{Cancel, System};

/// Quick work that is overtaken still gets this long, so that a drag that never pauses shows results.
const GRACE: Duration = Duration::from_millis(150);

#[derive(Clone)]
pub struct Request {
    pub scene: Scene,
    pub system: Arc<System>,
    pub hides_outcome: bool,
    pub is_draft: bool,
}

pub struct Reply {
    /// What [`Worker::submit`] returned for the request.
    pub serial: u64,
    pub picture: Result<Picture, String>,
}

#[derive(Default)]
struct Desk {
    request: Option<Arc<Request>>,
    serial: u64,
    /// There is a new request, or slow work has more to show.
    is_due: bool,
    running: Option<(Cancel, Instant)>,
    reply: Option<Reply>,
    is_closed: bool,
    /// Counts the threads that have been given up. Only the latest may work.
    shift: u64,
}

type Paint = fn(&Studio, &Request, &Cancel) -> Result<Picture, String>;

struct Office {
    desk: Mutex<Desk>,
    bell: Condvar,
    watchdog: Arc<Watchdog>,
    notify: Box<dyn Fn() + Send + Sync>,
    paint: Paint,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, and turns a panic into a message.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = panic
            .downcast_ref::<&str>()
            .map(|text| (*text).to_owned())
            .or_else(|| panic.downcast_ref::<String>().cloned());
        format!(
            "a fault in Canard stopped this computation ({}); the worker has been replaced",
            cause.unwrap_or_default()
        )
    })
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
#[allow(dead_code)]
pub struct Panic(String);

#[allow(dead_code)]
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    guarded(work).map_err(Panic)
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
#[allow(dead_code)]
pub struct WorkerError(String);

#[allow(dead_code)]
pub struct Response {
    pub serial: u64,
    pub picture: Result<Picture, WorkerError>,
}

#[allow(dead_code)]
impl Worker {
    pub fn take_response(&self) -> Option<Response> {
        let Reply { serial, picture } = self.take()?;
        let picture = picture.map_err(WorkerError);
        Some(Response { serial, picture })
    }

    pub fn take_notice(&self) -> Option<&'static str> {
        self.news()
    }
}

/// Starts a thread with room for the deepest model that the limits allow.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new()
        .name(name.to_owned())
        .stack_size(16 << 20)
        .spawn(work)
        .expect("the system can start a thread");
}

/// Runs `work` on a thread that yields to the window and the quick figures, with a pool of its like for all cores.
pub fn spawn_slow(name: &str, work: impl FnOnce() + Send + 'static) {
    fn lower_priority() {
        // Linux alone sets priority by thread; elsewhere this would slow the window too.
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(10);
    }
    spawn(name, move || {
        lower_priority();
        // Threads inherit the priority. A pool of its own keeps one long piece of work from queueing another behind it.
        match rayon::ThreadPoolBuilder::new().stack_size(16 << 20).build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        }
    });
}

pub struct Worker {
    office: Arc<Office>,
}

impl Worker {
    /// `notify` is called from another thread whenever a reply is ready.
    pub fn new(notify: impl Fn() + Send + Sync + 'static) -> Self {
        Self::painting(notify, watchdog::PATIENCE, |studio, request, cancel| {
            studio.picture(&request.scene, &request.system, cancel)
        })
    }

    fn painting(
        notify: impl Fn() + Send + Sync + 'static,
        patience: Duration,
        paint: Paint,
    ) -> Self {
        let (watchdog, notify) = (Arc::new(Watchdog::new(patience)), Box::new(notify));
        let office = Arc::new(Office {
            desk: Mutex::default(),
            bell: Condvar::new(),
            watchdog,
            notify,
            paint,
        });
        let worker = Self { office };
        worker.hire(0);
        worker
    }

    fn hire(&self, shift: u64) {
        let office = self.office.clone();
        spawn("figures", move || serve(&office, shift));
    }

    pub fn submit(&self, request: Request) -> u64 {
        let mut desk = lock(&self.office.desk);
        desk.running
            .iter()
            .for_each(|(cancel, began)| cancel.at(*began + GRACE));
        (desk.request, desk.serial, desk.is_due) = (Some(Arc::new(request)), desk.serial + 1, true);
        self.office.bell.notify_one();
        desk.serial
    }

    /// The latest reply. A thread that has hung is replaced here, so call this now and then while waiting.
    pub fn take(&self) -> Option<Reply> {
        let mut desk = lock(&self.office.desk);
        if desk
            .running
            .take_if(|(cancel, _)| self.office.watchdog.abandons(cancel))
            .is_some()
        {
            desk.shift += 1;
            self.hire(desk.shift);
        }
        desk.reply.take()
    }

    /// Word that a thread has been replaced.
    pub fn news(&self) -> Option<&'static str> {
        self.office.watchdog.news()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let mut desk = lock(&self.office.desk);
        desk.is_closed = true;
        desk.running.iter().for_each(|(cancel, _)| cancel.now());
        self.office.bell.notify_one();
    }
}

fn serve(office: &Arc<Office>, shift: u64) {
    /// Slow work is checked for a hang only while a picture is made, so one is made this often until it is done.
    const ROUNDS: Duration = Duration::from_secs(2);
    let new_studio = || {
        let office = office.clone();
        Studio::with_jobs(Box::new(slow::Threads::new(
            office.watchdog.clone(),
            move || {
                lock(&office.desk).is_due = true;
                office.bell.notify_one();
            },
        )))
    };
    let (mut studio, mut pause) = (new_studio(), Duration::MAX);
    loop {
        let (mut desk, _) = office
            .bell
            .wait_timeout_while(lock(&office.desk), pause, |desk| {
                !desk.is_due && !desk.is_closed
            })
            .unwrap_or_else(PoisonError::into_inner);
        let Some(request) = desk.request.clone().filter(|_| !desk.is_closed) else {
            return;
        };
        let (serial, cancel) = (desk.serial, Cancel::default());
        (desk.is_due, desk.running) = (false, Some((cancel.clone(), Instant::now())));
        drop(desk);
        (studio.hides_outcome, studio.is_draft) = (request.hides_outcome, request.is_draft);
        let picture = guarded(|| (office.paint)(&studio, &request, &cancel))
            .inspect_err(|_| studio = new_studio())
            .flatten();
        pause = if picture.as_ref().is_ok_and(|picture| !picture.is_complete) {
            ROUNDS
        } else {
            Duration::MAX
        };
        let mut desk = lock(&office.desk);
        if desk.shift != shift {
            return office.watchdog.returned();
        }
        (desk.running, desk.reply) = (None, Some(Reply { serial, picture }));
        drop(desk);
        (office.notify)();
    }
}
