//! Every preset, printed at the widths of a journal's one and two columns.

use std::sync::OnceLock;

use crate::compute::{Answer, Job, Jobs, Key, Reporter};
use crate::export::{Page, Size};
use crate::figure::Figure;
use crate::layout::{Drawing, Primitive, Rect};
use crate::picture::{Picture, RenderOptions, Renderer};
use crate::scene::{Plot, Scene, presets};
use crate::solve::Cancel;

const WIDTHS: [f64; 2] = [85.0, 180.0];
/// Of a journal's page within its margins, in pixels: 240 mm.
const HIGHEST: f32 = 907.0;

/// Stops each job at its first stage.
struct FirstStage;

impl Jobs for FirstStage {
    fn ask(&self, _slot: Key, _key: Key, job: Job) -> Answer {
        let cancel = Cancel::default();
        let first = OnceLock::new();
        let publish = |stage, _share| {
            first.get_or_init(|| stage);
            cancel.now();
        };
        let result = job(&Reporter {
            cancel: cancel.clone(),
            publish: &publish,
        });
        Answer {
            result: Some(first.into_inner().map_or(result, Ok)),
            ..Answer::default()
        }
    }

    fn retire(&self) {}
}

/// A sweep or a parameter plane has its axes and its text from its coarsest stage on, and takes
/// long to refine. All other scenes are finished.
fn picture(scene: &Scene) -> Picture {
    let mut plots = scene.views.iter().map(|view| &view.plot);
    let mut renderer =
        if plots.any(|plot| matches!(plot, Plot::Sweep { .. } | Plot::Parameters { .. })) {
            Renderer::with_jobs(Box::new(FirstStage))
        } else {
            Renderer::default()
        };
    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    let system = scene.system().unwrap();
    renderer
        .render(scene, &system, options, &Cancel::default())
        .unwrap()
}

fn texts(panel: &Drawing) -> Vec<(&str, Rect)> {
    let primitives = panel.inside.iter().chain(&panel.outside);
    primitives.filter_map(Primitive::text).collect()
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

/// All that must be written of a figure, however it is wrapped.
fn words_of(figure: &Figure) -> Vec<&str> {
    let mut words: Vec<&str> = figure.remarks.iter().map(String::as_str).collect();
    if figure.has_axes {
        words.extend(figure.labels.iter().map(|label| label.symbol.as_str()));
    }
    words.extend(
        figure
            .rulers
            .iter()
            .map(|ruler| ruler.label.symbol.as_str()),
    );
    if !figure.is_title_generic {
        words.push(&figure.title);
    }
    words
}

fn numbers(panel: &Drawing) -> Vec<Rect> {
    let is_number = |text: &str| text.chars().all(|c| c.is_numeric() || "−.×⁻".contains(c));
    let numbers = texts(panel).into_iter().filter(|(text, _)| is_number(text));
    numbers.map(|(_, rect)| rect).collect()
}

/// The numbers below a frame, and those on its left.
fn tick_counts(panel: &Drawing) -> [usize; 2] {
    let rects = numbers(panel);
    let below = rects.iter().filter(|rect| rect.top > panel.plot.bottom);
    let beside = rects.iter().filter(|rect| rect.right < panel.plot.left);
    [below.count(), beside.count()]
}

#[test]
fn every_preset_prints_whole_at_both_widths_in_colour_and_grey() {
    for (id, scene) in presets::all() {
        let picture = picture(scene);
        for (width, is_grey) in WIDTHS
            .into_iter()
            .flat_map(|width| [(width, false), (width, true)])
        {
            let page = Page {
                is_grey,
                ..Page::of_size(Size::of_millimetres(width, None))
            };
            let proof = page.proof(&picture).unwrap();
            let case = format!("{id} at {width} mm");
            assert_eq!(proof.flaws, [], "{case}");
            assert!(proof.size[1] <= HIGHEST, "{case}");

            let all = proof.panels.iter().flat_map(texts);
            let written: String = all.map(|(text, _)| without_spaces(text)).collect();
            assert!(!written.contains('…'), "{case}");
            for words in picture.figures.iter().flat_map(|figure| words_of(figure)) {
                assert!(written.contains(&without_spaces(words)), "{case}: {words}");
            }

            let are_all_framed = picture.figures.iter().all(|figure| figure.has_axes);
            for (index, panel) in proof.panels.iter().enumerate() {
                if are_all_framed {
                    let [below, beside] = tick_counts(panel);
                    let is_shared = below == 0 && index + 1 < proof.panels.len();
                    assert!((below >= 3 || is_shared) && beside >= 3, "{case}");
                } else {
                    // Two on each of three rulers, or three on each of two axes.
                    assert!(numbers(panel).len() >= 6, "{case}");
                }
            }
        }
    }
}
