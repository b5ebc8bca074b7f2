//! How long the window waits: for quick figures after a slider moves, and for the first stage of slow ones.
//!
//! `cargo bench --bench latency [-- WORD]` prints a Markdown table of the presets whose id holds WORD.

#![allow(dead_code, unused_imports)]

#[path = "../src/analyze/mod.rs"]
mod analyze;
#[path = "../src/eval/mod.rs"]
mod eval;
#[path = "../src/figure/mod.rs"]
mod figure;
#[path = "../src/format.rs"]
mod format;
#[path = "../src/language/mod.rs"]
mod language;
#[path = "../src/limits.rs"]
mod limits;
#[path = "../src/scene/mod.rs"]
mod scene;
#[path = "../src/solve/mod.rs"]
mod solve;

use std::cell::{Cell, RefCell};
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
    slowest: Rc<Cell<f64>>,
}

impl Jobs for FirstStage {
    fn ask(&self, slot: u64, key: u64, job: Job) -> Answer {
        let mut answers = self.answers.borrow_mut();
        let (known, answer) = answers.entry(slot).or_insert_with(|| {
            let (began, cancel, stage) = (Instant::now(), Cancel::default(), Mutex::new(None));
            let publish = |value, share| {
                stage.lock().unwrap().get_or_insert((value, share, began.elapsed()));
                cancel.now();
            };
            let result = job(&Reporter { cancel: cancel.clone(), publish: &publish });
            let stage = stage.into_inner().unwrap();
            self.slowest.set(self.slowest.get().max(stage.as_ref().map_or(began.elapsed(), |stage| stage.2).as_secs_f64() * 1e3));
            (key, Answer { result: Some(result.or_else(|failure| stage.map(|stage| stage.0).ok_or(failure))), ..Answer::default() })
        });
        Answer { is_stale: *known != key, ..answer.clone() }
    }

    fn retire(&self) {}
}

/// The median and 95th percentile of the quick figures, the 95th of layout, and the slowest first stage, in ms.
fn measure(preset: &Scene) -> [f64; 4] {
    let (system, jobs, cancel) = (preset.system().unwrap(), FirstStage::default(), Cancel::default());
    let (problem, slowest) = (preset.problem(&system).unwrap(), jobs.slowest.clone());
    let studio = Studio::with_jobs(Box::new(jobs));
    studio.picture(preset, &system, &cancel).unwrap();
    let (first_stage, mut quick, mut layout) = (slowest.get(), Vec::new(), Vec::new());
    for quantity in (0..problem.values().len()).filter(|&quantity| !problem.is_tied(quantity)) {
        let (mut scene, scale) = (preset.clone(), preset.scale(&problem, quantity));
        for position in 0..POSITIONS {
            scene.set(problem.name(quantity), scale.at((f64::from(position) + 0.5) / f64::from(POSITIONS)));
            let picture = studio.picture(&scene, &system, &cancel).unwrap();
            quick.push(picture.elapsed.as_secs_f64() * 1e3);
            let (began, page) = (Instant::now(), Rect { left: 0.0, top: 0.0, right: 950.0, bottom: 650.0 });
            for (figure, rect) in picture.figures.iter().zip(figure::arrange(&picture.views, page, 8.0)) {
                std::hint::black_box(figure::lay_out(figure, figure.scales, rect, Style::PAPER, Options::Screen));
            }
            layout.push(began.elapsed().as_secs_f64() * 1e3);
        }
    }
    let percentile = |times: &mut Vec<f64>, percent: usize| {
        times.sort_by(f64::total_cmp);
        times[(times.len() - 1) * percent / 100]
    };
    [percentile(&mut quick, 50), percentile(&mut quick, 95), percentile(&mut layout, 95), first_stage]
}

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!("| Preset | Quick figures, median | 95th percentile | Layout, 95th percentile | Slowest first stage |");
    println!("|---|---|---|---|---|");
    for (id, scene) in scene::presets::all().iter().filter(|(id, _)| id.contains(&word)) {
        println!("| {id} | {} |", measure(scene).map(|time| format!("{time:.1} ms")).join(" | "));
    }
    let rows: String = (0..1_000_000).map(|row| format!("{row},{},{}\n", f64::from(row) * 0.37, row % 977)).collect();
    let began = Instant::now();
    let (table, _) = scene::table::Table::read(rows.as_bytes(), Default::default()).unwrap();
    println!("\nA table of {} rows is read in {:.2} s.", table.row_count(), began.elapsed().as_secs_f64());
}
