//! The status sentence says what the figures show.

use super::support::{layer, picture, scene_with};
use crate::analyze::range_of;
use crate::scene::{Plot, presets};
use crate::solve::tests::assert_close;

#[test]
fn the_opening_scene_shows_the_canard_and_says_so() {
    let picture = picture(&presets::scene(presets::OPENING).unwrap());

    let status = &picture.status;
    let opening = "This orbit settles on a cycle of period 14.10. One stable focus";
    assert!(status.starts_with(opening), "{status}");
    assert!(status.contains("Two attractors coexist"), "{status}");

    let cycles = layer(&picture.figures[0], "Cycles");
    let (_, highest) = range_of(cycles.iter().map(|point| point[0]));
    assert_close(highest, 3.064_717, 2e-3);
    assert_eq!(picture.landmarks.len(), 4);
}

#[test]
fn the_sentence_says_when_the_plot_ends_too_soon() {
    let status_by = |horizon: f64| {
        let model = format!("init x = 1, v = 0\nx' = v\nv' = -x - 0.02*v\nhorizon {horizon}");
        picture(&scene_with(&model, Plot::Time)).status
    };

    let early = status_by(50.0);
    let expected = "After the plot ends, this orbit settles at x = 0, v = 0.";
    assert!(early.starts_with(expected), "{early}");

    let late = status_by(900.0);
    let expected = "This orbit settles at x = 0, v = 0.";
    assert!(late.starts_with(expected), "{late}");
}

#[test]
fn inside_an_explosion_one_family_is_drawn_and_no_end_is_claimed() {
    let mut scene = presets::scene(presets::OPENING).unwrap();
    scene.set("ε", 0.001);
    scene.set("α", 7.839_167_375_853_83);
    let picture = picture(&scene);

    assert!(layer(&picture.figures[0], "Cycles").is_empty());
    assert!(!layer(&picture.figures[0], "Family of cycles").is_empty());
    let status = &picture.status;
    assert!(status.contains("undecided"), "{status}");
    assert!(status.contains("α cannot tell"), "{status}");
}

#[test]
fn a_closed_epidemic_is_drawn_at_its_total() {
    let sirs = "init S = 990, I = 10, R = 0
S' = 0.01*R - 0.5*S*I/1000
I' = 0.5*S*I/1000 - 0.1*I
R' = 0.1*I - 0.01*R";
    let mut scene = scene_with(sirs, Plot::phase());
    let start = [("S".to_owned(), 300.0), ("I".to_owned(), 100.0)];
    scene.starts.push(start.into());
    let picture = picture(&scene);

    let expected = "With S + I + R = 1000: one stable focus and one saddle.";
    assert!(picture.status.ends_with(expected), "{}", picture.status);

    let nullcline = layer(&picture.figures[0], "S nullcline");
    assert!(nullcline.len() > 10);
    for [s, i] in nullcline {
        assert_close(0.01 * (1000.0 - s - i) - 0.5 * s * i / 1000.0, 0.0, 1e-4);
    }

    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    let further = scene.further_starts(&problem).unwrap();
    assert_eq!(further[0].start(), [300.0, 100.0, 600.0]);
}

#[test]
fn a_failed_orbit_keeps_its_part_and_says_why() {
    let picture = picture(&scene_with("init x = 1\nx' = x^2\nhorizon 2", Plot::Time));

    assert!(picture.figures[0].faults[0].contains("without bound at t = 1"));
    assert!(picture.status.contains("without bound"));
    for [time, x] in layer(&picture.figures[0], "x") {
        if time < 0.9 {
            assert_close(x, 1.0 / (1.0 - time), 1e-7);
        }
    }
}
