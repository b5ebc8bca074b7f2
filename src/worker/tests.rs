//! The newest request wins, slow work is left alone by changes that cannot affect it, and a fault is survived.

use std::sync::mpsc::{Receiver, channel};

use super::*;
use crate::figure::{Answer, Jobs};
use crate::scene::presets;

const PATIENCE: Duration = Duration::from_secs(120);

fn reply_where(worker: &Worker, replies: &Receiver<()>, test: impl Fn(&Reply) -> bool) -> Picture {
    loop {
        replies.recv_timeout(PATIENCE).unwrap();
        if let Some(reply) = worker.take().filter(&test) {
            return reply.picture.unwrap();
        }
    }
}

#[test]
fn the_last_of_a_burst_is_shown_and_its_diagram_is_not_restarted() {
    let (notify, replies) = channel();
    let worker = Worker::new(move || _ = notify.send(()));
    let mut scene = presets::scene(presets::OPENING).unwrap();
    let system = scene.system().unwrap();
    let mut submit = |alpha| {
        scene.set("α", alpha);
        worker.submit(Request {
            scene: scene.clone(),
            system: system.clone(),
            hides_outcome: false,
            is_draft: false,
        })
    };
    let last = (0..=50)
        .map(|step| submit(8.1 + 0.02 * f64::from(step)))
        .fold(0, u64::max);
    let picture = reply_where(&worker, &replies, |reply| {
        reply.serial == last && reply.picture.as_ref().unwrap().is_complete
    });
    assert!(picture.status.contains("period 7.75"), "{}", picture.status);
    let next = submit(8.0);
    let picture = reply_where(&worker, &replies, |reply| reply.serial == next);
    assert!(
        picture
            .figures
            .iter()
            .all(|figure| figure.progress.is_none())
            && !picture.landmarks.is_empty()
    );
}

#[test]
fn slow_work_that_panics_is_reported_and_its_slot_lives_on() {
    let (wake, woken) = channel();
    let threads = slow::Threads::new(Arc::new(Watchdog::new(PATIENCE)), move || _ = wake.send(()));
    let finished = |key: u64, job: fn() -> u8| -> Answer {
        threads.ask(0, key, Box::new(move |_| Ok(Arc::new(job()))));
        woken.recv_timeout(PATIENCE).unwrap();
        threads.ask(0, key, Box::new(|_| Err("asked twice".into())))
    };
    assert!(
        finished(1, || panic!("on purpose"))
            .result
            .unwrap()
            .is_err_and(|failure| failure.message.contains("on purpose"))
    );
    assert_eq!(
        finished(2, || 7).result.unwrap().unwrap().downcast_ref(),
        Some(&7u8)
    );
    assert!(
        threads
            .ask(
                0,
                3,
                Box::new(
                    |reporter| std::iter::repeat_with(|| reporter.cancel.check())
                        .find_map(Result::err)
                        .map_or(Ok(Arc::new(())), Err)
                )
            )
            .is_stale
    );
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
fn a_quick_thread_that_hangs_is_reported_and_replaced() {
    let worker = Worker::painting(
        || (),
        Duration::from_millis(20),
        |_, request, _| {
            if request.hides_outcome {
                hang();
            }
            Ok(Picture::default())
        },
    );
    let scene = presets::scene(presets::OPENING).unwrap();
    let submit = |hides_outcome| {
        worker.submit(Request {
            system: scene.system().unwrap(),
            scene: scene.clone(),
            hides_outcome,
            is_draft: false,
        })
    };
    submit(true);
    poll(|| lock(&worker.office.desk).running.clone());
    assert_eq!(worker.news(), None);
    let serial = submit(false);
    assert_eq!(poll(|| worker.take()).serial, serial);
    assert!(worker.news().unwrap().contains("replaced"));
}

#[test]
fn slow_work_that_hangs_is_reported_and_replaced() {
    let watchdog = Arc::new(Watchdog::new(Duration::from_millis(20)));
    let (threads, (begin, begun)) = (slow::Threads::new(watchdog.clone(), || ()), channel());
    let hanging = move |_: &crate::figure::Reporter| {
        begin.send(()).unwrap();
        hang();
        Err("too late".into())
    };
    threads.ask(0, 1, Box::new(hanging));
    begun.recv_timeout(PATIENCE).unwrap();
    let result = poll(|| threads.ask(0, 2, Box::new(|_| Ok(Arc::new(7u8)))).result);
    assert!(result.unwrap().downcast_ref() == Some(&7u8) && watchdog.news().is_some());
}
