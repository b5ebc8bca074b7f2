//! One picture never asks a slot for two jobs, which would restart each other without end.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::compute::{Answer, Job, Jobs, Key};
use crate::picture::{RenderOptions, Renderer};
use crate::scene::{Plot, Scene, View};
use crate::solve::Cancel;

/// Runs nothing, and fails if a slot gets a second key.
#[derive(Default)]
struct OneKeyEach(RefCell<HashMap<Key, Key>>);

impl Jobs for OneKeyEach {
    fn ask(&self, slot: Key, key: Key, _job: Job) -> Answer {
        let first = *self.0.borrow_mut().entry(slot).or_insert(key);
        assert_eq!(first, key, "two jobs in one slot");
        Answer::default()
    }

    fn retire(&self) {}
}

/// Renders two views of one plot, zoomed out by different amounts.
fn render_zoomed_pair(model: &str, plot: Plot) {
    let zoomed = |reach: f64| {
        let mut view = View::from(plot.clone());
        view.x.range = Some((-reach, reach));
        view
    };
    let scene = Scene {
        views: vec![zoomed(100.0), zoomed(200.0)],
        ..Scene::of_model("", model)
    };
    let system = scene.system().unwrap();
    let picture = Renderer::with_jobs(Box::new(OneKeyEach::default()))
        .render(
            &scene,
            &system,
            RenderOptions::default(),
            &Cancel::default(),
        )
        .unwrap();
    assert!(picture.figures[0].faults.is_empty());
}

#[test]
fn two_diagrams_of_one_parameter_do_not_restart_each_other() {
    let model = "param a = 1 in 0..2\ninit x = 1\nx' = a - x";
    render_zoomed_pair(model, Plot::branches("a"));
}

#[test]
fn two_wide_searches_for_equilibria_do_not_restart_each_other() {
    let model = "init a = 1 in 0..2, b = 1, c = 1, u = 1, v = 1
a' = 1 - a
b' = a - b
c' = b - c
u' = c - u
v' = u - v";
    render_zoomed_pair(model, Plot::phase());
}
