//! For each preset, the wait for quick figures after a slider moves, and for slow ones' first stage.

use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use canard::internals::{
    Cancel, Frame, Picture, Rect, RenderOptions, Renderer, Scene, Style, System, cells, frames,
    lay_out_in, presets,
};

use crate::first_stage::FirstStage;
use crate::{milliseconds, percentile};

/// Each slider is moved to this many places.
const POSITIONS: u32 = 8;
/// The plots' area in a window of 1280 × 720, and the gap between them, in pixels.
const PAGE: [f32; 2] = [950.0, 650.0];
const GAP: f32 = 8.0;

pub fn report(word: &str) {
    println!(
        "| Preset | Quick figures, median | 95th percentile | Layout, 95th percentile \
         | First result | All layers | With the status |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (id, scene) in presets() {
        if id.contains(word) {
            let cells = measure(scene).map(|time| format!("{time:.1}"));
            println!("| {id} | {} |", cells.join(" | "));
        }
    }
}

/// One row of the table, in ms.
fn measure(preset: &Scene) -> [f64; 6] {
    let system = preset.system().unwrap();

    let figures_only = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    let mut first_result = 0.0f64;
    let mut all_layers = 0.0f64;
    for view in preset.views(&system.model) {
        let mut alone = preset.clone();
        alone.views = vec![view];
        let (_, waits) = open(&alone, &system, figures_only);
        first_result = first_result.max(shortest(&waits));
        all_layers = all_layers.max(longest(&waits));
    }

    let (renderer, waits) = open(preset, &system, RenderOptions::default());
    let (mut quick, mut layout) = drag_sliders(renderer, preset, &system);
    [
        percentile(&mut quick, 50),
        percentile(&mut quick, 95),
        percentile(&mut layout, 95),
        first_result,
        all_layers,
        longest(&waits),
    ]
}

/// Makes a first picture. Gives the renderer, and the wait for each piece of slow work.
fn open(scene: &Scene, system: &Arc<System>, options: RenderOptions) -> (Renderer, Vec<f64>) {
    let jobs = FirstStage::default();
    let waits = jobs.waits.clone();
    let mut renderer = Renderer::with_jobs(Box::new(jobs));
    let cancel = Cancel::default();
    renderer.render(scene, system, options, &cancel).unwrap();
    (renderer, waits.take())
}

/// The times of the quick figures and of their layout, at each place of each slider.
fn drag_sliders(
    mut renderer: Renderer,
    preset: &Scene,
    system: &Arc<System>,
) -> (Vec<f64>, Vec<f64>) {
    let problem = preset.problem(system).unwrap();
    let cancel = Cancel::default();
    let draft = RenderOptions {
        is_draft: true,
        ..RenderOptions::default()
    };

    let mut quick = Vec::new();
    let mut layout = Vec::new();
    for quantity in 0..problem.values().len() {
        if problem.is_tied(quantity) {
            continue;
        }
        let mut scene = preset.clone();
        let scale = preset.scale(&problem, quantity);
        for position in 0..POSITIONS {
            let share = (f64::from(position) + 0.5) / f64::from(POSITIONS);
            scene.set(problem.name(quantity), scale.at(share));
            let picture = renderer.render(&scene, system, draft, &cancel).unwrap();
            quick.push(milliseconds(picture.elapsed));
            layout.push(layout_time(&picture));
        }
    }
    (quick, layout)
}

fn layout_time(picture: &Picture) -> f64 {
    let began = Instant::now();
    let chosen = picture.arrangement.as_ref();
    let mut panels = Vec::new();
    for (index, cell) in cells(&picture.figures, chosen, Rect::of_size(PAGE), GAP) {
        let figure = &*picture.figures[index];
        panels.push((figure, figure.scales, cell));
    }
    for (&(figure, scales, cell), plot) in panels.iter().zip(frames(&panels, Style::PAPER)) {
        let frame = Frame::of(figure, scales, plot);
        black_box(lay_out_in(figure, frame, cell, Style::PAPER));
    }
    milliseconds(began.elapsed())
}

fn shortest(waits: &[f64]) -> f64 {
    waits.iter().copied().reduce(f64::min).unwrap_or(0.0)
}

fn longest(waits: &[f64]) -> f64 {
    waits.iter().copied().fold(0.0, f64::max)
}
