//! The bifurcation diagram plots what is chosen, and lends its cycles to the other views.

use std::f64::consts::PI;
use std::sync::Arc;

use super::support::{layer, picture, scene_with};
use crate::figure::{Figure, Shape};
use crate::limits;
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Document, Height, Plot, Scene, Seed};
use crate::solve::Cancel;
use crate::solve::tests::assert_close;

/// Its cycles lie around x = 3 with the radius √a, and turn at the rate 1 + a.
const HOPF: &str = "param a = 0.5 in -1..1\ninit x = 4, y = 0
let square = (x - 3)^2 + y^2
x' = (a - square)*(x - 3) - (1 + square)*y\ny' = (a - square)*y + (1 + square)*(x - 3)";
const LOGISTIC: &str = "param r = 3.5 in 2.8..3.56\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)";

fn plot(param: &str, height: Height, seeds: Vec<Seed>) -> Plot {
    Plot::Branches {
        param: param.to_owned(),
        height,
        seeds,
    }
}

fn diagram(model: &str, param: &str, height: Height) -> Arc<Figure> {
    let scene = scene_with(model, plot(param, height, Vec::new()));
    picture(&scene).figures.remove(0)
}

#[test]
fn the_mean_the_period_and_the_multiplier_are_those_of_a_normal_form() {
    type Law = fn(f64) -> f64;
    let laws: [(Height, Law); 3] = [
        (Height::Mean, |_| 3.0),
        (Height::Period, |a| 2.0 * PI / (1.0 + a)),
        (Height::Multiplier, |a| (-4.0 * PI * a / (1.0 + a)).exp()),
    ];
    for (height, law) in laws {
        let figure = diagram(HOPF, "a", height);
        let cycles = layer(&figure, "Cycles");
        assert!(cycles.len() > 10);
        // The only spot is the Hopf point, where the cycles begin.
        assert_eq!(figure.spots.len(), 1);
        for [a, value] in cycles.into_iter().chain([figure.spots[0].point]) {
            assert_close(value, law(a), 1e-4);
            assert!(figure.scales[1].contains(value));
        }

        let has_equilibria = !layer(&figure, "Equilibria").is_empty();
        assert_eq!(has_equilibria, height == Height::Mean);
        let mut shapes = figure.marks.iter().map(|mark| &mark.shape);
        let has_line_at_one = shapes.any(|shape| matches!(shape, Shape::Rule(1, 1.0)));
        assert_eq!(has_line_at_one, height == Height::Multiplier);
    }
}

#[test]
fn the_multiplier_of_a_fixed_point_is_plotted() {
    let points = layer(&diagram(LOGISTIC, "r", Height::Multiplier), "Fixed points");
    assert!(points.iter().any(|&[r, size]| size < r - 1.0));
    for [r, size] in points {
        // That of 1 − 1/r, or that of zero.
        assert!((size - (r - 2.0)).abs().min((size - r).abs()) < 1e-8);
    }
}

#[test]
fn a_moved_start_leaves_the_diagram_as_it_is_unless_it_changes_a_total() {
    let model = "param b = 2 in 0.1..3\ninit S = 9, I = 1\nS' = I - b*S*I\nI' = b*S*I - I";
    for (model, param, start, is_kept) in [
        (HOPF, "a", [("x", 30.0), ("y", 0.0)], true),
        (model, "b", [("S", 0.3), ("I", 9.7)], true),
        (model, "b", [("S", 3.0), ("I", 1.0)], false),
    ] {
        let mut scene = scene_with(model, Plot::branches(param));
        let system = scene.system().unwrap();
        let mut renderer = Renderer::default();
        let mut strand = |scene: &Scene| {
            let options = RenderOptions {
                skips_status: true,
                ..RenderOptions::default()
            };
            let picture = renderer.render(scene, &system, options, &Cancel::default());
            let solutions = picture.unwrap().figures[0].solutions.clone();
            solutions.unwrap().strands.remove(0)
        };
        let before = strand(&scene);
        for (name, value) in start {
            scene.set(name, value);
        }
        assert_eq!(Arc::ptr_eq(&before, &strand(&scene)), is_kept, "{start:?}");
    }
}

#[test]
fn the_cycles_of_a_map_reach_the_phase_plane_and_are_counted_once() {
    let model = "param r = 3.5 in 2.8..3.56\ninit x = 0.3 in 0..1, y = 0.3 in 0..1
next x = r*x*(1 - x), y = x";
    let mut scene = scene_with(model, Plot::phase());
    scene.views.push(Plot::branches("r").into());
    let picture = picture(&scene);

    // The stable cycle has four points. The unstable one has 3/7 and 6/7.
    let mut points = layer(&picture.figures[0], "Cycles");
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    points.dedup_by(|a, b| (a[0] - b[0]).abs() < 1e-6);
    assert_eq!(points.len(), 6);
    assert_close(points[1][0], 3.0 / 7.0, 1e-4);
    assert_close(points[1][1], 6.0 / 7.0, 1e-4);
    assert!(!picture.status.contains("coexist"), "{}", picture.status);
}

#[test]
fn a_seed_tells_what_it_has_led_to() {
    // The window of period 9 at 3.6872 is far narrower than the steps of any search.
    let model = LOGISTIC.replace("3.56", "3.7");
    let seed = |value: f64| Seed {
        value,
        start: [("x".to_owned(), 0.5)].into(),
    };
    let seeds = [2.9, 3.2, 3.6872, 3.7].map(seed).to_vec();
    let scene = scene_with(&model, plot("r", Height::Period, seeds));
    let figure = &picture(&scene).figures[0];

    let notes = &figure.listing.as_ref().unwrap().notes;
    let expected = ["known already", "known already", "new branch", "chaotic"];
    for (note, words) in notes.iter().zip(expected) {
        assert!(note.contains(words), "{notes:?}");
    }
    assert_eq!(figure.hints, notes[3..]);
    assert!(layer(figure, "Cycles").iter().any(|point| point[1] == 9.0));
}

#[test]
fn seeds_are_stored_and_absurd_ones_are_refused() {
    let reopened = |value: f64, count: usize| {
        let start = [("x".to_owned(), 0.1 + 0.2)].into();
        let seeds = vec![Seed { value, start }; count];
        let scene = scene_with(LOGISTIC, plot("r", Height::Mean, seeds));
        match Document::parse(&scene.to_text()) {
            Ok(Document::Scene(read)) => read.views == scene.views,
            Ok(Document::Lesson(_)) | Err(_) => false,
        }
    };
    assert!(reopened(3.3, limits::SEEDS));
    assert!(!reopened(3.3, limits::SEEDS + 1) && !reopened(f64::INFINITY, 1));
}
