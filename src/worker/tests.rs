//! The newest request wins, slow work is left alone by changes that cannot affect it, and a fault
//! is survived.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use super::quick::Response;
use super::slow::SlowThreads;
use super::watchdog::Watchdog;
use super::{Request, Worker};
use crate::compute::{Answer, Job, Jobs, Shared};
use crate::picture::Picture;
use crate::scene::presets;
use crate::solve::Cancel;

const PATIENCE: Duration = Duration::from_secs(120);
const SHORT_PATIENCE: Duration = Duration::from_millis(20);

fn opening_request() -> Request {
    let scene = presets::scene(presets::OPENING).unwrap();
    Request {
        system: scene.system().unwrap(),
        scene,
        hides_outcome: false,
        is_draft: false,
    }
}

fn picture_where(
    worker: &Worker,
    notified: &Receiver<()>,
    is_wanted: impl Fn(&Response) -> bool,
) -> Picture {
    loop {
        notified.recv_timeout(PATIENCE).unwrap();
        if let Some(response) = worker.take_response()
            && is_wanted(&response)
        {
            return response.picture.unwrap();
        }
    }
}

/// A callback for other threads, and the receiver of its calls.
fn signal() -> (impl Fn() + Send + Sync, Receiver<()>) {
    let (sender, receiver) = channel();
    // The test may have ended by the time of a late call.
    (move || sender.send(()).unwrap_or_default(), receiver)
}

fn job(work: impl FnOnce() -> u8 + Send + 'static) -> Job {
    Box::new(|_| Ok(Shared::<u8>::new(work()).into_any()))
}

fn number_in(answer: Answer) -> Option<u8> {
    Some(*answer.result?.ok()?.downcast::<u8>()?)
}

/// Ignores its cancellation for as long as any test could wait.
fn hang() {
    std::thread::sleep(2 * PATIENCE);
}

fn poll<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "nothing came");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn the_last_of_a_burst_is_shown_and_its_diagram_is_not_restarted() {
    let (notify, notified) = signal();
    let worker = Worker::new(notify);
    let mut request = opening_request();
    let mut submit = |alpha| {
        request.scene.set("α", alpha);
        worker.submit(request.clone())
    };

    let mut last = 0;
    for step in 0..=50 {
        last = submit(8.1 + 0.02 * f64::from(step));
    }
    let picture = picture_where(&worker, &notified, |response| {
        response.serial == last && response.picture.as_ref().unwrap().is_complete
    });
    assert!(picture.status.contains("period 7.75"), "{}", picture.status);

    let next = submit(8.0);
    let picture = picture_where(&worker, &notified, |response| response.serial == next);
    for figure in &picture.figures {
        assert!(figure.progress.is_none());
    }
    assert!(!picture.landmarks.is_empty());
}

#[test]
fn slow_work_that_panics_is_reported_and_its_slot_lives_on() {
    let (wake, woken) = signal();
    let threads = SlowThreads::new(Arc::new(Watchdog::new(PATIENCE)), wake);
    let finished = |key, first: Job| {
        threads.ask(0, key, first);
        woken.recv_timeout(PATIENCE).unwrap();
        threads.ask(0, key, job(|| panic!("asked twice")))
    };

    let failed = finished(1, job(|| panic!("on purpose"))).result.unwrap();
    assert!(failed.is_err_and(|error| error.to_string().contains("on purpose")));
    assert_eq!(number_in(finished(2, job(|| 7))), Some(7));

    let until_cancelled: Job = Box::new(|reporter| {
        loop {
            reporter.cancel.check()?;
        }
    });
    assert!(threads.ask(0, 3, until_cancelled).is_stale);
}

#[test]
fn a_quick_thread_that_hangs_is_reported_and_replaced() {
    let worker = Worker::with_render(
        || (),
        SHORT_PATIENCE,
        |_, request, _| {
            if request.hides_outcome {
                hang();
            }
            Ok(Picture::default())
        },
    );

    worker.submit(Request {
        hides_outcome: true,
        ..opening_request()
    });
    poll(|| worker.is_rendering().then_some(()));
    assert_eq!(worker.take_notice(), None);

    let serial = worker.submit(opening_request());
    assert_eq!(poll(|| worker.take_response()).serial, serial);
    assert!(worker.take_notice().unwrap().contains("replaced"));
}

#[test]
fn slow_work_that_hangs_is_reported_and_replaced() {
    let watchdog = Arc::new(Watchdog::new(SHORT_PATIENCE));
    let threads = SlowThreads::new(watchdog.clone(), || ());
    let (begin, begun) = signal();
    let hanging = job(move || {
        begin();
        hang();
        0
    });

    threads.ask(0, 1, hanging);
    begun.recv_timeout(PATIENCE).unwrap();
    assert_eq!(poll(|| number_in(threads.ask(0, 2, job(|| 7)))), 7);
    assert!(watchdog.take_notice().is_some());
}

#[test]
fn long_work_is_not_called_hung_the_moment_that_it_is_cancelled() {
    let patience = Duration::from_secs(10);
    let watchdog = Watchdog::new(patience);
    let began = Instant::now() - 2 * patience;
    let cancel = Cancel::default();
    cancel.at(began);

    assert!(cancel.is_due());
    assert!(!watchdog.abandons(&cancel));
    assert_eq!(watchdog.take_notice(), None);
}
