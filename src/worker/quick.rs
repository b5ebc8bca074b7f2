//! The thread that renders pictures. The newest request wins, and it is rendered again whenever
//! slow work has more to show.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::slow::SlowThreads;
use super::threads::{catch_panic, lock, spawn};
use super::watchdog::{self, Watchdog};
use crate::compute::Panic;
use crate::picture::{Picture, PictureError, RenderOptions, Renderer};
use crate::scene::Scene;
use crate::solve::{Cancel, System};

/// Quick work that is overtaken still gets this long, so that a drag that never pauses shows
/// results.
const GRACE: Duration = Duration::from_millis(150);
/// Slow work is checked for a hang only while a picture is made, so one is made this often until
/// that work is done.
const HANG_CHECK_INTERVAL: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct Request {
    pub scene: Scene,
    pub system: Arc<System>,
    pub hides_outcome: bool,
    pub is_draft: bool,
}

pub struct Response {
    /// What [`Worker::submit`] returned for the request.
    pub serial: u64,
    pub picture: Result<Picture, WorkerError>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum WorkerError {
    #[error(transparent)]
    Picture(#[from] PictureError),
    #[error(transparent)]
    Panic(#[from] Panic),
}

/// Tests put in one that hangs.
type Render = fn(&mut Renderer, &Request, &Cancel) -> Result<Picture, PictureError>;

/// The window's handle on the thread, which ends when this is dropped.
pub struct Worker {
    channel: Arc<Channel>,
}

/// What the window and the thread share.
struct Channel {
    state: Mutex<State>,
    /// Notified when the state becomes due or closed.
    changed: Condvar,
    watchdog: Arc<Watchdog>,
    notify: Box<dyn Fn() + Send + Sync>,
    render: Render,
}

#[derive(Default)]
struct State {
    request: Option<Arc<Request>>,
    serial: u64,
    /// There is a new request, or slow work has more to show.
    is_due: bool,
    /// The picture in hand, with the time at which it was begun.
    running: Option<(Cancel, Instant)>,
    response: Option<Response>,
    is_closed: bool,
    /// Counts the threads that have been given up. Only the latest may work.
    generation: u64,
}

/// One picture to render.
struct Task {
    request: Arc<Request>,
    serial: u64,
    cancel: Cancel,
}

impl Worker {
    /// `notify` is called from another thread whenever a response is ready.
    pub fn new(notify: impl Fn() + Send + Sync + 'static) -> Self {
        Self::with_render(notify, watchdog::PATIENCE, render)
    }

    pub(super) fn with_render(
        notify: impl Fn() + Send + Sync + 'static,
        patience: Duration,
        render: Render,
    ) -> Self {
        let channel = Arc::new(Channel {
            state: Mutex::default(),
            changed: Condvar::new(),
            watchdog: Arc::new(Watchdog::new(patience)),
            notify: Box::new(notify),
            render,
        });
        let worker = Self { channel };
        worker.start_thread(0);
        worker
    }

    /// Returns the serial number that the responses to this request will have.
    pub fn submit(&self, request: Request) -> u64 {
        let mut state = lock(&self.channel.state);
        if let Some((cancel, began)) = &state.running {
            cancel.at(*began + GRACE);
        }
        state.request = Some(Arc::new(request));
        state.serial += 1;
        state.is_due = true;
        self.channel.changed.notify_one();
        state.serial
    }

    /// The latest response. A thread that has hung is replaced here, so call this now and then
    /// while waiting.
    pub fn take_response(&self) -> Option<Response> {
        let mut state = lock(&self.channel.state);
        if let Some((cancel, _)) = &state.running
            && self.channel.watchdog.abandons(cancel)
        {
            state.running = None;
            state.generation += 1;
            self.start_thread(state.generation);
        }
        state.response.take()
    }

    /// What to tell the user, once, after a thread has been replaced.
    pub fn take_notice(&self) -> Option<&'static str> {
        self.channel.watchdog.take_notice()
    }

    #[cfg(test)]
    pub(super) fn is_rendering(&self) -> bool {
        lock(&self.channel.state).running.is_some()
    }

    fn start_thread(&self, generation: u64) {
        let channel = self.channel.clone();
        spawn("figures", move || serve(&channel, generation));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let mut state = lock(&self.channel.state);
        state.is_closed = true;
        if let Some((cancel, _)) = &state.running {
            cancel.now();
        }
        self.channel.changed.notify_one();
    }
}

impl Channel {
    /// Waits until a picture is due, but no longer than `timeout`. `None` once the worker is gone.
    fn next_task(&self, timeout: Duration) -> Option<Task> {
        let is_idle = |state: &mut State| !state.is_due && !state.is_closed;
        let (mut state, _) = self
            .changed
            .wait_timeout_while(lock(&self.state), timeout, is_idle)
            .unwrap_or_else(PoisonError::into_inner);
        if state.is_closed {
            return None;
        }

        let task = Task {
            request: state.request.clone()?,
            serial: state.serial,
            cancel: Cancel::default(),
        };
        state.is_due = false;
        state.running = Some((task.cancel.clone(), Instant::now()));
        Some(task)
    }

    fn make_due(&self) {
        lock(&self.state).is_due = true;
        self.changed.notify_one();
    }
}

fn serve(channel: &Arc<Channel>, generation: u64) {
    let mut renderer = new_renderer(channel);
    let mut timeout = Duration::MAX;

    while let Some(task) = channel.next_task(timeout) {
        let attempt = catch_panic(|| (channel.render)(&mut renderer, &task.request, &task.cancel));
        let picture = match attempt {
            Ok(picture) => picture.map_err(WorkerError::Picture),
            Err(panic) => {
                renderer = new_renderer(channel);
                Err(WorkerError::Panic(panic))
            }
        };
        timeout = match &picture {
            Ok(picture) if !picture.is_complete => HANG_CHECK_INTERVAL,
            Ok(_) | Err(_) => Duration::MAX,
        };

        let mut state = lock(&channel.state);
        if state.generation != generation {
            channel.watchdog.returned();
            return;
        }
        state.running = None;
        state.response = Some(Response {
            serial: task.serial,
            picture,
        });
        drop(state);
        (channel.notify)();
    }
}

fn new_renderer(channel: &Arc<Channel>) -> Renderer {
    let watchdog = channel.watchdog.clone();
    let channel = channel.clone();
    let threads = SlowThreads::new(watchdog, move || channel.make_due());
    Renderer::with_jobs(Box::new(threads))
}

fn render(
    renderer: &mut Renderer,
    request: &Request,
    cancel: &Cancel,
) -> Result<Picture, PictureError> {
    let options = RenderOptions {
        only_view: None,
        hides_outcome: request.hides_outcome,
        is_draft: request.is_draft,
        skips_status: false,
    };
    renderer.render(&request.scene, &request.system, options, cancel)
}
