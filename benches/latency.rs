//! How long the window waits: for quick figures after a slider moves, and for the first stage of slow ones.
//!
//! `cargo bench --bench latency [-- WORD]` prints a Markdown table, in ms, of the presets whose id holds WORD.
//! The words `memory`, `frame` and `table` pick the other measurements.

#![allow(dead_code, unused_imports)]

include!("modules/windowless.rs");

#[path = "../src/app/mod.rs"]
mod app;
#[path = "../src/worker/mod.rs"]
mod worker;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Mutex;
use std::time::Instant;

use figure::{Answer, Job, Jobs, Options, Rect, Reporter, Studio, Style};
use scene::Scene;
use solve::Cancel;

const POSITIONS: u32 = 8;

/// Runs each piece of slow work once, up to its first stage, and then keeps giving that answer.
#[derive(Default)]
struct FirstStage {
    answers: RefCell<HashMap<u64, (u64, Answer)>>,
    waits: Rc<RefCell<Vec<f64>>>,
}

impl Jobs for FirstStage {
    fn ask(&self, slot: u64, key: u64, job: Job) -> Answer {
        let mut answers = self.answers.borrow_mut();
        let (known, answer) = answers.entry(slot).or_insert_with(|| {
            let (began, cancel, stage) = (Instant::now(), Cancel::default(), Mutex::new(None));
            let publish = |value, share| {
                stage
                    .lock()
                    .unwrap()
                    .get_or_insert((value, share, began.elapsed()));
                cancel.now();
            };
            let result = job(&Reporter {
                cancel: cancel.clone(),
                publish: &publish,
            });
            let stage = stage.into_inner().unwrap();
            self.waits.borrow_mut().push(
                stage
                    .as_ref()
                    .map_or(began.elapsed(), |stage| stage.2)
                    .as_secs_f64()
                    * 1e3,
            );
            (
                key,
                Answer {
                    result: Some(
                        result.or_else(|failure| stage.map(|stage| stage.0).ok_or(failure)),
                    ),
                    ..Answer::default()
                },
            )
        });
        Answer {
            is_stale: *known != key,
            ..answer.clone()
        }
    }

    fn retire(&self) {}
}

/// The median and 95th percentile of the quick figures, and the 95th of layout. Then the wait for a view's first
/// slow result, for the first stage of all its layers, and for those and the status sentence. All in ms.
fn measure(preset: &Scene) -> [f64; 6] {
    let (system, cancel) = (preset.system().unwrap(), Cancel::default());
    let waits = |scene: &Scene, skips_status| {
        let jobs = FirstStage::default();
        let (waits, mut studio) = (jobs.waits.clone(), Studio::with_jobs(Box::new(jobs)));
        studio.skips_status = skips_status;
        studio.picture(scene, &system, &cancel).unwrap();
        (studio, waits.take())
    };
    let (mut first, mut last) = (0.0f64, 0.0f64);
    for view in preset.views(&system.model) {
        let (_, waits) = waits(
            &Scene {
                views: vec![view],
                ..preset.clone()
            },
            true,
        );
        first = first.max(waits.iter().copied().reduce(f64::min).unwrap_or(0.0));
        last = waits.into_iter().fold(last, f64::max);
    }
    let (mut studio, for_status) = waits(preset, false);
    let (problem, status) = (
        preset.problem(&system).unwrap(),
        for_status.into_iter().fold(0.0, f64::max),
    );
    let (mut quick, mut layout) = (Vec::new(), Vec::new());
    studio.is_draft = true;
    for quantity in (0..problem.values().len()).filter(|&quantity| !problem.is_tied(quantity)) {
        let (mut scene, scale) = (preset.clone(), preset.scale(&problem, quantity));
        for position in 0..POSITIONS {
            scene.set(
                problem.name(quantity),
                scale.at((f64::from(position) + 0.5) / f64::from(POSITIONS)),
            );
            let picture = studio.picture(&scene, &system, &cancel).unwrap();
            quick.push(picture.elapsed.as_secs_f64() * 1e3);
            let (began, page) = (
                Instant::now(),
                Rect {
                    left: 0.0,
                    top: 0.0,
                    right: 950.0,
                    bottom: 650.0,
                },
            );
            for (figure, rect) in
                picture
                    .figures
                    .iter()
                    .zip(figure::arrange(&picture.views, page, 8.0))
            {
                std::hint::black_box(figure::lay_out(
                    figure,
                    figure.scales,
                    rect,
                    Style::PAPER,
                    Options::Screen,
                ));
            }
            layout.push(began.elapsed().as_secs_f64() * 1e3);
        }
    }
    [
        percentile(&mut quick, 50),
        percentile(&mut quick, 95),
        percentile(&mut layout, 95),
        first,
        last,
        status,
    ]
}

