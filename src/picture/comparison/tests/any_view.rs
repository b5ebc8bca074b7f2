//! What must hold of every kind of view, and of any two scenes.

use std::cell::RefCell;
use std::collections::HashMap;

use super::*;
use crate::compute::{Answer, Job, Jobs, Key};
use crate::picture::{RenderOptions, Renderer};
use crate::scene::presets;
use crate::solve::Cancel;

/// Runs nothing, and fails if a slot gets a second key.
#[derive(Default)]
struct OneKeyEach(RefCell<HashMap<Key, Key>>);

impl Jobs for OneKeyEach {
    fn ask(&self, slot: Key, key: Key, _job: Job) -> Answer {
        let first = *self.0.borrow_mut().entry(slot).or_insert(key);
        assert_eq!(first, key, "two jobs in one slot");
        Answer {
            progress: Some(0.0),
            ..Answer::default()
        }
    }

    fn retire(&self) {}
}

fn without_slow_work(scene: &Scene) -> Picture {
    let system = scene.system().unwrap();
    let mut renderer = Renderer::with_jobs(Box::new(OneKeyEach::default()));
    let options = RenderOptions::default();
    renderer
        .render(scene, &system, options, &Cancel::default())
        .unwrap()
}

#[test]
fn in_no_kind_of_view_do_snapshots_restart_each_others_work() {
    let model = "param a = 1 in 0..2, b = 1\ninit x = 1, y = 2\nx' = a - x\ny' = x - b*y";
    let mut own = Scene::of_model("Own", model);
    let mut other = Scene::of_model("Other", &model.replace("0..2", "0..9"));
    other.set("b", 0.1);
    for view in views::offers(&own, &own.problem(&own.system().unwrap()).unwrap()) {
        own.views = vec![view];
        own.views[0].layers.insert("Basins".to_owned(), true);
        let scene = overlaid([own.clone(), other.clone()]);
        assert!(!without_slow_work(&scene).is_complete);
    }
}

#[test]
fn any_two_presets_can_be_compared_and_stored() {
    let mut random = fastrand::Rng::with_seed(4);
    let presets = presets::all();
    for _ in 0..8 {
        let (first_id, first) = random.choice(presets).unwrap();
        let (second_id, second) = random.choice(presets).unwrap();
        let mut scene = overlaid([first.clone(), second.clone()]);
        assert_eq!(without_slow_work(&scene).figures.len(), first.views.len());

        views::split(&mut scene).unwrap();
        let scene = scene.focused_on(1).unwrap();
        for (figure, view) in without_slow_work(&scene).figures.iter().zip(&scene.views) {
            if view.facet.is_some_and(|facet| facet.snapshot == 0) {
                assert!(figure.handles.is_empty(), "{first_id} and {second_id}");
            }
            assert!(figure.faults.is_empty(), "{first_id} and {second_id}");
        }
        assert_eq!(
            Document::parse(&scene.to_text()).unwrap().into_scene(),
            scene
        );
    }
}
