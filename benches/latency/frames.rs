//! The frames of the window, tessellation included, while α is dragged in the opening scene.

use std::hint::black_box;
use std::time::{Duration, Instant};

use canard::internals::{App, Storage};
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2};

use crate::{milliseconds, percentile};

const FRAMES: u16 = 360;
/// The button goes down once the first picture is there.
const PRESS_FRAME: u16 = 50;
const FIRST_TIMED_FRAME: u16 = 60;
/// What is left of a sixtieth of a second after a frame.
const PAUSE: Duration = Duration::from_millis(14);

const WINDOW: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1280.0, 720.0));
/// The middle of α's slider, and how far the pointer swings to each side, in pixels.
const SLIDER: Pos2 = pos2(110.0, 235.0);
const SWING: f32 = 70.0;

/// The clock runs on while a worker has the UI thread's core, so its own work is given too.
pub fn report() {
    let context = Context::default();
    let folder = tempfile::tempdir().unwrap();
    let mut app = App::new(&context, Storage::at(folder.path().to_owned()));

    let mut own = Vec::new();
    let mut clock = Vec::new();
    for frame in 0..FRAMES {
        let input = input(frame);
        std::thread::sleep(PAUSE);

        let began = Instant::now();
        let worked = thread_time();
        let mut output = context.run_ui(input, |ui| app.show(ui));
        output.textures_delta.clear();
        black_box(context.tessellate(output.shapes, 1.0));
        if frame >= FIRST_TIMED_FRAME {
            own.push(thread_time() - worked);
            clock.push(milliseconds(began.elapsed()));
        }
    }

    for (name, mut times) in [("own work", own), ("on the clock", clock)] {
        let median = percentile(&mut times, 50);
        let slow = percentile(&mut times, 95);
        println!("A frame, {name}: median {median:.1} ms, 95th percentile {slow:.1} ms.");
    }
}

fn input(frame: u16) -> RawInput {
    let phase = f32::from(frame) / 20.0;
    let pos = pos2(SLIDER.x + SWING * phase.sin(), SLIDER.y);
    let mut events = vec![Event::PointerMoved(pos)];
    if frame == PRESS_FRAME {
        events.push(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Modifiers::NONE,
        });
    }
    RawInput {
        screen_rect: Some(WINDOW),
        events,
        ..RawInput::default()
    }
}

/// This thread's time on a processor, in ms.
#[cfg(target_os = "linux")]
fn thread_time() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

#[cfg(not(target_os = "linux"))]
fn thread_time() -> f64 {
    f64::NAN
}