fn percentile(times: &mut [f64], percent: usize) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() - 1) * percent / 100]
}

/// This thread's time on a processor, in ms.
#[cfg(target_os = "linux")]
fn own_time() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 * 1e3 + time.tv_nsec as f64 / 1e6
}

#[cfg(not(target_os = "linux"))]
fn own_time() -> f64 {
    f64::NAN
}

/// For each frame while α is dragged in the opening scene, tessellation included: the UI thread's own work, and
/// the time on the clock, which runs on while a worker has its core.
fn frame_times() -> (Vec<f64>, Vec<f64>) {
    let (context, folder) = (egui::Context::default(), tempfile::tempdir().unwrap());
    let mut app = app::App::new(
        &context,
        scene::storage::Storage::at(folder.path().to_owned()),
    );
    let frames = (0..360).map(|frame| {
        let pos = egui::pos2(110.0 + 70.0 * (frame as f32 / 20.0).sin(), 235.0);
        let press = egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed: true,
            modifiers: Default::default(),
        };
        let events = [egui::Event::PointerMoved(pos)]
            .into_iter()
            .chain((frame == 50).then_some(press))
            .collect();
        let input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_max(
                egui::Pos2::ZERO,
                egui::pos2(1280.0, 720.0),
            )),
            events,
            ..Default::default()
        };
        std::thread::sleep(std::time::Duration::from_millis(14));
        let (began, worked) = (Instant::now(), own_time());
        let mut output = context.run_ui(input, |ui| app.show(ui));
        output.textures_delta.clear();
        std::hint::black_box(context.tessellate(output.shapes, 1.0));
        (own_time() - worked, began.elapsed().as_secs_f64() * 1e3)
    });
    frames.collect::<Vec<_>>().into_iter().skip(60).unzip()
}

/// Resident megabytes after the first thousand edits of a model and after ten thousand, where Linux reports them.
fn memory_over_edits() -> Option<[f64; 2]> {
    let resident = || {
        Some(
            std::fs::read_to_string("/proc/self/statm")
                .ok()?
                .split(' ')
                .nth(1)?
                .parse::<f64>()
                .ok()?
                / 256.0,
        )
    };
    let (mut studio, mut readings) = (Studio::default(), Vec::new());
    studio.skips_status = true;
    for edit in 1..=10_000 {
        let mut scene = Scene::of_model(
            "",
            &format!("init x = 1, y = 0\nx' = y\ny' = (1.{edit} - x^2)*y - x\nhorizon 100"),
        );
        scene.views = vec![scene::Plot::Time.into()];
        studio
            .picture(&scene, &scene.system().unwrap(), &Cancel::default())
            .unwrap();
        readings.extend([1000, 10_000].contains(&edit).then(resident));
    }
    Some([readings[0]?, readings[1]?])
}

fn presets(word: &str) {
    println!(
        "| Preset | Quick figures, median | 95th percentile | Layout, 95th percentile | First result | All layers | With the status |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (id, scene) in scene::presets::all()
        .iter()
        .filter(|(id, _)| id.contains(word))
    {
        println!(
            "| {id} | {} |",
            measure(scene).map(|time| format!("{time:.1}")).join(" | ")
        );
    }
}

fn table() {
    let rows: String = (0..1_000_000)
        .map(|row| format!("{row},{},{}\n", f64::from(row) * 0.37, row % 977))
        .collect();
    let began = Instant::now();
    let (table, _) = scene::table::Table::read(rows.as_bytes(), Default::default()).unwrap();
    println!(
        "A table of {} rows is read in {:.2} s.",
        table.row_count(),
        began.elapsed().as_secs_f64()
    );
}

fn main() {
    let word = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    if "memory".contains(&word)
        && let Some([early, late]) = memory_over_edits()
    {
        println!("Memory: {early:.1} MB after 1000 edits of a model, {late:.1} MB after 10 000.");
    }
    if "frame".contains(&word) {
        let (own, clock) = frame_times();
        for (name, mut frames) in [("own work", own), ("on the clock", clock)] {
            let [median, worst] = [50, 95].map(|percent| percentile(&mut frames, percent));
            println!("A frame, {name}: median {median:.1} ms, 95th percentile {worst:.1} ms.");
        }
    }
    if "table".contains(&word) {
        table();
    }
    println!();
    presets(&word);
}
